"""The tasks of one resource cannot all work in its cheapest periods.

If they could be cut into pieces, the one that pays most for a unit of the resource would get the
cheapest room. What that costs bounds their share of the objective.
"""

from __future__ import annotations

from fractions import Fraction
from itertools import pairwise
from math import ceil
from typing import NamedTuple

from cadenza.constraints.arithmetic.linear import Linear
from cadenza.model.definitions import Tariff
from cadenza.model.resources import ResourceData
from cadenza.model.tasks import TaskData, longest, shortest
from cadenza.translate.implied.lagged_sums import objective_and_others
from cadenza.translate.translation import Translation

Steps = tuple[tuple[int, int], ...]


class Payer(NamedTuple):
    var: int
    weight: int  # of its tariff in the objective
    task: TaskData
    demand: int  # the least in any mode


def post_tariff_bound(t: Translation) -> None:
    for row in objective_and_others(t)[0]:
        weights, least = {var: weight for weight, var in row.terms}, 0
        for (resource, steps), payers in payers_by_resource(t, weights).items():
            t.store.spend(100 * (len(steps) + len(payers)))
            if len(payers) > 1:
                least += least_cost(t, resource, steps, payers)
                for payer in payers:
                    del weights[payer.var]
        if len(weights) < len(row.terms):
            rest = [(weight, var) for var, weight in weights.items()]
            Linear(t.engine, rest, row.limit - least, row.guard)


def payers_by_resource(
    t: Translation, weights: dict[int, int]
) -> dict[tuple[ResourceData, Steps], list[Payer]]:
    """Each counts on the resource of which it surely takes the largest share."""
    groups: dict[tuple[ResourceData, Steps], list[Payer]] = {}
    for var in t.data.variables:
        tariff = var.definition
        if not isinstance(tariff, Tariff) or tariff.task.optional or t.view(var)[0] not in weights:
            continue
        task, own = tariff.task, t.view(var)[0]
        demands = {
            resource: min(
                0 if resource in m.variable_uses else m.uses.get(resource, 0) for m in task.modes
            )
            for resource in task.modes[0].uses
            if resource.capacity
        }
        resource = max(demands, key=lambda r: demands[r] / r.capacity, default=None)
        if resource is not None and demands[resource]:
            payers = groups.setdefault((resource, tariff.steps), [])
            payers.append(Payer(own, weights[own], task, demands[resource]))
    # A task with two equal tariffs needs its room only once.
    return {key: list({p.task: p for p in payers}.values()) for key, payers in groups.items()}


def least_cost(t: Translation, resource: ResourceData, steps: Steps, payers: list[Payer]) -> int:
    """Each pays the lowest price for all of its work, and the excess for the least that it does."""
    releases, deadlines = zip(*(t.window(payer.task) for payer in payers), strict=True)
    opens, closes, clock = min(releases), max(deadlines), t.clock(resource.calendar)

    def room_before(time: int) -> int:
        time = max(opens, min(time, closes))
        return resource.capacity * (time if clock is None else clock.worked(time))

    stretches = pairwise([*steps, (closes, 0)])
    rooms = [
        (price, room_before(end) - room_before(begin)) for (begin, price), (end, _) in stretches
    ]
    rooms = sorted((room for room in rooms if room[1] > 0), reverse=True)
    lowest, cost = rooms[-1][0] if rooms else 0, Fraction()
    for _, weight, task, demand in sorted(payers, key=lambda p: -Fraction(p.weight, p.demand)):
        least, most = min(map(shortest, task.modes)), min(max(map(longest, task.modes)), closes)
        cost += weight * lowest * (least if lowest > 0 else most)
        needed = least * demand
        while needed and rooms:
            price, room = rooms.pop()
            taken = min(needed, room)
            cost, needed = (
                cost + Fraction(weight * (price - lowest) * taken, demand),
                needed - taken,
            )
            if taken < room:
                rooms.append((price, room - taken))
    return ceil(cost)
