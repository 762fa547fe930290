"""At most one of many flags is true. It costs nothing until one is."""

from collections.abc import Sequence

from cython import longlong as i64

from cadenza.kernel.containers import Vector
from cadenza.kernel.engine import Engine
from cadenza.kernel.priorities import ARITHMETIC
from cadenza.kernel.propagator import Propagator
from cadenza.kernel.store import Store


class AtMostOne(Propagator):
    """An event's data is the flag that is true."""

    def __init__(self, engine: Engine, flags: Sequence[int]) -> None:
        self.flags = Vector(flags)
        engine.add(self, "at_most_one", ARITHMETIC)
        for flag in flags:
            engine.watch(self, flag)

    def propagate(self, store: Store) -> bool:
        flags, count = self.flags.data, self.flags.size
        store.work += count >> 1
        chosen: i64 = 0
        while chosen < count and not store.is_true(flags[chosen]):
            chosen += 1
        for other in range(count if chosen < count else 0):
            if other != chosen and not store.set_false(flags[other], self.index, flags[chosen]):
                return False
        return True

    def explain(self, store: Store, var: i64, value: i64, data: i64) -> None:
        store.cite_flag(data)
