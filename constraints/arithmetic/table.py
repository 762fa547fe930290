"""`guard ->` the columns take the values of some row. Each value of a column has a flag.

A value is ruled out once each row that has it has lost another. The row that last supported it is
tried first (Lecoutre and Hemery's residual supports), and that needs no undoing.
"""

from collections.abc import Sequence

from cython import longlong as i64

from cadenza.kernel.containers import Table, Vector
from cadenza.kernel.engine import Engine
from cadenza.kernel.priorities import PRECEDENCE_GRAPH
from cadenza.kernel.propagator import Propagator
from cadenza.kernel.store import Store


class AllowedRows(Propagator):
    """Other rules must make exactly one flag of each column true, if the guard is.

    Values are numbered column by column. An event's data is its value, or -1 for the guard.
    """

    def __init__(self, engine: Engine, rows: Sequence[Sequence[int]], guard: int) -> None:
        """A row is the flags of its values. There is at least one row and one column."""
        self.width, self.guard, self.round = len(rows[0]), guard, 0
        self.cells, self.flags = Vector([0] * (len(rows) * self.width)), Vector()
        self.rows_with = Table()  # by value
        for column, flags in enumerate(zip(*rows, strict=True)):
            engine.store.spend(4 * len(rows))
            numbers = {flag: self.flags.size + k for k, flag in enumerate(dict.fromkeys(flags))}
            for flag in numbers:
                self.flags.push(engine.store.checked(flag))
            self.rows_with.add_rows(self.flags.size)
            for row, flag in enumerate(flags):
                self.cells.data[row * self.width + column] = numbers[flag]
                self.rows_with.push(numbers[flag], row)
        self.first_column = len({row[0] for row in rows})  # its values
        self.support, self.cited = Vector([0] * self.flags.size), Vector([0] * self.flags.size)
        engine.add(self, "allowed", PRECEDENCE_GRAPH)
        for var in {guard, *[flag ^ 1 for flag in self.flags.to_list()]}:
            engine.watch(self, var)

    def is_open(self, store: Store, row: i64) -> bool:
        for cell in range(row * self.width, (row + 1) * self.width):
            if store.is_false(self.flags.data[self.cells.data[cell]]):
                return False
        return True

    def is_supported(self, store: Store, value: i64) -> bool:
        rows, count = self.rows_with.rows[value], self.rows_with.sizes[value]
        place = self.support.data[value]
        for _ in range(count):
            store.work += 1
            if self.is_open(store, rows[place]):
                self.support.data[value] = place
                return True
            place = place + 1 if place + 1 < count else 0
        return False

    def propagate(self, store: Store) -> bool:
        if store.is_false(self.guard):
            return self.retire(store)
        binds = store.is_true(self.guard)
        for value in range(self.flags.size if binds else self.first_column):
            if store.is_false(self.flags.data[value]):
                continue
            if self.is_supported(store, value):
                if not binds:
                    return True
            elif binds and not store.set_false(self.flags.data[value], self.index, value):
                return False
        return binds or store.set_false(self.guard, self.index, -1)

    def explain(self, store: Store, var: i64, value: i64, data: i64) -> None:
        self.round += 1
        if data < 0:
            for row in range(self.cells.size // self.width):
                self.cite_closed(store, row)
        else:
            store.cite_flag(self.guard)
            for place in range(self.rows_with.sizes[data]):
                self.cite_closed(store, self.rows_with.rows[data][place])

    def cite_closed(self, store: Store, row: i64) -> None:
        """By a value that is cited already, or else by the one that was lost first."""
        best: i64 = -1
        earliest = store.moment
        store.work += 1
        for cell in range(row * self.width, (row + 1) * self.width):
            value = self.cells.data[cell]
            if self.cited.data[value] == self.round:
                break
            lost = self.flags.data[value] ^ 1
            if store.is_true(lost) and store.last.data[lost] < earliest:
                best, earliest = value, store.last.data[lost]
        else:
            self.cited.data[best] = self.round
            store.cite_flag(self.flags.data[best] ^ 1)
