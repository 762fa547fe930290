"""From weekly shifts and holidays on a timeline to a calendar."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping, Set
from datetime import date, datetime, time, timedelta
from itertools import islice, pairwise
from typing import Any

from cadenza.errors import ModelError, describe, instance, keyed, listed
from cadenza.limits import MAX_CALENDAR_DAYS, MAX_VALUE
from cadenza.time.calendars import Calendar, Interval, merged
from cadenza.time.foreign import plain_time
from cadenza.time.wall_clock import WallClock

DAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
SHIFT = re.compile(r"\s*(\d\d?)(?::([0-5]\d))?\s*[-–]\s*(\d\d?)(?::([0-5]\d))?\s*")
DAY = timedelta(days=1)
TICK = timedelta.resolution  # intervals are merged in ticks, before they must fit the unit

Shift = tuple[timedelta, timedelta]  # on the wall clock, from the midnight of its day
Overtime = Mapping[date, str | Iterable[str]] | Iterable[tuple[datetime, datetime]]


def shift_calendar(
    clock: WallClock,
    origin: datetime,
    unit: timedelta,
    shifts: Mapping[str, str | Iterable[str]],
    until: date,
    holidays: Iterable[date | tuple[date, date]],
    overtime: Overtime = (),
) -> Calendar:
    def ticks(instant: datetime) -> int:
        return max(0, (instant - origin) // TICK)

    def period_at(ticks: int) -> int:
        period, rest = divmod(ticks * TICK, unit)
        if rest:
            raise ModelError(
                f"work starts or stops at {clock.local(origin + ticks * TICK)}, which is not on "
                f"the timeline's steps of {unit}; use a finer unit, or for whole days "
                "a timeline without a zone"
            )
        return period

    week, until = _week(shifts), clock.day_or_moment(until, "until")
    first, last = clock.local(origin).date(), clock.wall(clock.instant(until)).date()
    if not 0 <= (last - first).days <= MAX_CALENDAR_DAYS:
        raise ModelError(
            f"until must be within {MAX_CALENDAR_DAYS:_} days after the start {first}, not {until}"
        )
    days_off: set[int] = set()
    closed: list[Interval] = []
    for holiday in listed(holidays, "holidays"):
        begin, end = _holiday(clock, holiday)
        opening, closing = clock.instant(begin), clock.instant(end)
        if closing < opening:
            raise ModelError(f"the holiday from {begin} to {end} ends before it starts")
        if isinstance(begin, datetime):
            closed.append((ticks(opening), ticks(closing)))
        else:
            days_off.update(
                range(max(begin, first - DAY).toordinal(), min(end, last).toordinal() + 1)
            )
    worked = []
    for day in range(first.toordinal() - 1, last.toordinal() + 1):  # a night may reach into day 1
        midnight = datetime.combine(date.fromordinal(day), time())
        for shift in [] if day in days_off else week[midnight.weekday()]:
            begins, ends = (ticks(clock.reached(midnight + hour)) for hour in shift)
            worked.append((begins, ends))
    never = ticks(clock.instant(last + 3 * DAY))
    if isinstance(until, datetime):
        closed.append((ticks(clock.instant(until)), never))
    breaks = merged(closed + _gaps(worked, never))
    if extra := [(ticks(begin), ticks(end)) for begin, end in _overtime(clock, overtime)]:
        worked = _gaps(breaks, never) + extra
        breaks = merged(_gaps(worked, max(never, *(end + 1 for _, end in extra))))
    stop, breaks = breaks[-1][0], breaks[:-1]
    pauses = [(period_at(start), period_at(end)) for start, end in breaks]
    return Calendar([*pauses, (period_at(stop), MAX_VALUE)])


def _gaps(intervals: Iterable[Interval], end: int) -> list[Interval]:
    """The rest of the time from 0 to `end`. Some of the gaps may be empty."""
    return [(a[1], b[0]) for a, b in pairwise([(0, 0), *merged(intervals), (end, end)])]


def _overtime(clock: WallClock, overtime: Any) -> Iterator[tuple[datetime, datetime]]:
    overtime = keyed(overtime)
    by_day = isinstance(overtime, Mapping)
    for entry in listed(overtime.items() if by_day else overtime, "overtime"):
        pair: list[Any] = list(islice(entry, 3)) if isinstance(entry, Iterable) else []
        pair = pair if len(pair) == 2 else [None, None]
        first, last = (plain_time(end, "overtime") for end in pair)
        if isinstance(first, datetime) and isinstance(last, datetime):
            if clock.instant(last) < clock.instant(first):
                raise ModelError(f"the overtime from {first} to {last} ends before it starts")
            yield clock.instant(first), clock.instant(last)
            continue
        day = clock.day_or_moment(pair[0], "overtime")
        if not isinstance(day, date) or isinstance(day, datetime) or isinstance(last, date):
            raise TypeError(
                f"overtime is a date and its shifts, or a pair of datetimes, not {describe(entry)}"
            )
        midnight = datetime.combine(day, time())
        for text in [last] if isinstance(last, str) else listed(last, f"the overtime of {day}"):
            begins, ends = (clock.reached(midnight + hour) for hour in _shift(text))
            yield begins, ends


def _holiday(clock: WallClock, holiday: Any) -> tuple[date, date]:
    is_pair = isinstance(holiday, Iterable) and not isinstance(holiday, str | Set | Mapping)
    ends = list(islice(holiday, 3)) if is_pair else [holiday, holiday]
    days = [clock.day_or_moment(end, "a holiday") for end in ends]
    if len(days) == 2 and all(isinstance(day, date) for day in days):
        if not any(isinstance(day, datetime) for day in days):
            return days[0], days[1]
        first, last = (plain_time(end, "a holiday") for end in ends)
        if is_pair and isinstance(first, datetime) and isinstance(last, datetime):
            return first, last
    raise TypeError(
        f"a holiday is a date, a pair of dates or a pair of datetimes, not {describe(holiday)}"
    )


def _week(shifts: Mapping[str, str | Iterable[str]]) -> list[list[Shift]]:
    shifts = keyed(shifts)
    if not isinstance(shifts, Mapping):
        raise TypeError(
            f'shifts is a dict like {{"mon-fri": "8:00-16:00"}}, not {describe(shifts)}'
        )
    week: list[list[Shift]] = [[] for _ in DAYS]
    named: dict[int, str] = {}
    for days, hours in shifts.items():
        texts = [hours] if isinstance(hours, str) else listed(hours, f"the shifts of {days!r}")
        for day in _days(instance(days, str, "each key of shifts")):
            if named.setdefault(day, days) != days:
                raise ModelError(f"{DAYS[day].title()} is in both {named[day]!r} and {days!r}")
            week[day] = [_shift(text) for text in texts]
    return week


def _days(text: str) -> Iterator[int]:
    """The weekdays of "mon", "mon-fri", "fri-mon" or "mon,wed,sat-sun"."""
    for part in text.split(","):
        first, dash, last = part.replace("–", "-").partition("-")
        begin, end = _day(first), _day(last if dash else first)
        yield from ((begin + k) % 7 for k in range((end - begin) % 7 + 1))


def _day(text: str) -> int:
    word = text.strip().lower()
    for day, name in enumerate(DAYS):
        if len(word) >= 3 and name.startswith(word):
            return day
    raise ModelError(f"unknown weekday {text!r}; days read like 'mon', 'mon-fri' or 'sat,sun'")


def _shift(text: str) -> Shift:
    match = SHIFT.fullmatch(instance(text, str, "a shift"))
    if match:
        h1, m1, h2, m2 = map(int, match.groups("0"))
        begin, end = timedelta(hours=h1, minutes=m1), timedelta(hours=h2, minutes=m2)
        if begin < DAY and end <= DAY:
            return begin, end if end > begin else end + DAY
    raise ModelError(f"a shift reads like '08:00-16:30' or '22:00-06:00', not {text!r}")
