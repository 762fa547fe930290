"""Variables and rules about how a resource is used: by whom, in what order, and how heavily."""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial
from typing import SupportsIndex

from cadenza.errors import ModelError, integer, within
from cadenza.model.constraints import AtLeast, add_holds
from cadenza.model.definitions import (
    AllOf,
    AnyOf,
    AtEdge,
    ChangeoverTotal,
    DirectlyBefore,
    IsFirst,
    IsLast,
    OfResource,
    Peak,
)
from cadenza.model.linear import Compared
from cadenza.model.resources import (
    ResourceData,
    check_pair,
    check_unary,
    check_unary_or_batch,
    check_user,
    mark_sequenced,
)
from cadenza.model.resources.setups import ChangeoverTable, family_name, pair_table
from cadenza.model.tasks import TaskData
from cadenza.model.variables import BoolVarData, VariableData, add_derived, add_derived_literal
from cadenza.time.reading import Time, start_of


def possible_users(resource: ResourceData) -> list[TaskData]:
    """The tasks with a mode that may take some of it."""
    tasks = resource.owner.tasks
    return [task for task in tasks if any(mode.uses.get(resource) for mode in task.modes)]


def runs_on(task: TaskData, resource: ResourceData) -> BoolVarData:
    model, key = task.owner, ("runs_on", task, resource)
    model.own(resource)
    literal: BoolVarData | None = model.made_once.get(key)
    if literal is not None:
        return literal
    ways = []
    for chosen, mode in zip(task.in_mode, task.modes, strict=True):
        amount = mode.variable_uses.get(resource)
        if amount is not None and amount.low == 0 < amount.high:
            some = add_holds(model, Compared(amount, ">=", 1))
            ways.append(add_derived_literal(model, AllOf((chosen, some))))
        elif mode.uses.get(resource):
            ways.append(chosen)
    if tuple(ways) == task.in_mode:
        literal = task.present
    else:
        literal = ways[0] if len(ways) == 1 else add_derived_literal(model, AnyOf(tuple(ways)))
    model.made_once[key] = literal
    return literal


def directly_before(resource: ResourceData, first: TaskData, second: TaskData) -> BoolVarData:
    check_pair(resource, first, second, "directly_before()")
    mark_sequenced(resource, "directly_before()")
    return _literal(DirectlyBefore(resource, first, second), first, second)


def is_first(resource: ResourceData, task: TaskData) -> BoolVarData:
    return _at_edge(IsFirst(resource, task), "is_first()")


def is_last(resource: ResourceData, task: TaskData) -> BoolVarData:
    return _at_edge(IsLast(resource, task), "is_last()")


def changeover_time(resource: ResourceData) -> VariableData:
    check_unary_or_batch(resource, "changeover_time()")
    mark_sequenced(resource, "changeover_time()")
    return _variable(ChangeoverTotal(resource, None))


def changeover_cost(
    resource: ResourceData,
    table: Mapping[tuple[str, str], SupportsIndex],
    default: SupportsIndex = 0,
) -> VariableData:
    check_unary_or_batch(resource, "changeover_cost()")
    cost = partial(integer, low=0)
    try:
        listed, default = pair_table(table, "cost", family_name, cost), cost(default, "the default")
    except (ModelError, TypeError) as error:
        raise within(f"the changeover cost of {resource.name!r}", error) from None
    mark_sequenced(resource, "changeover_cost()")
    costs = ChangeoverTable(listed, default, None, True)
    return add_derived(resource.owner, ChangeoverTotal(resource, costs))


def peak(resource: ResourceData) -> VariableData:
    return _variable(Peak(resource))


def at_least(resource: ResourceData, amount: SupportsIndex, start: Time, end: Time) -> AtLeast:
    timeline = resource.owner.timeline
    try:
        amount = integer(amount, "the amount", 0)
        start = start_of(timeline, start, "the start", "down")
        end = start_of(timeline, end, "the end", "up")
        if end < start:
            raise ModelError(f"the range from {start} to {end} ends before it starts")
    except (ModelError, TypeError) as error:
        raise within(f"at_least() of {resource.name!r}", error) from None
    return AtLeast(resource, amount, start, end)


def _at_edge(definition: AtEdge, what: str) -> BoolVarData:
    check_unary(definition.resource, what)
    check_user(definition.resource, definition.task, what)
    mark_sequenced(definition.resource, what)
    return _literal(definition, definition.task)


def _literal(definition: OfResource, *tasks: TaskData) -> BoolVarData:
    model, key = definition.resource.owner, (type(definition), definition.resource, *tasks)
    literal: BoolVarData | None = model.made_once.get(key)
    if literal is None:
        literal = model.made_once[key] = add_derived_literal(model, definition)
    return literal


def _variable(definition: OfResource) -> VariableData:
    model, key = definition.resource.owner, (type(definition), definition.resource)
    variable: VariableData | None = model.made_once.get(key)
    if variable is None:
        variable = model.made_once[key] = add_derived(model, definition)
    return variable
