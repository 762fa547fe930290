"""Variables and literals."""

from __future__ import annotations

from collections.abc import Iterable
from contextvars import ContextVar
from typing import TYPE_CHECKING, TypeAlias

from cadenza.errors import ModelError, listed
from cadenza.limits import MAX_VARIABLES
from cadenza.model.data import ModelData, new_name
from cadenza.model.definitions import Before, Definition, Makespan, OfResource, OfTask
from cadenza.model.plain import plain
from cadenza.time.reading import Time, time_of

if TYPE_CHECKING:
    from cadenza.model.tasks import TaskData

# The name of a derived variable quotes those that it is made from, but not without end.
_NAME_DEPTH = ContextVar("name_depth", default=0)


@plain
class VariableData:
    owner: ModelData
    index: int
    definition: Definition | None  # None for a declared one
    task: TaskData | None  # the task that it is the start or end of
    given_name: str | None

    @property
    def name(self) -> str:
        if self.given_name is not None:
            return self.given_name
        depth = _NAME_DEPTH.get()
        if depth >= 3 and not isinstance(self.definition, OfTask | Makespan | Before | OfResource):
            return "..."
        token = _NAME_DEPTH.set(depth + 1)
        try:
            return str(self.definition)
        finally:
            _NAME_DEPTH.reset(token)

    def __repr__(self) -> str:
        return self.name


@plain
class IntVarData(VariableData):
    low: int
    high: int
    values: tuple[int, ...] | None  # in rising order; None if the range has no holes


class BoolVarData(VariableData):
    __slots__ = ()


@plain
class Negated:
    var: BoolVarData

    def __repr__(self) -> str:
        return f"~{self.var}"


Literal: TypeAlias = BoolVarData | Negated


def variable_of(literal: Literal) -> BoolVarData:
    return literal.var if isinstance(literal, Negated) else literal


def negation_of(literal: Literal) -> Literal:
    return literal.var if isinstance(literal, Negated) else Negated(literal)


def next_index(model: ModelData) -> int:
    index = len(model.variables)
    if index >= MAX_VARIABLES:
        raise ModelError(f"a model holds at most {MAX_VARIABLES:_} variables")
    return index


def add_int_var(
    model: ModelData,
    low: Time | None = None,
    high: Time | None = None,
    name: str | None = None,
    values: Iterable[Time] | None = None,
) -> IntVarData:
    name = _declared_name(model, name, "int")
    allowed = None
    if values is None and low is not None and high is not None:
        low = time_of(model.timeline, low, f"the low bound of {name!r}", "up")
        high = time_of(model.timeline, high, f"the high bound of {name!r}", "down", low)
    elif values is not None and low is None and high is None:
        given, each = listed(values, f"the values of {name!r}"), f"each value of {name!r}"
        ordered = sorted({time_of(model.timeline, value, each) for value in given})
        if not ordered:
            raise ModelError(f"variable {name!r} needs at least one value")
        low, high = ordered[0], ordered[-1]
        allowed = tuple(ordered) if len(ordered) <= high - low else None
    else:
        raise TypeError(f"variable {name!r} needs either low and high, or values")
    var = IntVarData(model, next_index(model), None, None, name, low, high, allowed)
    model.variables.append(var)
    model.variable_named[name] = var
    return var


def add_bool_var(model: ModelData, name: str | None = None) -> BoolVarData:
    name = _declared_name(model, name, "bool")
    var = model.variable_named[name] = BoolVarData(model, next_index(model), None, None, name)
    model.variables.append(var)
    return var


def add_derived(model: ModelData, definition: Definition) -> VariableData:
    var = VariableData(model, next_index(model), definition, None, None)
    model.variables.append(var)
    return var


def add_derived_literal(model: ModelData, definition: Definition) -> BoolVarData:
    var = BoolVarData(model, next_index(model), definition, None, None)
    model.variables.append(var)
    return var


def makespan_of(model: ModelData) -> VariableData:
    if model.makespan is None:
        model.makespan = add_derived(model, Makespan())
    return model.makespan


def _declared_name(model: ModelData, name: str | None, kind: str) -> str:
    taken = model.variable_named
    name = f"{kind}#{len(taken)}" if name is None else name
    return new_name(name, "variable", taken, MAX_VARIABLES)
