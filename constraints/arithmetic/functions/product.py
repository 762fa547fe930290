"""`result == x * y`, on bounds. Over a box, a product is least in a corner."""

from cython import longlong as i64

from cadenza.constraints.arithmetic.functions.bound import FunctionBound
from cadenza.kernel.engine import Engine
from cadenza.kernel.literals import INFINITY
from cadenza.kernel.store import Store


def post_product(engine: Engine, result: int, x: int, y: int) -> None:
    """It binds if the result is present, which must imply that x and y are."""
    sizes = [max(-engine.store.min(var), engine.store.max(var)) for var in (x, y)]
    if sizes[0] * sizes[1] > INFINITY:
        raise OverflowError("a product may not fit in 64 bits")
    for side in (0, 1):
        if x ^ y > 1:
            Product(engine, "product", result ^ side, [x ^ side, y])
        else:
            Square(engine, result ^ side, x, 1 if x ^ side == y else -1)


class Product(FunctionBound):
    def least(self, store: Store, enough: i64) -> i64:
        box = self.box.data
        store.work += 1
        return min(box[0] * box[2], -box[0] * box[3], -box[1] * box[2], box[1] * box[3])


class Square(FunctionBound):
    """`result >= sign * x * x`."""

    def __init__(self, engine: Engine, result: int, x: int, sign: int) -> None:
        self.sign = sign
        FunctionBound.__init__(self, engine, "product", result, [x])

    def least(self, store: Store, enough: i64) -> i64:
        box = self.box.data
        store.work += 1
        size = max(box[0], box[1], 0) if self.sign > 0 else min(box[0], box[1])
        return self.sign * size * size
