import random

import pytest

from cadenza import Model
from cadenza.kernel.literals import INFINITY
from support.models.lns import Alone


def project(seed):
    """Lags, and costs of earliness, tardiness and time in process. There is no order to choose."""
    rng, m = random.Random(seed), Model(horizon=60)
    tasks, costs = [m.task(f"T{k}", rng.randint(1, 4)) for k in range(9)], []
    for k, task in enumerate(tasks):
        due = rng.randrange(40)
        costs += [
            rng.randint(0, 5) * m.earliness(task, due),
            rng.randint(0, 5) * m.tardiness(task, due),
        ]
        for earlier in rng.sample(tasks[:k], min(k, 2)):
            m.add(earlier.end <= task.start)
            if rng.random() < 0.3:
                m.add(task.start <= earlier.end + 28)
                costs.append(rng.randint(1, 2) * (task.start - earlier.end))
    m.minimize(sum(costs))
    return m


@pytest.mark.parametrize("seed", range(25))
def test_the_times_for_an_order_are_optimal_without_any_search(seed):
    search = Alone(project(seed)).search
    conflicts = search.step.conflicts
    assert search.step.retime(-INFINITY, INFINITY)
    best = project(seed).solve(workers=1, search="vsids")
    assert (best.status, best.objective) == ("optimal", search.objective)
    assert search.step.conflicts == conflicts
