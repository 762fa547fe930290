"""The plan as the JSON that `script/plan.js` reads. Items refer to each other by position."""

from __future__ import annotations

from bisect import bisect_left
from datetime import datetime, timedelta
from itertools import pairwise
from typing import Any

from cadenza.charts.style import (
    COLOURS,
    INK,
    LATE,
    NEUTRAL,
    families_of,
    usual_colouring,
    usual_rows,
)
from cadenza.results.plan.breaks import breaks_of
from cadenza.results.plan.clock import Clock
from cadenza.results.plan.data import Load, Operation, Plan, is_machine
from cadenza.results.plan.figures import percent
from cadenza.results.plan.loads import profile
from cadenza.time.calendars import Calendar, Interval, merged

MOST_BREAKS = 10_000  # of one calendar
SHORTEST_CLOSING = timedelta(hours=3)  # so a lunch break is none
MILLISECOND = timedelta(milliseconds=1)
EPOCH = datetime(1970, 1, 1)


def payload(plan: Plan) -> dict[str, Any]:
    # The chart goes on for due dates after the end, but not so far that the plan gets lost.
    limit = min(max([plan.end, *(order.due or 0 for order in plan.orders)]), 2 * plan.end)
    places = {each.task: k for k, each in enumerate(plan.operations)}
    orders = {order.name: k for k, order in enumerate(plan.orders)}
    families = {name: k for k, name in enumerate(families_of(plan))}
    resources = {load.resource: k for k, load in enumerate(plan.loads)}
    calendars = list(dict.fromkeys(load.resource.calendar for load in plan.loads))
    if usual_rows(plan) == "task":
        calendars += {each.calendar for each in plan.operations}.difference(calendars)
    numbers = {calendar: k for k, calendar in enumerate(calendars)}

    def resource(load: Load) -> dict[str, Any]:
        return {
            "name": load.name,
            "capacity": load.capacity,
            "steps": load.steps,
            "share": "" if load.utilisation is None else percent(load.utilisation),
            "calendar": numbers[load.resource.calendar],
            "profile": None if is_machine(load.resource) else profile(load),
            "changes": [
                (each.pieces, each.length, each.before, each.after, places[each.next.task])
                for each in load.changes
            ],
        }

    def operation(each: Operation) -> dict[str, Any]:
        """Without the fields that say nothing, which keeps a large page small."""
        task, machines = each.task, each.machines
        fields = {
            "name": each.name,
            "start": each.start,
            "end": each.end,
            "work": each.work,
            "order": orders.get(each.order or ""),
            "family": families.get(task.family or ""),
            "uses": [(resources[r], n, int(r in machines)) for r, n in each.uses.items()],
            "calendar": numbers.get(each.calendar),
            "pauses": each.pauses or None,
            "changeover": each.changeover or None,
            "release": task.release or None,
            "due": each.due,
            "deadline": task.deadline,
            "isSpan": each.is_span or None,
            "columns": list(task.columns.items()) if task.columns else None,
        }
        return {key: value for key, value in fields.items() if value is not None}

    return {
        "rows": usual_rows(plan),
        "colour": usual_colouring(plan),
        "end": plan.end,
        "limit": limit,
        "clock": _clock(plan.clock, limit),
        "colours": {"series": COLOURS, "ink": INK, "neutral": NEUTRAL, "late": LATE},
        "families": list(families),
        "breaks": [breaks_of(calendar, 0, limit, MOST_BREAKS) for calendar in calendars],
        "closed": _closed(plan, limit),
        "resources": [resource(load) for load in plan.loads],
        "orders": [
            (each.name, each.due, each.lateness, each.weight / plan.weight_scale)
            for each in plan.orders
        ],
        "links": [(places[first.task], places[second.task]) for first, second in plan.links],
        "operations": [operation(each) for each in plan.operations],
    }


def _closed(plan: Plan, limit: int) -> list[Interval]:
    """When none of the operations could work, such as the nights."""
    calendars: set[Calendar | None] = {
        each.calendar for each in plan.operations if each.work and not each.is_span
    }
    if not calendars or None in calendars:
        return []
    working: list[Interval] = []
    for calendar in calendars:
        working += _between(breaks_of(calendar, 0, limit, MOST_BREAKS) or [], limit)
    timeline = plan.clock.timeline
    least = 1 if timeline is None else SHORTEST_CLOSING / timeline.unit
    return [(a, b) for a, b in _between(list(merged(working)), limit) if b - a >= least]


def _between(stretches: list[Interval], limit: int) -> list[Interval]:
    """What they leave of the time from 0 to the limit."""
    gaps = pairwise([(0, 0), *stretches, (limit, limit)])
    return [(start, end) for (_, start), (end, _) in gaps if start < end]


def _clock(clock: Clock, limit: int) -> dict[str, Any] | None:
    """From each (time, origin) of `eras` on, the wall clock shows origin + time * unit.

    So the page shows the shop's own hours, wherever it is read.
    """
    if clock.timeline is None or isinstance(clock.moment(limit), int):
        return None
    unit = clock.timeline.unit

    def origin(time: int) -> float:
        moment = clock.moment(time)
        assert isinstance(moment, datetime)
        return (moment - EPOCH - time * unit) / MILLISECOND

    eras = [(0, origin(0))]
    if clock.timeline.zone is not None and not clock.counts_days:
        fortnight = max(1, timedelta(days=14) // unit)
        for start, end in pairwise([*range(0, limit, fortnight)[:10_000], limit]):
            if origin(end) != eras[-1][1]:
                times = range(start, end + 1)
                change = times[bisect_left(times, True, key=lambda t: origin(t) != eras[-1][1])]
                eras.append((change, origin(change)))
    return {"unit": unit / MILLISECOND, "countsDays": clock.counts_days, "eras": eras}
