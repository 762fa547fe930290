"""Jobs that visit machines one after another, as two of the kinds have them."""

from itertools import pairwise
from random import Random

from ortools.sat.python import cp_model as cp

from cadenza import Model, Task

from .kind import Slot, start_at


class Routes:
    """Operations are numbered job by job."""

    def __init__(self, rng: Random, size: int, machines: int, steps: int, longest: int) -> None:
        self.machines, self.steps = machines, steps
        self.operations = [
            (machine, rng.randint(1, longest))
            for _ in range(size // steps)
            for machine in rng.sample(range(machines), steps)
        ]
        self.jobs = [range(k, k + steps) for k in range(0, len(self.operations), steps)]

    def add_tasks(self, m: Model, deadline: int | None = None) -> list[Task]:
        machines = [m.resource(f"machine {k}") for k in range(self.machines)]
        tasks = [
            m.task(f"operation {k}", length, {machines[machine]: 1}, deadline=deadline)
            for k, (machine, length) in enumerate(self.operations)
        ]
        for job in self.jobs:
            for first, second in pairwise(job):
                m.add(tasks[first].end <= tasks[second].start)
        return tasks

    def add_starts(self, model: cp.CpModel, horizon: int, hint: list[Slot]) -> list[cp.IntVar]:
        starts, queues = [], [[] for _ in range(self.machines)]
        for (machine, length), slot in zip(self.operations, hint, strict=True):
            starts.append(start_at(model, 0, horizon - length, slot.start))
            queues[machine].append(model.new_fixed_size_interval_var(starts[-1], length, ""))
        for queue in queues:
            model.add_no_overlap(queue)
        for job in self.jobs:
            for first, second in pairwise(job):
                model.add(starts[first] + self.operations[first][1] <= starts[second])
        return starts

    def dispatch(self, ranks: list[float]) -> list[Slot]:
        """Of the operations that can start first, that of the job with the least rank does."""
        slots, free = [Slot(0)] * len(self.operations), [0] * self.machines
        ready = {job[0]: 0 for job in self.jobs}
        while ready:
            start, _, k = min(
                (max(time, free[self.operations[k][0]]), ranks[k // self.steps], k)
                for k, time in ready.items()
            )
            machine, length = self.operations[k]
            slots[k], free[machine] = Slot(start), start + length
            del ready[k]
            if (k + 1) % self.steps:
                ready[k + 1] = start + length
        return slots
