"""Tasks of one machine that want the same time. A finer unit must not make the proof creep."""

import random

import pytest

from cadenza import Model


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
