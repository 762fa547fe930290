"""Without bounds, or past the limit on values, an answer may be missing but is never wrong."""

from random import Random

import pytest

from cadenza import ModelError
from cadenza.flatzinc.flat import unbounded
from support.files.flatzinc import ROUNDS, Flat, add_random_call, answer

XYZ = "var int: x :: output_var; var int: y :: output_var; var int: z :: output_var;"


def solved(constraints, goal="satisfy", declarations=XYZ, **flags):
    calls = "".join(f"constraint {call};" for call in constraints.split("; "))
    return answer(f"{declarations} {calls} solve {goal};", **flags)


@pytest.mark.parametrize(
    "constraints, goal, best",
    [
        ("int_le(3, z)", "minimize z", 3),
        ("int_le(5000000000, z)", "minimize z", 5_000_000_000),
        (
            "int_le(0, x); int_le(0, y); int_lin_le([-3, -2], [x, y], -7); int_plus(x, y, z)",
            "minimize z",
            3,
        ),
        ("int_pow(x, 3, z); int_le(100, z)", "minimize z", 125),
        ("int_pow(2, x, z); int_le(1, z); int_le(z, 1000)", "maximize z", 512),
        ("int_abs(x, z); int_ne(x, 0)", "minimize z", 1),
        ("int_times(x, x, z); int_le(4, x)", "minimize z", 16),
        ("int_lt(x, y); int_lt(y, 7); int_max(x, 2, z)", "maximize z", 5),
        (
            "int_le(0, x); int_le(0, y); fzn_disjunctive([x, y], [2, 3]); int_max(x, y, z)",
            "minimize z",
            2,
        ),
    ],
)
def test_an_optimum_is_proved(constraints, goal, best):
    [solution], status = solved(constraints, goal)
    assert (solution["z"], status) == (best, "==========")


@pytest.mark.parametrize(
    "constraints", ["int_lt(x, y); int_lt(y, z); int_lt(z, x)", "int_lin_eq([2, 2], [x, y], 7)"]
)
def test_no_solution_is_proved(constraints):
    assert solved(constraints) == ([], "=====UNSATISFIABLE=====")


def test_an_objective_without_end_is_not_called_optimal():
    found, status = solved("int_lt(z, x)", "minimize z")
    assert found and "is too wide" in status and "=====" not in status


def test_solutions_far_out_are_not_denied():
    doubling = (
        "int_le(1, x); int_lin_le([999999, -1], [x, y], 0); int_lin_le([999999, -1], [y, z], 0)"
    )
    found, status = solved(doubling)
    assert found[0]["z"] >= 999_999**2 if found else status.endswith("=====UNKNOWN=====")


def test_all_solutions_need_bounds_that_follow():
    within = "int_le(0, x); int_lt(x, y); int_lt(y, z); int_le(z, 3)"
    found, status = solved(within, all=True)
    assert (len(found), status) == (4, "==========")
    found, status = solved("int_le(0, x); int_lt(x, y); int_lt(y, z)", count=5)
    assert (len(found), status) == (5, "")


def test_large_values_are_exact():
    declarations = "var 0..1000000000000000: x :: output_var; var 0..31622777: y :: output_var;"
    [solution], status = solved("int_times(y, y, x)", "maximize x", declarations)
    assert (solution, status) == ({"x": 31_622_776**2, "y": 31_622_776}, "==========")


def test_products_of_32_bits():
    declarations = XYZ.replace("var int", "var -2147483647..2147483647")
    calls = "int_times(x, y, z); int_le(50000, x); int_le(40000, y)"
    [solution], status = solved(calls, "minimize z", declarations)
    assert (solution["z"], status) == (2_000_000_000, "==========")
    [solution], _ = solved("int_times(x, y, z); int_lt(x, y)", "satisfy", declarations)
    assert solution["x"] * solution["y"] == solution["z"]


def test_a_domain_of_64_bits():
    declarations = "var -9223372036854775807..9223372036854775807: x :: output_var;"
    assert solved("int_le(x, 12)", "maximize x", declarations) == ([{"x": 12}], "==========")


@pytest.mark.parametrize(
    "constraints, cause",
    [
        ("int_le(4000000000000000000, x)", "limit on values"),
        ("int_pow(x, y, z)", "give them smaller domains"),
    ],
)
def test_what_cannot_be_held_is_refused(constraints, cause):
    with pytest.raises(ModelError, match=cause):
        solved(constraints)


def test_claims_hold_beyond_a_tiny_box(monkeypatch):
    monkeypatch.setattr(unbounded, "WIDE", 1)
    monkeypatch.setattr(unbounded, "FACTOR", 1)
    rng, claims = Random(0), 0
    names = ["int_lin_le", "int_lin_le", "int_lin_eq", "int_ne", "int_max", "int_times", "int_div"]
    for _ in range(40 * ROUNDS):
        model = Flat()
        integers = [model.var(range(-25, 26)), model.var(range(-25, 26)), model.var(range(2))]
        for name in rng.choices(names, k=rng.randint(2, 4)):
            add_random_call(rng, model, name, integers, [])
        if rng.random() < 0.7:
            model.sense, model.objective = "minimize", "v0"
        found, status = answer(
            str(model).replace("-25..25", "int"), count=30 * (not model.objective)
        )
        if status in ("==========", "=====UNSATISFIABLE====="):
            claims += 1
            for solution in model.solutions():
                assert solution["v0"] >= found[-1]["v0"] if model.objective else solution in found
    assert claims > 10
