"""A project as plain data, and its model in Cadenza's own terms."""

import json
from collections.abc import Iterable, Sequence
from functools import reduce
from operator import and_
from pathlib import Path
from typing import NamedTuple

import cadenza
from cadenza import Calendar, Model, Task


class Resource(NamedTuple):
    name: str
    capacity: int
    calendar: Calendar
    held: bool  # the paper's ρ


class Activity(NamedTuple):
    name: str
    duration: int
    startup: int  # the whole duration if it cannot be interrupted
    demands: dict[Resource, int]  # all positive
    calendar: Calendar
    release: int = 0
    deadline: int | None = None

    def end(self, start: int) -> int:
        end = self.calendar.finish(start, self.duration)
        assert end is not None, "time planning keeps only starts that lead to an end"
        return end

    def works(self, time: int) -> bool:
        return self.calendar.finish(time, 1) == time + 1


class Lag(NamedTuple):
    """From the start of activity `first` to that of `second`, in working periods."""

    first: int
    second: int
    length: int
    calendar: Calendar


class Project(NamedTuple):
    horizon: int
    resources: list[Resource]
    activities: list[Activity]
    lags: list[Lag]

    def users(self, resource: Resource) -> list[int]:
        return [i for i, a in enumerate(self.activities) if a.duration and resource in a.demands]


def common_calendar(resources: Iterable[Resource]) -> Calendar:
    return reduce(and_, (resource.calendar for resource in resources), Calendar())


def read_project(path: str | Path) -> Project:
    """A project file with a horizon, one mode for each task, and lags as its only links."""
    model = cadenza.read(path, "project")
    content = json.loads(Path(path).read_text(encoding="utf-8"))
    if (
        model.horizon is None
        or content.keys() - {"version", "horizon", "calendars", "resources", "tasks", "lags"}
        or any(task.optional or len(task.modes) > 1 for task in model.tasks)
        or any(len(resource.steps) > 1 for resource in model.resources)
        or any(lag.keys() & {"max_lag", "calendar"} for lag in content.get("lags", ()))
    ):
        raise ValueError(f"{path} is not a plain RCPSP/max-cal project with a horizon")
    resources = {}
    for r in model.resources:
        assert isinstance(r.capacity, int)
        resources[r.name] = Resource(r.name, r.capacity, r.calendar or Calendar(), r.held_in_breaks)
    activities = []
    for task in model.tasks:
        [mode] = task.modes
        assert isinstance(mode.duration, int)
        demands = {resources[r.name]: amount for r, amount in mode.uses.items() if amount}
        work = mode.duration, mode.startup or mode.duration, demands, common_calendar(demands)
        activities.append(Activity(task.name, *work, task.release, task.deadline))
    index = {activity.name: i for i, activity in enumerate(activities)}
    lags = []
    for lag in content.get("lags", ()):
        calendar = common_calendar(resources[name] for name in lag.get("calendar_of", ()))
        lags.append(Lag(index[lag["from"]], index[lag["to"]], lag["lag"], calendar))
    return Project(model.horizon, list(resources.values()), activities, lags)


def calendar_tasks(m: Model, project: Project, rules: Sequence[str] | None = None) -> list[Task]:
    """Tasks on resources with calendars, which is cumulative_calendar (22)."""
    made = {
        r: m.resource(r.name, r.capacity, calendar=r.calendar, held_in_breaks=r.held, rules=rules)
        for r in project.resources
    }
    return [
        m.task(
            a.name,
            a.duration,
            {made[r]: amount for r, amount in a.demands.items()},
            startup=a.startup,
            release=a.release,
            deadline=a.deadline,
        )
        for a in project.activities
    ]


def native_model(project: Project, rules: Sequence[str] | None = None) -> Model:
    """Lags count working time themselves, so nothing here grows with the horizon."""
    m = Model(project.horizon)
    tasks = calendar_tasks(m, project, rules)
    for lag in project.lags:
        m.lag(tasks[lag.first], tasks[lag.second], at_least=lag.length, calendar=lag.calendar)
    m.minimize(m.makespan())
    return m
