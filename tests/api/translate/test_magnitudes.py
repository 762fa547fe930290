"""At the edge of the limits the answer is right, or the model is refused: nothing overflows."""

import re

import pytest

from cadenza import Calendar, Mode, Model, ModelError
from cadenza.limits import MAX_VALUE
from cadenza.model.resources import RULES
from fuzz import harness
from fuzz.cases import case
from fuzz.explanations import Replay

FAMILIES = ["job_shop", "flexible", "rcpsp", "rcpsp_max", "rcpsp_max_cal"]
# Of times and of amounts. With the last, energies come near 2**60, past which TTEF is left out.
SCALES = [(MAX_VALUE // 700, 1), (MAX_VALUE // 700, MAX_VALUE // 7), (10**9, 10**5)]


def magnified(source, unit, weight):
    """The names under which a classic case has its times and its amounts multiplied."""

    def times(*values):
        return [None if value is None else value * unit for value in values]

    def mode(duration, uses, startup=None):
        amounts = {resource: amount * weight for resource, amount in uses.items()}
        return Mode(duration * unit, amounts, *times(startup))

    def calendar(breaks, period=None, holidays=()):
        return Calendar([times(*b) for b in breaks], *times(period), [times(*h) for h in holidays])

    class Magnified(Model):
        def __init__(self, horizon=None):
            super().__init__(*times(horizon))

        def resource(self, name, capacity=1, rules=None, **rest):
            rules = rules if rules is None else [*rules, "timetable"]  # or each time is tried
            return super().resource(name, capacity * weight, rules=rules, **rest)

        def task(self, name, modes, release=0):
            return super().task(name, modes=modes, release=release * unit)

        def lag(self, first, second, low, high, calendar=None):
            return super().lag(first, second, *times(low, high), calendar)

        def tardiness(self, task, due):
            return super().tardiness(task, due * unit)

    source = re.sub(r"\+ (\d) <=", rf"+ \1 * {unit} <=", source)
    return harness.build(source, {"Model": Magnified, "Mode": mode, "Calendar": calendar})


def check_magnified(seed, family):
    source = case(seed, family)[1]
    expected = harness.build(source)["m"].solve(workers=1)
    unit, weight = SCALES[seed % len(SCALES)]
    names = magnified(source, unit, weight)
    result, explained = harness.solve(source, names["m"], {"restart": 5}, 20)
    replay = Replay(names["m"])
    assert result.status == expected.status
    assert result.objective == (expected.objective and expected.objective * unit)
    for reason, conclusion, best, _ in explained[:200]:
        replay.check(reason, conclusion, [(replay.problem.objective ^ 1, 1 - best)])
    if result.has_schedule:
        assert names["m"].lower_bound() <= result.objective


@pytest.mark.parametrize("family", FAMILIES)
def test_the_optimum_scales_with_times_and_amounts(family):
    for seed in range(6):
        check_magnified(seed, family)


@pytest.mark.parametrize(("duration", "demand"), [(1, MAX_VALUE), (MAX_VALUE // 2, 1)])
def test_the_sums_on_a_resource_are_exact_up_to_a_limit(duration, demand):
    m = Model(duration)
    resource = m.resource("r", demand, rules=RULES)
    for k in range(2**60 // (duration * demand)):
        m.task(str(k), duration, {resource: demand})
    assert m.solve(workers=1).status == "infeasible"
    m.task("one more", duration, {resource: demand})
    with pytest.raises(ModelError, match="demands or durations"):
        m.solve(workers=1)


def test_a_sum_near_the_limit_is_exact():
    m = Model()
    xs = [m.int_var(-MAX_VALUE, MAX_VALUE) for _ in range(3)]
    m.add(301 * xs[0] + 300 * xs[1] + 299 * xs[2] <= MAX_VALUE)
    m.add(xs[1] + xs[2] >= 2 * (MAX_VALUE // 2))
    m.maximize(xs[0])
    assert m.solve(workers=1, time_limit=20).objective == -298 * MAX_VALUE // 301


@pytest.mark.parametrize(("sign", "status"), [(1, "infeasible"), (-1, "optimal")])
def test_a_constant_near_64_bits(sign, status):
    m = Model(MAX_VALUE)
    a, b = m.task("a", MAX_VALUE * 9 // 10, release=MAX_VALUE // 20), m.task("b", 1)
    m.add(sign * 10_000 * a.end <= sign * b.start)
    assert m.solve(workers=1).status == status


def test_coefficients_at_the_limit_are_exact():
    m = Model()
    flags = [m.bool_var() for _ in range(12)]
    m.add(sum(flags) <= 5)
    m.maximize(sum((MAX_VALUE - k) * flag for k, flag in enumerate(flags)))
    assert m.solve(workers=1).objective == 5 * MAX_VALUE - 10


@pytest.mark.parametrize(
    "post",
    [
        lambda m, x, y, z: m.add(MAX_VALUE * x + (MAX_VALUE - 1) * y <= 5),
        lambda m, x, y, z: m.add(MAX_VALUE * x + y + z == 5),
        lambda m, x, y, z: m.minimize(MAX_VALUE * x + y),
        lambda m, x, y, z: m.max([MAX_VALUE * x, y]),
        lambda m, x, y, z: m.all_different([MAX_VALUE * x, y]),
        lambda m, x, y, z: m.element([MAX_VALUE * x, y], z),
    ],
)
def test_a_sum_past_the_limit_is_refused(post):
    m = Model()
    post(m, *(m.int_var(-MAX_VALUE, MAX_VALUE) for _ in range(3)))
    with pytest.raises(ModelError, match="smaller coefficients"):
        m.solve(workers=1)


def test_a_calendar_that_seldom_works():
    rare = Calendar([(1, 10**9)], period=10**9)
    m = Model(MAX_VALUE)
    crew = m.resource("crew", calendar=rare)
    fits = m.task("fits", 10**6, {crew: 1}, startup=1)
    endless = m.task("endless", MAX_VALUE, {crew: 1}, startup=1, optional=True)
    far = m.task("far", 1, optional=True)
    m.lag(fits, far, at_least=MAX_VALUE, calendar=rare)
    m.lag(fits, m.task("near", 1), at_least=-MAX_VALUE, at_most=MAX_VALUE, calendar=rare)
    m.maximize(endless.present + far.present)
    result = m.solve(workers=1)
    assert (result.objective, result[fits].end) == (0, MAX_VALUE - 10**9 + 1)


@pytest.mark.parametrize("held", [True, False])
def test_a_task_that_pauses_a_trillion_times(held):
    m = Model()
    crew = m.resource("crew", calendar=Calendar([(1, 2)], period=2))
    crane = m.resource("crane", 2, held_in_breaks=held)
    m.task("long", 10**12, {crew: 1, crane: 2}, startup=1)
    m.task("short", 1, {crane: 1})
    m.minimize(m.makespan())
    if held:
        assert m.solve(workers=1).objective == 2 * 10**12
    else:
        with pytest.raises(ModelError, match="'long' would release 'crane'"):
            m.solve(workers=1)
