"""Judge a result against a model by the definitions alone; nothing here comes from the solver."""

from __future__ import annotations

from collections.abc import Iterator

from cadenza.errors import ModelError
from cadenza.limits import MAX_VALUE
from cadenza.model.constraints import (
    AllDifferent,
    Allowed,
    AtLeast,
    ConstraintData,
    Lag,
    LinearConstraint,
    LiteralConstraint,
    SameOrder,
)
from cadenza.model.data import ModelData
from cadenza.model.definitions import is_derived, listing
from cadenza.model.linear import compares
from cadenza.model.tasks import TaskData
from cadenza.model.variables import BoolVarData, IntVarData, VariableData
from cadenza.results.checker_resources import (
    reservoir_faults,
    resource_faults,
    shortfall,
    state_faults,
)
from cadenza.results.data import ResultData, Status
from cadenza.results.exporting import document
from cadenza.results.importing import from_document
from cadenza.results.schedule import Placed, Schedule
from cadenza.results.sequences import disorder
from cadenza.time.wording import length_words, time_words


def check(data: ModelData, result: ResultData) -> list[str]:
    claims_schedule = result.status in (Status.OPTIMAL, Status.FEASIBLE)
    if result.values is None:
        return [f"the status is {result.status}, but there is no schedule"] * claims_schedule
    if result.model is not data or len(result.values) != len(data.variables):
        try:  # the result of another model, or of this one before it grew: match by name
            result = from_document(data, document(result))
        except ModelError as error:
            return [str(error)]
    schedule = Schedule(data.tasks, result.schedule().values, data.setups)
    faults = list(_form_faults(data, schedule))
    if faults:
        return faults
    if not claims_schedule:
        faults.append(f"the status is {result.status}, but there is a schedule")
    for task in data.tasks:
        placed = schedule.place(task)
        if placed is not None:
            faults += _window_faults(placed, data.horizon)
            faults += [] if task.members else _timing_faults(placed, schedule)
        elif not task.optional:
            faults.append(f"task {task.name!r} is absent, but is not optional")
    faults += _span_faults(schedule)
    faults += _variable_faults(data, schedule)
    for constraint in data.constraints:
        if not constraint.only_if or all(map(schedule.truth, constraint.only_if)):
            evidence = _violation(constraint, schedule)
            if evidence is not None:
                faults.append(f"constraint `{constraint.name}` is broken{evidence}")
    faults += resource_faults(data, schedule)
    faults += reservoir_faults(data, schedule)
    faults += state_faults(data, schedule)
    faults += _objective_faults(data, schedule, result)
    return faults


def _form_faults(data: ModelData, schedule: Schedule) -> Iterator[str]:
    """What makes the values unreadable as a schedule, so that no other rule can be judged."""
    values = schedule.values
    for var in data.variables:
        value = values[var.index]
        if value is None:
            if var.task is None or values[var.task.present.index]:
                yield f"{var} has no value"
        elif var.task is not None:
            if not values[var.task.present.index]:
                yield f"{var} is {value}, but the task is absent"
            elif value < 0:
                yield f"{var} is {value}, before time 0"
        elif type(var) is BoolVarData and value not in (0, 1):
            yield f"{var} is {value}, but must be 0 or 1"
    for task in data.tasks:
        if len(task.modes) > 1:
            chosen = sum(bool(values[var.index]) for var in task.in_mode)
            if chosen != values[task.present.index]:
                state = "present" if values[task.present.index] else "absent"
                yield f"task {task.name!r} is {state} and in {chosen} of its modes"


def _window_faults(placed: Placed, horizon: int | None) -> Iterator[str]:
    task, start, end, _ = placed
    if start < task.release:
        began, release = _when(task, start), _when(task, task.release)
        yield f"task {task.name!r} starts at {began}, before its release {release}"
    for limit, what in (task.deadline, "its deadline"), (horizon, "the horizon"):
        if limit is not None and end > limit:
            ended, due = _when(task, end), _when(task, limit)
            yield f"task {task.name!r} ends at {ended}, after {what} {due}"


def _when(task: TaskData, time: int) -> str:
    return time_words(task.owner.timeline, time)


