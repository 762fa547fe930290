"""The checker's rules for resources and reservoirs: sweeps over events, never over time points."""

from __future__ import annotations

from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import accumulate, islice, pairwise
from math import lcm

from cadenza.model.data import ModelData
from cadenza.model.definitions import listing
from cadenza.model.resources import ResourceData
from cadenza.model.tasks import TaskData
from cadenza.results.schedule import Placed, Schedule
from cadenza.results.sequences import changeover_faults
from cadenza.time.calendars import Calendar

Loads = dict[Calendar | None, int]  # by the calendar in whose breaks the load is lifted


def resource_faults(data: ModelData, schedule: Schedule) -> Iterator[str]:
    for resource, users in schedule.occupants().items():
        setups = data.setups.get(resource)
        yield from _overloads(resource, users, held=resource.held_in_breaks or setups is not None)
        if setups is not None:
            yield from changeover_faults(resource, users, setups)


def _overloads(resource: ResourceData, users: list[Placed], held: bool) -> Iterator[str]:
    """One message for each stretch of time in which the load is too high."""
    if _peak_load(resource, users) <= min(level for _, level in resource.steps):
        return
    events: dict[int, list[Placed]] = {time: [] for time, _ in resource.steps}
    for placed in users:
        events.setdefault(placed.start, []).append(placed)
        events.setdefault(placed.end, []).append(placed)
    steps, capacity, total, reported = dict(resource.steps), 0, 0, False
    running: dict[TaskData, Calendar | None] = {}
    loads: Loads = {}
    for time, until in pairwise(sorted(events)):
        capacity = steps.get(time, capacity)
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
        when = _first_overload(loads, capacity, time, until) if total > capacity else None
        if when is not None and not reported:
            load = sum(amount for calendar, amount in loads.items() if _works(calendar, when))
            working = (repr(task.name) for task, own in running.items() if _works(own, when))
            names = list(islice(working, 9))
            yield (
                f"resource {resource.name!r} has load {load} at time {when}, over its capacity "
                f"{capacity}: {listing(names[:8])}{', ...' * (len(names) > 8)}"
            )
        reported = when is not None


def _peak_load(resource: ResourceData, users: list[Placed]) -> int:
    """As if no task let go of the resource in a break, which gives most a quick answer."""
    changes: dict[int, int] = defaultdict(int)
    for _, start, end, mode in users:
        changes[start] += mode.uses[resource]
        changes[end] -= mode.uses[resource]
    return max(accumulate([changes[time] for time in sorted(changes)]), default=0)


def _first_overload(loads: Loads, capacity: int, start: int, end: int) -> int | None:
    """The first time in [start, end) at which the loads that are not in a break exceed capacity."""
    calendars = [calendar for calendar in loads if calendar is not None]
    cycle = lcm(*(calendar.period or 1 for calendar in calendars))
    while start < end:
        # Until the next holiday begins or ends all repeats, so one cycle stands for the rest.
        change = min([end, *(_next_holiday_edge(calendar, start, end) for calendar in calendars)])
        time = start
        while time < min(change, start + cycle):
            paused = [calendar for calendar in calendars if not _works(calendar, time)]
            if sum(loads.values()) - sum(loads[calendar] for calendar in paused) > capacity:
                return time
            resumed = (calendar.finish(time, 1) for calendar in paused)
            time = min((moment - 1 for moment in resumed if moment is not None), default=end)
        start = change
    return None


def _next_holiday_edge(calendar: Calendar, time: int, default: int) -> int:
    k = bisect_right(calendar.one_off, time, key=lambda holiday: holiday[1])
    if k == len(calendar.one_off):
        return default
    start, end = calendar.one_off[k]
    return start if start > time else end


def _works(calendar: Calendar | None, time: int) -> bool:
    return calendar is None or calendar.working_time(time + 1) > calendar.working_time(time)


def reservoir_faults(data: ModelData, schedule: Schedule) -> Iterator[str]:
    for reservoir, changes in data.stock_changes.items():
        net = Counter({0: reservoir.initial})
        for task, amount, at_end, _ in changes:
            time = schedule.values[(task.end if at_end else task.start).index]
            if time is not None:
                net[time] += amount
        level, reported = 0, None
        for time in sorted(net):
            level += net[time]
            limit = None
            if level < reservoir.minimum:
                limit = f"below its minimum {reservoir.minimum}"
            elif reservoir.maximum is not None and level > reservoir.maximum:
                limit = f"above its maximum {reservoir.maximum}"
            if limit not in (None, reported):
                yield f"reservoir {reservoir.name!r} has level {level} at time {time}, {limit}"
            reported = limit
