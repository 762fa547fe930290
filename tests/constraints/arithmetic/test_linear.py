import random

import pytest

from cadenza.constraints.arithmetic.linear import Linear
from cadenza.kernel.engine import Engine
from cadenza.kernel.literals import INFINITY, TRUE
from support.engine.audit import Audit


@pytest.mark.parametrize("optional", [False, True])
def test_guarded_sums_hold_against_enumeration(optional):
    rng = random.Random(1)
    explained = 0
    for _ in range(50):
        engine = Engine()
        flag = engine.store.new_var(0, 1)
        guard = flag ^ rng.randrange(2)
        presences = [guard if optional else TRUE, TRUE, TRUE]
        variables = [engine.store.new_var(-2, rng.randint(0, 3), p) for p in presences]
        rows = [
            (
                [(rng.randint(-3, 3), var) for var in variables],
                rng.randint(-6, 4),
                guard if optional else rng.choice([TRUE, guard]),
            )
            for _ in range(2)
        ]

        def accepts(values, rows=rows):
            return all(
                values[when & ~1] == when & 1 or sum(w * values[var] for w, var in terms) <= limit
                for terms, limit, when in rows
            )

        audit = Audit(engine, [flag, *variables], accepts)
        for row in rows:
            Linear(engine, *row)
        explained += audit.run(rng)
    assert explained > 100


def test_bounds_are_rounded_inwards():
    engine = Engine()
    x, y = engine.store.new_var(-9, 9), engine.store.new_var(-9, 9)
    Linear(engine, [(2, x), (-3, y)], -40)
    assert engine.propagate()
    assert (engine.store.max(x), engine.store.min(y)) == (-7, 8)


def test_a_sum_that_could_overflow_is_refused():
    engine = Engine()
    with pytest.raises(OverflowError, match="64 bits"):
        Linear(engine, [(8, engine.store.new_var(0, INFINITY))], 0)
