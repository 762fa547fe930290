"""A trace says what moved each bound, and why, in the model's words."""

import random
import re

import pytest

from cadenza import Brancher, Model
from support.plugins import STYLES, Rule, Scenario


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


def test_every_line_is_true_of_every_solution():
    def holds(fact, point):
        values = {var.name: value for var, value in point.items()}
        if found := re.fullmatch(r"(\S+) ([<>]=) (-?\d+)( if present)?", fact):
            name, op, bound, proviso = found.groups()
            within = values[name] >= int(bound) if op == ">=" else values[name] <= int(bound)
            return within or bool(proviso and not values[f"{name[0]}.present"])
        return bool(values[fact.removeprefix("not ")]) != fact.startswith("not ")

    checked = 0
    for seed in range(40):
        rng, lines = random.Random(seed), []
        scenario = Scenario(rng)
        if len(scenario.model.tasks) <= 1 and len(scenario.points) < 400:
            for style in STYLES:
                scenario.add_rule(rng, style)
            scenario.model.solve(trace=lines.append, workers=1)
        for line in lines:
            found = re.fullmatch(r"level \d+: (.*) (?:by|in) [A-Z]\w+, because (.*)", line)
            for point in scenario.points if found else ():
                if all(holds(fact, point) for fact in found[2].split(", ")):
                    assert found[1] != "conflict" and holds(found[1], point), line
                    checked += 1
    assert checked > 100


def test_a_trace_must_be_a_function():
    for run in (Model().solve, Model().propagate):
        with pytest.raises(TypeError, match="trace must be a function such as print"):
            run(trace=True)
