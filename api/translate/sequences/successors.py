"""Successor literals: the tasks of a short machine as a tour from a depot and back."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import combinations, permutations

from cadenza.constraints.activity import Activity
from cadenza.constraints.arithmetic.linear import Linear
from cadenza.constraints.intervals import Interval
from cadenza.constraints.sequence.bounds.tour import post_tour_cost
from cadenza.constraints.unary.orders import Orders
from cadenza.kernel.literals import FALSE
from cadenza.model.resources import ResourceData
from cadenza.translate.translation import Translation


def successor_flags(
    t: Translation, resource: ResourceData, order: list[list[int]]
) -> list[list[int]]:
    """The flags "b is next after a", given those for "a is before b", by place among the resource's
    users. The depot comes last.

    Each node has one arc out and one in, which is a loop if it is absent. Other arcs follow
    the order, so they form a single circuit.
    """
    if resource in t.successors:
        return t.successors[resource]
    members = [activity for activity, _ in t.users[resource]]
    depot = len(members)
    arcs = t.successors[resource] = [[FALSE] * (depot + 1) for _ in range(depot + 1)]
    for a, member in enumerate(members):
        arcs[depot][a], arcs[a][depot] = t.new_flag(), t.new_flag()
        arcs[a][a] = t.problem.orders.activities[member].presence ^ 1
    arcs[depot][depot] = t.all_of(arcs[a][a] for a in range(depot))
    for a, b in permutations(range(depot), 2):
        if order[a][b] != FALSE:
            arcs[a][b] = t.new_flag()
            for flag in arcs[depot][b], arcs[a][depot]:
                t.clause([flag ^ 1, order[a][b] ^ 1])
            t.clause([arcs[a][b] ^ 1, order[a][b]])
    for a in range(depot + 1):
        for touching in arcs[a], [row[a] for row in arcs]:
            flags = [flag for flag in touching if flag != FALSE]
            t.at_most_one(flags)
            t.clause(flags)
    return arcs


def order_of_starts(t: Translation, intervals: Sequence[Interval]) -> list[list[int]]:
    """The flags "a is before b", for tasks that may overlap. Of two that tie, the lower is."""
    orders = Orders(t.engine, t.network)
    orders.activities.extend(
        Activity(own.start[0], own.duration, own.presence) for own in intervals
    )
    order = orders.matrix(range(len(intervals)))
    for a, b in combinations(range(len(intervals)), 2):
        if order[b][a] != FALSE and not intervals[b].duration:
            t.network.add_edge(intervals[b].start[0], intervals[a].start[0], 1, order[b][a])
    return order


def bound_sums_of_arcs(
    t: Translation, pairs: Mapping[int, list[tuple[int, int]]], arcs: list[list[int]]
) -> None:
    """A sum with a price on many of a machine's literals is the cost of its tour, in other words.

    `pairs` gives each literal's arcs, with -1 for the depot.
    """
    for terms, limit, guard in t.inequalities:
        own = [(weight, var) for weight, var in terms if var & ~1 in pairs]
        if len(own) < 2 * len(arcs) or (1, t.problem.objective) in terms:
            continue
        costs = [[0] * len(arcs) for _ in arcs]
        for weight, var in own:
            for a, b in pairs[var & ~1]:
                costs[a][b] += -weight if var & 1 else weight
        cost = t.new_var(sum(map(min, costs)), sum(map(max, costs)))
        t.problem.unbranched.add(cost)
        rules = post_tour_cost(t.engine, cost, costs, arcs)
        if (1, t.problem.objective ^ 1) in terms:
            t.tours += rules
        rest = [(weight, var) for weight, var in terms if var & ~1 not in pairs]
        Linear(t.engine, [(1, cost), *rest], limit, guard)
