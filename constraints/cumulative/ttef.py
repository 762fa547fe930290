"""Time-table edge finding (Kreter, Schutt and Stuckey, Algorithms 1 and 2).

In every window from an earliest start to a latest end, the compulsory parts and the free parts that
must fall inside have to fit. An activity that would not fit at its earliest start is pushed. The
latest ends are filtered by the same code with time running backwards.
"""

from collections.abc import Iterable

import cython
from cython import longlong as i64

from cadenza.constraints.cumulative.energy import Energy
from cadenza.constraints.cumulative.users import Users
from cadenza.constraints.relaxations.redundant import Redundant
from cadenza.kernel.containers import Vector
from cadenza.kernel.engine import Engine
from cadenza.kernel.literals import INFINITY
from cadenza.kernel.priorities import TTEF
from cadenza.kernel.sorting import Order
from cadenza.kernel.store import Store

if not cython.compiled:
    from cadenza.kernel.literals import negated


class TimetableEdgeFinding(Redundant):
    def __init__(
        self, engine: Engine, users: Users, filters: bool, limits: Iterable[int] = ()
    ) -> None:
        self.users, self.energy, self.filters = users, Energy(users), filters
        self.sign = 1  # -1 while time runs backwards
        self.unbroken = users.held or 1 not in users.pausing.to_list()  # no clock ever stops
        # By present activity. The clock is that of `Energy.clock`.
        self.tasks, self.ests, self.lcts = Vector(), Vector(), Vector()
        self.est_clocks, self.lst_clocks, self.ect_clocks = Vector(), Vector(), Vector()
        self.frees = Vector()  # periods outside the compulsory part
        self.spare_from = Vector()  # spare_before(est)
        self.parts = Vector()  # those that have a compulsory part
        self.by_est, self.by_lct = Order(), Order()
        name = "ttef" if filters else "ttef_check"
        Redundant.__init__(self, engine, name, TTEF, limits, users.variables())
        self.costly = True

    def task(self, a: i64) -> i64:
        return self.tasks.data[a]

    def est(self, a: i64) -> i64:
        return self.ests.data[a]

    def lct(self, a: i64) -> i64:
        return self.lcts.data[a]

    def est_clock(self, a: i64) -> i64:
        return self.est_clocks.data[a]

    def lst_clock(self, a: i64) -> i64:
        return self.lst_clocks.data[a]

    def ect_clock(self, a: i64) -> i64:
        return self.ect_clocks.data[a]

    def free(self, a: i64) -> i64:
        return self.frees.data[a]

    def apply(self, store: Store) -> bool:
        self.sign, events = 1, store.size
        self.users.read_sizes(store)
        if not self.sweep(store):
            return False
        if not self.filters or store.size > events:  # ends must first follow the pushed starts
            return True
        self.sign = -1
        return self.sweep(store)

    def observe(self, store: Store) -> None:
        users = self.users
        self.tasks.size = self.ests.size = self.lcts.size = self.frees.size = 0
        self.est_clocks.size = self.lst_clocks.size = self.ect_clocks.size = 0
        self.parts.size = self.spare_from.size = 0
        for i in range(users.count):
            if not store.is_true(users.presence(i)):
                continue
            est, lst = store.lb(users.start(i)), store.ub(users.start(i))
            if users.has_end(i):
                ect, lct = store.lb(users.end(i)), store.ub(users.end(i))
            else:
                ect, lct = users.end_from(i, est), users.end_from(i, lst)
            if self.sign < 0:
                est, lst, ect, lct = -lct, -ect, -lst, -est
            a = self.tasks.size
            self.tasks.push(i)
            self.ests.push(est)
            self.lcts.push(lct)
            self.est_clocks.push(self.clock(a, est))
            self.lst_clocks.push(self.clock(a, lst))
            self.ect_clocks.push(self.clock(a, ect))
            compulsory = max(0, self.ect_clock(a) - self.lst_clock(a))
            self.frees.push(max(0, users.duration(i) - compulsory))
            if compulsory:
                self.parts.push(a)
        for a in range(self.tasks.size):
            self.spare_from.push(self.spare_before(self.est(a)))
            store.spend(self.parts.size >> 1)
        if self.by_est.items.size != self.tasks.size:
            self.by_est.reset(self.tasks.size)
            self.by_lct.reset(self.tasks.size)
        self.by_est.sort(self.ests)
        self.by_lct.sort(self.lcts)

    def clock(self, a: i64, time: i64) -> i64:
        if self.unbroken:
            return time
        return self.sign * self.energy.clock(self.task(a), self.sign * time)

    def spare_before(self, time: i64) -> i64:
        """The supply before `time`, less the compulsory parts there."""
        spare = self.sign * self.energy.supply(self.sign * time)
        for k in range(self.parts.size):
            a = self.parts.data[k]
            periods = min(self.clock(a, time), self.ect_clock(a)) - self.lst_clock(a)
            spare -= max(0, periods) * self.users.demand(self.task(a))
        return spare

    def sweep(self, store: Store) -> bool:
        self.observe(store)
        end = INFINITY
        for y in range(self.tasks.size - 1, -1, -1):
            b = self.by_lct.at(y)
            if self.free(b) and self.lct(b) < end:
                end = self.lct(b)
                store.spend(self.tasks.size)
                if not self.sweep_to(store, end):
                    return False
        return True

    def sweep_to(self, store: Store, end: i64) -> bool:
        """Try the windows that close at `end`, from the shortest to the longest."""
        spare = self.spare_before(end)
        u: i64 = -1  # the activity that would add the most at its earliest start
        most: i64 = 0
        counted_of_u: i64 = 0
        for x in range(self.tasks.size - 1, -1, -1):
            a = self.by_est.at(x)
            begin, free = self.est(a), self.free(a)
            if begin >= end or free == 0:
                continue
            i = self.task(a)
            demand = self.users.demand(i)
            if self.lct(a) <= end:
                spare -= free * demand
            else:
                close, lst, ect = self.clock(a, end), self.lst_clock(a), self.ect_clock(a)
                inside = max(0, min(free, close - max(lst, ect)))
                spare -= inside * demand
                counted = inside + max(0, min(close, ect) - lst)
                extra = min(self.users.duration(i), close - self.est_clock(a)) - counted
                if extra * demand > most:
                    u, most, counted_of_u = a, extra * demand, counted
            available = spare - self.spare_from.data[a]
            if available < 0:
                return store.fail(self.index, self.note(store, -1, begin, end, 0))
            if self.filters and available < most:
                rest = available // self.users.demand(self.task(u))
                if not self.push(store, u, begin, end, rest + counted_of_u):
                    return False
        return True

    def note(self, store: Store, i: i64, begin: i64, end: i64, periods: i64) -> i64:
        store.notes.push_pair(i, periods)
        if self.sign > 0:
            store.notes.push_pair(begin, end)
        else:
            store.notes.push_pair(-end, -begin)
        return store.notes.size - 4

    def push(self, store: Store, a: i64, begin: i64, end: i64, rest: i64) -> bool:
        """Move an activity so far out of the window that it uses `rest` periods at the most."""
        users, i = self.users, self.task(a)
        if self.sign > 0:
            var, bound = users.start(i), self.energy.before(i, end, rest + 1) + 1
        else:
            latest_end = self.energy.after(i, -end, rest + 1) - 1
            var, bound = negated(users.end_var(i)), 1 - users.bound_to_end_after(i, latest_end)
        if bound <= store.lb(var):
            return True
        return store.raise_min(var, bound, self.index, self.note(store, i, begin, end, rest + 1))

    def explain(self, store: Store, var: i64, value: i64, data: i64) -> None:
        users, energy, notes = self.users, self.energy, store.notes.data
        i, periods, begin, end = notes[data], notes[data + 1], notes[data + 2], notes[data + 3]
        energy.cite_overload(store, begin, end, i, periods)
        if i >= 0:
            users.cite_presence(store, i, var)
            if var == users.start(i):
                reached = energy.after(i, begin, periods) - 1
                users.cite_ends_after(store, i, reached)
            else:
                store.cite_max(users.start(i), energy.before(i, end, periods))
