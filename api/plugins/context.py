"""The `ctx` that propagators and branchers are called with."""

from collections.abc import Iterable
from typing import Any, NoReturn, SupportsIndex, TypeAlias, TypeVar

from cython import longlong as i64

from cadenza.errors import ModelError, describe, listed
from cadenza.handles.expressions import Comparison
from cadenza.handles.tasks import Resource, Task, task_of
from cadenza.handles.variables import BoolVar, Negation, Variable
from cadenza.kernel.literals import FALSE
from cadenza.plugins.access import Unwind
from cadenza.plugins.cells import Cell
from cadenza.plugins.graph.access import GraphAccess
from cadenza.plugins.graph.order import Graph
from cadenza.plugins.interface import Event, Trailed
from cadenza.plugins.states import ATTACHING, IDLE

T = TypeVar("T")
Var: TypeAlias = Variable | Negation
Fact: TypeAlias = Comparison | BoolVar | Negation
Because: TypeAlias = Iterable[Fact] | Fact | None


class Context:
    """A plug-in's view of the search, valid for the one call that it was passed to.

    The start and end of an absent task read as 0, so their `min` is 0 until the task is present.
    Narrowing them binds only if it is present, and makes it absent if no value is left.
    `earliest_start` and its like give the bounds that hold if the task is present.

    `because` lists conditions that are true now and, with the plug-in's rule, imply the
    narrowing. Left out, it is all that the plug-in has read or been told on this branch.
    A narrowing that leaves no value ends the call, as `fail` does.
    """

    _access: GraphAccess | None

    def __init__(self) -> None:
        self._access = None

    def min(self, var: Var) -> int:
        """The least value that is left."""
        access = live(self)
        access.see_bound(access.read(var))
        return access.domain.low()

    def max(self, var: Var) -> int:
        """The greatest value that is left."""
        access = live(self)
        access.see_bound(access.read(var) ^ 1)
        return access.domain.high()

    def is_fixed(self, var: Var) -> bool:
        """Whether one value is left. A task's time is not fixed while its presence is open."""
        access = live(self)
        signed = access.read(var)
        if not access.domain.is_fixed(signed):
            return False
        access.see(signed)
        access.see(signed ^ 1)
        return True

    def contains(self, var: Var, value: SupportsIndex) -> bool:
        """False if the value is out of bounds, not among the variable's `values`, or removed."""
        access = live(self)
        wanted = access.domain.number(value)
        access.read(var)
        return access.contains(wanted)

    def set_min(self, var: Var, value: SupportsIndex, because: Because = None) -> None:
        """Require `var >= value`."""
        narrow(live(self), "set_min", var, value, False, because)

    def set_max(self, var: Var, value: SupportsIndex, because: Because = None) -> None:
        """Require `var <= value`."""
        narrow(live(self), "set_max", var, value, True, because)

    def remove(self, var: Var, value: SupportsIndex, because: Because = None) -> None:
        """Require `var != value`."""
        access = live(self)
        unwanted = access.domain.number(value)
        access.writable("remove")
        access.justify(because)
        access.domain.focus(var)
        access.remove(access.domain.var, unwanted - access.domain.offset)

    def fail(self, because: Because = None) -> NoReturn:
        """Report that the rule cannot hold any more. This ends the call."""
        access = live(self)
        access.writable("fail")
        access.justify(because)
        access.push(FALSE, 0)
        raise Unwind

    def entailed(self) -> None:
        """Report that the rule holds whatever is decided next: no more calls until a backtrack."""
        access = live(self)
        access.writable("entailed")
        access.retire(access.store)

    def earliest_start(self, task: Task) -> int:
        """If the task is present, its start is at least this."""
        return live(self).own_bound(checked(task).start, False)

    def latest_start(self, task: Task) -> int:
        """If the task is present, its start is at most this."""
        return live(self).own_bound(checked(task).start, True)

    def earliest_end(self, task: Task) -> int:
        """If the task is present, its end is at least this."""
        return live(self).own_bound(checked(task).end, False)

    def latest_end(self, task: Task) -> int:
        """If the task is present, its end is at most this."""
        return live(self).own_bound(checked(task).end, True)

    def set_earliest_start(self, task: Task, time: SupportsIndex, because: Because = None) -> None:
        """Require that the task is absent, or starts at `time` or later."""
        narrow(timing(self), "set_earliest_start", checked(task).start, time, False, because)

    def set_latest_start(self, task: Task, time: SupportsIndex, because: Because = None) -> None:
        """Require that the task is absent, or starts at `time` or earlier."""
        narrow(timing(self), "set_latest_start", checked(task).start, time, True, because)

    def set_earliest_end(self, task: Task, time: SupportsIndex, because: Because = None) -> None:
        """Require that the task is absent, or ends at `time` or later."""
        narrow(timing(self), "set_earliest_end", checked(task).end, time, False, because)

    def set_latest_end(self, task: Task, time: SupportsIndex, because: Because = None) -> None:
        """Require that the task is absent, or ends at `time` or earlier."""
        narrow(timing(self), "set_latest_end", checked(task).end, time, True, because)

    def can_be_before(self, resource: Resource, task: Task) -> set[Task]:
        """The tasks that may still come before `task` on a unary resource."""
        return live(self).neighbours(resource, task, False)

    def can_be_after(self, resource: Resource, task: Task) -> set[Task]:
        """The tasks that may still come after `task` on a unary resource."""
        return live(self).neighbours(resource, task, True)

    def set_before(
        self, resource: Resource, first: Task, second: Task, because: Because = None
    ) -> None:
        """Add an arc: if both tasks occupy the unary resource, `first` comes earlier."""
        access = live(self)
        access.writable("set_before")
        graph: Graph = access.graph_of(resource)
        a = graph.place(task_of(first, "each task of set_before()"))
        b = graph.place(task_of(second, "each task of set_before()"))
        if a == b:
            raise ModelError(f"set_before() needs two tasks, and got {first.name!r} twice")
        access.justify(because)
        access.add_arc(graph, a, b)

    def watch_order(self, resource: Resource) -> None:
        """In `attach`: have `on_order` called for each new arc, or else `propagate`."""
        access = watching(self, "watch_order")
        graph = access.graph_of(resource)
        access.domain.graphs.want(graph, f"{access.name} called ctx.watch_order")
        access.watched_graphs[graph] = resource

    def watch(self, var: Var | Task, event: Event = Event.BOUNDS) -> None:
        """In `attach`: be called after this kind of change to a variable.

        For a task, that is a change to its own bounds, its presence or its modes.
        """
        access = watching(self, "watch")
        if not isinstance(event, Event) or not 0 < event < 8:
            raise TypeError(f"watch takes Event.MIN, MAX, BOUNDS or FIXED, not {describe(event)}")
        access.domain.focus(var.start if isinstance(var, Task) else var)
        access.uses_tasks |= isinstance(var, Task)
        assert access.watches is not None
        access.watches.append((var, int(event)))

    def relative(self, variables: Iterable[Var | Task]) -> None:
        """In `attach`: promise that the rule depends on these only through their differences.

        A cycle of such rules is then settled at once, and not followed up to the horizon.
        A task stands for its start and end, if it is present.
        """
        access = attaching(self, "relative")
        if access.watches is None:
            raise RuntimeError(f"{access.name} is a brancher, and has no rule to describe")
        group = set()
        for var in listed(variables, "the variables of ctx.relative"):
            if isinstance(var, Task):
                for time in (var.start, var.end):
                    access.domain.focus(time)
                    group.add(access.domain.var & ~1)
                continue
            access.domain.focus(var)
            optional = access.store.presence.data[access.domain.var] != 0
            if optional or access.domain.values or isinstance(var, BoolVar | Negation):
                raise ModelError(
                    f"{access.name}: ctx.relative takes integers without gaps and the times of "
                    f"tasks that are not optional, and {var} is neither"
                )
            group.add(access.domain.var & ~1)
        access.relatives.append(group)

    def trailed(self, value: T) -> Trailed[T]:
        """In `attach`: make a cell whose `value` is restored on backtrack."""
        return Trailed(Cell(attaching(self, "trailed"), value))

    def __reduce__(self) -> Any:
        return Context, ()  # a copy belongs to no call


