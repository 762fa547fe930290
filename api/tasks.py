"""Tasks, and the modes in which they can be done."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from types import MappingProxyType
from typing import TYPE_CHECKING, NoReturn, SupportsIndex

from cadenza.calendars import Calendar
from cadenza.definitions import End, InMode, Present, Start
from cadenza.errors import ModelError, describe, integer, listed
from cadenza.expressions import Expression, Sum
from cadenza.resources import Resource
from cadenza.variables import BoolVar, IntVar, TimeVar

if TYPE_CHECKING:
    from cadenza.data import ModelData


class Mode:
    """One way to do a task: its working time, and how much of each resource it uses.

    With `startup` the task may pause in breaks once it has worked that long; without, it must
    fit between breaks. The duration may be an integer variable if no resource has breaks.
    """

    __slots__ = ("_calendar", "_duration", "_startup", "_uses")

    def __init__(
        self,
        duration: SupportsIndex | IntVar,
        uses: Mapping[Resource, SupportsIndex] | None = None,
        startup: SupportsIndex | None = None,
    ) -> None:
        self._uses: dict[Resource, int] = {}
        self._calendar: Calendar | None = None
        if uses is not None:
            self._use(uses)
        self._duration = self._checked(duration)
        self._startup: int | None = None
        if startup is not None and isinstance(self._duration, IntVar):
            self._startup = integer(startup, "the startup", 1)
        elif startup is not None:
            assert isinstance(self._duration, int)
            least = min(1, self._duration)
            self._startup = min(integer(startup, "the startup", least), self._duration) or None

    def _use(self, uses: Mapping[Resource, SupportsIndex]) -> None:
        if type(uses) is not dict and not isinstance(uses, Mapping):
            raise TypeError(f"uses must be a dict like {{machine: 1}}, not {describe(uses)}")
        for resource, given in uses.items():
            if not isinstance(resource, Resource):
                raise TypeError(f"the keys of uses must be resources, not {describe(resource)}")
            amount = self._uses[resource] = integer(given, f"the use of {resource.name!r}", 0)
            calendar = resource.calendar
            if amount and calendar is not None and calendar.has_breaks:
                self._calendar = calendar if self._calendar is None else self._calendar & calendar

    def _checked(self, duration: SupportsIndex | IntVar) -> int | IntVar:
        if not isinstance(duration, Expression):
            return integer(duration, "the duration", 0)
        if not isinstance(duration, IntVar):
            raise TypeError(f"the duration must be an integer or an int_var, not {duration}")
        if duration.low < 0:
            raise ModelError(f"the duration {duration} may be {duration.low}, which is negative")
        if self._calendar is not None:
            raise ModelError(
                f"the duration {duration} is a variable, so no resource may have breaks"
            )
        return duration

    @property
    def duration(self) -> int | IntVar:
        return self._duration

    @property
    def uses(self) -> Mapping[Resource, int]:
        return MappingProxyType(self._uses)

    @property
    def startup(self) -> int | None:
        return self._startup

    @property
    def calendar(self) -> Calendar | None:
        """When all of its resources work, or None if none of them has breaks."""
        return self._calendar

    def __repr__(self) -> str:
        uses = ", ".join(f"{resource.name}: {amount}" for resource, amount in self._uses.items())
        startup = "" if self._startup is None else f", startup={self._startup}"
        return f"Mode({self._duration}, uses={{{uses}}}{startup})"


class Task:
    """Something to schedule, made by `Model.task`, `Model.span` or `Model.alternative`.

    `start`, `end` and `present` are its variables. A task cannot be changed; add constraints.
    """

    __slots__ = (  # noqa: RUF023 (_owner first, as for variables)
        "_owner", "_index", "_members", "_in_mode",
        "name", "modes", "optional", "release", "deadline", "start", "end", "present",
    )  # fmt: skip
    _owner: ModelData
    _index: int
    _members: tuple[Task, ...]  # what a span covers; its one mode, of duration 0, says nothing
    _in_mode: tuple[BoolVar, ...]
    name: str
    modes: tuple[Mode, ...]
    optional: bool
    release: int
    deadline: int | None
    start: TimeVar
    end: TimeVar
    present: BoolVar

    def __init__(
        self,
        owner: ModelData,
        name: str,
        modes: tuple[Mode, ...],
        optional: bool,
        release: int,
        deadline: int | None,
        members: tuple[Task, ...] = (),
    ) -> None:
        start, end = TimeVar(owner.room(), Start(self)), TimeVar(owner, End(self))
        start._task = end._task = self
        present = BoolVar(owner, Present(self))
        in_mode: tuple[BoolVar, ...] = (present,)
        if len(modes) > 1:
            in_mode = tuple(BoolVar(owner, InMode(self, k)) for k in range(len(modes)))
        links = (owner, len(owner.tasks), members, in_mode)
        self.__setstate__((*links, name, modes, optional, release, deadline, start, end, present))
        owner.tasks.append(self)
        owner.task_named[name] = self

    def in_mode(self, mode: SupportsIndex) -> BoolVar:
        """The literal "it is present and done in `modes[mode]`"."""
        last = len(self.modes) - 1
        return self._in_mode[integer(mode, f"the mode of task {self.name!r}", 0, last)]

    def by_mode(self, values: Iterable[SupportsIndex]) -> Expression:
        """`values[k]` if it is done in mode k, and 0 if absent: a cost, or a budget's use."""
        what = f"the values by mode of task {self.name!r}"
        numbers = [integer(value, f"each of {what}") for value in listed(values, what)]
        if len(numbers) != len(self.modes):
            raise ModelError(f"{what} must be {len(self.modes)} numbers, not {len(numbers)}")
        return Sum(list(zip(self._in_mode, numbers, strict=True)), 0)

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError(f"cannot set {name} of task {self.name!r}; add a constraint instead")

    def __getstate__(self) -> tuple[object, ...]:
        return tuple([getattr(self, slot) for slot in Task.__slots__])

    def __setstate__(self, state: tuple[object, ...]) -> None:
        for fill, value in zip(_FILL_SLOT, state, strict=True):
            fill(self, value)

    def __repr__(self) -> str:
        return f"<Task {self.name!r}>"


_FILL_SLOT = [vars(Task)[slot].__set__ for slot in Task.__slots__]
