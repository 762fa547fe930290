"""The best times for a given order, where waiting pays.

With convex costs and constraints on differences, that is the dual of a minimum-cost flow. From the
earliest times, each node that gains by waiting pushes its surplus along shortest paths of slack to
a node that can take it, and all that it reaches move later (successive shortest paths).
"""

from cython import longlong as i64

from cadenza.kernel.containers import Table, Vector
from cadenza.kernel.literals import INFINITY
from cadenza.search.local.annealing.heaps import Heaps


class Timing:
    """Add nodes, each with its slopes, and arcs; then `solve`. There must be a solution."""

    def __init__(self) -> None:
        self.time, self.latest = Vector(), Vector()  # by node
        # A slope that holds at all times, less the flow that the node takes in.
        self.tilt = Vector()
        self.slopes = Table()  # pairs of a time and the slope until then, which must rise
        self.arcs = Table()  # by node: 2 * arc if it leaves, plus 1 if it enters
        self.ends, self.lag, self.flow = Vector(), Vector(), Vector()  # two ends for each arc
        self.distance, self.via, self.reached = Vector(), Vector(), Vector()
        self.heap = Heaps(1)
        self.work = 0

    def clear(self) -> None:
        self.time.size = self.latest.size = self.tilt.size = 0
        self.ends.size = self.lag.size = self.flow.size = 0

    def add_node(self, earliest: i64, latest: i64) -> i64:
        node = self.time.size
        self.time.push(earliest)
        self.latest.push(latest)
        self.tilt.push(0)
        self.slopes.add_rows(node + 1)
        self.arcs.add_rows(node + 1)
        self.slopes.sizes[node] = self.arcs.sizes[node] = 0
        self.work += 4
        return node

    def add_slope(self, node: i64, until: i64, slope: i64) -> None:
        self.slopes.push(node, until)
        self.slopes.push(node, slope)

    def add_arc(self, source: i64, target: i64, lag: i64) -> None:
        self.arcs.push(source, self.ends.size)
        self.arcs.push(target, self.ends.size + 1)
        self.ends.push_pair(source, target)
        self.lag.push(lag)
        self.flow.push(0)
        self.work += 2

    def times(self) -> list[int]:
        return self.time.to_list()

    def solve(self, work: i64) -> None:
        """The times are feasible also if the work runs out."""
        limit = self.work + work
        self.distance.size = 0
        self.distance.resize(self.time.size, INFINITY)
        self.via.resize(self.time.size, 0)
        self.start_early()
        for node in range(self.time.size - 1, -1, -1):
            while self.slope(node) < 0 and self.work < limit:
                self.push_from(node)

    def start_early(self) -> None:
        time, ends = self.time.data, self.ends.data
        for _ in range(self.time.size):
            changed = False
            for arc in range(self.lag.size):
                bound = time[ends[2 * arc]] + self.lag.data[arc]
                if bound > time[ends[2 * arc + 1]]:
                    time[ends[2 * arc + 1]], changed = bound, True
            self.work += self.lag.size >> 2
            if not changed:
                break

    def slope(self, node: i64) -> i64:
        """What one more period would cost, the flow included."""
        if self.time.data[node] >= self.latest.data[node]:
            return INFINITY
        slopes = self.slopes.rows[node]
        for k in range(0, self.slopes.sizes[node], 2):
            if self.time.data[node] < slopes[k]:
                return slopes[k + 1] + self.tilt.data[node]
        return self.tilt.data[node]

    def room(self, node: i64, least: i64) -> i64:
        """How far it can move before its slope is at least that."""
        time = self.time.data[node]
        if not self.slopes.sizes[node] and self.tilt.data[node] >= least:
            return 0
        slopes = self.slopes.rows[node]
        for k in range(0, self.slopes.sizes[node], 2):
            if slopes[k] > time:
                if slopes[k + 1] + self.tilt.data[node] >= least:
                    return max(0, min(time, self.latest.data[node]) - self.time.data[node])
                time = slopes[k]
        return max(0, self.latest.data[node] - self.time.data[node])

    def push_from(self, source: i64) -> None:
        distance, time, ends = self.distance.data, self.time.data, self.ends.data
        sink, shift = source, self.room(source, 0)
        self.heap.clear(0)
        self.reach(source, 0, -1)
        while not self.heap.is_empty(0):
            node = self.heap.pop(0)
            far = self.heap.key
            if far >= shift:
                break
            if far > distance[node]:
                continue
            if node != source and far + self.room(node, 1) < shift:
                sink, shift = node, far + self.room(node, 1)
            for k in range(self.arcs.sizes[node]):
                end = self.arcs.rows[node][k]
                other = ends[end ^ 1]
                if not end & 1:
                    self.reach(other, far + time[other] - time[node] - self.lag.data[end >> 1], end)
                elif self.flow.data[end >> 1]:
                    self.reach(other, far, end)
            self.work += 3 + self.arcs.sizes[node]
        while self.reached.size:
            node = self.reached.pop()
            time[node] += max(0, shift - distance[node])
            distance[node] = INFINITY
        if sink != source:
            self.augment(source, sink)
        self.work += 4

    def reach(self, node: i64, far: i64, via: i64) -> None:
        if far < self.distance.data[node]:
            if self.distance.data[node] == INFINITY:
                self.reached.push(node)
            self.distance.data[node], self.via.data[node] = far, via
            self.heap.push(0, far, node)

    def augment(self, source: i64, sink: i64) -> None:
        amount, node = min(-self.slope(source), self.slope(sink)), sink
        while node != source:
            end = self.via.data[node]
            if end & 1:
                amount = min(amount, self.flow.data[end >> 1])
            node = self.ends.data[end]
        node = sink
        while node != source:
            end = self.via.data[node]
            self.flow.data[end >> 1] += -amount if end & 1 else amount
            node = self.ends.data[end]
        self.tilt.data[source] += amount
        self.tilt.data[sink] -= amount
