"""The work that resources have to do: as a bound on the makespan, and to meet a least load."""

from __future__ import annotations

from collections import Counter

from cadenza.model.constraints import AtLeast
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


def working_periods(t: Translation, rule: AtLeast) -> int:
    clock = t.clock(rule.resource.calendar)
    return clock.worked(rule.end) - clock.worked(rule.start) if clock else rule.end - rule.start


def energy_for(t: Translation, rule: AtLeast) -> tuple[int, list[dict[int, int]]]:
    """What a least load needs, and for each task the most that it gives, by the flag of its mode.

    None gives more than the least load, or for longer than the range or its own work.
    """
    resource, periods = rule.resource, working_periods(t, rule)
    gives: dict[TaskData, dict[int, int]] = {}
    for task, k in t.activity_of:
        mode = task.modes[k]
        if most := min(rule.amount, mode.uses.get(resource, 0)):
            own_pauses = t.pausing_clock(mode) not in (None, t.clock(resource.calendar))
            length = periods if own_pauses and is_held(t, resource) else min(periods, longest(mode))
            gives.setdefault(task, {})[t.flag(task.in_mode[k])] = most * length
    return rule.amount * periods, list(gives.values())
