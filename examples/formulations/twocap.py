"""2cap: plain cumulative, with extra capacity where activities pause, and sums for those periods.

The paper doubles the capacity, and only where one activity may work while another pauses. That
loses schedules: the paused activities of each calendar can fill the resource once over, whether or
not another works. So here it is multiplied by the number of calendars, wherever any may pause.
"""

from cadenza import Model

from .project import Project, Resource
from .tables import Planning, stretched_tasks
from .timeidx import Loads, reach


def twocap(project: Project, plan: Planning) -> Model:
    m = Model(project.horizon)
    pauses = {resource: pause_times(project, plan, resource) for resource in project.resources}
    resources = {}
    for resource, times in pauses.items():
        # (12) and (13). Steps of the capacity stand for the paper's dummy activities.
        raised = calendars(project, resource) * resource.capacity
        steps = {t: raised if t in times else resource.capacity for t in range(project.horizon + 1)}
        resources[resource] = m.resource(resource.name, steps)
    loads = Loads(m, project, plan, stretched_tasks(m, project, plan, resources))
    for resource, times in pauses.items():
        loads.limit(resource, sorted(times))  # (14) and (15)
    m.minimize(m.makespan())
    return m


def calendars(project: Project, resource: Resource) -> int:
    return len({project.activities[i].calendar for i in project.users(resource)})


def pause_times(project: Project, plan: Planning, resource: Resource) -> set[int]:
    """When plain cumulative would count a paused activity that has released the resource."""
    if resource.held or calendars(project, resource) == 1:
        return set()
    return {
        time
        for i in project.users(resource)
        if (activity := project.activities[i]).startup < activity.duration
        for time in reach(project, plan, i)
        if not activity.works(time)
    }
