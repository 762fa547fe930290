"""An alternative between single tasks is one task with all of their modes."""

from __future__ import annotations

from collections import Counter
from collections.abc import Container

from cadenza.model import definitions as defs
from cadenza.model.constraints import Lag, LinearConstraint, SameOrder
from cadenza.model.data import ModelData
from cadenza.model.tasks import TaskData
from cadenza.model.variables import VariableData


def alternatives_in(data: ModelData, mentioned: Container[VariableData]) -> dict[TaskData, bool]:
    """Spans of which at most one member is done, and whose members' times no rule mentions.

    Each comes with whether it may be left out.
    """
    spans = [task for task in data.tasks if task.members]
    if not spans:
        return {}
    exclusive: dict[frozenset[VariableData], str] = {}
    timed = Counter(member for span in spans for member in span.members)
    timed.update(change.task for own in data.stock_changes.values() for change in own)
    timed.update(task for _, *pair in data.orders for task in pair)
    for var in data.variables:
        if isinstance(var.definition, defs.DirectlyBefore):
            timed.update((var.definition.first, var.definition.second))
        elif isinstance(var.definition, defs.AtEdge):
            timed[var.definition.task] += 1
    for required in data.required_states.values():  # a task may require a state only once
        timed.update(own for span in required for own in span.members if own in required)
    for rule in data.constraints:
        if isinstance(rule, Lag):
            timed.update((rule.first, rule.second))
        elif isinstance(rule, SameOrder):
            timed.update(task for row in rule.rows for task in row)
        elif isinstance(rule, LinearConstraint) and is_exclusion(rule):
            exclusive[frozenset([var for var, _ in rule.form.terms])] = rule.op
    found = {}
    for span in spans:
        op, first = exclusive.get(frozenset([own.present for own in span.members])), span.members[0]
        if op is not None and all(
            own.optional
            and timed[own] == 1
            and not (own.members or own.start in mentioned or own.end in mentioned)
            and (own.release, own.deadline) == (first.release, first.deadline)
            for own in span.members
        ):
            found[span] = op == "<="
    return found


def is_exclusion(rule: LinearConstraint) -> bool:
    """Whether it allows at most one of some tasks, or exactly one."""
    return (
        rule.form.constant == -1
        and rule.op != "!="
        and not rule.only_if
        and all(k == 1 and isinstance(var.definition, defs.Present) for var, k in rule.form.terms)
    )
