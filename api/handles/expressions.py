"""Linear expressions and their comparisons, as Python's operators build them."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import date, timedelta
from typing import TYPE_CHECKING, Any, NoReturn, SupportsIndex, TypeAlias

from cadenza.errors import describe, integer, is_boolean
from cadenza.limits import MAX_VALUE
from cadenza.model.data import ModelData
from cadenza.model.linear import Compared, Linear, Quantity, Term, linear, merged
from cadenza.time.reading import Length, is_temporal, length_of, time_of
from cadenza.time.timeline import Rounding, Timeline

if TYPE_CHECKING:
    from cadenza.handles.variables import Variable

Operand: TypeAlias = "Expression | SupportsIndex | date | timedelta"

SHORT_SUM = 16  # terms; a longer sum is extended, and not copied
# Which way a date between two periods goes, so that the comparison stays true at the same times.
ROUNDING: dict[str, Rounding] = {"<=": "down", ">": "down", ">=": "up", "<": "up"}


class Expression:
    """A sum of variables times integers. Combine with + - *, compare with <= < == != >= >."""

    __slots__ = ()
    __array_ufunc__ = None  # numpy integers on the left hand over to our operators
    __hash__ = object.__hash__

    @property
    def _data(self) -> Quantity:
        raise NotImplementedError

    def __add__(self, other: Operand) -> Expression:
        if isinstance(other, Sum) and other._length > SHORT_SUM:
            return other + self
        form = linear(self._data)
        return _extended(list(form.terms), form.constant, other, 1)

    def __radd__(self, other: Operand) -> Expression:
        return self + other

    def __sub__(self, other: Operand) -> Expression:
        form = linear(self._data)
        return _extended(list(form.terms), form.constant, other, -1)

    def __rsub__(self, other: Operand) -> Expression:
        return -self + other

    def __neg__(self) -> Expression:
        return self * -1

    def __abs__(self) -> NoReturn:
        raise TypeError(f"abs({self}) needs a variable of its own; use m.abs()")

    def __mul__(self, factor: Length) -> Expression:
        if isinstance(factor, Expression):
            raise TypeError(
                f"({self}) * ({factor}) is not linear: one factor must be an integer, "
                "or else use m.product()"
            )
        form = linear(self._data)
        if is_temporal(factor):  # as in `timedelta(hours=1) * task.present`
            factor = length_of(_timeline(form.terms), factor, "a factor", None, -MAX_VALUE)
        factor = number(factor)
        terms = [(var, integer(factor * own, "a coefficient")) for var, own in form.terms]
        return Sum(terms, integer(factor * form.constant, "a constant"))

    __rmul__ = __mul__

    def __le__(self, other: Operand) -> Comparison:
        return Relation(self, "<=", other)

    def __lt__(self, other: Operand) -> Comparison:
        return Relation(self, "<", other)

    def __ge__(self, other: Operand) -> Comparison:
        return Relation(self, ">=", other)

    def __gt__(self, other: Operand) -> Comparison:
        return Relation(self, ">", other)

    def __eq__(self, other: Operand) -> Comparison:  # type: ignore[override]
        return Relation(self, "==", other)

    def __ne__(self, other: Operand) -> Comparison:  # type: ignore[override]
        return Relation(self, "!=", other)

    def __bool__(self) -> NoReturn:
        raise TypeError(
            f"{self} has no value until the model is solved, so `if`, `not`, `and` and `or` "
            "cannot take it; use only_if=, ~, m.all_of() or m.any_of(), or look it up in a result"
        )

    def __repr__(self) -> str:
        return repr(self._data)


class Sum(Expression):
    """The first `_length` terms of a list that longer sums share, so that sum() is linear."""

    __slots__ = ("_constant", "_length", "_terms")

    def __init__(self, terms: list[Term], constant: int) -> None:
        self._terms = terms
        self._length = len(terms)
        self._constant = constant

    @property
    def _data(self) -> Linear:
        if self._length == 1 and self._terms[0][1]:
            return Linear((self._terms[0],), self._constant)
        return merged(self._terms[: self._length], self._constant)

    def __add__(self, other: Operand) -> Expression:
        if isinstance(other, Sum) and other._length > max(self._length, SHORT_SUM):
            return other + self
        return _extended(self._own_terms(), self._constant, other, 1)

    def __sub__(self, other: Operand) -> Expression:
        return _extended(self._own_terms(), self._constant, other, -1)

    def _own_terms(self) -> list[Term]:
        return self._terms if len(self._terms) == self._length else self._terms[: self._length]


class Comparison:
    """A comparison of expressions: post it with `m.add`, or use it as a condition."""

    __slots__ = ()

    @property
    def _data(self) -> Compared:
        raise NotImplementedError

    def __bool__(self) -> NoReturn:
        raise TypeError(
            f"`{self}` is a constraint, not True or False. Post it with m.add(), and write "
            "`1 <= x <= 3` as two constraints. Use m.max() and m.min() for Python's max and min, "
            "and `is` or a dict to tell variables apart"
        )

    def __repr__(self) -> str:
        return repr(self._data)


class Bound(Comparison):
    """`var op value`, with op one of <=, >=, == and !=. Cheap enough for inner loops."""

    __slots__ = ("op", "value", "var")

    def __init__(self, var: Variable, op: str, value: int) -> None:
        self.var = var
        self.op = op
        self.value = value

    @property
    def _data(self) -> Compared:
        return Compared(quantity_of(self.var), self.op, self.value)


class Relation(Comparison):
    """Any other comparison."""

    __slots__ = ("_data",)
    _data: Compared

    def __init__(self, left: Expression, op: str, right: Operand) -> None:
        own = left._data
        if isinstance(right, Expression):
            self._data = Compared(own, op, right._data)
        elif type(right) is int:
            self._data = Compared(own, op, number(right))
        else:
            self._data = Compared(
                own, op, number_beside(linear(own).terms, right, ROUNDING.get(op))
            )


def quantity_of(operand: object) -> Quantity:
    """The data behind an expression or an integer."""
    return operand._data if isinstance(operand, Expression) else number(operand)


def form_of(operand: object) -> Linear:
    return linear(quantity_of(operand))


def own_form(model: ModelData, operand: object) -> Linear:
    """An expression of this model, an integer, or a date or duration on its timeline."""
    if not isinstance(operand, Expression | int) and is_temporal(operand):
        return Linear((), time_of(model.timeline, operand, "a time in an expression"))
    return model.own_form(form_of(operand))


def number_beside(terms: Sequence[Term], value: object, rounding: Rounding = None) -> int:
    """A number that meets these terms. Their model's timeline reads a date or a duration."""
    if type(value) is int or not is_temporal(value):
        return number(value)
    return time_of(_timeline(terms), value, "a time in an expression", rounding)


def _timeline(terms: Sequence[Term]) -> Timeline | None:
    return terms[0][0].owner.timeline if terms else None


def comparison_of(comparison: Comparison) -> Compared:
    return comparison._data


def number(value: Any) -> int:
    if type(value) is int and -MAX_VALUE <= value <= MAX_VALUE:
        return value
    if is_boolean(value):  # as in `b == True` and `(i == j) * x`
        return int(value)
    if isinstance(value, Comparison):
        raise TypeError(f"`{value}` is not a number; m.holds({value}) is 1 when it is true, else 0")
    if hasattr(value, "modes"):
        raise TypeError(f"{describe(value)} is not a number; use its .start, .end or .present")
    return integer(value, "a number in an expression")


def _extended(terms: list[Term], constant: int, other: Operand, sign: int) -> Sum:
    if not isinstance(other, Expression):
        if type(other) is not int or not -MAX_VALUE <= other <= MAX_VALUE:
            other = number_beside(terms, other)
        return Sum(terms, integer(constant + sign * other, "a constant"))
    form = form_of(other)
    terms.extend(form.terms if sign == 1 else [(var, -own) for var, own in form.terms])
    return Sum(terms, integer(constant + sign * form.constant, "a constant"))
