"""Setup times between each task and the next one on a unary resource."""

from __future__ import annotations

from itertools import permutations
from operator import add

from cadenza.resources import Resource
from cadenza.translate.translation import Translation

# Checking the triangle inequality is cubic, so longer resources are taken to break it.
CHECKED_TASKS = 150


def post_setups(t: Translation, resource: Resource) -> None:
    """Under the triangle inequality a setup binds every later task; else only the successor."""
    members = [activity for activity, _ in t.users.get(resource, ())]
    tasks = [t.data.tasks[t.problem.owners[member]] for member in members]
    activities = [t.problem.orders.activities[member] for member in members]
    given, order = t.data.setups[resource], t.problem.orders.matrix(members)
    setup = [[given.get((first, second), 0) for second in tasks] for first in tasks]
    places = range(len(members))
    pairs = [(a, b) for a, b in permutations(places, 2) if tasks[a] is not tasks[b]]
    # arrive[c][b]: from the start of b to the start of c, if c comes next.
    arrive = [[activities[b].duration + setup[b][c] for b in places] for c in places]
    triangular = len(members) <= CHECKED_TASKS and all(
        setup[a][c] <= min(map(add, setup[a], arrive[c])) for a, c in pairs
    )
    soonest = list(map(min, arrive))
    successors: list[list[int]] = [[] for _ in places]
    predecessors: list[list[int]] = [[] for _ in places]
    for a, b in pairs:
        t.store.spend(500)
        (end, offset), start = t.view(tasks[a].end), activities[b].start
        if gap := setup[a][b] if triangular else min(setup[a][b], soonest[b]):
            t.network.add_edge(end, start, offset + gap, order[a][b])
        if not triangular:
            follows = t.new_flag()
            t.clause([follows ^ 1, order[a][b]])
            t.network.add_edge(end, start, offset + setup[a][b], follows)
            successors[a].append(follows)
            predecessors[b].append(follows)
    if triangular:
        return
    # All but one have a predecessor and none is shared, so the links form a single chain.
    firsts = [t.new_flag() for _ in places]
    t.at_most_one(firsts)
    for a in places:
        t.clause([activities[a].presence ^ 1, firsts[a], *predecessors[a]])
        t.at_most_one([firsts[a], *predecessors[a]])
        t.at_most_one(successors[a])
