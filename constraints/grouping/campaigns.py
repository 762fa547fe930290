"""Overload checking that counts batches, or the stretches in which a state keeps one value.

Kinds do not overlap, so a window must hold the time of each, and the changeovers between them. The
time of a kind's batches is Uzsoy's bound: longest first, as if tasks could be split among them.
"""

from collections.abc import Mapping, Sequence

from cython import longlong as i64

from cadenza.constraints.grouping.member import Member
from cadenza.constraints.intervals import PAST
from cadenza.constraints.sequence.bounds.family_paths import FamilyPaths, paths_through
from cadenza.constraints.sequence.bounds.overload import ChangeoverOverload
from cadenza.constraints.sequence.changeovers import Changeovers
from cadenza.constraints.sequence.detours import CLOSED_KINDS
from cadenza.constraints.temporal.working_time import WorkingTime
from cadenza.kernel.containers import Vector
from cadenza.kernel.engine import Engine
from cadenza.kernel.literals import INFINITY

MOST_LEVELS = 64  # the lengths of one kind are rounded down to this many


def post_campaigns(
    engine: Engine,
    members: Sequence[Member],
    capacities: Mapping[int, int],
    table: Changeovers | None,
    clock: WorkingTime | None,
    batched: bool,
    machines: int = 1,
) -> None:
    """`capacities` are by kind, and positive. All lengths are working time of `clock`.

    Without a `table` no changeover is counted, and several `machines` may share the batches.
    """
    places = {kind: place for place, kind in enumerate(capacities)}
    own = [member._replace(kind=places[member.kind]) for member in members]
    sizes, longest = list(capacities.values()), 0 if table is None else table.longest
    work = sum([(member.width + 1) * member.interval.duration for member in own])
    if work + sum(sizes) + longest * (len(sizes) + 1) * (len(own) + 2) >= INFINITY:
        return
    paths = FamilyPaths([[0]])  # as if all were of one kind, which needs no changeover
    if table is not None and longest and len(sizes) <= CLOSED_KINDS:
        time, never = table.time if table.clock is None else table.work, longest * (len(sizes) + 1)
        paths, _ = paths_through([*capacities] * (1 + batched), time, table.initial, never)
        if table.initial:
            own, sizes = [*own, Member(PAST, len(sizes))], [*sizes, 1]
    for mirrored in (False, True):
        Campaigns(engine, own, sizes, paths, clock, batched, machines, mirrored)


class Campaigns(ChangeoverOverload):
    """A *level* is a length that some tasks of one kind have."""

    def __init__(
        self,
        engine: Engine,
        members: Sequence[Member],
        capacities: Sequence[int],
        paths: FamilyPaths,
        clock: WorkingTime | None,
        batched: bool,
        machines: i64,
        mirrored: bool,
    ) -> None:
        intervals, kinds = [own.interval for own in members], [own.kind for own in members]
        ChangeoverOverload.__init__(self, engine, intervals, kinds, paths, clock, mirrored)
        self.name, self.batched, self.machines = "campaigns", batched, machines
        self.width, self.capacity = Vector([own.width for own in members]), Vector(capacities)
        lengths: list[set[int]] = [set() for _ in capacities]
        for member in members:
            lengths[member.kind].add(member.interval.duration)
        self.first_level, self.length = Vector([0]), Vector()
        for kind in range(len(capacities)):
            falling = sorted(lengths[kind], reverse=True)
            stride = (len(falling) - 1) // MOST_LEVELS + 1 if falling else 1
            for length in sorted({*falling[::stride], *falling[len(falling) - 1 :]}):
                self.length.push(length)
            self.first_level.push(self.length.size)
        # Of the tasks added. By level: their widths that reach it, and the batches that those fill.
        self.load, self.batches = Vector(), Vector()
        self.energy, self.time = Vector(), Vector()  # by kind

    def clear(self) -> None:
        self.load.size = self.batches.size = self.energy.size = self.time.size = self.work = 0
        self.load.resize(self.length.size, 0)
        self.batches.resize(self.length.size, 0)
        self.energy.resize(self.capacity.size, 0)
        self.time.resize(self.capacity.size, 0)
        self.paths.clear()

    def need_with(self, i: i64) -> i64:
        opened = self.add_to_batches(i) if self.batched else self.add_to_stretch(i)
        if opened:
            self.paths.add(min(self.kind.data[i], self.paths.count - 1))
        return (self.work + self.machines - 1) // self.machines + self.paths.least()

    def add_to_batches(self, i: i64) -> bool:
        """Returns whether one more batch is needed."""
        kind, duration = self.kind.data[i], self.tasks.duration.data[i]
        first, capacity = self.first_level.data[kind], self.capacity.data[kind]
        before = self.batches.data[first]
        below: i64 = 0
        for level in range(first, self.first_level.data[kind + 1]):
            if self.length.data[level] > duration:
                break
            self.load.data[level] += self.width.data[i]
            if self.load.data[level] > self.batches.data[level] * capacity or (
                self.batches.data[level] == 0
            ):
                self.batches.data[level] += 1
                self.work += self.length.data[level] - below
            below = self.length.data[level]
            self.tasks.store.work += level & 1
        return self.batches.data[first] > before

    def add_to_stretch(self, i: i64) -> bool:
        """A value holds for as long as its longest task, and as its energy takes. True if new."""
        kind, duration = self.kind.data[i], self.tasks.duration.data[i]
        before, capacity = self.time.data[kind], self.capacity.data[kind]
        self.energy.data[kind] += self.width.data[i] * duration
        time = max(before, duration, (self.energy.data[kind] + capacity - 1) // capacity)
        self.time.data[kind], self.work = time, self.work + time - before
        return before == 0
