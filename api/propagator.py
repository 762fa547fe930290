"""The base classes for propagators and branchers of your own."""

from __future__ import annotations

from enum import IntEnum, IntFlag
from typing import Any

from cadenza.expressions import Comparison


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


class Propagator:
    """A rule of your own. Subclass it, and post an instance with `m.add`.

    Define `on_change(ctx, var)` as well to be told which watched variable changed.
    """

    priority: Priority = Priority.NORMAL

    def attach(self, ctx: Any) -> None:
        """Called at the start of each solve: watch variables and make trailed cells here."""

    def propagate(self, ctx: Any) -> None:
        """Called once at the start, then after watched changes: narrow domains, or fail."""
        raise NotImplementedError(f"{type(self).__name__} must define propagate(self, ctx)")


class Brancher:
    """A search strategy of your own. Subclass it, and pass an instance to `m.solve`."""

    def choose(self, ctx: Any) -> Comparison | None:
        """The next decision, such as `x <= 3`, or None to leave it to the solver."""
        raise NotImplementedError(f"{type(self).__name__} must define choose(self, ctx)")
