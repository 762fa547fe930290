"""check_propagator passes right rules, and shows a small case against each kind of wrong one."""

import random
import re

import pytest

from cadenza import Event, Model, ModelError, Propagator
from cadenza.testing import check_propagator
from support.plugins import STYLES, Rule, Scenario, row_of


@pytest.fixture
def pair():
    m = Model()
    return m, m.int_var(0, 4, "x"), m.int_var(0, 8, "y")


def complaint(m, propagator, predicate):
    with pytest.raises(AssertionError) as caught:
        check_propagator(m, propagator, predicate)
    return re.sub(r"\.py:\d+", ".py", str(caught.value)).splitlines()


def against_double(pair, body):
    m, x, y = pair
    return complaint(m, Rule([x, y], lambda ctx: body(ctx, x, y)), lambda r: r[y] >= 2 * r[x])


@pytest.mark.parametrize("added", [False, True])
def test_a_right_rule_passes_and_the_model_is_unchanged(pair, added):
    m, x, y = pair
    rule = Rule([x], lambda ctx: ctx.set_min(y, 2 * ctx.min(x), because=x >= ctx.min(x)))
    if added:
        m.add(rule)
    check_propagator(m, rule, lambda r: r[y] >= 2 * r[x])
    assert len(list(m.solutions())) == (25 if added else 45)
    assert complaint(m, rule, lambda r: True)[0] == "Rule loses a solution"


@pytest.mark.parametrize("style", dict.fromkeys(STYLES))
def test_random_tables_pass_and_a_changed_row_is_found(style):
    for seed in range(100):
        rng = random.Random(f"{style.__name__} {seed}")
        scenario = Scenario(rng)
        if 20 <= len(scenario.points) <= 100 and scenario.model.tasks:
            break
    rule, odd = scenario.draw_rule(rng, style), scenario.key(rng.choice(scenario.points))

    def obeys(result):
        return row_of(result, rule.scope) in rule.table

    check_propagator(scenario.model, rule, obeys)
    assert complaint(scenario.model, rule, lambda r: obeys(r) != (scenario.key(r) == odd))


def test_a_lost_solution(pair):
    def body(ctx, x, y):
        ctx.set_min(y, 2 * ctx.min(x) + (ctx.min(x) == 3))

    assert against_double(pair, body) == [
        "Rule loses a solution",
        "  decisions: x >= 3",
        "  call: ctx.set_min(y, 7)  (test_check_propagator.py)",
        "  solution: x = 3, y = 6",
    ]


def test_a_fault_that_shows_only_for_one_pair_of_ranges(pair):
    def body(ctx, x, y):
        ctx.set_min(y, 2 * ctx.min(x))
        if [ctx.min(x), ctx.max(x), ctx.min(y), ctx.max(y)] == [1, 3, 5, 7]:
            ctx.remove(y, 6)

    lines = against_double(pair, body)
    assert lines[0] == "Rule loses a solution" and lines[3] == "  solution: x = 1, y = 6"


def test_an_accepted_non_solution(pair):
    lines = against_double(pair, lambda ctx, x, y: ctx.set_min(y, min(7, 2 * ctx.min(x))))
    assert lines == [
        "Rule accepts a non-solution",
        "  decisions: x >= 4 and y <= 7",
        "  values: x = 4, y = 7",
    ]


def test_a_hasty_entailed(pair):
    def body(ctx, x, y):
        ctx.set_min(y, 2 * ctx.min(x))
        if ctx.min(y) + 1 >= 2 * ctx.max(x):
            ctx.entailed()

    assert against_double(pair, body)[0] == "Rule accepts a non-solution"


def test_a_bad_explanation(pair):
    def body(ctx, x, y):
        ctx.set_min(y, 2 * ctx.min(x), because=(x >= k for k in [ctx.min(x) - 1]))

    lines = against_double(pair, body)
    assert lines[:3] == [
        "Rule gives a bad explanation",
        "  decisions: x >= 1",
        "  call: ctx.set_min(y, 2, because=[x >= 0])  (test_check_propagator.py)",
    ]
    assert lines[3].endswith("not the call: x = 0, y = 0")


def test_a_bad_explanation_of_a_failure(pair):
    def body(ctx, x, y):
        if ctx.max(y) < 2 * ctx.min(x):
            ctx.fail(because=[x >= ctx.min(x)])

    lines = against_double(pair, body)
    assert lines[0] == "Rule gives a bad explanation" and "ctx.fail(because=[x >= " in lines[2]


def test_state_that_is_not_trailed(pair):
    m, x, y = pair

    class Forgetful(Propagator):
        def attach(self, ctx):
            self.low = 0
            ctx.watch(x, Event.MIN)

        def propagate(self, ctx):
            self.low = max(self.low, ctx.min(x))
            ctx.set_min(y, 2 * self.low)

    lines = complaint(m, Forgetful(), lambda r: r[y] >= 2 * r[x])
    assert lines[0] == "Forgetful loses a solution" and "ctx.trailed" in lines[-1]


def test_a_rule_that_forgets_that_a_task_is_optional():
    m = Model(horizon=4)
    a, b = m.task("a", 2, optional=True), m.task("b", 1)

    def apart(result):
        return not result[a].present or result[b].end <= result[a].start

    def careful(ctx):
        ctx.set_min(a.start, ctx.min(b.end))

    def careless(ctx):
        careful(ctx)
        ctx.set_max(b.end, ctx.max(a.start))

    check_propagator(m, Rule([a.start, b.end], careful), apart)
    lines = complaint(m, Rule([a.start, b.end], careless), apart)
    assert lines[1] == "  decisions: none"
    assert lines[3] == "  solution: a.present = 0, b.start = 2, b.end = 3"


def test_an_order_literal_made_in_attach():
    m = Model(horizon=3)
    saw = m.resource("saw")
    a, b = (m.task(name, 1, {saw: 1}) for name in "ab")

    class AFirst(Propagator):
        def attach(self, ctx):
            ctx.set_min(saw.before(a, b), 1)

        def propagate(self, ctx):
            pass

    check_propagator(m, AFirst(), lambda r: r[a].start < r[b].start)
    assert complaint(m, AFirst(), lambda r: r[m.makespan()] < 4)[0] == "AFirst loses a solution"


def test_misuse(pair, monkeypatch):
    m, x, y = pair
    rule = Rule([x], lambda ctx: None)
    with pytest.raises(TypeError, match="True or False, not the Relation y >= x"):
        check_propagator(m, rule, lambda r: y >= x)
    with pytest.raises(TypeError, match="must be a function"):
        check_propagator(m, rule, True)
    with pytest.raises(ModelError, match="x belongs to another model"):
        check_propagator(Model(), rule, lambda r: True)
    with pytest.raises(ModelError, match="not true now"):
        check_propagator(m, Rule([], lambda ctx: ctx.fail([x >= 1])), lambda r: True)
    monkeypatch.setattr("cadenza.testing.universe.MOST_SOLUTIONS", 44)
    with pytest.raises(ModelError, match="over 44 solutions"):
        check_propagator(m, rule, lambda r: True)
    m.add(x >= 5)
    with pytest.raises(ModelError, match="no solution even without"):
        check_propagator(m, rule, lambda r: True)
