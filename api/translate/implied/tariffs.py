"""The tasks of one resource, or of one pool of them, cannot all work in its cheapest periods.

If they could be cut into pieces, the one that pays most for a unit of room would get the cheapest.
What that costs bounds their share of the objective.
"""

from __future__ import annotations

from fractions import Fraction
from itertools import pairwise
from math import ceil
from typing import NamedTuple

from cadenza.constraints.arithmetic.linear import Linear
from cadenza.model.definitions import Tariff
from cadenza.model.resources import ResourceData
from cadenza.model.tasks import ModeData, TaskData, longest, shortest
from cadenza.translate.implied.lagged_sums import objective_and_others
from cadenza.translate.translation import Translation

Pool = frozenset[ResourceData]
Steps = tuple[tuple[int, int], ...]


class Payer(NamedTuple):
    var: int
    weight: int  # of its tariff in the objective
    task: TaskData
    demand: int  # the least in any mode


def post_tariff_bound(t: Translation) -> None:
    for row in objective_and_others(t)[0]:
        weights, least = {var: weight for weight, var in row.terms}, 0
        for (pool, steps), payers in payers_by_pool(t, weights).items():
            t.store.spend(100 * (len(steps) + len(payers)))
            if len(payers) > 1:
                least += least_cost(t, pool, steps, payers)
                for payer in payers:
                    del weights[payer.var]
        if len(weights) < len(row.terms):
            rest = [(weight, var) for var, weight in weights.items()]
            Linear(t.engine, rest, row.limit - least, row.guard)


def payers_by_pool(
    t: Translation, weights: dict[int, int]
) -> dict[tuple[Pool, Steps], list[Payer]]:
    groups: dict[tuple[Pool, Steps], dict[TaskData, Payer]] = {}  # a task needs its room only once
    for var in t.data.variables:
        tariff = var.definition
        if not isinstance(tariff, Tariff) or tariff.task.optional or t.var(var) not in weights:
            continue
        task, own = tariff.task, t.var(var)
        uses = [use for mode in task.modes if (use := largest_share(mode))]
        if len(uses) == len(task.modes):
            payers = groups.setdefault((frozenset(r for r, _ in uses), tariff.steps), {})
            payers[task] = Payer(own, weights[own], task, min(amount for _, amount in uses))
    return {key: list(payers.values()) for key, payers in groups.items()}


def largest_share(mode: ModeData) -> tuple[ResourceData, int] | None:
    uses = [
        (r, k) for r, k in mode.uses.items() if k and r.capacity and r not in mode.variable_uses
    ]
    return max(uses, key=lambda use: use[1] / use[0].capacity, default=None)


def least_cost(t: Translation, pool: Pool, steps: Steps, payers: list[Payer]) -> int:
    """Each pays the lowest price for all of its work, and the excess for the least that it does."""
    releases, deadlines = zip(*(t.window(payer.task) for payer in payers), strict=True)
    opens, closes = min(releases), max(deadlines)
    clocks = [(resource.capacity, t.clock(resource.calendar)) for resource in pool]

    def room_before(time: int) -> int:
        time = max(opens, min(time, closes))
        return sum(size * (clock.worked(time) if clock else time) for size, clock in clocks)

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
            cost += Fraction(weight * (price - lowest) * taken, demand)
            needed -= taken
            if taken < room:
                rooms.append((price, room - taken))
    return ceil(cost)
