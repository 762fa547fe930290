"""Local search on a model that it does not hold whole. The engine has the last word on each plan.

One search ignores the rules that were left out, and the engine repairs its plans. If those rules
are about a few tasks, a second search leaves these where the best solution has them.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from cadenza.search import optimiser
from cadenza.search.board import NO_SOLUTION
from cadenza.search.local import method
from cadenza.search.local.method import Improving
from cadenza.translate.local.pins import Pin, pinned, pins_in

if TYPE_CHECKING:
    from cadenza.search.local.problem import Plan
    from cadenza.solving.local import LocalSide

SEARCH_PER_CHECK = 3  # times the work of the engine's last look at a plan, before the next
NEARLY_OVER = 0.95  # of the time: from then on, each promising plan is checked at once
MILD = 0.03  # the share of the cost that the left-out rules may add


class Repairing(Improving):
    """The search's costs may lack terms, so they are compared only with each other."""

    def __init__(self, side: LocalSide, search: method.LocalSearch, least_share: float) -> None:
        super().__init__(side.board, side, search, len(side.translation.problem.tasks), least_share)
        self.side = side
        self.misses = 0.0  # how often its plans have lately been no gain for the model
        self.checking = self.unchecked = 0  # the work of the last proposal, and of searching since
        self.loss = 0  # what a repair has lately added to the cost
        self.repairs = 0  # proposals in a row that were no solution

    def share(self) -> float:
        """It fades fast if its plans are far from being solutions."""
        objective, usual = self.board.objective, super().share()
        if self.proposed < NO_SOLUTION and objective - self.proposed <= MILD * abs(objective):
            return usual / min(1 + self.misses, 4)
        return usual / 2 ** min(self.misses + 2 * bool(self.repairs), 8)

    def work(self) -> int:
        search, began, elapsed = self.search, self.search.work, None
        limit = began + optimiser.SLICE
        while search.work < limit:
            if (elapsed := self.side.elapsed()) is not None:
                search.pace(elapsed)
            search.run(method.PULSE)
            self.side.pulse()
            is_late = (elapsed or 0) > NEARLY_OVER
            if self.is_promising() and (self.proposed == NO_SOLUTION or is_late):
                break
        work = search.work - began
        self.unchecked += work
        is_last = (elapsed or 0) > NEARLY_OVER and self.is_promising()
        if self.unchecked < SEARCH_PER_CHECK * self.checking and not is_last:
            return work
        self.unchecked = 0
        if not self.is_promising():
            self.misses += 0.25 if search.best != self.board.objective else 0
            return work
        before, self.proposed = self.board.objective, search.best
        self.checking = self.check(search.plan(), search.best)
        self.misses = self.misses / 2 if self.board.objective < before else self.misses + 1
        return work + self.checking

    def is_promising(self) -> bool:
        best, has_whole_cost = self.search.best, self.side.translation.has_whole_cost
        hopeless = has_whole_cost and best + self.loss // 2 >= self.board.objective
        return best < self.proposed and not hopeless

    def check(self, plan: Plan, cost: int) -> int:
        prover, values = self.side.owner.prover, self.side.engine_values(plan)
        began = prover.store.work
        if not prover.synchronise() or prover.load(values):
            self.loss = self.repairs = 0
        else:
            prover.stride = 0  # any gain will do
            prover.descend_near(values)
            prover.stride, self.repairs = 0, self.repairs + 1
            if self.board.objective < NO_SOLUTION:
                self.loss = max(0, self.board.objective - cost)
        return prover.store.work - began


class Pinning(Repairing):
    """It rests while the free search needs no repairs, and moves its pins ever more rarely."""

    def __init__(self, free: Repairing, tasks: list[int]) -> None:
        super().__init__(free.side, free.search, free.least_share)
        self.free, self.tasks = free, tasks
        self.pins: list[Pin] = []
        self.searched = self.pinned_at = 0

    def work(self) -> int:
        board, side = self.board, self.side
        if board.solution is None or not self.free.repairs:
            return optimiser.SLICE
        if board.objective < min(self.seen, self.proposed) and (plan := side.best_plan()):
            self.follow(plan)
        if not self.pins:
            return optimiser.SLICE
        work = super().work()
        self.searched += work
        return work

    def follow(self, plan: Plan) -> None:
        pins, cost = pins_in(plan, self.tasks), self.board.objective
        if pins != self.pins and self.searched >= 2 * self.pinned_at:
            self.pins, self.pinned_at = pins, self.searched
            self.search = self.side.search_for(pinned(self.side.translation.problem, pins))
        if pins == self.pins:
            self.adopt(plan, cost)
