"""`result >= f(arguments)`, for any f whose least value over a box can be found.

The result is at least that value. A slab of the box in which f is too high is cut off. A reason is
the widest box that still forces the conclusion. The same rule on `-result` and `-f` gives equality.
"""

from collections.abc import Sequence

from cython import longlong as i64

from cadenza.kernel.containers import Vector
from cadenza.kernel.engine import Engine
from cadenza.kernel.literals import INFINITY
from cadenza.kernel.priorities import PRECEDENCE_GRAPH
from cadenza.kernel.propagator import Propagator
from cadenza.kernel.store import Store

SMALL_STEPS = 16  # on one level of the search


class FunctionBound(Propagator):
    """It binds if the result is present, which must imply that the arguments are.

    Argument k has the *sides* 2k and 2k + 1: its lower bound, and that of its negation. An event's
    data is the side that moved, or -1 for the result.
    """

    def __init__(self, engine: Engine, name: str, result: int, arguments: Sequence[int]) -> None:
        store = engine.store
        self.result, self.present = result, store.presence_of(result)
        self.variables = Vector([var ^ side for var in arguments for side in (0, 1)])
        self.widest = Vector([store.min(var) for var in self.variables.to_list()])
        self.box, self.sides = Vector(self.widest.to_list()), self.variables.size
        self.argument, self.slope = arguments[0], 0
        self.steps = self.level = self.moment = 0  # how many there have been, and when the last was
        # After the linear rules: a climb that they make alone is one that the kernel can skip.
        engine.add(self, name, PRECEDENCE_GRAPH)
        for var in [*self.variables.to_list(), result ^ 1, self.present]:
            if store.min(var) < store.max(var):
                engine.watch(self, var)

    def least(self, store: Store, enough: i64) -> i64:
        """A lower bound on f in `box`: exact for a point, and no higher for a larger box.

        If that is `enough` or less, any number up to `enough` will do.
        """
        return -INFINITY

    def widen(self, store: Store, side: i64, furthest: i64, limit: i64) -> None:
        """Move a side of `box` out, to `furthest` at most, while f stays above `limit` in it."""
        box = self.box.data
        good, bad = box[side], furthest - 1
        box[side] = furthest
        while good - bad > 1:
            if self.least(store, limit) > limit:
                good = box[side]
            else:
                bad = box[side]
            box[side] = bad + ((good - bad) >> 1)
        box[side] = good

    def find_line(self, store: Store) -> bool:
        """Whether `least` is one sloping line in the first argument, all through `box`.

        If so, set `slope`, and widen the box to the whole of that line. A point is widened too.
        """
        return False

    def corners(self, store: Store, most: int) -> list[int]:
        """Where each of the first few lines in the first argument's range gives way to the next."""
        found: list[int] = []
        x = store.lb(self.argument)
        while x < store.ub(self.argument) and len(found) < most:
            self.read_box(store)
            self.box.data[0], self.box.data[1] = x, -x
            self.find_line(store)
            x = 1 - self.box.data[1]
            found.append(x)
        return found

    def read_box(self, store: Store) -> None:
        for side in range(self.sides):
            self.box.data[side] = store.lb(self.variables.data[side])

    def propagate(self, store: Store) -> bool:
        if store.is_false(self.present):
            return self.retire(store)
        self.read_box(store)
        least = self.least(store, store.lb(self.result))
        consistent = True
        if self.is_point() or self.is_worthwhile(store, self.result, least):
            consistent = store.raise_min(self.result, least, self.index, -1)
        for side in range(self.sides):
            consistent = consistent and self.trim(store, side)
        return consistent

    def trim(self, store: Store, side: i64) -> bool:
        var, box, limit = self.variables.data[side], self.box.data, store.ub(self.result)
        binds = store.is_true(self.present) or self.present == store.presence.data[var]
        if store.lb(var) == store.ub(var) or store.is_false(self.present) or not binds:
            return True
        opposite, box[side ^ 1] = box[side ^ 1], -box[side]
        bound = box[side]
        if self.least(store, limit) > limit:
            self.widen(store, side ^ 1, opposite, limit)
            if self.is_worthwhile(store, var, 1 - box[side ^ 1]):
                bound = 1 - box[side ^ 1]
        consistent = store.raise_min(var, bound, self.index, side)
        box[side], box[side ^ 1] = store.lb(var), opposite
        return consistent

    def is_point(self) -> bool:
        widths: i64 = 0
        for side in range(self.sides):
            widths -= self.box.data[side]
        return widths == 0

    def is_worthwhile(self, store: Store, var: i64, bound: i64) -> bool:
        """Under a limit on their sum, functions can push each other on by small steps, for as long
        as time is fine. After a few of those, the shortest step that is taken keeps doubling."""
        if store.level != self.level or store.size < self.moment:
            self.steps = 0
        doublings = max(0, min(self.steps - SMALL_STEPS, 62))
        if bound <= store.ub(var) and max(0, bound - store.lb(var)) >> doublings == 0:
            return False
        self.steps, self.level, self.moment = self.steps + 1, store.level, store.size
        return True

    def explain(self, store: Store, var: i64, value: i64, data: i64) -> None:
        box, limit = self.box.data, value - 1
        for side in range(self.sides):
            box[side] = store.min_then(self.variables.data[side])
        if data >= 0:
            box[data ^ 1], limit = 1 - value, store.max_then(self.result)
            store.cite_max(self.result, limit)
            if self.present != store.presence.data[var]:
                store.cite_flag(self.present)
        for side in range(self.sides):
            if side != data ^ 1:
                self.widen(store, side, self.widest.data[side], limit)
                if box[side] > self.widest.data[side]:
                    store.cite(self.variables.data[side], box[side])
