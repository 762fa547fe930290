"""The base classes for propagators and branchers of your own."""

from __future__ import annotations

from enum import IntEnum, IntFlag
from typing import TYPE_CHECKING, Generic, TypeVar

if TYPE_CHECKING:
    from cadenza.handles.expressions import Comparison
    from cadenza.handles.variables import Literal
    from cadenza.plugins.cells import Cell
    from cadenza.plugins.context import Context

T = TypeVar("T")


class Event(IntFlag):
    """The changes of a variable that wake a propagator."""

    MIN = 1
    MAX = 2
    BOUNDS = 3
    FIXED = 4


class Priority(IntEnum):
    """Woken propagators run cheapest first."""

    FAST = 0
    NORMAL = 1
    SLOW = 2


class Trailed(Generic[T]):
    """A cell made by `ctx.trailed`. Assign to `value`; a change within the value is not undone."""

    __slots__ = ("_cell",)

    def __init__(self, cell: Cell) -> None:
        self._cell = cell

    @property
    def value(self) -> T:
        value: T = self._cell.get()
        return value

    @value.setter
    def value(self, value: T) -> None:
        self._cell.put(value)


class Propagator:
    """A rule of your own. Subclass it, and post an instance with `m.add`.

    Define `on_change(ctx, var)` as well to be told which watched variable changed. It is then
    called in place of `propagate`, except at the start and on the final values.
    Define `on_order(ctx, resource, first, second)` to be told of each new arc on a resource that
    was passed to `ctx.watch_order`.
    """

    priority: Priority = Priority.NORMAL

    def attach(self, ctx: Context) -> None:
        """Called at the start of each solve: watch variables and make trailed cells here."""

    def propagate(self, ctx: Context) -> None:
        """Narrow domains, or fail. Called at the start, after watched changes, and once every
        variable that it watches or has read is fixed."""
        raise NotImplementedError(f"{type(self).__name__} must define propagate(self, ctx)")


class Brancher:
    """A search strategy of your own. Subclass it, and pass an instance to `m.solve`."""

    def attach(self, ctx: Context) -> None:
        """Called at the start of each solve: make trailed cells here."""

    def choose(self, ctx: Context) -> Comparison | Literal | None:
        """The next decision, such as `x <= 3`, or None to leave it to the solver."""
        raise NotImplementedError(f"{type(self).__name__} must define choose(self, ctx)")
