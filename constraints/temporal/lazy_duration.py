"""`start + duration == end`, for a duration that no other rule reads.

Edges keep the two times within the duration's range. So this rule can sleep until a variable is
fixed, where a linear one would wake at every push.
"""

import cython
from cython import longlong as i64

from cadenza.kernel.containers import Vector
from cadenza.kernel.engine import Engine
from cadenza.kernel.literals import TRUE
from cadenza.kernel.priorities import ARITHMETIC
from cadenza.kernel.propagator import Propagator
from cadenza.kernel.store import Store

if not cython.compiled:
    from cadenza.kernel.literals import negated


class LazyDuration(Propagator):
    """The guard implies that the task is present. An event's data is the place of a term."""

    def __init__(self, engine: Engine, start: i64, duration: i64, end: i64, guard: i64) -> None:
        self.guard = guard
        # Two sums of three terms, each at most 0.
        self.terms = Vector([start, duration, negated(end), negated(start), negated(duration), end])
        engine.add(self, "duration", ARITHMETIC)
        if guard != TRUE:
            engine.watch(self, guard)
        for var in self.terms.to_list():
            engine.watch(self, var, -1, True)

    def other(self, place: i64, step: i64) -> i64:
        """One of the two terms that are summed with the one at `place`."""
        return self.terms.data[place - place % 3 + (place + step) % 3]

    def propagate(self, store: Store) -> bool:
        start, duration = self.terms.data[0], self.terms.data[1]
        end = negated(self.terms.data[2])
        timed = store.lb(start) == store.ub(start) and store.lb(end) == store.ub(end)
        if not store.is_true(self.guard) or not (timed or store.lb(duration) == store.ub(duration)):
            return True
        for place in range(6):
            most = -store.lb(self.other(place, 1)) - store.lb(self.other(place, 2))
            if not store.lower_max(self.terms.data[place], most, self.index, place):
                return False
        return True

    def explain(self, store: Store, var: i64, value: i64, data: i64) -> None:
        known = store.min_then(self.other(data, 1))
        store.cite(self.other(data, 1), known)
        store.cite(self.other(data, 2), value - known)
        store.cite_flag(self.guard)
