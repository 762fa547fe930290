"""Orders that are done whole or not at all, and orders whose lateness costs a fixed sum."""

import random
from itertools import pairwise

import pytest

from cadenza import Model
from cadenza.search.local.curves import value_at
from cadenza.search.local.problem import Problem, Total
from cadenza.search.local.schedule.costs.ramps import FAR, FINENESS, ramps
from support.local import best_of, results


def order_book(seed, declinable):
    rng, m, losses = random.Random(seed), Model(), []
    machines = [m.resource(f"m{k}") for k in range(3)]
    for order in range(10):
        release, profit = rng.randint(0, 20), rng.randint(10, 90)
        window = {"optional": True, "deadline": release + 32} if declinable else {}
        steps = [
            m.task(f"{order}.{k}", rng.randint(4, 10), {machine: 1}, release=release, **window)
            for k, machine in enumerate(rng.sample(machines, 3))
        ]
        for a, b in pairwise(steps):
            m.add(a.end <= b.start)
            m.add(a.present == b.present)
        lost = ~steps[-1].present if declinable else m.is_late(steps[-1], release + 32)
        losses.append(profit * lost)
    m.minimize(sum(losses))
    return m


@pytest.mark.parametrize("declinable", [True, False])
@pytest.mark.parametrize("seed", range(3))
def test_annealing_alone_finds_the_orders_that_complete_search_proves_best(seed, declinable):
    m = order_book(seed, declinable)
    proved = m.solve(workers=1, search="vsids")
    assert proved.status == "optimal" and proved.objective > 0
    assert best_of(m, 20_000_000, seed).objective == proved.objective


def test_a_ramp_turns_a_jump_into_a_steady_rise_and_leaves_the_rest():
    late, tardy = ((49, 0, 0), (50, 600, 0)), ((49, 0, 0), (50, 0, 3))
    guide = ramps(Problem([], [], [], Total(0, {}, {1: late, 3: tardy})), 10)
    assert list(guide.curves) == [1]
    times = range(49, 51 + 10 * FAR)
    smooth = [value_at(late, t) + value_at(guide.curves[1], t) / FINENESS for t in times]
    assert (smooth[0], smooth[-1]) == (0, 600)
    assert all(0 <= b - a <= 16 for a, b in pairwise(smooth))


def test_a_large_order_book_has_a_plan_soon_after_the_priority_rules():
    rng, m = random.Random(1), Model()
    machines, costs = [m.resource(f"machine {k}") for k in range(10)], []
    for order in range(400):
        release = rng.randint(0, 4000)
        window = {"release": release, "deadline": release + 400, "optional": True}
        steps = [
            m.task(f"{order} {machine.name}", rng.randint(20, 90), {machine: 1}, **window)
            for machine in rng.sample(machines, 4)
        ]
        for a, b in pairwise(steps):
            m.add(a.end <= b.start)
            m.add(a.present == b.present)
        costs += [900 * ~steps[-1].present, m.tardiness(steps[-1], release + 300)]
    m.minimize(sum(costs))
    *_, last = results(m, 40_000_000)
    assert last.objective < 0.9 * 900 * 400
