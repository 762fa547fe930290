"""A stated search, against the same rules on plain ranges."""

from itertools import product

import pytest

from cadenza import Model
from cadenza.model.linear import Linear
from cadenza.search.tree.phases import PICKS, VALUES
from cadenza.solving.enumeration import solutions
from cadenza.solving.options import Options, Phase
from cadenza.solving.solve import solve


def phase(variables, pick="input_order", value="min", factor=1, constant=0):
    items = [Linear(((var._data, factor),), constant) for var in variables]
    return Phase(tuple(items), pick, value)


def listed(m, variables, *phases, **options):
    found = solutions(m._data, None, phases=phases, **options)
    return [tuple(own.value(var._data) for var in variables) for own in found]


@pytest.mark.parametrize(("pick", "value"), list(product(PICKS, VALUES)))
def test_every_rule_finds_every_solution(pick, value):
    m = Model()
    variables = [m.int_var(-2, 2), m.int_var(values=[0, 1, 4]), m.int_var(1, 4)]
    m.add(variables[0] + variables[1] != variables[2])
    every = [own for own in product(range(-2, 3), [0, 1, 4], range(1, 5)) if sum(own) != 2 * own[2]]
    assert sorted(listed(m, variables, phase(variables[:2], pick, value))) == every


@pytest.mark.parametrize(
    ("value", "factor", "first"),
    [("min", 1, 2), ("max", 1, 9), ("min", -1, 9), ("split", 1, 2), ("reverse_split", 1, 9),
     ("median", 1, 5), ("outdomain_min", 1, 9), ("outdomain_max", 1, 2)],
)  # fmt: skip
def test_the_first_value(value, factor, first):
    m = Model()
    x = m.int_var(2, 9)
    assert listed(m, [x], phase([x], value=value, factor=factor))[0] == (first,)


@pytest.mark.parametrize(
    ("pick", "chosen"),
    [
        ("input_order", 0),
        ("first_fail", 1),
        ("anti_first_fail", 2),
        ("smallest", 3),
        ("largest", 4),
    ],
)
def test_the_first_variable(pick, chosen):
    """Only one of them may leave its lowest value."""
    m = Model()
    ranges = [(3, 6), (3, 4), (1, 8), (0, 2), (7, 9)]
    variables = [m.int_var(low, high) for low, high in ranges]
    m.add(sum(m.holds(x > low) for x, (low, _) in zip(variables, ranges, strict=True)) <= 1)
    first = next(solutions(m._data, None, phases=[phase(variables, pick, "max")]))
    moved = [first.value(x._data) > low for x, (low, _) in zip(variables, ranges, strict=True)]
    assert moved.index(True) == chosen


def test_phases_in_turn_give_the_order_of_a_dictionary():
    m = Model()
    x, y, z = (m.int_var(0, 3) for _ in range(3))
    m.all_different([x, y, z])
    found = listed(m, [z, x, y], phase([z]), phase([x, y]))
    assert found == [own for own in product(range(4), repeat=3) if len(set(own)) == 3]
    assert listed(m, [z], phase([z]), distinct_on=[z._data]) == [(0,), (1,), (2,), (3,)]


@pytest.mark.parametrize("advise", [False, True])
def test_optimising_takes_each_better_solution_in_that_order(advise):
    m, seen = Model(), []
    x = m.int_var(0, 40)
    m.maximize(x)
    options = Options(
        workers=1, phases=(phase([x]),), phases_advise=advise, on_solution=seen.append
    )
    assert solve(m._data, options).objective == 40
    values = [own.objective for own in seen]
    assert values[0] == 0
    assert (values == list(range(41))) != advise
