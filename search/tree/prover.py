"""Complete search by branch and bound, one restart at a time."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import chain, count, cycle, repeat
from typing import TYPE_CHECKING

from cadenza.kernel.literals import INFINITY
from cadenza.search.board import NO_SOLUTION, Board
from cadenza.search.problem import Problem, Solution
from cadenza.search.tree.brancher import Brancher
from cadenza.search.tree.creep import Creep
from cadenza.search.tree.destructive import rising_bounds
from cadenza.search.tree.dispatch import Dispatcher
from cadenza.search.tree.hint import HintBrancher
from cadenza.search.tree.outcomes import REFUTED, SOLVED
from cadenza.search.tree.probing import Probing
from cadenza.search.tree.restarts import luby
from cadenza.search.tree.tree import Tree

if TYPE_CHECKING:
    from cadenza.search.local.problem import Plan

Restarts = Iterator[tuple[Brancher, int]]  # the brancher and the conflicts of each descent

FIRST_KEPT, MORE_KEPT, MOST_KEPT = 1500, 100, 50_000  # learnt clauses
LARGE, FIRST_DESCENT = 600, 5_000_000  # jobs, and units of work
ADVISED_EVERY = 4  # descents


class Prover:
    def __init__(self, problem: Problem, board: Board, seed: int, learning: bool = True) -> None:
        self.problem, self.board, self.seed = problem, board, seed
        self.engine, self.store = problem.engine, problem.engine.store
        self.tree = Tree(problem, seed, learning)
        self.creep = Creep(problem, self.tree, may_restart=learning)
        self.restarts = self.own_restarts()
        self.restart_count = 0
        self.probing, self.probes = Probing(problem, self.tree, board), True
        self.horizons = list(problem.first_horizons)
        self.followed: Solution | None = None
        self.loaded_plan: Plan | None = None
        self.values_of: Callable[[Plan], list[tuple[int, int]]] | None = None
        self.stride = 0  # how far below the best objective the next descent aims
        self.strides = True
        self.streak = 0  # descents in a row that found a solution
        self.kept = FIRST_KEPT
        self.longest_descent = FIRST_DESCENT
        self.tidied_for = 0  # the objective's range at the last tidying
        self.facts: list[int] | None = None
        # Whether the root admits solutions as good as the best, for a search that shares it.
        self.admits_ties = False
        self.bounded = False  # whether today's rules have been asked for their destructive bound

    def dispatcher(self, early: float, late: float) -> Dispatcher:
        dispatcher = Dispatcher(self.problem, early, late, self.seed)
        dispatcher.focus_on_all()
        return dispatcher

    def own_restarts(self) -> Restarts:
        """Priority rules take turns with activity until there is a solution."""
        rules = [self.dispatcher(-1.0, 1.0), self.dispatcher(1.0, 0.01), self.dispatcher(0.0, 1.0)]
        lengths = luby(100)
        if not self.problem.has_maximum_lags and self.board.solution is None:
            yield rules[1], 100 + 5 * len(self.problem.jobs)  # setups cost conflicts on the way
        for rule in cycle(rules):
            if self.board.solution is not None:
                break
            yield rule, 100
            if self.board.solution is None:
                yield self.tree.activity, next(lengths)
            rule.shuffle(3.0)
        yield from zip(repeat(self.tree.activity), luby(100))

    def use_search(self, name: str) -> None:
        """One of the searches of Kreter, Schutt and Stuckey, section 5.1."""
        self.probes = False
        first_fail, activity = self.dispatcher(-1.0, 1.0), self.tree.activity
        if name == "ff":
            self.use_brancher(first_fail)
        elif name == "alt":
            self.restarts = zip(cycle([first_fail, activity]), luby(100))
        else:
            opening = [(first_fail, 1000)] if name == "hs" else []
            self.restarts = chain(opening, zip(repeat(activity), luby(100)))

    def use_brancher(self, brancher: Brancher) -> None:
        """Restart only to clear out learnt clauses."""
        self.restarts = zip(repeat(brancher), count(10_000, 1000))

    def obey(self, brancher: Brancher) -> None:
        """Decide nothing else before it, so that the solutions come in its order."""
        self.use_brancher(brancher)
        self.probes = self.strides = False
        self.horizons.clear()

    def take_advice(self, brancher: Brancher) -> None:
        """It gets the first descent, then every other one, and fewer once there is a solution."""

        def mixed(own: Restarts) -> Restarts:
            for conflicts in luby(100):
                yield brancher, conflicts
                for _ in range(1 if self.board.solution is None else ADVISED_EVERY - 1):
                    yield next(own)

        self.restarts = mixed(self.restarts)

    def keep(self) -> None:
        """Offer the solution in the store, follow it from now on, and go back to the root."""
        solution, objective = self.tree.solution(), self.store.min(self.problem.objective)
        if objective < self.board.objective or self.followed is not self.board.solution:
            self.tree.follow()
        self.engine.backtrack(0)
        self.board.offer(solution, objective)
        self.followed = self.board.solution

    def load(self, values: list[tuple[int, int]]) -> bool:
        """Keep a solution with these (variable, value) pairs, if one is easily found."""
        found = self.tree.complete(values, 100)
        if found:
            self.keep()
        return found

    def start_from(self, values: list[tuple[int, int]]) -> bool:
        """Load a first solution that is likely to be far from the best."""
        found = self.load(values)
        if found:
            self.take_first_stride()
        return found

    def take_first_stride(self) -> None:
        self.stride = (self.board.objective - self.board.bound) // 4

    def synchronise(self) -> bool:
        """Bring the root and the board up to date with each other. False once all is proved."""
        board, engine, store = self.board, self.engine, self.store
        objective = self.problem.objective
        best = board.objective  # a newer one could no longer be loaded once this is assumed
        if board.plan is not None and board.plan is not self.loaded_plan and self.values_of:
            self.loaded_plan = board.plan
            self.load(self.values_of(board.plan))
        elif board.solution is not None and board.solution is not self.followed:
            self.followed = None
            self.load([(2 * index, value) for index, value in enumerate(board.solution)])
            self.followed = board.solution
        engine.assume(objective ^ 1, -best if self.admits_ties else 1 - best)
        engine.assume(objective, board.bound)
        if board.facts is not self.facts and not self.admits_ties:
            for var, value in enumerate(board.facts or ()):
                engine.assume(var, value)
        consistent = engine.propagate()
        if consistent and store.work >= self.problem.reinforced_at:
            next(self.problem.reinforcements, None)
            consistent = engine.propagate()
            self.problem.reinforced_at, self.bounded = 2 * store.work, False
        board.prove(store.min(objective) if consistent else NO_SOLUTION)
        if board.facts is not None and consistent:
            board.add_facts(store.lows()[: self.problem.primary])
            self.facts = board.facts
        return not board.closed

    def raise_bound(self) -> None:
        """To the least objective that propagation cannot refute."""
        if self.synchronise():
            self.bounded = True
            for bound in rising_bounds(self.engine, self.problem.objective, hasty=True):
                self.board.prove(NO_SOLUTION if bound is None else bound)

    def descend(self, brancher: Brancher | None = None) -> None:
        """Search up to the next restart or solution."""
        self.creep.review(self.board.objective != NO_SOLUTION)
        if not self.synchronise():
            return
        self.tidy()
        board, before, began = self.board, self.board.objective, self.store.work
        if self.probing.is_due and brancher is None:
            self.probe()
            return
        self.aim()
        plan = next(self.restarts) if brancher is None else (brancher, 1000)
        self.restart_count += 1
        outcome = self.run_briefly(*plan) if brancher is None else self.creep.run(*plan)
        self.tree.probe()
        self.streak = self.streak + 1 if outcome == SOLVED else 0
        if outcome == REFUTED:
            board.prove(NO_SOLUTION)
        elif outcome == SOLVED:
            self.keep()
            self.stride = 2 * (before - board.objective)
            if before == NO_SOLUTION:
                self.take_first_stride()
            self.stride += self.streak // 8  # or gains of 1 would never grow
        else:
            self.stride //= 8
            if plan[0] is self.tree.activity and board.solution is not None and self.probes:
                self.probing.earn(self.store.work - began)

    def probe(self) -> None:
        outcome = self.probing.descend()
        if outcome == SOLVED:
            self.keep()
        self.board.prove(
            NO_SOLUTION if outcome == REFUTED else self.store.min(self.problem.objective)
        )

    def run_briefly(self, brancher: Brancher, conflicts: int) -> int:
        """On a large model that has a schedule, a dive must not hold up the other methods."""
        if len(self.problem.jobs) < LARGE or self.board.objective == NO_SOLUTION:
            return self.creep.run(brancher, conflicts)
        self.tree.pause_at = self.store.work + self.longest_descent
        outcome = self.creep.run(brancher, conflicts)
        if self.store.work > self.tree.pause_at:
            self.longest_descent += self.longest_descent // 2
        self.tree.pause_at = INFINITY
        return outcome

    def descend_near(self, values: list[tuple[int, int]]) -> None:
        """Look for a better solution that is as near to these (variable, value) pairs as can be."""
        self.descend(HintBrancher(self.engine, values))

    def aim(self) -> None:
        """While solutions come easily, ask for ever larger gains, so as not to creep."""
        problem, board = self.problem, self.board
        if board.solution is None:
            while self.horizons and self.store.min(problem.latest_end) > self.horizons[0]:
                del self.horizons[0]
            if self.horizons:
                self.tree.probe(problem.latest_end ^ 1, -self.horizons[0])
        elif (
            stride := min(self.stride, (board.objective - board.bound) // 2)
        ) > 2 and self.strides:
            self.tree.probe(problem.objective ^ 1, stride - board.objective)
        elif self.admits_ties:
            self.tree.probe(problem.objective ^ 1, 1 - board.objective)

    def tidy(self) -> None:
        """Clear out clauses when there are many; refit to the domains when those have shrunk."""
        latest = 1 + self.store.max(max(0, self.problem.latest_end))
        if self.engine.clauses.learnt > 2 * self.kept:
            self.kept = min(self.kept + MORE_KEPT, MOST_KEPT)
        elif self.tidied_for and 3 * latest > 2 * self.tidied_for:
            return
        self.tidied_for = latest
        self.problem.network.simplify()
        self.tree.tidy(self.kept)
