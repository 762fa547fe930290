"""What each variable that the user did not declare stands for.

A definition mentions only variables made before its own, except that the makespan and those
of a resource cover every task of the model.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, ClassVar, NamedTuple

from cadenza.model.plain import plain

if TYPE_CHECKING:
    from cadenza.model.linear import Compared, Linear
    from cadenza.model.resources import ResourceData
    from cadenza.model.resources.setups import ChangeoverTable
    from cadenza.model.tasks import TaskData
    from cadenza.model.variables import Literal


class Definition:
    __slots__ = ()


@plain
class OfTask(Definition):
    """One of the variables that make up a task."""

    task: TaskData
    attribute: ClassVar[str]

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


@plain
class InMode(OfTask):
    """Only tasks with several modes have these; with one mode, `present` serves."""

    mode: int

    def __repr__(self) -> str:
        return f"{self.task.name}.in_mode({self.mode})"


class Makespan(Definition):
    """The latest end of a present task, or 0."""

    __slots__ = ()

    def __repr__(self) -> str:
        return "makespan"


@plain
class Extremum(Definition):
    """Items that mention an absent task are left out; with none left it is 0."""

    items: tuple[Linear, ...]


class Max(Extremum):
    __slots__ = ()

    def __repr__(self) -> str:
        return f"max({listing(self.items)})"


class Min(Extremum):
    __slots__ = ()

    def __repr__(self) -> str:
        return f"min({listing(self.items)})"


@plain
class Element(Definition):
    """`items[index]`, with the index in range. Times of absent tasks count as 0 in both."""

    items: tuple[Linear, ...]
    index: Linear

    def __repr__(self) -> str:
        return f"[{listing(self.items)}][{self.index}]"


class Piece(NamedTuple):
    """The line `value + slope * (x - start)`."""

    start: int
    value: int
    slope: int


@plain
class Piecewise(Definition):
    """A function of `argument`, or 0 if that mentions an absent task.

    Each piece holds from its start until the next one's, and the first also below its start. The
    function may jump between pieces.
    """

    argument: Linear
    pieces: tuple[Piece, ...]
    kind: str  # how it was stated: "abs", "step" or "piecewise"

    def __repr__(self) -> str:
        return f"{self.kind}({self.argument})"


@plain
class Product(Definition):
    """It is 0 if a factor mentions an absent task."""

    left: Linear
    right: Linear

    def __repr__(self) -> str:
        return f"product({self.left}, {self.right})"


@plain
class Tariff(Definition):
    """The sum of the prices of the periods in which the task works; 0 if it is absent."""

    task: TaskData
    steps: tuple[tuple[int, int], ...]  # (from this time, price), the first at 0

    def __repr__(self) -> str:
        return f"tariff({self.task.name})"


@plain
class OfResource(Definition):
    """It depends on every task that occupies the resource."""

    resource: ResourceData


class Peak(OfResource):
    """The largest load at any time, or 0."""

    __slots__ = ()

    def __repr__(self) -> str:
        return f"{self.resource.name}.peak()"


@plain
class ChangeoverTotal(OfResource):
    """A sum over neighbours, from the initial family of the resource's changeovers.

    Without `costs`, each pair counts the larger of its changeover and its setup time.
    """

    costs: ChangeoverTable | None

    def __repr__(self) -> str:
        return f"{self.resource.name}.changeover_{'time' if self.costs is None else 'cost'}()"


@plain
class DirectlyBefore(OfResource):
    """Both tasks occupy the resource, and `second` is the next to do so after `first`."""

    first: TaskData
    second: TaskData

    def __repr__(self) -> str:
        return f"{self.resource.name}.directly_before({self.first.name}, {self.second.name})"


@plain
class AtEdge(OfResource):
    """The task occupies the resource, and no other does so on one side of it."""

    task: TaskData


class IsFirst(AtEdge):
    __slots__ = ()

    def __repr__(self) -> str:
        return f"{self.resource.name}.is_first({self.task.name})"


class IsLast(AtEdge):
    __slots__ = ()

    def __repr__(self) -> str:
        return f"{self.resource.name}.is_last({self.task.name})"


@plain
class Before(Definition):
    """Both tasks are present and occupy the resource, and `first` ends by the start of `second`."""

    resource: ResourceData
    first: TaskData
    second: TaskData

    def __repr__(self) -> str:
        return f"{self.resource.name}.before({self.first.name}, {self.second.name})"


@plain
class Holds(Definition):
    """Every task that `form` mentions is present, and `form op 0` with op <=, == or !=."""

    form: Linear
    op: str
    comparison: Compared

    def __repr__(self) -> str:
        return f"({self.comparison})"


@plain
class Connective(Definition):
    literals: tuple[Literal, ...]


class AllOf(Connective):
    __slots__ = ()

    def __repr__(self) -> str:
        return f"all_of({listing(self.literals)})"


class AnyOf(Connective):
    __slots__ = ()

    def __repr__(self) -> str:
        return f"any_of({listing(self.literals)})"


def is_derived(definition: Definition | None) -> bool:
    """Whether the variable's value follows from those of the tasks and the declared variables."""
    return definition is not None and not isinstance(definition, OfTask)


def listing(items: Sequence[object]) -> str:
    shown = ", ".join(map(str, items[:8]))
    return shown if len(items) <= 8 else f"{shown}, ... ({len(items) - 8} more)"
