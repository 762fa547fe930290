"""Sequences, batches, states, variable amounts, costs and freezing, as a model states them."""

from datetime import date, timedelta
from types import SimpleNamespace

import pytest

from cadenza import Calendar, Mode, Model, ModelError, Result, Timeline
from support.models.every_feature import plan


def shop():
    m = Model()
    x, signed = m.int_var(0, 1, "x"), m.int_var(-1, 1, "signed")
    saw, crew, oven = m.resource("saw"), m.resource("crew", 2), m.resource("oven", 2, batch=True)
    a, b = (m.task(name, 2, {saw: 1, crew: 1, oven: 1}) for name in "ab")
    idle = m.task("idle", 1, optional=True)
    line, wood = m.state("line"), m.reservoir("wood")
    return SimpleNamespace(**locals())


WRONG_VALUES = [
    (lambda s: s.crew.directly_before(s.a, s.b), "needs a unary resource"),
    (lambda s: s.oven.is_first(s.a), "needs a unary resource"),
    (lambda s: s.crew.changeover_time(), "needs a unary resource"),
    (lambda s: s.saw.directly_before(s.a, s.a), "two different tasks"),
    (lambda s: s.saw.is_last(s.idle), "'idle' does not use 'saw'"),
    (lambda s: s.saw.changeover_cost({("a", "b"): -1}), "'saw': the cost from 'a' to 'b'"),
    (lambda s: s.a.runs_on(shop().saw), "another model"),
    (lambda s: s.m.task("t", 1, weight=-1), "task 't': the weight"),
    (lambda s: s.m.task("t", 1, {s.crew: s.signed}), "may be -1"),
    (lambda s: s.m.task("t", 1, {s.crew: shop().x}), "another model"),
    (lambda s: s.m.resource("r", s.signed), "resource 'r': the capacity"),
    (lambda s: s.m.resource("r", shop().x), "another model"),
    (lambda s: s.wood.produce(s.a, s.signed), "may be -1"),
    (lambda s: s.m.resource("r", s.x).changeovers({}), "needs a fixed capacity"),
    (lambda s: (s.m.task("t", 1, {s.saw: s.x}), s.saw.setup_time(s.a, s.b, 1)), "fixed amounts"),
    (lambda s: (s.m.task("t", 1, {s.oven: s.x}), s.oven.changeovers({})), "fixed amounts"),
    (lambda s: (s.saw.is_first(s.a), s.m.task("t", 1, {s.saw: s.x})), "must be fixed"),
    (lambda s: s.crew.at_least(1, 5, 4), "ends before it starts"),
    (lambda s: s.crew.at_least(-1, 0, 4), "the amount"),
    (lambda s: s.m.state("line"), "already is a state"),
    (lambda s: s.m.state("s", {(1, 2): -1}), "state 's': the changeover from 1 to 2"),
    (lambda s: (s.line.require(s.a, 1), s.line.require(s.a, "1")), "already requires"),
    (lambda s: s.line.require(shop().a, 1), "another model"),
    (lambda s: s.m.tardiness(s.a), "'a' has no due date"),
    (lambda s: s.m.step(s.x, {}), "at least one step"),
    (lambda s: s.m.piecewise(s.x, [(0, 0)]), "at least two points"),
    (lambda s: s.m.piecewise(s.x, [(0, 0), (2, 1)]), "whole slopes"),
    (lambda s: s.m.piecewise(s.x, [(2, 0), (2, 1)]), "rising x"),
    (lambda s: s.m.product(s.x, shop().x), "another model"),
    (lambda s: s.m.tariff(shop().a, {0: 1}), "another model"),
    (lambda s: s.m.allowed([s.x], [(1,), (1, 2)]), "row 1 of allowed"),
    (lambda s: s.m.allowed([], []), "at least one variable"),
    (lambda s: s.m.minimize(s.x, shop().x), "another model"),
    (lambda s: s.m.freeze(Result(s.m, "infeasible"), 3), "holds no schedule"),
]
WRONG_TYPES = [
    (lambda s: s.a.runs_on("saw"), "Resource"),
    (lambda s: s.saw.is_first("a"), "Task"),
    (lambda s: s.saw.changeover_cost([1]), "the costs must be a dict"),
    (lambda s: s.m.task("t", 1, calendar=[(1, 2)]), "Calendar"),
    (lambda s: s.m.task("t", 1, weight=0.5), "the weight"),
    (lambda s: s.m.task("t", 1, job=1.5), "the job"),
    (lambda s: s.m.task("t", 1, {s.crew: s.x + 1}), "an integer or an int_var"),
    (lambda s: s.m.resource("r", s.crew.peak()), "an integer or an int_var"),
    (lambda s: s.m.resource("r", batch=2), "batch must be True or False"),
    (lambda s: s.line.require(s.a, None), "a string or an integer"),
    (lambda s: s.m.step(s.x, [(0, 1)]), "must be a dict"),
    (lambda s: (s.m.tariff(s.a, {0: 1}), s.m.tariff(s.a, {0: 1.0})), "must be an integer"),
    (lambda s: s.m.tariff(s.a, {0: [1]}), "task 'a': each value of the tariff"),
    (lambda s: s.m.tariff(s.a, [1, 2]), "must be a dict"),
    (lambda s: s.m.piecewise(s.x, [0, 1]), r"an \(x, y\) pair"),
    (lambda s: s.m.abs(s.a), "use its .start"),
    (lambda s: abs(s.x), r"m\.abs"),
    (lambda s: s.x * s.x, r"m\.product"),
    (lambda s: s.m.allowed([s.x, s.x], [1, 2]), "row 0 of allowed must be a list"),
    (lambda s: s.m.minimize([s.x, s.x]), "as separate arguments"),
    (lambda s: s.m.freeze({}, 3), "Result"),
]


