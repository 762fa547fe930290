"""A first schedule for a large model by list scheduling, in O(n log n).

Tasks go in the order in which they become ready, each behind what its resources already have, in
the mode that ends first. That covers modes, calendars, setups and minimum lags. Optional tasks and
all other rules are left to the engine, which checks the schedule.
"""

from __future__ import annotations

from bisect import insort
from collections import defaultdict
from heapq import heapify, heappop, heappush
from typing import TYPE_CHECKING

from cadenza.kernel.literals import INFINITY
from cadenza.tasks import Mode, Task
from cadenza.translate.local import usable_modes
from cadenza.translate.tasks import shortest
from cadenza.translate.translation import Translation

if TYPE_CHECKING:
    from cadenza.constraints.working_time import WorkingTime

# From a task: to which one, whether from its end, how long, and in which calendar.
Link = tuple[int, bool, int, "WorkingTime | None"]


class Lanes:
    """A resource, as the times from which parts of its capacity are free for good."""

    def __init__(self, capacity: int, setups: dict[tuple[Task, Task], int]) -> None:
        self.free = [(0, capacity)]  # sorted (time, width) pairs
        self.setups = setups
        self.last: Task | None = None

    def ready_for(self, task: Task, demand: int) -> int:
        for time, width in self.free:
            demand -= width
            if demand <= 0:
                return time + (self.setups.get((self.last, task), 0) if self.last else 0)
        return INFINITY

    def occupy(self, task: Task, demand: int, end: int) -> None:
        left, self.last = demand, task
        while left:
            time, width = self.free.pop(0)
            if width > left:
                self.free.insert(0, (time, width - left))
            left -= min(left, width)
        insort(self.free, (end, demand))


def list_schedule(t: Translation) -> list[tuple[int, int]]:
    """(variable, value) pairs; none if the model has rules that such a schedule would break."""
    data, store, jobs = t.data, t.store, t.problem.jobs
    if t.problem.has_maximum_lags or data.reservoirs:
        return []
    if any(len(resource.steps) > 1 for resource in data.resources):
        return []
    tasks = [task for task in data.tasks if not task.optional and not task._members]
    links = links_between(t, tasks)
    lanes = [Lanes(r.capacity, data.setups.get(r, {})) for r in data.resources]
    ready = [store.min(job.start) for job in jobs]
    waiting = [0] * len(jobs)
    for own in links.values():
        for link in own:
            waiting[link[0]] += 1

    def entry(index: int) -> tuple[int, int, int]:
        return ready[index], store.max(jobs[index].start), index

    queue = [entry(task._index) for task in tasks if not waiting[task._index]]
    heapify(queue)
    values = []
    while queue:
        store.spend(500)
        time, _, index = heappop(queue)
        task = data.tasks[index]
        end, start, k = min(
            (*window(t, lanes, task, task.modes[k], time), k) for k in usable_modes(task)
        )
        if end > t.horizon.latest:
            return []
        for resource, demand in task.modes[k]._uses.items():
            if demand and end > start:
                lanes[resource._index].occupy(task, demand, end)
        values += [(t.flag(task._in_mode[k]), 1), (jobs[index].start, start)]
        for later, from_end, lag, clock in links.get(index, ()):
            time = end if from_end else start
            time = clock.reach(clock.worked(time) + lag) if clock else time + lag
            ready[later] = max(ready[later], time)
            waiting[later] -= 1
            if not waiting[later]:
                heappush(queue, entry(later))
    return values


def window(
    t: Translation, lanes: list[Lanes], task: Task, mode: Mode, time: int
) -> tuple[int, int]:
    """The earliest end and start in this mode, from `time` on."""
    duration = shortest(mode)
    if not duration:
        return time, time
    for resource, demand in mode._uses.items():
        if demand:
            time = max(time, lanes[resource._index].ready_for(task, demand))
    if (clock := t.clock(mode._calendar)) is None:
        return time + duration, time
    time = clock.next_start(time, mode._startup or duration)
    return clock.reach(clock.worked(time) + duration), time


def links_between(t: Translation, tasks: list[Task]) -> dict[int, list[Link]]:
    starts = {t.problem.jobs[task._index].start: task._index for task in tasks}
    ends = {view[0]: task._index for task in tasks if (view := t.views[task.end._index])}
    links: dict[int, list[Link]] = defaultdict(list)
    for source, target, weight, calendar in t.edges:
        first = starts.get(source, ends.get(source))
        if first is not None and target in starts and starts[target] != first:
            links[first].append((starts[target], source not in starts, weight, calendar))
    return links
