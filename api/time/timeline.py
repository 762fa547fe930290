"""Dates and times of day for a model's integer times."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from datetime import date, datetime, timedelta, tzinfo
from typing import Literal, SupportsIndex

from cadenza.errors import ModelError, instance, integer
from cadenza.time.calendars import Calendar
from cadenza.time.foreign import duration_of, plain_time
from cadenza.time.shifts import Overtime, shift_calendar
from cadenza.time.wall_clock import WallClock

Rounding = Literal["down", "up"] | None


class Timeline:
    """Time 0 is `start`, and each period is one `unit` of real elapsed time.

    So where `zone` (such as "Europe/Berlin") changes its clocks, a day has 23 or 25 hours. A
    datetime without a zone is read in the timeline's, and a date as its midnight. If neither
    `zone` nor `start` gives a zone, clocks never change and datetimes come without one.
    """

    def __init__(self, start: date, unit: timedelta, zone: str | tzinfo | None = None) -> None:
        start = plain_time(start, "the start of a timeline")
        self._unit = unit = duration_of(unit, "the unit of a timeline")
        if unit <= timedelta(0):
            raise ModelError(f"the unit of a timeline must be positive, not {unit}")
        self._clock = WallClock(getattr(start, "tzinfo", None) if zone is None else _zone(zone))
        self._origin = self._clock.instant(start)

    @property
    def start(self) -> datetime:
        return self._clock.local(self._origin)

    @property
    def unit(self) -> timedelta:
        return self._unit

    @property
    def zone(self) -> tzinfo | None:
        return self._clock.zone

    def to_datetime(self, time: SupportsIndex) -> datetime:
        """The moment at which period `time` begins."""
        periods = integer(time, "a time")
        try:
            return self._clock.local(self._origin + periods * self._unit)
        except OverflowError:
            raise ModelError(f"time {periods} of {self} is outside the years 1 to 9999") from None

    def to_time(self, moment: date, rounding: Rounding = None) -> int:
        """The time of a datetime. One inside a period needs `rounding`, "down" or "up"."""
        return self._count(self._clock.instant(moment) - self._origin, rounding, moment)

    def periods(self, duration: timedelta, rounding: Rounding = None) -> int:
        """A duration in periods. One that is not whole needs `rounding`, "down" or "up"."""
        return self._count(duration_of(duration, "the duration"), rounding, duration)

    def calendar(
        self,
        shifts: Mapping[str, str | Iterable[str]],
        *,
        until: date,
        holidays: Iterable[date | tuple[date, date]] = (),
        overtime: Overtime = (),
    ) -> Calendar:
        """A calendar that works in weekly shifts from the start to `until`, and never after.

        `shifts` reads like `{"mon-fri": ["08:00-12:00", "13:00-17:00"], "sat": "22:00-06:00"}`;
        a shift belongs to the day on which it begins. A holiday is a date or a (first, last)
        pair of dates, whose shifts are dropped, or a pair of datetimes, between which no one
        works. Likewise `until` is the last day with shifts, or the datetime at which work stops.
        A time of pandas or numpy that falls on midnight stands for its day.

        `overtime` adds work, also on a holiday or after `until`: shifts by day, as in
        `{date(2027, 3, 6): "08:00-12:00"}`, or a list of (from, to) datetimes.
        """
        return shift_calendar(
            self._clock, self._origin, self._unit, shifts, until, holidays, overtime
        )

    def _count(self, elapsed: timedelta, rounding: Rounding, given: object) -> int:
        if rounding not in (None, "down", "up"):
            raise ModelError(f"rounding is 'down' or 'up', not {rounding!r}")
        periods, rest = divmod(elapsed, self._unit)
        if rest and rounding is None:
            raise ModelError(
                f"{given} is not on the timeline's steps of {self._unit}; "
                "pass rounding='down' or 'up', or use a finer unit"
            )
        return periods + bool(rest and rounding == "up")

    def __repr__(self) -> str:
        zone = "" if self._clock.zone is None else f", zone {self._clock.zone}"
        return f"<Timeline from {self._clock.wall(self._origin)}, unit {self._unit}{zone}>"


def _zone(zone: str | tzinfo) -> tzinfo:
    if isinstance(zone, tzinfo):
        return zone
    from zoneinfo import ZoneInfo

    try:
        return ZoneInfo(instance(zone, str, "the zone"))
    except (KeyError, ValueError, OSError):
        raise ModelError(f"unknown time zone {zone!r}; zones read like 'Europe/Berlin'") from None
