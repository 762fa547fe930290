"""`result == f(x)` on bounds, where f is made of straight lines and may jump between them."""

from collections.abc import Sequence

from cython import longlong as i64

from cadenza.constraints.arithmetic.functions.bound import FunctionBound
from cadenza.constraints.arithmetic.functions.curves import Lines, Piece
from cadenza.kernel.engine import Engine
from cadenza.kernel.store import Store


def post_piecewise(
    engine: Engine, result: int, x: int, pieces: Sequence[Piece]
) -> list[FunctionBound]:
    """It binds if the result is present, which must imply that x is. The pieces cover x's range.

    Returns the rules below the result and below its negation.
    """
    if pieces[0][0] > engine.store.min(x):
        raise ValueError("the pieces must cover the argument's range")
    rules: list[FunctionBound] = []
    for side, sign in enumerate((1, -1)):
        signed = [(start, sign * value, sign * slope) for start, value, slope in pieces]
        rules.append(Piecewise(engine, result ^ side, x, Lines(signed, engine.store.max(x))))
    return rules


class Piecewise(FunctionBound):
    def __init__(self, engine: Engine, result: int, x: int, curve: Lines) -> None:
        self.curve = curve
        FunctionBound.__init__(self, engine, "piecewise", result, [x])

    def least(self, store: Store, enough: i64) -> i64:
        return self.curve.least(store, self.box.data[0], -self.box.data[1], enough)

    def widen(self, store: Store, side: i64, furthest: i64, limit: i64) -> None:
        sign = 1 - 2 * side
        edge = self.curve.above_until(store, sign * self.box.data[side], sign * furthest, limit)
        self.box.data[side] = sign * edge

    def find_line(self, store: Store) -> bool:
        box, low = self.box.data, self.box.data[0]
        self.slope = self.curve.slope_within(low, -box[1])
        box[0] = max(self.widest.data[0], self.curve.straight_until(low, -1))
        box[1] = max(self.widest.data[1], -self.curve.straight_until(low, 1))
        return self.slope != 0
