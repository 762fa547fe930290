"""What a solve returns."""

from __future__ import annotations

from collections.abc import Sequence
from enum import StrEnum
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from cadenza.model import Model


class Status(StrEnum):
    OPTIMAL = "optimal"
    FEASIBLE = "feasible"
    INFEASIBLE = "infeasible"
    UNKNOWN = "unknown"


class Result:
    def __init__(
        self,
        model: Model,
        status: Status | str,
        values: Sequence[int | None] | None = None,
        *,
        objective: int | None = None,
        bound: int | None = None,
        stats: dict[str, Any] | None = None,
        seconds: float = 0.0,
    ) -> None:
        """`values` is indexed by variable index, and None when there is no schedule."""
        self.status = Status(status)
        self.objective, self.bound = objective, bound
        self.stats, self.seconds = dict(stats or {}), seconds
        self._model = model
        self._values = None if values is None else tuple(values)
