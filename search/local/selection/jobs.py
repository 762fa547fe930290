"""Which jobs are kept and which are lost, and what that costs."""

from cython import longlong as i64

from cadenza.kernel.containers import Table, Vector
from cadenza.kernel.literals import INFINITY
from cadenza.search.local.schedule.arrays import filled, table, zeros
from cadenza.search.local.selection.packer import Packer
from cadenza.search.local.selection.stakes import Stakes

REQUIRED = -1  # in place of a forfeit
PRESSING = 10  # a job that must be kept is worth this many of the best of the others


class Jobs:
    """At first all are lost. One that could never be on time, or never pay, is not listed so."""

    def __init__(self, stakes: Stakes, packer: Packer) -> None:
        self.packer, self.accounts, self.instance = packer, packer.accounts, packer.instance
        count, rank = len(stakes.jobs), packer.links.rank.to_list()
        self.members: Table = table(count)  # in an order in which their links point forward
        self.of_task = filled(self.instance.count, 0)
        self.since, self.until = filled(count, INFINITY), filled(count, 0)  # its window
        self.worth, self.size = zeros(count), zeros(count)
        self.takes_stock, self.is_fixed, self.forfeit = filled(count, 0), Vector(), Vector()
        self.lost, self.place = Vector(), filled(count, -1)
        self.missing = 0  # lost jobs that must be kept
        for job, (tasks, forfeit) in enumerate(stakes.jobs):
            self.forfeit.push(REQUIRED if forfeit is None else forfeit)
            self.is_fixed.push(not stakes.pinned.isdisjoint(tasks))
            self.worth.data[job] = forfeit or 0
            self.missing += forfeit is None
            for task in sorted(tasks, key=rank.__getitem__):
                self.enlist(task, job)
            hopeless = any([packer.is_hopeless(task) for task in tasks])  # noqa: C419
            if forfeit is None or (self.worth.data[job] > 0 and not hopeless):
                self.list_as_lost(job)
        self.weigh()

    def enlist(self, task: i64, job: i64) -> None:
        instance = self.instance
        self.members.push(job, task)
        self.of_task.data[task] = job
        self.since.data[job] = min(self.since.data[job], instance.release.data[task])
        self.until.data[job] = max(self.until.data[job], self.packer.last.data[2 * task + 1])
        self.size.data[job] += 1 + instance.shortest.data[task]
        price: i64 = INFINITY
        for mode in range(instance.first_mode.data[task], instance.first_mode.data[task + 1]):
            if instance.present.data[mode]:
                price = min(price, self.accounts.price.data[mode])
                self.takes_stock.data[job] |= self.packer.supplies.changes.sizes[mode] > 0
        self.worth.data[job] -= price

    def weigh(self) -> None:
        losable = [job for job in self.lost.to_list() if self.forfeit.data[job] != REQUIRED]
        worths = [self.worth.data[job] for job in losable] or [1.0]
        self.usual_worth, self.fine = sum(worths) / len(worths), PRESSING * sum(worths)
        for job in range(self.members.count):
            if self.forfeit.data[job] == REQUIRED:
                self.worth.data[job] = PRESSING * max(worths)

    def list_as_lost(self, job: i64) -> None:
        self.place.data[job] = self.lost.size
        self.lost.push(job)

    def is_kept(self, job: i64) -> bool:
        return self.packer.bookings.holds(self.members.rows[job][0])

    def compete(self, one: i64, other: i64) -> bool:
        if self.takes_stock.data[one] and self.takes_stock.data[other]:
            return True
        since, until = self.since.data, self.until.data
        return since[one] < until[other] and since[other] < until[one]

    def enter(self, job: i64, sign: i64) -> None:
        """As kept, or with sign -1 as lost, while its tasks are booked."""
        modes = self.packer.builder.sequence.mode.data
        for k in range(self.members.sizes[job]):
            self.accounts.charge(modes[self.members.rows[job][k]], sign)
        if self.forfeit.data[job] == REQUIRED:
            self.missing -= sign
        else:
            self.accounts.cost -= sign * self.forfeit.data[job]
        if sign < 0:
            self.list_as_lost(job)
        else:
            last = self.lost.pop()
            self.lost.data[self.place.data[job]], self.place.data[last] = last, self.place.data[job]
            self.place.data[job] = -1

    def broken(self) -> i64:
        return self.missing + self.accounts.overspent

    def standing(self) -> float:
        return self.accounts.cost + self.fine * self.broken()
