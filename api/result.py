"""What a solve returns."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from datetime import datetime
from enum import StrEnum
from typing import TYPE_CHECKING, Any, Literal, overload

from cadenza.data import ModelData
from cadenza.errors import ModelError, describe
from cadenza.evaluation import Schedule, compares, is_derived
from cadenza.expressions import Comparison, Expression, Linear
from cadenza.records import Record
from cadenza.tasks import Task
from cadenza.timeline import Timeline
from cadenza.variables import BoolVar, Negation, TimeVar, Variable

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from networkx import DiGraph

    from cadenza.model import Model
    from cadenza.resources import Resource


class Status(StrEnum):
    OPTIMAL = "optimal"
    FEASIBLE = "feasible"
    INFEASIBLE = "infeasible"
    UNKNOWN = "unknown"

    def __repr__(self) -> str:
        return repr(self.value)


class TaskResult(Record):
    """Where a schedule puts a task. For an absent one, all but `name` and `present` are None."""

    __slots__ = ("name", "start", "end", "mode", "present", "_timeline")  # noqa: RUF023
    name: str
    start: int | None
    end: int | None
    mode: int | None
    present: bool
    _timeline: Timeline | None

    def __eq__(self, other: object) -> bool:
        return isinstance(other, TaskResult) and self._shown() == other._shown()

    def __hash__(self) -> int:
        return hash(self._shown())

    def __repr__(self) -> str:
        return f"TaskResult({', '.join(f'{field}={value!r}' for field, value in self._shown())})"

    def _shown(self) -> tuple[tuple[str, object], ...]:
        return tuple((field, getattr(self, field)) for field in self.__slots__[:-1])

    @property
    def starts_at(self) -> datetime | None:
        """The start as a date and time. The model needs a timeline."""
        return self._moment(self.start)

    @property
    def ends_at(self) -> datetime | None:
        """The end as a date and time. The model needs a timeline."""
        return self._moment(self.end)

    def _moment(self, time: int | None) -> datetime | None:
        if self._timeline is None:
            raise ModelError("dates need a timeline: Model(timeline=Timeline(start, unit, zone))")
        return None if time is None else self._timeline.to_datetime(time)


class Result:
    """The outcome of a solve. Later changes to the model do not alter it.

    `result[task]` (or its name) is a `TaskResult`, and `result[x]` the value of a variable,
    literal, expression or comparison. The start or end of an absent task is None, and counts
    as 0 within an expression. `bound` is a proved limit on how good the objective can be.
    """

    def __init__(
        self,
        model: Model,
        status: Status | str,
        values: Sequence[int | None] | None = None,
        *,
        objective: int | None = None,
        bound: int | None = None,
        stats: dict[str, Any] | None = None,
        seconds: float = 0.0,
    ) -> None:
        """For the solver: `values` is by variable index, or None when there is no schedule."""
        data = model._data
        if values is not None and len(values) != len(data.variables):
            raise ValueError(f"{len(values)} values for {len(data.variables)} variables")
        self._model = model
        self.status = Status(status)
        self.objective, self.bound = objective, bound
        self.stats, self.seconds = dict(stats or {}), seconds
        self._values = None if values is None else tuple(values)
        self._tasks = tuple(data.tasks)
        self._resources = tuple(data.resources)
        self._timeline = data.timeline
        self._later: dict[ModelData, tuple[int, dict[int, int | None]]] = {}

    @property
    def has_schedule(self) -> bool:
        return self._values is not None

    @property
    def tasks(self) -> list[TaskResult]:
        """Every task in the model's order; empty when there is no schedule."""
        return [self._placement(task) for task in self._tasks] if self.has_schedule else []

    @overload
    def __getitem__(self, key: Task | str) -> TaskResult: ...
    @overload
    def __getitem__(self, key: BoolVar | Negation | Comparison) -> bool: ...
    @overload
    def __getitem__(self, key: TimeVar) -> int | None: ...  # type: ignore[overload-overlap]
    @overload
    def __getitem__(self, key: Expression) -> int: ...
    def __getitem__(self, key: Task | str | Expression | Comparison) -> TaskResult | int | None:
        if isinstance(key, Task | str):
            task = self._model.tasks[key] if isinstance(key, str) else key
            self._value(task.present)
            return self._placement(task)
        if isinstance(key, BoolVar | Negation):
            return bool(self._total(key._linear()))
        if isinstance(key, Variable):
            return self._value(key)
        if isinstance(key, Expression):
            return self._total(key._linear())
        if isinstance(key, Comparison):
            form, op = key._normal()
            present = all(self._value(var) is not None for var, _ in form.terms)
            return present and compares(self._total(form), op)
        raise TypeError(f"a result is indexed by a task or an expression, not {describe(key)}")

    __iter__ = None  # else Python would try result[0], result[1], ...

    def to_records(self) -> list[dict[str, Any]]:
        """One dict per task, ready for `pandas.DataFrame`; with dates if there is a timeline."""
        from cadenza.result_export import records

        return records(self)

    def to_csv(self) -> str:
        """The records as CSV. A name that a spreadsheet would run as a formula gets a leading '."""
        from cadenza.result_export import csv_text

        return csv_text(self)

    def to_json(self) -> str:
        """The JSON text that `cadenza solve --json` prints."""
        from cadenza.result_export import json_text

        return json_text(self)

    @staticmethod
    def from_json(model: Model, text: str) -> Result:
        """Read a result for `model`, matching by name. `model.check` tells whether it is right."""
        from cadenza.result_import import from_json

        return from_json(model, text)

    def precedence_graph(self, resource: Resource | None = None) -> DiGraph[Task]:
        """The order of the tasks on one unary resource, or on all, as a networkx graph.

        An arc leads from a task to the next one, and its "resources" lists where.
        """
        from cadenza.result_export import precedence_graph

        return precedence_graph(self, resource)

    def gantt(self, by: Literal["resource", "task"] | None = None) -> Figure:
        """A Gantt chart with a row per resource or per task; left out, whichever suits."""
        from cadenza.plots import gantt

        return gantt(self, by)

    def load_plot(self) -> Figure:
        """A plot of each resource's load and capacity over time."""
        from cadenza.plots import load_plot

        return load_plot(self)

    def _schedule(self) -> Schedule:
        if self._values is None:
            raise ModelError(f"the result holds no schedule: its status is {self.status}")
        return Schedule(self._tasks, self._values)

    def _placement(self, task: Task) -> TaskResult:
        schedule = self._schedule()
        start, end = schedule.values[task.start._index], schedule.values[task.end._index]
        mode = schedule.mode(task)
        return TaskResult(task.name, start, end, mode, mode is not None, self._timeline)

    def _total(self, form: Linear) -> int:
        return form.constant + sum(factor * (self._value(var) or 0) for var, factor in form.terms)

    def _value(self, var: Variable) -> int | None:
        values, data, index = self._schedule().values, self._model._data, var._index
        # A pickled copy of the model serves too, as far as the two have not grown apart.
        if var._owner is not data and (
            var._owner.identity != data.identity
            or (index < len(values) and data.variables[index].name != var.name)
        ):
            raise ModelError(f"{var} belongs to another model")
        value: int | None = values[index] if index < len(values) else self._later_value(var)
        return value

    def _later_value(self, var: Variable) -> int | None:
        """The value of a variable made after the solve, as in `result[m.makespan()]`."""
        assert self._values is not None
        if var._owner not in self._later:
            self._later[var._owner] = len(self._values), dict(enumerate(self._values))
        done, values = self._later[var._owner]
        schedule = Schedule(self._tasks, values)
        for later in var._owner.variables[done : var._index + 1]:
            if is_derived(later._definition):
                with suppress(KeyError):  # it rests on something that the solve never saw
                    values[later._index] = schedule.derive(later._definition)
        self._later[var._owner] = max(done, var._index + 1), values
        if values.get(var._index) is None:
            raise ModelError(f"{var} has no value in this result: it was added after the solve")
        return values[var._index]

    def __getstate__(self) -> dict[str, object]:
        return {**vars(self), "_later": {}}

    def __repr__(self) -> str:
        parts = [str(self.status)]
        if self.objective is not None:
            parts.append(f"objective {self.objective}")
        if self.bound is not None and self.bound != self.objective:
            parts.append(f"bound {self.bound}")
        if self.has_schedule and self._tasks:
            parts.append(f"{len(self._tasks)} task{'s' * (len(self._tasks) != 1)}")
        return f"<Result: {', '.join(parts)}, {self.seconds:.2f} s>"
