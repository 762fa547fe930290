"""Detectable precedences as a plug-in, on the solver's Θ-tree (Vilím 2008, Algorithms 4 and 8).

If task i cannot end before the latest start of j, then j precedes it. So i starts once all such j
can be complete. Only a present task pushes others, but an optional one is pushed too.
"""

from typing import cast

from cadenza import Context, Model, Propagator, Resource, Task, ThetaTree

Times = dict[Task, int]


class DetectablePrecedences(Propagator):
    """For tasks of one mode, whose fixed durations are positive."""

    def __init__(self, machine: Resource) -> None:
        self.duration = {task: cast(int, task.modes[0].duration) for task in machine.tasks}

    def attach(self, ctx: Context) -> None:
        for task in self.duration:
            ctx.watch(task)

    def propagate(self, ctx: Context) -> None:
        est = {task: ctx.earliest_start(task) for task in self.duration}
        lct = {task: ctx.latest_end(task) for task in self.duration}
        present = {task for task in self.duration if ctx.min(task.present)}
        for task, start in self.sweep(est, lct, present).items():
            ctx.set_earliest_start(task, start)
        mirrored = {task: -lct[task] for task in lct}, {task: -est[task] for task in est}
        for task, start in self.sweep(*mirrored, present).items():  # with time running backwards
            ctx.set_latest_end(task, -start)

    def sweep(self, est: Times, lct: Times, present: set[Task]) -> Times:
        """The new earliest starts. It reads only the old ones, on which the leaves are sorted."""
        p, theta, inserted, starts = self.duration, ThetaTree(len(est)), set(), {}
        leaf = {task: place for place, task in enumerate(sorted(est, key=lambda i: est[i]))}
        queue = sorted((j for j in est if j in present), key=lambda j: p[j] - lct[j])
        for i in sorted(est, key=lambda i: est[i] + p[i]):
            while queue and est[i] + p[i] > lct[queue[-1]] - p[queue[-1]]:
                j = queue.pop()
                theta.insert(leaf[j], est[j], p[j])
                inserted.add(j)
            theta.remove(leaf[i])  # a task does not push itself
            starts[i] = max(est[i], theta.ect)
            if i in inserted:
                theta.insert(leaf[i], est[i], p[i])
        return starts


if __name__ == "__main__":
    m = Model()
    press = m.resource("press", rules=[])  # so that no built-in rule finds it first
    m.task("a", 11, {press: 1}, release=0, deadline=25)
    m.task("b", 10, {press: 1}, release=1, deadline=27)
    c = m.task("c", 5, {press: 1}, release=14, deadline=35)
    m.add(DetectablePrecedences(press))
    domains = m.propagate()
    print("c starts at", domains and domains.min(c.start), "or later")
