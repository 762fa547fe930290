"""Propagates the temporal network along long chains, the largest rise first (Cotton and Maler).

The network's own queue is first in, first out, which can raise a bound once for each link of a
chain that leads to it. Measured against bounds that meet all the edges, a rise only shrinks along
an edge. So taken in that order, as in Dijkstra's algorithm, each variable is scanned once.
"""

from cython import longlong as i64

from cadenza.constraints.temporal.network import TemporalNetwork
from cadenza.kernel.containers import Vector
from cadenza.kernel.engine import Engine
from cadenza.kernel.heap import Heap
from cadenza.kernel.literals import INFINITY
from cadenza.kernel.propagator import Follower
from cadenza.kernel.store import Store


class Waves(Follower):
    """Stands in for the network as the engine's follower. The events are still the network's."""

    def __init__(self, engine: Engine, network: TemporalNetwork) -> None:
        Follower.__init__(self)
        self.engine, self.network, self.name = engine, network, network.name
        self.calls = self.prunings = self.failures = 0
        self.seconds = 0.0
        self.heap = Heap()
        self.base, self.based_in = Vector(), Vector()  # by variable: what its rise is counted from
        self.runs = 0
        self.rise = 0  # of the variable that was last taken from the heap
        self.solution = Vector()  # if not empty, rises are counted from it and not from the start

    def begin(self) -> None:
        self.engine.follower, self.head = self, self.network.head

    def end(self) -> None:
        """At a fixpoint."""
        self.engine.follower, self.network.head = self.network, self.head

    def after_lending(self, solution: Vector) -> bool:
        """Propagate many new edges, which `solution` meets."""
        store, own = self.engine.store, self.solution
        self.solution = solution
        consistent = self.network.catch_up(store) and self.propagate(store)
        self.solution = own
        return consistent

    def propagate(self, store: Store) -> bool:
        network, heap, first = self.network, self.heap, self.head
        if self.base.size < store.low.size:
            self.base.resize(store.low.size, 0)
            self.based_in.resize(store.low.size, 0)
            heap.grow(store.low.size)
        network.make_rows()
        while heap.items.size:  # left by a conflict
            heap.place.data[heap.items.pop()] = -1
        self.runs += 1
        self.rise = 4 * INFINITY
        patience: i64 = 128
        while self.read_trail(store):
            if heap.items.size == 0:
                return True
            var = heap.pop()
            self.rise = store.lb(var) - self.base.data[var]
            store.spend(2)
            if not network.scan(store, var):
                break
            if store.size - first > patience:
                if patience > 16 * store.low.size:  # the order has not helped
                    network.head = first
                    consistent, self.head = network.propagate(store), store.size
                    return consistent
                patience *= 2
                cycles, event = network.cycles, store.last.data[var]
                if cycles.find(store, network.index, event) and not cycles.resolve(store):
                    return False
        return network.fail_by_cycle(store)

    def read_trail(self, store: Store) -> bool:
        """Queue the variables that have risen. False on a conflict.

        Flags are scanned at once, and so is whatever a tight edge has given the largest rise.
        """
        network, heap = self.network, self.heap
        while self.head < store.size:
            event = self.head
            self.head += 1
            var = store.event_var.data[event]
            if network.guarded.sizes[var]:
                if not network.scan(store, var):
                    return False
            elif network.plain.sizes[var] or network.with_calendar.sizes[var]:
                if self.based_in.data[var] != self.runs:
                    self.based_in.data[var], self.base.data[var] = (
                        self.runs,
                        store.event_old.data[event],
                    )
                    if var < self.solution.size:
                        self.base.data[var] = self.solution.data[var]
                if store.last.data[var] != event:
                    continue
                rise = store.lb(var) - self.base.data[var]
                if rise == self.rise and heap.place.data[var] < 0:
                    store.work += 1
                    if not network.scan(store, var):
                        return False
                    continue
                heap.score.data[var] = rise
                if heap.place.data[var] < 0:
                    heap.insert(var)
                else:
                    heap.lift(var)
        return True
