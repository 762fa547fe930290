"""What the measures of whole resources come to in a plan."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from itertools import accumulate, pairwise

from cadenza.search.local.problem import EDGE, Height, Neighbours, Plan, Shortfall, Task, Tour


def reading(
    measure: Tour | Neighbours | Height | Shortfall, plan: Plan, tasks: Sequence[Task]
) -> int:
    uses = sorted(
        (plan.starts[number], number, demand, kind)
        for number, (task, choice) in enumerate(zip(tasks, plan.choices, strict=True))
        for mode in task.modes[choice : choice + 1]
        for resource, demand, kind in mode.uses
        if resource == measure.resource
    )
    if isinstance(measure, Tour):
        kinds = [measure.table.initial, *[kind for *_, kind in uses]]
        return sum(measure.table.time(before, after) for before, after in pairwise(kinds))
    if isinstance(measure, Neighbours):
        order = [EDGE, *[number for _, number, _, _ in uses], EDGE]
        return int((measure.first, measure.second) in pairwise(order))
    changes = Counter({0: 0})
    for start, number, demand, _ in uses:
        changes[start] += demand
        changes[plan.ends[number]] -= demand
    if not isinstance(measure, Height):
        for (_, before), (time, wanted) in pairwise([(0, 0), *measure.wanted]):
            changes[time] -= wanted - before
    times = sorted(changes)
    levels = list(accumulate(changes[time] for time in times))
    if isinstance(measure, Height):
        return max(levels)
    return sum(
        max(0, -level) * (b - a) for level, (a, b) in zip(levels, pairwise(times), strict=False)
    )
