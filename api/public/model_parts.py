"""The first layer of `Model`: tasks, resources and declared variables."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from types import MappingProxyType
from typing import Any, SupportsIndex

from cadenza.errors import ModelError, instance, listed, within
from cadenza.handles.catalogs import Catalog
from cadenza.handles.modes import Mode, mode_from, mode_of
from cadenza.handles.registry import Handles
from cadenza.handles.tasks import Reservoir, Resource, State, Task, tasks_of
from cadenza.handles.variables import BoolVar, IntVar, amount_of
from cadenza.model.data import ModelData
from cadenza.model.resources import add_resource
from cadenza.model.resources.reservoirs import add_reservoir
from cadenza.model.resources.states import add_state
from cadenza.model.tasks import ModeData, add_alternative, add_span, add_task
from cadenza.model.variables import add_bool_var, add_int_var
from cadenza.time.calendars import Calendar
from cadenza.time.reading import Length, Time
from cadenza.time.timeline import Timeline


class ModelParts:
    """What there is to schedule."""

    def __init__(self, horizon: Time | None = None, *, timeline: Timeline | None = None) -> None:
        self._data = ModelData()
        self._handles = Handles(self._data)
        self.timeline = timeline
        self.horizon = horizon

    @property
    def horizon(self) -> int | None:
        return self._data.horizon

    @horizon.setter
    def horizon(self, horizon: Time | None) -> None:
        self._data.set_horizon(horizon)

    @property
    def timeline(self) -> Timeline | None:
        return self._data.timeline

    @timeline.setter
    def timeline(self, timeline: Timeline | None) -> None:
        if timeline is not None:
            instance(timeline, Timeline, "the timeline")
        self._data.timeline = timeline

    @property
    def tasks(self) -> Catalog[Task]:
        """The tasks in the order of their making; index it by position or by name."""
        data = self._data
        return Catalog("task", data.tasks, data.task_named, self._handles.task)

    @property
    def resources(self) -> Catalog[Resource]:
        """The resources in the order of their making; index it by position or by name."""
        data = self._data
        return Catalog("resource", data.resources, data.resource_named, self._handles.resource)

    @property
    def reservoirs(self) -> Catalog[Reservoir]:
        """The reservoirs in the order of their making; index it by position or by name."""
        data = self._data
        return Catalog("reservoir", data.reservoirs, data.reservoir_named, self._handles.reservoir)

    @property
    def states(self) -> Catalog[State]:
        """The states in the order of their making; index it by position or by name."""
        data = self._data
        return Catalog("state", data.states, data.state_named, self._handles.state)

    @property
    def variables(self) -> Mapping[str, IntVar | BoolVar]:
        """The variables of `int_var` and `bool_var`, by name."""
        return MappingProxyType(self._handles.variable_named)

    def resource(
        self,
        name: str,
        capacity: SupportsIndex | Mapping[Any, int] | IntVar = 1,
        *,
        calendar: Calendar | None = None,
        held_in_breaks: bool = False,
        rules: Iterable[str] | None = None,
        batch: bool = False,
    ) -> Resource:
        """A resource; with capacity 1, a unary one. `{0: 2, 40: 3}` is 2 until time 40, then 3.

        A task that pauses in a break releases it, unless `held_in_breaks`. `rules` picks the
        filtering, which changes the speed and never the answer. With `batch`, tasks that overlap
        on it start and end together, and are of one family. The capacity may be an `int_var`.
        """
        size = amount_of(capacity, f"the capacity of resource {name!r}")
        made = add_resource(self._data, name, size, calendar, held_in_breaks, rules, batch)
        return self._handles.resource(made)

    def reservoir(
        self,
        name: str,
        initial: SupportsIndex = 0,
        minimum: SupportsIndex = 0,
        maximum: SupportsIndex | None = None,
    ) -> Reservoir:
        """A stock that tasks `produce` and `consume`, whose level must stay within limits."""
        return self._handles.reservoir(add_reservoir(self._data, name, initial, minimum, maximum))

    def state(
        self,
        name: str,
        changeovers: Mapping[tuple[Any, Any], Length] | None = None,
        default: Length = 0,
    ) -> State:
        """Something that is set one way at a time: tasks overlap only if they `require` the same.

        `changeovers` gives the time from one value to the next, by (value before, value after).
        `default` holds between different values that are not listed.
        """
        return self._handles.state(add_state(self._data, name, changeovers, default))

    def task(
        self,
        name: str,
        duration: Length | IntVar | None = None,
        uses: Mapping[Resource, SupportsIndex | IntVar] | None = None,
        *,
        startup: Length | None = None,
        modes: Iterable[Mode] | None = None,
        release: Time = 0,
        deadline: Time | None = None,
        optional: bool = False,
        family: str | None = None,
        calendar: Calendar | None = None,
        due: Time | None = None,
        weight: SupportsIndex = 1,
        job: str | None = None,
    ) -> Task:
        """A task, given either by `duration`, `uses` and `startup` (see `Mode`) or by `modes`.

        It starts at `release` or later and ends by `deadline`. The solver may leave out an
        `optional` one. Its `family` decides its changeovers: see `Resource.changeovers`.
        It works only when `calendar` and those of its resources do. `due`, `weight` and `job`
        constrain nothing: they serve `total_tardiness`, tables and charts.
        """
        data, given = self._data, None
        try:
            if modes is None and duration is not None:
                ways: tuple[ModeData, ...] = (mode_from(duration, uses, startup, data.timeline),)
            elif modes is None:
                raise TypeError("give a duration, or modes")
            elif duration is None and uses is None and startup is None:
                given = tuple(listed(modes, "modes"))
                ways = tuple([mode_of(mode, data.timeline) for mode in given])
            else:
                raise TypeError("with modes, the duration, uses and startup belong in each Mode")
        except (ModelError, TypeError) as error:
            raise within(f"task {name!r}", error) from None
        made = add_task(
            data, name, ways, release, deadline, optional, (), family, calendar, due, weight, job
        )
        return self._handles.task(made, given)

    def span(self, name: str, tasks: Iterable[Task]) -> Task:
        """A task from the first start to the last end of those of `tasks` that are present.

        It uses no resource, and is present if any of them is.
        """
        return self._handles.task(add_span(self._data, name, tasks_of(tasks, f"span {name!r}")))

    def alternative(
        self, name: str, processes: Iterable[Task | Iterable[Task]], *, optional: bool = False
    ) -> Task:
        """Exactly one of the processes is done, as a whole; if `optional`, at most one.

        A process is an optional task or a list of them. Returns the span of the chosen one.
        """
        what = f"alternative {name!r}"
        groups = [
            tasks_of([process] if isinstance(process, Task) else process, f"a process of {what}")
            for process in listed(processes, f"the processes of {what}")
        ]
        return self._handles.task(add_alternative(self._data, name, groups, optional))

    def int_var(
        self,
        low: Time | None = None,
        high: Time | None = None,
        name: str | None = None,
        *,
        values: Iterable[Time] | None = None,
    ) -> IntVar:
        """An integer from `low` to `high`, both included, or else one of `values`."""
        return self._handles.int_var(add_int_var(self._data, low, high, name, values))

    def bool_var(self, name: str | None = None) -> BoolVar:
        """A variable that is 0 or 1."""
        return self._handles.bool_var(add_bool_var(self._data, name))
