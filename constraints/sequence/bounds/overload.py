"""Overload checking that counts changeovers, after Brucker and Thiele's setup bounds by family.

The tasks that start at some time or later must fit before their last deadline, together with the
least changeovers among their kinds. Changeovers that take working time are counted in it.
"""

from collections.abc import Sequence

from cython import longlong as i64

from cadenza.constraints.intervals import PAST, Interval, Intervals
from cadenza.constraints.sequence.bounds.family_paths import FamilyPaths, paths_through
from cadenza.constraints.sequence.changeovers import Changeovers
from cadenza.constraints.sequence.detours import CLOSED_KINDS
from cadenza.constraints.temporal.working_time import WorkingTime
from cadenza.constraints.unary.filters.backoff import Backoff
from cadenza.kernel.containers import Vector
from cadenza.kernel.engine import Engine
from cadenza.kernel.literals import INFINITY, NOTED
from cadenza.kernel.priorities import OVERLOAD
from cadenza.kernel.propagator import Propagator
from cadenza.kernel.sorting import Order
from cadenza.kernel.store import Store


def post_changeover_overload(
    engine: Engine, intervals: Sequence[Interval], kinds: Sequence[int], table: Changeovers
) -> None:
    """If the table has a clock, each duration must be working time of that clock."""
    used = set(kinds)
    if len(kinds) != len(intervals) or not used <= set(range(table.count)):
        raise ValueError("each interval needs a kind of the table")
    never = table.longest * (len(used) + 1)  # longer than any path
    work = sum([interval.duration for interval in intervals]) + never * (len(intervals) + 2)
    if len(used) > CLOSED_KINDS or not 0 < never <= work < INFINITY:
        return
    time = table.time if table.clock is None else table.work
    paths, places = paths_through(kinds, time, table.initial, never)
    own = [places[kind] for kind in kinds]
    if table.initial:
        intervals, own = [*intervals, PAST], [*own, len(used)]
    for mirrored in (False, True):
        ChangeoverOverload(engine, intervals, own, paths, table.clock, mirrored)


class ChangeoverOverload(Propagator):
    def __init__(
        self,
        engine: Engine,
        intervals: Sequence[Interval],
        kinds: Sequence[int],
        paths: FamilyPaths,
        clock: WorkingTime | None,
        mirrored: bool,
    ) -> None:
        self.tasks, self.kind = Intervals(engine.store, intervals, mirrored), Vector(kinds)
        self.paths, self.clock, self.mirrored = paths, clock, mirrored
        self.est, self.by_est = Vector([0] * len(kinds)), Order(len(kinds))
        self.backoff, self.work = Backoff(), 0
        engine.add(self, "changeover_overload", OVERLOAD)
        for var in self.tasks.variables():
            engine.watch(self, var)

    def room(self, est: i64, lct: i64) -> i64:
        if self.clock is None:
            return lct - est
        if self.mirrored:
            return self.clock.worked(-est) - self.clock.worked(-lct)
        return self.clock.worked(lct) - self.clock.worked(est)

    def clear(self) -> None:
        self.paths.clear()
        self.work = 0

    def need_with(self, i: i64) -> i64:
        """The time that one more task needs, with those added since `clear`."""
        self.paths.add(self.kind.data[i])
        self.work += self.tasks.duration.data[i]
        return self.work + self.paths.least()

    def propagate(self, store: Store) -> bool:
        if store.level > 0 and not store.thorough and self.backoff.resting():
            return True
        tasks, est = self.tasks, self.est.data
        store.work += tasks.count
        for i in range(tasks.count):
            est[i] = tasks.est(i) if tasks.is_present(i) else -2 * INFINITY
        self.by_est.sort(self.est)
        self.clear()
        lct: i64 = -INFINITY
        for place in range(tasks.count - 1, -1, -1):
            i = self.by_est.items.data[place]
            if not tasks.is_present(i):
                break
            lct = max(lct, tasks.lct(i))
            excess = self.need_with(i) - self.room(est[i], lct)
            if excess > 0:
                self.backoff.record(True)
                return self.blame(store, place, est[i], lct + excess - 1)
        self.backoff.record(False)
        return True

    def blame(self, store: Store, first: i64, est: i64, lct: i64) -> bool:
        store.reason.size = 0
        for place in range(first, self.tasks.count):
            i = self.by_est.items.data[place]
            self.tasks.cite_present(i)
            self.tasks.cite_est(i, est)
            self.tasks.cite_lct(i, lct)
        return store.fail(NOTED, store.note_reason())
