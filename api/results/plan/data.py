"""A schedule in a planner's terms. Times and lengths are in periods; `Clock` gives their dates."""

from __future__ import annotations

from typing import Literal, NamedTuple

from attrs import field

from cadenza.model.plain import plain
from cadenza.model.resources import ResourceData
from cadenza.model.tasks import TaskData
from cadenza.results.data import Status
from cadenza.results.plan.clock import Clock
from cadenza.time.calendars import Calendar, Interval


@plain
class Bar:
    """Work that may wait through breaks."""

    start: int
    end: int
    pauses: list[Interval]  # left empty if they are too many to list

    @property
    def pieces(self) -> list[Interval]:
        """The stretches in which it works."""
        edges = [self.start, *(edge for pause in self.pauses for edge in pause), self.end]
        return list(zip(edges[::2], edges[1::2], strict=True))


@plain
class Operation(Bar):
    """A task that is present."""

    task: TaskData
    work: int  # the working time from start to end
    calendar: Calendar | None
    uses: dict[ResourceData, int]  # each amount is positive
    due: int | None
    weight: int
    order: str | None = None
    changeover: int = 0  # the longest that one of its resources needs just before it

    @property
    def name(self) -> str:
        return self.task.name

    @property
    def step(self) -> str:
        """The name without its order's: "cut" for "A-17 cut"."""
        rest = self.name.removeprefix(f"{self.order} ") if self.order else ""
        return rest or self.name

    @property
    def is_span(self) -> bool:
        return bool(self.task.members)

    @property
    def machines(self) -> list[ResourceData]:
        """Where it is done: all that it uses, but without crews if there is a machine too.

        A table's machine, which is held in breaks, stays whatever its capacity.
        """
        used = list(self.uses)
        if not any(map(is_machine, used)):
            return used
        return [r for r in used if is_machine(r) or r.held_in_breaks]

    @property
    def lateness(self) -> int | None:
        """0 if it is on time, and None without a due date."""
        return None if self.due is None else max(0, self.end - self.due)


@plain
class Order:
    """A job with at least one operation that is present."""

    name: str
    operations: list[Operation]  # by start
    start: int
    finish: int
    due: int | None  # the one that is missed by most, or else the last
    lateness: int | None  # 0 if it is on time, and None without a due date
    weight: int
    family: str | None  # if its operations have just one


@plain
class Change(Bar):
    """A changeover or setup, placed as early as it can be."""

    length: int  # as the model states it, so without the breaks that it waits through
    before: str | None  # the two families
    after: str | None
    next: Operation


@plain
class Load:
    """What a resource does from time 0 to the end of the plan.

    `busy`, `changing` and `available` are working time multiplied by the amount of the resource.
    """

    resource: ResourceData
    steps: tuple[tuple[int, int], ...]  # (from this time, capacity)
    operations: list[Operation]  # by start
    changes: list[Change]  # by start
    busy: int
    changing: int
    available: int

    @property
    def name(self) -> str:
        return self.resource.name

    @property
    def capacity(self) -> int:
        return max(level for _, level in self.steps)

    @property
    def utilisation(self) -> float | None:
        """The share of its working time that goes to operations; None if it never works."""
        return self.busy / self.available if self.available else None


class KeyFigure(NamedTuple):
    label: str
    kind: Literal["text", "number", "length", "moment", "share", "seconds"]
    value: str | int | float
    text: str  # the value in words


@plain
class Plan:
    """Without a schedule, all of its lists but `figures` and `history` are empty."""

    status: Status
    has_schedule: bool
    clock: Clock
    seconds: float
    end: int = 0
    weight_scale: int = 1  # the planner's own weights are those here, divided by this
    operations: list[Operation] = field(factory=list)  # by start
    left_out: list[TaskData] = field(factory=list)
    orders: list[Order] = field(factory=list)  # as the model first mentions them
    links: list[tuple[Operation, Operation]] = field(factory=list)  # precedences, earlier first
    loads: list[Load] = field(factory=list)  # one for each resource
    figures: list[KeyFigure] = field(factory=list)
    history: list[tuple[float, int | None, int | None]] = field(factory=list)


def is_machine(resource: ResourceData) -> bool:
    """Whether it does one thing at a time, unlike a crew."""
    return resource.capacity <= 1 or resource.batch
