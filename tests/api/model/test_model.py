import copy
import pickle
import types

import numpy as np
import pytest

from cadenza import Calendar, Mode, Model, ModelError, Propagator
from support.results import schedule

WEEKDAYS = Calendar([(5, 7)], period=7)


def shop():
    m = Model()
    saw, crew = m.resource("saw"), m.resource("crew", 3, calendar=WEEKDAYS)
    cut, oil = m.task("cut", 2, {saw: 1, crew: 1}), m.task("oil", 1, {saw: 1}, optional=True)
    return types.SimpleNamespace(m=m, saw=saw, crew=crew, cut=cut, oil=oil, x=m.int_var(-1, 4, "x"))


WRONG_VALUES = [
    (lambda s: s.m.task("t", -1), "task 't': the duration must be at least 0, not -1"),
    (lambda s: s.m.task("cut", 1), "already is a task named 'cut'"),
    (lambda s: s.m.task("", 1), "must not be empty"),
    (lambda s: s.m.task("t", 10**15 + 1), "task 't': the duration must be at most"),
    (lambda s: s.m.task("t", 1, {s.saw: -1}), "task 't': the use of 'saw'"),
    (lambda s: s.m.task("t", 2, startup=0), "task 't': the startup"),
    (lambda s: s.m.task("t", 2, release=-1), "task 't': the release"),
    (lambda s: s.m.task("t", modes=[]), "task 't': modes must not be empty"),
    (lambda s: s.m.task("t", s.x), "may be -1"),
    (lambda s: s.m.task("t", 1, {shop().saw: 1}), "another model"),
    (lambda s: s.m.task("t", Model().int_var(1, 2)), "another model"),
    (lambda s: s.m.add(s.x <= shop().x), "another model"),
    (lambda s: s.m.add(s.x <= 1, only_if=~shop().oil.present), "another model"),
    (lambda s: s.m.minimize(shop().x), "another model"),
    (lambda s: s.m.lag(s.cut, shop().oil, 1), "another model"),
    (lambda s: s.m.resource("saw"), "already is a resource"),
    (lambda s: s.m.resource("r", -1), "resource 'r': the capacity"),
    (lambda s: s.m.resource("r", {3: 1}), "from time 0"),
    (lambda s: s.m.resource("r", rules=["edge_findin"]), "did you mean 'edge_finding'"),
    (lambda s: s.crew.before(s.cut, s.oil), "unary"),
    (lambda s: s.saw.before(s.cut, s.cut), "two different"),
    (lambda s: s.saw.before(s.cut, s.m.task("t", 1)), "'t' does not use 'saw'"),
    (lambda s: s.saw.setup_time(s.cut, s.oil, -1), "from 'cut' to 'oil'"),
    (lambda s: s.m.reservoir("r", minimum=2, maximum=1), "maximum of reservoir 'r'"),
    (lambda s: s.m.reservoir("r").produce(s.cut, 1, at="middle"), "'start' or 'end'"),
    (lambda s: s.m.int_var(3, 2, "y"), "high bound of 'y'"),
    (lambda s: s.m.int_var(values=[]), "at least one value"),
    (lambda s: s.m.bool_var("x"), "already is a variable"),
    (lambda s: s.m.element([], s.x), "at least one item"),
    (lambda s: s.cut.in_mode(1), "mode of task 'cut'"),
    (lambda s: s.cut.by_mode([1, 2]), "must be 1 numbers"),
    (lambda s: s.m.span("all", []), "at least one task"),
    (lambda s: s.m.alternative("a", [s.oil, s.cut]), "'cut' must be optional"),
    (lambda s: s.m.alternative("a", [s.oil, [s.oil]]), "listed twice"),
    (lambda s: s.m.add(Propagator(), only_if=s.oil.present), "no only_if"),
    (lambda s: s.m.solve(search="best"), "unknown search"),
    (lambda s: s.m.solve(time_limit=float("nan")), "time_limit"),
    (lambda s: s.m.solve(workers=0), "workers"),
    (lambda s: s.m.solutions(time_limit=-1), "time_limit"),
    (lambda s: s.m.lower_bound(rules=["magic"]), "unknown rule"),
    (lambda s: Model(horizon=-1), "horizon"),
]
WRONG_TYPES = [
    (lambda s: s.m.task("t", 2.0), "task 't': the duration must be an integer"),
    (lambda s: s.m.task("t", True), "integer"),
    (lambda s: s.m.task("t", np.True_), "integer"),
    (lambda s: s.m.task("t", s.x + 1), "integer or an int_var"),
    (lambda s: s.m.task("t"), "give a duration"),
    (lambda s: s.m.task("t", 1, modes=[Mode(1)]), "belong in each Mode"),
    (lambda s: s.m.task("t", 1, [s.saw]), "must be a dict"),
    (lambda s: s.m.task("t", 1, {"saw": 1}), "must be resources"),
    (lambda s: s.m.task("t", 1, optional="no"), "True or False"),
    (lambda s: s.m.task(7, 1), "string"),
    (lambda s: s.m.resource("r", rules="ttef"), "must be a list"),
    (lambda s: s.m.resource("r", calendar=[(5, 7)]), "Calendar"),
    (lambda s: s.m.int_var(0, 3, values=[1]), "either low and high"),
    (lambda s: s.m.add(s.x), "add takes"),
    (lambda s: s.m.add(s.cut.end <= s.oil), r"use its \.start"),
    (lambda s: s.m.add(s.x <= 1, only_if=s.oil), r"use its \.present"),
    (lambda s: s.m.add(s.m.all_different([s.x, 1])), "needs no add"),
    (lambda s: s.m.lag(s.cut, s.oil), "at_least, at_most or both"),
    (lambda s: s.m.minimize(s.x <= 1), "not a number"),
    (lambda s: s.m.solve(time_limit="10"), "seconds"),
    (lambda s: s.m.solve(hint=[3]), "Result"),
    (lambda s: s.m.solve(on_solution=3), "function"),
    (lambda s: s.m.solve(brancher=len), "Brancher"),
]


