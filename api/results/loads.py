"""A resource's load over time, by sweeps over events and never over time points."""

from __future__ import annotations

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, pairwise
from math import lcm
from typing import NamedTuple, TypeAlias

from cadenza.model.resources import ResourceData
from cadenza.model.tasks import ModeData, TaskData
from cadenza.time.calendars import Calendar

Loads: TypeAlias = dict[Calendar | None, int]  # by the calendar in whose breaks it is lifted


class Placed(NamedTuple):
    """A present task, where the schedule puts it. Its mode has the amounts that were chosen."""

    task: TaskData
    start: int
    end: int
    mode: ModeData

    def amount(self, resource: ResourceData) -> int:
        """How much of the resource it occupies. A task of duration 0 occupies nothing."""
        return self.mode.uses.get(resource, 0) if self.end > self.start else 0


class Stretch(NamedTuple):
    """A time in which no task starts or ends. The sweep goes on to change the two dicts."""

    start: int
    end: int
    total: int  # the load if no task pauses
    loads: Loads
    running: dict[TaskData, Calendar | None]


def stretches(
    resource: ResourceData, users: Sequence[Placed], held: bool, cuts: Iterable[int] = ()
) -> Iterator[Stretch]:
    """In order of time, and also cut at `cuts`. If `held`, a task keeps its load in a pause."""
    events: dict[int, list[Placed]] = {time: [] for time in cuts}
    for placed in users:
        events.setdefault(placed.start, []).append(placed)
        events.setdefault(placed.end, []).append(placed)
    total = 0
    running: dict[TaskData, Calendar | None] = {}
    loads: Loads = {}
    for time, until in pairwise(sorted(events)):
        for placed in events[time]:
            calendar, change = None if held else placed.mode.calendar, placed.amount(resource)
            if placed.start == time:
                running[placed.task] = calendar
            else:
                del running[placed.task]
                change = -change
            total += change
            loads[calendar] = loads.get(calendar, 0) + change
            if not loads[calendar]:
                del loads[calendar]
        yield Stretch(time, until, total, loads, running)


def levels(loads: Loads, start: int, end: int, rising: bool = True) -> Iterator[tuple[int, int]]:
    """(time, load) in order within [start, end), such that the first time of each load is there.

    If `rising`, only new maxima are sure to come, since only the ends of breaks are visited.
    """
    calendars = [calendar for calendar in loads if calendar is not None]
    cycle = lcm(*(calendar.period or 1 for calendar in calendars))
    while start < end:
        # Until the next holiday begins or ends all repeats, so one cycle stands for the rest.
        change = min([end, *(_next_holiday_edge(calendar, start, end) for calendar in calendars)])
        time, stop = start, min(change, start + cycle)
        while time < stop:
            paused = [calendar for calendar in calendars if not works(calendar, time)]
            yield time, sum(loads.values()) - sum(loads[calendar] for calendar in paused)
            resumed = (calendar.finish(time, 1) for calendar in paused)
            edges = [moment - 1 for moment in resumed if moment is not None]
            for calendar in () if rising else calendars:
                pause = next(calendar.breaks_between(time, stop), None)
                edges += [pause[0]] if pause is not None and pause[0] > time else []
            time = min(edges, default=end)
        start = change


def peak_load(resource: ResourceData, users: Sequence[Placed], held: bool) -> int:
    if held or all(placed.mode.calendar is None for placed in users):
        return peak_without_pauses(resource, users)
    peak = 0
    for stretch in stretches(resource, users, held):
        if stretch.total > peak:
            for _, load in levels(stretch.loads, max(stretch.start, 0), stretch.end):
                peak = max(peak, load)
                if load == stretch.total:
                    break
    return peak


def peak_without_pauses(resource: ResourceData, users: Sequence[Placed]) -> int:
    changes: dict[int, int] = defaultdict(int)
    for _, start, end, mode in users:
        changes[start] += mode.uses[resource]
        changes[end] -= mode.uses[resource]
    return max(accumulate([changes[time] for time in sorted(changes)]), default=0)


def works(calendar: Calendar | None, time: int) -> bool:
    return calendar is None or calendar.working_time(time + 1) > calendar.working_time(time)


def _next_holiday_edge(calendar: Calendar, time: int, default: int) -> int:
    k = bisect_right(calendar.one_off, time, key=lambda holiday: holiday[1])
    if k == len(calendar.one_off):
        return default
    start, end = calendar.one_off[k]
    return start if start > time else end
