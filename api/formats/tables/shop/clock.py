"""Chooses time 0, the unit and the zone, and turns the tables' times into periods."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from datetime import date, datetime, time, timedelta, tzinfo

from cadenza.errors import ModelError
from cadenza.formats.errors import FormatError
from cadenza.formats.tables.cells import dates
from cadenza.formats.tables.cells.lengths import MINUTE
from cadenza.formats.tables.faults import CellError
from cadenza.formats.tables.settings import Settings
from cadenza.formats.tables.table import Table
from cadenza.formats.tables.values import CLOSING, DATED, Moment, Values, is_bare
from cadenza.time.foreign import plain_time
from cadenza.time.timeline import Timeline

LENGTHS = {"operations": ("duration", "wait", "wait before"), "changeovers": ("duration",)}
# What dates of this century look like once they have lost their format: Excel's, and Unix's.
DATE_NUMBERS = ((43_831, 55_000), (1.5e9, 2.5e9))
SECOND = timedelta(seconds=1)


class Clock:
    def __init__(self, tables: dict[str, Table], values: Values, settings: Settings) -> None:
        self.tables = tables
        self._lengths = {at: values.lengths(tables[at[0]], at[1]) for at in self._places(LENGTHS)}
        self._moments = {at: values.moments(tables[at[0]], at[1]) for at in self._places(DATED)}
        moments = {moment for column in self._moments.values() for moment in set(column)}
        self.days = [moment for moment in moments if isinstance(moment, date)]
        start = option_moment(settings.start, "--start", values.day_first)
        seconds = [n for column in [*self._lengths.values(), moments] for n in set(column)]
        seconds += [
            m.second for m in [*self.days, start or settings.usual_start] if isinstance(m, datetime)
        ]
        self.unit = 1 if any(isinstance(n, int) and n % MINUTE for n in seconds) else MINUTE
        self.timeline: Timeline | None = None
        machines = tables["machines"]
        has_shifts = any(machines.is_given(row, "shifts") for row in range(len(machines)))
        if self.days or has_shifts or start is not None or values.asked:
            zone = settings.zone or settings.usual_zone or self._own_zone(start)
            self.timeline = self._timeline(start, zone, settings)
        elif self.unit == 1:
            tables["operations"].faults.notice("times count seconds, as not all are whole minutes")
        self._doubt_bare_numbers()
        self._doubt_old_dues()

    def lengths(self, role: str, name: str) -> list[int | None]:
        return [None if n is None else n // self.unit for n in self._lengths[role, name]]

    def times(self, role: str, name: str) -> list[int | None]:
        """They are negative before time 0."""
        closing = name in CLOSING
        return self.tables[role].convert(
            name, self._moments[role, name], lambda moment: self._time(moment, closing)
        )

    def ends_of_days(self, role: str, name: str) -> list[int | None]:
        """When the day of each date is over."""
        return [
            self._time(_day(moment), True) if isinstance(moment, date) else None
            for moment in self._moments[role, name]
        ]

    def _time(self, moment: Moment, closing: bool) -> int:
        if isinstance(moment, int):
            if self.days:
                raise CellError("this is no date, as the other times are; write it as 2027-03-15")
            return moment // self.unit
        assert self.timeline is not None
        if closing and not isinstance(moment, datetime):
            moment += timedelta(days=1)
        try:
            return self.timeline.to_time(moment, "down" if closing else "up")
        except ModelError as error:
            raise CellError(str(error)) from None

    def _places(self, columns: dict[str, tuple[str, ...]]) -> Iterator[tuple[str, str]]:
        return ((role, name) for role in self.tables for name in columns.get(role, ()))

    def _own_zone(self, start: date | None) -> tzinfo | None:
        zones = {m.tzinfo for m in [*self.days, start] if isinstance(m, datetime) and m.tzinfo}
        if len(set(map(str, zones))) > 1:
            raise FormatError(
                "the times have several offsets from UTC; name the shop's time zone with --zone"
            )
        if not zones:
            return None
        zone = zones.pop()
        self.tables["operations"].faults.notice(
            f"times are in the zone {zone}; --zone names another"
        )
        return zone

    def _timeline(self, start: date | None, zone: tzinfo | str | None, given: Settings) -> Timeline:
        unit = self.unit * SECOND
        try:
            probe = Timeline(date(2000, 1, 1), unit, zone)

            def wall(moment: date) -> datetime:
                if not isinstance(moment, datetime):
                    return datetime.combine(moment, time())
                local = moment.astimezone(probe.zone) if moment.tzinfo and probe.zone else moment
                return local.replace(tzinfo=None)

            if start is None and given.usual_start is not None:
                start = wall(given.usual_start)
            elif start is None and (releases := self._releases()):
                start = min(map(wall, releases)).date()
            elif start is None:
                start = wall(given.present or datetime.now(probe.zone)).replace(
                    second=0, microsecond=0
                )
            if given.latest_start is not None and wall(given.latest_start) < wall(start):
                start = wall(given.latest_start).date()
            return Timeline(start, unit, zone)
        except ModelError as error:
            raise FormatError(str(error)) from None

    def _releases(self) -> list[date]:
        columns = (self._moments[role, "release"] for role in ("operations", "orders"))
        return [moment for column in columns for moment in set(column) if isinstance(moment, date)]

    def _doubt_old_dues(self) -> None:
        for role in ("operations", "orders") if self.timeline else ():
            assert self.timeline is not None
            year, dues = self.timeline.start.year - 1, self._moments[role, "due"]
            old = [row for row, due in enumerate(dues) if isinstance(due, date) and due.year < year]
            self.tables[role].notice(old, "the due date is over a year before the plan starts")

    def _doubt_bare_numbers(self) -> None:
        """In place of a date, a number counts minutes. Refuse it where it may well mean more."""
        duration = self.tables["operations"].columns.get("duration")
        for role, name in () if self.days else self._moments:
            table = self.tables[role]
            column = table.columns.get(name)
            if column is None or column.unit is not None:
                continue
            pairs = set(zip(column.cells, self._moments[role, name], strict=True))
            minutes = [
                n / MINUTE for cell, n in pairs if isinstance(n, int) and n and is_bare(cell)
            ]
            title = column.title[:40]
            if minutes and any(_all_within(minutes, *limits) for limits in DATE_NUMBERS):
                cause = "these numbers look like dates that have lost their format"
                table.fault(None, name, f"{cause}; format them, or head the column '{title} (min)'")
            elif minutes and duration is not None and duration.unit not in (None, MINUTE):
                cause = "these numbers may be minutes, or in the unit of the durations"
                table.fault(
                    None, name, f"{cause}; say which, as in '{title} (min)' or '{title} (h)'"
                )


def option_moment(given: object, what: str, day_first: bool | None) -> date | None:
    """A date that an option gives, perhaps as text."""
    if given is None:
        return None
    value = plain_time(given, what)
    if not isinstance(value, date | str):
        raise TypeError(f"{what.lstrip('-')} must be a date, a datetime or text, not {given!r}")
    try:
        if (moment := dates.moment(value, day_first)) is not None:
            return moment
        raise CellError(f"expected a date like 2027-03-15 or '2027-03-15 14:00', not {value!r}")
    except CellError as error:
        raise FormatError(f"{what}: {error}") from None


def _day(moment: date) -> date:
    return moment.date() if isinstance(moment, datetime) else moment


def _all_within(numbers: Iterable[float], low: float, high: float) -> bool:
    return all(low <= number <= high for number in numbers)
