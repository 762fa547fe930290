"""Why a shop has no plan, in its own orders and machines."""

from __future__ import annotations

from contextlib import suppress
from functools import cache
from itertools import pairwise

from cadenza.analysis.infeasibility import explain
from cadenza.analysis.rules import Limit
from cadenza.formats.tables.faults import some
from cadenza.limits import MAX_VALUE
from cadenza.model.constraints import ConstraintData, LinearConstraint
from cadenza.model.data import ModelData
from cadenza.model.functions import add_tardiness
from cadenza.model.linear import Linear, merged
from cadenza.model.resources import ResourceData
from cadenza.model.tasks import ModeData, TaskData, shortest
from cadenza.public.conflict import NOT_MINIMAL
from cadenza.solving.options import Options
from cadenza.solving.solve import solve
from cadenza.time.calendars import Calendar, work_between
from cadenza.time.wording import length_words, time_words
from cadenza.translate import waivers as kinds

MOST_LISTED = 40


def impossible_operations(model: ModelData) -> list[str]:
    """Those that have no way to run even in an empty shop. No search is needed to see that."""
    obstacle = cache(lambda mode: _obstacle(model, mode))
    lines = [
        f"{task.name} {max(filter(None, map(obstacle, task.modes)))[1]}"
        for task in model.tasks
        if all(map(obstacle, task.modes))
    ]
    return _section("These operations cannot be done:", lines)


def conflict(model: ModelData, seconds: float) -> list[str]:
    with suppress(TimeoutError):
        rules, minimal = explain(model, seconds)
        if minimal or len(rules) <= MOST_LISTED:
            lines = [_in_words(model, rule) for rule in rules] + _working_times(model, rules)
            return _section("These cannot all hold:", lines) + [NOT_MINIMAL] * (not minimal)
    return []


def missed_deadlines(model: ModelData, seconds: float) -> list[str]:
    """Plan as if deadlines were due dates, which changes the model, and say which are missed."""
    deadlines = {task: task.deadline for task in model.tasks if task.deadline is not None}
    if not deadlines:
        return []
    delays = [(add_tardiness(model, task, Linear((), at)), 1) for task, at in deadlines.items()]
    for task in deadlines:
        task.deadline = None
    model.set_objective(merged(delays))
    result = solve(model, Options(time_limit=seconds, patience=seconds / 4, workers=1))
    lines = [
        f"{task.name} ends {length_words(model.timeline, end - deadlines[task])} after its "
        f"deadline, {_closing(model, deadlines[task])}, on {_places(task)}"
        for task, _, end, _ in (result.schedule().placed() if result.has_schedule else ())
        if end > deadlines.get(task, end)
    ]
    return _section("The nearest plan that was found misses these deadlines:", lines)


def _obstacle(model: ModelData, mode: ModeData) -> tuple[int, str] | None:
    """For how long it can work, and why that is not enough."""
    duration = shortest(mode)
    for own, amount in mode.uses.items():
        if duration and amount > own.capacity:
            return 0, f"needs {amount} of {own.name}, which has a capacity of {own.capacity}"
    if mode.calendar is None or (longest := _longest_stretch(mode.calendar)) >= (
        mode.startup or duration
    ):
        return None
    names = " and ".join(own.name for own in mode.uses if own.calendar is not None)
    if not longest:
        return 0, f"needs {names} at once, and their shifts never meet"
    takes, most = (length_words(model.timeline, length) for length in (duration, longest))
    return longest, (
        f"takes {takes}, but the longest time without a break is {most}, on {names}; "
        "'may pause' lets it go on after a break"
    )


@cache
def _longest_stretch(calendar: Calendar) -> int:
    """Closures only shorten the stretches of a week that repeats."""
    if calendar.period is not None:
        breaks = [*calendar.pattern, tuple(at + calendar.period for at in calendar.pattern[0])]
    elif calendar.one_off[-1][1] == MAX_VALUE:
        breaks = [(0, 0), *calendar.one_off]
    else:
        return MAX_VALUE
    return max(later[0] - earlier[1] for earlier, later in pairwise(breaks))


def _in_words(model: ModelData, rule: ConstraintData) -> str:
    kind, subject = rule.key if isinstance(rule, Limit) else (None, None)
    if isinstance(subject, ResourceData) and kind == kinds.CAPACITY:
        return f"{subject.name} does at most {subject.capacity} at a time"
    if isinstance(subject, TaskData) and kind == kinds.RELEASE:
        release = time_words(model.timeline, subject.release)
        return f"{_described(model, subject)} is released at {release}"
    if isinstance(subject, TaskData) and kind == kinds.DEADLINE:
        deadline = _closing(model, subject.deadline or 0)
        return f"{_described(model, subject)} must end by its deadline, {deadline}"
    if len(tasks := _tasks_of(rule)) == 2:
        return (
            rule.name.removesuffix(f"{tasks[0].name} ends") + f"{_described(model, tasks[0])} ends"
        )
    return rule.name


def _tasks_of(rule: ConstraintData) -> list[TaskData]:
    if isinstance(rule, LinearConstraint):
        return [var.task for var, _ in rule.form.terms if var.task is not None]
    return [rule.key[1]] if isinstance(rule, Limit) and isinstance(rule.key[1], TaskData) else []


def _working_times(model: ModelData, rules: list[ConstraintData]) -> list[str]:
    """Shifts and closures are facts, which no list of rules names."""
    tasks = [task for rule in rules for task in _tasks_of(rule)]
    first = min((task.release for task in tasks), default=0)
    last = max((task.deadline or 0 for task in tasks), default=0)
    calendars = {r.name: r.calendar for task in tasks for mode in task.modes for r in mode.uses}
    calendars["the shop"] = next((task.calendar for task in tasks if task.calendar), None)
    between = f"between {time_words(model.timeline, first)} and {_closing(model, last)}"
    return [
        f"{name} works {length_words(model.timeline, work)} {between}, by its shifts and closures"
        for name, own in calendars.items()
        if own and (work := work_between(own, first, last)) < last - first > 0
    ]


def _described(model: ModelData, task: TaskData) -> str:
    least = length_words(model.timeline, min(map(shortest, task.modes)))
    return f"{task.name} ({least} on {_places(task)})"


def _closing(model: ModelData, time: int) -> str:
    """A midnight belongs to the day that is over."""
    words = time_words(model.timeline, time)
    return (
        f"{time_words(model.timeline, time - 1)[:10]} 24:00" if words.endswith(" 00:00") else words
    )


def _places(task: TaskData) -> str:
    names = {next((r.name for r in mode.uses), "no machine"): None for mode in task.modes}
    return some(list(names), 4).replace(", ", " or ")


def _section(heading: str, lines: list[str]) -> list[str]:
    more = [f"and {len(lines) - MOST_LISTED:,} more"] * (len(lines) > MOST_LISTED)
    return [heading, *(f"  {line}" for line in lines[:MOST_LISTED] + more)] if lines else []
