"""Tasks, and the resources, reservoirs and states that they use."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Literal, SupportsIndex

from attrs import field, frozen

from cadenza.errors import instance, listed
from cadenza.handles.constraints import Constraint
from cadenza.handles.expressions import Expression, Sum
from cadenza.handles.variables import BoolVar, IntVar, TimeVar, Variable, amount_of
from cadenza.model import resources
from cadenza.model.constraints import post
from cadenza.model.resources import ResourceData, usage
from cadenza.model.resources.reservoirs import ReservoirData, add_stock_change
from cadenza.model.resources.states import StateData, require_state
from cadenza.model.tasks import ModeData, TaskData
from cadenza.time.calendars import Calendar
from cadenza.time.reading import Length, Time

if TYPE_CHECKING:
    from cadenza.handles.modes import Mode
    from cadenza.handles.registry import Handles

    fixed = property
else:

    class fixed(property):
        """A property of a task, which says what to do instead of setting it."""

        def __set__(self, task, value):
            what = f"{self.fget.__name__} of task {task.name!r}"
            raise AttributeError(f"cannot set {what}; add a constraint instead")


class Task:
    """Something to schedule, made by `Model.task`, `Model.span` or `Model.alternative`.

    `start`, `end` and `present` are its variables. A task cannot be changed; add constraints.
    """

    __slots__ = ("_data", "_end", "_handles", "_modes", "_present", "_start")

    def __init__(self, data: TaskData, handles: Handles, modes: tuple[Mode, ...] | None) -> None:
        self._data, self._handles = data, handles
        # These are None until they are asked for: a large model would pay for each object.
        self._modes = modes
        self._start: TimeVar | None = None
        self._end: TimeVar | None = None
        self._present: BoolVar | None = None

    @fixed
    def name(self) -> str:
        return self._data.name

    @fixed
    def optional(self) -> bool:
        return self._data.optional

    @fixed
    def release(self) -> int:
        return self._data.release

    @fixed
    def deadline(self) -> int | None:
        return self._data.deadline

    @fixed
    def family(self) -> str | None:
        return self._data.family

    @fixed
    def calendar(self) -> Calendar | None:
        return self._data.calendar

    @fixed
    def due(self) -> int | None:
        return self._data.due

    @fixed
    def weight(self) -> int:
        return self._data.weight

    @fixed
    def job(self) -> str | None:
        return self._data.job

    @fixed
    def start(self) -> TimeVar:
        if self._start is None:
            self._start = TimeVar(self._data.start)
        return self._start

    @fixed
    def end(self) -> TimeVar:
        if self._end is None:
            self._end = TimeVar(self._data.end)
        return self._end

    @fixed
    def present(self) -> BoolVar:
        if self._present is None:
            self._present = BoolVar(self._data.present)
        return self._present

    @fixed
    def modes(self) -> tuple[Mode, ...]:
        if self._modes is None:
            self._modes = tuple(map(self._handles.mode, self._data.modes))
        return self._modes

    def in_mode(self, mode: SupportsIndex) -> BoolVar:
        """The literal "it is present and done in `modes[mode]`"."""
        return self._handles.bool_var(self._data.mode_literal(mode))

    def runs_on(self, resource: Resource) -> BoolVar:
        """The literal "it is present, in a mode that takes some of this resource"."""
        wanted = resource_of(resource, "the argument of runs_on()")
        return self._handles.bool_var(usage.runs_on(self._data, wanted))

    def by_mode(self, values: Iterable[Time]) -> Expression:
        """`values[k]` if it is done in mode k, and 0 if absent: a cost, or a budget's use."""
        return Sum(self._data.by_mode(values), 0)

    def __repr__(self) -> str:
        return repr(self._data)


