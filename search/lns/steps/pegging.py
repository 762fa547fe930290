"""The order that keeps a stock within a limit: each draw is pegged to the refills that it needs.

First in, first out, by the times of the solution. The stock's own rules stay in force, so these
edges only make it likely that the earliest times of the frozen jobs are a solution.
"""

from cython import longlong as i64

from cadenza.kernel.containers import Vector
from cadenza.kernel.literals import TRUE
from cadenza.kernel.sorting import Order
from cadenza.search.lns.jobs import Jobs
from cadenza.search.problem import Stock


class Pegging:
    """A change with a positive amount is a draw on the room that is left."""

    def __init__(self, jobs: Jobs, stock: Stock) -> None:
        self.jobs, self.full_room, self.room = jobs, stock.room, stock.room
        self.job = Vector([change.job for change in stock.changes])
        self.var = Vector([change.var for change in stock.changes])
        self.offset = Vector([change.offset for change in stock.changes])
        self.amount = Vector([change.amount for change in stock.changes])
        self.factor = Vector([change.factor for change in stock.changes])
        self.key, self.changes = Vector([0] * self.job.size), Order()
        self.refills = Vector()  # a queue of pairs: a change, and how much of it is left

    def amount_of(self, change: i64) -> i64:
        factor = self.factor.data[change]
        return self.amount.data[change] * (1 if factor == TRUE else self.jobs.values.data[factor])

    def focus(self, is_member: Vector, since: i64) -> None:
        """Heed only these jobs. What the others did up to that time is part of the level."""
        jobs, self.room, self.changes.items.size = self.jobs, self.full_room, 0
        for change in range(self.job.size):
            job = self.job.data[change]
            if is_member.data[job]:
                self.changes.items.push(change)
            elif jobs.holds(jobs.presence.data[job]) and jobs.time.data[job] <= since:
                self.room -= self.amount_of(change)
        jobs.store.spend(self.job.size)

    def impose(self, free: Vector) -> None:
        jobs, changes = self.jobs, self.changes.items
        for place in range(changes.size):
            change = changes.data[place]
            time = jobs.values.data[self.var.data[change]] + self.offset.data[change]
            self.key.data[change] = 2 * time + (self.amount.data[change] > 0)
        self.changes.sort(self.key)
        jobs.store.spend(8 * changes.size)
        changes, self.refills.size = self.changes.items, 0
        room = self.room
        head: i64 = 0
        for place in range(changes.size):
            change = changes.data[place]
            amount = self.amount_of(change)
            if not jobs.holds(jobs.presence.data[self.job.data[change]]):
                continue
            if amount < 0:
                self.refills.push_pair(change, -amount)
                continue
            room -= amount
            while room < 0 and head < self.refills.size:
                taken = min(-room, self.refills.data[head + 1])
                room += taken
                self.refills.data[head + 1] -= taken
                self.peg(self.refills.data[head], change, free)
                head += 2 * (self.refills.data[head + 1] == 0)

    def peg(self, refill: i64, draw: i64, free: Vector) -> None:
        first, second = self.job.data[refill], self.job.data[draw]
        if first != second and not free.data[first] and not free.data[second]:
            weight = self.offset.data[refill] - self.offset.data[draw]
            self.jobs.network.lend(
                self.var.data[refill], self.var.data[draw], weight, TRUE, None, 0
            )
