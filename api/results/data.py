"""What a solve returns."""

from __future__ import annotations

from contextlib import suppress
from datetime import datetime
from enum import StrEnum
from typing import Any, NamedTuple, cast

from attrs import field, frozen

from cadenza.errors import ModelError
from cadenza.model.data import ModelData
from cadenza.model.definitions import is_derived
from cadenza.model.linear import Compared, Linear, compares
from cadenza.model.plain import plain
from cadenza.model.resources import ResourceData
from cadenza.model.resources.setups import Setups
from cadenza.model.tasks import TaskData
from cadenza.model.variables import VariableData
from cadenza.results.neighbours import needs
from cadenza.results.schedule import Schedule
from cadenza.results.sequences import extent
from cadenza.time.timeline import Timeline


class Status(StrEnum):
    OPTIMAL = "optimal"
    FEASIBLE = "feasible"
    INFEASIBLE = "infeasible"
    UNKNOWN = "unknown"

    def __repr__(self) -> str:
        return repr(self.value)


class Milestone(NamedTuple):
    """A moment at which the objective or its bound improved."""

    seconds: float
    objective: int | None
    bound: int | None


def relative_gap(objective: int, bound: int) -> float:
    return abs(objective - bound) / max(abs(objective), 1)


class ResourceNames(tuple[str, ...]):
    """`in` takes a resource as well as its name."""

    __slots__ = ()

    def __contains__(self, resource: object) -> bool:
        return super().__contains__(getattr(resource, "name", resource))


@frozen(match_args=False)
class TaskResult:
    """Where a schedule puts a task. An absent one has None for its start, end and mode.

    `resources` has the names of those that it got.
    """

    name: str
    start: int | None
    end: int | None
    mode: int | None
    present: bool
    _timeline: Timeline | None = field(eq=False, repr=False)
    resources: tuple[str, ...] = field(default=ResourceNames(), eq=False, repr=False)

    @property
    def starts_at(self) -> datetime | None:
        """The start as a date and time. The model needs a timeline."""
        return _moment(self._timeline, self.start)

    @property
    def ends_at(self) -> datetime | None:
        """The end as a date and time. The model needs a timeline."""
        return _moment(self._timeline, self.end)


@frozen(match_args=False)
class Changeover:
    """The time that a machine needs before a task, placed as early as it can be.

    `before` and `after` are families. `previous_task` is None if it is from the initial family.
    """

    resource: str
    start: int
    end: int
    before: str | None
    after: str | None
    previous_task: str | None
    next_task: str
    _timeline: Timeline | None = field(eq=False, repr=False)

    @property
    def starts_at(self) -> datetime | None:
        """The start as a date and time. The model needs a timeline."""
        return _moment(self._timeline, self.start)

    @property
    def ends_at(self) -> datetime | None:
        """The end as a date and time. The model needs a timeline."""
        return _moment(self._timeline, self.end)


def _moment(timeline: Timeline | None, time: int | None) -> datetime | None:
    if timeline is None:
        raise ModelError("dates need a timeline: Model(timeline=Timeline(start, unit, zone))")
    return None if time is None else timeline.to_datetime(time)


class Later(dict[ModelData, tuple[int, Schedule]]):
    """By copy of the model: how many of its variables have been looked at, and their values."""

    def __reduce__(self) -> tuple[type[Later], tuple[()]]:
        return Later, ()  # or a result would take along each copy that it was asked about