def _timing_faults(placed: Placed, schedule: Schedule) -> Iterator[str]:
    task, start, end, mode = placed
    given, calendar = mode.duration, mode.calendar
    duration = given if isinstance(given, int) else schedule.values[given.index]
    if not 0 <= duration <= MAX_VALUE:
        return  # the variable is out of its range, which is reported
    due: int | None = start + duration
    if (
        calendar is not None
        and calendar.working_time(start + duration) < calendar.working_time(start) + duration
    ):
        due = calendar.finish(start, duration)
        unbroken = duration if mode.startup is None else min(mode.startup, duration)
        if calendar.working_time(start + 1) == calendar.working_time(start):
            yield f"task {task.name!r} starts at {_when(task, start)}, in a break"
        elif calendar.finish(start, unbroken) != start + unbroken:
            why = "it cannot be interrupted" if mode.startup is None else "it is still starting up"
            yield f"task {task.name!r} starts at {_when(task, start)} and meets a break while {why}"
    if end != due:
        when = "is never done" if due is None else f"is done at {_when(task, due)}"
        work = f"{length_words(task.owner.timeline, duration)} from {_when(task, start)}"
        yield f"task {task.name!r} ends at {_when(task, end)}, but work of {work} {when}"


def _span_faults(schedule: Schedule) -> Iterator[str]:
    def words(extent: tuple[int, int] | None) -> str:
        if extent is None:
            return "absent"
        return f"from {_when(task, extent[0])} to {_when(task, extent[1])}"

    for task in schedule.tasks:
        if task.members:
            own = schedule.place(task)
            members = list(filter(None, map(schedule.place, task.members)))
            given = None if own is None else (own.start, own.end)
            due = (min(m.start for m in members), max(m.end for m in members)) if members else None
            if given != due:
                yield f"span {task.name!r} is {words(given)}, but its members are {words(due)}"


def _variable_faults(data: ModelData, schedule: Schedule) -> Iterator[str]:
    for var in data.variables:
        value = schedule.values[var.index]
        if isinstance(var, IntVarData):
            if not var.low <= value <= var.high:
                yield f"variable {var.name!r} is {value}, outside {var.low} to {var.high}"
            elif var.values is not None and value not in var.values:
                yield f"variable {var.name!r} is {value}, which is not one of its values"
        elif var.task is None and is_derived(var.definition):
            due = schedule.derive(var.definition)
            if due is None:
                yield f"the index of {var} is out of range"
            elif due != value:
                yield f"{var} is given as {value}, but is {due} in this schedule"


def _violation(constraint: ConstraintData, schedule: Schedule) -> str | None:
    """None if the constraint holds or is a plug-in; else the evidence, as the end of a sentence."""
    if isinstance(constraint, LinearConstraint):
        total = schedule.total_if_present(constraint.form)
        if total is not None and not compares(total, constraint.op):
            terms = constraint.form.terms
            shown = [f"{var} is {_value_words(var, schedule)}" for var, _ in terms[:4]]
            return f": {', '.join(shown)}" if 0 < len(terms) <= 4 else ""
    elif isinstance(constraint, LiteralConstraint):
        return None if schedule.truth(constraint.literal) else ""
    elif isinstance(constraint, AllDifferent):
        seen: dict[int, int] = {}
        for k, item in enumerate(constraint.items):
            total = schedule.total_if_present(item)
            if total is not None and seen.setdefault(total, k) != k:
                return f": {constraint.items[seen[total]]} and {item} are both {total}"
    elif isinstance(constraint, Allowed):
        row = tuple(map(schedule.total_if_present, constraint.items))
        if None not in row and row not in constraint.rows:
            return f": no row is ({listing(row)})"
    elif isinstance(constraint, AtLeast):
        return shortfall(constraint, schedule)
    elif isinstance(constraint, SameOrder):
        return disorder(constraint, schedule)
    elif isinstance(constraint, Lag):
        first = schedule.values[constraint.first.start.index]
        second = schedule.values[constraint.second.start.index]
        if first is not None and second is not None:
            clock = int if constraint.calendar is None else constraint.calendar.working_time
            lag, low, high = clock(second) - clock(first), constraint.at_least, constraint.at_most
            if (low is not None and lag < low) or (high is not None and lag > high):
                return f": the lag is {length_words(constraint.first.owner.timeline, lag)}"
    return None


def _value_words(var: VariableData, schedule: Schedule) -> str:
    value = schedule.values[var.index]
    return str(value) if var.task is None else _when(var.task, value)


def _objective_faults(data: ModelData, schedule: Schedule, result: ResultData) -> Iterator[str]:
    if data.objective is None:
        return
    value, bound = schedule.total(data.objective), result.bound
    if result.objective is not None and result.objective != value:
        yield f"the objective is given as {result.objective}, but is {value} in this schedule"
    elif bound is not None and (bound < value if data.maximize else bound > value):
        yield f"the bound is given as {bound}, but this schedule beats it with {value}"
    elif bound is not None and bound != value and result.status is Status.OPTIMAL:
        yield f"the status is optimal, but the objective is {value} and the bound {bound}"
