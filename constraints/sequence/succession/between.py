"""If c is after a and before b, then a is before b, and b is not next after a.

These are 2n³ clauses, which are never written out.
"""

from collections.abc import Sequence

from cython import longlong as i64

from cadenza.kernel.containers import Vector
from cadenza.kernel.engine import Engine
from cadenza.kernel.literals import FALSE, TRUE
from cadenza.kernel.priorities import ARITHMETIC
from cadenza.kernel.propagator import Propagator
from cadenza.kernel.store import Store


class NothingBetween(Propagator):
    """A tag is 2 * (a * count + b), plus 1 for an arc. An event's data has the digits a, c and b,
    and then a bit: whether it put a before b."""

    def __init__(
        self, engine: Engine, arcs: Sequence[Sequence[int]], order: Sequence[Sequence[int]]
    ) -> None:
        """The flags "b is next after a" and "a is before b". Any further arcs are left alone."""
        nodes, self.count = range(len(order)), len(order)
        self.arcs = Vector([FALSE if a == b else arcs[a][b] for a in nodes for b in nodes])
        self.order = Vector([order[a][b] for a in nodes for b in nodes])
        engine.add(self, "nothing_between", ARITHMETIC)
        for pair in range(self.order.size):
            engine.watch(self, self.order.data[pair], 2 * pair)
            engine.watch(self, self.arcs.data[pair], 2 * pair + 1)

    def propagate(self, store: Store) -> bool:
        for pair in range(self.order.size):
            if store.is_true(self.order.data[pair]) and not self.on_change(store, 2 * pair):
                return False
        return True

    def on_change(self, store: Store, tag: i64) -> bool:
        x, y = (tag >> 1) // self.count, (tag >> 1) % self.count
        store.work += self.count >> 1
        for z in range(self.count):
            if tag & 1:
                if not self.exclude(store, x, z, y):
                    return False
            elif not (self.exclude(store, x, y, z) and self.exclude(store, z, x, y)):
                return False
        return True

    def exclude(self, store: Store, a: i64, c: i64, b: i64) -> bool:
        """Propagate the clauses of one triple."""
        count = self.count
        arc, after = self.arcs.data[a * count + b], self.order.data[a * count + c]
        before, data = self.order.data[c * count + b], 2 * ((a * count + c) * count + b)
        if store.is_true(after) and store.is_true(before):
            return store.set_false(arc, self.index, data) and store.set_true(
                self.order.data[a * count + b], self.index, data + 1
            )
        if not store.is_true(arc):
            return True
        if store.is_true(after):
            return store.set_false(before, self.index, data)
        return not store.is_true(before) or store.set_false(after, self.index, data)

    def explain(self, store: Store, var: i64, value: i64, data: i64) -> None:
        count = self.count
        a, c, b = (data >> 1) // count // count, (data >> 1) // count % count, (data >> 1) % count
        arc = TRUE if data & 1 else self.arcs.data[a * count + b]
        for flag in (arc, self.order.data[a * count + c], self.order.data[c * count + b]):
            if flag != var ^ 1:
                store.cite_flag(flag)