@plain
class ResultData:
    """It keeps the model's lists as they were, since the model may grow after the solve."""

    model: ModelData
    status: Status
    values: tuple[int | None, ...] | None = None  # by variable index; None without a schedule
    objective: int | None = None
    bound: int | None = None
    stats: dict[str, Any] = field(factory=dict)
    seconds: float = 0.0
    history: list[Milestone] = field(factory=list)
    later_objectives: tuple[Linear, ...] = field(init=False)
    tasks: tuple[TaskData, ...] = field(init=False)
    resources: tuple[ResourceData, ...] = field(init=False)
    setups: dict[ResourceData, Setups] = field(init=False)
    timeline: Timeline | None = field(init=False)
    later: Later = field(init=False, factory=Later)

    def __attrs_post_init__(self) -> None:
        model = self.model
        if self.values is not None and len(self.values) != len(model.variables):
            raise ValueError(f"{len(self.values)} values for {len(model.variables)} variables")
        self.tasks, self.resources = tuple(model.tasks), tuple(model.resources)
        self.later_objectives = model.later_objectives
        self.setups, self.timeline = dict(model.setups), model.timeline
        for setups in self.setups.values():
            setups.shared = True

    @property
    def has_schedule(self) -> bool:
        return self.values is not None

    @property
    def objectives(self) -> tuple[int, ...]:
        if self.objective is None or not self.has_schedule:
            return ()
        return self.objective, *map(self.schedule().total, self.later_objectives)

    @property
    def gap(self) -> float | None:
        if self.objective is None or self.bound is None:
            return None
        return relative_gap(self.objective, self.bound)

    def placements(self) -> list[TaskResult]:
        return [self.placement(task) for task in self.tasks] if self.has_schedule else []

    def changeovers(self) -> list[Changeover]:
        users = self.schedule().occupants() if self.has_schedule and self.setups else {}
        return [
            Changeover(
                resource.name,
                *extent(need, resource, setups),
                need.before,
                need.next.task.family,
                None if need.previous is None else need.previous.name,
                need.next.task.name,
                self.timeline,
            )
            for resource in self.resources
            if (setups := self.setups.get(resource)) is not None
            for need in needs(setups, users.get(resource, ()))
        ]

    def holds(self, comparison: Compared) -> bool:
        form, op = comparison.normal()
        present = all(self.value(var) is not None for var, _ in form.terms)
        return present and compares(self.total(form), op)

    def schedule(self) -> Schedule:
        if self.values is None:
            raise ModelError(f"the result holds no schedule: its status is {self.status}")
        return Schedule(self.tasks, self.values, self.setups)

    def placement(self, task: TaskData) -> TaskResult:
        schedule = self.schedule()
        if (placed := schedule.place(task)) is None:
            return TaskResult(task.name, None, None, None, False, self.timeline)
        got = ResourceNames([each.name for each, amount in placed.mode.uses.items() if amount])
        mode = schedule.mode(task)
        return TaskResult(task.name, placed.start, placed.end, mode, True, self.timeline, got)

    def total(self, form: Linear) -> int:
        return form.constant + sum(factor * (self.value(var) or 0) for var, factor in form.terms)

    def value(self, var: VariableData) -> int | None:
        values, data, index = self.schedule().values, self.model, var.index
        # A pickled copy of the model serves too, as far as the two have not grown apart.
        if var.owner is not data and (
            var.owner.identity != data.identity
            or (index < len(values) and data.variables[index].name != var.name)
        ):
            raise ModelError(f"{var} belongs to another model")
        value: int | None = values[index] if index < len(values) else self._later_value(var)
        return value

    def _later_value(self, var: VariableData) -> int | None:
        """The value of a variable made after the solve, as in `result[m.makespan()]`."""
        assert self.values is not None
        owner = var.owner
        if owner not in self.later:
            resources = owner.resources
            setups = {
                resources[r.index]: own
                for r, own in self.setups.items()
                if r.index < len(resources)
            }
            known = Schedule(owner.tasks[: len(self.tasks)], dict(enumerate(self.values)), setups)
            self.later[owner] = len(self.values), known
        done, schedule = self.later[owner]
        values = cast("dict[int, int | None]", schedule.values)
        for later in owner.variables[done : var.index + 1]:
            if is_derived(later.definition):
                with suppress(KeyError):  # it rests on something that the solve never saw
                    values[later.index] = schedule.derive(later.definition)
        self.later[owner] = max(done, var.index + 1), schedule
        if values.get(var.index) is None:
            raise ModelError(f"{var} has no value in this result: it was added after the solve")
        return values[var.index]

    def verdict(self) -> str:
        parts = [str(self.status)]
        if self.objective is not None:
            parts.append(
                f"objective {' then '.join(map(str, self.objectives or [self.objective]))}"
            )
        if self.bound is not None and self.bound != self.objective:
            parts.append(f"bound {self.bound}")
        if self.has_schedule and self.tasks:
            parts.append(f"{len(self.tasks)} task{'s' * (len(self.tasks) != 1)}")
        return f"{', '.join(parts)}, {self.seconds:.2f} s"

    def __repr__(self) -> str:
        return f"<Result: {self.verdict()}>"
