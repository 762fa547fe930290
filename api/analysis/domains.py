"""The root fixpoint of a model, read in the model's own terms."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from cadenza.analysis.precedences import Precedences
from cadenza.errors import ModelError
from cadenza.model.collector import no_full_collections
from cadenza.model.data import ModelData
from cadenza.model.definitions import Before, Makespan
from cadenza.model.linear import Quantity, linear
from cadenza.model.resources import ResourceData
from cadenza.model.tasks import TaskData
from cadenza.model.variables import VariableData
from cadenza.plugins.attaching import translate_with_plugins
from cadenza.translate.translation import Translation

if TYPE_CHECKING:
    from networkx import DiGraph


def propagate(data: ModelData, trace: Callable[[str], object] | None = None) -> RootDomains | None:
    with no_full_collections(data):
        t = translate_with_plugins(
            data, lambda: None, every_solution=True
        )  # the call lets Ctrl-C through
        precedences = Precedences(t)
        precedences.keep_closed()
        if trace is not None:
            from cadenza.plugins.tracing.tracer import Tracer

            Tracer(t, trace, "the precedences")
        return RootDomains(t, precedences) if precedences.propagate() else None


class RootDomains:
    """The public `Domains` says what each answer means."""

    def __init__(self, translation: Translation, precedences: Precedences) -> None:
        self._t, self._precedences = translation, precedences
        self._tasks = tuple(translation.data.tasks)

    def can_be_before(self, resource: ResourceData, task: TaskData) -> set[TaskData]:
        others = self._neighbours(resource, task)
        return {other for other in others if self._precedences.allows(resource, other, task)}

    def can_be_after(self, resource: ResourceData, task: TaskData) -> set[TaskData]:
        others = self._neighbours(resource, task)
        return {other for other in others if self._precedences.allows(resource, task, other)}

    def precedence_graph(self, resource: ResourceData) -> DiGraph[TaskData]:
        import networkx

        graph: DiGraph[TaskData] = networkx.DiGraph()
        tasks = self._users(resource)
        graph.add_nodes_from(tasks)
        for task in tasks:
            later = self.can_be_after(resource, task) - self.can_be_before(resource, task)
            graph.add_edges_from(
                (task, other)
                for other in tasks
                if other in later and not self._precedences.may_nest(resource, task, other)
            )
        return graph

    def _users(self, resource: ResourceData) -> dict[TaskData, list[int]]:
        self._t.data.own(resource)
        if resource.capacity > 1:
            raise ModelError(f"{resource!r} is not unary, so its tasks have no order")
        return self._precedences.users(resource)

    def _neighbours(self, resource: ResourceData, task: TaskData) -> list[TaskData]:
        users = self._users(resource)
        self._t.data.own(task)
        self._range(task.present)
        if not any(resource in mode.uses for mode in task.modes):
            raise ModelError(f"task {task.name!r} does not use {resource.name!r}")
        return [other for other in users if other is not task] if task in users else []

    def bounds(self, x: Quantity) -> tuple[int | None, int | None]:
        form = self._t.data.own_form(linear(x))
        if isinstance(x, VariableData) and x.task is not None:
            return self._range(x) if self._range(x.task.present)[1] else (None, None)
        low = high = form.constant
        for var, factor in form.terms:
            ends = [factor * end for end in self._range_or_zero(var)]
            low, high = low + min(ends), high + max(ends)
        return low, high

    def _range_or_zero(self, var: VariableData) -> tuple[int, int]:
        low, high = self._range(var)
        surely, maybe = (1, 1) if var.task is None else self._range(var.task.present)
        return surely * low, maybe * high

    def _range(self, var: VariableData) -> tuple[int, int]:
        if var.index < len(self._t.views):
            signed, offset = self._t.view(var)
            return self._t.store.min(signed) + offset, self._t.store.max(signed) + offset
        match var.definition:  # made in the asking, as in d.min(m.makespan())
            case Makespan():
                lows, highs = zip(
                    (0, 0), *(self._range_or_zero(t.end) for t in self._tasks), strict=True
                )
                return max(lows), max(highs)
            case Before(resource=resource, first=first, second=second):
                possible = first in self.can_be_before(resource, second)
                sure = possible and self._precedences.requires(resource, first, second)
                return int(sure), int(possible)
        raise ModelError(f"{var} has no bounds here: it was made after propagate()")

    def __repr__(self) -> str:
        starts = [self.bounds(task.start) for task in self._tasks]
        fixed = sum(low == high for low, high in starts)
        return f"<Domains: {fixed} of {len(starts)} tasks fixed or absent>"
