"""What the models share: starts from time planning, and tables of absolute lags and durations."""

from collections.abc import Callable, Mapping, Sequence
from functools import cached_property, partial

from cadenza import Expression, Model, Resource, Task, TimePlan

from . import project as data
from .project import Lag, Project


class Planning:
    """The outcome of time planning, by activity."""

    def __init__(self, plan: TimePlan, tasks: Sequence[Task]) -> None:
        self.plan, self.tasks = plan, tasks
        self.windows = [
            range(plan.earliest_start(task) or 0, (plan.latest_start(task) or 0) + 1)
            for task in tasks
        ]

    @cached_property
    def starts(self) -> list[list[int]]:
        """The sets W_i."""
        spans = map(self.plan.starts, self.tasks)
        return [[time for span in own for time in range(*span)] for own in spans]


def look_up(m: Model, table: Callable[[int], int], index: Expression, keys: range) -> Expression:
    """An element constraint."""
    return m.element([table(key) for key in keys], index - keys.start)


def absolute_lag(lag: Lag, horizon: int, start: int) -> int:
    """d_ij(start). Near time 0 a negative lag allows every start, and near the end none may fit."""
    work = max(0, lag.calendar.working_time(start) + lag.length)
    earliest = lag.calendar.finish(0, work)
    return (horizon + 1 if earliest is None else earliest) - start


def post_lag(m: Model, tasks: Sequence[Task], lag: Lag, horizon: int, starts: range) -> None:
    first, second = tasks[lag.first].start, tasks[lag.second].start
    m.add(second - first >= look_up(m, partial(absolute_lag, lag, horizon), first, starts))


def post_starts_and_lags(m: Model, project: Project, plan: Planning, tasks: Sequence[Task]) -> None:
    """(6) to (8)."""
    for task, starts in zip(tasks, plan.starts, strict=True):
        m.add(task.start == m.int_var(values=starts))
    for lag in project.lags:
        post_lag(m, tasks, lag, project.horizon, plan.windows[lag.first])


def stretched_tasks(
    m: Model, project: Project, plan: Planning, resources: Mapping[data.Resource, Resource]
) -> list[Task]:
    """(6) to (9): tasks that know no calendar, and use `resources` from start to end."""
    tasks = []
    for activity, window in zip(project.activities, plan.windows, strict=True):
        lengths = {start: activity.end(start) - start for start in window}
        duration = m.int_var(min(lengths.values()), max(lengths.values()))
        uses = {resources[r]: amount for r, amount in activity.demands.items() if r in resources}
        tasks.append(m.task(activity.name, duration, uses))
        m.add(duration == look_up(m, lengths.__getitem__, tasks[-1].start, window))
    post_starts_and_lags(m, project, plan, tasks)
    return tasks
