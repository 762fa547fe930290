"""Changeovers on the engine: by pair literals on short machines, and by a sweep on long ones."""

from __future__ import annotations

from itertools import permutations

from cadenza.constraints.intervals import Interval
from cadenza.constraints.sequence.bounds import family_paths
from cadenza.constraints.sequence.bounds.overload import post_changeover_overload
from cadenza.constraints.sequence.bounds.tour import post_tour_bound
from cadenza.constraints.sequence.changeovers import Changeovers
from cadenza.constraints.sequence.detours import least_gaps
from cadenza.constraints.sequence.neighbours import post_neighbours
from cadenza.kernel.literals import FALSE, TRUE
from cadenza.model.resources import ResourceData
from cadenza.search.problem import Usage
from cadenza.translate.sequences.machines import Machine, machines_of
from cadenza.translate.sequences.successors import successor_flags
from cadenza.translate.translation import Translation

PAIRED_TASKS = 50  # on one machine
PAIRS = 20_000  # on all of them


def post_changeovers(t: Translation, lean: bool) -> None:
    machines = machines_of(t.data, t.clock)
    timed = [r for r, own in machines.items() if r in t.users and own.changeovers.longest]
    sizes = {r: len(t.users[r]) for r in timed if r.capacity <= 1}  # batches have their own rules
    affordable = sum(size * size // 2 for size in sizes.values() if size <= PAIRED_TASKS) <= PAIRS
    for resource, size in sizes.items():
        t.store.spend(200 * size)
        line = Line(t, resource, machines[resource])
        t.least_gaps[resource] = line.least, dict(zip(line.members, line.kinds, strict=True))
        posted = len(t.engine.propagators)
        if affordable and size <= PAIRED_TASKS and not lean:
            line.post_pairs()
            posted = len(t.engine.propagators)
        else:
            t.unpaired.add(resource)
            post_neighbours(t.engine, line.intervals, line.kinds, line.direct, line.least)
        if not lean:
            post_changeover_overload(t.engine, line.intervals, line.kinds, line.direct)
        rules, users = t.engine.propagators[posted:], t.users[resource]
        t.machines[resource] = Usage(1, users, True, rules, line.direct, line.kinds, line.ends)


class Line:
    """The activities of one machine, known by their place in `members`."""

    def __init__(self, t: Translation, resource: ResourceData, machine: Machine) -> None:
        self.t, self.members = t, [activity for activity, _ in t.users[resource]]
        self.resource = resource
        tasks = [t.data.tasks[t.problem.owners[member]] for member in self.members]
        activities = [t.problem.orders.activities[member] for member in self.members]
        self.intervals = [
            Interval((own.start, 0), t.view(task.end), own.duration, own.presence)
            for task, own in zip(tasks, activities, strict=True)
        ]
        self.ends = [
            t.var(task.end) if own.calendar else own.end
            for task, own in zip(tasks, activities, strict=True)
        ]
        self.kinds = [machine.kinds[task] for task in tasks]
        self.direct = machine.changeovers
        self.least = least_gaps(self.direct, self.kinds, [own.duration for own in activities])

    def post_pairs(self) -> None:
        """The least gap binds every later task. If that is not all, the successor gets the rest."""
        order, count = self.t.problem.orders.matrix(self.members), len(self.members)
        pairs = [(a, b) for a, b in permutations(range(count), 2) if order[a][b] != FALSE]
        for a, b in pairs:
            self.t.store.spend(200)
            self.separate(a, b, self.least, order[a][b])
        for b, interval in enumerate(self.intervals):
            self.open_with(b, self.least, interval.presence)
        kinds = {(self.kinds[a], self.kinds[b]) for a, b in pairs}
        kinds |= {(self.direct.initial, kind) for kind in self.kinds}
        detours = any(needs(self.least, *pair) != needs(self.direct, *pair) for pair in kinds)
        # With few kinds the overload rule sees as much as an assignment would.
        toured = all(interval.presence == TRUE for interval in self.intervals)
        toured = toured and (detours or len(set(self.kinds)) > family_paths.EXACT_KINDS)
        if detours or toured:
            arcs = successor_flags(self.t, self.resource, order)
            self.post_detours(arcs, pairs)
            if toured:
                post_tour_bound(self.t.engine, self.intervals, self.kinds, self.direct, arcs)

    def post_detours(self, arcs: list[list[int]], pairs: list[tuple[int, int]]) -> None:
        """What a task needs behind its neighbour, beyond the least gap."""
        for b, first in enumerate(arcs[-1][:-1]):
            self.open_with(b, self.direct, first)
        for a, b in pairs:
            kinds = self.kinds[a], self.kinds[b]
            if needs(self.least, *kinds) != needs(self.direct, *kinds):
                self.separate(a, b, self.direct, arcs[a][b])

    def separate(self, a: int, b: int, table: Changeovers, guard: int) -> None:
        (end, offset), start = self.intervals[a].end, self.intervals[b].start[0]
        time, work = needs(table, self.kinds[a], self.kinds[b])
        if time > work:
            self.t.network.add_edge(end, start, offset + time, guard)
        if work:
            self.t.network.add_edge(end, start, work, guard, table.clock, offset)

    def open_with(self, b: int, table: Changeovers, guard: int) -> None:
        if earliest := table.earliest_start(table.initial, 0, self.kinds[b]):
            self.t.bound(self.intervals[b].start[0], earliest, [guard])


def needs(table: Changeovers, before: int, after: int) -> tuple[int, int]:
    """The time between two kinds, and how much working time it must hold."""
    return table.time(before, after), 0 if table.clock is None else table.work(before, after)
