"""Tasks, and the modes in which they can be done."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, SupportsIndex

from attrs import field

from cadenza.errors import ModelError, flag, instance, integer, label, listed, text, within
from cadenza.limits import MAX_TASKS, MAX_VALUE
from cadenza.model.constraints import add_comparison, one_of, post
from cadenza.model.data import ModelData, new_name
from cadenza.model.definitions import End, InMode, Present, Start
from cadenza.model.linear import Compared, Term
from cadenza.model.plain import plain
from cadenza.model.variables import BoolVarData, IntVarData, VariableData, next_index
from cadenza.time.calendars import Calendar
from cadenza.time.reading import Length, Time, due_of, length_of, start_of, time_of
from cadenza.time.timeline import Timeline
from cadenza.time.wording import time_words

if TYPE_CHECKING:
    from cadenza.model.resources import ResourceData

ALL_FIXED: dict[ResourceData, IntVarData] = {}  # shared by most modes, and never changed


@plain
class ModeData:
    """It belongs to no task, and many may share it."""

    duration: int | IntVarData
    uses: dict[ResourceData, int]  # an amount may be 0; of a variable one, its largest value
    startup: int | None  # None if it cannot pause
    calendar: Calendar | None  # when its task and all of its resources work; None without breaks
    variable_uses: dict[ResourceData, IntVarData] = ALL_FIXED

    def __repr__(self) -> str:
        amounts = self.uses | self.variable_uses
        uses = ", ".join(f"{resource.name}: {amount}" for resource, amount in amounts.items())
        startup = "" if self.startup is None else f", startup={self.startup}"
        return f"Mode({self.duration}, uses={{{uses}}}{startup})"


@plain
class TaskData:
    owner: ModelData
    index: int
    name: str
    modes: tuple[ModeData, ...]
    optional: bool
    release: int
    deadline: int | None
    members: tuple[TaskData, ...]  # what a span covers; its one mode, of duration 0, says nothing
    family: str | None  # what decides its changeovers
    calendar: Calendar | None = None  # its own, which its modes' calendars include
    # These constrain nothing.
    due: int | None = None
    weight: int = 1
    job: str | None = None
    columns: dict[str, str] | None = None  # a planner's own text, by heading
    start: VariableData = field(init=False)
    end: VariableData = field(init=False)
    present: BoolVarData = field(init=False)
    in_mode: tuple[BoolVarData, ...] = field(init=False)  # with one mode, it holds `present`

    def mode_literal(self, mode: SupportsIndex) -> BoolVarData:
        last = len(self.modes) - 1
        return self.in_mode[integer(mode, f"the mode of task {self.name!r}", 0, last)]

    def by_mode(self, values: Iterable[Time]) -> list[Term]:
        """The terms of a sum that is `values[k]` in mode k."""
        what = f"the values by mode of task {self.name!r}"
        each, timeline = f"each of {what}", self.owner.timeline
        numbers = [time_of(timeline, value, each) for value in listed(values, what)]
        if len(numbers) != len(self.modes):
            raise ModelError(f"{what} must be {len(self.modes)} numbers, not {len(numbers)}")
        return list(zip(self.in_mode, numbers, strict=True))

    def __repr__(self) -> str:
        return f"<Task {self.name!r}>"


def shortest(mode: ModeData) -> int:
    return mode.duration if isinstance(mode.duration, int) else mode.duration.low


def longest(mode: ModeData) -> int:
    return mode.duration if isinstance(mode.duration, int) else mode.duration.high


def make_mode(
    duration: Length | IntVarData,
    uses: dict[ResourceData, Any],
    startup: Length | None = None,
    timeline: Timeline | None = None,
) -> ModeData:
    """The mode keeps the dict that it is given. An amount is an integer or a variable."""
    variable_uses = ALL_FIXED
    for resource, amount in uses.items():
        if type(amount) is not int or not 0 <= amount <= MAX_VALUE:
            what = f"the use of {resource.name!r}"
            if isinstance(amount, IntVarData):
                variable_uses = variable_uses | {resource: amount}
                amount = largest_amount(amount, what)
            uses[resource] = integer(amount, what, 0)
    if isinstance(duration, IntVarData):
        if duration.low < 0:
            raise ModelError(f"the duration {duration} may be {duration.low}, which is negative")
        if startup is not None:
            startup = length_of(timeline, startup, "the startup", "up", 1)
    else:
        if type(duration) is not int or not 0 <= duration <= MAX_VALUE:
            duration = length_of(timeline, duration, "the duration")
        if startup is not None:
            startup = length_of(timeline, startup, "the startup", "up", min(1, duration))
            startup = min(startup, duration) or None
    return ModeData(duration, uses, startup, shared_calendar(uses), variable_uses)


def largest_amount(amount: IntVarData, what: str) -> int:
    if amount.low < 0:
        raise ModelError(f"{what} is {amount}, which may be {amount.low} and must not be negative")
    return amount.high


def shared_calendar(uses: Mapping[ResourceData, int]) -> Calendar | None:
    """When all of the resources that are used work, or None if none of them has breaks."""
    shared = None
    for resource, amount in uses.items():
        calendar = resource.calendar
        if calendar is not None and amount and calendar.has_breaks:
            shared = calendar if shared is None else shared & calendar
    return shared


def add_task(
    model: ModelData,
    name: str,
    modes: tuple[ModeData, ...],
    release: Time = 0,
    deadline: Time | None = None,
    optional: bool = False,
    members: tuple[TaskData, ...] = (),
    family: str | None = None,
    calendar: Calendar | None = None,
    due: Time | None = None,
    weight: SupportsIndex = 1,
    job: str | None = None,
    columns: dict[str, str] | None = None,
) -> TaskData:
    name = new_name(name, "task", model.task_named, MAX_TASKS)
    try:
        varies = _own_modes(model, modes)
        if type(release) is not int or not 0 <= release <= MAX_VALUE:
            release = start_of(model.timeline, release, "the release")
        deadline = None if deadline is None else due_of(model.timeline, deadline, "the deadline", 0)
        due = None if due is None else due_of(model.timeline, due, "the due date")
        if type(weight) is not int or not 0 <= weight <= MAX_VALUE:
            weight = integer(weight, "the weight", 0)
        job = None if job is None else str(label(job, "the job"))
        if calendar is not None and instance(calendar, Calendar, "the calendar").has_breaks:
            modes = tuple([_within_calendar(mode, calendar) for mode in modes])
        optional = flag(optional, "optional")
        family = None if family is None else text(family, "the family")
    except (ModelError, TypeError) as error:
        raise within(f"task {name!r}", error) from None
    first = next_index(model)
    index = len(model.tasks)
    task = TaskData(
        model,
        index,
        name,
        modes,
        optional,
        release,
        deadline,
        members,
        family,
        calendar,
        due,
        weight,
        job,
        columns,
    )
    task.start = VariableData(model, first, Start(task), task, None)
    task.end = VariableData(model, first + 1, End(task), task, None)
    task.present = BoolVarData(model, first + 2, Present(task), None, None)
    model.variables += task.start, task.end, task.present
    if len(modes) == 1:
        task.in_mode = (task.present,)
    else:
        places = range(len(modes))
        flags = [BoolVarData(model, first + 3 + k, InMode(task, k), None, None) for k in places]
        task.in_mode = tuple(flags)
        model.variables += flags
    model.tasks.append(task)
    model.task_named[name] = task
    if varies:
        for mode in modes:
            for resource in mode.variable_uses:
                resource.has_variable_uses = True
    if model.frozen_until and not members:
        keep_out_of_the_past(task, model.frozen_until)
    return task


def keep_out_of_the_past(task: TaskData, now: int) -> None:
    if task.release < now:
        name = f"{task.name} had not started before {time_words(task.owner.timeline, now)}"
        add_comparison(task.owner, Compared(task.start, ">=", now), name)


def _within_calendar(mode: ModeData, calendar: Calendar) -> ModeData:
    both = calendar if mode.calendar is None else mode.calendar & calendar
    return ModeData(mode.duration, mode.uses, mode.startup, both, mode.variable_uses)


def add_span(model: ModelData, name: str, tasks: Sequence[TaskData], **notes: Any) -> TaskData:
    """`notes` are the arguments of `add_task` that constrain nothing."""
    members = tuple(dict.fromkeys(_own_group(model, tasks, f"span {name!r}")))
    optional = all(member.optional for member in members)
    return add_task(model, name, (make_mode(0, {}),), optional=optional, members=members, **notes)


def add_alternative(
    model: ModelData, name: str, processes: Sequence[Sequence[TaskData]], optional: bool
) -> TaskData:
    what = f"alternative {name!r}"
    optional = flag(optional, f"optional of {what}")
    members: dict[TaskData, None] = {}
    for process in processes:
        for task in _own_group(model, process, f"a process of {what}"):
            if not task.optional:
                raise ModelError(f"{what}: task {task.name!r} must be optional")
            if task in members:
                raise ModelError(f"{what}: task {task.name!r} is listed twice")
            members[task] = None
    span = add_span(model, name, _own_group(model, list(members), what))
    for head, *rest in processes:
        for task in rest:
            together = f"{task.name} is done together with {head.name}"
            add_comparison(model, Compared(task.present, "==", head.present), together)
    choice = one_of(model, [process[0].present for process in processes], exactly=not optional)
    words = "at most" if optional else "exactly"
    post(model, choice, name=f"{words} one process of {name} is done")
    return span


def _own_group(model: ModelData, tasks: Sequence[TaskData], what: str) -> Sequence[TaskData]:
    if not tasks:
        raise ModelError(f"{what} needs at least one task")
    for task in tasks:
        model.own(task)
    return tasks


def _own_modes(model: ModelData, modes: tuple[ModeData, ...]) -> bool:
    """Return whether an amount is a variable."""
    varies = False
    if not modes:
        raise ModelError("modes must not be empty")
    for mode in modes:
        for resource in mode.uses:
            if resource.owner is not model:
                model.own(resource)
        if not isinstance(mode.duration, int):
            model.own(mode.duration)
        if mode.variable_uses:
            varies = True
            for resource, amount in mode.variable_uses.items():
                model.own(amount)
                if resource.sequenced:
                    raise ModelError(
                        f"the use of {resource.name!r} must be fixed and not {amount}, since it "
                        "has changeovers or variables of its order"
                    )
    return varies
