"""A project as plain lags and capacities, and one of its cycle structures as a model of its own."""

from __future__ import annotations

from cadenza.limits import MAX_VALUE
from cadenza.model.constraints import add_comparison, lag, post
from cadenza.model.data import ModelData
from cadenza.model.linear import Compared, merged
from cadenza.model.resources import add_resource
from cadenza.model.tasks import add_task, make_mode
from cadenza.model.variables import add_int_var
from cadenza.search.cycle_structures import Lags, Project
from cadenza.translate.heuristics.makespan import local_modes
from cadenza.translate.resources.amounts import varies
from cadenza.translate.translation import Translation


def project_of(t: Translation) -> Project | None:
    """None if the tasks are not of the plain kind."""
    if t.data.states or any(r.batch or varies(r) for r in t.data.resources):
        return None
    options = [local_modes(task) for task in t.data.tasks if len(task.modes) == 1]
    if len(options) < len(t.data.tasks) or not all(options):
        return None
    modes = [mode for [mode] in options]
    task_of = {job.start: task for task, job in enumerate(t.problem.jobs)}
    lags: Lags = [{} for _ in modes]
    for source, target, weight, calendar in t.edges:
        if source in task_of and target in task_of and source != target and not calendar:
            own, later = lags[task_of[source]], task_of[target]
            own[later] = max(weight, own.get(later, weight))
    longest = [max(map(abs, own.values()), default=0) for own in lags]
    if 2 * (sum(longest) + sum(duration for duration, _ in modes)) > MAX_VALUE:
        return None
    return Project(modes, lags, [resource.capacity for resource in t.data.resources])


def on_its_own(project: Project, members: list[int]) -> ModelData:
    """One task is pinned, or each refutation would be repeated at every shift in time."""
    reach = project.reach(members)
    model = ModelData(horizon=2 * reach)
    resources = [add_resource(model, str(k), size) for k, size in enumerate(project.capacities)]
    first, last = add_int_var(model, 0, reach), add_int_var(model, reach, 2 * reach)
    tasks = {}
    for index in members:
        duration, uses = project.modes[index]
        mode = make_mode(duration, {resources[k]: amount for k, amount in uses})
        task = tasks[index] = add_task(model, str(index), (mode,))
        add_comparison(model, Compared(first, "<=", task.start))
        add_comparison(model, Compared(task.end, "<=", last))
    for index, task in tasks.items():
        for later, distance in project.lags[index].items():
            if later in tasks:
                post(model, lag(model, task, tasks[later], distance))
    add_comparison(model, Compared(tasks[members[0]].start, "==", reach))
    model.set_objective(merged([(last, 1), (first, -1)]))
    return model
