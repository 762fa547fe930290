"""Piecewise-linear functions of a whole number. A scan takes one step for each piece it passes."""

from collections.abc import Sequence

from cython import longlong as i64

from cadenza.kernel.containers import Vector
from cadenza.kernel.literals import INFINITY
from cadenza.kernel.store import Store

Piece = tuple[int, int, int]  # where it starts, its value there, and its slope


class Curve:
    def __init__(self) -> None:
        self.lowest = -2 * INFINITY  # where the last scan found the least value

    def value(self, x: i64) -> i64:
        return 0

    def straight_until(self, x: i64, step: i64) -> i64:
        """How far it is one line from x on, upwards (step 1) or downwards (-1)."""
        return 2 * INFINITY * step

    def least(self, store: Store, low: i64, high: i64, enough: i64) -> i64:
        """The least value from `low` to `high`, or the first found that is `enough` or less."""
        least = self.value(self.lowest) if low <= self.lowest <= high else 2 * INFINITY
        while low <= high and least > enough:
            store.work += 2
            end = min(self.straight_until(low, 1), high)
            first = self.value(low)
            last = self.value(end) if end > low else first
            if min(first, last) < least:
                least, self.lowest = min(first, last), low if first <= last else end
            low = end + 1
        return least

    def slope_within(self, low: i64, high: i64) -> i64:
        """It is 0 also if the range is a point, or is not on one line."""
        if low == high or self.straight_until(low, 1) < high:
            return 0
        return self.value(low + 1) - self.value(low)

    def above_until(self, store: Store, x: i64, stop: i64, limit: i64) -> i64:
        """From x towards `stop`, the last point before a value of `limit` or less."""
        step: i64 = 1 if stop > x else -1
        while x != stop:
            store.work += 2
            x += step
            first = self.value(x)
            if first <= limit:
                return x - step
            length = min((self.straight_until(x, step) - x) * step, (stop - x) * step)
            last = self.value(x + length * step)
            if last <= limit:
                return x + (first - limit - 1) // ((first - last) // length) * step
            x += length * step
        return x


class Lines(Curve):
    """Each piece reaches to the next. It is asked for no x before the first."""

    def __init__(self, pieces: Sequence[Piece], last: int) -> None:
        """It is asked for no x after `last` either."""
        Curve.__init__(self)
        ends = [start - 1 for start, _, _ in pieces[1:]] + [last]
        for (start, value, slope), end in zip(pieces, ends, strict=True):
            if end < start:
                raise ValueError("the pieces must start in rising order")
            if max(abs(value), abs(value + slope * (end - start))) > INFINITY:
                raise OverflowError("a function may not fit in 64 bits")
        self.starts = Vector([start for start, _, _ in pieces])
        self.values = Vector([value for _, value, _ in pieces])
        self.slopes = Vector([slope for _, _, slope in pieces])

    def piece(self, x: i64) -> i64:
        low: i64 = 0
        high = self.starts.size - 1
        while low < high:
            middle = (low + high + 1) >> 1
            if self.starts.data[middle] <= x:
                low = middle
            else:
                high = middle - 1
        return low

    def value(self, x: i64) -> i64:
        k = self.piece(x)
        return self.values.data[k] + self.slopes.data[k] * (x - self.starts.data[k])

    def straight_until(self, x: i64, step: i64) -> i64:
        k = self.piece(x)
        if step < 0:
            return self.starts.data[k] if k else -2 * INFINITY
        return self.starts.data[k + 1] - 1 if k + 1 < self.starts.size else 2 * INFINITY


class Window(Curve):
    """What is paid in the `shortest` stretch from x on, less what is earned in the `longest`.

    `paid` and `earned` are running totals, so neither falls. No stretch in between costs less.
    """

    def __init__(self, paid: Lines, earned: Lines) -> None:
        Curve.__init__(self)
        self.paid, self.earned = paid, earned
        self.shortest = self.longest = 0

    def value(self, x: i64) -> i64:
        cost = self.paid.value(x + self.shortest) - self.paid.value(x)
        return cost - self.earned.value(x + self.longest) + self.earned.value(x)

    def straight_until(self, x: i64, step: i64) -> i64:
        paid, earned, near, far = self.paid, self.earned, x + self.shortest, x + self.longest
        return x + step * min(
            (paid.straight_until(x, step) - x) * step,
            (paid.straight_until(near, step) - near) * step,
            (earned.straight_until(x, step) - x) * step,
            (earned.straight_until(far, step) - far) * step,
        )
