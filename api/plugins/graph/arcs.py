"""The arcs of a graph that one plug-in has yet to be told of, in a queue that backtracks."""

from itertools import permutations
from typing import Any

from cython import longlong as i64

from cadenza.kernel.containers import Vector
from cadenza.kernel.engine import Engine
from cadenza.kernel.priorities import ARITHMETIC
from cadenza.kernel.propagator import Propagator
from cadenza.kernel.store import Store
from cadenza.plugins.graph.order import Graph


class NewArcs(Propagator):
    """It runs before every plug-in, and wakes the job `reader`. a « b has the tag a * count + b."""

    def __init__(self, engine: Engine, graph: Graph, resource: Any, reader: i64) -> None:
        store = engine.store
        self.engine, self.graph, self.resource, self.reader = engine, graph, resource, reader
        self.count = len(graph.tasks)
        self.queue = Vector()  # of tags, between the places in the two cells
        self.head_cell, self.size_cell = store.new_cell(0), store.new_cell(0)
        self.reason = Vector()  # of the arc last taken
        self.queued_cells = store.cells.size  # by tag: whether it has been queued on this branch
        store.cells.resize(store.cells.size + self.count * self.count, 0)
        engine.add(self, "new_arcs", ARITHMETIC)
        for a, b in permutations(range(self.count), 2):
            store.spend(10)
            for flag in graph.flags(b, a) or ():
                engine.watch(self, flag ^ 1, a * self.count + b)

    def propagate(self, store: Store) -> bool:
        """The first arcs count as new."""
        for tag in range(self.count * self.count):
            store.spend(1)
            if tag // self.count != tag % self.count:
                self.on_change(store, tag)
        return True

    def on_change(self, store: Store, tag: i64) -> bool:
        self.reason.size = 0
        if store.cell(self.queued_cells + tag):
            return True
        if self.graph.cite_arc(tag // self.count, tag % self.count, self.reason):
            store.set_cell(self.queued_cells + tag, 1)
            self.queue.size = store.cell(self.size_cell)
            self.queue.push(tag)
            store.set_cell(self.size_cell, self.queue.size)
            self.wake_reader(store)
        return True

    def wake_reader(self, store: Store) -> bool:
        """Whether any arc is waiting."""
        waiting = store.cell(self.head_cell) < store.cell(self.size_cell)
        if waiting and not self.engine.job_queued.data[self.reader]:
            self.engine.enqueue(self.reader)
        return waiting

    def take(self, store: Store) -> tuple[Any, Any, Any] | None:
        """The resource and the tasks of the next arc. A task that has left the graph has none."""
        graph, head = self.graph, store.cell(self.head_cell)
        arc = None
        while arc is None and head < store.cell(self.size_cell):
            a, b = self.queue.data[head] // self.count, self.queue.data[head] % self.count
            head += 1
            self.reason.size = 0
            if not (graph.cite_idle(a, self.reason) or graph.cite_idle(b, self.reason)):
                graph.cite_arc(a, b, self.reason)
                tasks = graph.task_handles(self.resource)
                arc = self.resource, tasks[a], tasks[b]
        store.set_cell(self.head_cell, head)
        self.wake_reader(store)
        return arc
