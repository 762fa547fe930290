"""Overload checking for a cumulative resource, in its working time (Wolf and Schrader).

The loads that must lie within a window cannot need more energy than the window supplies. A Θ-tree
whose times are multiplied by the capacity tries all windows in O(n log n). A variable capacity is
raised until no window is overloaded.
"""

from collections.abc import Iterable, Sequence

from cython import longlong as i64

from cadenza.constraints.relaxations.load import Load
from cadenza.constraints.relaxations.redundant import Redundant
from cadenza.constraints.temporal.working_time import WorkingTime
from cadenza.constraints.unary.filters.theta_tree import ThetaTree
from cadenza.kernel.containers import Vector
from cadenza.kernel.engine import Engine
from cadenza.kernel.literals import INFINITY, NOTED, TRUE, negated
from cadenza.kernel.priorities import OVERLOAD
from cadenza.kernel.sorting import Order
from cadenza.kernel.store import Store


class Workload(Redundant):
    """The capacity is `unit` times the variable `level`."""

    def __init__(
        self,
        engine: Engine,
        loads: Sequence[Load],
        unit: int,
        clock: WorkingTime | None,
        limits: Iterable[int] = (),
        level: int = TRUE,
    ) -> None:
        store = engine.store
        latest = max([max(store.max(a.start), store.max(a.end) + a.length) for a in loads])
        energy = sum([load.energy * store.max(load.factor) for load in loads])
        if unit * store.max(level) * latest + energy > INFINITY:
            raise OverflowError("the energy on a resource may not fit in 64 bits")
        self.unit, self.level, self.clock, self.count = unit, level, clock, len(loads)
        self.starts = Vector([load.start for load in loads])
        self.ends = Vector([load.end for load in loads])
        self.lengths = Vector([load.length for load in loads])
        self.unit_energies = Vector([load.energy for load in loads])
        self.factors = Vector([load.factor for load in loads])
        self.presences = Vector([store.checked(load.presence) for load in loads])
        blank = [0] * self.count
        self.ests, self.lcts, self.leaf = Vector(blank), Vector(blank), Vector(blank)
        self.energies = Vector(blank)
        self.by_est, self.by_lct, self.tree = Order(self.count), Order(self.count), ThetaTree()
        variables = [var for a in loads for var in (a.start, negated(a.end), a.presence, a.factor)]
        Redundant.__init__(self, engine, "workload", OVERLOAD, limits, variables)

    def worked(self, time: i64) -> i64:
        return time if self.clock is None else self.clock.worked(time)

    def reach(self, work: i64) -> i64:
        return work if self.clock is None else self.clock.reach(work)

    def apply(self, store: Store) -> bool:
        store.work += 6 * self.count
        ests, lcts = self.ests.data, self.lcts.data
        for i in range(self.count):
            ests[i] = self.worked(store.lb(self.starts.data[i]))
            lcts[i] = self.worked(store.ub(self.ends.data[i])) + self.lengths.data[i]
            self.energies.data[i] = self.unit_energies.data[i] * store.lb(self.factors.data[i])
        self.by_est.sort(self.ests)
        self.by_lct.sort(self.lcts)
        for place in range(self.count):
            self.leaf.data[self.by_est.at(place)] = place
        lct = self.first_overload(store)
        while lct < INFINITY:
            if not self.raise_level(store, lct):
                return False
            store.spend(3 * self.count)
            lct = self.first_overload(store)
        return True

    def first_overload(self, store: Store) -> i64:
        """When the first window closes for which the least capacity is too little, or INFINITY."""
        capacity = self.unit * store.lb(self.level)
        self.tree.reset(self.count)
        for place in range(self.count):
            i = self.by_lct.at(place)
            if self.is_due(store, i, INFINITY):
                est, lct = self.ests.data[i], self.lcts.data[i]
                self.tree.insert(self.leaf.data[i], capacity * est, self.energies.data[i])
                if self.tree.ect() > capacity * lct:
                    return lct
        return INFINITY

    def is_due(self, store: Store, i: i64, lct: i64) -> bool:
        counts = self.energies.data[i] > 0 and store.is_true(self.presences.data[i])
        return counts and self.lcts.data[i] <= lct

    def raise_level(self, store: Store, lct: i64) -> bool:
        """By the shortest of the windows that close at `lct` and need the most.

        It is made as wide as that level allows.
        """
        level, too_high = store.lb(self.level), store.ub(self.level) + 1
        energy: i64 = 0
        blamed: i64 = 0
        first = self.count
        for place in range(self.count - 1, -1, -1):
            i = self.by_est.at(place)
            if level < too_high and self.is_due(store, i, lct):
                energy += self.energies.data[i]
                supply = self.unit * (lct - self.ests.data[i])
                needed = min(too_high, (energy - 1) // supply + 1) if supply > 0 else too_high
                if needed > level:
                    level, first, blamed = needed, place, energy
        est, capacity = self.ests.data[self.by_est.at(first)], self.unit * (level - 1)
        closing = est + (blamed - 1) // capacity if capacity else lct
        store.reason.size = 0
        for place in range(first, self.count):
            i = self.by_est.at(place)
            if self.is_due(store, i, lct):
                store.cite(self.starts.data[i], self.reach(est))
                latest = self.reach(closing - self.lengths.data[i] + 1) - 1
                store.cite_max(self.ends.data[i], latest)
                store.cite_flag(self.presences.data[i])
                if self.factors.data[i] != TRUE:
                    store.cite(self.factors.data[i], store.lb(self.factors.data[i]))
        return store.raise_min(self.level, level, NOTED, store.note_reason())
