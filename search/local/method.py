"""A local search as one of a worker's methods."""

from __future__ import annotations

from contextlib import suppress
from typing import Protocol

from cadenza.search.board import NO_SOLUTION, Board
from cadenza.search.local.problem import Plan
from cadenza.search.optimiser import PATIENCE, SLICE, Method

PULSE = 100_000  # units of work between two looks at the clock
COOLED, FINAL = 0.75, 0.97  # shares of the time limit; from the second on, turns are short
BEHIND = 0.08  # the part of its share that a search keeps while its rival has done better
TURN_PER_TASK = 2000  # at most: handing a plan on costs time in proportion to the tasks


class LocalSearch(Protocol):
    @property
    def work(self) -> int: ...
    @property
    def best(self) -> int: ...
    def plan(self) -> Plan: ...
    def run(self, work: int) -> None: ...
    def adopt(self, plan: Plan, cost: int) -> None: ...
    def pace(self, fraction: float) -> None: ...


class Host(Protocol):
    """The worker, which knows how plans and the model's solutions relate."""

    def pulse(self) -> None: ...

    def best_plan(self) -> Plan | None:
        """The board's best, if the local search can judge it."""

    def elapsed(self) -> float | None:
        """The share of the time limit that has passed, if the search may depend on the clock."""


class Improving(Method):
    def __init__(
        self, board: Board, host: Host, search: LocalSearch, size: int, least_share: float
    ) -> None:
        super().__init__(board, PATIENCE * size, least_share)
        self.host, self.search, self.size = host, search, size
        self.proposed = self.seen = NO_SOLUTION
        self.found = NO_SOLUTION  # the best that it did not adopt
        self.rival: Improving | None = None  # another search of the same problem

    def share(self) -> float:
        is_behind = self.rival is not None and self.rival.found < self.found
        return super().share() * (BEHIND if is_behind else 1)

    def is_cool(self) -> bool:
        """A search that cools by the clock is left to itself while it is hot."""
        elapsed = self.host.elapsed()
        return elapsed is None or elapsed > COOLED or self.search.best >= NO_SOLUTION

    def is_quiet(self) -> bool:
        return self.is_cool() and self.spent > 2 * self.spent_at_gain + self.patience

    def adopt(self, plan: Plan, cost: int) -> None:
        with suppress(ValueError):  # the engine may do what the plain problem does not allow
            self.search.adopt(plan, cost)
        self.proposed = self.seen = cost

    def work(self) -> int:
        board, host, search = self.board, self.host, self.search
        began = search.work
        behind = board.objective < min(self.seen, search.best)
        if behind and self.is_cool() and (plan := host.best_plan()) is not None:
            self.adopt(plan, board.objective)
        inherited = search.best
        limit = began + max(SLICE, min(self.spent // 8, TURN_PER_TASK * self.size))
        while search.work < limit and search.best > board.bound:
            if (elapsed := host.elapsed()) is not None:
                search.pace(elapsed)
            search.run(PULSE)
            if self.proposed == NO_SOLUTION > search.best or (elapsed or 0) > FINAL:
                break
            host.pulse()
        if search.best < inherited:
            self.found = search.best
        if search.best < board.objective:
            self.proposed = search.best
            board.offer_plan(search.plan(), search.best)
        host.pulse()
        return max(PULSE, search.work - began)
