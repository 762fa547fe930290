"""A job shop with due dates that nearly all jobs can meet: weighted lateness first, then makespan.

CP-SAT minimises one sum, in which a minute of lateness outweighs any makespan.
"""

from random import Random

from ortools.sat.python import cp_model as cp

from cadenza import Model, Task

from .kind import Peer, Slot, tardiness
from .routes import Routes


class Ranked:
    def __init__(self, rng: Random, size: int) -> None:
        routes = self.routes = Routes(rng, size, machines=10, steps=10, longest=99)
        self.dues = [rng.randint(700, 700 + 6 * size) for _ in routes.jobs]
        self.weights = [rng.randint(1, 5) for _ in routes.jobs]

    def cadenza(self) -> tuple[Model, list[Task]]:
        m = Model()
        tasks = self.routes.add_tasks(m)
        orders = zip(self.routes.jobs, self.dues, self.weights, strict=True)
        lateness = sum(weight * m.tardiness(tasks[job[-1]], due) for job, due, weight in orders)
        m.minimize(lateness, m.makespan())
        return m, tasks

    def cpsat(self, hint: list[Slot]) -> Peer:
        model, routes = cp.CpModel(), self.routes
        horizon = sum(length for _, length in routes.operations)
        starts = routes.add_starts(model, horizon, hint)
        ends = [starts[job[-1]] + routes.operations[job[-1]][1] for job in routes.jobs]
        makespan = model.new_int_var(0, horizon, "")
        model.add_max_equality(makespan, ends)
        orders = zip(ends, self.dues, self.weights, strict=True)
        lateness = sum(weight * tardiness(model, end, due, horizon) for end, due, weight in orders)
        return Peer(model, [lateness, makespan])

    def by_rule(self) -> list[Slot]:
        return self.routes.dispatch([*self.dues])
