"""Successor literals: the tasks of a short machine as a tour from a depot and back."""

from __future__ import annotations

from itertools import permutations

from cadenza.kernel.literals import FALSE
from cadenza.model.resources import ResourceData
from cadenza.translate.translation import Translation


def successor_flags(t: Translation, resource: ResourceData) -> list[list[int]]:
    """The flags "b is next after a", by place among its users. The depot comes last.

    Each node has one arc out and one in, which is a loop if it is absent. Other arcs lead forward
    in time, so they form a single circuit.
    """
    if resource in t.successors:
        return t.successors[resource]
    members = [activity for activity, _ in t.users[resource]]
    order, depot = t.problem.orders.matrix(members), len(members)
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
