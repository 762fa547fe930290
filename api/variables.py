"""Variables and literals."""

from __future__ import annotations

from contextvars import ContextVar
from typing import TYPE_CHECKING, TypeAlias

from cadenza.definitions import Before, Definition, Makespan, OfTask
from cadenza.expressions import Bound, Comparison, Expression, Linear, Operand, Relation
from cadenza.limits import MAX_VALUE

if TYPE_CHECKING:
    from cadenza.data import ModelData
    from cadenza.tasks import Task

MIN_VALUE = -MAX_VALUE
# The name of a derived variable quotes those that it is made from, but not without end.
_NAME_DEPTH = ContextVar("name_depth", default=0)


class Variable(Expression):
    """An integer that the solver decides, or that follows from others, such as the makespan."""

    # _owner comes first: pickle then meets the variables in order, and never recurses deeply.
    __slots__ = ("_owner", "_index", "_definition", "_task", "_name")  # noqa: RUF023
    __hash__ = object.__hash__

    def __init__(
        self, owner: ModelData, definition: Definition | None = None, name: str | None = None
    ) -> None:
        self._owner = owner
        self._index = len(owner.variables)
        self._definition = definition  # None for one made by int_var or bool_var
        self._task: Task | None = None  # the task that it is the start or end of
        self._name = name
        owner.variables.append(self)

    @property
    def name(self) -> str:
        if self._name is not None:
            return self._name
        depth = _NAME_DEPTH.get()
        if depth >= 3 and not isinstance(self._definition, OfTask | Makespan | Before):
            return "..."
        token = _NAME_DEPTH.set(depth + 1)
        try:
            return str(self._definition)
        finally:
            _NAME_DEPTH.reset(token)

    def _linear(self) -> Linear:
        return Linear(((self, 1),), 0)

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
        relation = Relation(self, op, other)
        if isinstance(relation._right, Expression):
            return relation
        op, step = {"<": ("<=", -1), ">": (">=", 1)}.get(op, (op, 0))
        return Bound(self, op, relation._right + step)

    def __repr__(self) -> str:
        return self.name


class TimeVar(Variable):
    """The start or end of a task. It has no value when the task is absent."""

    __slots__ = ()


class IntVar(Variable):
    """An integer from `low` to `high`, both included; one of `values` if those are given."""

    __slots__ = ("_high", "_low", "_values")

    def __init__(
        self, owner: ModelData, name: str, low: int, high: int, values: tuple[int, ...] | None
    ) -> None:
        super().__init__(owner, None, name)
        self._low, self._high, self._values = low, high, values

    @property
    def low(self) -> int:
        return self._low

    @property
    def high(self) -> int:
        return self._high

    @property
    def values(self) -> tuple[int, ...] | None:
        """The allowed values in rising order, or None if the range has no holes."""
        return self._values


class BoolVar(Variable):
    """A variable that is 0 or 1. `~b` is its negation."""

    __slots__ = ()

    def __invert__(self) -> Negation:
        return Negation(self)


class Negation(Expression):
    """`~var`, which counts as `1 - var` in an expression."""

    __slots__ = ("var",)

    def __init__(self, var: BoolVar) -> None:
        self.var = var

    def _linear(self) -> Linear:
        return Linear(((self.var, -1),), 1)

    def __invert__(self) -> BoolVar:
        return self.var

    def __repr__(self) -> str:
        return f"~{self.var}"


Literal: TypeAlias = BoolVar | Negation
Condition: TypeAlias = BoolVar | Negation | Comparison | bool
