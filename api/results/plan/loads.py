"""How much of each resource's working time a plan takes."""

from __future__ import annotations

from collections import Counter
from itertools import accumulate, pairwise

from cadenza.model.tasks import TaskData
from cadenza.results.data import ResultData
from cadenza.results.plan.data import Change, Load, Operation
from cadenza.results.sequences import extent, needs
from cadenza.time.calendars import Calendar


def working_time(calendar: Calendar | None, start: int, end: int) -> int:
    if calendar is None:
        return end - start
    return calendar.working_time(end) - calendar.working_time(start)


def loads_of(result: ResultData, operations: dict[TaskData, Operation], end: int) -> list[Load]:
    """Each resource's load. The operations learn of their changeovers."""
    schedule = result.schedule()
    occupants, loads = schedule.occupants(), []
    for resource in result.resources:
        users, setups = occupants.get(resource, []), result.setups.get(resource)
        changes = []
        for need in () if setups is None else needs(setups, users):
            assert setups is not None
            following, length = operations[need.next.task], max(need.listed, need.paired)
            following.changeover = max(following.changeover, length)
            families = need.before, following.task.family
            changes.append(Change(*extent(need, resource, setups), length, *families, following))
        own = [operations[placed.task] for placed in users]
        steps, calendar = schedule.capacity_steps(resource), resource.calendar
        busy = sum(each.work * each.uses[resource] for each in own)
        changing = sum(_supply(steps, calendar, each.start, each.end) for each in changes)
        available = _supply(steps, calendar, 0, end)
        loads.append(Load(resource, steps, own, changes, busy, changing, available))
    return loads


def _supply(
    steps: tuple[tuple[int, int], ...], calendar: Calendar | None, start: int, end: int
) -> int:
    """The capacity summed over the working periods of a range."""
    return sum(
        level * working_time(calendar, max(start, since), min(end, until))
        for (since, level), (until, _) in pairwise([*steps, (end, 0)])
        if max(start, since) < min(end, until)
    )


def profile(load: Load) -> list[tuple[int, int]]:
    """The steps (from this time, amount in use). A pause frees a resource that is not held."""
    resource = load.resource
    held = resource.held_in_breaks or resource in resource.owner.setups
    changes = Counter({0: 0})
    for each in load.operations:
        for start, end in [(each.start, each.end)] if held else each.pieces:
            changes[start] += each.uses[resource]
            changes[end] -= each.uses[resource]
    times = sorted(time for time, change in changes.items() if change or not time)
    return list(zip(times, accumulate(changes[time] for time in times), strict=True))
