"""A trace says what moved each bound, and why, in the model's words."""

import re

import pytest

from cadenza import Brancher, Model
from support.plugins import Rule


def test_a_chain_of_reasons_at_the_root():
    m, lines = Model(horizon=20), []
    saw = m.resource("saw")
    cut = m.task("cut", 3, {saw: 1}, release=2)
    m.task("trim", 4, {saw: 1}, deadline=8)
    cost = m.int_var(0, 50, "cost")
    m.add(Rule([cut.start], lambda ctx: ctx.set_min(cost, 2 * ctx.min(cut.start))))
    assert m.propagate(trace=lines.append).min(cost) == 8
    assert lines[0].startswith("level 0: trim before cut by ")
    assert re.fullmatch(r"level 0: cut.start >= 4 by \w+, because .*trim before cut.*", lines[1])
    assert lines[-1] == "level 0: cost >= 8 by Rule, because cut.start >= 4"


@pytest.mark.parametrize("learning", [True, False])
def test_decisions_and_conflicts(learning):
    def body(ctx):
        ctx.set_max(y, 9 - ctx.min(x), because=x >= ctx.min(x))
        if ctx.min(x) >= 7:
            ctx.fail(because=x >= 7)

    class High(Brancher):
        def choose(self, ctx):
            return x >= 8 if ctx.max(x) == 9 else None

    m, lines = Model(), []
    x, y = m.int_var(0, 9, "x"), m.int_var(0, 9, "y")
    m.add(Rule([x], body))
    m.solve(trace=lines.append, brancher=High(), learning=learning)
    assert lines[:4] == [
        "level 1: x >= 8 by decision",
        "level 1: y <= 1 by Rule, because x >= 8",
        "level 1: conflict in Rule, because x >= 7",
        f"level 0: x <= {6 if learning else 7} by the search so far",
    ]


def test_a_reason_looks_through_the_solvers_own_variables():
    m, lines = Model(), []
    x, y, z = (m.int_var(0, 30, name) for name in "xyz")
    m.add(2 * x <= 3 * y)  # each product is a variable of the solver's
    m.add(x >= 3)
    m.maximize(10 - y - z)
    m.propagate(trace=lines.append)
    assert "level 0: x >= 3 by the model" in lines
    assert any(re.fullmatch(r"level 0: y >= 2 by \w+, because x >= \d", line) for line in lines)
    assert lines[-1].startswith("level 0: the objective <= 8 by linear, because y >= 2")


def test_optional_tasks_and_negated_literals():
    m, lines = Model(horizon=9), []
    task, b = m.task("t", 2, optional=True), m.bool_var("b")
    m.add(Rule([], lambda ctx: ctx.set_min(task.end, 5)))
    m.add(Rule([task.start], lambda ctx: ctx.set_max(b, 0, because=task.start <= 7)))
    m.propagate(trace=lines.append)
    assert lines == [
        "level 0: t.start >= 3 if present by Rule",
        "level 0: not b by Rule, because t.start <= 7 if present",
    ]


def test_a_trace_must_be_a_function():
    for run in (Model().solve, Model().propagate):
        with pytest.raises(TypeError, match="trace must be a function such as print"):
            run(trace=True)
