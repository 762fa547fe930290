"""A variable duration on a calendar: the working time from a task's start to its end.

These are the three edges of a fixed duration (Kreter, Schutt and Stuckey), with weights that
follow the duration's bounds. In turn, the times bound those weights.
"""

import cython
from cython import longlong as i64

from cadenza.constraints.temporal.arc_kinds import LAG, START
from cadenza.constraints.temporal.arcs import Arcs
from cadenza.constraints.temporal.working_time import WorkingTime
from cadenza.kernel.engine import Engine
from cadenza.kernel.literals import Literal
from cadenza.kernel.priorities import ARITHMETIC
from cadenza.kernel.propagator import Propagator
from cadenza.kernel.store import Store

if not cython.compiled:
    from cadenza.kernel.literals import negated

# The first arc of each edge: enough work before the end, no more than that, and the start-up.
ENOUGH, NO_MORE, UNBROKEN = 0, 2, 4
PAUSED = 6  # in place of an arc


class WorkingDuration(Propagator):
    """It binds under `guard`, which implies that the task is present and lasts at least 1.

    No break falls in the first `startup` periods of the work. `paused`, unless it is -1, is the
    time from start to end that is not work. An event's data is the arc that pushed a time, or the
    complement of the arc that limited another variable.
    """

    def __init__(
        self,
        engine: Engine,
        start: i64,
        end: i64,
        duration: i64,
        paused: i64,
        guard: i64,
        calendar: WorkingTime,
        startup: i64,
    ) -> None:
        self.start, self.duration, self.guard = start, duration, guard
        self.end, self.paused, self.calendar, self.startup = end, paused, calendar, startup
        self.arcs = Arcs()
        self.arcs.add(start, end, 0, guard, LAG, calendar, 0)
        self.arcs.add(end, start, 0, guard, LAG, calendar, -1)
        self.arcs.add(start, start, 0, guard, START, calendar, 0)
        engine.add(self, "working_duration", ARITHMETIC)
        engine.watch(self, guard)
        for var in (start, end, duration):
            engine.watch(self, var)
            engine.watch(self, negated(var))

    def weight_var(self, arc: i64) -> i64:
        """The weight of an arc rises with this."""
        return negated(self.duration) if arc & ~1 == NO_MORE else self.duration

    def weigh(self, arc: i64, bound: i64) -> None:
        """Give an edge the weight that follows from a bound on its `weight_var`."""
        edge = arc & ~1
        weight = max(1, min(bound, self.startup)) if edge == UNBROKEN else bound + (edge == NO_MORE)
        self.arcs.weight.data[edge] = self.arcs.weight.data[edge + 1] = weight

    def lost(self, bound: i64, side: i64) -> i64:
        """The time in breaks before a time. On side 1 both are negated."""
        return bound + self.calendar.worked(-bound) if side else bound - self.calendar.worked(bound)

    def cite_lost(self, store: Store, var: i64) -> None:
        """The weakest bound on a signed time that gives as much for `lost` as it had."""
        calendar, bound = self.calendar, store.min_then(var)
        if not var & 1:
            bound = calendar.run_start(bound, 0)
        elif calendar.worked(1 - bound) > calendar.worked(-bound):
            bound = -calendar.next_break(-bound)
        store.cite(var, bound)

    def propagate(self, store: Store) -> bool:
        arcs, calendar = self.arcs, self.calendar
        store.work += 12
        for arc in range(UNBROKEN + 2):
            if store.is_false(self.guard):
                return True
            self.weigh(arc, store.lb(self.weight_var(arc)))
            bound = arcs.image(arc, store.lb(arcs.source.data[arc]))
            if not store.raise_if(self.guard, arcs.target.data[arc], bound, self.index, arc):
                return False
        if not store.is_true(self.guard):
            return True
        for arc in range(ENOUGH, UNBROKEN, 2):
            since = calendar.worked(store.lb(arcs.source.data[arc]) + arcs.offset.data[arc])
            most = calendar.worked(store.ub(arcs.target.data[arc])) - since - (arc == NO_MORE)
            if not store.lower_max(self.weight_var(arc), most, self.index, ~arc):
                return False
        for side in range(2 if self.paused >= 0 else 0):
            lost = self.lost(store.lb(self.end ^ side), side)
            lost += self.lost(store.lb(negated(self.start ^ side)), side ^ 1)
            if not store.raise_min(self.paused ^ side, lost, self.index, ~PAUSED):
                return False
        est = store.lb(self.start)
        pause = calendar.next_break(est)
        if store.ub(self.start) < pause < est + self.startup:
            return store.lower_max(self.duration, pause - est, self.index, ~UNBROKEN)
        return True

    def explain(self, store: Store, var: i64, value: i64, data: i64) -> None:
        arcs, arc = self.arcs, data if data >= 0 else ~data
        source = arcs.source.data[min(arc, UNBROKEN + 1)]
        if arc == PAUSED:
            self.cite_lost(store, self.end ^ (var & 1))
            self.cite_lost(store, negated(self.start) ^ (var & 1))
        elif data >= 0:
            bound = store.min_then(self.weight_var(arc))
            self.weigh(arc, bound)
            store.cite(source, arcs.preimage(arc, value))
            store.cite(self.weight_var(arc), min(bound, self.startup) if arc >= UNBROKEN else bound)
        elif arc == UNBROKEN:
            pause = self.calendar.next_break(store.min_then(source))
            store.cite(source, pause - min(-value, self.startup - 1))
            store.cite_max(source, pause - 1)
        else:
            self.weigh(arc, 1 - value)
            store.cite(source, store.min_then(source))
            store.cite_max(arcs.target.data[arc], arcs.image(arc, store.min_then(source)) - 1)
        if self.guard != store.presence.data[var] and store.was_true(self.guard):
            store.cite_flag(self.guard)

    def carried(self, var: i64, data: i64, shifts: dict[int, int]) -> int:
        return shifts[self.arcs.source.data[data]] if data >= 0 else 0

    def rhythm(self, data: i64, reason: list[Literal], bound: i64) -> tuple[int, int]:
        if data < 0:
            return Propagator.rhythm(self, data, reason, bound)
        times = [-time if data & 1 else time for time in (reason[0][1], bound)]
        startup = max(1, reason[1][1]) if data >= UNBROKEN else 0
        room = self.calendar.calm_shift(min(times) - 2, max(times) + startup + 2, data & 1 == 0)
        return max(1, self.calendar.period), room
