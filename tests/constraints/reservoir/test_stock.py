from random import Random

import pytest

from cadenza.constraints.arithmetic.linear import Linear
from cadenza.constraints.reservoir.timetable import post_stock
from cadenza.kernel import climbs
from cadenza.kernel.literals import TRUE
from support.engine.audit import Audit
from support.engine.intervals import FORMS, Bench


def peak(spans, loads):
    used = [(*span, *own) for span, own in zip(spans, loads, strict=True) if span]
    times = {0, *(time for start, end, _, _ in used for time in (start, end))}
    return max(
        sum(during if time < end else after for start, end, during, after in used if start <= time)
        for time in times
    )


def random_stock(rng, forms):
    bench = Bench()
    intervals = [bench.draw(rng, forms, 3, 4, 0) for _ in range(rng.randint(2, 4))]
    loads = [(rng.randint(-2, 3), rng.randint(-3, 3)) for _ in intervals]
    capacity = rng.randint(-1, 3)
    audit = bench.audited(lambda spans: peak(spans, loads) <= capacity)
    post_stock(bench.engine, intervals, loads, capacity)
    return audit


@pytest.mark.parametrize("forms", [FORMS[:1], FORMS])
def test_inferences_and_explanations_agree_with_enumeration(forms):
    rng = Random(1)
    assert sum(random_stock(rng, forms).run(rng) for _ in range(200)) > 500


def test_skipped_climbs_lose_no_schedule(monkeypatch):
    monkeypatch.setattr(climbs, "PATIENCE", 2)
    monkeypatch.setattr(climbs, "LAPS", 1)
    rng, explained = Random(4), 0
    for _ in range(60):
        bench = Bench()
        bench.intervals = [bench.fixed_length(0, 11, rng.randint(0, 2)) for _ in range(3)]
        loads = [(rng.randint(-2, 3), rng.randint(-3, 3)) for _ in range(3)]
        capacity, lag = rng.randint(-1, 2), rng.randint(0, 2)
        audit = bench.audited(
            lambda spans, loads=loads, capacity=capacity, lag=lag: (
                spans[0][0] + lag <= spans[1][0] and peak(spans, loads) <= capacity
            )
        )
        first, second, _ = bench.variables
        Linear(bench.engine, [(1, first), (-1, second)], -lag)
        post_stock(bench.engine, bench.intervals, loads, capacity)
        explained += audit.run(rng, dives=2)
    assert explained > 500


@pytest.mark.parametrize("unit", [1, 10**6])
def test_a_dive_never_fails_and_its_work_ignores_the_unit(unit):
    rng, bench = Random(0), Bench()
    intervals = [bench.fixed_length(0, 10**5 * unit, unit * rng.randint(1, 50)) for _ in range(80)]
    loads = [(rng.randint(2, 6), 0) for _ in range(70)] + [(0, -1)] * 5 + [(1, 1)] * 5
    post_stock(bench.engine, intervals, loads, 8)
    starts = bench.dive(intervals)
    spans = [(start, start + i.duration) for start, i in zip(starts, intervals, strict=True)]
    assert peak(spans, loads) <= 8 and bench.store.work < 400_000


def test_tasks_that_wait_for_each_other_fail_without_creeping():
    bench = Bench()
    a, b = (bench.fixed_length(0, 10**12, 3) for _ in range(2))
    post_stock(bench.engine, [a, b], [(1, -1), (1, -1)], 0)
    assert not bench.engine.propagate()


def test_a_task_waits_for_the_last_shortage():
    bench = Bench()
    fixed = [bench.fixed_length(time, time, 0) for time in (10, 20, 10**9)]
    free = bench.fixed_length(0, 10**12, 1)
    post_stock(bench.engine, [*fixed, free], [(-2, -2), (2, 2), (-1, -1), (1, 1)], 0)
    assert bench.engine.propagate() and bench.store.min(free.start[0]) == 10**9


def test_variable_amounts_agree_with_enumeration():
    rng, explained = Random(5), 0
    for _ in range(120):
        bench = Bench()
        intervals = [bench.draw(rng, FORMS, 3, 2, 0) for _ in range(3)]
        units, capacity = (
            [(rng.randint(-1, 2), rng.randint(-2, 2)) for _ in range(3)],
            rng.randint(0, 3),
        )
        sizes = [bench.var(rng.randint(0, 1), 3) for _ in range(rng.randint(1, 2))]
        factors = [rng.choice([TRUE, *sizes]) for _ in range(3)]

        def accepts(values, bench=bench, units=units, factors=factors, capacity=capacity):
            scales = [values[factor] for factor in factors]
            loads = [(a * x, b * x) for (a, b), x in zip(units, scales, strict=True)]
            return bench.audit(lambda spans: peak(spans, loads) <= capacity)(values)

        audit = Audit(bench.engine, bench.variables, accepts)
        bench.post_durations()
        post_stock(bench.engine, intervals, units, capacity, factors)
        explained += audit.run(rng, 4)
    assert explained > 400


def test_an_amount_is_limited_in_one_step():
    bench = Bench()
    fill, draw = bench.fixed_length(0, 5, 1), bench.fixed_length(9, 20, 1)
    made, taken = bench.var(0, 10**9), bench.var(70, 10**12)
    post_stock(bench.engine, [fill, draw], [(0, -1), (1, 1)], 3, [made, taken])
    assert bench.engine.propagate()
    assert (bench.store.min(made), bench.store.max(taken)) == (67, 10**9 + 3)
