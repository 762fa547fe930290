"""Simulated annealing on a schedule, at a temperature that the caller steers."""

import cython
from cython import longlong as i64

from cadenza.kernel.literals import INFINITY
from cadenza.search.local.annealing.arms import Arms
from cadenza.search.local.annealing.budgets import Budgets
from cadenza.search.local.annealing.moves.editor import Editor
from cadenza.search.local.annealing.moves.kinds import INSERT, INSERT_RUN
from cadenza.search.local.annealing.moves.proposer import Proposer
from cadenza.search.local.annealing.penalties import Penalties
from cadenza.search.local.annealing.urgency import Urgency
from cadenza.search.local.schedule.constants import COST, OVERRUN
from cadenza.search.local.schedule.schedule import Schedule
from cadenza.search.local.schedule.snapshot import Snapshot
from cadenza.search.randomness import Random

if not cython.compiled:
    from math import log

REVIEW = 500_000  # work between two reviews of the arms
STALENESS = 4  # the prices are refreshed after this many times the work that that takes
LARGEST_GAIN = 3.0  # that one move is credited with, in temperatures


class Annealer:
    def __init__(
        self, schedule: Schedule, urgency: Urgency, budgets: Budgets, random: Random
    ) -> None:
        self.schedule, self.ledger, self.prices = schedule, schedule.ledger, schedule.prices
        self.random, self.moves = (
            random,
            Proposer(Editor(schedule, urgency, budgets, random), random),
        )
        self.arms = Arms(2 * self.moves.kinds.size, random)  # from any task, or a critical one
        self.best = Snapshot(schedule.instance)  # of those that break no rule
        self.at_best = False  # the schedule is the best, and has not been saved yet
        self.temperature = 0.01 * urgency.unit * urgency.typical
        self.review_due = self.refresh_due = self.weights_due = 0
        self.stale = True  # the prices
        self.waits = urgency.waits
        self.cursor = 0.0  # the share of the list that lies before the tasks now being moved
        # In the last run: the moves evaluated, and the uphill ones that were taken and refused.
        self.tried = self.climbs = self.refusals = 0
        self.penalties = Penalties(schedule, urgency, budgets)

    def has_best(self) -> bool:
        return self.best.cost <= INFINITY

    def standing(self) -> tuple[float, int]:
        """What the schedule breaks, by the present weights, and then its cost."""
        return self.ledger.penalty(), self.ledger.cells.data[COST]

    def guided_cost(self) -> float:
        """With its jumps rounded off."""
        total = 0.0
        for account in range(OVERRUN):
            total += self.ledger.weight.data[account] * self.ledger.cells.data[account]
        return total

    def start_from(self, snapshot: Snapshot) -> None:
        """Tasks wait only where that may pay, unless the best needs all of its waits."""
        schedule, urgency = self.schedule, self.moves.editor.urgency
        for task in range(schedule.instance.count):
            latest = urgency.latest_hold(task, snapshot.mode.data[task])
            schedule.builder.hold_until(task, min(snapshot.start.data[task], latest))
        schedule.load(snapshot)
        if self.ledger.broken and snapshot is self.best:
            for task in range(schedule.instance.count):
                schedule.builder.hold_until(task, snapshot.start.data[task])
            schedule.load(snapshot)
        self.note()
        self.save_best()

    def note(self) -> None:
        """After the schedule has changed."""
        self.stale = True
        if not self.ledger.broken and self.ledger.cells.data[COST] < self.best.cost:
            self.best.cost, self.at_best = self.ledger.cells.data[COST], True

    def save_best(self) -> None:
        if self.at_best:
            self.schedule.save(self.best)
            self.at_best = False

    def run(self, work: i64) -> None:
        schedule = self.schedule
        now = schedule.work()
        limit, self.tried, self.climbs, self.refusals = now + work, 0, 0, 0
        while now < limit:
            if self.stale and now >= self.refresh_due:
                self.prices.refresh()
                self.moves.insertions.forecast.refresh()
                self.stale, before, now = False, now, schedule.work()
                self.refresh_due = now + STALENESS * (now - before)
            if now >= self.review_due:
                self.arms.review()
                self.review_due = now + REVIEW
            if now >= self.weights_due:
                if not self.penalties.review() and self.has_best():
                    self.start_from(self.best)
                self.stale = self.stale or self.ledger.broken > 0
                self.weights_due = now + 20 * (
                    1000 + self.ledger.accounts + schedule.instance.count
                )
            arm = self.arms.draw()
            gain = self.step(self.moves.kinds.data[arm >> 1], self.focus(arm & 1 == 1))
            before, now = now, schedule.work()
            self.arms.record(arm, gain, now - before)
        self.save_best()

    def step(self, kind: i64, task: i64) -> float:
        """Try one move. Returns how far it changed the cost, either way, in temperatures."""
        schedule, ledger = self.schedule, self.ledger
        schedule.visits += 6
        cost, broken = ledger.cells.data[COST], ledger.broken
        allowance = -self.temperature * log(1.0 - self.random.uniform())
        self.moves.insertions.temperature = self.temperature
        self.moves.insertions.allowance = allowance
        if not self.moves.propose(kind, task):
            schedule.reject()
            return 0.0
        self.tried += 1
        schedule.visits += 20
        fits = schedule.evaluate(allowance)
        # A change of waiting times alone is so small a step that it says nothing of the heat.
        counts = not self.waits or schedule.sequence.is_reordered(schedule.move)
        # Nor does a move that was picked for its gain.
        blind = kind != INSERT and kind != INSERT_RUN
        if not fits:
            self.refusals += counts and blind
            schedule.reject()
            return 0.0
        change = ledger.change
        if ledger.cells.data[COST] > cost or ledger.broken:
            self.save_best()
        worse = ledger.cells.data[COST] > cost or ledger.broken > broken or self.penalties.mending
        if change > 0 and counts and blind and (worse or schedule.loads.count):
            self.climbs += 1
        schedule.accept()
        self.note()
        return min(max(change, -change) / self.temperature, LARGEST_GAIN) * (1 if counts else 0.1)

    def near_late_task(self, critical: bool) -> i64:
        """One of those that hold it up, or any that starts about then."""
        sequence, late, count = (
            self.schedule.sequence,
            self.penalties.late,
            self.schedule.instance.count,
        )
        task = late.data[self.random.below(late.size)]
        if critical:
            while self.prices.cause.data[task] < count and self.random.below(3):
                task = self.prices.cause.data[task]
            return task
        reach = 4 + len(self.schedule.instance.changeovers) * (1 + self.random.below(4))
        place = sequence.position.data[task] + reach // 2 - self.random.below(2 * reach)
        return sequence.order.data[max(0, min(place, count - 1))]

    def focus(self, critical: bool) -> i64:
        """A task near a cursor that drifts along the list, so that moves stay close together."""
        count, tasks = self.schedule.instance.count, self.prices.critical
        if self.penalties.late.size:
            return self.near_late_task(critical)
        self.cursor = self.cursor + 0.5 / count if self.cursor < 1.0 else 0.0
        share = self.cursor + (self.random.uniform() - 0.5) * min(0.1, 32.0 / count)
        share = min(max(share, -share), 2.0 - share, 0.999999999)
        if critical and tasks.size:
            return tasks.data[tasks.size - 1 - cython.cast(cython.longlong, share * tasks.size)]
        return self.schedule.sequence.order.data[cython.cast(cython.longlong, share * count)]
