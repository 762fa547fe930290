"""The assignment bound on a machine's tour, with reduced-cost fixing (Focacci, Lodi and Milano).

The tour leaves a depot, visits every present task and returns, so each node has one arc out and
one in. The prices of the cheapest such assignment explain: the closed arcs that undercut them.
"""

from collections.abc import Sequence

from cython import longlong as i64

from cadenza.constraints.intervals import Interval, Intervals
from cadenza.constraints.sequence.bounds.assignment import Assignment
from cadenza.constraints.sequence.changeovers import Changeovers
from cadenza.constraints.unary.filters.backoff import Backoff
from cadenza.kernel.containers import Vector
from cadenza.kernel.engine import Engine
from cadenza.kernel.literals import FALSE, INFINITY, TRUE
from cadenza.kernel.priorities import TTEF
from cadenza.kernel.propagator import Propagator
from cadenza.kernel.store import Store


def post_tour_bound(
    engine: Engine,
    intervals: Sequence[Interval],
    kinds: Sequence[int],
    table: Changeovers,
    arcs: Sequence[Sequence[int]],
) -> None:
    """All tasks are present. `arcs[a][b]` is the flag "b is next after a"; the depot comes last."""
    if len(kinds) != len(intervals) or not set(kinds) <= set(range(table.count)):
        raise ValueError("each interval needs a kind of the table")
    if [len(row) for row in arcs] != [len(kinds) + 1] * (len(kinds) + 1):
        raise ValueError("the arcs must join all tasks and the depot")
    latest = max([engine.store.max(task.end[0]) + task.end[1] for task in intervals])
    closed = 2 * (latest + table.longest + max([task.duration for task in intervals])) + 1
    if 0 < 8 * len(arcs) * closed < INFINITY:
        TimedTour(engine, intervals, kinds, table, arcs, closed)


def post_tour_cost(
    engine: Engine, total: int, costs: Sequence[Sequence[int]], arcs: Sequence[Sequence[int]]
) -> list["TourBound"]:
    """`total` is at least the cost of the arcs that are taken. An absent node has one to itself.

    Returns the rule, or none if its prices might overflow.
    """
    if {len(row) for row in [costs, *costs, *arcs]} != {len(arcs)}:
        raise ValueError("each pair of nodes needs an arc and a cost")
    closed = 2 * len(arcs) * max([abs(cost) for row in costs for cost in row]) + 1
    if 8 * len(arcs) * closed >= INFINITY:
        return []
    return [TourBound(engine, total, Vector([cost for row in costs for cost in row]), arcs, closed)]


