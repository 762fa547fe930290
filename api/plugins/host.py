"""A user's propagator as one of the engine's."""

from itertools import permutations
from typing import Any

from cython import longlong as i64

from cadenza.errors import describe
from cadenza.handles.tasks import Task
from cadenza.handles.variables import Negation
from cadenza.kernel import priorities
from cadenza.kernel.climbs import shift_of_times
from cadenza.kernel.propagator import Propagator
from cadenza.kernel.store import Store
from cadenza.plugins.context import Caller
from cadenza.plugins.domain import Domain
from cadenza.plugins.graph.arcs import NewArcs
from cadenza.plugins.graph.order import Graph
from cadenza.plugins.interface import Priority
from cadenza.plugins.states import ATTACHING, PROPAGATING
from cadenza.plugins.watches import TaskWatch, VariableWatch, Watch

QUEUES = {
    Priority.FAST: priorities.PRECEDENCE_GRAPH,
    Priority.NORMAL: priorities.OVERLOAD,
    Priority.SLOW: priorities.LAST,
}


class Host(Caller):
    """The first tags are places in `watched`, and the rest stand for `new_arcs`."""

    def __init__(self, domain: Domain, plugin: Any) -> None:
        Caller.__init__(self, domain, type(plugin).__name__)
        if not isinstance(plugin.priority, Priority):
            raise TypeError(
                f"the priority of {self.name} must be Priority.FAST, NORMAL or SLOW, "
                f"not {describe(plugin.priority)}"
            )
        self.plugin, self.whole = plugin, plugin.propagate
        self.incremental = getattr(plugin, "on_change", None)
        self.on_order = getattr(plugin, "on_order", None)
        self.watched: list[Watch] = []
        self.new_arcs: list[NewArcs] = []
        self.cursor_cell = self.store.new_cell(0)  # the known variables before it are fixed
        self.checked_cell = self.store.new_cell(0)  # whether it has accepted their final values
        self.engine.add(self, self.name, QUEUES[plugin.priority])
        self.closer = Closer(self)

    def attach(self) -> None:
        self.watches = []
        self.call(ATTACHING, self.plugin.attach, None)
        if not self.end():
            self.engine.infeasible = True
        merged: dict[tuple[int, bool], tuple[Any, int]] = {}
        for item, wanted in self.watches:
            key = (id(item.var), True) if isinstance(item, Negation) else (id(item), False)
            first, earlier = merged.get(key, (item, 0))
            merged[key] = first, earlier | wanted
        for item, wanted in merged.values():
            kind = TaskWatch if isinstance(item, Task) else VariableWatch
            watch: Watch = kind(self.domain, item, wanted)
            if self.incremental is None:
                watch.subscribe(self, self.job)
            else:
                watch.subscribe(self, self.engine.new_job(self, len(self.watched)))
                self.watched.append(watch)

    def subscribe_to_arcs(self) -> None:
        """Once the graphs have their flags."""
        for item, resource in self.watched_graphs.items():
            graph: Graph = item
            self.know_graph(graph)
            if self.on_order is not None:
                job = self.engine.new_job(self, len(self.watched) + len(self.new_arcs))
                self.new_arcs.append(NewArcs(self.engine, graph, resource, job))
                continue
            for a, b in permutations(range(len(graph.tasks)), 2):
                for flag in graph.flags(a, b) or ():
                    self.engine.watch(self, flag ^ 1)

    def run(self, method: Any, argument: Any) -> bool:
        returned = self.call(PROPAGATING, method, argument)
        if returned is not None and returned is not True:
            raise TypeError(
                f"{self.name} returned {describe(returned)}, which means nothing to the solver; "
                "call ctx.fail() to reject the state"
            )
        return self.end()

    def propagate(self, store: Store) -> bool:
        before = store.size
        for tag in range(len(self.watched)):  # what it keeps from on_change must be up to date
            self.calls += 1
            if not self.on_change(store, tag):
                return False
            if store.cells.data[self.retired]:
                return True
        if self.is_behind(before):
            self.calls -= 1
            self.engine.enqueue(self.job)
            return True
        before = store.size
        if not self.run(self.whole, None):
            return False
        if store.size == before and self.is_settled():
            store.set_cell(self.checked_cell, 1)
        return True

    def is_behind(self, size: i64) -> bool:
        """Whether arcs wait to be told, or may come of what it did since the trail had `size`."""
        for item in self.new_arcs:
            arcs: NewArcs = item
            if self.store.size != size or arcs.wake_reader(self.store):
                return True
        return False

    def on_change(self, store: Store, tag: i64) -> bool:
        if tag >= len(self.watched):
            return self.tell_arc(self.new_arcs[tag - len(self.watched)])
        watch: Watch = self.watched[tag]
        if watch.has_news():
            self.phase = PROPAGATING
            watch.show(self)
            return self.run(self.incremental, watch.item)
        self.calls -= 1
        return True

    def tell_arc(self, arcs: NewArcs) -> bool:
        arc = arcs.take(self.store)
        if arc is None:
            self.calls -= 1
            return True
        self.phase = PROPAGATING  # to be told of an arc is to see it
        self.see_all(arcs.reason)
        return self.run(self.on_order, arc)

    def may_carry(self) -> bool:
        return bool(self.relatives)

    def carried(self, var: i64, data: i64, shifts: dict[int, int]) -> int:
        return max([shift_of_times(var, shifts, group) for group in self.relatives], default=0)

    def is_settled(self) -> bool:
        cursor = self.store.cells.data[self.cursor_cell]
        while cursor < self.known.size and self.domain.is_fixed(self.known.data[cursor]):
            cursor += 1
        if cursor != self.store.cells.data[self.cursor_cell]:
            self.store.set_cell(self.cursor_cell, cursor)
        return cursor == self.known.size


class Closer(Propagator):
    """Gives a plug-in the last word, whatever it watches, once all that it knows of is fixed."""

    def __init__(self, host: Host) -> None:
        self.host = host
        host.engine.add(self, "final_check", priorities.LAST)

    def propagate(self, store: Store) -> bool:
        host = self.host
        waiting = store.cells.data[host.checked_cell] or host.engine.job_queued.data[host.job]
        if not waiting and host.is_settled():
            host.engine.enqueue(host.job)
        return True
