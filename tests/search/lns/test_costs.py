"""LNS alone, on costs that depend on the order of a machine or on the time of day."""

import random
from itertools import pairwise, permutations

import pytest

from cadenza import Mode, Model
from cadenza.search.lns import search
from cadenza.search.lns.regions.sides import HIDDEN, OUTSIDE
from cadenza.translate.sequences import succession
from support.models.lns import Alone


def paint_shop(kind, count):
    rng, m = random.Random(0), Model(horizon=30 * count)
    lines, costs = [m.resource("left"), m.resource("right")], []
    for k in range(count):
        own = lines if k % 4 == 0 else [lines[k % 2]]
        modes = [Mode(rng.randint(5, 20), {line: 1}) for line in own]
        task = m.task(f"t{k}", modes=modes, family=str(rng.randrange(5)), optional=k % 10 == 9)
        costs += [m.tardiness(task, rng.randint(20, 7 * count)), 60 * (1 - task.present)]
    for line in lines:
        if kind == "changeovers":
            line.changeovers({("0", "1"): 5}, default=2, initial="0")
            table = {pair: rng.randint(20, 90) for pair in permutations("01234", 2)}
            costs.append(line.changeover_cost(table))
        if kind == "literals":
            tasks = list(line.tasks)
            costs += [-50 * line.directly_before(a, b) for a, b in pairwise(tasks)]
            costs += [-50 * line.is_first(tasks[3]), 50 * line.is_last(tasks[-1])]
    if kind == "tariff":
        prices = {time: rng.randint(0, 9) for time in range(0, 30 * count, 25)}
        costs += [m.tariff(task, prices) for task in m.tasks]
    m.minimize(sum(costs))
    return m


@pytest.mark.parametrize("later", [OUTSIDE, HIDDEN])
@pytest.mark.parametrize(
    ("kind", "arcs"),
    [("tariff", 0), *((kind, arcs) for kind in ("changeovers", "literals") for arcs in (0, 10**5))],
)
def test_small_regions_improve_it_and_the_whole_engine_agrees(monkeypatch, kind, arcs, later):
    monkeypatch.setattr(search, "sorts_of_region", lambda *_: [(20, later)])
    monkeypatch.setattr(succession, "ARCS", arcs)
    objectives = Alone(paint_shop(kind, 50)).run(2_000_000).objectives
    assert objectives[-1] < objectives[0]
