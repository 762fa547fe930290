"""What a broken rule costs the annealer. It rises for as long as the rule stays broken.

Until there is a plan, cost counts for nothing and each missed deadline gets a surcharge of its own.
Lateness that will not go away is then passed on to other tasks, of which one may have room for it.
"""

from cadenza.kernel.containers import Vector
from cadenza.search.local.annealing.budgets import Budgets
from cadenza.search.local.annealing.urgency import Urgency
from cadenza.search.local.schedule.arrays import zeros
from cadenza.search.local.schedule.constants import COST, FIRST_BUDGET, GUIDE, NEAR_MISS, OVERRUN
from cadenza.search.local.schedule.costs.ramps import FINENESS
from cadenza.search.local.schedule.schedule import Schedule

RISE, FALL = 1.04, 0.98
SURCHARGE, FORGETTING = 1.0, 0.995
# Saving on a budget that many tasks share earns this part of its weight, or chance would spend it.
THRIFT, MANY_PAYERS = 1.0, 8


class Penalties:
    def __init__(self, schedule: Schedule, urgency: Urgency, budgets: Budgets) -> None:
        self.schedule, self.ledger = schedule, schedule.ledger
        self.usual = zeros(self.ledger.accounts)  # by account: its weight
        for account in range(OVERRUN, self.ledger.accounts):
            weight, payers = urgency.unit, self.ledger.payers.sizes[account]
            if account >= FIRST_BUDGET and payers:
                weight *= urgency.typical / budgets.scale.data[account]
            self.usual.data[account] = 2 * weight
        self.ceiling = 100 * urgency.unit * urgency.typical  # no weight is worth more
        self.forbidding = 1000 * self.ceiling  # much more would drown the cost in rounding
        self.mending = False
        self.late = Vector()  # while mending: the tasks that were late at the last review
        self.reset(False)

    def reset(self, mending: bool, strict: bool = False) -> None:
        self.mending, self.ledger.weight.data[COST] = mending, 0.0 if mending else 1.0
        for account in range(OVERRUN, self.ledger.accounts):
            self.ledger.weight.data[account] = self.usual.data[account]
            payers = self.ledger.payers.sizes[account]
            if strict and 0 < payers <= MANY_PAYERS:  # logic, which one move can keep whole
                self.ledger.weight.data[account] = self.forbidding
            thrifty = payers > MANY_PAYERS and not mending
            self.ledger.thrift.data[account] = THRIFT if thrifty else 0.0
        self.late.size = 0
        self.smooth(0.0, 0.0)
        for task in range(self.schedule.instance.count):
            self.ledger.surcharge.data[task] = 0.0

    def smooth(self, share: float, at_breaks: float) -> None:
        """Round off that share of each step in the cost."""
        self.ledger.weight.data[GUIDE] = share / FINENESS
        self.ledger.weight.data[NEAR_MISS] = at_breaks

    def review(self) -> bool:
        """False if a rule cannot be mended. It is then never broken again, until `reset`.

        Weights fall only while nothing is broken, or some rule of many always would be.
        """
        ledger, mendable = self.ledger, True
        surcharged = self.mending and self.review_deadlines()
        for account in range(OVERRUN, ledger.accounts):
            weight, usual = ledger.weight.data[account], self.usual.data[account]
            if ledger.cells.data[account] <= 0:
                if not ledger.broken and weight < self.forbidding:
                    weight = max(FALL * weight, usual if account < FIRST_BUDGET else 1e-4 * usual)
            elif weight <= self.ceiling:
                weight *= 1.0 if surcharged and account == OVERRUN else RISE
            elif self.mending:
                weight = usual  # it has frozen the search
            else:
                weight, mendable, ledger.thrift.data[account] = self.forbidding, False, 0.0
            ledger.weight.data[account] = weight
        return mendable

    def review_deadlines(self) -> bool:
        """Whether any is missed."""
        instance, time = self.schedule.instance, self.schedule.builder.time.data
        surcharge, usual = self.ledger.surcharge.data, self.usual.data[OVERRUN]
        self.late.size = 0
        for task in range(instance.count):
            if time[2 * task + 1] > instance.deadline.data[task]:
                self.late.push(task)
                surcharge[task] += SURCHARGE * usual
            else:
                surcharge[task] *= FORGETTING
        return self.late.size > 0
