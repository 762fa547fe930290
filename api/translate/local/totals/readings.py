"""What a total, or a measure of a whole resource, comes to in a plan."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import accumulate, pairwise
from math import prod

from cadenza.search.local.curves import value_at
from cadenza.search.local.problem import (
    EDGE,
    Curve,
    Height,
    Neighbours,
    Nested,
    Plan,
    Point,
    Shortfall,
    Task,
    Total,
    Tour,
)


def value_in(total: Total, plan: Plan, tasks: Sequence[Task]) -> int:
    def time(point: Point) -> int | None:
        present = plan.choices[point >> 1] < len(tasks[point >> 1].modes)
        return plan[point & 1][point >> 1] if present else None

    def values(members: Iterable[tuple[Point, Curve]]) -> list[int]:
        return [value_at(curve, at) for point, curve in members if (at := time(point)) is not None]

    value = total.constant + sum(values(total.curves.items()))
    value += sum(amounts[plan.choices[task]] for task, amounts in total.by_choice.items())
    for first, second, curve in total.gaps:
        begin, end = time(first), time(second)
        value += 0 if begin is None or end is None else value_at(curve, end - begin)
    for members, floor, empty, curve in total.peaks:
        heights = values(members)
        value += value_at(curve, max(floor, *heights) if heights else empty)
    for (point, mode), curve in total.by_mode.items():
        if plan.choices[point >> 1] == mode:
            value += sum(values([(point, curve)]))
    for measure, curve in total.measures.items():
        if isinstance(measure, Nested):
            parts = [value_in(part, plan, tasks) for part in measure.parts]
            value += value_at(curve, prod(parts) if measure.is_product else max(parts))
        else:
            value += value_at(curve, reading(measure, plan, tasks))
    return value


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
