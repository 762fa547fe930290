"""Plans as values of the model's variables, and back."""

from __future__ import annotations

from collections.abc import Sequence

from cadenza.model import definitions as defs
from cadenza.model.data import ModelData
from cadenza.model.variables import IntVarData
from cadenza.results.schedule import Schedule
from cadenza.search.local.problem import Plan
from cadenza.time.calendars import work_between
from cadenza.translate.local.tasks import Tasks
from cadenza.translate.local.totals.expressions import Expressions
from cadenza.translate.local.totals.readings import value_in


def task_values(data: ModelData, tasks: Tasks, plan: Plan) -> list[int | None]:
    """By variable index. Those of tasks and their durations are set, and all others are 0."""
    values: list[int | None] = [0] * len(data.variables)
    for var in tasks.owner:
        values[var.index] = tasks.resting(var)
    for task in data.tasks:
        if task.optional:
            values[task.start.index] = values[task.end.index] = None
    for ways, chosen, start, end, choice in zip(tasks.ways, tasks.chosen, *plan, strict=True):
        if choice < len(ways):
            task, mode = ways[choice]
            values[task.start.index], values[task.end.index] = start, end
            values[task.present.index] = values[task.in_mode[mode].index] = 1
            if tasks.owner:
                for var, value in chosen[choice].items():
                    values[var.index] = value
                if isinstance(duration := task.modes[mode].duration, IntVarData):
                    values[duration.index] = work_between(task.modes[mode].calendar, start, end)
    for task in data.tasks:
        if task.members and (done := [own for own in task.members if values[own.present.index]]):
            values[task.present.index] = 1
            values[task.start.index] = min([values[own.start.index] or 0 for own in done])
            values[task.end.index] = max([values[own.end.index] or 0 for own in done])
    return values


def all_values(data: ModelData, expressions: Expressions, plan: Plan) -> tuple[int | None, ...]:
    tasks, orders, (starts, ends, choices) = expressions.tasks, expressions.orders, plan
    values = task_values(data, tasks, plan)
    for var in data.variable_named.values():
        if var in orders:
            a, b = orders[var]
            both = choices[a] < len(tasks.ways[a]) and choices[b] < len(tasks.ways[b])
            values[var.index] = int(both and ends[a] <= starts[b])
        elif var not in tasks.owner:
            values[var.index] = value_in(expressions.variable(var), plan, tasks.tasks)
    schedule = Schedule(data.tasks, values, data.setups)
    for own in data.variables:
        if not isinstance(own.definition, defs.OfTask) and own.definition is not None:
            values[own.index] = schedule.derive(own.definition)
    return tuple(values)


def nearest_plan(tasks: Tasks, values: Sequence[int | None]) -> Plan:
    """To a solution of the model."""
    plan = Plan([], [], [])
    for own, ways, chosen in zip(tasks.tasks, tasks.ways, tasks.chosen, strict=True):
        fitting = [k for k, (task, mode) in enumerate(ways) if values[task.in_mode[mode].index]]
        task, _ = ways[fitting[0] if fitting else 0]
        start, end = values[task.start.index] or 0, values[task.end.index] or 0
        same = [k for k in fitting if all(values[v.index] == x for v, x in chosen[k].items())]
        fitting = same or fitting
        shorter = [k for k in fitting if own.modes[k].duration <= end - start]
        plan.starts.append(start)
        plan.ends.append(end)
        plan.choices.append(max(shorter or fitting[:1], default=len(ways) if own.optional else 0))
    return plan
