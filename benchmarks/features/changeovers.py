"""Orders go to one of two of six lines. Changeovers take time and cost money, as does lateness.

CP-SAT gets a circuit for each line.
"""

from itertools import pairwise, permutations
from random import Random
from typing import NamedTuple

from ortools.sat.python import cp_model as cp

from cadenza import Mode, Model, Task

from .kind import Peer, Slot, flag, start_at, tardiness

LINES, FAMILIES = 6, 10


class Order(NamedTuple):
    minutes: int
    family: int
    due: int
    lines: list[int]


class Changeovers:
    def __init__(self, rng: Random, size: int) -> None:
        pairs = list(permutations(range(FAMILIES), 2))
        self.times = {pair: rng.randint(10, 20) for pair in pairs}
        self.costs = {pair: rng.randint(50, 500) for pair in pairs}
        self.orders = [
            Order(
                rng.randint(10, 60),
                rng.randrange(FAMILIES),
                rng.randint(200, 200 + 45 * size // LINES),
                rng.sample(range(LINES), 2),
            )
            for _ in range(size)
        ]

    def cadenza(self) -> tuple[Model, list[Task]]:
        m = Model()
        lines = [m.resource(f"line {k}") for k in range(LINES)]
        for k, order in enumerate(self.orders):
            modes = [Mode(order.minutes, {lines[line]: 1}) for line in order.lines]
            m.task(f"order {k}", modes=modes, family=str(order.family), due=order.due)
        times, costs = (
            {(str(a), str(b)): amount for (a, b), amount in table.items()}
            for table in (self.times, self.costs)
        )
        for line in lines:
            line.changeovers(times)
        m.minimize(sum(line.changeover_cost(costs) for line in lines) + m.total_tardiness())
        return m, list(m.tasks)

    def cpsat(self, hint: list[Slot]) -> Peer:
        model, orders = cp.CpModel(), self.orders
        horizon = sum(order.minutes + 20 for order in orders)
        starts = [start_at(model, 0, horizon, slot.start) for slot in hint]
        first = [flag(model, slot.mode == 0) for slot in hint]
        costs: list[cp.LinearExprT] = [
            tardiness(model, start + order.minutes, order.due, 2 * horizon)
            for start, order in zip(starts, orders, strict=True)
        ]
        for line in range(LINES):
            here = {
                k: first[k] if order.lines[0] == line else ~first[k]
                for k, order in enumerate(orders)
                if line in order.lines
            }
            model.add_no_overlap(
                model.new_optional_fixed_size_interval_var(starts[k], orders[k].minutes, chosen, "")
                for k, chosen in here.items()
            )
            tour = sorted(
                (k for k in here if orders[k].lines[hint[k].mode] == line), key=hint.__getitem__
            )
            hinted = set(pairwise([-1, *tour, -1]))
            arcs = [(0, 0, flag(model, not tour)), *[(k + 1, k + 1, ~here[k]) for k in here]]
            for a, b in permutations([-1, *here], 2):
                follows = flag(model, (a, b) in hinted)
                arcs.append((a + 1, b + 1, follows))
                if min(a, b) >= 0:
                    pair = orders[a].family, orders[b].family
                    ready = starts[a] + orders[a].minutes + self.times.get(pair, 0)
                    model.add(ready <= starts[b]).only_enforce_if(follows)
                    costs.append(self.costs.get(pair, 0) * follows)
            model.add_circuit(arcs)
        return Peer(model, [cp.LinearExpr.sum(costs)])

    def by_rule(self) -> list[Slot]:
        """The line that is free first takes the order with the least of due date and cost."""
        orders, slots = self.orders, [Slot(0)] * len(self.orders)
        left, free, families = set(range(len(orders))), dict.fromkeys(range(LINES), 0), [-1] * LINES
        while left:
            line = min(free, key=free.__getitem__)
            ranks = [
                (orders[k].due + 2 * self.costs.get((families[line], orders[k].family), 0), k)
                for k in left
                if line in orders[k].lines
            ]
            if not ranks:
                del free[line]
                continue
            _, k = min(ranks)
            start = free[line] + self.times.get((families[line], orders[k].family), 0)
            slots[k] = Slot(start, orders[k].lines.index(line))
            free[line], families[line] = start + orders[k].minutes, orders[k].family
            left.remove(k)
        return slots
