"""What a unit of delay would cost at each task: its own cost, and that of the tasks it holds up.

Each task has at most one *cause*, the task that it waits for, and prices add up along the causes.
For convex costs they are a subgradient, so they bound from below what a delay will come to.
"""

from cython import longlong as i64

from cadenza.kernel.containers import Vector
from cadenza.search.local.schedule.arrays import filled, zeros
from cadenza.search.local.schedule.builder import Builder
from cadenza.search.local.schedule.constants import ABSENT, OVERRUN
from cadenza.search.local.schedule.costs.ledger import Ledger
from cadenza.search.randomness import Random

TRACE = 1e-9  # the price of a task that only a large step would make cheaper
LOOK_BACK = 64  # tasks, for the one that frees a shared resource


class Prices:
    def __init__(self, builder: Builder, ledger: Ledger, random: Random) -> None:
        self.builder, self.ledger, self.random = builder, ledger, random
        count = builder.instance.count
        self.cause = filled(count, count)  # the dummy task stands for none
        self.passed = zeros(count)  # by task: the price that it hands on to its cause
        self.in_peaks, self.price = zeros(count), zeros(count)
        self.onward = zeros(count + 1)  # that, and the prices of those that it causes
        self.critical = Vector()  # those with a price of either sign, the last task first
        self.tight = False  # whether the task that `find_cause` saw last moves with its cause
        self.visits = 0

    def refresh(self) -> None:
        builder, count = self.builder, self.builder.instance.count
        order, time = builder.sequence.order.data, builder.time.data
        for task in range(count):
            self.onward.data[task] = self.in_peaks.data[task] = self.passed.data[task] = 0.0
        for peak in range(self.ledger.members.count):
            self.price_peak(peak)
        self.critical.size = 0
        for place in range(count - 1, -1, -1):
            task = order[place]
            price = self.onward.data[task]
            if time[2 * task + 1] > builder.instance.deadline.data[task]:
                price += self.ledger.weight.data[OVERRUN] + self.ledger.surcharge.data[task]
            if self.ledger.terms.sizes[task] and time[2 * task] != ABSENT:
                price += self.own_price(task)
            self.price.data[task] = max(0.0, price)
            if price:
                self.critical.push(task)
            if price > 0.0:
                cause = self.cause.data[task] = self.find_cause(task)
                self.passed.data[task] = price if self.tight else TRACE
                self.onward.data[cause] += self.passed.data[task]
        self.visits += count + 4 * self.critical.size

    def own_price(self, task: i64) -> float:
        ledger, time = self.ledger, self.builder.time.data
        terms, price = ledger.terms.rows[task], 0.0
        for k in range(0, ledger.terms.sizes[task], 5):
            point, origin, curve, account = terms[k + 1], terms[k + 2], terms[k + 3], terms[k + 4]
            if account >= 0 and time[point] != ABSENT and time[origin] != ABSENT:
                sign: i64 = (point >> 1 == task) - (origin >> 1 == task)
                slope = sign * ledger.slope(curve, time[point] - time[origin] - 1)
                stepped = slope == 0 and ledger.cells.data[terms[k]] > ledger.value(curve, 0)
                price += ledger.rate(account) * (TRACE if stepped else slope)
        return price

    def price_peak(self, peak: i64) -> None:
        """The members that reach its height share its price."""
        ledger, fields = self.ledger, self.ledger.peaks.data
        height, members = ledger.cells.data[fields[5 * peak]], ledger.members.rows[peak]
        if height <= fields[5 * peak + 1]:
            return
        slope, rate = (
            ledger.slope(fields[5 * peak + 3], height - 1),
            ledger.rate(fields[5 * peak + 4]),
        )
        stepped = ledger.cells.data[fields[5 * peak] + 1] > ledger.value(fields[5 * peak + 3], 0)
        sharers: i64 = 0
        for k in range(0, ledger.members.sizes[peak], 2):
            sharers += ledger.cells.data[members[k]] == height
        price = rate * (TRACE if slope == 0 and stepped else slope) / sharers
        for k in range(0, ledger.members.sizes[peak], 2):
            if ledger.cells.data[members[k]] == height:
                task = members[k + 1]
                self.in_peaks.data[task] += price * (self.member_slope(task, members[k]) + TRACE)
                self.onward.data[task] = self.in_peaks.data[task]

    def member_slope(self, task: i64, cell: i64) -> i64:
        terms, time = self.ledger.terms.rows[task], self.builder.time.data
        k: i64 = 0
        while terms[k] != cell:
            k += 5
        return self.ledger.slope(terms[k + 3], time[terms[k + 1]] - 1)

    def find_cause(self, task: i64) -> i64:
        builder, links, instance = self.builder, self.builder.links, self.builder.instance
        mode, start = builder.sequence.mode.data[task], builder.time.data[2 * task]
        cause, latest = instance.count, builder.hold.data[task] - 1
        if instance.batch_use.data[mode] >= 0:
            other = self.cause_in_batch(instance.batch_use.data[mode], start)
            if other >= 0:
                self.tight = True
                return other
        for k in range(links.inward.sizes[task]):
            link = links.inward.rows[task][k]
            bound = builder.pushed_by(link, mode)
            if bound > max(0, latest) or (bound == latest and bound and self.random.below(2)):
                cause, latest = links.source.data[link] >> 1, bound
        for use in range(instance.first_use.data[mode], instance.first_use.data[mode + 1]):
            before = builder.sequence.previous.data[use]
            bound = builder.behind(before, use)
            if bound > latest or (bound == latest and self.random.below(2)):
                cause, latest = instance.owner.data[before], bound
        self.tight = latest == start
        if latest < start and builder.supplies.takes.data[mode]:
            return self.find_supplier(task, cause)
        return cause

    def cause_in_batch(self, use: i64, start: i64) -> i64:
        """The member before it; or for the first, a task for which a later one waits; or -1."""
        builder, links, instance = self.builder, self.builder.links, self.builder.instance
        sequence, time, owner = builder.sequence, builder.time.data, instance.owner.data
        if sequence.previous.data[use] < instance.heads:
            other = owner[sequence.previous.data[use]]
            if time[2 * other] == start:
                return other
        place, use = sequence.position.data[owner[use]], sequence.following.data[use]
        while use < instance.heads and time[2 * owner[use]] == start:
            for k in range(links.inward.sizes[owner[use]]):
                link = links.inward.rows[owner[use]][k]
                other = links.source.data[link] >> 1
                bound = builder.pushed_by(link, sequence.mode.data[owner[use]])
                if 0 < start == bound and sequence.position.data[other] < place:
                    return other
            use = sequence.following.data[use]
        return -1

    def find_supplier(self, task: i64, otherwise: i64) -> i64:
        """A task that ends as this one starts, and so may have had what it waited for."""
        builder, time = self.builder, self.builder.time.data
        place = builder.sequence.position.data[task]
        found: i64 = 0
        for at in range(place - 1, max(-1, place - 1 - LOOK_BACK), -1):
            other = builder.sequence.order.data[at]
            if time[2 * other + 1] == time[2 * task]:
                found += 1
                if self.random.below(found) == 0:
                    otherwise, self.tight = other, True
        self.visits += min(place, LOOK_BACK) >> 2
        return otherwise
