"""Overload checking (Vilím 2008, Algorithms 3 and 7).

Fail if a set of present activities cannot be done within its window. An undecided activity that
would bring this about is absent.
"""

from cython import longlong as i64

from cadenza.constraints.unary.constants import PRESENT
from cadenza.constraints.unary.filter import Filter
from cadenza.constraints.unary.theta_lambda_tree import ThetaLambdaTree
from cadenza.constraints.unary.windows import Windows
from cadenza.kernel.engine import Engine
from cadenza.kernel.priorities import OVERLOAD
from cadenza.kernel.store import Store


class Overload(Filter):
    def __init__(self, engine: Engine, windows: Windows, adaptive: bool) -> None:
        Filter.__init__(self, engine, windows, adaptive, "overload", OVERLOAD)
        self.symmetric = True
        self.tree = ThetaLambdaTree(windows.count)

    def sweep(self, store: Store, view: Windows) -> bool:
        tree, leaf, lct = self.tree, self.leaf.data, view.lct.data
        view.find_blocks()
        leaves: i64 = 0
        for place in range(view.by_est.size):
            i = view.by_est.data[place]
            leaf[i] = -1
            if lct[i] < view.reach.data[i]:  # or else it can wait for its whole block
                leaf[i], self.on_leaf.data[leaves] = leaves, i
                leaves += 1
        if leaves < 2:
            return True
        tree.reset(leaves)
        view.sort_by_lct()
        for place in range(view.by_lct.size):
            i = view.by_lct.data[place]
            if leaf[i] < 0:
                continue
            gray = view.status.data[i] != PRESENT
            tree.insert(leaf[i], view.est.data[i], view.duration.data[i], gray)
            if tree.ect() > lct[i]:
                return store.fail(self.index, self.note(store, lct[i], -1))
            while tree.gray_ect() > lct[i]:
                undecided = self.on_leaf.data[tree.responsible()]
                tree.remove(leaf[undecided])
                note = self.note(store, lct[i], undecided)
                if not store.set_true(view.presence.data[undecided] ^ 1, self.index, note):
                    return False
        return True

    def note(self, store: Store, lct: i64, undecided: i64) -> i64:
        store.notes.push_pair(lct, undecided)
        return store.notes.size - 2

    def explain(self, store: Store, var: i64, value: i64, data: i64) -> None:
        notes = store.notes.data
        self.culprits.cite_overload(self.windows, notes[data], notes[data + 1])
