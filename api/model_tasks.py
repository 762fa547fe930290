"""The part of `Model` that makes resources and tasks."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import SupportsIndex, TypeVar, overload

from cadenza.calendars import Calendar
from cadenza.errors import ModelError, flag, instance, integer, listed, suggestion, text
from cadenza.limits import MAX_RESOURCES, MAX_TASKS
from cadenza.model_constraints import ModelConstraints
from cadenza.resources import Reservoir, Resource, capacity_steps, rule_names
from cadenza.tasks import Mode, Task
from cadenza.variables import IntVar

Item = TypeVar("Item", Task, Resource, Reservoir)


class Catalog(Sequence[Item]):
    """A read-only list that also finds its items by name: `m.tasks[0]`, `m.tasks["cut"]`."""

    def __init__(self, kind: str, items: list[Item], named: dict[str, Item]) -> None:
        self._kind = kind
        self._items: list[Item] = items
        self._named: dict[str, Item] = named

    @overload
    def __getitem__(self, key: int | str) -> Item: ...
    @overload
    def __getitem__(self, key: slice) -> list[Item]: ...
    def __getitem__(self, key: int | str | slice) -> Item | list[Item]:
        if not isinstance(key, str):
            return self._items[key]
        if key not in self._named:
            raise KeyError(f"no {self._kind} is named {key!r}{suggestion(key, self._named)}")
        return self._named[key]

    def __contains__(self, key: object) -> bool:
        return key in self._named if isinstance(key, str) else key in self._items

    def __iter__(self) -> Iterator[Item]:
        return iter(self._items[:])  # so that a loop may add more

    def __len__(self) -> int:
        return len(self._items)

    def __repr__(self) -> str:
        return repr(self._items)


class ModelTasks(ModelConstraints):
    @property
    def tasks(self) -> Catalog[Task]:
        """The tasks in the order of their making; index it by position or by name."""
        return Catalog("task", self._data.tasks, self._data.task_named)

    @property
    def resources(self) -> Catalog[Resource]:
        """The resources in the order of their making; index it by position or by name."""
        return Catalog("resource", self._data.resources, self._data.resource_named)

    @property
    def reservoirs(self) -> Catalog[Reservoir]:
        """The reservoirs in the order of their making; index it by position or by name."""
        return Catalog("reservoir", self._data.reservoirs, self._data.reservoir_named)

    def resource(
        self,
        name: str,
        capacity: SupportsIndex | Mapping[int, int] = 1,
        *,
        calendar: Calendar | None = None,
        held_in_breaks: bool = False,
        rules: Iterable[str] | None = None,
    ) -> Resource:
        """A resource; with capacity 1, a unary one. `{0: 2, 40: 3}` is 2 until time 40, then 3.

        A task that pauses in a break releases it, unless `held_in_breaks`. `rules` picks the
        filtering, which changes the speed and never the answer.
        """
        data = self._data
        name = _new_name(name, "resource", data.resource_named, MAX_RESOURCES)
        try:
            steps = capacity_steps(capacity)
            if calendar is not None:
                instance(calendar, Calendar, "the calendar")
            held, chosen = flag(held_in_breaks, "held_in_breaks"), rule_names(rules)
        except (ModelError, TypeError) as error:
            raise type(error)(f"resource {name!r}: {error}") from None
        peak = max(level for _, level in steps)
        resource = Resource(data, len(data.resources), name, peak, steps, calendar, held, chosen)
        data.resources.append(resource)
        data.resource_named[name] = resource
        return resource

    def reservoir(
        self,
        name: str,
        initial: SupportsIndex = 0,
        minimum: SupportsIndex = 0,
        maximum: SupportsIndex | None = None,
    ) -> Reservoir:
        """A stock that tasks `produce` and `consume`, whose level must stay within limits."""
        data = self._data
        name = _new_name(name, "reservoir", data.reservoir_named, MAX_RESOURCES)
        level = integer(initial, f"the initial level of reservoir {name!r}")
        low = integer(minimum, f"the minimum of reservoir {name!r}")
        what = f"the maximum of reservoir {name!r}"
        high = None if maximum is None else integer(maximum, what, low)
        reservoir = data.reservoir_named[name] = Reservoir(data, name, level, low, high)
        data.reservoirs.append(reservoir)
        data.stock_changes[reservoir] = []
        return reservoir

    def task(
        self,
        name: str,
        duration: SupportsIndex | IntVar | None = None,
        uses: Mapping[Resource, SupportsIndex] | None = None,
        *,
        startup: SupportsIndex | None = None,
        modes: Iterable[Mode] | None = None,
        release: SupportsIndex = 0,
        deadline: SupportsIndex | None = None,
        optional: bool = False,
    ) -> Task:
        """A task, given either by `duration`, `uses` and `startup` (see `Mode`) or by `modes`.

        It starts at `release` or later and ends by `deadline`. The solver may leave out an
        `optional` one.
        """
        data = self._data
        name = _new_name(name, "task", data.task_named, MAX_TASKS)
        try:
            if modes is None and duration is not None:
                ways: tuple[Mode, ...] = (Mode(duration, uses, startup),)
            elif modes is None:
                raise TypeError("give a duration, or modes")
            elif duration is None and uses is None and startup is None:
                ways = tuple(instance(mode, Mode, "each mode") for mode in listed(modes, "modes"))
            else:
                raise TypeError("with modes, the duration, uses and startup belong in each Mode")
            self._own_modes(ways)
            release = integer(release, "the release", 0)
            deadline = None if deadline is None else integer(deadline, "the deadline", 0)
            optional = flag(optional, "optional")
        except (ModelError, TypeError) as error:
            raise type(error)(f"task {name!r}: {error}") from None
        return Task(data, name, ways, optional, release, deadline)

    def span(self, name: str, tasks: Iterable[Task]) -> Task:
        """A task from the first start to the last end of those of `tasks` that are present.

        It uses no resource, and is present if any of them is.
        """
        name = _new_name(name, "task", self._data.task_named, MAX_TASKS)
        members = tuple(dict.fromkeys(self._group(tasks, f"span {name!r}")))
        optional = all(member.optional for member in members)
        return Task(self._data, name, (Mode(0),), optional, 0, None, members)

    def alternative(
        self, name: str, processes: Iterable[Task | Iterable[Task]], *, optional: bool = False
    ) -> Task:
        """Exactly one of the processes is done, as a whole; if `optional`, at most one.

        A process is an optional task or a list of them. Returns the span of the chosen one.
        """
        what = f"alternative {name!r}"
        optional = flag(optional, f"optional of {what}")
        groups = [
            self._group([process] if isinstance(process, Task) else process, f"a process of {what}")
            for process in listed(processes, f"the processes of {what}")
        ]
        members: dict[Task, None] = {}
        for task in (task for group in groups for task in group):
            if not task.optional:
                raise ModelError(f"{what}: task {task.name!r} must be optional")
            if task in members:
                raise ModelError(f"{what}: task {task.name!r} is listed twice")
            members[task] = None
        span = self.span(name, self._group(members, what))
        for head, *rest in groups:
            for task in rest:
                together = f"{task.name} is done together with {head.name}"
                self.add(task.present == head.present, name=together)
        post, words = (self.at_most_one, "at most") if optional else (self.exactly_one, "exactly")
        post([group[0].present for group in groups], name=f"{words} one process of {name} is done")
        return span

    def _group(self, tasks: Iterable[Task], what: str) -> list[Task]:
        given = listed(tasks, f"the tasks of {what}")
        if not given:
            raise ModelError(f"{what} needs at least one task")
        return [self._data.own_task(task, f"each member of {what}") for task in given]

    def _own_modes(self, modes: tuple[Mode, ...]) -> None:
        if not modes:
            raise ModelError("modes must not be empty")
        for mode in modes:
            for resource in mode._uses:
                self._data.own(resource)
            if isinstance(mode._duration, IntVar):
                self._data.own(mode._duration)


def _new_name(name: str, kind: str, taken: Mapping[str, object], limit: int) -> str:
    name = text(name, f"the name of a {kind}")
    if name in taken:
        raise ModelError(f"there already is a {kind} named {name!r}")
    if len(taken) >= limit:
        raise ModelError(f"a model holds at most {limit:_} {kind}s")
    return name
