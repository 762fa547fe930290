"""Costs that make a late schedule the best, in models that give no horizon, in any unit of time."""

import pytest

from cadenza import Calendar, Model, ModelError


def cheap_night(m, a, b, u):
    return m.tariff(a, {0: 9, 500 * u: 1, 510 * u: 9}), 3 * u


def cheap_night_with_pauses(m, a, b, u):
    c = m.task("c", 5 * u, startup=1, calendar=Calendar([(2 * u, 10 * u)], period=10 * u))
    return m.tariff(c, {0: 9, 505 * u: -1, 525 * u: 2}), -4 * u + 2 * u


def cheap_stretch(m, a, b, u):
    c = m.task("c", m.int_var(u, 900 * u))
    return m.tariff(c, {0: 1, 300 * u: -2, 400 * u: 1, 450 * u: -1, 520 * u: 1}), -220 * u


def cheap_span(m, a, b, u):
    return m.tariff(m.span("both", [a, b]), {0: 5, 700 * u: -1, 800 * u: 5}), -100 * u


def late_step(m, a, b, u):
    return m.step(a.start, {0: 7, 900 * u: 2, 901 * u: 8}), 2


def step_of_a_wait(m, a, b, u):
    return m.step(b.start - a.end, {0: 7, 900 * u: 2}), 2


def step_of_a_tardiness(m, a, b, u):
    return m.step(m.max([a.end - 40 * u, 0]), {0: 7, 900 * u: 2}), 2


def far_valley(m, a, b, u):
    points = [(0, 0), (10 * u, 10 * u), (600 * u, -580 * u), (601 * u, -578 * u)]
    return m.piecewise(b.start, points), -580 * u


def valley_of_a_sum(m, a, b, u):
    points = [(0, 0), (10 * u, 10 * u), (600 * u, -580 * u), (601 * u, -578 * u)]
    return m.piecewise(a.start + b.start, points), -580 * u


def just_in_time(m, a, b, u):
    return m.abs(a.end - 700 * u) + m.abs(b.end - 700 * u), 4 * u


def even_wait(m, a, b, u):
    return m.abs(b.start - a.end - 300 * u), 0


def squared_lateness(m, a, b, u):
    return m.product(b.end, b.end), 49 * u * u


def squared_distance(m, a, b, u):
    return m.product(a.start - 800 * u, a.start - 800 * u), 0


def allowed_starts(m, a, b, u):
    m.allowed([a.start, b.start], [(900 * u, 901 * u), (800 * u, 950 * u), (0, 1000 * u)])
    return b.end, 954 * u


def late_guard(m, a, b, u):
    m.resources["line"].at_least(1, 600 * u, 604 * u)
    return m.makespan(), 604 * u


def slow_state(m, a, b, u):
    recipe = m.state("recipe", default=500 * u)
    recipe.require(a, "sweet")
    recipe.require(b, "sour")
    return m.makespan(), 507 * u


def pair(unit):
    m = Model()
    line = m.resource("line")
    a, b = m.task("a", 3 * unit, {line: 1}), m.task("b", 4 * unit, {line: 1})
    m.add(a.end <= b.start)
    return m, a, b


@pytest.mark.parametrize("unit", [1, 1000])
@pytest.mark.parametrize(
    "cost",
    [
        cheap_night, cheap_night_with_pauses, cheap_stretch, cheap_span, late_step, step_of_a_wait,
        step_of_a_tardiness, far_valley, valley_of_a_sum, just_in_time, even_wait, squared_lateness,
        squared_distance, allowed_starts, late_guard, slow_state,
    ],
)  # fmt: skip
def test_the_best_is_found_and_proved_without_creeping(cost, unit):
    m, a, b = pair(unit)
    objective, best = cost(m, a, b, unit)
    m.minimize(objective)
    result = m.solve(workers=1, time_limit=20)
    assert (result.status, result.objective) == ("optimal", best)
    assert result.stats["conflicts"] < 500


def test_a_later_objective_may_ask_for_a_late_schedule():
    m, a, b = pair(1)
    m.minimize(b.end - a.start, m.step(a.start, {0: 1, 5000: 0}), m.makespan())
    assert m.solve(workers=1).objectives == (7, 0, 5007)


@pytest.mark.parametrize(
    "gain",
    [
        lambda m, a, b: m.piecewise(a.end, [(0, 5), (5, 0), (6, 1)]),
        lambda m, a, b: m.tariff(m.span("both", [a, b]), {0: 1}),
        lambda m, a, b: m.product(a.end, m.int_var(-1, 1)),
    ],
)
def test_a_gain_without_end_is_refused(gain):
    m, a, b = pair(1)
    m.maximize(gain(m, a, b))
    with pytest.raises(ModelError, match="keeps improving"):
        m.solve(workers=1, time_limit=20)


@pytest.mark.parametrize(
    "function",
    [
        lambda m, x: m.piecewise(x, [(0, 0), (5, 10), (9, 10), (10, 11)]),
        lambda m, x: m.product(x, m.int_var(1, 3)),
        lambda m, x: m.product(x, m.int_var(1, 300)),
        lambda m, x: m.abs(x),
    ],
)
def test_a_cycle_through_a_function_is_refuted_at_once(function):
    m, a, b = pair(1)
    m.add(function(m, b.start) <= a.start)
    result = m.solve(workers=1, time_limit=20)
    assert result.status == "infeasible" and result.stats["conflicts"] < 500
