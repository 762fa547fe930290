"""What all searches on one model share: the best solution, the bound and root facts."""

from collections.abc import Callable

from cadenza.kernel.literals import INFINITY
from cadenza.search.problem import Solution

NO_SOLUTION = INFINITY + 1


class Stop(Exception):
    """Raised through the engine to end a search, which cannot be resumed."""


class Board:
    """Objectives are values of the engine's variable, which is minimised."""

    def __init__(self, on_solution: Callable[[], None] = lambda: None) -> None:
        self.on_solution = on_solution
        self.solution: Solution | None = None
        self.objective = NO_SOLUTION
        self.bound = -INFINITY
        # Lower bounds by signed primary variable that hold in every solution better than
        # `solution`. None unless there is another worker to share them with.
        self.facts: list[int] | None = None

    @property
    def closed(self) -> bool:
        """Whether the solution is proved optimal, or it is proved that there is none."""
        return self.bound >= self.objective

    def offer(self, solution: Solution, objective: int) -> None:
        if objective < self.objective:
            self.solution, self.objective = solution, objective
            self.on_solution()

    def prove(self, bound: int) -> None:
        """No solution that is better than the board's has an objective below `bound`."""
        self.bound = max(self.bound, min(bound, self.objective))

    def add_facts(self, facts: list[int]) -> None:
        """Offer first the solution that they were derived under."""
        self.facts = list(map(max, self.facts, facts)) if self.facts else facts
