"""`work == F(time)`: a time on the clock of a calendar."""

import cython
from cython import longlong as i64

from cadenza.constraints.temporal.working_time import WorkingTime
from cadenza.kernel.engine import Engine
from cadenza.kernel.priorities import ARITHMETIC
from cadenza.kernel.propagator import Propagator
from cadenza.kernel.store import Store

if not cython.compiled:
    from cadenza.kernel.literals import negated


class WorkedTime(Propagator):
    """The two variables have the same presence."""

    def __init__(self, engine: Engine, time: i64, work: i64, calendar: WorkingTime) -> None:
        self.time, self.work, self.calendar = time, work, calendar
        engine.add(self, "worked_time", ARITHMETIC)
        for var in (time, negated(time), work, negated(work)):
            engine.watch(self, var)

    def partner(self, var: i64) -> i64:
        """The other variable, with the same sign."""
        return var ^ self.time ^ self.work

    def image(self, var: i64, bound: i64) -> i64:
        """The bound on its partner that follows from one on a signed variable."""
        if var & ~1 == self.time:
            return -self.calendar.worked(-bound) if var & 1 else self.calendar.worked(bound)
        return 1 - self.calendar.reach(1 - bound) if var & 1 else self.calendar.reach(bound)

    def propagate(self, store: Store) -> bool:
        store.work += 6
        for k in range(4):
            var = (self.time if k < 2 else self.work) ^ (k & 1)
            if not store.raise_min(
                self.partner(var), self.image(var, store.lb(var)), self.index, 0
            ):
                return False
        return True

    def explain(self, store: Store, var: i64, value: i64, data: i64) -> None:
        store.cite(self.partner(var), 1 - self.image(negated(var), 1 - value))
