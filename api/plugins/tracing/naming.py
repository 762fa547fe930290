"""The engine's literals in the model's words."""

from __future__ import annotations

from typing import TYPE_CHECKING

from cadenza.kernel.literals import FALSE
from cadenza.model.variables import BoolVarData

if TYPE_CHECKING:
    from cadenza.translate.translation import Translation


class Names:
    """Variables that share one of the engine's, as a start and an end may, go by the first name."""

    def __init__(self, t: Translation) -> None:
        self.flags: dict[int, str] = {}
        self.integers: dict[int, tuple[str, int, str]] = {}  # name, offset and proviso
        for var, view in zip(t.data.variables, t.views, strict=True):
            if view is None or view[0] <= FALSE:
                continue
            if isinstance(var, BoolVarData):
                self.flags.setdefault(view[0], var.name)
            else:
                proviso = " if present" if t.store.presence_of(view[0]) else ""
                self.integers.setdefault(view[0], (var.name, view[1], proviso))
        orders = t.problem.orders
        tasks = [t.data.tasks[owner].name for owner in t.problem.owners]
        arcs = orders.flags.to_list(), orders.firsts.to_list(), orders.seconds.to_list()
        for flag, first, second in zip(*arcs, strict=True):
            self.flags.setdefault(flag, f"{tasks[first]} before {tasks[second]}")
        objective = t.problem.objective
        if objective > FALSE and self.of(objective, 1) is None:
            offset = t.data.as_stated(0) or 0
            self.integers[objective ^ t.data.maximize] = "the objective", offset, ""

    def of(self, var: int, bound: int) -> str | None:
        """`var >= bound`, or None if the variable is the solver's own."""
        if var in self.flags or var ^ 1 in self.flags:
            if bound + (var & 1) <= 0:
                return None  # it says nothing
            return self.flags.get(var) or f"not {self.flags[var ^ 1]}"
        if var in self.integers:
            name, offset, proviso = self.integers[var]
            return f"{name} >= {offset + bound}{proviso}"
        if var ^ 1 in self.integers:
            name, offset, proviso = self.integers[var ^ 1]
            return f"{name} <= {offset - bound}{proviso}"
        return None
