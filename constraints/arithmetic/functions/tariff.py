"""`result` is the sum of a step function of time over the periods in which a task works.

On the clock of its calendar a task is one unbroken stretch, so its cost is a difference of two
running totals: a curve in the start, with two kinks for each change of price and none for a break.
"""

from collections.abc import Sequence

from cython import longlong as i64

from cadenza.constraints.arithmetic.functions.bound import FunctionBound
from cadenza.constraints.arithmetic.functions.curves import Lines, Window
from cadenza.constraints.temporal.working_time import WorkingTime
from cadenza.kernel.engine import Engine
from cadenza.kernel.literals import INFINITY
from cadenza.kernel.store import Store


class Prices:
    """A tariff on one clock, which tasks share. Its steps are (time, price), in rising order.

    No task ends after `latest`. The price is 0 before the first step.
    """

    def __init__(
        self, steps: Sequence[tuple[int, int]], clock: WorkingTime | None, latest: int
    ) -> None:
        rates = {0: 0}
        for time, price in steps:
            if time < latest:
                rates[max(0, time if clock is None else clock.worked(time))] = price
        self.clock, self.cheapest, self.dearest = clock, min(rates.values()), max(rates.values())
        self.paid = running_total({work: max(0, rate) for work, rate in rates.items()}, latest)
        self.earned = running_total({work: max(0, -rate) for work, rate in rates.items()}, latest)


def running_total(rates: dict[int, int], latest: int) -> Lines:
    """It stays level from twice `latest` on, so that no duration can make it overflow."""
    pieces = [(0, 0, rates[0])]
    for work, rate in [*rates.items(), (2 * latest + 1, 0)]:
        start, total, slope = pieces[len(pieces) - 1]
        if rate != slope:
            pieces.append((work, total + slope * (work - start), rate))
    return Lines(pieces, INFINITY)


def post_tariff(
    engine: Engine, result: int, start: int, duration: int, prices: Prices
) -> list[FunctionBound]:
    """It binds if the result is present, which must imply that the start and the duration are.

    Returns the rules below the result and below its negation.
    """
    if min(engine.store.min(start), engine.store.min(duration)) < 0:
        raise ValueError("a start or a duration cannot be negative")
    curves = Window(prices.paid, prices.earned), Window(prices.earned, prices.paid)
    return [Tariff(engine, result ^ k, start, duration, curves[k], prices.clock) for k in (0, 1)]


class Tariff(FunctionBound):
    def __init__(
        self,
        engine: Engine,
        result: int,
        start: int,
        duration: int,
        curve: Window,
        clock: WorkingTime | None,
    ) -> None:
        self.curve, self.clock = curve, clock
        FunctionBound.__init__(self, engine, "tariff", result, [start, duration])

    def worked(self, time: i64) -> i64:
        return time if self.clock is None else self.clock.worked(time)

    def reach(self, work: i64) -> i64:
        return work if self.clock is None else self.clock.reach(work)

    def fit_window(self) -> None:
        self.curve.shortest, self.curve.longest = self.box.data[2], -self.box.data[3]

    def least(self, store: Store, enough: i64) -> i64:
        self.fit_window()
        box = self.box.data
        return self.curve.least(store, self.worked(box[0]), self.worked(-box[1]), enough)

    def widen(self, store: Store, side: i64, furthest: i64, limit: i64) -> None:
        if side > 1:
            FunctionBound.widen(self, store, side, furthest, limit)
            return
        self.fit_window()
        box, sign = self.box.data, 1 - 2 * side
        here, stop = self.worked(sign * box[side]), self.worked(sign * furthest)
        edge = self.curve.above_until(store, here, stop, limit)
        box[side] = max(furthest, 1 - self.reach(edge + 1) if side else self.reach(edge))

    def find_line(self, store: Store) -> bool:
        self.fit_window()
        box, low, high = self.box.data, self.box.data[0], -self.box.data[1]
        work = self.worked(low)
        if self.worked(high) - work < high - low:
            return False
        self.slope = self.curve.slope_within(work, work + high - low)
        first = max(self.widest.data[0], self.curve.straight_until(work, -1) - work + low)
        last = min(-self.widest.data[1], self.curve.straight_until(work, 1) - work + low)
        if self.worked(low + 1) == work:  # a point in a break
            first, last = low, self.reach(work + 1) - 2
        elif self.clock is not None:
            first, last = self.clock.run_start(high, first), min(last, self.clock.next_break(low))
        box[0], box[1] = first, -last
        return self.slope != 0
