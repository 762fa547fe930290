"""When tasks can share a resource, and the time-table that keeps them within its capacity."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from contextlib import suppress
from functools import lru_cache
from itertools import pairwise
from typing import TYPE_CHECKING

from cadenza.constraints.activity import Activity
from cadenza.errors import ModelError
from cadenza.kernel.literals import TRUE
from cadenza.limits import MAX_PAUSES
from cadenza.model.resources import ResourceData
from cadenza.model.tasks import longest
from cadenza.translate.builder import Sharing
from cadenza.translate.resources.amounts import activities_on, limit_of, users_of, varies
from cadenza.translate.translation import Translation

if TYPE_CHECKING:
    from cadenza.constraints.temporal.working_time import WorkingTime
    from cadenza.time.calendars import Calendar

CUMULATIVE_RULES = ("timetable",)


def is_held(t: Translation, resource: ResourceData) -> bool:
    return resource.held_in_breaks or resource in t.data.setups


def is_unary(t: Translation, resource: ResourceData) -> bool:
    """Whether no two of its users can be in progress at once, pauses included."""
    if resource.capacity > 1 or varies(resource) or resource not in t.users:
        return False
    activities = t.problem.orders.activities
    if is_held(t, resource) or not any(activities[a].calendar for a, _ in t.users[resource]):
        return True
    return len({t.modes[a].calendar for a, _ in t.users[resource]}) == 1


def works_in_pause(t: Translation, working: int, paused: int) -> bool:
    """Whether one activity may be at work during a pause of the other."""
    own, other = t.modes[working].calendar, t.modes[paused].calendar
    if t.problem.orders.activities[paused].calendar is None or own is other:
        return False
    return own is None or other is None or not rests_with(own, other)


@lru_cache(maxsize=1024)
def rests_with(calendar: Calendar, other: Calendar) -> bool:
    """Whether it is known to have all the breaks of the other."""
    with suppress(ModelError):  # the periods may have no common multiple that is small enough
        return calendar & other == calendar
    return False


def shared_activities(
    t: Translation, resource: ResourceData
) -> tuple[list[Activity], WorkingTime | None]:
    """What loads a cumulative resource, and the calendar in whose breaks none of that works."""
    activities = activities_on(t, resource)
    if resource not in t.fillers:
        t.fillers[resource] = missing_capacity(t, resource)
    activities += t.fillers[resource]
    return activities, t.clock(resource.calendar) if len(resource.steps) == 1 else None


def post_shared(t: Translation, resource: ResourceData, rules: Collection[str] | None) -> None:
    from cadenza.constraints.cumulative import post_cumulative

    activities, calendar = shared_activities(t, resource)
    held, limit = is_held(t, resource), limit_of(t, resource)
    crowded = (
        limit >= 0 or varies(resource) or sum(a.demand for a in activities) > resource.capacity
    )
    if crowded and not held:
        refuse_countless_pauses(t, resource, calendar)
    t.sharings.append(Sharing(activities, resource.capacity, held, calendar, limit))
    chosen = CUMULATIVE_RULES if rules is None else rules
    post_cumulative(t.engine, activities, resource.capacity, chosen, held, calendar, limit)


def post_dense(t: Translation, resources: Iterable[ResourceData]) -> set[ResourceData]:
    """One time-table for all those that it suits, which are returned."""
    from cadenza.constraints.cumulative.dense import is_dense, post_dense_timetables

    loads = {}
    for resource in resources:
        activities, calendar = shared_activities(t, resource)
        if limit_of(t, resource) < 0 and is_dense(t.store, activities, resource.capacity):
            loads[resource] = activities, resource.capacity
            held = is_held(t, resource)
            t.sharings.append(Sharing(activities, resource.capacity, held, calendar))
    post_dense_timetables(t.engine, loads.values())
    return set(loads)


def refuse_countless_pauses(
    t: Translation, resource: ResourceData, own: WorkingTime | None
) -> None:
    """The time-table holds each pause of a task, unless the resource itself pauses with it."""
    for member, _ in users_of(t, resource):
        activity, calendar = t.problem.orders.activities[member], t.modes[member].calendar
        clock = activity.calendar
        if calendar and clock and clock is not own and clock.work_per_period:
            work = min(longest(t.modes[member]), clock.worked(t.horizon.latest))
            pauses = max(work, activity.duration) // clock.work_per_period * len(calendar.pattern)
            if pauses > MAX_PAUSES:
                task = t.data.tasks[t.problem.owners[member]]
                raise ModelError(
                    f"task {task.name!r} would release {resource.name!r} in about {pauses:_} "
                    f"breaks, and the limit is {MAX_PAUSES:_}"
                )


def missing_capacity(t: Translation, resource: ResourceData) -> Sequence[Activity]:
    """Fixed activities that take up what each step lacks of the peak."""
    latest = t.horizon.latest
    return [
        Activity(t.new_var(begin, begin), min(end, latest) - begin, TRUE, resource.capacity - level)
        for (begin, level), (end, _) in pairwise([*resource.steps, (latest, 0)])
        if level < resource.capacity and begin < min(end, latest)
    ]
