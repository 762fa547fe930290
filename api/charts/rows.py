"""The rows of a Gantt chart, each with operations that do not overlap."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from cadenza.results.plan.data import Change, Load, Operation, Plan
from cadenza.time.calendars import Calendar

Filter = Callable[[Operation], bool]


class Row(NamedTuple):
    name: str  # empty for the further lanes of one resource or order
    calendar: Calendar | None
    operations: list[Operation]
    changes: Sequence[Change] = ()


def resource_rows(plan: Plan, loads: list[Load], shown: Filter) -> list[Row]:
    rows = []
    for load in loads:
        first, *rest = _lanes(load.name, load.resource.calendar, filter(shown, load.operations))
        rows += [first._replace(changes=load.changes), *rest]
    others = [each for each in plan.operations if not each.uses and shown(each)]
    return rows + (_lanes("(no resource)", None, others) if others else [])


def order_rows(plan: Plan, shown: Filter) -> list[Row]:
    groups = [
        (order.name, order.operations) for order in sorted(plan.orders, key=lambda o: o.start)
    ]
    groups.append(("(no order)", [each for each in plan.operations if each.order is None]))
    rows = []
    for name, operations in groups:
        if own := list(filter(shown, operations)):
            calendars = {each.calendar for each in own if not each.is_span}
            rows += _lanes(name, calendars.pop() if len(calendars) == 1 else None, own)
    return rows


def task_rows(plan: Plan, shown: Filter) -> list[Row]:
    return [Row(each.name, each.calendar, [each]) for each in filter(shown, plan.operations)]


def _lanes(name: str, calendar: Calendar | None, operations: Iterable[Operation]) -> list[Row]:
    """Operations that overlap go one above the other."""
    lanes: list[list[Operation]] = []
    for each in operations:
        free = next((lane for lane in lanes if lane[-1].end <= each.start), None)
        if free is None:
            lanes.append([each])
        else:
            free.append(each)
    return [Row("" if k else name, calendar, lane) for k, lane in enumerate(lanes or [[]])]
