"""Activities that are too large to share a cumulative resource: order literals, and a clique."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property
from itertools import combinations

from cadenza.kernel.literals import TRUE
from cadenza.model.resources import ResourceData
from cadenza.translate.resources.sharing import is_held, works_in_pause
from cadenza.translate.translation import Translation

CLIQUE = 5  # the fewest tasks that all clash and are worth the rules of a unary resource


class Clashes:
    def __init__(self, t: Translation) -> None:
        self.t, self.activities = t, t.problem.orders.activities
        self.rivals: dict[int, set[int]] = defaultdict(set)  # by activity

    def order(self, resource: ResourceData) -> None:
        t, held = self.t, is_held(self.t, resource)
        for (a, one), (b, other) in combinations(t.users[resource], 2):
            if one + other > resource.capacity and (
                held or not (works_in_pause(t, a, b) or works_in_pause(t, b, a))
            ):
                if not (self.followers[a] >> b | self.followers[b] >> a) & 1:
                    t.problem.orders.separate(a, b)
                self.rivals[a].add(b)
                self.rivals[b].add(a)

    @cached_property
    def followers(self) -> list[int]:
        """By activity, as bits: those that a chain of precedences puts after it anyway."""
        sure = {
            own.start: index
            for index, own in enumerate(self.activities)
            if own.presence == TRUE and own.end < 0 and own.calendar is None
        }
        after = [0] * len(self.activities)
        for source, target, weight, calendar in self.t.edges:
            if source in sure and target in sure and calendar is None:
                is_after = weight >= self.activities[sure[source]].duration
                after[sure[source]] |= is_after << sure[target]
        for middle in sure.values():
            after = [own | after[middle] if own >> middle & 1 else own for own in after]
        return after

    def length(self, members: Iterable[int]) -> int:
        return sum(self.activities[member].duration for member in members)

    def clique(self) -> list[int]:
        """A long one, if any. It is like one machine, whose rules see more than pairs do."""
        rivals = self.rivals
        promise = {a: self.length([a, *others]) for a, others in rivals.items()}

        def grown(first: int) -> list[int]:
            members, candidates = [first], rivals[first]
            while candidates:
                members.append(max(candidates, key=lambda a: (promise[a], a)))
                candidates = candidates & rivals[members[-1]]
            return members

        members = max(map(grown, rivals), key=self.length, default=[])
        return members if len(members) >= CLIQUE else []
