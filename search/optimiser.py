"""What a method of search is, and two of them: complete search and the makespan heuristics.

Effort is counted in units of work, never by the clock, so the same seed gives the same search.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from cadenza.search.board import NO_SOLUTION, Board
from cadenza.search.tree.prover import Prover

if TYPE_CHECKING:
    from cadenza.search.local.makespan import Heuristic
    from cadenza.search.problem import Job, Solution

SLICE = 500_000  # units of work in one turn
PATIENCE = 30_000  # the work for each job that a method may spend in vain before its share fades
# Most proofs are short. So in a worker that proves, a makespan heuristic starts with this part of
# its patience and least share, and has all of them after this much work.
EARLY_PART, LONG_SEARCH = 0.15, 150_000_000
NEAR = 0.03  # a gap that complete search may well close


class Method:
    """A way to find better solutions. Its share of the effort fades while it finds none."""

    def __init__(self, board: Board, patience: int, least_share: float) -> None:
        self.board, self.patience, self.least_share = board, patience, least_share
        self.spent = self.spent_at_gain = self.gains = 0
        self.most_share = 2.0
        self.pace = 0.0  # the share of the objective that it has lately gained for a unit of work
        self.due = 0.0  # the method that is least in debt runs next

    def share(self) -> float:
        idle = self.spent - self.spent_at_gain
        allowance = self.patience + self.spent_at_gain // 2
        return max(self.least_share, self.most_share * (allowance / (allowance + idle)) ** 2)

    def take_turn(self) -> int:
        before = self.board.objective
        work = self.work()
        self.spent += work
        if self.board.objective < before:
            self.spent_at_gain, self.gains = self.spent, self.gains + 1
        gain = (before - self.board.objective) / max(1, abs(before)) if before < NO_SOLUTION else 0
        self.pace += min(1, work / (10 * self.patience + 1)) * (gain / work - self.pace)
        self.due += work / self.share()
        return work

    def work(self) -> int:
        raise NotImplementedError


class Proving(Method):
    def __init__(self, prover: Prover, share: float) -> None:
        super().__init__(prover.board, 0, share)
        self.prover, self.full_share = prover, share
        self.near_share = share  # while a proof seems near
        self.constructs = False

    def share(self) -> float:
        """While it gains in long strides, nothing else gains as fast."""
        board, share = self.board, self.least_share
        if board.solution is None or board.objective - board.bound < NEAR * abs(board.objective):
            share = self.full_share if board.solution is None else self.near_share
        return share * (8 if self.prover.stride > 2 and board.plan is None else 1)

    def work(self) -> int:
        prover, began = self.prover, self.prover.store.work
        if self.constructs:
            self.construct()
        elif prover.bounded or self.board.solution is None:
            prover.descend()
        else:
            prover.raise_bound()
        return 1 + prover.store.work - began

    def construct(self) -> None:
        """If nothing else has given a first schedule, build some batch by batch: a dive is slow."""
        prover, self.constructs = self.prover, False
        if self.board.objective == NO_SOLUTION and prover.synchronise():
            from cadenza.search.lns.construction import first_solutions

            for solution in first_solutions(prover.problem, prover.seed):
                prover.start_from([(2 * index, value) for index, value in enumerate(solution)])


class Constructing(Method):
    """Runs a makespan heuristic, and has the engine check what it finds."""

    def __init__(
        self, prover: Prover, heuristic: Heuristic, flags: list[list[int]], least_share: float
    ) -> None:
        super().__init__(prover.board, PATIENCE * len(flags), least_share)
        self.prover, self.heuristic, self.flags = prover, heuristic, flags
        self.proposed, self.full_least_share = NO_SOLUTION, least_share
        self.misses = 0  # schedules in a row that were no gain for the real model

    def share(self) -> float:
        elapsed = min(1.0, self.prover.store.work / LONG_SEARCH)
        part = max(EARLY_PART, self.full_least_share, elapsed)
        self.patience = int(part * PATIENCE * len(self.flags))
        self.least_share = part * self.full_least_share
        return super().share() / (1 << min(self.misses, 30))

    def work(self) -> int:
        board, heuristic, prover = self.board, self.heuristic, self.prover
        jobs, began = prover.problem.jobs, prover.store.work
        if board.solution is not None and board.objective < self.proposed and not self.misses:
            self.proposed = board.objective
            heuristic.adopt(*schedule_in(board.solution, jobs, self.flags))
        # Checking a schedule is costly on a large model, so turns grow with the work done so far.
        longest = 8 * SLICE + len(prover.problem.orders.activities) ** 2 // 5
        for _ in range(max(1, min(self.spent // 8, longest) // SLICE)):
            heuristic.run(SLICE, board.bound)
            prover.store.spend(SLICE)
        if heuristic.best < self.proposed:
            self.proposed = heuristic.best
            values = values_of(*heuristic.schedule(), jobs, self.flags)
            fits = prover.load(values) and board.objective == heuristic.best
            self.misses = 0 if fits else self.misses + 1
        elif self.misses:
            self.misses += 1
        return prover.store.work - began


def schedule_in(
    solution: Solution, jobs: list[Job], flags: list[list[int]]
) -> tuple[list[int], list[int]]:
    """The starts and modes, as a heuristic has them."""
    modes = [[solution[flag >> 1] for flag in own].index(1) for own in flags]
    return [solution[job.start >> 1] for job in jobs], modes


def values_of(
    starts: list[int], modes: list[int], jobs: list[Job], flags: list[list[int]]
) -> list[tuple[int, int]]:
    values = [(own[mode], 1) for own, mode in zip(flags, modes, strict=True)]
    return values + [(job.start, start) for job, start in zip(jobs, starts, strict=True)]
