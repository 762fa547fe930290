"""The work that resources have to do: as a bound on the makespan, and to meet a least load."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from heapq import heappop, heappush
from itertools import pairwise

from cadenza.model.constraints import AtLeast
from cadenza.model.resources import ResourceData
from cadenza.model.tasks import TaskData, longest, shortest
from cadenza.translate.resources.sharing import is_held
from cadenza.translate.translation import Translation


def energy_bound(t: Translation) -> int:
    """Each resource, and all of them together, must supply what the tasks need in any mode."""
    needs: dict[int, dict[int, int]] = {}  # by activity and resource
    capacities = [resource.capacity for resource in t.users]
    for place, users in enumerate(t.users.values()):
        for activity, demand in users:
            needs.setdefault(activity, {})[place] = demand * shortest(t.modes[activity])
    own: Counter[int] = Counter()
    total = 0
    for task in t.data.tasks:
        modes = [needs.get(t.activity_of.get((task, k), -1), {}) for k in range(len(task.modes))]
        if not task.optional:
            total += min(sum(mode.values()) for mode in modes)
            for place in modes[0]:
                own[place] += min(mode.get(place, 0) for mode in modes)
    bounds = [-(-energy // capacities[place]) for place, energy in own.items() if energy]
    return max([*bounds, -(-total // (sum(capacities) or 1))])


def least_loads(t: Translation) -> list[list[AtLeast]]:
    """For each resource that has any: the highest of its least loads, as ranges that lie apart."""
    given: dict[ResourceData, list[AtLeast]] = {}
    for rule in t.data.constraints:
        if isinstance(rule, AtLeast) and rule.amount and working_periods(t, rule):
            given.setdefault(rule.resource, []).append(rule)
    return [list(highest_of(rules)) for rules in given.values()]


def highest_of(rules: list[AtLeast]) -> Iterator[AtLeast]:
    waiting = sorted(rules, key=lambda rule: -rule.start)
    begun: list[tuple[int, int]] = []  # a heap of negated amounts, each with its end
    for start, end in pairwise(sorted({time for rule in rules for time in (rule.start, rule.end)})):
        while waiting and waiting[-1].start == start:
            heappush(begun, (-waiting[-1].amount, waiting.pop().end))
        while begun and begun[0][1] <= start:
            heappop(begun)
        if begun:
            yield AtLeast(rules[0].resource, -begun[0][0], start, end)


def working_periods(t: Translation, rule: AtLeast) -> int:
    clock = t.clock(rule.resource.calendar)
    return clock.worked(rule.end) - clock.worked(rule.start) if clock else rule.end - rule.start


def energy_for(t: Translation, ranges: list[AtLeast]) -> tuple[int, list[dict[int, int]]]:
    """What a resource's least loads need, and by task the most that each mode's flag gives.

    None gives more than the highest load, or for longer than the ranges or its own work.
    """
    resource, highest = ranges[0].resource, max(rule.amount for rule in ranges)
    periods = sum(working_periods(t, rule) for rule in ranges)
    gives: dict[TaskData, dict[int, int]] = {}
    for task, k in t.activity_of:
        mode = task.modes[k]
        if most := min(highest, mode.uses.get(resource, 0)):
            own_pauses = t.pausing_clock(mode) not in (None, t.clock(resource.calendar))
            length = periods if own_pauses and is_held(t, resource) else min(periods, longest(mode))
            gives.setdefault(task, {})[t.flag(task.in_mode[k])] = most * length
    return sum(rule.amount * working_periods(t, rule) for rule in ranges), list(gives.values())
