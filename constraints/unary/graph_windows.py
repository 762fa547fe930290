"""Time windows from the precedence graph (Barták and Čepek, rules /1a/, /2a/, /3/ and /4/).

An activity starts once its valid predecessors can be complete. Each change recomputes that bound,
in whole, for just the activities that it can affect. Rule /4/ is /3/ in the mirror.
"""

from cython import longlong as i64

from cadenza.constraints.unary.constants import ABSENT, PRESENT
from cadenza.constraints.unary.culprits import Culprits
from cadenza.constraints.unary.precedence_graph import PrecedenceGraph
from cadenza.constraints.unary.windows import Windows
from cadenza.kernel.bitsets import Bitsets
from cadenza.kernel.engine import Engine
from cadenza.kernel.priorities import PRECEDENCE_GRAPH
from cadenza.kernel.propagator import Propagator
from cadenza.kernel.store import Store


class GraphWindows(Propagator):
    """Arcs and validities have the graph's tags, and bounds those after them.

    An event's data is 2 * activity + side for a bound, and ~(2 * arc + side) for a detected arc.
    """

    def __init__(self, engine: Engine, windows: Windows, graph: PrecedenceGraph) -> None:
        self.windows, self.graph = windows, graph
        self.culprits = Culprits(windows.store, windows.count)
        engine.add(self, "precedence_graph", PRECEDENCE_GRAPH)
        count, arcs = windows.count, windows.arcs
        for tag in range(arcs.size):
            a = tag % count
            flag = windows.presence.data[a] if a == tag // count else arcs.data[tag]
            engine.watch(self, flag, tag)
        for a in range(count):
            engine.watch(self, windows.start.data[a], arcs.size + 2 * a)
            engine.watch(self, windows.mirror.start.data[a], arcs.size + 2 * a + 1)

    def propagate(self, store: Store) -> bool:
        """The first windows count as changes too."""
        self.windows.refresh()
        for side in range(2):
            view = self.windows.mirror if side else self.windows
            for a in range(view.count):
                if view.status.data[a] != ABSENT and not (
                    self.detect(store, view, a) and self.push(store, view, a)
                ):
                    return False
        return True

    def on_change(self, store: Store, tag: i64) -> bool:
        windows = self.windows
        if tag >= windows.arcs.size:
            tag -= windows.arcs.size
            return self.on_window(store, windows.mirror if tag & 1 else windows, tag >> 1)
        a, b = tag % windows.count, tag // windows.count
        if a != b:
            return self.on_arc(store, a, b)
        # Rule /1a/: `a` has become valid, and the bounds of its variable are now its own.
        windows.refresh()
        return (
            self.push(store, windows, a)
            and self.push(store, windows.mirror, a)
            and self.push_successors(store, windows, a)
            and self.push_successors(store, windows.mirror, a)
        )

    def on_arc(self, store: Store, a: i64, b: i64) -> bool:
        """Rule /2a/: a « b is new."""
        windows, status = self.windows, self.windows.status.data
        if store.is_false(windows.presence.data[a]) or store.is_false(windows.presence.data[b]):
            return True
        windows.refresh()
        if status[a] == PRESENT and not self.push(store, windows, b):
            return False
        return status[b] != PRESENT or self.push(store, windows.mirror, a)

    def on_window(self, store: Store, view: Windows, a: i64) -> bool:
        """Rule /3/: the earliest start of `a` has risen."""
        if store.is_false(view.presence.data[a]):
            return True
        view.refresh()
        if not self.detect(store, view, a):
            return False
        if view.status.data[a] == PRESENT:
            return self.push_successors(store, view, a)
        # If its own bound could not be stored, see whether the other side has come to meet it.
        return view.movable(a) or self.push(store, view.mirror, a)

    def detect(self, store: Store, view: Windows, a: i64) -> bool:
        """Whatever must start before `a` can end is not after it."""
        after: Bitsets = self.graph.before if view.side else self.graph.after
        store.work += view.count
        for place in range(after.words):
            later = after.word(a, place)
            while later:
                b = 32 * place + after.lowest(later)
                later &= later - 1
                if view.lst.data[b] < view.ect.data[a] and view.status.data[b] != ABSENT:
                    arc = a * view.count + b
                    if not store.set_true(view.arcs.data[arc], self.index, ~(2 * arc + view.side)):
                        return False
        return True

    def push_successors(self, store: Store, view: Windows, a: i64) -> bool:
        after: Bitsets = self.graph.before if view.side else self.graph.after
        before: Bitsets = self.graph.after if view.side else self.graph.before
        for place in range(after.words):
            later = after.word(a, place) & ~before.word(a, place)
            while later:
                if not self.push(store, view, 32 * place + after.lowest(later)):
                    return False
                later &= later - 1
        return True

    def push(self, store: Store, view: Windows, b: i64) -> bool:
        if view.status.data[b] == ABSENT:
            return True
        store.spend(1 + (view.count >> 2))
        view.sort_by_est()
        end = view.ect_of_predecessors(b)
        return end <= view.est.data[b] or view.raise_est(b, end, self.index, 2 * b + view.side)

    def explain(self, store: Store, var: i64, value: i64, data: i64) -> None:
        code = data if data >= 0 else ~data
        view = self.windows.mirror if code & 1 else self.windows
        if data >= 0:
            self.culprits.cite_predecessors(view, code >> 1, value - view.shift.data[code >> 1])
        else:
            a, b = (code >> 1) // view.count, (code >> 1) % view.count
            lst = view.lst_then(b)
            view.cite_est(a, lst + 1 - view.duration.data[a])
            view.cite_lst(b, lst)
