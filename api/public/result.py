"""What a solve returns."""

from __future__ import annotations

import os
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any, Generic, Literal, SupportsIndex, TypeVar, cast, overload

from cadenza.errors import describe, instance, listed
from cadenza.handles.expressions import Comparison, Expression, comparison_of, form_of
from cadenza.handles.tasks import Resource, Task, resource_of, task_of
from cadenza.handles.variables import BoolVar, Negation, TimeVar, Variable, variable_of
from cadenza.results import exporting, importing
from cadenza.results.data import Changeover, Milestone, ResultData, Status, TaskResult

if TYPE_CHECKING:
    from datetime import date

    from matplotlib.figure import Figure
    from networkx import DiGraph

    from cadenza.public.model import Model

T = TypeVar("T")


class Field(Generic[T]):
    """An attribute that is kept in the result's data."""

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name

    def __get__(self, result: Result | None, owner: type) -> T:
        return cast(T, self if result is None else getattr(result._data, self.name))

    def __set__(self, result: Result, value: T) -> None:
        setattr(result._data, self.name, value)


class Result:
    """The outcome of a solve. Later changes to the model do not alter it.

    `result[task]` (or its name) is a `TaskResult`, and `result[x]` the value of a variable,
    literal, expression or comparison. The start or end of an absent task is None, and counts
    as 0 within an expression. `bound` is a proved limit on how good the objective can be.
    """

    status = Field[Status]()
    objective = Field[int | None]()
    bound = Field[int | None]()
    stats = Field[dict[str, Any]]()
    seconds = Field[float]()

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
        point = None if values is None else tuple(values)
        self._model, self._data = (
            model,
            ResultData(
                model._data, Status(status), point, objective, bound, dict(stats or {}), seconds
            ),
        )

    @property
    def has_schedule(self) -> bool:
        return self._data.has_schedule

    @property
    def objectives(self) -> tuple[int, ...]:
        """The value of each objective, in their order; empty when there is no schedule."""
        return self._data.objectives

    @property
    def gap(self) -> float | None:
        """How far the objective is from the bound, as a fraction of it; None without both."""
        return self._data.gap

    @property
    def history(self) -> list[Milestone]:
        """(seconds, objective, bound) for each time that the objective or its bound improved."""
        return self._data.history[:]

    @property
    def tasks(self) -> list[TaskResult]:
        """Every task in the model's order; empty when there is no schedule."""
        return self._data.placements()

    @property
    def changeovers(self) -> list[Changeover]:
        """Each changeover or setup that takes time, by resource and start."""
        return self._data.changeovers()

    @overload
    def __getitem__(self, key: Task | str) -> TaskResult: ...
    @overload
    def __getitem__(self, key: BoolVar | Negation | Comparison) -> bool: ...
    @overload
    def __getitem__(self, key: TimeVar) -> int | None: ...  # type: ignore[overload-overlap]
    @overload
    def __getitem__(self, key: Expression) -> int: ...
    def __getitem__(self, key: Task | str | Expression | Comparison) -> TaskResult | int | None:
        data = self._data
        if isinstance(key, Task | str):
            task = task_of(self._model.tasks[key] if isinstance(key, str) else key, "the task")
            data.value(task.present)  # which refuses a task that the solve never saw
            return data.placement(task)
        if isinstance(key, BoolVar | Negation):
            return bool(data.total(form_of(key)))
        if isinstance(key, Variable):
            return data.value(variable_of(key))
        if isinstance(key, Expression):
            return data.total(form_of(key))
        if isinstance(key, Comparison):
            return data.holds(comparison_of(key))
        raise TypeError(f"a result is indexed by a task or an expression, not {describe(key)}")

    __iter__ = None  # else Python would try result[0], result[1], ...

    def to_records(self) -> list[dict[str, Any]]:
        """One dict per task, ready for `pandas.DataFrame`; with dates if there is a timeline.

        In a time zone, pandas takes them as the clock on the wall shows them, as Excel needs.
        """
        return exporting.records(self._data)

    def to_csv(self) -> str:
        """The records as CSV. A name that a spreadsheet would run as a formula gets a leading '."""
        return exporting.csv_text(self._data)

    def to_json(self) -> str:
        """The JSON text that `cadenza solve --json` prints."""
        return exporting.json_text(self._data)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write it as the name's ending says: .xlsx, .html, .csv, .json, .png, .svg or .pdf.

        An existing file is replaced only once the new one is whole, and never if the model was
        read from it.
        """
        from cadenza.formats.plans.saving import save

        save(self._data, os.fsdecode(path))

    @staticmethod
    def from_json(model: Model, text: str) -> Result:
        """Read a result for `model`, matching by name. `model.check` tells whether it is right."""
        return result_over(model, importing.from_json(model._data, text))

    def precedence_graph(self, resource: Resource | None = None) -> DiGraph[Task]:
        """The order of the tasks on one unary resource, or on all, as a networkx graph.

        An arc leads from a task to the next one, and its "resources" lists where.
        """
        only = None if resource is None else resource_of(resource)
        return self._model._handles.graph(exporting.precedence_graph(self._data, only))

    def gantt(
        self,
        by: Literal["resource", "order", "task"] | None = None,
        *,
        color: Literal["order", "family"] | None = None,
        start: SupportsIndex | date | None = None,
        end: SupportsIndex | date | None = None,
        resources: Resource | str | Iterable[Resource | str] | None = None,
    ) -> Figure:
        """A Gantt chart with a row per resource, order or task; left out, whichever suits.

        It shows only the time from `start` to `end`, and only those `resources`.
        """
        from cadenza.charts.plots import gantt

        shown = None
        if resources is not None:
            alone = isinstance(resources, Resource | str)
            given: list[Any] = [resources] if alone else listed(cast(Any, resources), "resources")
            shown = [own if isinstance(own, str) else resource_of(own) for own in given]
        return gantt(self._data, by, color, start, end, shown)

    def load_plot(self) -> Figure:
        """A plot of each resource's load and capacity over time."""
        from cadenza.charts.plots import load_plot

        return load_plot(self._data)

    def __repr__(self) -> str:
        return repr(self._data)

    def _repr_html_(self) -> str:
        """What a notebook shows."""
        from cadenza.charts.page import inline

        return inline(self._data)

    def __str__(self) -> str:
        from cadenza.results.printing import table

        return table(self._data)


def result_over(model: Model, data: ResultData) -> Result:
    result = Result.__new__(Result)
    result._model, result._data = model, data
    return result


def result_of(result: object, what: str) -> ResultData:
    return instance(result, Result, what)._data
