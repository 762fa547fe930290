"""Detectable precedences (Vilím 2008, Algorithms 4 and 8).

If ect(i) > lst(j) then j precedes i. So i starts once all such present j can be complete.
"""

from cython import longlong as i64

from cadenza.constraints.unary.constants import NEVER, PRESENT
from cadenza.constraints.unary.filter import Filter
from cadenza.constraints.unary.theta_tree import ThetaTree
from cadenza.constraints.unary.windows import Windows
from cadenza.kernel.engine import Engine
from cadenza.kernel.priorities import DETECTABLE_PRECEDENCES
from cadenza.kernel.store import Store


class DetectablePrecedences(Filter):
    def __init__(self, engine: Engine, windows: Windows, adaptive: bool) -> None:
        name = "detectable_precedences"
        Filter.__init__(self, engine, windows, adaptive, name, DETECTABLE_PRECEDENCES)
        self.tree = ThetaTree(windows.count)

    def sweep(self, store: Store, view: Windows) -> bool:
        tree, leaf, reach = self.tree, self.leaf.data, view.reach.data
        est, lst = view.est.data, view.lst.data
        view.find_blocks()
        leaves: i64 = 0
        for place in range(view.by_est.size):
            j = view.by_est.data[place]
            leaf[j] = -1
            if lst[j] < reach[j] and view.status.data[j] == PRESENT:
                leaf[j] = leaves
                leaves += 1
        if leaves == 0:
            return True
        tree.reset(leaves)
        view.sort_by_ect()
        view.sort_by_lst()
        queue, size = view.by_lst.data, view.by_lst.size
        front: i64 = 0
        for place in range(size):
            i = view.by_ect.data[place]
            if reach[i] == NEVER:
                continue
            while front < size and lst[queue[front]] < view.ect.data[i]:
                j = queue[front]
                front += 1
                if leaf[j] >= 0:
                    tree.insert(leaf[j], est[j], view.duration.data[j])
            end = tree.ect()
            if end > est[i] and leaf[i] >= 0:
                end = tree.ect_without(leaf[i])
            if end > est[i] and not view.raise_est(i, end, self.index, 2 * i + view.side):
                return False
        return True
