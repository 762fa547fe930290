from random import Random

import pytest

from cadenza import Calendar, Mode, Model, Result
from cadenza.search.board import Board
from cadenza.solving.levelling import Levelling, suits_levelling
from cadenza.solving.options import Options
from cadenza.solving.worker import Worker
from support.local import translated


def project(seed, size=100):
    """With modes, lags, releases, several deadlines, a machine and a variable capacity."""
    rng, m = Random(seed), Model()
    crews = [m.resource("a", 200), m.resource("b", m.int_var(0, 200, "hired"))]
    lathe = m.resource("lathe")
    for k in range(size):
        modes = [
            Mode(
                rng.randint(0, 8),
                {lathe: int(k % 9 == 0)} | {crew: rng.randint(0, 6) for crew in crews},
            )
            for _ in range(1 + k % 2)
        ]
        task = m.task(f"t{k}", modes=modes, release=rng.randint(0, 9), deadline=110 + k % 3 * 10)
        if k > 20:
            m.add(rng.choice(m.tasks[k // 2 : k - 5]).end + k % 2 <= task.start)
    m.minimize(3 * crews[0].peak() + 2 * crews[1].capacity)
    return m


@pytest.mark.parametrize("seed", range(4))
def test_alone_it_lowers_the_peaks_to_near_the_mean_load(seed):
    m = project(seed)
    worker = Worker(m._data, Options(seed=seed), Board(), lambda: None)
    worker.prepare()
    [levelling] = [own for own in worker.search.methods if isinstance(own, Levelling)]
    [annealing] = [own for own in worker.search.methods if own is not levelling]
    annealing.take_turn()
    board, first = worker.board, worker.board.objective
    for _ in range(60):
        levelling.take_turn()
        result = Result(m, "feasible", worker.values(board.plan), objective=board.objective)
        assert m.check(result) == []
    assert board.objective <= 1.35 * levelling.price(levelling.floors) < first


def test_it_declines_what_the_heuristics_would_ignore():
    changes = [
        lambda m: m.task("maybe", 3, {m.resources[0]: 1}, optional=True),
        lambda m: m.task("by day", 3, calendar=Calendar([(4, 9)])),
        lambda m: m.add(m.tasks[2].start <= m.tasks[1].start + 5),
        lambda m: m.minimize(m.resources[0].peak() + m.makespan()),
    ]
    assert suits_levelling(translated(project(0, 30)).problem)
    for change in changes:
        change(m := project(0, 30))
        assert not suits_levelling(translated(m).problem)
