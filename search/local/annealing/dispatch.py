"""Dispatching: time runs forward, and a machine that comes free takes its most urgent task.

A task waits at a *station* for each of its modes: the mode's first machine, or else one station for
all that have none.
"""

import cython
from cython import longlong as i64

from cadenza.kernel.containers import Vector
from cadenza.kernel.literals import INFINITY
from cadenza.search.local.annealing.budgets import Budgets
from cadenza.search.local.annealing.heaps import Heaps
from cadenza.search.local.annealing.rules import Rule
from cadenza.search.local.annealing.urgency import Urgency
from cadenza.search.local.problem import IN_STATES
from cadenza.search.local.schedule.arrays import filled, table, zeros
from cadenza.search.local.schedule.constants import ABSENT, COST
from cadenza.search.local.schedule.schedule import Schedule
from cadenza.search.local.schedule.snapshot import Snapshot

if not cython.compiled:
    from math import log

COMPARISONS = 20_000_000  # in all; a station with more tasks than its share keeps them in a heap
PLACED = -1


class Dispatcher:
    """Call `begin`, then `advance` until it returns True. It clears the schedule that it uses."""

    def __init__(self, schedule: Schedule, urgency: Urgency, budgets: Budgets) -> None:
        self.schedule, self.urgency, self.budgets = schedule, urgency, budgets
        self.builder, self.instance = schedule.builder, schedule.instance
        count, self.stations = self.instance.count, len(self.instance.changeovers) + 1
        self.result = Snapshot(self.instance)
        self.planned = Vector()  # by task: a mode such that all keep to the budgets
        self.owner = Vector()  # by mode
        for task in range(count):
            self.owner.resize(self.instance.first_mode.data[task + 1], task)
        self.waiting, self.ready = filled(count, 0), filled(count, 0)  # by task
        self.next_in_column = filled(count, -1)
        self.merit = zeros(self.owner.size)  # by mode: the part of its index that time leaves alone
        self.latest = zeros(count)  # by task: the start from which it has no slack
        self.queues = table(self.stations)  # the modes that are compared
        self.heaps = Heaps(self.stations + 1)  # the rest of each queue, and last the events
        self.wakes = filled(self.stations, INFINITY)
        self.starved = Vector()  # stations whose tasks all lack stock
        self.room = max(32, COMPARISONS // self.owner.size)

    def begin(self, rule: Rule) -> None:
        schedule, instance, urgency = self.schedule, self.instance, self.urgency
        schedule.clear()
        if not self.planned.size:
            self.planned.resize(instance.count, 0)
            self.budgets.choose_modes(self.planned)
            schedule.ledger.clear()
        schedule.sequence.mode.copy_from(self.planned)
        self.builder.heeds_later = True
        self.slack, self.delay = rule.slack / urgency.typical, rule.delay / urgency.typical
        self.lookahead = int(min(rule.horizon * urgency.typical, instance.horizon))
        self.overdue, self.reroutes, self.thrifty = rule.overdue, rule.reroutes, rule.thrifty
        self.seniority, self.pooled = rule.seniority / urgency.typical, rule.pooled
        self.forced, self.resigned = False, rule.resigned
        self.rate(rule.ratio, rule.rest, rule.lead, rule.speed, rule.deadline)
        for station in range(self.stations):
            self.queues.sizes[station], self.wakes.data[station] = 0, INFINITY
            self.heaps.clear(station)
        self.heaps.clear(self.stations)
        self.left, self.starved.size, self.now = instance.count, 0, 0
        for task in range(instance.count):
            schedule.ledger.charge(self.planned.data[task], 1)
            self.waiting.data[task] = schedule.links.inward.sizes[task]
            hold = urgency.latest_hold(task, self.planned.data[task]) if rule.waits else 0
            self.builder.hold_until(task, hold if hold < instance.deadline.data[task] else 0)
        self.order_rows()
        for task in range(instance.count):
            if not self.waiting.data[task]:
                self.announce(task)
        schedule.ledger.keep()

    def rate(self, ratio: float, rest: float, lead: float, speed: float, deadline: float) -> None:
        instance, urgency = self.instance, self.urgency
        for task in range(instance.count):
            shortest, remaining = instance.shortest.data[task], urgency.remaining.data[task]
            self.latest.data[task] = urgency.due.data[task] - lead * (shortest + remaining)
            for mode in range(instance.first_mode.data[task], instance.first_mode.data[task + 1]):
                duration = instance.duration.data[mode]
                length = max(1e-3, (duration + rest * remaining) / urgency.typical)
                self.merit.data[mode] = ratio * log(urgency.weight.data[task] / length)
                against = speed * (duration - shortest) + deadline * urgency.deadline.data[task]
                self.merit.data[mode] -= against / urgency.typical
        self.schedule.visits += 4 * self.owner.size

    def index(self, mode: i64, time: i64) -> float:
        slack = self.latest.data[self.owner.data[mode]] - time
        index = self.merit.data[mode] - self.slack * (slack if self.overdue else max(0.0, slack))
        return index - self.resigned if slack < 0 else index

    def order_rows(self) -> None:
        """The jobs of a `same_order` table go by the index of their first tasks."""
        instance, rows = self.instance, self.instance.rows
        firsts = []
        for row in range(rows.count):
            task = rows.rows[row][0]
            ready = self.schedule.links.earliest.data[task]
            index = self.index(self.planned.data[task], ready) - self.delay * ready
            firsts.append(
                (instance.column.data[task], -index, self.schedule.links.rank.data[task], row)
            )
        firsts.sort()
        for at in range(1, len(firsts)):
            before: i64 = firsts[at - 1][3]
            after: i64 = firsts[at][3]
            for k in range(rows.sizes[after] if firsts[at - 1][0] == firsts[at][0] else 0):
                self.next_in_column.data[rows.rows[before][k]] = rows.rows[after][k]
                self.waiting.data[rows.rows[after][k]] += 1
            self.schedule.visits += 100

    def advance(self, work: i64) -> bool:
        """Whether it is done. `result` then has the starts and modes."""
        count, limit = self.instance.count, self.schedule.work() + work
        while self.left and self.schedule.work() < limit:
            if self.heaps.is_empty(self.stations):
                self.break_deadlock()
                continue
            event = self.heaps.pop(self.stations)
            self.now = max(self.now, self.heaps.key >> 1)
            self.schedule.visits += 8
            if event < count:
                self.arrive(event)
            elif self.wakes.data[event - count] == self.heaps.key >> 1:
                self.wakes.data[event - count] = INFINITY
                self.serve(event - count)
        self.result.mode.copy_from(self.schedule.sequence.mode)
        return self.left == 0

    def break_deadlock(self) -> None:
        """Let a stock run short, or else a job leave its order. The annealer may mend it."""
        self.forced = True
        if self.starved.size:
            self.wake_starved()
            return
        for place in range(self.instance.count):
            task = self.schedule.links.order.data[place]
            if self.waiting.data[task] > 0:
                self.waiting.data[task] = 0
                self.announce(task)
                self.schedule.steps += place
                return

    def announce(self, task: i64) -> None:
        ready = self.builder.ready(task, self.schedule.sequence.mode.data[task])
        self.ready.data[task] = ready
        self.heaps.push(self.stations, 2 * max(0, ready - self.lookahead), task)

    def station_of(self, mode: i64) -> i64:
        use = self.instance.first_use.data[mode]
        if self.pooled or use == self.instance.first_use.data[mode + 1]:
            return self.stations - 1
        if self.instance.sharing_of(use) == IN_STATES:
            return self.stations - 1
        return self.instance.machine.data[use]

    def arrive(self, task: i64) -> None:
        instance, planned = self.instance, self.schedule.sequence.mode.data[task]
        if not instance.present.data[planned]:
            self.finish(task, self.now)
            return
        for mode in range(instance.first_mode.data[task], instance.first_mode.data[task + 1]):
            if instance.present.data[mode]:
                station = self.station_of(mode)
                self.merit.data[mode] -= self.seniority * self.ready.data[task]
                key = -self.index(mode, 0 if self.overdue else self.now)
                self.heaps.push(station, int(max(-1e18, min(1e6 * key, 1e18))), mode)
                self.wake(station, self.now)

    def wake(self, station: i64, time: i64) -> None:
        if station < self.stations - 1:
            last = self.schedule.sequence.previous.data[self.instance.tail(station)]
            time = max(time, self.builder.time.data[2 * self.instance.owner.data[last] + 1])
        if time < self.wakes.data[station]:
            self.wakes.data[station] = time
            self.heaps.push(self.stations, 2 * time + 1, self.instance.count + station)

    def wake_starved(self) -> None:
        while self.starved.size:
            self.wake(self.starved.pop(), self.now)

    def serve(self, station: i64) -> None:
        while self.queues.sizes[station] < self.room and not self.heaps.is_empty(station):
            self.queues.push(station, self.heaps.pop(station))
        mode = self.most_urgent(station)
        if mode < 0:
            if not self.heaps.is_empty(station):
                self.queues.push(station, self.heaps.pop(station))
                self.wake(station, self.now)
            elif self.queues.sizes[station]:
                self.starved.push(station)
            return
        task = self.owner.data[mode]
        free = max(self.now, self.free_for(task, mode, -1))
        closed = self.builder.working_start(mode, free) - free
        if closed > self.lookahead and station < self.stations - 1:
            self.wake(station, self.now + closed)  # another machine may take the task meanwhile
            return
        mode = self.quickest_mode(task, mode) if self.reroutes else mode
        self.place(task, mode, -1)
        use = self.instance.batch_use.data[self.schedule.sequence.mode.data[task]]
        while use >= 0:
            use = self.add_to_batch(station, use)
        start = self.builder.time.data[2 * task] if station == self.stations - 1 else 0
        self.wake(station, max(self.now, start - self.lookahead))

    def add_to_batch(self, station: i64, last: i64) -> i64:
        """The most urgent task that can join the batch of that use does. Returns its use, or -1."""
        instance, overlaps, queue = self.instance, self.schedule.overlaps, self.queues.rows[station]
        best: i64 = -1
        highest = -1e300
        for at in range(self.queues.sizes[station]):
            mode, use = queue[at], instance.batch_use.data[queue[at]]
            task = self.owner.data[mode]
            if use < 0 or instance.machine.data[use] != instance.machine.data[last]:
                continue
            if self.waiting.data[task] != PLACED and self.index(mode, self.now) > highest:
                ready = self.free_for(task, mode, use)
                if overlaps.may_join(last, mode, ready) and self.may_take(task, mode):
                    best, highest = mode, self.index(mode, self.now)
        self.schedule.steps += 5 * self.queues.sizes[station]
        if best < 0:
            return -1
        self.place(self.owner.data[best], best, instance.owner.data[last])
        return self.schedule.sequence.previous.data[instance.tail(instance.machine.data[last])]

    def most_urgent(self, station: i64) -> i64:
        """A mode, or -1. Drops from the queue those whose task has been placed."""
        queue, now = self.queues.rows[station], self.now
        best: i64 = -1
        kept: i64 = 0
        highest = -1e300
        for at in range(self.queues.sizes[station]):
            mode = queue[at]
            task = self.owner.data[mode]
            if self.waiting.data[task] == PLACED:
                continue
            queue[kept] = mode
            kept += 1
            index = self.index(mode, now)
            if index > highest and self.schedule.sequence.tours.count:
                index -= self.delay * self.changeover_cost(mode) / self.urgency.unit
            if index > highest:
                free = self.free_for(task, mode, -1)
                if index - self.delay * max(0, free - now) > highest and self.may_take(task, mode):
                    index -= self.delay * max(0, self.builder.fit(mode, free) - now)
                    self.schedule.visits += 1
                    if index > highest:
                        best, highest = mode, index
        self.schedule.steps += 5 * self.queues.sizes[station]
        self.queues.sizes[station] = kept
        return best

    def changeover_cost(self, mode: i64) -> float:
        """Of putting it next on its machines."""
        instance, sequence, cost = self.instance, self.schedule.sequence, 0.0
        for use in range(instance.first_use.data[mode], instance.first_use.data[mode + 1]):
            tail = instance.tail(instance.machine.data[use])
            cost += sequence.tours.detour_cost(sequence.previous.data[tail], use, use, tail)
            self.schedule.steps += 8
        return cost

    def free_for(self, task: i64, mode: i64, excepted: i64) -> i64:
        """When it is ready, and its machines are too, but for that of one use."""
        instance, previous = self.instance, self.schedule.sequence.previous.data
        start = self.ready.data[task]
        for use in range(instance.first_use.data[mode], instance.first_use.data[mode + 1]):
            last = previous[instance.heads + 2 * instance.machine.data[use] + 1]
            if use != excepted:
                start = max(start, self.builder.behind(last, use))
        return start

    def may_take(self, task: i64, mode: i64) -> bool:
        planned, budgets = self.schedule.sequence.mode.data[task], self.budgets
        heeds_stocks = self.schedule.sweep.has_stocks and not self.forced
        if heeds_stocks and not self.schedule.supplies.has_stock_for(mode):
            return False
        if mode == planned:
            return True
        if self.thrifty and budgets.amount(mode, COST) > budgets.amount(planned, COST):
            return False
        return budgets.strain(planned, mode) <= 0

    def quickest_mode(self, task: i64, best: i64) -> i64:
        instance, least = self.instance, 2 * INFINITY
        for mode in range(instance.first_mode.data[task], instance.first_mode.data[task + 1]):
            if instance.present.data[mode] and self.may_take(task, mode):
                self.builder.fit(mode, self.free_for(task, mode, -1))
                self.schedule.visits += 2
                if self.builder.end < least:
                    best, least = mode, self.builder.end
        return best

    def switch(self, task: i64, mode: i64) -> None:
        ledger, modes = self.schedule.ledger, self.schedule.sequence.mode.data
        ledger.charge(modes[task], -1)
        ledger.charge(mode, 1)
        ledger.keep()
        modes[task] = mode

    def place(self, task: i64, mode: i64, mate: i64) -> None:
        """In the batch of `mate`, unless that is -1."""
        builder, sequence, instance = self.builder, self.schedule.sequence, self.instance
        self.switch(task, mode)
        self.ready.data[task] = builder.ready(task, mode)
        if mate < 0:
            start = builder.fit(mode, self.free_for(task, mode, -1))
        else:
            start, builder.end = builder.time.data[2 * mate], builder.time.data[2 * mate + 1]
        builder.time.data[2 * task], builder.time.data[2 * task + 1] = start, builder.end
        if instance.is_optional(task) and self.is_better_left_out(task, mode):
            builder.time.data[2 * task] = builder.time.data[2 * task + 1] = ABSENT
            self.switch(task, instance.first_mode.data[task + 1] - 1)
        else:
            for use in range(instance.first_use.data[mode], instance.first_use.data[mode + 1]):
                tail = instance.tail(instance.machine.data[use])
                sequence.previous.data[use] = sequence.previous.data[tail]
                sequence.previous.data[tail] = use
            self.schedule.supplies.take(mode, start, builder.end, 1)
            if self.schedule.supplies.changes.sizes[mode]:
                self.forced = False
                self.wake_starved()
        self.finish(task, start)

    def is_better_left_out(self, task: i64, mode: i64) -> bool:
        ledger, absent = self.schedule.ledger, self.instance.first_mode.data[task + 1] - 1
        if self.budgets.strain(mode, absent) > 0:
            return False
        ledger.note_times(task, self.builder.time)
        cost = ledger.change + self.budgets.amount(mode, COST)
        ledger.put_back()
        late = self.builder.end > self.instance.deadline.data[task]
        return late or cost > self.budgets.amount(absent, COST)

    def finish(self, task: i64, start: i64) -> None:
        links = self.schedule.links
        self.waiting.data[task], self.result.start.data[task] = PLACED, start
        self.left -= 1
        for k in range(links.outward.sizes[task]):
            self.release(links.target.data[links.outward.rows[task][k]] >> 1)
        if self.next_in_column.data[task] >= 0:
            self.release(self.next_in_column.data[task])
            self.next_in_column.data[task] = -1

    def release(self, task: i64) -> None:
        if self.waiting.data[task] > 0:
            self.waiting.data[task] -= 1
            if not self.waiting.data[task]:
                self.announce(task)
