"""Calendars: when work can be done. Nothing here grows with the horizon."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import accumulate, islice
from math import lcm
from typing import Any, SupportsIndex, TypeAlias

from cadenza.errors import ModelError, describe, integer, listed
from cadenza.limits import MAX_BREAKS, MAX_VALUE

Interval: TypeAlias = tuple[int, int]
LATEST = 2**63  # sums of durations may pass MAX_VALUE, and a calendar answers for those times too


class Calendar:
    """Working time, given by its breaks: half-open (start, end) pairs.

    With `period` the breaks repeat from time 0, and one may run over the period's end, as a
    night does. `holidays` are further breaks that happen once. A break that happens once and
    ends at 10**15 never ends. `a & b` works when both calendars do.
    """

    def __init__(
        self,
        breaks: Iterable[Sequence[SupportsIndex]] = (),
        period: SupportsIndex | None = None,
        holidays: Iterable[Sequence[SupportsIndex]] = (),
    ) -> None:
        given, once = _intervals(breaks, "break"), _intervals(holidays, "holiday")
        if period is None:
            self._pattern, self._one_off = merged([]), merged(given + once)
            self._period = 1
        else:
            length = integer(period, "the period of a calendar", 1)
            self._pattern, self._one_off = merged(_wrapped(given, length)), merged(once)
            self._period = length if self._pattern else 1
        self._hash = hash((self._period, self._pattern, self._one_off))
        # For each kind of break: the time lost before the k-th, and the work done by its start.
        self._pattern_lost = [0, *accumulate(end - start for start, end in self._pattern)]
        self._pattern_work = [s - self._pattern_lost[k] for k, (s, _) in enumerate(self._pattern)]
        self._work_per_period = self._period - self._pattern_lost[-1]
        regular = self._regular_work
        self._lost = [0, *accumulate(regular(end) - regular(s) for s, end in self._one_off)]
        self._work = [regular(s) - self._lost[k] for k, (s, _) in enumerate(self._one_off)]
        self._closes = closing_time(self)

    @property
    def period(self) -> int | None:
        """The length of the repeating pattern, or None if no break repeats."""
        return self._period if self._pattern else None

    @property
    def pattern(self) -> tuple[Interval, ...]:
        """The repeating breaks within [0, period), sorted and merged."""
        return self._pattern

    @property
    def one_off(self) -> tuple[Interval, ...]:
        """The breaks that happen once, sorted and merged. They may overlap repeating ones."""
        return self._one_off

    @property
    def has_breaks(self) -> bool:
        return bool(self._pattern or self._one_off)

    def working_time(self, time: SupportsIndex) -> int:
        """The number of working periods before `time`."""
        time = integer(time, "a time", 0, LATEST)
        k = bisect_left(self._one_off, (time,))
        if k and (time < self._one_off[k - 1][1] or self._one_off[k - 1][1] == MAX_VALUE):
            return self._work[k - 1]
        return self._regular_work(time) - self._lost[k]

    def finish(self, start: SupportsIndex, work: SupportsIndex) -> int | None:
        """When `work` periods of work from `start` are done, or None if they never are."""
        start, work = integer(start, "a time", 0, LATEST), integer(work, "the work", 0, LATEST)
        if work == 0:
            return start
        target, closes = self.working_time(start) + work, self._closes
        if closes is not None and target > self.working_time(closes):
            return None
        target += self._lost[bisect_left(self._work, target)]
        periods, rest = divmod(target - 1, self._work_per_period)
        lost = self._pattern_lost[bisect_right(self._pattern_work, rest)]
        return periods * self._period + rest + lost + 1

    def breaks_between(self, start: SupportsIndex, end: SupportsIndex) -> Iterator[Interval]:
        """The breaks within [start, end), cut to that range, merged and in order."""
        time, end = integer(start, "a time", 0, LATEST), integer(end, "a time", 0, LATEST)
        while (time := self._next_break(time)) < end:
            resumed = self.finish(time, 1)
            stop = end if resumed is None else min(resumed - 1, end)
            yield time, stop
            time = stop

    def _regular_work(self, time: int) -> int:
        """The working time before `time` if only the repeating breaks counted."""
        periods, rest = divmod(time, self._period)
        k = bisect_left(self._pattern, (rest,))
        if k and rest < self._pattern[k - 1][1]:
            return periods * self._work_per_period + self._pattern_work[k - 1]
        return periods * self._work_per_period + rest - self._pattern_lost[k]

    def _next_break(self, time: int) -> int:
        """The first period from `time` on that is not worked, or LATEST."""
        closes = self._closes
        if closes is not None and time >= closes:
            return time
        k = bisect_right(self._one_off, time, key=lambda pause: pause[1])
        first = self._one_off[k][0] if k < len(self._one_off) else LATEST
        if self._pattern:
            periods, rest = divmod(time, self._period)
            k = bisect_right(self._pattern, rest, key=lambda pause: pause[1])
            extra, k = divmod(k, len(self._pattern))
            first = min(first, (periods + extra) * self._period + self._pattern[k][0])
        return max(time, first)

    def __and__(self, other: Calendar) -> Calendar:
        return _intersection(self, other) if isinstance(other, Calendar) else NotImplemented

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Calendar):
            return NotImplemented
        return self is other or self.__reduce__() == other.__reduce__()

    def __hash__(self) -> int:
        return self._hash

    def __reduce__(self) -> tuple[type[Calendar], tuple[object, ...]]:
        return Calendar, (self._pattern, self.period, self._one_off)

    def __repr__(self) -> str:
        def shown(pauses: tuple[Interval, ...]) -> str:
            more = f", ... {len(pauses) - 6} more" if len(pauses) > 6 else ""
            return f"[{', '.join(map(str, pauses[:6]))}{more}]"

        if not self._pattern:
            return f"Calendar(breaks={shown(self._one_off)})"
        holidays = f", holidays={shown(self._one_off)}" if self._one_off else ""
        return f"Calendar(breaks={shown(self._pattern)}, period={self._period}{holidays})"


def work_between(calendar: Calendar | None, start: int, end: int) -> int:
    """The working periods from `start` until `end`. Without a calendar, all of them work."""
    if calendar is None:
        return end - start
    return calendar.working_time(end) - calendar.working_time(start)


def closing_time(calendar: Calendar) -> int | None:
    """A time from which it never works again, if there is one."""
    if calendar.pattern == ((0, calendar.period),):
        return 0
    endless = calendar.one_off and calendar.one_off[-1][1] == MAX_VALUE
    return calendar.one_off[-1][0] if endless else None


@lru_cache(maxsize=1024)
def _intersection(a: Calendar, b: Calendar) -> Calendar:
    if a == b:
        return a
    period = lcm(a.period or 1, b.period or 1)
    count = sum(len(each.pattern) * (period // (each.period or 1)) for each in (a, b))
    if count > MAX_BREAKS or period > MAX_VALUE:
        raise ModelError(
            f"calendars of periods {a.period} and {b.period} repeat together only after {period} "
            f"periods and {count} breaks; the limits are {MAX_VALUE:_} and {MAX_BREAKS:_}"
        )
    pattern = [
        (shift + start, shift + end)
        for each in (a, b)
        if each.pattern
        for shift in range(0, period, each.period or 1)
        for start, end in each.pattern
    ]
    return Calendar(pattern, period, merged(a.one_off + b.one_off))


def merged(intervals: Iterable[Interval]) -> tuple[Interval, ...]:
    """The same time as sorted intervals that are not empty and do not touch."""
    result: list[Interval] = []
    for start, end in sorted(intervals):
        if result and start <= result[-1][1]:
            result[-1] = (result[-1][0], max(end, result[-1][1]))
        elif start < end:
            result.append((start, end))
    return tuple(result)


def _intervals(pairs: Iterable[Any], kind: str) -> list[Interval]:
    capped = islice(pairs, MAX_BREAKS + 1) if isinstance(pairs, Iterator) else pairs
    given = listed(capped, f"the {kind}s of a calendar")
    if len(given) > MAX_BREAKS:
        raise ModelError(f"a calendar holds at most {MAX_BREAKS:_} {kind}s")
    intervals = []
    for pair in given:
        try:
            start, end = pair
        except (TypeError, ValueError):
            raise TypeError(f"a {kind} is a (start, end) pair, not {describe(pair)}") from None
        start = integer(start, f"the start of a {kind}", 0)
        end = integer(end, f"the end of a {kind}", 0)
        if end < start:
            raise ModelError(f"the {kind} ({start}, {end}) ends before it starts")
        intervals.append((start, end))
    return intervals


def _wrapped(breaks: list[Interval], period: int) -> Iterator[Interval]:
    for start, end in breaks:
        if (start >= period and end > start) or end - start > period:
            raise ModelError(
                f"the break ({start}, {end}) does not fit the period {period}; "
                "give breaks that happen once as holidays"
            )
        yield start, min(end, period)
        if start < period < end:
            yield 0, end - period