class TourBound(Propagator):
    """An event's data is the place of a note: the arc that it closed or -1, and its prices."""

    def __init__(
        self, engine: Engine, total: i64, length: Vector, arcs: Sequence[Sequence[int]], closed: i64
    ) -> None:
        store = engine.store
        self.total, self.length, self.size = store.checked(total), length, len(arcs)
        self.closed = closed  # the cost of an arc that is ruled out: too much for any tour
        self.arcs = Vector([store.checked(flag) for row in arcs for flag in row])
        self.assignment = Assignment(len(arcs))
        self.price_cells = Vector([store.new_cell(0) for _ in arcs])
        engine.add(self, "tour_bound", TTEF)
        for var in [total ^ 1, *[flag ^ 1 for flag in self.arcs.to_list()]]:
            if var > FALSE:
                engine.watch(self, var)

    def cost(self, a: i64, b: i64) -> i64:
        return self.length.data[a * self.size + b]

    def cost_then(self, a: i64, b: i64) -> i64:
        return self.length.data[a * self.size + b]

    def cite_cost(self, a: i64, b: i64, cost: i64) -> None:
        """Why an arc costs that much."""

    def propagate(self, store: Store) -> bool:
        assignment, size, arcs = self.assignment, self.size, self.arcs.data
        for a in range(size):
            assignment.column_price.data[a] = store.cell(self.price_cells.data[a])
            for b in range(size):
                shut = store.is_false(arcs[a * size + b])
                assignment.cost.data[a * size + b] = self.closed if shut else self.cost(a, b)
        least = assignment.solve()
        store.work += (assignment.steps + size) * size >> 2
        for b in range(size):  # trailed, so that prices do not remember a branch that was left
            if store.cell(self.price_cells.data[b]) != assignment.column_price.data[b]:
                store.set_cell(self.price_cells.data[b], assignment.column_price.data[b])
        prices: i64 = -1
        if least > store.lb(self.total):
            prices = self.note_prices(store)
            if not store.raise_min(self.total, least, self.index, self.note(store, -1, prices)):
                return False
        slack = store.ub(self.total) - least
        for a in range(size):
            for b in range(size):
                arc = a * size + b
                if assignment.reduced(a, b) > slack and not store.is_false(arcs[arc]):
                    prices = self.note_prices(store) if prices < 0 else prices
                    if not store.set_false(arcs[arc], self.index, self.note(store, arc, prices)):
                        return False
        return True

    def note_prices(self, store: Store) -> i64:
        """The size of the trail, then the prices of each node's row and column."""
        place = store.notes.size
        store.notes.push(store.size)
        for node in range(self.size):
            store.notes.push(self.assignment.row_price.data[node])
            store.notes.push(self.assignment.column_price.data[node])
        return place

    def note(self, store: Store, arc: i64, prices: i64) -> i64:
        store.notes.push_pair(arc, prices)
        return store.notes.size - 2

    def explain(self, store: Store, var: i64, value: i64, data: i64) -> None:
        size, arc, prices = self.size, store.notes.data[data], store.notes.data[data + 1]
        moment, store.moment = store.moment, store.notes.data[prices]
        row = arc // size if arc >= 0 else -1
        column = arc % size if arc >= 0 else -1
        excess = -value if arc < 0 else -store.max_then(self.total) - 1
        for node in range(size):
            excess += 0 if node == row else store.notes.data[prices + 1 + 2 * node]
            excess += 0 if node == column else store.notes.data[prices + 2 + 2 * node]
        if arc >= 0:
            store.cite_max(self.total, store.max_then(self.total))
            excess += self.cost_then(row, column)
            self.cite_cost(row, column, self.cost_then(row, column))
        for a in range(size):
            if a != row:
                excess -= self.cite_row(store, a, column, prices, excess)
        store.moment = moment
        store.work += size * size >> 2

    def cite_row(self, store: Store, a: i64, taken: i64, prices: i64, excess: i64) -> i64:
        """Why no arc from a undercuts its prices. Returns the excess that it used to say less."""
        size, notes = self.size, store.notes.data
        price = notes[prices + 1 + 2 * a]
        shortfall: i64 = 0
        for b in range(size):
            if b != taken and self.arcs.data[a * size + b] != FALSE:
                shortfall = max(shortfall, price + notes[prices + 2 + 2 * b] - self.cost_then(a, b))
        if shortfall > excess:
            shortfall = 0
        for b in range(size):
            if b == taken or self.arcs.data[a * size + b] == FALSE:
                continue
            needed = price - shortfall + notes[prices + 2 + 2 * b]
            if self.cost_then(a, b) < needed:
                store.cite_flag(self.arcs.data[a * size + b] ^ 1)
            else:
                self.cite_cost(a, b, needed)
        return shortfall


class TimedTour(TourBound):
    """An arc into a task costs the changeover and the duration. The first costs the task's earliest
    end, and the last 1 less a latest end. So no tour may cost more than 1, the value of TRUE."""

    def __init__(
        self,
        engine: Engine,
        intervals: Sequence[Interval],
        kinds: Sequence[int],
        table: Changeovers,
        arcs: Sequence[Sequence[int]],
        closed: i64,
    ) -> None:
        self.tasks, self.depot = Intervals(engine.store, intervals, False), len(intervals)
        self.backoff, length = Backoff(), Vector()
        for before in [*kinds, table.initial]:
            for after, task in zip(kinds, intervals, strict=True):
                length.push(table.time(before, after) + task.duration)
            length.push(-INFINITY)
        TourBound.__init__(self, engine, TRUE, length, arcs, closed)
        for var in self.tasks.variables():
            engine.watch(self, var)

    def propagate(self, store: Store) -> bool:
        if store.level > 0 and not store.thorough and self.backoff.resting():
            return True
        events = store.size
        consistent = TourBound.propagate(self, store)
        self.backoff.record(not consistent or store.size > events)
        return consistent

    def cost(self, a: i64, b: i64) -> i64:
        length = self.length.data[a * self.size + b]
        if b == self.depot:
            return 1 - self.tasks.lct(a)
        if a == self.depot:
            return max(length, self.tasks.est(b) + self.tasks.duration.data[b])
        return length

    def cost_then(self, a: i64, b: i64) -> i64:
        length = self.length.data[a * self.size + b]
        if b == self.depot:
            return 1 - self.tasks.lct_then(a)
        if a == self.depot:
            return max(length, self.tasks.est_then(b) + self.tasks.duration.data[b])
        return length

    def cite_cost(self, a: i64, b: i64, cost: i64) -> None:
        if b == self.depot:
            self.tasks.cite_lct(a, 1 - cost)
        elif cost > self.length.data[a * self.size + b]:
            self.tasks.cite_est(b, cost - self.tasks.duration.data[b])
