"""Models that mix the features beyond a plain shop, and that the local search holds whole."""

import random
from itertools import permutations

from cadenza import Calendar, Mode, Model

PRICES = {0: 3, 9: -1, 20: 7, 31: 0, 55: 2, 90: 5}


def mixed(seed, size=18):
    """Each feature is in about half of the models."""
    rng, m, costs = random.Random(seed), Model(horizon=600), []

    def maybe():
        return rng.random() < 0.5

    shifts = Calendar([(16, 24)], period=24) if maybe() else None
    ovens = [
        m.resource(f"oven {k}", 3 + k, calendar=shifts if k else None, batch=True) for k in (0, 1)
    ]
    booth, line = m.resource("booth", calendar=shifts), m.state("line", {(0, 1): 6, (1, 2): 0}, 2)
    crew = m.resource("crew", m.int_var(0, 5, "hired") if maybe() else 5, held_in_breaks=True)
    store = m.reservoir("store", initial=4)
    if maybe():
        ovens[0].changeovers({("a", "b"): 7}, default=2, initial="b")
        booth.changeovers({("b", "a"): 5}, default=1, initial="a", in_breaks=maybe())
    has_states, has_amounts, has_tariffs, has_crew = maybe(), maybe(), maybe(), maybe()
    for k in range(size):
        people = rng.randint(0, 2) * has_crew
        if k % 3 == 1:
            least = rng.randint(2, 4)
            duration = m.int_var(least, least + rng.randint(0, 3), f"d{k}") if maybe() else least
            able, startup = rng.sample(ovens, rng.randint(1, 2)), 1 if maybe() else None
            modes = [
                Mode(duration, {oven: rng.randint(1, 2), crew: people}, startup) for oven in able
            ]
        elif k % 6 == 2 and has_amounts:
            duration, people = m.int_var(1, 9, f"d{k}"), m.int_var(1, 3, f"x{k}")
            m.add(m.product(duration, people) >= rng.randint(3, 9))
            modes = [Mode(duration, {crew: people})]
        else:
            modes = [
                Mode(rng.randint(1, 7), {booth: 1}, 1),
                Mode(rng.randint(1, 7), {crew: people}),
            ]
        task = m.task(
            f"t{k}", modes=modes, optional=k % 7 == 6, family=rng.choice(["a", "b", None])
        )
        if k % 3:
            m.add(m.tasks[k - 1].end <= task.start)
        if has_states and maybe():
            line.require(task, rng.randrange(3))
        if has_tariffs:
            power = task.by_mode(range(1, len(modes) + 1))
            costs.append(m.product(power, m.tariff(task, PRICES)))
        if has_amounts and k % 9 == 0:
            store.consume(task, lot := m.int_var(0, 4, f"lot{k}"))
            costs.append(-3 * lot)
        due = rng.randint(0, 3 * size)
        costs += [m.tardiness(task, due), m.step(task.end, {due: 9}), -40 * task.present]
        costs += [m.abs(task.start - due)] if seed % 4 == 0 else []
    painted = [task for task in booth.tasks if not task.optional][:4]
    extras = [
        5 * crew.peak(),
        4 * crew.capacity,
        booth.changeover_time() + ovens[0].changeover_time(),
        booth.changeover_cost({("a", "b"): 20}, 3) + ovens[1].changeover_cost({}, 8),
        sum(rng.randint(-9, 9) * booth.directly_before(*pair) for pair in permutations(painted, 2)),
        7 * booth.is_first(painted[0]) - 7 * booth.is_last(painted[1]),
        m.piecewise(crew.peak(), [(0, 0), (2, 0), (3, 10)]),
    ]
    some = rng.sample(m.tasks, 5) + [task for task in m.tasks if task.optional]
    extras += [
        m.max([a.end + b.start - c.end for a, b, c in zip(some, some[1:], some[2:], strict=False)]),
        m.min([a.start + a.end for a in some[-2:]]),
        9 * m.any_of([task.in_mode(0) for task in some]),
        m.product(m.tardiness(some[0], 20), some[-1].end - some[1].start),
        m.abs(sum(task.by_mode(range(1, len(task.modes) + 1)) for task in some) - 8),
        m.max([crew.peak(), booth.changeover_time()]),
    ]
    if maybe():
        booth.at_least(1, 30, 33)
    if maybe():
        m.allowed([task.by_mode([0, 1]) for task in painted[:2]], [(0, 0), (0, 1), (1, 0)])
    m.minimize(sum(costs) + sum(extra for extra in extras if maybe()))
    return m
