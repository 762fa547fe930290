"""The time-table that holds several resources in one word for each period."""

import random

import pytest

from cadenza import Model
from cadenza.constraints.activity import Activity
from cadenza.constraints.cumulative import post_cumulative
from cadenza.constraints.cumulative.dense import is_dense, post_dense_timetables
from cadenza.kernel.engine import Engine
from support.engine.audit import Audit


class Project:
    def __init__(self, seed, size, slack, dense=True, unit=1):
        rng, self.engine = random.Random(seed), Engine()
        self.store = self.engine.store
        # The hash of a set of periods wraps around at 62.
        opens = [rng.choice([0, 58]) if slack > 9 else 57 for _ in range(size)]
        ests = [time + rng.randint(0, 5) for time in opens]
        self.starts = [self.store.new_var(est, est + rng.randint(0, slack)) for est in ests]
        tasks = [Activity(start, rng.randint(1, 4)) for start in self.starts]
        self.loads = []
        for capacity in [rng.choice([1, 2, 3, 4, 7, 8]) * unit for _ in range(rng.randint(1, 4))]:
            users = [task._replace(demand=rng.randint(1, capacity)) for task in tasks]
            self.loads.append(([user for user in users if rng.random() < 0.7], capacity))
        self.loads = [load for load in self.loads if is_dense(self.store, *load)]
        if dense:
            post_dense_timetables(self.engine, self.loads)
        for load in () if dense else self.loads:
            post_cumulative(self.engine, *load, ["timetable"])

    def accepts(self, values):
        return all(
            sum(b.demand for b in users if 0 <= values[a.start] - values[b.start] < b.duration)
            <= capacity
            for users, capacity in self.loads
            for a in users
        )

    def fixpoint(self):
        return self.store.lows() if self.engine.propagate() else None


@pytest.mark.parametrize("unit", [1, 2**24], ids=["one word", "several words"])
def test_inferences_and_explanations_agree_with_enumeration(unit):
    rng, prunings, failures = random.Random(1), 0, 0
    for seed in range(120):
        project = Project(seed, 4, 6, unit=unit)
        Audit(project.engine, project.starts, project.accepts).run(rng, 6)
        prunings += sum(own.prunings for own in project.engine.propagators[1:])
        failures += sum(own.failures for own in project.engine.propagators[1:])
    assert prunings > 100
    assert failures > 10


def test_it_is_as_strong_as_a_timetable_for_each_resource_after_decisions_and_backtracks():
    rng, compared = random.Random(2), 0
    for seed in range(200):
        both = Project(seed, 9, 20), Project(seed, 9, 20, dense=False)
        store = both[0].store
        for _ in range(25):
            found, expected = [project.fixpoint() for project in both]
            assert found == expected
            compared += store.level > 0
            free = [var for var in both[0].starts if store.min(var) < store.max(var)]
            if found is not None and free:
                var = rng.choice(free) ^ rng.randrange(2)
                value = rng.randint(store.min(var) + 1, store.max(var))
                for project in both:
                    project.engine.decide(var, value)
            elif store.level:
                level = rng.randrange(store.level)
                for project in both:
                    project.engine.backtrack(level)
    assert compared > 1000


@pytest.mark.parametrize("dense", [False, True])
def test_a_weaker_bound_is_explained_by_an_earlier_period(dense):
    engine = Engine()
    fixed, pushed = engine.store.new_var(2, 2), engine.store.new_var(0, 20)
    users = [Activity(fixed, 8, demand=2), Activity(pushed, 6)]
    if dense:
        post_dense_timetables(engine, [(users, 2)])
    else:
        post_cumulative(engine, users, 2, ["timetable"])
    assert engine.propagate()
    assert engine.event(0)[:3] == (pushed, 0, 6)
    assert dict(engine.reason(0, 6))[pushed] == 0
    assert dict(engine.reason(0, 4))[pushed] == -2


def test_long_or_late_tasks_are_left_to_the_other_timetable():
    store = Engine().store

    def suits(first, last, duration):
        users = [Activity(store.new_var(first, last), duration), Activity(store.new_var(0, 9), 1)]
        return is_dense(store, users, 1)

    assert suits(0, 9, 40)
    assert suits(9, 9, 200)
    assert not suits(0, 9, 62)  # the hash of its periods would cancel out
    assert not suits(0, 10**6, 1)


def test_a_project_has_the_same_optimum_in_any_unit_of_time():
    def makespan(seed, unit):
        rng, m = random.Random(seed), Model()
        crews = [m.resource(f"crew {k}", capacity=rng.randint(4, 9)) for k in range(3)]
        tasks = [
            m.task(f"{k}", unit * rng.randint(1, 9), uses={c: rng.randint(1, 4) for c in crews})
            for k in range(11)
        ]
        for first, second in [sorted(rng.sample(range(11), 2)) for _ in range(9)]:
            m.add(tasks[first].end <= tasks[second].start)
        m.minimize(m.makespan())
        result = m.solve(workers=1)
        assert result.status == "optimal"
        return result.objective

    for seed in range(8):
        assert 100 * makespan(seed, 1) == makespan(seed, 100)