def live(ctx: Context) -> GraphAccess:
    access = ctx._access
    if access is None:
        raise RuntimeError(
            "this ctx was kept past the call that it was passed to; use the one of the current call"
        )
    access.step()
    return access


def attaching(ctx: Context, what: str) -> GraphAccess:
    access = live(ctx)
    if access.phase != ATTACHING:
        raise RuntimeError(f"{access.name} may call ctx.{what} only in attach")
    return access


def watching(ctx: Context, what: str) -> GraphAccess:
    access = attaching(ctx, what)
    if access.watches is None:
        raise RuntimeError(f"{access.name} is a brancher, and has no need to watch anything")
    return access


def timing(ctx: Context) -> GraphAccess:
    access = live(ctx)
    access.uses_tasks = True
    return access


def checked(task: Any) -> Any:
    if type(task) is not Task:
        task_of(task, "the task")
    return task


def narrow(access: GraphAccess, what: str, var: Any, value: Any, upper: bool, because: Any) -> None:
    bound = access.domain.number(value)
    access.writable(what)
    access.justify(because)
    access.set_bound(var, bound, upper)


def presumed(ctx: Context, condition: Any) -> list[Any]:
    """For `check_propagator`: the tasks that, by being absent, would also meet a condition."""
    return live(ctx).domain.presumed(condition) if isinstance(condition, Comparison) else []


class Caller(GraphAccess):
    def call(self, phase: i64, method: Any, argument: Any) -> Any:
        """Run a method of the user's with a context of its own. Follow with `end()`."""
        ctx: Context = Context.__new__(Context)
        ctx._access = self
        self.begin(phase)
        try:
            if type(argument) is tuple:
                return method(ctx, *argument)
            return method(ctx) if argument is None else method(ctx, argument)
        except Unwind:
            return None
        finally:
            ctx._access, self.phase = None, IDLE
