"""The order of tasks once more, in the working time of their calendar.

There a variable duration is the plain distance from start to end. So a sum of durations, such as
one piece of work that is split among tasks, is bounded by a flow and does not creep.
"""

from __future__ import annotations

from collections import defaultdict

from cadenza.constraints.temporal.worked_time import WorkedTime
from cadenza.constraints.temporal.working_time import WorkingTime
from cadenza.kernel.literals import FALSE
from cadenza.model.tasks import TaskData, shortest
from cadenza.translate.builder import View
from cadenza.translate.translation import Translation

MOST_TASKS = 40  # on one calendar


def post_working_orders(t: Translation) -> None:
    """Call once the order literals exist. It is for calendars whose durations meet in a sum.

    An objective that sets them against times is left alone: its flow must stay on elapsed time.
    """
    tasks: dict[WorkingTime, list[TaskData]] = defaultdict(list)
    for task in t.data.tasks:
        if len(task.modes) == 1 and (clock := t.clock(task.modes[0].calendar)) is not None:
            tasks[clock].append(task)
    works = {own.job: own.var for own in t.problem.durations}
    costs = {var & ~1 for var in t.problem.better_low}
    times = {t.problem.latest_end, *(var for job in t.problem.jobs for var in (job.start, job.end))}
    for clock, own in tasks.items():
        durations = {works[task.index] for task in own if task.index in works}
        if costs & durations and costs & times:
            continue
        if 1 < len(durations) <= len(own) <= MOST_TASKS and any(
            sum(var & ~1 in durations for _, var in row.terms) > 1 for row in t.inequalities
        ):
            WorkingOrder(t, clock, own, works).post_arcs()


class WorkingOrder:
    def __init__(
        self, t: Translation, clock: WorkingTime, tasks: list[TaskData], works: dict[int, int]
    ) -> None:
        """`works` are the variable durations, by task."""
        self.t, self.clock = t, clock
        self.on_clock: dict[int, View] = {}  # by variable for a time
        self.ends: dict[int, View] = {}  # by variable for a start: the task's end on the clock
        self.lengths: dict[int, int] = {}  # the same, where it is a fixed time after the start
        if t.problem.latest_end >= 0:
            self.add_time(t.problem.latest_end)
        for task in (task for task in tasks if t.problem.jobs[task.index].presence != FALSE):
            start, end, least = (
                t.var(task.start),
                t.views[task.end.index],
                shortest(task.modes[0]),
            )
            first = self.add_time(start)
            self.ends[start] = first, least
            if task.index in works:
                last = self.add_time(t.var(task.end))
                t.edge(first, last, least)
                t.compare(
                    {first: 1, works[task.index]: 1, last: -1}, 0, "==", [t.flag(task.present)]
                )
                self.ends[start] = last, 0
            elif end is not None and end[0] == start:
                self.lengths[start] = least
            elif end is not None:
                self.on_clock[end[0]] = first, least

    def add_time(self, time: int) -> int:
        store = self.t.store
        low, high = (self.clock.worked(bound) for bound in (store.min(time), store.max(time)))
        work = self.t.new_var(low, high, store.presence_of(time))
        WorkedTime(self.t.engine, time, work, self.clock)
        self.on_clock[time] = work, 0
        return work

    def post_arcs(self) -> None:
        t, orders = self.t, self.t.problem.orders
        for source, target, weight, calendar in t.edges[:]:
            if source in self.on_clock and target in self.on_clock:
                (var, offset), later = self.on_clock[source], self.on_clock[target]
                if calendar is self.clock:
                    t.precede((var, offset + weight), later)
                elif calendar is None and weight >= 0:
                    done = min(weight, self.lengths.get(source, 0))
                    t.precede((var, offset + done), later)
        arcs = orders.flags.to_list(), orders.firsts.to_list(), orders.seconds.to_list()
        for flag, first, second in zip(*arcs, strict=True):
            before, after = orders.activities[first].start, orders.activities[second].start
            if before in self.ends and after in self.ends:
                end, offset = self.ends[before]
                t.network.add_edge(end, self.on_clock[after][0], offset, flag)
