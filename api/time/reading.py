"""A model's times and lengths from integers, or from dates and durations on its timeline.

A limit is rounded to the side that keeps it, which changes no schedule. All else must fit the unit.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from datetime import date, datetime, timedelta
from typing import Any, SupportsIndex, TypeAlias

from cadenza.errors import ModelError, describe, integer, keyed
from cadenza.limits import MAX_VALUE
from cadenza.time.foreign import plain_time
from cadenza.time.timeline import Rounding, Timeline

Length: TypeAlias = SupportsIndex | timedelta
Time: TypeAlias = SupportsIndex | date | timedelta  # a timedelta counts from time 0


def is_temporal(value: Any) -> bool:
    """Whether it is a date or a duration, of Python, pandas or numpy."""
    if value is None or type(value) is int:
        return False
    kind = getattr(getattr(value, "dtype", None), "kind", "")
    return isinstance(value, date | timedelta) or (kind in ("M", "m") and value.ndim == 0)


def time_of(
    timeline: Timeline | None,
    value: Any,
    what: str,
    rounding: Rounding = None,
    low: int = -MAX_VALUE,
) -> int:
    """A bare date is the start of that day."""
    if type(value) is int or not is_temporal(value):
        return integer(value, what, low)
    value = plain_time(value, what)
    if timeline is None:
        raise TypeError(
            f"{what} must be an integer, not {describe(value)}; dates and durations need "
            "Model(timeline=Timeline(start, unit))"
        )
    count: Callable[[Any, Rounding], int]
    count = timeline.to_time if isinstance(value, date) else timeline.periods
    try:
        periods = count(value, rounding or "down")
    except OverflowError:
        raise ModelError(f"{what} is too near the year 1 or 9999: {value}") from None
    if rounding is None and periods != count(value, "up"):
        raise ModelError(
            f"{what} is {value}, which is not on the timeline's steps of {timeline.unit}; "
            "round it, or use a finer unit"
        )
    if periods < low and isinstance(value, date):
        raise ModelError(f"{what} is {value}, before the timeline's start at {timeline.start}")
    return integer(periods, what, low)


def start_of(timeline: Timeline | None, value: Any, what: str, rounding: Rounding = "up") -> int:
    """A time from which something holds. A date in the past means time 0."""
    if type(value) is int or not is_temporal(value):
        return integer(value, what, 0)
    return max(0, time_of(timeline, value, what, rounding))


def due_of(timeline: Timeline | None, value: Any, what: str, low: int = -MAX_VALUE) -> int:
    """A time by which something ends. A bare date is the end of that day."""
    if type(value) is int:
        return integer(value, what, low)
    value = plain_time(value, what)
    if isinstance(value, date) and not isinstance(value, datetime) and value < date.max:
        value += timedelta(days=1)
    return time_of(timeline, value, what, "down", low)


def length_of(
    timeline: Timeline | None, value: Any, what: str, rounding: Rounding = None, low: int = 0
) -> int:
    if type(value) is int:
        return integer(value, what, low)
    if isinstance(plain_time(value, what), date):
        raise TypeError(f"{what} must be an integer or a timedelta, not {describe(value)}")
    return time_of(timeline, value, what, rounding, low)


def steps_of(timeline: Timeline | None, steps: Any, what: str) -> list[tuple[int, Any]]:
    """The items of a dict by time, in order."""
    steps = keyed(steps)
    if not isinstance(steps, Mapping):
        raise TypeError(f"{what} must be a dict like {{0: 5, 40: 9}}, not {describe(steps)}")
    by_time: dict[int, Any] = {}
    for key, value in steps.items():
        time = time_of(timeline, key, f"the time of each step of {what}")
        if time in by_time:
            raise ModelError(f"two steps of {what} are at the same time, {time}")
        by_time[time] = value
    return sorted(by_time.items())


def from_time_zero(steps: list[tuple[int, int]]) -> tuple[tuple[int, int], ...]:
    """The same levels from time 0 on, without steps that change nothing."""
    levels = list({max(time, 0): level for time, level in steps}.items())
    return tuple(step for k, step in enumerate(levels) if k == 0 or step[1] != levels[k - 1][1])
