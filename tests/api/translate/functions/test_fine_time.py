"""Tasks of one machine that want the same time. A finer unit must not make the proof creep."""

import random

import pytest

from cadenza import Model
from cadenza.search.board import Board
from cadenza.search.tree.prover import Prover
from cadenza.translate import translate


def tariffs(rng, m, tasks, unit):
    prices = {time * unit: rng.choice([2, 3, 5, 9]) for time in range(0, 40, 6)}
    return [rng.randint(1, 5) * m.tariff(task, prices) for task in tasks]


def lines(last_slope):
    def costs(rng, m, tasks, unit):
        for task in tasks:
            due, early, late = rng.randint(10, 25), rng.randint(1, 4), rng.randint(3, 6)
            points = [(-1, early), (0, 0), (3, 3 * late), (4, 3 * late + last_slope)]
            yield m.piecewise(task.end, [((due + x) * unit, y * unit) for x, y in points])

    return costs


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("costs", [tariffs, lines(9), lines(1)], ids=["tariff", "convex", "capped"])
def test_a_unit_a_thousand_times_finer_gives_the_same_optimum(costs, seed):
    def solved(unit):
        rng, m = random.Random(seed), Model(horizon=40 * unit)
        line = m.resource("line")
        tasks = [m.task(f"t{k}", rng.randint(2, 8) * unit, {line: 1}) for k in range(5)]
        m.minimize(sum(costs(rng, m, tasks, unit)))
        return m.solve(workers=1, time_limit=60)

    coarse, fine = solved(1), solved(1000)
    assert (fine.status, fine.objective) == ("optimal", 1000 * coarse.objective)
    assert fine.stats["conflicts"] < 3000


def test_a_makespan_against_cheap_late_hours_does_not_creep():
    def work(unit):
        m = Model(19 * unit)
        line, prices = m.resource("line"), {8 * unit: -1, 14 * unit: 4}
        tasks = [m.task(f"t{k}", time * unit, {line: 1}) for k, time in enumerate((1, 1, 4, 2, 3))]
        m.minimize(m.makespan() + sum(m.tariff(tasks[k], prices) for k in (1, 3, 4)))
        t = translate(m._data, lambda: None)
        prover = Prover(t.problem, board := Board(), 0)
        while not board.closed:
            prover.descend()
        assert board.objective == 8 * unit
        return t.store.work

    assert work(10**6) < 5_000_000
