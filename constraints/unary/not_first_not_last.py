"""Not-last, which is not-first in the mirror (Vilím 2008, Algorithms 5 and 9).

If a set of present activities cannot be complete by lst(i), then i precedes one of them, and so
ends by the largest of their latest starts.
"""

from cython import longlong as i64

from cadenza.constraints.unary.constants import PRESENT
from cadenza.constraints.unary.filter import Filter
from cadenza.constraints.unary.theta_tree import ThetaTree
from cadenza.constraints.unary.windows import Windows
from cadenza.kernel.containers import Vector
from cadenza.kernel.engine import Engine
from cadenza.kernel.priorities import NOT_FIRST_NOT_LAST
from cadenza.kernel.store import Store


class NotFirstNotLast(Filter):
    def __init__(self, engine: Engine, windows: Windows, adaptive: bool) -> None:
        Filter.__init__(self, engine, windows, adaptive, "not_first_not_last", NOT_FIRST_NOT_LAST)
        self.tree = ThetaTree(windows.count)

    def sweep(self, store: Store, view: Windows) -> bool:
        view.sort_by_est()
        leaves: i64 = 0
        all_movable = True
        for place in range(view.by_est.size):
            j = view.by_est.data[place]
            if view.status.data[j] == PRESENT:
                self.leaf.data[j] = leaves
                leaves += 1
            else:
                self.leaf.data[j] = -1
                all_movable = all_movable and view.movable(j)
        if leaves == 0:
            return True
        view.sort_by_lst()
        view.sort_by_lct()
        if not self.scan(view, leaves, view.by_lct, view.lct, True):
            return False
        if all_movable:
            return True
        # A bound that cannot be stored cannot fall pass by pass. Ask at once if it passes the ect.
        view.sort_by_ect()
        return self.scan(view, leaves, view.by_ect, view.ect, False)

    def scan(self, view: Windows, leaves: i64, order: Vector, ends: Vector, movable: bool) -> bool:
        """Try each activity against all others that must start before its entry in `ends`."""
        tree, leaf, lst, queue = self.tree, self.leaf.data, view.lst.data, view.by_lst.data
        tree.reset(leaves)
        front: i64 = 0
        last: i64 = -1
        before_last: i64 = -1
        for place in range(order.size):
            i = order.data[place]
            if (leaf[i] >= 0 or view.movable(i)) != movable:
                continue
            while front < order.size and lst[queue[front]] < ends.data[i]:
                j = queue[front]
                front += 1
                if leaf[j] >= 0:
                    if tree.ect() > lst[j] and not self.end_by(view, j, lst[last]):
                        return False
                    tree.insert(leaf[j], view.est.data[j], view.duration.data[j])
                    before_last, last = last, j
            if (
                tree.ect() > lst[i]
                and (leaf[i] < 0 or tree.ect_without(leaf[i]) > lst[i])
                and not self.end_by(view, i, lst[before_last if last == i else last])
            ):
                return False
        return True

    def end_by(self, view: Windows, i: i64, lct: i64) -> bool:
        return view.mirror.raise_est(i, -lct, self.index, 2 * i + view.side)

    def explain(self, store: Store, var: i64, value: i64, data: i64) -> None:
        view, i, culprits = self.view_of(data), data >> 1, self.culprits
        lct, lst = view.mirror.shift.data[i] - value, view.lst_then(i)
        culprits.gather(view, i, lct, False)
        est = culprits.narrow(view, lst + 1)
        for place in range(culprits.order.items.size):
            j = culprits.member(place)
            view.cite_est(j, est)
            view.cite_lst(j, lct)
            store.cite_flag(view.presence.data[j])
        view.cite_lst(i, lst)
        view.cite_pushed(i)
