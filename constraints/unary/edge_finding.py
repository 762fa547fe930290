"""Edge finding (Vilím 2008, Algorithm 6).

If i and a set of present activities cannot all be complete by the set's lct, then i ends later than
that, and so follows the whole set. Undecided activities are gray from the start.
"""

from cython import longlong as i64

from cadenza.constraints.unary.constants import NEVER, PRESENT
from cadenza.constraints.unary.filter import Filter
from cadenza.constraints.unary.theta_lambda_tree import ThetaLambdaTree
from cadenza.constraints.unary.windows import Windows
from cadenza.kernel.engine import Engine
from cadenza.kernel.literals import INFINITY
from cadenza.kernel.priorities import EDGE_FINDING
from cadenza.kernel.store import Store


class EdgeFinding(Filter):
    """An event's data is a note: 2 * activity + side, and the set's lct. -1 is an overload."""

    def __init__(self, engine: Engine, windows: Windows, adaptive: bool) -> None:
        Filter.__init__(self, engine, windows, adaptive, "edge_finding", EDGE_FINDING)
        self.tree = ThetaLambdaTree(windows.count)

    def plant(self, view: Windows) -> i64:
        """Fill the tree, and return the number of white leaves.

        Only an activity that must end before its block does can be in the set, and it can push
        only those that may start before it ends.
        """
        est, lct, reach, status = view.est.data, view.lct.data, view.reach.data, view.status.data
        view.find_blocks()
        leaves: i64 = 0
        whites: i64 = 0
        latest: i64 = NEVER
        place: i64 = 0
        by_est, size = view.by_est.data, view.by_est.size
        while place < size:
            first = place
            while place < size and reach[by_est[place]] == reach[by_est[first]]:
                j = by_est[place]
                place += 1
                if lct[j] < reach[j] and status[j] == PRESENT:
                    latest = max(latest, lct[j])
                    whites += 1
            for member in range(first, place):
                j = by_est[member]
                if est[j] < latest:
                    self.leaf.data[j], self.on_leaf.data[leaves] = leaves, j
                    leaves += 1
        if whites:
            self.tree.reset(leaves)
            for leaf in range(leaves):
                j = self.on_leaf.data[leaf]
                gray = lct[j] >= reach[j] or status[j] != PRESENT
                self.tree.place(leaf, est[j], view.duration.data[j], gray)
            self.tree.build()
        return whites

    def sweep(self, store: Store, view: Windows) -> bool:
        if self.plant(view) == 0:
            return True
        tree, leaf, est, lct = self.tree, self.leaf.data, view.est.data, view.lct.data
        view.sort_by_lct()
        for place in range(view.by_lct.size - 1, -1, -1):
            j = view.by_lct.data[place]
            if lct[j] >= view.reach.data[j] or view.status.data[j] != PRESENT:
                continue
            end = tree.ect()
            if end > lct[j]:
                return store.fail(self.index, self.note(store, view, -1, lct[j]))
            while tree.gray_ect() > lct[j]:
                i = self.on_leaf.data[tree.responsible()]
                tree.remove(leaf[i])
                if end > (est[i] if view.movable(i) else view.lst.data[i]) and not view.raise_est(
                    i, end, self.index, self.note(store, view, i, lct[j])
                ):
                    return False
            tree.insert(leaf[j], est[j], view.duration.data[j], True)
        return True

    def note(self, store: Store, view: Windows, i: i64, lct: i64) -> i64:
        store.notes.push_pair(2 * i + view.side, lct)
        return store.notes.size - 2

    def explain(self, store: Store, var: i64, value: i64, data: i64) -> None:
        pushed, lct = store.notes.data[data], store.notes.data[data + 1]
        view, i = self.view_of(pushed), pushed >> 1
        if i < 0:
            self.culprits.cite_overload(view, lct, -1)
        else:
            self.cite_edge(store, view, i, lct, value - view.shift.data[i])

    def cite_edge(self, store: Store, view: Windows, i: i64, lct: i64, est: i64) -> None:
        """One set crowds `i` out of [opening, closing]; another then holds it back until `est`."""
        culprits, duration = self.culprits, view.duration.data
        culprits.gather(view, i, lct, True)
        opening = view.est_then(i)
        closing = opening + duration[i] - 1
        crowding: i64 = 0
        if closing < lct:
            crowding = culprits.enough(view, lct + 1 - duration[i], opening)
            opening = min(opening, culprits.est(crowding - 1))
            closing = opening + culprits.total + duration[i] - 1
        holding: i64 = 0
        if closing >= est + duration[i] - 1:  # being crowded out is already enough
            lct = max(lct, est + duration[i] - 1)
        else:
            holding = culprits.enough(view, est, 2 * INFINITY)
        held_from = est - culprits.total
        members = culprits.order.items.data
        for place in range(crowding - 1, holding - 1, -1):
            if closing - duration[members[place]] >= lct:
                closing -= duration[members[place]]
                crowding -= 1
                members[place] = members[crowding]
        for place in range(max(crowding, holding)):
            j = members[place]
            if place < crowding:
                view.cite_est(j, max(opening, held_from) if place < holding else opening)
                view.cite_lst(j, closing - duration[j])
            else:
                view.cite_est(j, held_from)
                view.cite_lst(j, closing)
            store.cite_flag(view.presence.data[j])
        view.cite_est(i, opening)
        view.cite_pushed(i)
