"""A slope for the jump in cost that comes when a task does not fit in before a break.

The task is reckoned to regain the break in proportion to the part of it that would have fitted.
"""

from cython import longlong as i64

from cadenza.constraints.temporal.working_time import WorkingTime
from cadenza.search.local.schedule.arrays import filled
from cadenza.search.local.schedule.constants import COST, NEAR_MISS
from cadenza.search.local.schedule.costs.ledger import Ledger
from cadenza.search.local.schedule.instance import Instance


class NearMisses:
    def __init__(self, instance: Instance, ledger: Ledger) -> None:
        self.instance, self.ledger = instance, ledger
        self.cell = filled(instance.count, 0)  # by task: the ledger's for its credit, if it has one
        for task in range(instance.count):
            for mode in range(instance.first_mode.data[task], instance.first_mode.data[task + 1]):
                if ledger.terms.sizes[task] and instance.startup.data[mode]:
                    self.cell.data[task] = ledger.new_cell()
                    break

    def note(self, task: i64, mode: i64, ready: i64, end: i64) -> None:
        """The task could have started when `ready`, and ends at `end`."""
        ledger, duration, cell = (
            self.ledger,
            self.instance.duration.data[mode],
            self.cell.data[task],
        )
        credit: i64 = 0
        if self.instance.startup.data[mode] and ready + duration < end <= self.instance.horizon:
            clock: WorkingTime = self.instance.clocks[mode]  # type: ignore[assignment]
            fitting = clock.next_break(ready) - ready
            ledger.visits += 16
            if fitting < duration:
                saving = self.cost_of_end(task, end) - self.cost_of_end(task, ready + duration)
                credit = -(max(0, saving) // duration) * fitting
        if credit != ledger.cells.data[cell]:
            ledger.add(NEAR_MISS, credit - ledger.cells.data[cell])
            ledger.set(cell, credit)

    def cost_of_end(self, task: i64, end: i64) -> i64:
        ledger, terms = self.ledger, self.ledger.terms.rows[task]
        cost: i64 = 0
        for k in range(0, ledger.terms.sizes[task], 5):
            if (
                terms[k + 4] == COST
                and terms[k + 1] & 1
                and terms[k + 2] >> 1 == self.instance.count
            ):
                cost += ledger.value(terms[k + 3], end)
        return cost
