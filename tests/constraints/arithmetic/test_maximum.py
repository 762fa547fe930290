import random

import pytest

from cadenza.constraints.arithmetic.maximum import Maximum
from cadenza.kernel.engine import Engine
from cadenza.kernel.literals import TRUE
from support.engine.audit import Audit


def random_maximum(rng, optional):
    """An item is sure, guarded, or optional itself, and may be a negated variable."""
    engine, variables = Engine(), []

    def new_var(low, high, presence=TRUE):
        variables.append(engine.store.new_var(low, high, presence))
        return variables[-1]

    present = new_var(0, 1) if optional else TRUE
    result, items = new_var(-1, 3, present) ^ rng.randrange(2), []
    for _ in range(rng.randint(1, 3)):
        guard, low = rng.choice([TRUE, None]), rng.randint(-2, 1)
        guard = new_var(0, 1) ^ rng.randrange(2) if guard is None else guard
        var = new_var(low, low + rng.randint(0, 2), rng.choice([TRUE, guard]))
        items.append((var ^ rng.randrange(2), rng.randint(-1, 1), guard))

    def accepts(values):
        def value(var):
            return -values[var ^ 1] if var & 1 else values[var]

        return not values[present] or any(
            value(guard) + (guard & 1) and value(var) + offset >= value(result)
            for var, offset, guard in items
        )

    audit = Audit(engine, variables, accepts)
    Maximum(engine, result, items)
    return audit


@pytest.mark.parametrize("optional", [False, True])
def test_inferences_and_explanations_agree_with_enumeration(optional):
    rng = random.Random(1)
    assert sum(random_maximum(rng, optional).run(rng) for _ in range(60)) > 200


def test_the_only_item_that_can_reach_the_result_must():
    engine = Engine()
    store = engine.store
    result, guard = store.new_var(0, 20), store.new_var(0, 1)
    small, large = store.new_var(0, 4), store.new_var(0, 8, guard)
    Maximum(engine, result, [(small, 1, TRUE), (large, 2, guard)])
    assert engine.propagate() and store.max(result) == 10
    engine.decide(result, 5)
    assert engine.propagate() and (store.min(guard), store.min(large)) == (0, 0)
    engine.decide(result, 6)
    assert engine.propagate() and (store.min(guard), store.min(large)) == (1, 4)


def test_a_result_with_no_item_left_is_absent():
    engine = Engine()
    store = engine.store
    present, guard = store.new_var(0, 1), store.new_var(0, 1)
    Maximum(engine, store.new_var(0, 9, present), [(store.new_var(0, 9), 0, guard)])
    assert engine.propagate()
    engine.decide(guard ^ 1, 0)
    assert engine.propagate() and store.max(present) == 0
