import random

import pytest

from cadenza.constraints.relaxations.load import Load
from cadenza.constraints.relaxations.workload import Workload
from cadenza.kernel.engine import Engine
from cadenza.kernel.literals import TRUE
from support.engine.audit import Audit
from support.engine.unary import subsets
from support.engine.working_table import WorkingTable


@pytest.mark.parametrize("breaks", [False, True])
def test_it_fails_just_when_some_set_overloads_its_window(breaks):
    rng = random.Random(1)
    explained = 0
    for _ in range(60):
        engine, capacity, loads, variables = Engine(), rng.randint(1, 3), [], []
        table = WorkingTable.random(rng, 30, 10) if breaks else None
        worked = table.worked if table else int
        for _ in range(4):
            presence = TRUE if rng.random() < 0.7 else engine.store.new_var(0, 1)
            est, length = rng.randint(0, 4), rng.randint(1, 3)
            start = engine.store.new_var(est, est + rng.randint(0, 3))
            loads.append(Load(start, start, length, rng.randint(1, capacity * length), presence))
            variables += {start, presence} - {TRUE}

        def fits(values, loads=loads, capacity=capacity, worked=worked):
            return all(
                sum(a.energy for a in part) + capacity * min(worked(values[a.start]) for a in part)
                <= capacity * max(worked(values[a.end]) + a.length for a in part)
                for part in subsets([load for load in loads if values[load.presence]])
            )

        audit = Audit(engine, variables, fits)
        rule = Workload(engine, loads, capacity, table and table.calendar)
        rule.adaptive = False
        rule.join_search()
        explained += audit.run(rng)
    assert explained > 40


def test_energy_that_could_overflow_is_refused():
    engine = Engine()
    start = engine.store.new_var(0, 10**12)
    with pytest.raises(OverflowError):
        Workload(engine, [Load(start, start, 1, 1)], 10**9, None)


def test_variable_energies_hold_up_a_variable_capacity():
    rng, explained = random.Random(2), 0
    for _ in range(40):
        engine, loads = Engine(), []
        level, factor = engine.store.new_var(0, 4), engine.store.new_var(0, 2)
        for _ in range(3):
            est, length = rng.randint(0, 3), rng.randint(1, 3)
            start = engine.store.new_var(est, est + rng.randint(0, 3))
            loads.append(
                Load(start, start, length, rng.randint(1, 5), TRUE, rng.choice([TRUE, factor]))
            )

        def fits(values, loads=loads, level=level):
            return all(
                sum(a.energy * values[a.factor] for a in part)
                <= values[level]
                * (max(values[a.end] + a.length for a in part) - min(values[a.start] for a in part))
                for part in subsets(loads)
            )

        audit = Audit(engine, [level, factor, *(load.start for load in loads)], fits)
        rule = Workload(engine, loads, 1, None, [level ^ 1], level)
        rule.adaptive = False
        rule.join_search()
        explained += audit.run(rng)
    assert explained > 100
