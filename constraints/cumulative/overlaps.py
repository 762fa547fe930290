"""Activities that overlap in pairs all overlap at one time (Helly), so they must fit the capacity.

The rule reads flags and no windows, so it sees an overload that lags force anywhere in time. These
are the forbidden sets of Bartusch, Möhring and Radermacher.
"""

from collections.abc import Sequence

from cython import longlong as i64

from cadenza.kernel.containers import Table, Vector
from cadenza.kernel.engine import Engine
from cadenza.kernel.literals import FALSE, NOTED
from cadenza.kernel.priorities import PRECEDENCE_GRAPH
from cadenza.kernel.propagator import Propagator
from cadenza.kernel.store import Store

MOST_STEPS = 10_000  # of one search for a clique; the time-table finds what that misses


class Overlaps(Propagator):
    """A tag is a pair of members. Members may join whenever the engine is at the root.

    The capacity and a demand may be variables, `limit` and `amount`. They are -1 if not.
    """

    def __init__(self, engine: Engine, capacity: i64, limit: i64 = -1) -> None:
        self.engine, self.capacity, self.limit = engine, capacity, limit
        self.demand, self.amount = Vector(), Vector()
        self.reaches = Table()  # by a and b: the flag "both are present, and a ends after b starts"
        self.pairs = Vector()
        self.clique, self.candidates = Vector(), Vector()
        self.steps = 0
        engine.add(self, "overlaps", PRECEDENCE_GRAPH)
        if limit >= 0:
            engine.watch(self, limit ^ 1)

    def join(self, demand: i64, flags: Sequence[tuple[int, int]], amount: i64 = -1) -> None:
        """`flags` has, for each earlier member, "it reaches the new one" and the converse."""
        new = self.demand.size
        if len(flags) != new:
            raise ValueError(f"{len(flags)} pairs of flags for {new} members")
        self.demand.push(demand)
        self.amount.push(amount)
        if amount >= 0:
            self.engine.watch(self, amount)
        self.reaches.add_rows(new + 1)
        for old, (forward, backward) in enumerate(flags):
            self.engine.watch(self, forward, self.pairs.size)
            self.engine.watch(self, backward, self.pairs.size)
            self.pairs.push_pair(old, new)
            self.reaches.push(old, forward)
            self.reaches.push(new, backward)
        self.reaches.push(new, FALSE)

    def overlap(self, store: Store, a: i64, b: i64) -> bool:
        return store.is_true(self.reaches.rows[a][b]) and store.is_true(self.reaches.rows[b][a])

    def propagate(self, store: Store) -> bool:
        """After a size has changed, any pair may be part of an overload."""
        store.work += self.pairs.size >> 1
        tag: i64 = 0
        while tag < self.pairs.size and self.on_change(store, tag):
            tag += 2
        return tag == self.pairs.size

    def on_change(self, store: Store, tag: i64) -> bool:
        a, b = self.pairs.data[tag], self.pairs.data[tag + 1]
        if not self.overlap(store, a, b):
            return True
        self.clique.size = self.candidates.size = 0
        self.clique.push_pair(a, b)
        self.steps = self.demand.size
        if self.limit >= 0:
            self.capacity = store.ub(self.limit)
        for other in range(self.demand.size):
            if self.amount.data[other] >= 0:
                self.demand.data[other] = store.lb(self.amount.data[other])
            if self.overlap(store, a, other) and self.overlap(store, b, other):
                self.candidates.push(other)
        found = self.grows_past(store, self.capacity - self.demand.data[a] - self.demand.data[b], 0)
        store.work += self.steps
        if not found:
            return True
        store.reason.size = 0
        load: i64 = 0
        for i in range(self.clique.size):
            member = self.clique.data[i]
            load += self.demand.data[member]
            if self.amount.data[member] >= 0:
                store.cite(self.amount.data[member], self.demand.data[member])
            for k in range(self.clique.size):
                if i != k:
                    store.cite_flag(self.reaches.rows[self.clique.data[i]][self.clique.data[k]])
        if self.limit >= 0:
            return store.raise_min(self.limit, load, NOTED, store.note_reason())
        return store.fail(NOTED, store.note_reason())

    def grows_past(self, store: Store, room: i64, first: i64) -> bool:
        """Whether candidates from `first` on can add more than `room` to the clique."""
        if room < 0:
            return True
        last = self.candidates.size
        left: i64 = 0
        for i in range(first, last):
            left += self.demand.data[self.candidates.data[i]]
        for i in range(first, last):
            if left <= room or self.steps > MOST_STEPS:
                break
            member = self.candidates.data[i]
            self.steps += last - i
            for k in range(i + 1, last):
                if self.overlap(store, member, self.candidates.data[k]):
                    self.candidates.push(self.candidates.data[k])
            self.clique.push(member)
            if self.grows_past(store, room - self.demand.data[member], last):
                return True
            self.clique.size -= 1
            self.candidates.size = last
            left -= self.demand.data[member]
        return False
