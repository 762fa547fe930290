"""Resources that the model implies, whose energy may say more than that of its own."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from functools import partial

from cadenza.kernel.literals import TRUE
from cadenza.model.tasks import TaskData, shortest
from cadenza.translate.resources.pools import Pool, Way
from cadenza.translate.translation import Translation

PARTS = 5  # rounding tries halves, thirds and so on up to this
CLIQUE_TASKS, CLIQUE_SEEDS = 3000, 30


def rounded(pool: Pool) -> Iterator[Pool]:
    """Demands under the best of Fekete and Schepers's dual feasible functions, if one gains.

    Such a function keeps every set of demands that fits within the capacity.
    """
    capacity, lengths = pool.capacity, Counter[int]()
    if not capacity:
        return
    for ways in pool.ways.values():
        way = min(ways, key=lambda way: way.energy)
        lengths[way.demand] += shortest(way.mode)

    def in_parts(parts: int, demand: int) -> int:
        whole, rest = divmod(parts * demand, capacity)
        return whole * (parts if rest else parts - 1)

    def polarised(small: int, demand: int) -> int:
        return 0 if demand < small else capacity if demand > capacity - small else demand

    functions = [partial(polarised, 0)]
    functions += [partial(in_parts, parts) for parts in range(2, PARTS + 1)]
    smalls = [capacity - demand + 1 for demand, _ in lengths.most_common(20)]
    functions += [partial(polarised, small) for small in smalls if 2 * small <= capacity]
    best = max(functions, key=lambda f: sum(f(d) * n for d, n in lengths.items()) / f(capacity))
    if best is not functions[0]:
        lifted = {
            task: [way._replace(demand=best(min(way.demand, capacity))) for way in ways]
            for task, ways in pool.ways.items()
        }
        yield Pool([], best(capacity), lifted, pool.clock)


def clique(t: Translation, crews: list[Pool]) -> Iterator[Pool]:
    """Long tasks no two of which can overlap, for their demands or for the precedences between
    them: the node packing bound of Mingozzi, Maniezzo, Ricciardelli and Bianco."""
    tasks = [
        task
        for task in dict.fromkeys(task for crew in crews for task in crew.ways)
        if not task.optional and len(task.modes) == 1 and type(task.modes[0].duration) is int
        if task.modes[0].calendar is None
    ]
    if not 2 < len(tasks) <= CLIQUE_TASKS:
        return
    lengths = [shortest(task.modes[0]) for task in tasks]
    clashes = clashes_between(tasks, crews)
    if not any(clashes):
        return
    apart = [one | other for one, other in zip(clashes, related(t, tasks, lengths), strict=True)]
    ranked = sorted(range(len(tasks)), key=lambda i: -lengths[i] * apart[i].bit_count() ** 3)

    def grown(first: int) -> list[int]:
        t.store.spend(20 * len(tasks))
        members, candidates = [first], apart[first]
        for i in ranked:
            if candidates >> i & 1:
                members.append(i)
                candidates &= apart[i]
        return members

    best = max(map(grown, ranked[:CLIQUE_SEEDS]), key=lambda own: sum(lengths[i] for i in own))
    if len(best) > 2:
        yield Pool([], 1, {tasks[i]: [Way(TRUE, tasks[i].modes[0], 1)] for i in best}, None)


def clashes_between(tasks: list[TaskData], crews: list[Pool]) -> list[int]:
    """By task, a bit for each other one with which it needs too much of a crew."""
    clashes, place = [0] * len(tasks), {task: i for i, task in enumerate(tasks)}
    for crew in crews:
        users = sorted(
            (own[0].demand, place[task]) for task, own in crew.ways.items() if task in place
        )
        larger, too_large = users.copy(), 0
        for demand, i in users:
            while larger and larger[-1][0] + demand > crew.capacity:
                too_large |= 1 << larger.pop()[1]
            clashes[i] |= too_large & ~(1 << i)
    return clashes


def related(t: Translation, tasks: list[TaskData], lengths: list[int]) -> list[int]:
    """By task, a bit for each one that a chain of precedences puts before or after it."""
    place = {t.var(task.start): i for i, task in enumerate(tasks)}
    arcs = sorted(
        (t.store.min(source), place[source], place[target])  # at a fixpoint, a topological order
        for source, target, weight, _ in t.edges
        if source in place and target in place and weight >= lengths[place[source]]
    )
    before, after = [0] * len(tasks), [0] * len(tasks)
    for _, first, second in arcs:
        before[second] |= before[first] | 1 << first
    for _, first, second in reversed(arcs):
        after[first] |= after[second] | 1 << second
    return [one | other for one, other in zip(before, after, strict=True)]
