"""Ruin and recreate: a few rivals of some job are evicted, and whatever then fits comes in."""

import cython
from cython import longlong as i64

from cadenza.kernel.containers import Vector
from cadenza.kernel.literals import INFINITY
from cadenza.kernel.sorting import Order
from cadenza.search.local.problem import Problem
from cadenza.search.local.schedule.builder import Builder
from cadenza.search.local.schedule.schedule import Schedule
from cadenza.search.local.schedule.snapshot import Snapshot
from cadenza.search.local.selection.accounts import Accounts
from cadenza.search.local.selection.bookings import Bookings
from cadenza.search.local.selection.jobs import Jobs
from cadenza.search.local.selection.packer import Packer
from cadenza.search.local.selection.rivals import Rivals
from cadenza.search.local.selection.stakes import Stakes
from cadenza.search.randomness import Random

if not cython.compiled:
    from math import log

MOST_EVICTED, MOST_OTHERS = 5, 10  # jobs in one step, and lost ones that may take their room
BY_WORTH, BY_YIELD, BY_TIGHTNESS = 0, 1, 2  # the orders in which they are tried
WORTH_IN_SLACK = 4.0  # of a usual job, in typical durations


class Exchanges:
    def __init__(self, problem: Problem, stakes: Stakes, builder: Builder, random: Random) -> None:
        self.builder, self.instance, self.random = builder, builder.instance, random
        self.bookings = Bookings(builder, stakes.due)
        self.accounts = Accounts(problem, self.instance, stakes.idle_choices)
        self.packer = Packer(self.bookings, self.accounts, random)
        self.jobs = Jobs(stakes, self.packer)
        self.rivals = Rivals(self.jobs, random)
        self.packer.slack_per_cost = WORTH_IN_SLACK * self.instance.typical / self.jobs.usual_worth
        self.idle_choices = Vector(stakes.idle_choices)
        self.admitted, self.candidates = Vector(), Vector()  # in this step, the evicted first
        self.evicted = 0
        self.keys, self.order = Vector(), Order()
        self.temperature = 0.0
        self.best, self.least = Snapshot(self.instance), INFINITY  # by the accounts

    def work(self) -> i64:
        small = 3 * self.bookings.visits + self.builder.supplies.profile.visits
        return 2 * self.builder.lookups + (small >> 2)

    def greedy_order(self) -> list[int]:
        """Those that fill the stocks, then the others by their worth for their size."""
        jobs, ranked = self.jobs, []
        for k in range(jobs.lost.size):
            job = jobs.lost.data[k]
            density = jobs.worth.data[job] / jobs.size.data[job]
            ranked.append((jobs.is_fixed.data[job], density, job))
        return [job for _, _, job in sorted(ranked, reverse=True)]

    def run(self, work: i64) -> None:
        self.note()
        limit = self.work() + work
        while self.work() < limit:
            self.bookings.visits += 40
            if self.step():
                self.note()
            else:
                self.take_back()

    def step(self) -> bool:
        jobs, random = self.jobs, self.random
        limit = jobs.standing() - self.temperature * log(1.0 - random.uniform())
        self.bookings.trail.size = self.admitted.size = self.candidates.size = 0
        target = random.below(jobs.members.count)
        if jobs.lost.size and random.below(2):
            target = jobs.lost.data[random.below(jobs.lost.size)]
        self.make_room(target)
        if not self.bookings.settle():
            return False
        self.bookings.review_latest()
        self.list_others(target)
        self.rank_candidates(target if random.below(10) < 7 else -1)
        for k in range(self.candidates.size):
            self.admit(self.candidates.data[self.order.at(k)])
        return jobs.standing() <= limit

    def make_room(self, job: i64) -> None:
        """Now and then it goes on to the rivals of a rival."""
        jobs, wanted = self.jobs, 1 + self.random.below(MOST_EVICTED)
        for _ in range(3 * wanted):
            rival = self.rivals.draw(job) if self.candidates.size < wanted else -1
            if rival >= 0 and jobs.is_kept(rival) and not jobs.is_fixed.data[rival]:
                jobs.enter(rival, -1)
                for k in range(jobs.members.sizes[rival]):
                    self.bookings.cancel(jobs.members.rows[rival][k])
                self.candidates.push(rival)
                job = job if self.random.below(5) else rival
        self.evicted = self.candidates.size

    def list_others(self, target: i64) -> None:
        """Lost jobs that may gain by the eviction. The evicted are last among the lost."""
        jobs, count = self.jobs, self.jobs.lost.size - self.evicted
        if 0 <= jobs.place.data[target] < count:
            self.candidates.push(target)
        offset = self.random.below(max(1, count))
        for k in range(count if self.evicted else 0):
            job, at = jobs.lost.data[(offset + k) % count], 0
            while at < self.evicted and not jobs.compete(job, self.candidates.data[at]):
                at += 1
            self.bookings.visits += 1 + at
            if at < self.evicted and job != target:
                self.candidates.push(job)
                if self.candidates.size >= self.evicted + MOST_OTHERS:
                    break

    def rank_candidates(self, first: i64) -> None:
        jobs, rule = self.jobs, max(BY_WORTH, self.random.below(4) - 1)
        self.keys.size = 0
        for k in range(self.candidates.size):
            job = self.candidates.data[k]
            merit = jobs.worth.data[job] / jobs.usual_worth * (0.5 + self.random.uniform())
            if rule == BY_YIELD:
                merit *= self.instance.typical / jobs.size.data[job]
            elif rule == BY_TIGHTNESS:
                merit *= jobs.size.data[job] / max(1, jobs.until.data[job] - jobs.since.data[job])
            merit = 1e9 if job == first else min(merit, 1e8)
            self.keys.push(cython.cast(cython.longlong, -1e9 * merit))
        self.order.reset(self.candidates.size)
        self.order.sort(self.keys)

    def admit(self, job: i64) -> bool:
        """If it fits and pays."""
        jobs, bookings, mark = self.jobs, self.bookings, self.bookings.trail.size
        if self.packer.pack(jobs.members, job, jobs.takes_stock.data[job] != 0):
            before = jobs.standing()
            jobs.enter(job, 1)
            if jobs.standing() <= before:
                bookings.review_around(jobs.members, job)
                self.admitted.push(job)
                return True
            jobs.enter(job, -1)
        bookings.undo(mark)
        return False

    def take_back(self) -> None:
        while self.admitted.size:
            self.jobs.enter(self.admitted.pop(), -1)
        self.bookings.undo(0)
        for k in range(self.evicted):
            self.jobs.enter(self.candidates.data[k], 1)

    def note(self) -> None:
        """Save the schedule if it is the best, with the lost jobs after all else."""
        instance, best = self.instance, self.best
        if self.accounts.cost < self.least and not self.jobs.broken():
            self.least = self.accounts.cost
            self.bookings.visits += instance.count
            for task in range(instance.count):
                if self.bookings.holds(task):
                    best.mode.data[task] = self.builder.sequence.mode.data[task]
                    best.start.data[task] = self.builder.time.data[2 * task]
                else:
                    idle = self.idle_choices.data[task]
                    best.mode.data[task] = instance.first_mode.data[task] + idle
                    best.start.data[task] = instance.horizon + 1 + self.jobs.of_task.data[task]

    def complete(self, schedule: Schedule) -> bool:
        """Load the best, with each late job as early as its turn allows. Whether that is a plan."""
        for task in range(self.instance.count):
            start = self.best.start.data[task]
            schedule.builder.hold_until(task, start if start <= self.instance.horizon else 0)
        schedule.load(self.best)
        return not schedule.ledger.broken
