"""A project may take 30% longer than its critical path. Each of three trades is paid by its peak.

CP-SAT gets a cumulative constraint with a variable capacity for each trade.
"""

from random import Random

from ortools.sat.python import cp_model as cp

from cadenza import Model, Task

from .kind import Peer, Slot, start_at

WAGES = (3, 2, 1)


class Levelling:
    def __init__(self, rng: Random, size: int) -> None:
        self.days = [rng.randint(1, 10) for _ in range(size)]
        self.people = [
            [rng.randint(1, 8) * (rng.random() < 0.7) for _ in range(size)] for _ in WAGES
        ]
        self.after = [
            rng.sample(range(max(0, k - 40), k), min(k, rng.randint(1, 2))) for k in range(size)
        ]
        ends = [slot.start + days for slot, days in zip(self.by_rule(), self.days, strict=True)]
        self.deadline = 13 * max(ends) // 10

    def cadenza(self) -> tuple[Model, list[Task]]:
        m, tasks = Model(), []
        trades = [m.resource(f"trade {k}", sum(own)) for k, own in enumerate(self.people)]
        for k, days in enumerate(self.days):
            uses = {trade: own[k] for trade, own in zip(trades, self.people, strict=True)}
            tasks.append(m.task(f"task {k}", days, uses, deadline=self.deadline))
            for earlier in self.after[k]:
                m.add(tasks[earlier].end <= tasks[k].start)
        m.minimize(sum(wage * trade.peak() for wage, trade in zip(WAGES, trades, strict=True)))
        return m, tasks

    def cpsat(self, hint: list[Slot]) -> Peer:
        model, starts, intervals, costs = cp.CpModel(), [], [], []
        for days, after, slot in zip(self.days, self.after, hint, strict=True):
            start = start_at(model, 0, self.deadline - days, slot.start)
            for earlier in after:
                model.add(starts[earlier] + self.days[earlier] <= start)
            starts.append(start)
            intervals.append(model.new_fixed_size_interval_var(start, days, ""))
        for wage, people in zip(WAGES, self.people, strict=True):
            work = sum(days * count for days, count in zip(self.days, people, strict=True))
            peak = model.new_int_var(-(-work // self.deadline), sum(people), "")
            model.add_cumulative(intervals, people, peak)
            costs.append(wage * peak)
        return Peer(model, [sum(costs)])

    def by_rule(self) -> list[Slot]:
        """Everything as early as it can be."""
        slots: list[Slot] = []
        for after in self.after:
            slots.append(Slot(max((slots[k].start + self.days[k] for k in after), default=0)))
        return slots
