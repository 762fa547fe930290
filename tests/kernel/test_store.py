import random

import pytest

from cadenza.kernel.bitsets import Bitsets
from cadenza.kernel.engine import Engine
from cadenza.kernel.literals import INFINITY
from support.engine.uncompiled import uncompiled


def test_bounds_and_bitsets_are_restored_on_backtracking():
    rng, engine = random.Random(1), Engine()
    store = engine.store
    variables = [store.new_var(-50, 50) for _ in range(5)]
    sets = Bitsets(store, 2, 70)
    expected = [set(range(70)), set(range(70))]
    saved = []
    for _ in range(300):
        if saved and rng.random() < 0.2:
            level = rng.randrange(len(saved))
            engine.backtrack(level)
            lows, expected = saved[level]
            del saved[level:]
            assert store.lows() == lows
        else:
            saved.append((store.lows(), [set(items) for items in expected]))
            engine.open_level()
            for _ in range(3):
                var = rng.choice(variables) ^ rng.randrange(2)
                assert engine.assume(var, rng.randint(store.min(var), store.max(var)))
                which, item = rng.randrange(2), rng.randrange(70)
                sets.discard(which, item)
                expected[which].discard(item)
        assert [set(sets.members(which)) for which in range(2)] == expected


def test_a_cell_set_twice_returns_to_its_value_on_each_level():
    store = uncompiled("kernel/store.py").Store()
    cell = store.new_cell(1)
    for value in (2, 4, 6):
        store.set_cell(cell, value)
        store.set_cell(cell, value + 1)
        store.open_level()
    store.set_cell(cell, 9)
    for level, value in [(2, 7), (1, 5), (0, 3)]:
        store.backtrack(level)
        assert store.cells.data[cell] == value


def test_crossed_bounds_fail_a_mandatory_variable_and_remove_an_optional_one():
    engine = Engine()
    store = engine.store
    presence = store.new_var(0, 1)
    optional, mandatory = store.new_var(0, 5, presence), store.new_var(0, 5)
    engine.open_level()
    assert engine.assume(optional, 6)
    assert (store.max(presence), store.min(optional)) == (0, 0)
    assert not engine.assume(mandatory, 6)
    engine.backtrack(0)
    assert engine.assume(presence, 1) and not engine.assume(optional, 6)
    assert engine.infeasible


def test_bad_arguments_are_refused():
    store = Engine().store
    for low, high in [(1, 0), (0, INFINITY + 1)]:
        with pytest.raises(ValueError, match="cannot range"):
            store.new_var(low, high)
    with pytest.raises(IndexError, match="no variable 2"):
        store.min(2)
    with pytest.raises(IndexError, match="no item 3"):
        Bitsets(store, 1, 3).contains(0, 3)


@pytest.mark.parametrize("count", [0, 1, 7, 200])
def test_sorting_is_stable_whether_keys_move_little_or_much(count):
    rng, sorting = random.Random(count), uncompiled("kernel/sorting.py")
    order, keys = sorting.Order(count), [0] * count
    for step in (50, 1, 1, 500, 2):
        keys = [key + rng.randint(-step, step) for key in keys]
        expected = sorted(order.items.to_list(), key=keys.__getitem__)
        order.sort(sorting.Vector(keys))
        assert order.items.to_list() == expected
