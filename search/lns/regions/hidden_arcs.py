"""Keeps the temporal network from scanning the arcs that lead out of a region."""

from cython import longlong as i64

from cadenza.constraints.temporal.network import TemporalNetwork
from cadenza.kernel.containers import Table, Vector


class HiddenArcs:
    def __init__(self, network: TemporalNetwork) -> None:
        self.network, self.store, self.arcs = network, network.store, network.arcs
        # A stack of rows as they were: the items, the variable, and how many items there are.
        self.plain, self.with_calendar = Vector(), Vector()

    def hide(self, scope: Vector, in_scope: Vector) -> None:
        """At a fixpoint, an arc to a fixed variable has nothing to add unless its guard is open."""
        for k in range(2 * scope.size):
            var = scope.data[k >> 1] | k & 1
            self.sift(self.network.plain, 4, var, in_scope, self.plain)
            self.sift(self.network.with_calendar, 1, var, in_scope, self.with_calendar)

    def sift(self, table: Table, width: i64, var: i64, in_scope: Vector, saved: Vector) -> None:
        """An entry of a row is `width` numbers, the last of which is its arc."""
        row, size = table.rows[var], table.sizes[var]
        if size == 0:
            return
        for at in range(size):
            saved.push(row[at])
        saved.push_pair(var, size)
        kept: i64 = 0
        for at in range(0, size, width):
            if self.matters(row[at + width - 1], in_scope):
                for k in range(width):
                    row[kept + k] = row[at + k]
                kept += width
        table.sizes[var] = kept
        self.store.spend(size)

    def matters(self, arc: i64, in_scope: Vector) -> bool:
        store, target, guard = self.store, self.arcs.target.data[arc], self.arcs.guard.data[arc]
        if store.is_false(guard):
            return False
        if self.arcs.image(arc, store.ub(self.arcs.source.data[arc])) <= store.lb(target):
            return False
        if in_scope.data[target]:
            return True
        return store.lb(target) == store.ub(target) and not store.is_true(guard)

    def restore(self) -> None:
        """What has been lent since `hide` must have been taken back."""
        restore_rows(self.network.plain, self.plain)
        restore_rows(self.network.with_calendar, self.with_calendar)


def restore_rows(table: Table, saved: Vector) -> None:
    while saved.size:
        size, var = saved.pop(), saved.pop()
        saved.size -= size
        table.sizes[var] = size
        for at in range(size):
            table.rows[var][at] = saved.data[saved.size + at]
