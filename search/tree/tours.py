"""Branching along the cheapest assignment of successors, the arc with the largest regret first.

The last arc of a subtour is then the one that is cheapest to replace, so a single dive patches the
assignment into a good tour. The regret is that of Little, Murty, Sweeney and Karel.
"""

from collections.abc import Sequence

from cython import longlong as i64

from cadenza.constraints.sequence.bounds.tour import TourBound
from cadenza.kernel.engine import Engine
from cadenza.kernel.literals import INFINITY
from cadenza.kernel.store import Store
from cadenza.search.tree.brancher import Brancher


class TourBrancher(Brancher):
    def __init__(self, tours: Sequence[TourBound]) -> None:
        self.tours = list(tours)

    def branch(self, engine: Engine) -> bool:
        for tour in self.tours:
            flag = self.surest_arc(engine.store, tour)
            if flag >= 0:
                engine.decide(flag, 1 - (flag & 1))
                return True
        return False

    def surest_arc(self, store: Store, tour: TourBound) -> i64:
        """The flag of an open arc of the rule's latest assignment, or -1."""
        assignment, size = tour.assignment, tour.size
        best: i64 = -1
        largest: i64 = -1
        for a in range(size):
            b = assignment.column_of.data[a]
            flag = tour.arcs.data[a * size + max(0, b)]
            if b < 0 or store.is_true(flag) or store.is_false(flag):
                continue
            store.work += size >> 1
            leaving = entering = INFINITY
            for other in range(size):
                if other != b:
                    leaving = min(leaving, assignment.reduced(a, other))
                if other != a:
                    entering = min(entering, assignment.reduced(other, b))
            if leaving + entering > largest:
                best, largest = flag, leaving + entering
        return best
