"""Without a horizon, no schedule and no optimum is cut off."""

import pytest

from cadenza import Model, ModelError
from cadenza.limits import MAX_VALUE
from fuzz import harness
from fuzz.cases import case

FAR = 5 * 10**12  # as with milliseconds since 1970


def solved(m):
    return m.solve(workers=1, time_limit=10)


def check_like_a_long_horizon(seed):
    m = harness.build(case(seed, "open")[1])["m"]
    try:
        with harness.patched({"translate.horizon.WIDE_AT_LEAST": 2000}):
            result = solved(m)
    except ModelError:
        return False
    m.horizon = 2000
    expected = solved(m)
    assert (result.status, result.objective) == (expected.status, expected.objective)
    return result.has_schedule


def test_random_models_answer_as_under_a_long_horizon():
    assert sum(map(check_like_a_long_horizon, range(150))) > 50


@pytest.mark.parametrize(
    "date",
    [
        lambda m: FAR,
        lambda m: m.int_var(FAR, FAR + 5),
        lambda m: FAR * m.int_var(1, 2),
        lambda m: m.element([FAR + 1, FAR], m.int_var(0, 1)),
        lambda m: m.max([m.task("other", 1).end, FAR]),
        lambda m: m.task("other", 1).start + m.int_var(FAR, 2 * FAR),
    ],
)
def test_a_far_release_is_reached(date):
    m = Model()
    task = m.task("a", 1)
    m.add(task.start >= date(m))
    m.minimize(task.start)
    assert solved(m).objective == FAR


def test_a_far_due_date_is_reached():
    m = Model()
    m.minimize(m.earliness(m.task("a", 1), FAR))
    assert solved(m).objective == 0


@pytest.mark.parametrize("as_constraint", [False, True])
def test_a_far_deadline_is_reached(as_constraint):
    m = Model()
    task = m.task("a", 1, deadline=None if as_constraint else FAR)
    if as_constraint:
        m.add(task.end <= FAR)
    m.maximize(task.end)
    assert solved(m).objective == FAR


def test_times_that_multiply_are_reached():
    m = Model()
    tasks = [m.task(str(k), 1, release=1) for k in range(7)]
    for k in range(6):
        m.add(tasks[k + 1].start >= 100 * tasks[k].start)
    m.minimize(tasks[-1].start)
    assert solved(m).objective == 100**6


def test_an_objective_that_gains_from_delay_is_refused():
    m = Model()
    m.maximize(m.task("a", 1).end)
    with pytest.raises(ModelError, match="give the model a horizon"):
        solved(m)


def test_work_that_passes_the_limit_on_times_is_not_called_infeasible():
    m = Model()
    saw = m.resource("saw")
    for name in "ab":
        m.task(name, MAX_VALUE // 2 + 1, {saw: 1})
    with pytest.raises(ModelError, match="the limit on times"):
        solved(m)


@pytest.mark.parametrize("objectives", [1, 2, 3])
def test_a_gap_limit_does_not_hide_that_the_objective_is_unbounded(objectives):
    m = Model()
    m.task("t", 0)
    m.maximize(*[m.makespan()] * objectives)
    with pytest.raises(ModelError, match="keeps improving"):
        m.solve(workers=1, gap=0.3)
