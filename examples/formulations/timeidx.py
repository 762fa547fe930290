"""timeidx: a Boolean for each activity and period, and a sum for each resource and period."""

from collections.abc import Iterable, Sequence

from cadenza import BoolVar, Model, Task

from .project import Project, Resource
from .tables import Planning, stretched_tasks


def timeidx(project: Project, plan: Planning) -> Model:
    m = Model(project.horizon)
    loads = Loads(m, project, plan, stretched_tasks(m, project, plan, {}))
    for resource in project.resources:
        loads.limit(resource, range(project.horizon))
    m.minimize(m.makespan())
    return m


def reach(project: Project, plan: Planning, i: int) -> range:
    """The periods in which activity i may be in progress."""
    window = plan.windows[i]
    return range(window[0], project.activities[i].end(window[-1]))


class Loads:
    def __init__(self, m: Model, project: Project, plan: Planning, tasks: Sequence[Task]) -> None:
        self.m, self.project, self.plan, self.tasks = m, project, plan, tasks
        self.known: dict[tuple[int, int], BoolVar] = {}

    def in_progress(self, i: int, time: int) -> BoolVar:
        """(10)."""
        if (i, time) not in self.known:
            task = self.tasks[i]
            self.known[i, time] = self.m.all_of([task.start <= time, task.end > time])
        return self.known[i, time]

    def limit(self, resource: Resource, times: Iterable[int]) -> None:
        """(11)."""
        activities = self.project.activities
        reaches = {i: reach(self.project, self.plan, i) for i in self.project.users(resource)}
        for time in times:
            load = sum(
                activities[i].demands[resource] * self.in_progress(i, time)
                for i, periods in reaches.items()
                if time in periods and (resource.held or activities[i].works(time))
            )
            self.m.add(load <= resource.capacity)
