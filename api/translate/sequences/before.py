"""`Resource.before`. A literal is posted only once something asks for it."""

from __future__ import annotations

from typing import TYPE_CHECKING

from cadenza.model.definitions import Before
from cadenza.model.resources import ResourceData
from cadenza.model.tasks import TaskData
from cadenza.translate.builder import View, summed

if TYPE_CHECKING:
    from cadenza.translate.translation import Translation


def make_before(t: Translation, order: Before) -> View:
    resource, first, second = order.resource, order.first, order.second
    gap = summed([(t.view(first.end), 1), (t.view(second.start), -1)])
    there = [occupies(t, first, resource), occupies(t, second, resource)]
    return t.holds(*gap, "<=", [*there, t.flag(first.present), t.flag(second.present)]), 0


def tie_to_order_literals(t: Translation, order: Before, literal: int) -> None:
    """On a resource whose users cannot overlap."""
    pairs = [
        t.problem.orders.matrix([a, b])
        for a in activities_on(t, order.first, order.resource)
        for b in activities_on(t, order.second, order.resource)
    ]
    t.clause([literal ^ 1, *(ahead for (_, ahead), _ in pairs)])
    for (_, ahead), (behind, _) in pairs:
        t.clause([ahead ^ 1, literal])
        t.clause([behind ^ 1, literal ^ 1])


def activities_on(t: Translation, task: TaskData, resource: ResourceData) -> list[int]:
    return [
        t.activity_of[task, k]
        for k, mode in enumerate(task.modes)
        if mode.uses.get(resource) and (task, k) in t.activity_of
    ]


def occupies(t: Translation, task: TaskData, resource: ResourceData) -> int:
    activities = t.problem.orders.activities
    return t.any_of(activities[a].presence for a in activities_on(t, task, resource))


def fill_in_orders(t: Translation, values: list[int | None]) -> None:
    """Give the literals that were never posted their values, from those of the tasks."""
    spans: dict[ResourceData, dict[TaskData, tuple[int, int]]] = {r: {} for r in t.data.resources}
    for task in t.data.tasks:
        start, end = values[task.start.index] or 0, values[task.end.index] or 0
        for mode, chosen in zip(task.modes, task.in_mode, strict=True):
            for resource, amount in mode.uses.items():
                if amount and end > start and values[chosen.index]:
                    spans[resource][task] = start, end
    for (resource, first, second), literal in t.data.orders.items():
        if values[literal.index] is None:
            a, b = spans[resource].get(first), spans[resource].get(second)
            values[literal.index] = int(a is not None and b is not None and a[1] <= b[0])
