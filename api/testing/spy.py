"""Stands between a propagator and its context, and reports each narrowing."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterable
from operator import index
from pathlib import Path
from typing import Any, NamedTuple

from cadenza.handles.expressions import quantity_of
from cadenza.handles.tasks import resource_of, task_of
from cadenza.model.definitions import Before
from cadenza.model.linear import Quantity
from cadenza.model.tasks import TaskData
from cadenza.plugins.access import Unwind
from cadenza.plugins.context import presumed
from cadenza.plugins.interface import Propagator

OPERATORS = {"set_min": ">=", "set_max": "<=", "remove": "!="}
TIMES = {
    "set_earliest_start": ("start", ">="),
    "set_latest_start": ("start", "<="),
    "set_earliest_end": ("end", ">="),
    "set_latest_end": ("end", "<="),
}


class Claim(NamedTuple):
    """One call that narrows or fails."""

    method: str
    arguments: tuple[Any, ...]
    because: list[Any] | None
    presumed: list[list[TaskData]]  # by condition: the tasks whose absence would also meet it
    file: str
    line: int

    def narrowing(self) -> tuple[Quantity | Before, str, int] | None:
        """None for `fail`."""
        if self.method == "fail":
            return None
        if self.method == "set_before":
            resource, *tasks = self.arguments
            first, second = (task_of(task, "the task") for task in tasks)
            return Before(resource_of(resource), second, first), "<=", 0
        item, value = self.arguments
        if self.method in TIMES:
            time, op = TIMES[self.method]
            return quantity_of(getattr(item, time)), op, index(value)
        return quantity_of(item), OPERATORS[self.method], index(value)

    def __str__(self) -> str:
        arguments = [str(getattr(item, "name", item)) for item in self.arguments]
        arguments += [] if self.because is None else [f"because={self.because}"]
        return f"ctx.{self.method}({', '.join(arguments)})  ({Path(self.file).name}:{self.line})"


class Overheard:
    """A context. The real one goes first, so that it is the one to complain of misuse."""

    def __init__(self, ctx: Any, hear: Callable[[Claim], None]) -> None:
        self._ctx, self._hear = ctx, hear

    def __getattr__(self, name: str) -> Any:
        if name in OPERATORS:
            return lambda var, value, because=None: self._pass_on(name, (var, value), because)
        if name in TIMES:
            return lambda task, time, because=None: self._pass_on(name, (task, time), because)
        return getattr(self._ctx, name)

    def set_before(self, resource: Any, first: Any, second: Any, because: Any = None) -> None:
        self._pass_on("set_before", (resource, first, second), because)

    def fail(self, because: Any = None) -> None:
        self._pass_on("fail", (), because)

    def _pass_on(self, method: str, arguments: tuple[Any, ...], because: Any) -> None:
        if isinstance(because, Iterable) and not isinstance(because, str):
            because = list(because)
        conditions = because if because is None or isinstance(because, list) else [because]
        tasks = [presumed(self._ctx, condition) for condition in conditions or ()]
        caller = sys._getframe(2)
        file, line = caller.f_code.co_filename, caller.f_lineno
        claim = Claim(method, arguments, conditions, tasks, file, line)
        try:
            getattr(self._ctx, method)(*arguments, because)
        except Unwind:
            self._hear(claim)
            raise
        self._hear(claim)


def spy_on(propagator: Propagator, hear: Callable[[Claim], None]) -> Propagator:
    """The same rule under the same name."""

    def relay(name: str) -> Callable[..., Any]:
        method = getattr(propagator, name)
        return lambda _, ctx, *rest: method(Overheard(ctx, hear), *rest)

    names = ["attach", "propagate", "on_change", "on_order"]
    members = {name: relay(name) for name in names if getattr(propagator, name, None) is not None}
    kind = type(type(propagator).__name__, (Propagator,), members)
    spy: Propagator = kind()
    spy.priority = propagator.priority
    return spy