@frozen(eq=False, repr=False, match_args=False)
class Resource:
    """A machine, crew or anything else with a capacity, made by `Model.resource`.

    `steps` holds (from this time, capacity) pairs, the first at 0, and `capacity` is their peak,
    or the variable that it was given.
    """

    _data: ResourceData
    _handles: Handles
    name: str
    capacity: int | IntVar
    steps: tuple[tuple[int, int], ...]
    calendar: Calendar | None
    held_in_breaks: bool
    rules: tuple[str, ...] | None
    batch: bool
    # Those that use it alone, by duration, amount and startup. A large shop repeats most of them.
    _modes: dict[tuple[int, int, int | None], ModeData] = field(init=False, factory=dict)

    @property
    def tasks(self) -> list[Task]:
        """The tasks with a mode that may take some of it, in the order of their making."""
        return self._handles.users(self._data)

    def before(self, first: Task, second: Task) -> BoolVar:
        """The literal "both tasks occupy this unary resource, and `first` comes earlier"."""
        what = "each task of before()"
        literal = resources.order_literal(self._data, task_of(first, what), task_of(second, what))
        return self._handles.bool_var(literal)

    def directly_before(self, first: Task, second: Task) -> BoolVar:
        """The literal "`second` is the next task after `first` on this unary resource"."""
        what = "each task of directly_before()"
        literal = usage.directly_before(self._data, task_of(first, what), task_of(second, what))
        return self._handles.bool_var(literal)

    def is_first(self, task: Task) -> BoolVar:
        """The literal "the task occupies this unary resource, and no other does so earlier"."""
        literal = usage.is_first(self._data, task_of(task, "the task of is_first()"))
        return self._handles.bool_var(literal)

    def is_last(self, task: Task) -> BoolVar:
        """The literal "the task occupies this unary resource, and no other does so later"."""
        literal = usage.is_last(self._data, task_of(task, "the task of is_last()"))
        return self._handles.bool_var(literal)

    def setup_time(self, first: Task, second: Task, time: Length) -> None:
        """If `second` is next after `first` on this unary resource, leave `time` between them.

        Setups run on through breaks, and no task may use the resource while another is paused.
        """
        if type(first) is not Task or type(second) is not Task:
            for task in (first, second):
                task_of(task, "each task of setup_time()")
        resources.set_setup_time(self._data, first._data, second._data, time)

    def changeovers(
        self,
        times: Mapping[tuple[str, str], Length],
        default: Length = 0,
        initial: str | None = None,
        in_breaks: bool = True,
    ) -> None:
        """The time between neighbours on this unary resource, by (family before, family after).

        `default` holds between different families that are not listed. A task without a family
        needs and causes none. `initial` is the family on the machine at time 0. Unless
        `in_breaks`, a changeover takes working time of the resource. No task may use the resource
        while another is paused. A second call replaces the first. On a batch resource, the
        neighbours are batches.
        """
        resources.set_changeovers(self._data, times, default, initial, in_breaks)

    def changeover_time(self) -> Variable:
        """The total of its changeovers and setup times, also of those added later."""
        return self._handles.derived(usage.changeover_time(self._data))

    def changeover_cost(
        self, table: Mapping[tuple[str, str], SupportsIndex], default: SupportsIndex = 0
    ) -> Variable:
        """The total over neighbours of a cost by (family before, family after).

        The table reads like that of `changeovers`, and counts from its `initial` family.
        """
        return self._handles.derived(usage.changeover_cost(self._data, table, default))

    def peak(self) -> Variable:
        """The largest load at any time, also from tasks added later; 0 if there is none."""
        return self._handles.derived(usage.peak(self._data))

    def at_least(
        self, amount: SupportsIndex, start: Time, end: Time, *, name: str | None = None
    ) -> Constraint:
        """Require a load of at least `amount` whenever it works, from `start` until `end`."""
        rule = usage.at_least(self._data, amount, start, end)
        return self._handles.constraint(post(self._data.owner, rule, name=name))

    def __repr__(self) -> str:
        return repr(self._data)


@frozen(eq=False, repr=False, match_args=False)
class Reservoir:
    """A stock that tasks make and consume, made by `Model.reservoir`.

    After all the changes of a time point, 0 included, the level must be within its limits.
    """

    _data: ReservoirData
    name: str
    initial: int
    minimum: int
    maximum: int | None

    def produce(
        self, task: Task, amount: SupportsIndex | IntVar, *, at: Literal["start", "end"] = "end"
    ) -> None:
        """The task, if present, adds `amount` to the stock."""
        self._change(task, amount, 1, at)

    def consume(
        self, task: Task, amount: SupportsIndex | IntVar, *, at: Literal["start", "end"] = "start"
    ) -> None:
        """The task, if present, takes `amount` from the stock."""
        self._change(task, amount, -1, at)

    def _change(self, task: Task, amount: SupportsIndex | IntVar, sign: int, at: str) -> None:
        changer = task_of(task, f"what changes reservoir {self.name!r}")
        given = amount_of(amount, f"the amount of {self.name!r} for task {changer.name!r}")
        add_stock_change(self._data, changer, given, sign, at)

    def __repr__(self) -> str:
        return repr(self._data)


@frozen(eq=False, repr=False, match_args=False)
class State:
    """Something that is set one way at a time, made by `Model.state`."""

    _data: StateData
    name: str

    def require(self, task: Task, value: str | SupportsIndex) -> None:
        """The state has this value, text or an integer, from the task's start to its end."""
        require_state(self._data, task_of(task, f"what requires state {self.name!r}"), value)

    def __repr__(self) -> str:
        return repr(self._data)


def task_of(task: object, what: str) -> TaskData:
    return (task if type(task) is Task else instance(task, Task, what))._data


def tasks_of(tasks: Iterable[Task], what: str) -> list[TaskData]:
    each = f"each member of {what}"
    return [task_of(task, each) for task in listed(tasks, f"the tasks of {what}")]


def resource_of(resource: object, what: str = "the resource") -> ResourceData:
    return instance(resource, Resource, what)._data
