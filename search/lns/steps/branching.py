"""The decisions of one step, at a cost that depends on the region and not on the model.

First come the literals on offer, then the free jobs in order of time. The rest is tried at its
best times in one leap, and only if that fails is it decided one by one.
"""

from cython import longlong as i64

from cadenza.kernel.engine import Engine
from cadenza.kernel.literals import DECISION
from cadenza.search.lns.regions.region import Region
from cadenza.search.lns.regions.sides import OUTSIDE
from cadenza.search.lns.steps.dispatching import Dispatching
from cadenza.search.lns.steps.offers import Offers
from cadenza.search.lns.steps.timing import Timing
from cadenza.search.tree.brancher import Brancher


class StepBrancher(Brancher):
    def __init__(
        self, region: Region, offers: Offers, dispatching: Dispatching, opener: Brancher | None
    ) -> None:
        self.region, self.store, self.opener = region, region.store, opener
        self.offers, self.dispatching = offers, dispatching
        self.timing = Timing(region)
        self.takes_offers = self.dispatches = False
        self.may_refute = self.has_refuted = False  # an order, by its best times
        self.fixed_cell = self.store.new_cell(0)  # the variables before this place are fixed
        self.leapt_cell = self.store.new_cell(0)

    def branch(self, engine: Engine) -> bool:
        store, dispatching = self.store, self.dispatching
        if self.takes_offers and self.offers.decide(engine):
            return True
        if self.opener is not None and self.region.later == OUTSIDE and self.opener.branch(engine):
            return True
        job = dispatching.most_urgent() if self.dispatches else -1
        if job < 0 and not store.cell(self.leapt_cell):
            store.set_cell(self.leapt_cell, 1)
            if self.timing.waits:
                self.timing.solve()
                self.has_refuted = self.may_refute and not self.timing.admits_goal()
            if self.has_refuted or self.leap(engine):
                return True
        if job < 0:
            job = dispatching.most_urgent()
        if job < 0:
            job = dispatching.next_frozen()
        if job >= 0:
            dispatching.place(engine, job)
            return True
        var = self.next_unfixed()
        if var >= 0:
            engine.decide(var ^ 1, -store.lb(var))
        return var >= 0

    def next_unfixed(self) -> i64:
        """A signed variable to fix at its lower bound, or -1. The objective's terms come first."""
        store, terms, rest = self.store, self.region.terms, self.region.unfixed
        place = store.cell(self.fixed_cell)
        var: i64 = -1
        while var < 0 and place < terms.size + rest.size:
            var = terms.data[place] if place < terms.size else rest.data[place - terms.size]
            if store.lb(var) == store.ub(var) or store.is_false(store.presence.data[var]):
                var, place = -1, place + 1
        store.work += (place - store.cell(self.fixed_cell)) >> 2
        store.set_cell(self.fixed_cell, place)
        return var

    def leap(self, engine: Engine) -> bool:
        """Try to finish on one level. Conflict analysis must not see it, so a failure is undone."""
        level, region = self.store.level, self.region
        self.store.open_level()
        for place in range(region.inside.size if self.timing.waits else 0):
            var = region.jobs.start.data[region.inside.data[place]]
            self.store.raise_min(var, self.timing.best_start(var), DECISION, 0)
        consistent = engine.propagate()
        for place in range(region.inside.size if consistent else 0):
            self.fix_low(region.jobs.start.data[region.inside.data[place]])
        consistent = consistent and engine.propagate()
        for place in range(region.terms.size if consistent else 0):
            self.fix_low(region.terms.data[place])
        while consistent and engine.propagate():
            var = self.next_unfixed()
            if var < 0:
                return True
            self.fix_low(var)
        engine.backtrack(level)
        return False

    def fix_low(self, var: i64) -> None:
        self.store.lower_max(var, self.store.lb(var), DECISION, 0)
