"""On shops too large for brute force, rules on the graph and their decompositions agree."""

import copy
import random
from itertools import pairwise

import pytest

from cadenza import Mode, Model
from cadenza.search import interleaving, optimiser
from cadenza.solving import worker
from fuzz.plugins import NotBefore, OnlyIfBefore, Waits
from support.teams import PATIENCE, idle_caller


def shop(seed, plugged, jobs=5, count=3):
    rng, m = random.Random(seed), Model(horizon=20 * jobs)
    machines = [m.resource(f"m{k}") for k in range(count)]
    for job in range(jobs):
        route = []
        for step, machine in enumerate(rng.sample(machines, count)):
            choices = dict.fromkeys([machine, rng.choice(machines)])
            modes = [Mode(rng.randint(1, 6), {each: 1}) for each in choices]
            route.append(m.task(f"{job}.{step}", modes=modes))
        for first, second in pairwise(route):
            m.add(Waits(first, 1, second) if plugged else first.end + 1 <= second.start)
    for machine in machines:
        for _ in range(jobs):
            (a, b), (c, d) = (rng.sample(machine.tasks, 2) for _ in range(2))
            reasons = rng.random() < 0.5
            rule = OnlyIfBefore(machine, a, b, c, d, reasons)
            m.add(rule if plugged else machine.before(a, b) <= machine.before(c, d))
        a, b = rng.sample(machine.tasks, 2)
        m.add(NotBefore(machine, a, b) if plugged else ~machine.before(a, b))
    m.minimize(m.makespan())
    return m


@pytest.mark.parametrize("seed", range(4))
def test_the_optimum(seed):
    result, expected = (shop(seed, plugged).solve(workers=1) for plugged in (True, False))
    assert (result.status, result.objective) == (expected.status, expected.objective)


def test_without_learning():
    result = shop(0, True, jobs=3).solve(workers=1, learning=False)
    assert (result.status, result.objective) == ("optimal", shop(0, False, 3).solve().objective)


def test_every_schedule_of_the_neighbourhood_search_obeys_the_rules(monkeypatch):
    monkeypatch.setattr(interleaving, "LNS_DELAY", 0)
    monkeypatch.setattr(optimiser, "SLICE", 20_000)
    monkeypatch.setattr(worker, "HEURISTIC_TASKS", 1000)  # or those would find all twelve
    found, twin = [], shop(1, False, jobs=12)
    m = shop(1, True, jobs=12)
    result = m.solve(workers=1, on_solution=lambda r: found.append(r) or len(found) == 12)
    assert result.stats["lns_steps"] > 0
    for schedule in found:
        assert fits(twin, schedule)


def fits(twin, result):
    m = copy.copy(twin)
    for own in result.tasks:
        m.add(m.tasks[own.name].start == own.start)
        m.add(m.tasks[own.name].in_mode(own.mode))
    return m.propagate() is not None


def test_another_worker_runs_the_rules_too(monkeypatch):
    m, twin = shop(2, True), shop(2, False)
    optimum = twin.solve(workers=1).objective
    idle_caller(monkeypatch)
    result = m.solve(workers=2, time_limit=PATIENCE)
    assert (result.status, result.objective) == ("optimal", optimum) and fits(twin, result)
