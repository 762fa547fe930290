"""Resources, alone or pooled with their alternatives, and the energy that tasks need of them."""

from __future__ import annotations

from collections.abc import Container, Iterable, Iterator
from contextlib import suppress
from itertools import pairwise
from typing import TYPE_CHECKING, NamedTuple

from cadenza.errors import ModelError
from cadenza.model.resources import ResourceData
from cadenza.model.tasks import ModeData, TaskData, shortest
from cadenza.translate.resources.amounts import least_use
from cadenza.translate.translation import Translation

if TYPE_CHECKING:
    from cadenza.constraints.temporal.working_time import WorkingTime

COMPARED_CALENDARS = 8


class Way(NamedTuple):
    """A mode that is still open, and its least demand on a pool, which may be 0."""

    flag: int
    mode: ModeData
    demand: int

    @property
    def energy(self) -> int:
        return self.demand * shortest(self.mode)

    def uses(self, resources: Container[ResourceData]) -> bool:
        return any(most and r in resources for r, most in self.mode.uses.items())


class Pool(NamedTuple):
    resources: list[ResourceData]  # none if it is implied
    capacity: int
    ways: dict[TaskData, list[Way]]  # of the tasks that may use it
    clock: WorkingTime | None  # no task works on the pool in its breaks


def shared_clock(t: Translation, modes: Iterable[ModeData]) -> WorkingTime | None:
    """A calendar in whose breaks none of the modes works: that of a resource which all of them
    use, or the one of their own that covers the others."""
    distinct = list(dict.fromkeys(modes))
    calendars = [*dict.fromkeys({id(mode.calendar): mode.calendar for mode in distinct}.values())]
    own = [calendar for calendar in calendars if calendar is not None]
    if len(own) < len(calendars):
        return None
    for calendar in own if len(own) <= COMPARED_CALENDARS else ():
        with suppress(ModelError):  # the periods may have no common multiple that is small enough
            if all(other is calendar or other & calendar == other for other in own):
                return t.clock(calendar)
    for resource in distinct[0].uses if distinct else ():
        if t.clock(resource.calendar) and all(mode.uses.get(resource) for mode in distinct):
            return t.clock(resource.calendar)
    return None


def pools_of(t: Translation) -> Iterator[Pool]:
    """At the root: each resource, and each set of them between which tasks can choose."""
    open_modes: dict[TaskData, list[tuple[int, ModeData]]] = {}
    tasks_on: dict[ResourceData, dict[TaskData, None]] = {resource: {} for resource in t.users}
    pool_of = {resource: [resource] for resource in t.users}
    for task in dict.fromkeys(task for task, _ in t.activity_of):
        t.store.spend(200)
        flagged = zip(map(t.flag, task.in_mode), task.modes, strict=True)
        open_modes[task] = [(flag, mode) for flag, mode in flagged if t.store.max(flag)]
        uses = [[r for r, n in m.uses.items() if n and r in t.users] for _, m in open_modes[task]]
        for own in uses:
            for resource in own:
                tasks_on[resource][task] = None
        chosen = [r for own in uses for r in own if not all(r in other for other in uses)]
        for one, other in pairwise(chosen):
            small, large = sorted((pool_of[one], pool_of[other]), key=len)
            if small is not large:
                large += small
                pool_of.update(dict.fromkeys(small, large))
    joined = {id(pool): pool for pool in pool_of.values() if len(pool) > 1}
    for resources in [*([resource] for resource in t.users), *joined.values()]:
        members, ways = set(resources), {}
        for task in dict.fromkeys(task for r in resources for task in tasks_on[r]):
            t.store.spend(100)
            ways[task] = [
                Way(flag, mode, sum(least_use(mode, r) for r in mode.uses if r in members))
                for flag, mode in open_modes[task]
            ]
        if len(ways) > 1:
            modes = (way.mode for own in ways.values() for way in own if way.uses(members))
            yield Pool(resources, sum(r.capacity for r in resources), ways, shared_clock(t, modes))


def supply(t: Translation, pool: Pool, begin: int, end: int) -> int:
    """The most energy that the pool gives from `begin` to `end`."""
    energy = 0
    for resource in pool.resources:
        clock = t.clock(resource.calendar) or pool.clock
        for (first, level), (last, _) in pairwise([*resource.steps, (end, 0)]):
            first, last = max(first, begin), min(last, end)
            if first < last:
                energy += level * (
                    clock.worked(last) - clock.worked(first) if clock else last - first
                )
    return energy
