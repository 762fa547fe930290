"""addtasks: on a released resource, an activity is its pieces of work between breaks."""

from collections.abc import Mapping, Sequence

from cadenza import Expression, Model, Resource, Task

from .project import Activity, Project
from .tables import Planning, look_up, stretched_tasks


def addtasks(project: Project, plan: Planning) -> Model:
    m = Model(project.horizon)
    resources = {r: m.resource(r.name, r.capacity) for r in project.resources}
    held = {r: made for r, made in resources.items() if r.held}
    tasks = stretched_tasks(m, project, plan, held)  # (20)
    for activity, task, starts in zip(project.activities, tasks, plan.starts, strict=True):
        uses = {resources[r]: amount for r, amount in activity.demands.items() if not r.held}
        if uses:
            add_pieces(m, activity, task, starts, uses, project.horizon)  # (21)
    m.minimize(m.max(task.end for task in tasks))  # spare pieces may lie past the makespan
    return m


def add_pieces(
    m: Model,
    activity: Activity,
    task: Task,
    starts: Sequence[int],
    uses: Mapping[Resource, int],
    horizon: int,
) -> None:
    """(16) to (19). Where no break follows, the horizon stands for its start and its end."""

    def next_break(time: int) -> tuple[int, int]:
        return next(activity.calendar.breaks_between(time, horizon), (horizon, horizon))

    most = max(len([*activity.calendar.breaks_between(t, activity.end(t))]) for t in starts)
    if most == 0:
        m.add(m.task(f"{activity.name} whole", activity.duration, uses).start == task.start)
        return
    times = range(starts[0], horizon + 1)
    start: Expression = task.start
    left: Expression | int = activity.duration
    for k in range(most + 1):
        length = m.int_var(0, activity.duration)
        piece = m.task(f"{activity.name} piece {k}", length, uses)
        m.add(piece.start == start)
        run = look_up(m, lambda time: next_break(time)[0] - time, piece.start, times)
        m.add(length == m.min([run, left]))
        if k < most:
            start = look_up(m, lambda time: next_break(time)[1], piece.start, times)
            left = left - length
