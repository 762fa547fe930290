"""Each predicate against enumeration."""

from random import Random

import pytest

from cadenza.flatzinc.flat import builtins
from support.files.flatzinc import (
    BOOL,
    PREDICATES,
    ROUNDS,
    Flat,
    answer,
    assert_agrees,
    random_model,
)


def test_every_predicate_has_a_meaning_here():
    assert {*builtins.TESTS, *builtins.OTHERS} <= set(PREDICATES)


@pytest.mark.parametrize("name", PREDICATES)
def test_all_solutions_of_one_call(name):
    rng = Random(name)
    is_comparison = name.removesuffix("_reif").removesuffix("_imp") in builtins.TESTS
    for _ in range(ROUNDS * (2 if is_comparison else 12)):
        assert_agrees(random_model(rng, [name], rng.choice([-3, -1, 0])))


@pytest.mark.parametrize("seed", range(4 * ROUNDS))
def test_several_calls_with_an_objective_or_hidden_variables(seed):
    rng = Random(seed)
    for _ in range(60):
        pools = [list(PREDICATES), list(builtins.OTHERS), ["int_lin_le_reif", "int_lin_le_imp"]]
        names = [rng.choice(rng.choice(pools)) for _ in range(rng.randint(2, 4))]
        model = random_model(rng, names, rng.choice([-3, 0]))
        model.sense = rng.choice(["minimize", "maximize", "satisfy"])
        if model.sense == "satisfy":
            model.hidden = set(rng.sample(list(model.domains), 2))
        else:
            model.objective = "v0"
        assert_agrees(model)


@pytest.mark.parametrize("name", ["int_div", "int_mod", "int_pow", "int_times"])
@pytest.mark.parametrize("second", [range(-3, 4), -3, -1, 0, 1, 2])
def test_all_signs(name, second):
    model = Flat()
    first = model.var(range(-7, 8) if name != "int_pow" else range(-3, 4))
    second = model.var(second) if isinstance(second, range) else second
    model.add(name, first, second, model.var(range(-27, 28)))
    assert_agrees(model)


def test_division_rounds_towards_zero():
    model = Flat()
    model.add("int_div", -7, 2, model.var(range(-9, 9)))
    model.add("int_mod", -7, 2, model.var(range(-9, 9)))
    model.add("int_mod", 7, -2, model.var(range(-9, 9)))
    assert answer(model, all=True) == ([{"v0": -3, "v1": -1, "v2": 1}], "==========")


@pytest.mark.parametrize("name, count", [("fzn_disjunctive", 5), ("fzn_disjunctive_strict", 3)])
def test_a_task_of_duration_zero_within_another(name, count):
    model = Flat()
    model.add(name, [0, model.var(range(5))], [3, 0])
    assert len(answer(model, all=True)[0]) == count


@pytest.mark.parametrize("domain", [set(), range(1, 1), range(5, 2)])
def test_an_empty_domain(domain):
    model = Flat()
    model.add("int_le", model.var(domain), 3)
    assert answer(model) == ([], "=====UNSATISFIABLE=====")


def test_xor_with_a_result():
    model = Flat()
    model.add("bool_xor", *[model.var(BOOL) for _ in range(3)])
    found = {tuple(solution.values()) for solution in answer(model, all=True)[0]}
    assert found == {(0, 0, 0), (0, 1, 1), (1, 0, 1), (1, 1, 0)}


def test_a_wide_domain_with_a_gap():
    model = Flat()
    x, y = model.var(range(10**9)), model.var(range(10**9))
    for hole in (500, 501, 503):
        model.add("int_ne", x, hole)
    model.add("int_lin_eq", [2, -3], [x, y], 1)
    model.add("int_le", 333, y)
    model.sense, model.objective = "minimize", x
    assert answer(model) == ([{x: 506, y: 337}], "==========")


def test_long_chains_need_no_recursion():
    model = Flat()
    first = last = model.var(range(3))
    for step in range(3000):
        before, last = last, model.var(range(5000), shown=step == 2999)
        if step < 1500:
            model.add("int_plus", before, 1, last)
        else:
            model.add("int_max", before, 1501, last)
    model.calls.reverse()
    found, _ = answer(model, all=True)
    assert sorted((s[first], s[last]) for s in found) == [(0, 1501), (1, 1501), (2, 1502)]
