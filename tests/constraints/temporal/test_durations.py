from random import Random

import pytest

from cadenza.constraints.temporal.lazy_duration import LazyDuration
from cadenza.constraints.temporal.network import TemporalNetwork
from cadenza.constraints.temporal.worked_time import WorkedTime
from cadenza.constraints.temporal.working_duration import WorkingDuration
from cadenza.constraints.temporal.working_time import WorkingTime
from cadenza.kernel.engine import Engine
from cadenza.kernel.literals import INFINITY, TRUE
from support.engine.audit import Audit
from support.engine.cumulative import clock, random_calendar, works


def variables(rng, engine):
    """Start, end and duration, and a guard that is an optional task's presence or a mode's flag."""
    store, form = engine.store, rng.choice(["plain", "optional", "mode"])
    guard = TRUE if form == "plain" else store.new_var(0, 1)
    own, first = guard if form == "optional" else TRUE, rng.randint(0, 4)
    start, end = store.new_var(first, first + 4, own), store.new_var(first + 1, first + 7, own)
    return start, end, store.new_var(rng.randint(1, 2), rng.randint(2, 5)), guard


def test_a_duration_in_working_time_agrees_with_enumeration():
    rng, explained = Random(0), 0
    for _ in range(25):
        engine, calendar = Engine(), random_calendar(rng) + "0"
        start, end, duration, guard = own = variables(rng, engine)
        paused, startup = engine.store.new_var(0, 3), rng.choice([1, 2, 3, INFINITY])

        def accepts(values, own=own, paused=paused, calendar=calendar, startup=startup):
            start, end, duration, guard = (values[var] for var in own)
            periods = [works(calendar, time) for time in range(start, end)]
            return not guard or (
                (sum(periods), len(periods)) == (duration, duration + values[paused])
                and periods[-1]
                and all(periods[: min(startup, duration)])
            )

        audit = Audit(engine, {*own, paused} - {TRUE}, accepts)
        WorkingDuration(engine, start, end, duration, paused, guard, clock(calendar), startup)
        explained += audit.run(rng, 5)
    assert explained > 400


def test_a_lazy_duration_agrees_with_enumeration():
    rng, explained = Random(1), 0
    for _ in range(40):
        engine = Engine()
        start, end, duration, guard = own = variables(rng, engine)
        audit = Audit(
            engine,
            {*own} - {TRUE},
            lambda values, own=own: (
                not values[own[3]] or values[own[0]] + values[own[2]] == values[own[1]]
            ),
        )
        LazyDuration(engine, start, duration, end, guard)
        explained += audit.run(rng)
    assert explained > 200


@pytest.mark.parametrize("unit", [1, 1000])
def test_a_cycle_through_a_duration_fails_without_creeping(unit):
    engine, shifts = Engine(), WorkingTime(24 * unit, [(8 * unit, 24 * unit)], [])
    store, network = engine.store, TemporalNetwork(engine)
    start, end = store.new_var(0, 10**14), store.new_var(0, 10**14)
    WorkingDuration(engine, start, end, store.new_var(9 * unit, 20 * unit), -1, TRUE, shifts, 1)
    network.add_edge(end, start, -20 * unit)
    assert not engine.propagate() and store.work < 10**6


def test_a_time_on_the_clock_agrees_with_enumeration():
    rng, explained = Random(2), 0
    for _ in range(20):
        engine, calendar = Engine(), random_calendar(rng) + "0"
        time, work = engine.store.new_var(0, 17), engine.store.new_var(0, 17)

        def accepts(values, time=time, work=work, calendar=calendar):
            return values[work] == sum(works(calendar, t) for t in range(values[time]))

        audit = Audit(engine, [time, work], accepts)
        WorkedTime(engine, time, work, clock(calendar))
        explained += audit.run(rng)
    assert explained > 300
