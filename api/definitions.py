"""What each variable that the user did not declare stands for.

A definition mentions only variables made before its own, except that the makespan covers every
task of the model.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, ClassVar

if TYPE_CHECKING:
    from cadenza.expressions import Comparison, Linear
    from cadenza.resources import Resource
    from cadenza.tasks import Task
    from cadenza.variables import Literal


class Definition:
    __slots__ = ()


class OfTask(Definition):
    """One of the variables that make up a task."""

    __slots__ = ("task",)
    attribute: ClassVar[str]

    def __init__(self, task: Task) -> None:
        self.task = task

    def __repr__(self) -> str:
        return f"{self.task.name}.{self.attribute}"


class Start(OfTask):
    __slots__ = ()
    attribute = "start"


class End(OfTask):
    __slots__ = ()
    attribute = "end"


class Present(OfTask):
    __slots__ = ()
    attribute = "present"


class InMode(OfTask):
    """Only tasks with several modes have these; with one mode, `present` serves."""

    __slots__ = ("mode",)

    def __init__(self, task: Task, mode: int) -> None:
        self.task, self.mode = task, mode

    def __repr__(self) -> str:
        return f"{self.task.name}.in_mode({self.mode})"


class Makespan(Definition):
    """The latest end of a present task, or 0."""

    __slots__ = ()

    def __repr__(self) -> str:
        return "makespan"


class Extremum(Definition):
    """Items that mention an absent task are left out; with none left it is 0."""

    __slots__ = ("items",)

    def __init__(self, items: tuple[Linear, ...]) -> None:
        self.items = items


class Max(Extremum):
    __slots__ = ()

    def __repr__(self) -> str:
        return f"max({listing(self.items)})"


class Min(Extremum):
    __slots__ = ()

    def __repr__(self) -> str:
        return f"min({listing(self.items)})"


class Element(Definition):
    """`items[index]`, with the index in range. Times of absent tasks count as 0 in both."""

    __slots__ = ("index", "items")

    def __init__(self, items: tuple[Linear, ...], index: Linear) -> None:
        self.items, self.index = items, index

    def __repr__(self) -> str:
        return f"[{listing(self.items)}][{self.index}]"


class Before(Definition):
    """Both tasks are present and occupy the resource, and `first` ends by the start of `second`."""

    __slots__ = ("first", "resource", "second")

    def __init__(self, resource: Resource, first: Task, second: Task) -> None:
        self.resource, self.first, self.second = resource, first, second

    def __repr__(self) -> str:
        return f"{self.resource.name}.before({self.first.name}, {self.second.name})"


class Holds(Definition):
    """Every task that `form` mentions is present, and `form op 0` with op <=, == or !=."""

    __slots__ = ("comparison", "form", "op")

    def __init__(self, comparison: Comparison) -> None:
        self.comparison = comparison
        self.form, self.op = comparison._normal()

    def __repr__(self) -> str:
        return f"({self.comparison})"


class Connective(Definition):
    __slots__ = ("literals",)

    def __init__(self, literals: tuple[Literal, ...]) -> None:
        self.literals = literals


class AllOf(Connective):
    __slots__ = ()

    def __repr__(self) -> str:
        return f"all_of({listing(self.literals)})"


class AnyOf(Connective):
    __slots__ = ()

    def __repr__(self) -> str:
        return f"any_of({listing(self.literals)})"


def listing(items: Sequence[object]) -> str:
    shown = ", ".join(map(str, items[:8]))
    return shown if len(items) <= 8 else f"{shown}, ... ({len(items) - 8} more)"
