"""A job shop has half as much time again as it needs. Power is priced by the time of day.

CP-SAT looks up each operation's cost in a table by its start.
"""

from itertools import accumulate
from random import Random

from ortools.sat.python import cp_model as cp

from cadenza import Model, Task

from .kind import Peer, Slot
from .routes import Routes

DAY = 96
PRICES = {0: 8, 24: 15, 32: 27, 48: 18, 68: 34, 84: 12}  # from each quarter hour of the day


class Tariff:
    def __init__(self, rng: Random, size: int) -> None:
        routes = self.routes = Routes(rng, size, machines=8, steps=5, longest=12)
        self.power = [rng.randint(1, 9) for _ in routes.operations]
        ends = [
            slot.start + own[1] for slot, own in zip(self.by_rule(), routes.operations, strict=True)
        ]
        self.deadline = 3 * max(ends) // 2
        days = range(0, self.deadline, DAY)
        self.prices = {day + time: price for day in days for time, price in PRICES.items()}

    def cadenza(self) -> tuple[Model, list[Task]]:
        m = Model()
        tasks = self.routes.add_tasks(m, self.deadline)
        m.minimize(
            sum(k * m.tariff(task, self.prices) for k, task in zip(self.power, tasks, strict=True))
        )
        return m, tasks

    def cpsat(self, hint: list[Slot]) -> Peer:
        model, costs = cp.CpModel(), []
        starts = self.routes.add_starts(model, self.deadline, hint)
        prices = accumulate(
            range(self.deadline + 1), lambda last, time: self.prices.get(time, last), initial=0
        )
        paid = list(accumulate(prices))  # before each time
        for start, (_, length), power in zip(
            starts, self.routes.operations, self.power, strict=True
        ):
            table = [paid[time + length] - paid[time] for time in range(self.deadline - length + 1)]
            cost = model.new_int_var(min(table), max(table), "")
            model.add_element(start, table, cost)
            costs.append(power * cost)
        return Peer(model, [sum(costs)])

    def by_rule(self) -> list[Slot]:
        return self.routes.dispatch([0] * len(self.routes.jobs))
