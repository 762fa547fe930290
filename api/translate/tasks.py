"""A task's variables, its modes, and its place on its resources."""

from __future__ import annotations

from cadenza.constraints.activity import Activity
from cadenza.kernel.literals import FALSE, INFINITY, TRUE
from cadenza.model.tasks import TaskData, shortest
from cadenza.model.variables import IntVarData
from cadenza.search.problem import Job
from cadenza.translate.builder import summed
from cadenza.translate.functions.extrema import post_extremum
from cadenza.translate.resources.amounts import least_use
from cadenza.translate.translation import Translation
from cadenza.translate.waivers import CAPACITY, EXISTENCE


def post_task(t: Translation, task: TaskData) -> None:
    if task.members:
        post_span(t, task)
        return
    if t.waived and (EXISTENCE, task) in t.waived:
        for var in (task.start, task.end, task.present, *task.in_mode):
            t.views[var.index] = TRUE, -1
        t.problem.jobs.append(Job(TRUE, FALSE, ()))
        return
    modes = task.modes
    present = t.new_flag() if task.optional else TRUE
    flags = [present] if len(modes) == 1 else [t.new_flag() for _ in modes]
    release, latest = t.window(task)
    least = min(map(shortest, modes))
    start = t.new_var(release, latest - least, present)
    t.views[task.start.index], t.views[task.present.index] = (start, 0), (present, 0)
    choice: tuple[int, ...] = ()
    if len(modes) > 1:
        for literal, flag in zip(task.in_mode, flags, strict=True):
            t.views[literal.index] = flag, 0
            t.clause([flag ^ 1, present])
        t.clause([present ^ 1, *flags])
        t.at_most_one(flags)
        choice = tuple(
            flags[k] for k in sorted(range(len(modes)), key=lambda k: shortest(modes[k]))
        )
    t.problem.jobs.append(Job(start, present, choice))
    if all(
        isinstance(m.duration, int) and m.duration == least and not t.pausing_clock(m)
        for m in modes
    ):
        t.views[task.end.index] = start, least
    for k, (mode, flag) in enumerate(zip(modes, flags, strict=True)):
        post_mode(t, task, k, flag, latest)
        if mode.calendar is not None and shortest(mode):
            clock = t.clock(mode.calendar)
            assert clock is not None
            guard = flag if len(modes) > 1 else TRUE
            t.network.add_startup(
                start, clock, min(mode.startup or INFINITY, shortest(mode)), guard
            )
    if any(isinstance(mode.duration, IntVarData) for mode in modes):
        t.problem.jobs[-1] = Job(start, present, choice, t.var(task.end))


def post_mode(t: Translation, task: TaskData, index: int, flag: int, latest: int) -> None:
    """Keep the task within its window in this mode, and put it on its resources."""
    mode, start, end = task.modes[index], t.var(task.start), -1
    duration, clock = shortest(mode), t.pausing_clock(mode)
    if isinstance(mode.duration, IntVarData):
        end = t.var(task.end)
        if duration == 0:  # it occupies nothing unless it takes time
            takes_time = t.holds(*summed([(t.view(mode.duration), -1)], 1), "<=")
            flag, duration = t.all_of([flag, takes_time]), 1
            t.edge(start, end, 1, [flag])
    elif clock is not None:
        t.bound(start ^ 1, 1 - clock.reach(clock.worked(latest) - duration + 1), [flag])
    elif len(task.modes) > 1:
        t.bound(start ^ 1, duration - latest, [flag])
    if duration and any(mode.uses.values()):
        activities = t.problem.orders.activities
        activity = t.activity_of[task, index] = len(activities)
        activities.append(Activity(start, duration, flag, 1, clock, end))
        t.problem.owners.append(task.index)
        t.modes.append(mode)
        for resource, most in mode.uses.items():
            if t.waived and (CAPACITY, resource) in t.waived:
                continue
            demand = least_use(mode, resource) if mode.variable_uses else most
            if demand > resource.capacity:
                t.clause([flag ^ 1])
            elif most:
                t.users.setdefault(resource, []).append((activity, demand))


def post_span(t: Translation, task: TaskData) -> None:
    members = [(member, t.flag(member.present)) for member in task.members]
    present = t.any_of(flag for _, flag in members)
    start, end = (t.new_var(0, t.horizon.latest, present) for _ in range(2))
    t.views[task.start.index], t.views[task.end.index] = (start, 0), (end, 0)
    t.views[task.present.index] = present, present & 1
    post_extremum(t, start, [(t.view(member.start), flag) for member, flag in members], -1)
    post_extremum(t, end, [(t.view(member.end), flag) for member, flag in members], 1)
    t.edge(start, end, min(min(map(shortest, member.modes)) for member in task.members))
    t.problem.jobs.append(Job(start, present, ()))


def post_latest_end(t: Translation, var: int, exact: bool) -> None:
    """No task ends after `var`. Unless `exact`, only the search brings it down to the last end."""
    # By variable: how far it is known to lie before the start of some task that has to be there.
    starts = {job.start for job in t.problem.jobs if job.presence == TRUE}
    ahead: dict[int, int] = {}
    for source, target, weight, calendar in t.edges:
        if target in starts and not calendar:
            ahead[source] = max(weight, ahead.get(source, weight))
    for task in t.data.tasks:
        if t.waived and (EXISTENCE, task) in t.waived:
            continue
        start, end = t.var(task.start), t.views[task.end.index]
        if end is None and len(task.modes) == 1 and not exact:
            t.edge(start, var, shortest(task.modes[0]), (), t.pausing_clock(task.modes[0]))
            continue
        end = t.view(task.end)
        if task.members or min(map(shortest, task.modes)) == 0 or ahead.get(end[0], -1) < end[1]:
            t.precede(end, (var, 0))
    if exact:
        items = [(t.view(task.end), t.flag(task.present)) for task in t.data.tasks]
        post_extremum(t, var, [*items, ((TRUE, -1), TRUE)], 1, lower_half=False)
