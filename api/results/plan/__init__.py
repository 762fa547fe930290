"""One summary of a result, from which the page, the charts and the workbook are all made."""

from __future__ import annotations

from cadenza.results.data import ResultData
from cadenza.results.plan.breaks import pauses_of
from cadenza.results.plan.clock import Clock
from cadenza.results.plan.data import Operation, Plan
from cadenza.results.plan.figures import key_figures
from cadenza.results.plan.loads import loads_of
from cadenza.results.plan.orders import links_of, orders_of, precedences, promises
from cadenza.results.schedule import Placed
from cadenza.time.calendars import work_between


def summarise(result: ResultData) -> Plan:
    plan = Plan(result.status, result.has_schedule, Clock(result.timeline), result.seconds)
    plan.history = list(result.history)
    plan.weight_scale = result.model.weight_scale
    if result.has_schedule:
        promised = promises(result)
        present = {
            placed.task: _operation(placed, *promised.get(placed.task, (None, placed.task.weight)))
            for placed in result.schedule().placed()
        }
        plan.operations = sorted(present.values(), key=lambda each: (each.start, not each.is_span))
        plan.left_out = [task for task in result.tasks if task not in present]
        plan.end = max((each.end for each in plan.operations), default=0)
        ties = list(precedences(result))
        plan.orders = orders_of(result, plan.operations, ties)
        plan.links = links_of(present, ties)
        plan.loads = loads_of(result, present, plan.end)
    plan.figures = key_figures(plan, result)
    return plan


def _operation(placed: Placed, due: int | None, weight: int) -> Operation:
    start, end, calendar = placed.start, placed.end, placed.mode.calendar
    work = work_between(calendar, start, end)
    pauses = pauses_of(calendar, start, end, work)
    uses = {
        resource: amount for resource in placed.mode.uses if (amount := placed.amount(resource))
    }
    return Operation(start, end, pauses, placed.task, work, calendar, uses, due, weight)
