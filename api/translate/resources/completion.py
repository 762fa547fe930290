"""Finds the tasks that hold up each term of an objective, for the completion bound."""

from __future__ import annotations

from collections import defaultdict, deque

from cadenza.constraints.relaxations.load import Share, Supply
from cadenza.kernel.literals import TRUE
from cadenza.model.tasks import shortest
from cadenza.translate.resources.pools import Pool
from cadenza.translate.translation import Translation

SEARCHED_SHARES = 300  # with more, the bound is taken at the root only


def objective_terms(t: Translation) -> tuple[list[tuple[int, int]], int]:
    """What is minimised, as (positive weight, signed variable) pairs and a constant."""
    if t.data.objective is None:
        return [], 0
    terms, constant = t.zeroed(t.data.objective)
    sign = -1 if t.data.maximize else 1
    return [(abs(f), var ^ (sign * f < 0)) for var, f in terms.items() if f], sign * constant


def post_completion(t: Translation, pools: list[Pool]) -> None:
    terms, constant = objective_terms(t)
    if len(terms) < 2:
        return
    held_up = terms_held_up(t, [var for _, var in terms])
    supplies = []
    for pool in pools:
        shares = []
        for task, ways in pool.ways.items():
            end, energy = t.views[task.end.index], min(way.energy for way in ways)
            if energy and end is not None and end[0] in held_up:
                term, distance = held_up[end[0]]
                tail = distance - end[1] + min(shortest(way.mode) for way in ways) / 2
                shares.append(Share(term, t.var(task.start), energy, tail, t.flag(task.present)))
        if len({share.term for share in shares}) > 1:
            supplies.append(Supply(pool.capacity, pool.clock, shares))
    if supplies:
        from cadenza.constraints.relaxations.completion import Completion

        rule = Completion(t.engine, t.problem.objective, terms, constant, supplies)
        if sum(len(supply.shares) for supply in supplies) <= SEARCHED_SHARES:
            rule.join_search()


def terms_held_up(t: Translation, variables: list[int]) -> dict[int, tuple[int, int]]:
    """By variable: the nearest term that edges lead to, and how far above it that term lies."""
    edges_to: dict[int, list[tuple[int, int]]] = defaultdict(list)
    for source, target, weight, calendar in t.edges:
        binds = t.store.presence_of(target) in (TRUE, t.store.presence_of(source))
        if binds and (weight > 0 or calendar is None):
            edges_to[target].append((source, weight))
    held_up = {var: (term, 0) for term, var in enumerate(variables)}
    own = set(variables)
    waiting = deque(sorted(variables, key=lambda var: len(edges_to[var])))  # a makespan goes last
    while waiting:
        target = waiting.popleft()
        term, distance = held_up[target]
        for source, weight in edges_to[target]:
            if source not in held_up and (weight >= 0 or target in own):
                held_up[source] = term, distance + weight
                waiting.append(source)
    return held_up
