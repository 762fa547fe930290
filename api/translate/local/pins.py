"""The tasks that a left-out rule is about. Held where a solution has them, they keep the rule."""

from __future__ import annotations

from collections.abc import Iterable

from cadenza.model import definitions as defs
from cadenza.model.resources.usage import possible_users
from cadenza.model.variables import VariableData, variable_of
from cadenza.search.local.problem import Plan, Problem, Total
from cadenza.translate.local.declared import operands_of
from cadenza.translate.local.totals.expressions import Expressions

Pin = tuple[int, int, int, int]  # a task with its start, end and choice


def tasks_behind(variables: Iterable[VariableData], expressions: Expressions) -> list[int]:
    """Those whose times and choices decide the variables."""
    tasks, queue = expressions.tasks, list(dict.fromkeys(variables))
    seen = set(queue)
    found: set[int] = set()
    for var in queue:
        own = var.definition
        rules = expressions.declared[var].rules if var in expressions.declared else []
        forms = [*operands_of(own), *[rule.form for rule in rules]]
        inputs = [other for form in forms for other, _ in form.terms]
        inputs += [variable_of(flag) for rule in rules for flag in rule.only_if]
        found.update(expressions.orders.get(var, ()))
        if isinstance(own, defs.OfTask):
            found.update([point >> 1 for point, _ in tasks.points(own.task.end, 1)])
        elif isinstance(own, defs.Before):
            inputs += [own.first.end, own.second.end]
        elif isinstance(own, defs.Tariff):
            inputs.append(own.task.end)
        elif isinstance(own, defs.OfResource):
            inputs += [task.end for task in possible_users(own.resource)]
        elif isinstance(own, defs.Makespan):
            found.update(range(len(tasks.tasks)))
        elif (task := tasks.settings.owner_of(var)) is not None:
            inputs.append(task.end)
        queue += [other for other in dict.fromkeys(inputs) if other not in seen]
        seen.update(inputs)
    return sorted(found)


def pins_in(plan: Plan, tasks: Iterable[int]) -> list[Pin]:
    return [(task, plan.starts[task], plan.ends[task], plan.choices[task]) for task in tasks]


def pinned(problem: Problem, pins: Iterable[Pin]) -> Problem:
    tasks, budgets = list(problem.tasks), list(problem.budgets)
    for number, start, end, choice in pins:
        task = tasks[number]
        if choice < len(task.modes):
            tasks[number] = task._replace(release=start, deadline=end)
        if len(task.modes) + task.optional > 1:
            others = [int(own != choice) for own in range(len(task.modes) + 1)]
            budgets.append(Total(0, {number: others}, {}))
    return problem._replace(tasks=tasks, budgets=budgets)
