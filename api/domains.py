"""The root fixpoint of a model, read in the model's own terms."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, overload

from cadenza.collector import no_full_collections
from cadenza.data import ModelData
from cadenza.definitions import Before, Makespan
from cadenza.errors import ModelError, instance
from cadenza.expressions import Expression, Operand
from cadenza.precedences import Precedences
from cadenza.resources import Resource
from cadenza.tasks import Task
from cadenza.translate import translate
from cadenza.translate.translation import Translation
from cadenza.variables import TimeVar, Variable

if TYPE_CHECKING:
    from networkx import DiGraph


def propagate(data: ModelData, trace: Callable[[str], object] | None = None) -> Domains | None:
    with no_full_collections(data):
        t = translate(data, lambda: None, every_solution=True)  # the call lets Ctrl-C through
        precedences = Precedences(t)
        precedences.keep_closed()
        if trace is not None:
            from cadenza.plugins.tracing import Tracer

            Tracer(t, trace, "the precedences")
        return Domains(t, precedences) if precedences.propagate() else None


class Domains:
    """What `Model.propagate` deduced: every solution lies within it, whatever the objective.

    Later changes to the model do not alter it.
    """

    def __init__(self, translation: Translation, precedences: Precedences) -> None:
        self._t, self._precedences = translation, precedences
        self._tasks = tuple(translation.data.tasks)

    @overload
    def min(self, x: TimeVar) -> int | None: ...  # type: ignore[overload-overlap]
    @overload
    def min(self, x: Operand) -> int: ...
    def min(self, x: Operand) -> int | None:
        """A lower bound on a variable, literal or expression.

        For a start or end it holds if the task is present, and is None if it cannot be. Within
        an expression, the times of an absent task count as 0.
        """
        return self._bounds(x)[0]

    @overload
    def max(self, x: TimeVar) -> int | None: ...  # type: ignore[overload-overlap]
    @overload
    def max(self, x: Operand) -> int: ...
    def max(self, x: Operand) -> int | None:
        """The upper bound; see `min`. A time that nothing limits gets 10**9 or so, or more."""
        return self._bounds(x)[1]

    def can_be_before(self, resource: Resource, task: Task) -> set[Task]:
        """The tasks that may still come before `task` on a unary resource."""
        others = self._neighbours(resource, task)
        return {other for other in others if self._precedences.allows(resource, other, task)}

    def can_be_after(self, resource: Resource, task: Task) -> set[Task]:
        """The tasks that may still come after `task` on a unary resource."""
        others = self._neighbours(resource, task)
        return {other for other in others if self._precedences.allows(resource, task, other)}

    def precedence_graph(self, resource: Resource) -> DiGraph[Task]:
        """The tasks that may be on a unary resource, as a networkx graph.

        An arc leads to each task that must come later, if both are there.
        """
        import networkx

        graph: DiGraph[Task] = networkx.DiGraph()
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

    def _users(self, resource: Resource) -> dict[Task, list[int]]:
        self._t.data.own(instance(resource, Resource, "the resource"))
        if resource.capacity > 1:
            raise ModelError(f"{resource!r} is not unary, so its tasks have no order")
        return self._precedences.users(resource)

    def _neighbours(self, resource: Resource, task: Task) -> list[Task]:
        users = self._users(resource)
        self._range(self._t.data.own_task(task, "the task").present)
        if not any(resource in mode._uses for mode in task.modes):
            raise ModelError(f"task {task.name!r} does not use {resource.name!r}")
        return [other for other in users if other is not task] if task in users else []

    def _bounds(self, x: Operand) -> tuple[int | None, int | None]:
        form = self._t.data.own_linear(x)
        if isinstance(x, Variable) and x._task is not None:
            return self._range(x) if self._range(x._task.present)[1] else (None, None)
        low = high = form.constant
        for var, factor in form.terms:
            ends = [factor * end for end in self._range_or_zero(var)]
            low, high = low + min(ends), high + max(ends)
        return low, high

    def _range_or_zero(self, var: Variable) -> tuple[int, int]:
        low, high = self._range(var)
        surely, maybe = (1, 1) if var._task is None else self._range(var._task.present)
        return surely * low, maybe * high

    def _range(self, var: Variable) -> tuple[int, int]:
        if var._index < len(self._t.views):
            signed, offset = self._t.view(var)
            return self._t.store.min(signed) + offset, self._t.store.max(signed) + offset
        match var._definition:  # made in the asking, as in d.min(m.makespan())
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
        starts: list[Expression] = [task.start for task in self._tasks]
        fixed = sum(self.min(start) == self.max(start) for start in starts)
        return f"<Domains: {fixed} of {len(starts)} tasks fixed or absent>"
