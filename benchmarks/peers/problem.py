"""A model read from a file, restated in the few terms that both peers need."""

from dataclasses import dataclass
from functools import cache
from itertools import accumulate
from typing import Any, NamedTuple

from cadenza import Calendar, Model, Resource, Task
from cadenza.formats.project.writer import ProjectWriter
from cadenza.model.constraints import Lag

Answer = dict[str, Any]
"""The object that `cadenza solve --json` prints."""


class Unsupported(Exception):
    """The peer's model has no words for this instance."""


class Arc(NamedTuple):
    """The start of `second` is at least `delay` after the start or end of `first`."""

    first: Task
    second: Task
    delay: int
    from_end: bool = False
    calendar: Calendar | None = None


class Budget(NamedTuple):
    amounts: list[tuple[Task, int, int]]  # task, mode, amount
    at_most: int


class Use(NamedTuple):
    task: Task
    mode: int
    amount: int


@dataclass
class Problem:
    tasks: list[Task]
    uses: dict[Resource, list[Use]]
    arcs: list[Arc]
    budgets: list[Budget]
    horizon: int

    def latest_end(self, task: Task) -> int:
        return self.horizon if task.deadline is None else min(task.deadline, self.horizon)

    def last_tasks(self) -> list[Task]:
        """The tasks that may end last: no task further down the list waits for their end."""
        place = {task: index for index, task in enumerate(self.tasks)}
        followed = {
            arc.first
            for arc in self.arcs
            if arc.from_end and arc.delay >= 0 and place[arc.first] < place[arc.second]
        }
        return [task for task in self.tasks if task not in followed]

    def ends(self, task: Task) -> dict[int, int]:
        """The end for each start that the calendar and the window of a single-mode task allow."""
        mode = task.modes[0]
        assert mode.calendar is not None
        duration, latest, ends = work(task), self.latest_end(task), {}
        unbroken = mode.startup or duration
        for start in range(task.release, latest + 1):
            end = mode.calendar.finish(start, duration)
            if end is None or end > latest:
                break
            if mode.calendar.finish(start, unbroken) == start + unbroken:
                ends[start] = end
        return ends

    def answer(self, status: str, placed: list[tuple[int, int, int]], seconds: float) -> Answer:
        """`placed` holds each task's start, end and mode, and is empty without a schedule."""
        rows = [
            {"name": task.name, "start": start, "end": end, "mode": mode}
            for task, (start, end, mode) in zip(self.tasks, placed, strict=bool(placed))
        ]
        objective = max((end for _, end, _ in placed), default=None)
        return {"status": status, "objective": objective, "seconds": seconds, "tasks": rows}


def work(task: Task, mode: int = 0) -> int:
    duration = task.modes[mode].duration
    assert isinstance(duration, int)
    return duration


def pause_calendar(task: Task) -> Calendar | None:
    """The calendar in whose breaks the task may pause, if it ever can."""
    mode = task.modes[0]
    return mode.calendar if (mode.startup or work(task)) < work(task) else None


@cache
def working(calendar: Calendar | None, length: int) -> list[int]:
    """1 for each period that is worked, and 0 for each that is not."""
    periods = [1] * length
    for start, end in calendar.breaks_between(0, length) if calendar else ():
        periods[start:end] = [0] * (end - start)
    return periods


@cache
def clock(calendar: Calendar, horizon: int) -> list[int]:
    """The working time before each time up to the horizon."""
    return [0, *accumulate(working(calendar, horizon))]


def restate(model: Model) -> Problem:
    tasks = list(model.tasks)
    if not tasks or any(task.optional for task in tasks):
        raise Unsupported("optional tasks, or none at all")
    if any(len(resource.steps) > 1 for resource in model.resources):
        raise Unsupported("a capacity that changes")
    if any(len(task.modes) > 1 and mode.calendar for task in tasks for mode in task.modes):
        raise Unsupported("modes together with calendars")

    uses: dict[Resource, list[Use]] = {resource: [] for resource in model.resources}
    for task in tasks:
        for index, mode in enumerate(task.modes):
            for resource, amount in mode.uses.items():
                if amount and work(task, index):
                    uses[resource].append(Use(task, index, amount))
    project = ProjectWriter(model._data).project
    if project["version"] > 1:
        raise Unsupported("the model needs more than version 1 of the project file")
    arcs = _arcs(model, project)
    horizon = _serial_horizon(tasks, arcs) if model.horizon is None else model.horizon
    return Problem(tasks, uses, arcs, _budgets(tasks, project), horizon)


def _arcs(model: Model, project: dict[str, Any]) -> list[Arc]:
    named = model.tasks
    arcs = [
        Arc(named[entry["from"]], named[entry["to"]], entry.get("gap", 0), from_end=True)
        for entry in project.get("precedences", [])
    ]
    for lag in model._data.constraints:
        if isinstance(lag, Lag) and lag.at_least is not None:
            arcs.append(
                Arc(
                    named[lag.first.index],
                    named[lag.second.index],
                    lag.at_least,
                    calendar=lag.calendar,
                )
            )
        if isinstance(lag, Lag) and lag.at_most is not None:
            arcs.append(
                Arc(
                    named[lag.second.index],
                    named[lag.first.index],
                    -lag.at_most,
                    calendar=lag.calendar,
                )
            )
    return arcs


def _budgets(tasks: list[Task], project: dict[str, Any]) -> list[Budget]:
    budgets = []
    for budget in project.get("budgets", []):
        amounts = [
            (task, index, mode.get("spends", {}).get(budget["name"], 0))
            for task, entry in zip(tasks, project["tasks"], strict=True)
            for index, mode in enumerate(entry.get("modes", [entry]))
        ]
        if "at_most" in budget:
            budgets.append(Budget(amounts, budget["at_most"]))
        if "at_least" in budget:
            budgets.append(Budget([(t, k, -n) for t, k, n in amounts], -budget["at_least"]))
    return budgets


def _serial_horizon(tasks: list[Task], arcs: list[Arc]) -> int:
    """Some best schedule has no moment that is covered by no release, task or arc."""
    if any(arc.calendar for arc in arcs) or any(task.modes[0].calendar for task in tasks):
        raise Unsupported("calendars without a horizon")
    longest = {task: max(work(task, k) for k in range(len(task.modes))) for task in tasks}
    reach = dict(longest)
    for arc in arcs:
        reach[arc.first] = max(reach[arc.first], arc.delay + arc.from_end * longest[arc.first])
    return max(task.release for task in tasks) + sum(reach.values())
