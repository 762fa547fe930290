"""One step: free a few jobs of a region, keep the order of the rest, and search briefly."""

from cython import longlong as i64

from cadenza.kernel.analysis import Analysis
from cadenza.kernel.literals import INFINITY
from cadenza.search.lns.loan import Loan
from cadenza.search.lns.regions.region import Region
from cadenza.search.lns.regions.sides import OUTSIDE
from cadenza.search.lns.steps.branching import StepBrancher
from cadenza.search.lns.steps.dispatching import Dispatching
from cadenza.search.lns.steps.neighbourhoods import Neighbourhoods
from cadenza.search.lns.steps.offers import Offers
from cadenza.search.lns.steps.pairs import Pairs
from cadenza.search.lns.steps.partial_order import PartialOrder
from cadenza.search.lns.steps.styles import DISPATCHING, KICKING
from cadenza.search.problem import Problem
from cadenza.search.randomness import Random
from cadenza.search.tree.outcomes import PAUSED, REFUTED, SOLVED


class Step:
    """Its settings are attributes. Frozen jobs that start outside `opens` to `closes` keep their
    times, and the others may be up to `drift` later. A free job may pass `reach` frozen ones."""

    def __init__(self, problem: Problem, region: Region, random: Random) -> None:
        self.engine, self.store = problem.engine, problem.engine.store
        self.region, self.jobs, self.loan = region, region.jobs, Loan(problem)
        self.neighbourhoods = Neighbourhoods(region, random)
        self.order = PartialOrder(problem, self.jobs, region.waves)
        self.random, self.offers = random, Offers(region, random)
        self.dispatching = Dispatching(region, self.neighbourhoods, random)
        self.brancher = StepBrancher(region, self.offers, self.dispatching, problem.opener)
        self.pairs = Pairs(problem, self.jobs, self.order, self.offers)
        self.analysis = Analysis(problem.engine)
        self.opens, self.closes, self.drift, self.reach = -INFINITY, INFINITY, INFINITY, 0
        self.conflicts = self.solutions = 0

    def focus(self) -> None:
        """Once a region is open, before the first step in it."""
        self.order.focus(self.region.inside)
        self.brancher.timing.focus()

    def retime(self, opens: i64, most: i64) -> bool:
        """At the root, keep all jobs in order and start those from `opens` on as early as may be.

        The solution's other variables may be stale. False if the objective would pass `most`.
        """
        region = self.region
        self.jobs.sort(self.random)
        region.lay_out(0, self.jobs.count, OUTSIDE)
        self.neighbourhoods.clear()
        self.opens, self.closes, self.drift = opens, INFINITY, INFINITY
        done = region.open() and region.narrow()
        if done:
            self.focus()
            done = self.take(DISPATCHING, INFINITY, 20 + (self.jobs.count >> 3)) == SOLVED
        region.close()
        return done and region.value <= most

    def take(self, style: i64, most: i64, conflicts: i64) -> i64:
        """Look for ever better solutions, with the goal at `most` or less.

        Returns PAUSED if the conflicts ran out, and REFUTED if the neighbourhood did.
        """
        self.loan.open()
        chosen = self.neighbourhoods.chosen
        self.offers.begin(chosen)
        self.dispatching.begin()
        outcome = REFUTED
        if (
            self.engine.assume(self.region.goal ^ 1, -most)
            and self.freeze()
            and self.pairs.lend(chosen, self.reach)
            and (style != KICKING or self.offers.kick(chosen))
        ):
            self.offers.close(self.order.shares or not self.brancher.timing.waits)
            self.brancher.may_refute = most < INFINITY  # else the solution's cost may be stale
            self.brancher.takes_offers = style != DISPATCHING
            self.brancher.dispatches = style == DISPATCHING or self.order.shares
            outcome = self.descend(self.conflicts + conflicts)
        self.loan.repay()
        return outcome

    def freeze(self) -> bool:
        region, jobs, free = self.region, self.jobs, self.neighbourhoods.free
        for place in range(region.inside.size):
            job = region.inside.data[place]
            if free.data[job]:
                continue
            if not region.keep_choices(job):
                return False
            start, time = jobs.start.data[job], jobs.time.data[job]
            if not jobs.holds(jobs.presence.data[job]):
                continue
            if not (self.opens <= time <= self.closes and jobs.are_tasks):
                if not region.keep(start):
                    return False
            elif not self.engine.assume(start ^ 1, -time - self.drift):
                return False
        return self.order.impose(region.members.items, free)

    def descend(self, limit: i64) -> i64:
        """While solutions come easily, ask for ever larger gains, so as not to creep."""
        engine, region, base = self.engine, self.region, self.store.level
        stride: i64 = 0
        while True:
            before = region.value
            outcome = self.search(base, limit, before - stride if stride > 1 else INFINITY)
            if outcome == SOLVED:
                region.accept()
                self.solutions += 1
                if not self.neighbourhoods.chosen.size:
                    return SOLVED
                engine.backtrack(base)
                if not engine.assume(region.goal ^ 1, 1 - region.value):
                    return REFUTED
            elif outcome == REFUTED or self.conflicts >= limit:
                return outcome
            stride = 2 * (before - region.value)

    def search(self, base: i64, limit: i64, aim: i64) -> i64:
        """Find a solution with the goal at `aim` or less. PAUSED if there is none as good."""
        engine, store, goal = self.engine, self.store, self.region.goal
        while True:
            if self.brancher.has_refuted or not engine.propagate():
                self.brancher.has_refuted = False
                self.conflicts += 1
                if store.level <= base or not self.analysis.analyse(base):
                    return REFUTED
                self.offers.on_conflict(self.analysis)
                self.analysis.learn()
                continue
            store.spend(4)
            if self.conflicts >= limit or store.low.data[goal] > aim:
                engine.backtrack(base)
                return PAUSED
            if -store.low.data[goal ^ 1] > aim:
                engine.decide(goal ^ 1, -aim)
            elif not self.brancher.branch(engine):
                return SOLVED

    def surround(self, margin: i64) -> None:
        """Set `opens` and `closes` to the span of the free jobs, and a margin."""
        chosen = self.neighbourhoods.chosen
        self.opens, self.closes = INFINITY, -INFINITY
        for place in range(chosen.size):
            time = self.jobs.time.data[chosen.data[place]]
            self.opens, self.closes = (
                min(self.opens, time - margin),
                max(self.closes, time + margin),
            )
