"""How much of each resource's working time a plan takes."""

from __future__ import annotations

from collections import Counter
from itertools import accumulate, pairwise

from cadenza.model.resources import ResourceData
from cadenza.model.resources.setups import Setups
from cadenza.model.tasks import TaskData
from cadenza.results.data import ResultData
from cadenza.results.neighbours import needs
from cadenza.results.plan.breaks import pauses_of
from cadenza.results.plan.data import Change, Load, Operation
from cadenza.results.schedule import Placed
from cadenza.results.sequences import extent
from cadenza.time.calendars import Calendar, work_between


def loads_of(result: ResultData, operations: dict[TaskData, Operation], end: int) -> list[Load]:
    """Each resource's load. The operations learn of their changeovers."""
    schedule = result.schedule()
    occupants, loads = schedule.occupants(), []
    for resource in result.resources:
        users, setups = occupants.get(resource, []), result.setups.get(resource)
        changes = [] if setups is None else _changes(resource, setups, users, operations)
        own = [operations[placed.task] for placed in users]
        steps, calendar = schedule.capacity_steps(resource), resource.calendar
        busy = sum(each.work * each.uses[resource] for each in own)
        changing = sum(_supply(steps, calendar, each.start, each.end) for each in changes)
        available = _supply(steps, calendar, 0, end)
        loads.append(Load(resource, steps, own, changes, busy, changing, available))
    return loads


def _changes(
    resource: ResourceData, setups: Setups, users: list[Placed], present: dict[TaskData, Operation]
) -> list[Change]:
    changes = []
    for need in needs(setups, users):
        following, length = present[need.next.task], max(need.listed, need.paired)
        following.changeover = max(following.changeover, length)
        start, end = extent(need, resource, setups)
        pauses = pauses_of(resource.calendar, start, end, length)
        changes.append(
            Change(start, end, pauses, length, need.before, following.task.family, following)
        )
    return changes


def _supply(
    steps: tuple[tuple[int, int], ...], calendar: Calendar | None, start: int, end: int
) -> int:
    """The capacity summed over the working periods of a range."""
    return sum(
        level * work_between(calendar, max(start, since), min(end, until))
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