@pytest.mark.parametrize(("mistake", "words"), WRONG_VALUES)
def test_a_wrong_value_is_a_model_error_that_names_it(mistake, words):
    with pytest.raises(ModelError, match=words):
        mistake(shop())


@pytest.mark.parametrize(("mistake", "words"), WRONG_TYPES)
def test_a_wrong_type_is_a_type_error_that_names_it(mistake, words):
    with pytest.raises(TypeError, match=words):
        mistake(shop())


def test_a_refused_task_leaves_no_trace():
    m = Model()
    with pytest.raises(ModelError):
        m.task("t", 1, deadline=-1)
    assert m.task("t", 1).start._data.index == 0


def test_equal_modes_share_their_data_but_not_with_values_of_the_wrong_type():
    saw = shop().saw
    assert Mode(1, {saw: 1}, 1)._data is Mode(1, {saw: 1}, 1)._data
    assert Mode(1, {saw: 1}).startup is None and Mode(1, {saw: 0}, 1).uses == {saw: 0}
    for duration, amount, startup in (1.0, 1, 1), (1, True, 1), (1, 1, 1.0):
        with pytest.raises(TypeError, match="must be an integer"):
            Mode(duration, {saw: amount}, startup)


def test_limits_on_counts(monkeypatch):
    monkeypatch.setattr("cadenza.model.tasks.MAX_TASKS", 2)
    with pytest.raises(ModelError, match="at most 2 tasks"):
        shop().m.task("third", 1)
    monkeypatch.setattr("cadenza.model.variables.MAX_VARIABLES", 7)
    with pytest.raises(ModelError, match="at most 7 variables"):
        shop().m.bool_var()


def test_arguments_are_normalised():
    s = shop()
    task = s.m.task("t", np.int8(3), {s.saw: np.int64(9), s.crew: 0}, startup=8)
    (mode,) = task.modes
    assert (type(mode.duration), mode.startup, mode.calendar) == (int, 3, None)
    assert s.cut.modes[0].calendar == WEEKDAYS
    assert Mode(0, startup=0).startup is None
    varying = s.m.resource("r", {9: 1, 0: 2, 4: 2})
    assert (varying.capacity, varying.steps) == (2, ((0, 2), (9, 1)))
    assert s.m.int_var(values=np.array([7, 1, 7])).values == (1, 7)
    assert s.m.int_var(values=[2, 1]).values is None


def test_items_are_found_by_name_and_cannot_be_changed():
    s = shop()
    assert list(s.m.tasks) == [s.cut, s.oil]
    assert s.m.tasks["oil"] is s.m.tasks[-1] is s.oil
    assert s.m.resources["crew"] is s.crew
    assert s.m.variables["x"] is s.x
    assert "cut" in s.m.tasks
    assert s.saw.before(s.cut, s.oil) is s.saw.before(s.cut, s.oil)
    with pytest.raises(KeyError, match="did you mean 'cut'"):
        s.m.tasks["cutt"]
    with pytest.raises(AttributeError, match="add a constraint"):
        s.cut.deadline = 3
    with pytest.raises(AttributeError):
        s.saw.capacity = 3
    assert repr(s.m) == "<Model: 2 tasks, 2 resources, 1 variable>"


def test_solve_takes_numpy_numbers_as_options():
    m = Model()
    m.minimize(m.task("a", 3).end)
    assert m.solve(time_limit=np.float32(60), workers=np.int64(3), search="hs").objective == 3
    assert m.solve(time_limit=np.float32(0)).status == "unknown"


@pytest.mark.parametrize("clone", [copy.deepcopy, lambda x: pickle.loads(pickle.dumps(x))])
def test_long_chains_pickle_without_deep_recursion(clone):
    m, count = Model(), 1200
    machines = [m.resource(f"r{k}") for k in range(count + 1)]
    tasks = [m.task(f"t{k}", 1, {machines[k]: 1, machines[k + 1]: 1}) for k in range(count)]
    latest, span = tasks[0].end, tasks[0]
    for k in range(1, count):
        machines[k].setup_time(tasks[k - 1], tasks[k], 0)
        m.add(machines[k].before(tasks[k - 1], tasks[k]))
        latest, span = m.max([latest, tasks[k].end]), m.span(f"s{k}", [span, tasks[k]])
    times = {f"t{k}": (k, k + 1) for k in range(count)}
    times |= {f"s{k}": (0, k + 1) for k in range(1, count)}
    last, twin = clone((latest, m))
    result = schedule(twin, **times)
    assert (twin.check(result), result[last]) == ([], count)
    assert clone(span).name == span.name
