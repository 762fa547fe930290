"""A plain answer is proved with little effort, at any unit of time and under any horizon."""

import pytest

from cadenza import Model, ModelError, Propagator
from fuzz.timed import counted_pulses
from support.models import creeping

PULSES = 1000


@pytest.mark.parametrize(("unit", "horizon"), [(1, None), (1, 10**6), (1000, None), (1000, 10**9)])
@pytest.mark.parametrize("build", creeping.MODELS)
def test_the_answer_is_proved(build, unit, horizon):
    m = Model(horizon)
    optimum = build(m, unit)
    with counted_pulses(PULSES):
        result = m.solve(workers=1)
    status = "infeasible" if optimum is None else "optimal"
    assert (result.status, result.objective) == (status, optimum)


@pytest.mark.parametrize(
    "build",
    [
        creeping.time_in_process,
        creeping.variable_durations,
        creeping.own_variables,
        creeping.waits_that_add_up,
        creeping.waits_beyond_a_limit,
        creeping.optional_jobs,
        creeping.early_and_late,
    ],
)
def test_the_bound_needs_no_search(build):
    m = Model(10**9)
    optimum = build(m, 7)
    assert m.lower_bound(rules=[]) == optimum


def test_listing_and_searched_bounds_do_not_creep_either():
    m = Model(10**9)
    creeping.three_at_once(m, 1000)
    m.minimize(m.makespan())
    assert list(m.solutions(time_limit=20)) == [] and m.lower_bound(time_limit=20) is None


def test_the_report_names_the_lags_and_the_capacity():
    m = Model(525_600)
    creeping.three_at_once(m, 1)
    conflict = m.explain_infeasibility()
    assert conflict.minimal and len(conflict) == 7


@pytest.mark.parametrize("reasons", [False, True])
def test_a_cycle_through_plug_ins_is_settled_at_once(reasons):
    m = Model(10**9)
    a, b = m.task("a", 1), m.task("b", 1)
    m.add(creeping.Follows(a.end, 0, b.start, reasons))
    m.add(creeping.Follows(b.start, 0, a.start, reasons))
    result = m.solve(workers=1, time_limit=20)
    assert result.status == "infeasible" and result.stats["propagators"]["Follows"]["calls"] < 2000


def test_a_plug_in_that_promises_nothing_is_followed_to_the_end_of_its_climb():
    class Chases(Propagator):
        def attach(self, ctx):
            ctx.watch(x)

        def propagate(self, ctx):
            ctx.set_min(y, min(ctx.min(x) + 1, 3000))

    m = Model()
    x, y = m.int_var(0, 10**9), m.int_var(0, 10**9)
    m.add(Chases())
    m.add(y <= x)
    assert m.propagate().min(x) == 3000


def test_a_promise_about_what_cannot_shift_is_refused():
    for make in (
        lambda m: m.task("a", 1, optional=True).start,
        lambda m: m.int_var(values=[1, 5]),
        lambda m: m.bool_var(),
    ):
        m = Model()
        m.add(creeping.Follows(make(m), 1, m.int_var(0, 9)))
        with pytest.raises(ModelError, match=r"ctx\.relative takes"):
            m.solve()


def test_a_forced_overlap_under_a_sum_of_distances_is_refuted_in_a_near_horizon():
    unit = 1000
    m = Model(horizon=23 * unit)
    crew = m.resource("crew", 2)
    a, b, c = (
        m.task(name, time, {crew: 1})
        for name, time in zip("abc", (2 * unit, 2 * unit, 1), strict=True)
    )
    mark = m.task("mark", 0)
    m.add(c.end <= mark.start)
    m.add(mark.start <= b.end)
    m.add(b.start + unit <= mark.end)
    m.add(a.start <= b.start)
    both = m.span("both", [c, mark])
    m.minimize(b.start - a.end + both.end - both.start)
    result = m.solve(workers=1)
    assert (result.status, result.objective) == ("optimal", 2 - 2 * unit)
    assert result.stats["conflicts"] < 3000