@pytest.mark.parametrize(
    ("mistake", "words", "error"),
    [(*each, ModelError) for each in WRONG_VALUES] + [(*each, TypeError) for each in WRONG_TYPES],
)
def test_a_mistake_raises_at_its_line(mistake, words, error):
    with pytest.raises(error, match=words):
        mistake(shop())


def test_a_refused_call_leaves_the_model_as_it_was():
    s = shop()
    for mistake in (
        lambda: s.m.task("t", 1, {s.saw: s.x}, weight=-1),
        lambda: s.saw.changeover_cost({}, default=-1),
        lambda: s.m.maximize(s.x, "time"),
    ):
        with pytest.raises((ModelError, TypeError)):
            mistake()
    saw = s.saw._data
    assert (saw.has_variable_uses, saw.sequenced, s.m._data.objectives) == (False, False, ())


def test_what_was_given_can_be_read_back():
    s, week = shop(), Calendar([(5, 7)], 7)
    assert s.crew.tasks == [s.a, s.b]
    task = s.m.task("t", 1, {s.crew: s.x, s.saw: 0}, calendar=week, due=4, weight=3, job=17)
    assert (task.calendar, task.due, task.weight, task.job) == (week, 4, 3, "17")
    assert task.modes[0].uses[s.crew] is s.m.resource("r", s.x).capacity is s.x
    assert (s.saw.tasks, s.crew.tasks) == ([s.a, s.b], [s.a, s.b, task])
    assert (s.oven.batch, s.saw.batch, s.m.states["line"]) == (True, False, s.line)


def test_asking_twice_gives_the_same_variable():
    s = shop()
    either = s.m.task("t", modes=[Mode(1, {s.saw: 1}), Mode(2, {s.saw: 1}), Mode(3)], due=1)
    for ask in (
        s.crew.peak,
        s.saw.changeover_time,
        lambda: s.saw.directly_before(s.a, s.b),
        lambda: s.saw.is_first(s.a),
        lambda: either.runs_on(s.saw),
    ):
        assert ask() is ask()
    assert s.saw.is_first(s.a) is not s.saw.is_last(s.a)
    assert s.a.runs_on(s.saw) is s.a.present


def test_tasks_share_a_tariff_until_it_is_changed():
    s, prices = shop(), {0: 1, 5: 2}
    first, second = (s.m.tariff(task, prices)._data.definition.steps for task in (s.a, s.b))
    prices[5] = 3
    assert first is second
    assert s.m.tariff(s.a, prices)._data.definition.steps == ((0, 1), (5, 3))


def test_a_tasks_calendar_does_not_reach_others_that_share_its_mode():
    m = Model()
    saw = m.resource("saw")
    m.task("a", 2, {saw: 1}, calendar=Calendar([(0, 4)]))
    m.task("b", 2, {saw: 1})
    assert m.check(plan(m, b=(0, 2), a=(4, 6))) == []
    assert m.check(plan(m, a=(0, 2), b=(4, 6)))[0] == "task 'a' starts at 0, in a break"


def line(*names):
    m = Model()
    saw = m.resource("saw")
    for name in names:
        m.task(name, modes=[Mode(3, {saw: 1}), Mode(3)], optional=name == "spare")
    m.span("all", m.tasks)
    m.minimize(m.makespan())
    return m


def test_freezing_keeps_the_past_and_bars_the_rest_from_it():
    old = plan(line("a", "b", "spare", "gone"), a=(1, 4, 0), b=(4, 7, 0), gone=(0, 3, 1))
    m = line("rush", "spare", "b", "a")
    m.freeze(old, until=4)
    late = m.task("late", 1)
    m.add(m.tasks["spare"].present)
    m.minimize(sum(task.start for task in m.tasks))
    result = m.solve(workers=1)
    assert (result["a"].start, result["a"].mode, result["all"].end) == (1, 0, 7)
    assert {result[key].start for key in ("rush", "spare", "b", late)} == {4}


def test_a_frozen_rule_is_named_in_a_conflict():
    m = line("a")
    m.freeze(plan(m, a=(1, 4, 0)), until=2)
    m.add(m.tasks["a"].end <= 3, name="promise")
    names = {rule.name for rule in m.explain_infeasibility()}
    assert names in ({"promise", "a started at 1"}, {"promise", "a is fixed to end at 4"})


def test_a_result_that_does_not_fit_is_not_frozen():
    m, other = Model(), line("a")
    m.task("a", 3)
    with pytest.raises(ModelError, match="mode 1, which it now lacks"):
        m.freeze(plan(other, a=(0, 3, 1)), 2)
    m.timeline, other.timeline = (Timeline(date(2027, 3, day), timedelta(1)) for day in (1, 2))
    with pytest.raises(ModelError, match="counts time on"):
        m.freeze(plan(other, a=(0, 3, 0)), 2)
    assert m._data.constraints == []
