"""cumucal_a and cumucal_b: the cumulative_calendar propagator, with lags from tables."""

from cadenza import Model

from .project import Lag, Project, calendar_tasks
from .tables import Planning, post_lag, post_starts_and_lags


def cumucal_a(project: Project, plan: Planning) -> Model:
    m = Model(project.horizon)
    post_starts_and_lags(m, project, plan, calendar_tasks(m, project))
    m.minimize(m.makespan())
    return m


def cumucal_b(project: Project, plan: Planning) -> Model:
    """It takes only the earliest and latest starts, and makes a table only where a lag needs it."""
    m = Model(project.horizon)
    tasks = calendar_tasks(m, project)
    for task, window in zip(tasks, plan.windows, strict=True):
        m.add(task.start >= window[0])  # (23); the task itself keeps its startup clear of breaks
        m.add(task.start <= window[-1])
    for lag in project.lags:
        if meets_no_break(project, lag):
            m.add(tasks[lag.second].start - tasks[lag.first].start >= lag.length)  # (24)
        else:
            post_lag(m, tasks, lag, project.horizon, plan.windows[lag.first])  # (25) and (26)
    m.minimize(m.makespan())
    return m


def meets_no_break(project: Project, lag: Lag) -> bool:
    """The set A': the lag has no breaks, or lies within a startup phase."""
    first, second = project.activities[lag.first], project.activities[lag.second]
    return (
        not lag.calendar.has_breaks
        or (lag.calendar == first.calendar and 0 < lag.length <= first.startup)
        or (lag.calendar == second.calendar and 0 < -lag.length < second.startup)
    )
