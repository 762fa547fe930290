"""Runs a makespan heuristic where there are deadlines, of which it knows nothing.

For a goal T, a deadline d becomes a tail of T - d: a schedule that ends by T with its tails keeps
every deadline. The goal moves by steps, which grow while it is met and shrink while it is not.
"""

from __future__ import annotations

from cadenza.search.board import NO_SOLUTION
from cadenza.search.local.makespan import Heuristic, Problem, heuristic_for
from cadenza.search.optimiser import PATIENCE, SLICE, Method, schedule_in, values_of
from cadenza.search.tree.prover import Prover

FIRST_STEP, SHRINKING = 4, 3  # the gap is divided by the first, and a step that fails by the second
TRIAL = 20_000  # work for each task that a distant goal gets without coming nearer


class Aiming(Method):
    def __init__(
        self,
        prover: Prover,
        problem: Problem,
        deadlines: dict[int, int],
        flags: list[list[int]],
        least_share: float,
    ) -> None:
        super().__init__(prover.board, PATIENCE * len(flags), least_share)
        self.prover, self.problem, self.deadlines, self.flags = prover, problem, deadlines, flags
        self.heuristic: Heuristic | None = None
        self.goal = self.nearest = NO_SOLUTION
        self.step = self.spent_at_nearest = self.goals = 0
        self.misses = 0  # schedules in a row that kept the deadlines, and broke some other rule

    def share(self) -> float:
        return super().share() / (1 << min(self.misses, 30))

    def work(self) -> int:
        board, store = self.board, self.prover.store
        began, is_stuck = store.work, self.spent - self.spent_at_nearest > TRIAL * len(self.flags)
        if board.objective <= self.goal:
            self.aim(2 * self.step if self.step else NO_SOLUTION)
        elif is_stuck and self.step > 1:
            self.aim(self.step // SHRINKING)
        if self.heuristic is None or board.closed:
            return SLICE
        self.heuristic.run(SLICE, board.bound)
        store.spend(SLICE)
        if self.heuristic.best < self.nearest:
            self.nearest, self.spent_at_nearest = self.heuristic.best, self.spent
            self.propose(*self.heuristic.schedule())
        return store.work - began

    def aim(self, step: int) -> None:
        board, prover = self.board, self.prover
        if not prover.synchronise():
            return
        self.goal = prover.store.max(prover.problem.objective)
        if board.objective != NO_SOLUTION:
            self.step = max(1, min(step, (board.objective - board.bound) // FIRST_STEP))
            self.goal = board.objective - self.step
        tails = list(self.problem.tails)
        for task, deadline in self.deadlines.items():
            tails[task] = max(tails[task], self.goal - deadline)
        self.goals += 1
        self.heuristic = heuristic_for(self.problem._replace(tails=tails), prover.seed + self.goals)
        self.nearest, self.spent_at_nearest = NO_SOLUTION, self.spent
        prover.store.spend(500 * len(tails))
        if self.heuristic is not None and board.solution is not None:
            self.heuristic.adopt(*schedule_in(board.solution, prover.problem.jobs, self.flags))

    def propose(self, starts: list[int], modes: list[int]) -> None:
        chosen = zip(starts, self.problem.modes, modes, strict=True)
        ends = [start + own[mode][0] for start, own, mode in chosen]
        is_on_time = all(ends[task] <= deadline for task, deadline in self.deadlines.items())
        if is_on_time and max(ends) < self.board.objective:
            fits = self.prover.load(values_of(starts, modes, self.prover.problem.jobs, self.flags))
            self.misses = 0 if fits else self.misses + 1
