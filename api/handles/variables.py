"""Variables and literals."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, TypeAlias

from cadenza.errors import describe, is_boolean, listed
from cadenza.handles.expressions import (
    ROUNDING,
    Bound,
    Comparison,
    Expression,
    Operand,
    Relation,
    number_beside,
)
from cadenza.limits import MAX_VALUE
from cadenza.model import constraints
from cadenza.model.variables import BoolVarData, IntVarData, Negated, VariableData

MIN_VALUE = -MAX_VALUE


class Variable(Expression):
    """An integer that the solver decides, or that follows from others, such as the makespan."""

    __slots__ = ("_data",)
    __hash__ = object.__hash__
    _data: VariableData

    def __init__(self, data: VariableData) -> None:
        self._data = data

    @property
    def name(self) -> str:
        return self._data.name

    # Plug-ins compare with an int for every reason that they give, hence the short cuts.
    def __le__(self, other: Operand) -> Comparison:
        if type(other) is int and MIN_VALUE <= other <= MAX_VALUE:
            return Bound(self, "<=", other)
        return self._compare("<=", other)

    def __ge__(self, other: Operand) -> Comparison:
        if type(other) is int and MIN_VALUE <= other <= MAX_VALUE:
            return Bound(self, ">=", other)
        return self._compare(">=", other)

    def __eq__(self, other: Operand) -> Comparison:  # type: ignore[override]
        if type(other) is int and MIN_VALUE <= other <= MAX_VALUE:
            return Bound(self, "==", other)
        return self._compare("==", other)

    def __ne__(self, other: Operand) -> Comparison:  # type: ignore[override]
        if type(other) is int and MIN_VALUE <= other <= MAX_VALUE:
            return Bound(self, "!=", other)
        return self._compare("!=", other)

    def __lt__(self, other: Operand) -> Comparison:
        if type(other) is int and MIN_VALUE <= other <= MAX_VALUE:
            return Bound(self, "<=", other - 1)
        return self._compare("<", other)

    def __gt__(self, other: Operand) -> Comparison:
        if type(other) is int and MIN_VALUE <= other <= MAX_VALUE:
            return Bound(self, ">=", other + 1)
        return self._compare(">", other)

    def _compare(self, op: str, other: Operand) -> Comparison:
        if isinstance(other, Expression):
            return Relation(self, op, other)
        value = number_beside([(self._data, 1)], other, ROUNDING.get(op))
        op, step = {"<": ("<=", -1), ">": (">=", 1)}.get(op, (op, 0))
        return Bound(self, op, value + step)


class TimeVar(Variable):
    """The start or end of a task. It has no value when the task is absent."""

    __slots__ = ()


class IntVar(Variable):
    """An integer from `low` to `high`, both included; one of `values` if those are given."""

    __slots__ = ()
    _data: IntVarData

    @property
    def low(self) -> int:
        return self._data.low

    @property
    def high(self) -> int:
        return self._data.high

    @property
    def values(self) -> tuple[int, ...] | None:
        """The allowed values in rising order, or None if the range has no holes."""
        return self._data.values


class BoolVar(Variable):
    """A variable that is 0 or 1. `~b` is its negation."""

    __slots__ = ()
    _data: BoolVarData

    def __invert__(self) -> Negation:
        return Negation(self)


class Negation(Expression):
    """`~var`, which counts as `1 - var` in an expression."""

    __slots__ = ("var",)

    def __init__(self, var: BoolVar) -> None:
        self.var = var

    @property
    def _data(self) -> Negated:
        return Negated(self.var._data)

    def __invert__(self) -> BoolVar:
        return self.var


Literal: TypeAlias = BoolVar | Negation
Condition: TypeAlias = BoolVar | Negation | Comparison | bool


def variable_of(variable: Variable) -> VariableData:
    return variable._data


def amount_of(amount: Any, what: str) -> Any:
    """The data of an `int_var`. What is no expression is left for the model to judge."""
    if not isinstance(amount, Expression):
        return amount
    if not isinstance(amount, IntVar):
        raise TypeError(f"{what} must be an integer or an int_var, not {amount}")
    return amount._data


def condition_of(condition: object, what: str) -> constraints.Condition:
    if isinstance(condition, (Comparison, BoolVar, Negation)):
        return condition._data
    if is_boolean(condition):
        return bool(condition)
    advice = "; use its .present" if hasattr(condition, "modes") else ""
    raise TypeError(f"{what} takes literals and comparisons, not {describe(condition)}{advice}")


def conditions_of(conditions: Iterable[Condition], what: str) -> list[constraints.Condition]:
    return [condition_of(each, what) for each in listed(conditions, f"the conditions of {what}")]
