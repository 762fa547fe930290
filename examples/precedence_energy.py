"""Precedence energy as an incremental plug-in, on the live graph (Barták and Čepek, §5).

A task starts once its present predecessors can be complete, and ends in time for its successors.
Each new arc or changed task recomputes that for just the tasks that it can affect.
"""

from typing import cast

from cadenza import Context, Model, Propagator, Resource, Task


class PrecedenceEnergy(Propagator):
    """For tasks of one mode, whose fixed durations are positive."""

    def __init__(self, machine: Resource) -> None:
        self.machine = machine
        self.duration = {task: cast(int, task.modes[0].duration) for task in machine.tasks}

    def attach(self, ctx: Context) -> None:
        ctx.watch_order(self.machine)  # the arcs that the model starts with are reported too
        for task in self.duration:
            ctx.watch(task)

    def propagate(self, ctx: Context) -> None:
        """All the work is done on changes."""

    def on_order(self, ctx: Context, machine: Resource, first: Task, second: Task) -> None:
        self.update(ctx, first)
        self.update(ctx, second)

    def on_change(self, ctx: Context, task: Task) -> None:
        ordered = ctx.can_be_before(self.machine, task) ^ ctx.can_be_after(self.machine, task)
        for other in self.duration if ctx.min(task.present) else ():
            if other in ordered:
                self.update(ctx, other)

    def update(self, ctx: Context, task: Task) -> None:
        before, after = ctx.can_be_before(self.machine, task), ctx.can_be_after(self.machine, task)
        present = [other for other in self.duration if ctx.min(other.present)]
        end, start = 0, 10**18
        for other in sorted(present, key=ctx.earliest_start):
            if other in before and other not in after:
                end = max(end, ctx.earliest_start(other)) + self.duration[other]
        for other in sorted(present, key=ctx.latest_end, reverse=True):
            if other in after and other not in before:
                start = min(start, ctx.latest_end(other)) - self.duration[other]
        ctx.set_earliest_start(task, end)
        ctx.set_latest_end(task, start)


if __name__ == "__main__":
    m = Model(horizon=100)
    lathe = m.resource("lathe", rules=[])  # so that no built-in rule finds it first
    finish = m.task("finish", 2, {lathe: 1})
    for name, hours in ("face", 3), ("bore", 4), ("thread", 5):
        m.add(m.task(name, hours, {lathe: 1}).end <= finish.start)
    m.add(PrecedenceEnergy(lathe))
    domains = m.propagate()
    print("finish starts at", domains and domains.min(finish.start), "or later")
