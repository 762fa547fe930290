import random
from itertools import count

import pytest

from cadenza.constraints.activity import Activity
from cadenza.constraints.temporal.network import TemporalNetwork
from cadenza.constraints.unary import post_unary_rules
from cadenza.kernel.engine import Engine
from cadenza.kernel.literals import FALSE, negated
from cadenza.search.tree.destructive import rising_bounds, shave
from support.engine.job_shop import job_shop, read_jobs
from support.engine.unary import OPTIONAL, Machine
from support.files.instances import TABLE_1, taillard
from support.files.samples import INSTANCES

FIRST = ["overload", "edge_finding", "not_first_not_last"]
SECOND = [*FIRST, "detectable_precedences"]


def destructive_bound(engine, objective, shaved=()):
    *_, bound = rising_bounds(engine, objective, shaved)
    return bound


def shop(path, rules):
    return job_shop(read_jobs(path), rules)


@pytest.mark.parametrize("name", TABLE_1)
def test_bounds_are_those_of_vilim_2004_table_1(name, tmp_path):
    path = taillard(name, tmp_path)
    found = tuple(destructive_bound(*shop(path, rules)[:2]) for rules in (FIRST, SECOND))
    assert found == TABLE_1[name]


def passes_to_refute(jobs, rules, deadline):
    """Of shaving as defined, one value at a time. None if the deadline survives them all."""
    engine, makespan, starts = job_shop(jobs, rules)

    def holds(var, value):
        return engine.assume(var, value) and engine.propagate()

    def supported(var):
        engine.open_level()
        consistent = holds(negated(var), -engine.store.min(var))
        engine.backtrack(0)
        return consistent

    if not holds(negated(makespan), -deadline):
        return 0
    for passes in count(1):
        before = engine.store.lows()
        for var in [*starts, *map(negated, starts)]:
            while not supported(var):
                if not holds(var, engine.store.min(var) + 1):
                    return passes
        if engine.store.lows() == before:
            return None


@pytest.mark.parametrize("rules", [FIRST, SECOND])
def test_shaving_runs_to_its_fixpoint(rules):
    rng = random.Random(274)  # one of the few small shops on which one pass is not enough
    jobs = [[(k, rng.randint(1, 9)) for k in rng.sample(range(8), 8)] for _ in range(8)]
    bound = destructive_bound(*job_shop(jobs, rules))
    assert passes_to_refute(jobs, rules, bound) is None
    assert passes_to_refute(jobs, rules, bound - 1) > 1


def test_bounds_rise_to_the_optimum_and_leave_the_engine_at_the_root():
    engine, makespan, starts = shop(INSTANCES / "shop6x6.txt", SECOND)
    assert engine.propagate()
    root = engine.store.lows()
    bounds = list(rising_bounds(engine, makespan, starts))
    assert bounds == sorted(set(bounds)) and bounds[-1] == 49
    assert engine.store.lows() == root


def test_an_interrupted_caller_keeps_the_best_bound_so_far(tmp_path):
    engine, makespan, starts = shop(taillard("ta01", tmp_path), SECOND)
    bounds = []

    def stop():
        if bounds and bounds[-1] >= 1193:
            raise TimeoutError

    engine.store.on_pulse = stop
    with pytest.raises(TimeoutError):
        for bound in rising_bounds(engine, makespan, starts):
            bounds.append(bound)
    assert 1193 <= bounds[-1] < 1231 and engine.store.level == 0


@pytest.mark.parametrize(("deadline", "shaved"), [(40, False), (48, True)])
def test_there_is_no_bound_when_every_value_is_refuted(deadline, shaved):
    engine, makespan, starts = shop(INSTANCES / "shop6x6.txt", SECOND)
    assert engine.assume(makespan ^ 1, -deadline)
    assert destructive_bound(engine, makespan, starts if shaved else ()) is None


def test_shaving_an_optional_start_does_not_decide_its_presence():
    machine = Machine([(0, 3, 3), (0, 9, 2, OPTIONAL)]).post(["overload"])
    assert machine.engine.propagate()
    assert shave(machine.engine, [activity.start for activity in machine.activities])
    assert machine.windows() == [(0, 3), (3, 9)]
    assert not machine.is_true(machine.activities[1].presence)


def test_a_rule_that_has_stopped_pruning_does_not_rest_during_the_trials():
    engine = Engine()
    network, makespan = TemporalNetwork(engine), engine.store.new_var(0, 1000)
    activities = [Activity(engine.store.new_var(0, 1000), 10) for _ in range(5)]
    for activity in activities:
        network.add_edge(activity.start, makespan, 10)
    order = [[FALSE] * 5] * 5  # with order literals, a rule is free to rest
    post_unary_rules(engine, activities, ["overload"], order, adaptive=True)
    assert engine.propagate()
    for _ in range(1000):
        engine.decide(makespan ^ 1, -900)
        assert engine.propagate()
        engine.backtrack(0)
    assert destructive_bound(engine, makespan) == 50
