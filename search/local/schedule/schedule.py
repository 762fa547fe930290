"""A schedule that takes a move on trial: `shift` some tasks, `evaluate`, `accept` or `reject`."""

from __future__ import annotations

from cython import longlong as i64

from cadenza.kernel.sorting import Order
from cadenza.search.local.problem import Problem
from cadenza.search.local.schedule.builder import Builder
from cadenza.search.local.schedule.constants import ABSENT, COST, OVERRUN, SHORTAGE
from cadenza.search.local.schedule.costs.ledger import Ledger
from cadenza.search.local.schedule.costs.loads import Loads
from cadenza.search.local.schedule.costs.prices import Prices
from cadenza.search.local.schedule.costs.ramps import ramps
from cadenza.search.local.schedule.move import Move
from cadenza.search.local.schedule.snapshot import Snapshot
from cadenza.search.local.schedule.sweep import Sweep
from cadenza.search.randomness import Random

NO_LIMIT = 1e300


class Schedule:
    def __init__(self, problem: Problem, random: Random) -> None:
        builder = self.builder = Builder(problem)
        self.instance, self.links, self.sequence = builder.instance, builder.links, builder.sequence
        self.supplies, count = builder.supplies, builder.instance.count
        spare = len(problem.links) if self.links.loose_count else 0  # for how far each is broken
        self.ledger = Ledger(problem, self.instance, ramps(problem, self.instance.typical), spare)
        self.prices = Prices(builder, self.ledger, random)
        self.move, self.sorter = Move(count), Order(count)
        self.sweep = Sweep(builder, self.ledger, self.prices, self.move)
        self.overlaps, self.loads = self.sweep.overlaps, Loads(problem, self.instance, self.ledger)
        self.sequence.tours.follow(self.ledger)
        self.rearranged = False
        self.steps = self.visits = 0

    def work(self) -> i64:
        """So far, in units of about 10 ns."""
        small = self.steps + self.sweep.steps + self.ledger.visits + self.supplies.profile.visits
        small += self.loads.profile.visits + self.overlaps.steps
        return (
            2 * (self.visits + self.sweep.visits + self.builder.lookups)
            + self.prices.visits
            + (small >> 2)
        )

    def cost(self) -> i64:
        return self.ledger.cells.data[COST]

    # Whole schedules.

    def clear(self) -> None:
        """Take every task off."""
        self.sweep.seek(0)
        self.loads.clear()
        self.sequence.empty_machines()
        self.ledger.clear()
        for point in range(2 * self.instance.count):
            self.builder.time.data[point] = ABSENT
        self.steps += 4 * self.instance.count

    def load(self, snapshot: Snapshot) -> None:
        """Take its order and modes. The tasks start as early as their holds let them."""
        sequence, count = self.sequence, self.instance.count
        self.clear()
        sequence.mode.copy_from(snapshot.mode)
        for task in range(count):
            sequence.batch.data[task] = snapshot.start.data[task]
        key, links = sequence.key.data, self.links
        for place in range(count):
            task = links.order.data[place]
            key[task] = snapshot.start.data[task]
            for k in range(links.inward.sizes[task]):
                link = links.inward.rows[task][k]
                if links.binds(link, sequence.mode):
                    key[task] = max(key[task], key[links.source.data[link] >> 1])
        self.sorter.items.copy_from(links.order)
        self.sorter.merge_sort(sequence.key)
        sequence.order.copy_from(self.sorter.items)
        for place in range(count):
            sequence.position.data[sequence.order.data[place]] = place
        for place in range(count):
            task = sequence.order.data[place]
            sequence.link(task, sequence.mode.data[task])
            self.ledger.charge(sequence.mode.data[task], 1)
            self.sweep.mark(task)
        for task in range(count):
            if self.instance.row.data[task] >= 0 and not sequence.rows_agree(task):
                self.ledger.add(OVERRUN, 1)  # for good: no move mends it
        self.ledger.add(SHORTAGE, self.sweep.has_stocks)  # so that all of it is counted
        self.sweep.first_swept, self.sweep.swept = 0, count
        self.visits += 12 * count
        sequence.tours.enter()
        self.sweep.retime(NO_LIMIT)
        self.enter_loads()
        self.accept()
        self.loads.soften(self.loads.softness)

    def save(self, snapshot: Snapshot) -> None:
        """As it was before the present trial, if there is one."""
        count, move = self.instance.count, self.move
        snapshot.mode.copy_from(self.sequence.mode)
        for task in range(count):
            snapshot.start.data[task] = self.sequence.key.data[task]
            snapshot.end.data[task] = self.builder.time.data[2 * task + 1]
        for at in range(self.sweep.touched.size - 3, -1, -3):
            snapshot.end.data[self.sweep.touched.data[at]] = self.sweep.touched.data[at + 2]
        for k in range(move.tasks.size):
            snapshot.mode.data[move.tasks.data[k]] = move.old_mode.data[move.tasks.data[k]]
        self.steps += 2 * count

    # Trials.

    def shift(self, task: i64, target: i64, mode: i64) -> None:
        """Put a task just before the one at `target`, in that mode."""
        move, modes = self.move, self.sequence.mode.data
        if move.target.data[task] < 0:
            move.tasks.push(task)
            move.old_mode.data[task] = modes[task]
            move.old_hold.data[task] = self.builder.hold.data[task]
            move.old_batch.data[task] = self.sequence.batch.data[task]
            move.tie.data[task] = self.sequence.position.data[task]
        move.target.data[task] = target
        if mode != modes[task]:
            self.ledger.charge(modes[task], -1)
            self.ledger.charge(mode, 1)
            modes[task] = mode
        self.visits += 6

    def evaluate(self, limit: float) -> bool:
        """Whether the move adds at most `limit` to the cost and the penalties.

        It gives up as soon as the prices say that it will not.
        """
        sequence, move = self.sequence, self.move
        sequence.measure(move)
        self.sweep.seek(sequence.first)
        self.sweep.first_swept, self.sweep.swept = (
            sequence.first,
            sequence.first + sequence.replaced.size,
        )
        self.rearranged = True
        self.steps += 3 * sequence.replaced.size
        if self.overlaps.exist:
            self.overlaps.list_neighbours(move)
        sequence.rearrange(move)
        for k in range(move.tasks.size):
            task = move.tasks.data[k]
            if self.instance.row.data[task] >= 0 and not sequence.rows_agree(task):
                return False
        for k in range(sequence.deserted.size):
            self.sweep.mark(sequence.deserted.data[k])
        for k in range(move.tasks.size):
            self.sweep.mark_around(move.tasks.data[k])
        if self.overlaps.exist:
            self.mark_overlapping()
        sequence.tours.enter()
        if not self.loads.count:
            return self.sweep.retime(limit)
        if not self.sweep.retime(limit + self.loads.hope):
            return False
        self.enter_loads()
        return self.ledger.change <= limit

    def mark_overlapping(self) -> None:
        """A batch that lost or gained a task is timed again from its first, wherever that is."""
        sweep, affected = self.sweep, self.overlaps.affected
        self.overlaps.list_openers(self.move)
        while affected.size:
            sweep.mark(affected.pop())
        if sweep.first_dirty < sweep.first_swept:
            sweep.first_swept = sweep.first_dirty
            sweep.seek(sweep.first_dirty)

    def enter_loads(self) -> None:
        if self.loads.count:
            touched, modes = self.sweep.touched, self.sequence.mode.data
            time = self.builder.time.data
            for at in range(0, touched.size, 3):
                task = touched.data[at]
                self.loads.put(task, modes[task], time[2 * task], time[2 * task + 1])
            self.loads.enter()

    def accept(self) -> None:
        self.sweep.keep()
        self.ledger.keep()
        if self.loads.count:
            self.loads.keep()
        self.end_trial()

    def reject(self) -> None:
        move = self.move
        self.sweep.put_back()
        if self.rearranged:
            self.sequence.put_back(move)
            self.sequence.tours.forget()
            self.overlaps.affected.size = 0
            if self.loads.count:
                self.loads.put_back()
        for k in range(move.tasks.size):
            task = move.tasks.data[k]
            self.sequence.mode.data[task] = move.old_mode.data[task]
            self.builder.hold.data[task] = move.old_hold.data[task]
            self.sequence.batch.data[task] = move.old_batch.data[task]
            self.ledger.switch_curves(move.old_mode.data[task])
        self.ledger.put_back()
        self.end_trial()

    def end_trial(self) -> None:
        self.rearranged = False
        self.move.clear()
