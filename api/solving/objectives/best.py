"""A schedule that a search has found. On a large model its values are dear, so they can wait."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from typing import TYPE_CHECKING

from cadenza.results.schedule import Schedule

if TYPE_CHECKING:
    from cadenza.model.data import ModelData

Values = tuple[int | None, ...]


class Found:
    """`claims` has its costs by level, as far as the search knows them."""

    def __init__(
        self, model: ModelData, read: Callable[[], Values], claims: dict[int, int]
    ) -> None:
        self.model, self.read, self.claims = model, read, claims
        self.is_checked = False

    @cached_property
    def values(self) -> Values:
        values = self.read()[: len(self.model.variables)]
        self.read = lambda: values  # which lets go of the search
        return values

    @cached_property
    def costs(self) -> tuple[int, ...]:
        """By level. Less is better, also when maximizing."""
        model, schedule = self.model, Schedule(self.model.tasks, self.values)
        costs = [(-1 if model.maximize else 1) * schedule.total(form) for form in model.objectives]
        if any(costs[level] != claim for level, claim in self.claims.items()):
            raise RuntimeError("Cadenza misjudged an objective, which is a bug in it")
        return tuple(costs)

    def cost(self, level: int) -> int:
        return self.claims[level] if level in self.claims else self.costs[level]

    def before(self, level: int) -> tuple[int, ...]:
        """The costs that matter more."""
        return tuple(map(self.cost, range(level)))
