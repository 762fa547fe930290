"""Linear expressions and their comparisons, as Python's operators build them."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, NoReturn, SupportsIndex, TypeAlias

from cadenza.errors import ModelError, describe, integer, is_boolean
from cadenza.limits import MAX_VALUE

if TYPE_CHECKING:
    from cadenza.tasks import Task
    from cadenza.variables import Variable

Term: TypeAlias = "tuple[Variable, int]"
Operand: TypeAlias = "Expression | SupportsIndex"


class Linear:
    """An expression in normal form: no variable twice, and no coefficient 0."""

    __slots__ = ("constant", "terms")

    def __init__(self, terms: tuple[Term, ...], constant: int) -> None:
        self.terms = terms
        self.constant = constant

    def optional_tasks(self) -> list[Task]:
        """The optional tasks whose start or end it mentions."""
        tasks = (var._task for var, _ in self.terms)
        return list(dict.fromkeys(task for task in tasks if task is not None and task.optional))

    def __repr__(self) -> str:
        parts = [
            f"{'-' if factor < 0 else '+'} {'' if abs(factor) == 1 else f'{abs(factor)}*'}{var}"
            for var, factor in self.terms[:8]
        ]
        if len(self.terms) > 8:
            parts.append(f"+ ... ({len(self.terms) - 8} more)")
        if self.constant or not parts:
            parts.append(f"{'-' if self.constant < 0 else '+'} {abs(self.constant)}")
        joined = " ".join(parts)
        return joined[2:] if joined[0] == "+" else "-" + joined[2:]


class Expression:
    """A sum of variables times integers. Combine with + - *, compare with <= < == != >= >."""

    __slots__ = ()
    __array_ufunc__ = None  # numpy integers on the left hand over to our operators
    __hash__ = object.__hash__

    def _linear(self) -> Linear:
        raise NotImplementedError

    def __add__(self, other: Operand) -> Expression:
        if isinstance(other, Sum) and other._length > 16 and not isinstance(self, Sum):
            return other + self
        return Sum._of(self._linear(), 1)._plus(linear(other), 1)

    def __radd__(self, other: Operand) -> Expression:
        return self + other

    def __sub__(self, other: Operand) -> Expression:
        return Sum._of(self._linear(), 1)._plus(linear(other), -1)

    def __rsub__(self, other: Operand) -> Expression:
        return -self + other

    def __neg__(self) -> Expression:
        return Sum._of(self._linear(), -1)

    def __mul__(self, factor: SupportsIndex) -> Expression:
        if isinstance(factor, Expression):
            raise TypeError(f"({self}) * ({factor}) is not linear: one factor must be an integer")
        return Sum._of(self._linear(), _number(factor))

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
        return repr(self._linear())


class Sum(Expression):
    """The first `_length` terms of a list that longer sums share, so that sum() is linear."""

    __slots__ = ("_constant", "_length", "_terms")

    def __init__(self, terms: list[Term], constant: int) -> None:
        self._terms = terms
        self._length = len(terms)
        self._constant = constant

    @staticmethod
    def _of(form: Linear, factor: int) -> Sum:
        if factor == 1:
            return Sum(list(form.terms), form.constant)
        terms = [(var, integer(factor * own, "a coefficient")) for var, own in form.terms]
        return Sum(terms, integer(factor * form.constant, "a constant"))

    def _plus(self, form: Linear, sign: int) -> Sum:
        terms = self._terms if len(self._terms) == self._length else self._terms[: self._length]
        terms.extend(form.terms if sign == 1 else [(var, -own) for var, own in form.terms])
        return Sum(terms, integer(self._constant + sign * form.constant, "a constant"))

    def __add__(self, other: Operand) -> Expression:
        if isinstance(other, Sum) and other._length > max(self._length, 16):
            return other + self
        return self._plus(linear(other), 1)

    def __sub__(self, other: Operand) -> Expression:
        return self._plus(linear(other), -1)

    def _linear(self) -> Linear:
        return _merged(self._terms[: self._length], self._constant)


class Comparison:
    """A comparison of expressions: post it with `m.add`, or use it as a condition."""

    __slots__ = ()

    def _normal(self) -> tuple[Linear, str]:
        """`form, op` such that it says `form op 0`, with op one of <=, == and !=."""
        raise NotImplementedError

    def __bool__(self) -> NoReturn:
        raise TypeError(
            f"`{self}` is a constraint, not True or False. Post it with m.add(), and write "
            "`1 <= x <= 3` as two constraints. Use m.max() and m.min() for Python's max and min, "
            "and `is` or a dict to tell variables apart"
        )


class Bound(Comparison):
    """`var op value`, with op one of <=, >=, == and !=. Cheap enough for inner loops."""

    __slots__ = ("op", "value", "var")

    def __init__(self, var: Variable, op: str, value: int) -> None:
        self.var = var
        self.op = op
        self.value = value

    def _normal(self) -> tuple[Linear, str]:
        if self.op == ">=":
            return Linear(((self.var, -1),), self.value), "<="
        return Linear(((self.var, 1),), -self.value), self.op

    def __repr__(self) -> str:
        return f"{self.var} {self.op} {self.value}"


class Relation(Comparison):
    """Any other comparison, kept as the user wrote it so that its name reads the same."""

    __slots__ = ("_left", "_op", "_right")

    def __init__(self, left: Expression, op: str, right: Operand) -> None:
        self._left = left
        self._op = op
        self._right = right if isinstance(right, Expression) else _number(right)

    def _normal(self) -> tuple[Linear, str]:
        op, small, large = self._op, self._left._linear(), linear(self._right)
        if op[0] == ">":
            small, large = large, small
        terms = [*small.terms, *[(var, -factor) for var, factor in large.terms]]
        constant = small.constant - large.constant + (op in ("<", ">"))
        return _merged(terms, constant), op if op in ("==", "!=") else "<="

    def __repr__(self) -> str:
        return f"{self._left} {self._op} {self._right}"


def linear(operand: object) -> Linear:
    """The normal form of an expression or an integer."""
    if isinstance(operand, Expression):
        return operand._linear()
    return Linear((), _number(operand))


def _number(value: Any) -> int:
    if is_boolean(value):  # as in `b == True` and `(i == j) * x`
        return int(value)
    if isinstance(value, Comparison):
        raise TypeError(f"`{value}` is not a number; m.holds({value}) is 1 when it is true, else 0")
    if hasattr(value, "modes"):
        raise TypeError(f"{describe(value)} is not a number; use its .start, .end or .present")
    return integer(value, "a number in an expression")


def _merged(terms: list[Term], constant: int) -> Linear:
    factors: dict[Variable, int] = {}
    for var, factor in terms:
        total = factors[var] = factors.get(var, 0) + factor
        if not -MAX_VALUE <= total <= MAX_VALUE:
            raise ModelError(f"the coefficient of {var} must be within ±{MAX_VALUE:_}, not {total}")
    return Linear(tuple([term for term in factors.items() if term[1]]), constant)
