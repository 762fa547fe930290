"""The sum of the changeovers between neighbours, from the times alone and in linear memory.

Along a chain of tasks whose order is sure, a gap that no other task can enter costs its changeover.
Any other gap costs at least the shortest path between its two families, and all those gaps together
at least the shortest path through every family that must be visited in them.
"""

from collections.abc import Sequence
from itertools import pairwise

from cython import longlong as i64

from cadenza.constraints.intervals import Interval, Intervals
from cadenza.constraints.sequence.bounds.family_paths import FamilyPaths, paths_through
from cadenza.constraints.sequence.changeovers import Changeovers
from cadenza.constraints.sequence.detours import least_gaps
from cadenza.constraints.sequence.succession.chain import Chain
from cadenza.constraints.sequence.succession.precedence import around_scope
from cadenza.kernel.containers import Vector
from cadenza.kernel.engine import Engine
from cadenza.kernel.literals import INFINITY
from cadenza.kernel.priorities import OVERLOAD
from cadenza.kernel.propagator import Propagator
from cadenza.kernel.store import Store

PATH_KINDS = 400  # the paths take cubic time


def post_changeover_sum(
    engine: Engine,
    total: int,
    intervals: Sequence[Interval],
    kinds: Sequence[int],
    table: Changeovers,
) -> None:
    """Other rules keep the intervals apart. Those of length 0 stand for batches: they may meet,
    if they are of one kind, and then count as one."""
    if len(kinds) != len(intervals) or not set(kinds) <= set(range(table.count)):
        raise ValueError("each interval needs a kind of the table")
    never = table.longest * (table.count + 1) + 1  # longer than any path
    if never * (len(kinds) + 2) > INFINITY:
        raise OverflowError("the changeovers may not fit in 64 bits")
    paths = None
    nodes: dict[int, int] = {}
    if len(set(kinds)) <= PATH_KINDS:
        engine.store.spend(len(set(kinds)) ** 3 >> 3)
        batches = 0 in [interval.duration for interval in intervals]
        paths, nodes = paths_through(kinds, table.time, table.initial, never, batches)
    node = Vector([nodes.get(kind, 0) for kind in range(table.count)])
    least = least_gaps(table, kinds, [0] * len(kinds))
    ChangeoverSum(engine, total, 0, list(intervals), kinds, table, least, paths, node)


class ChangeoverSum(Propagator):
    """`total` is `offset` plus the sum. `node` gives each kind its place in `paths`."""

    def __init__(
        self,
        engine: Engine,
        total: i64,
        offset: i64,
        intervals: list[Interval],
        kinds: Sequence[int],
        direct: Changeovers,
        least: Changeovers,
        paths: FamilyPaths | None,
        node: Vector,
    ) -> None:
        self.intervals, self.tasks = intervals, Intervals(engine.store, intervals, False)
        self.chain, self.kind = Chain(self.tasks), Vector(kinds)
        self.total, self.offset = engine.store.checked(total), offset
        self.direct, self.least, self.paths, self.node = direct, least, paths, node
        engine.add(self, "changeover_total", OVERLOAD)
        for var in self.tasks.variables():
            engine.watch(self, var)

    def kind_at(self, place: i64) -> i64:
        return self.kind.data[self.chain.members.data[place]] if place >= 0 else self.direct.initial

    def propagate(self, store: Store) -> bool:
        chain = self.chain
        chain.read_now()
        store.work += 3 * self.tasks.count
        closed: i64 = 0  # the sum over the closed gaps
        shortest: i64 = 0  # the least for the open ones
        inner: i64 = 0  # the sum over closed gaps between open ones
        ahead: i64 = 0  # and over those before the first open one
        links, first, last = chain.intruders, chain.members.size + 1, chain.members.size
        for gap in range(chain.members.size + 1):
            is_last = gap == chain.members.size
            before, after = self.kind_at(gap - 1), 0 if is_last else self.kind_at(gap)
            if chain.entrants.data[gap]:
                if gap < first:
                    first, ahead = gap, closed
                last, inner = gap, closed - ahead
                shortest += self.least.time(before, after)
                links += not is_last
            else:
                closed += self.direct.time(before, after)
        if self.paths is not None and first <= last:
            shortest = max(shortest, self.by_families(self.paths, first, last) - inner)
        closed += self.offset
        return store.raise_min(self.total, closed + shortest, self.index, 0) and store.lower_max(
            self.total, closed + links * self.direct.longest, self.index, 0
        )

    def by_families(self, paths: FamilyPaths, first: i64, last: i64) -> i64:
        """The least cost of the stretch from one gap to another."""
        chain = self.chain
        paths.clear()
        if first == 0 and self.direct.initial:
            paths.add(paths.count - 1)
        for place in range(max(0, first - 1), min(last + 1, chain.members.size)):
            paths.add(self.node.data[self.kind_at(place)])
        for k in range(chain.inside.size):
            paths.add(self.node.data[self.kind.data[chain.inside.data[k]]])
        return paths.least()

    def explain(self, store: Store, var: i64, value: i64, data: i64) -> None:
        store.work += 3 * self.tasks.count
        self.chain.cite_all()

    def narrow(self, engine: Engine, in_scope: Vector) -> None:
        """The changeovers between far tasks become a constant."""
        parts = around_scope(self.tasks, in_scope)
        if not parts:
            return
        before, near, after = parts
        engine.store.spend(4 * self.tasks.count + 100 * len(near))
        kinds, direct, offset = self.kind.to_list(), self.direct, self.offset
        for far in before, after:
            batches = {self.tasks.est(task): kinds[task] for task in far}
            offset += sum([direct.time(a, b) for a, b in pairwise(batches.values())])
        if before:
            offset += direct.time(direct.initial, kinds[before[0]])
            offset -= direct.time(direct.initial, kinds[before[len(before) - 1]])
        intervals, kinds = [self.intervals[k] for k in near], [kinds[k] for k in near]
        tables = direct, self.least, self.paths, self.node
        ChangeoverSum(engine, self.total, offset, intervals, kinds, *tables)
