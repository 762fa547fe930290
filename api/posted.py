"""The constraints that a model holds."""

from __future__ import annotations

from typing import TYPE_CHECKING

from cadenza.definitions import listing

if TYPE_CHECKING:
    from cadenza.calendars import Calendar
    from cadenza.expressions import Linear
    from cadenza.propagator import Propagator
    from cadenza.tasks import Task
    from cadenza.variables import Literal


class Constraint:
    """A rule of a model. It binds when all of its `only_if` literals are true."""

    __slots__ = ("_name", "only_if")

    def __init__(self) -> None:
        self.only_if: tuple[Literal, ...] = ()
        self._name: str | None = None

    @property
    def name(self) -> str:
        """The name that it was given, or else the rule in words."""
        if self._name is not None:
            return self._name
        condition = f" if {' and '.join(map(str, self.only_if))}" if self.only_if else ""
        return self._words() + condition

    def _words(self) -> str:
        raise NotImplementedError

    def __repr__(self) -> str:
        return f"<Constraint {self.name}>"


class LinearConstraint(Constraint):
    """`form op 0` with op <=, == or !=, if every task that it mentions is present.

    Python's True and False are posted as forms without terms.
    """

    __slots__ = ("form", "op", "source")

    def __init__(self, form: Linear, op: str, source: object) -> None:
        super().__init__()
        self.form, self.op = form, op
        self.source = source  # what the user wrote

    def _words(self) -> str:
        return str(self.source)


class LiteralConstraint(Constraint):
    __slots__ = ("literal",)

    def __init__(self, literal: Literal) -> None:
        super().__init__()
        self.literal = literal

    def _words(self) -> str:
        return str(self.literal)


class AllDifferent(Constraint):
    """Items that mention an absent task are left out."""

    __slots__ = ("items",)

    def __init__(self, items: tuple[Linear, ...]) -> None:
        super().__init__()
        self.items = items

    def _words(self) -> str:
        return f"all_different({listing(self.items)})"


class Lag(Constraint):
    """at_least <= F(second.start) - F(first.start) <= at_most, if both tasks are present.

    F(t) is the calendar's working time before t, or t without one. A limit may be None.
    """

    __slots__ = ("at_least", "at_most", "calendar", "first", "second")

    def __init__(
        self,
        first: Task,
        second: Task,
        at_least: int | None,
        at_most: int | None,
        calendar: Calendar | None,
    ) -> None:
        super().__init__()
        self.first, self.second = first, second
        self.at_least, self.at_most = at_least, at_most
        self.calendar = calendar

    def _words(self) -> str:
        limits = [("at least", self.at_least), ("at most", self.at_most)]
        amount = " and ".join(f"{words} {limit}" for words, limit in limits if limit is not None)
        unit = "periods" if self.calendar is None else "working periods"
        return f"{self.second.name} starts {amount} {unit} after {self.first.name} starts"


class PlugIn(Constraint):
    __slots__ = ("propagator",)

    def __init__(self, propagator: Propagator) -> None:
        super().__init__()
        self.propagator = propagator

    def _words(self) -> str:
        return type(self.propagator).__name__
