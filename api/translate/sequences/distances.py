"""What the model's precedences alone say about the order of two activities."""

from __future__ import annotations

from collections import defaultdict
from typing import TYPE_CHECKING

from cadenza.kernel.literals import TRUE, literal_of

if TYPE_CHECKING:
    from cadenza.translate.translation import Translation


class Distances:
    """They hold at the root. Activities are known by their place in `Orders.activities`."""

    def __init__(self, t: Translation) -> None:
        self.store, self.activities = t.store, t.problem.orders.activities
        self.edges: dict[int, list[tuple[int, int]]] = defaultdict(list)
        for source, target, weight, calendar in t.edges:
            if weight > 0 or not calendar:  # else the calendar may stretch it backwards
                self.edges[source].append((target, weight))
        self.reached: dict[int, dict[int, int]] = {}  # clear it once more tasks are present

    def starts_too_late(self, first: int, second: int) -> bool:
        """Whether the model's precedences keep `first` from ending by the start of `second`."""
        late, early = self.activities[first], self.activities[second]
        distance = self.distances(early.start).get(late.start)
        return distance is not None and distance + late.duration > 0

    def distances(self, origin: int) -> dict[int, int]:
        """Lower bounds on `var - origin`, along edges through variables that are present."""
        if origin not in self.reached:
            found, stack, expanded = {origin: 0}, [origin], {origin}
            given = self.store.presence_of(origin)
            while stack:
                var = stack.pop()
                self.store.spend(20)
                for target, weight in self.edges.get(var, ()):
                    distance = found[var] + weight
                    found[target] = max(distance, found.get(target, distance))
                    presence = self.store.presence_of(target)
                    present = presence == given or self.is_certain(presence)
                    if present and distance >= 0 and target not in expanded:
                        expanded.add(target)
                        stack.append(target)
            self.reached[origin] = found
        return self.reached[origin]

    def is_certain(self, flag: int) -> bool:
        var, least = literal_of(flag)
        return flag == TRUE or (self.store.level == 0 and self.store.min(var) >= least)
