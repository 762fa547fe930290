"""The operations of each order, in the order in which they run."""

from __future__ import annotations

import re
from itertools import groupby, pairwise
from typing import Any

from cadenza.formats.limits import MAX_ALTERNATIVES
from cadenza.formats.tables.cells.names import Spellings, key, shown, text_of, yes_or_no
from cadenza.formats.tables.cells.numbers import plain_text
from cadenza.formats.tables.faults import CellError
from cadenza.formats.tables.shop.clock import Clock
from cadenza.formats.tables.shop.machines import Choices, Machines
from cadenza.formats.tables.shop.orders import Order, deadlines
from cadenza.formats.tables.sources.sheet import Cell
from cadenza.formats.tables.table import Table
from cadenza.model.plain import plain

NOWHERE: Choices = ((),)
Way = tuple[Choices, Choices, int, bool]  # a row's machines, other needs, duration and may pause


@plain
class Operation:
    """Several rows make one operation if they are alternatives."""

    order: Order
    rows: list[int]
    name: str = ""


class Operations:
    """The columns of the sheet, by row. Each operation's own values are in its first row."""

    def __init__(self, table: Table, machines: Machines, families: Spellings, clock: Clock) -> None:
        self.table = table
        self.labels = table.read("operation", text_of)
        self.steps = table.read("step", step_of)
        self.families = table.read("family", families)
        self.releases = clock.times("operations", "release")
        self.deadlines = deadlines(table, clock)
        self.waits = clock.lengths("operations", "wait")
        self.waits_before = clock.lengths("operations", "wait before")
        places = table.read("machine", machines.workplaces)
        durations = clock.lengths("operations", "duration")
        self.ways: list[Way] = [
            (place or NOWHERE, helpers or NOWHERE, duration or 0, bool(pauses))
            for place, helpers, duration, pauses in zip(
                places,
                table.read("also needs", machines.helpers),
                durations,
                table.read("may pause", yes_or_no),
                strict=True,
            )
        ]
        machines.doubt_new_names(table, places)
        if "machine" in table.columns:
            empty = [r for r, own in enumerate(places) if not (own or table.is_given(r, "machine"))]
            table.notice(empty, "no machine is given, so the operation needs none")
        elif machines.listed and "also needs" not in table.columns:
            table.fault(None, None, "there is a sheet of machines, but no column 'machine' here")
        instant = [row for row, own in enumerate(durations) if own == 0 and places[row]]
        table.notice(instant, "the duration is 0, so the operation does not occupy its machine")
        self.all: list[Operation] = []

    def arrange(self, orders: list[Order]) -> None:
        """Give each order its operations, with their names."""
        is_project = "after" in self.table.columns  # where steps only number the rows
        if any(self.steps) and not (is_project or any(order.name for order in orders)):
            self.table.fault(None, "step", "steps are those of an order, so add a column 'order'")
        repeated: list[int] = []
        falling: list[int] = []
        numbers = [
            int(own) if own and own.isdecimal() and len(own) < 9 else None for own in self.labels
        ]
        for order in orders:
            order.operations = [Operation(order, rows) for rows in self._by_step(order)]
            self.all += order.operations
            self._spread(order)
            for one, other in pairwise(order.rows) if self.steps[order.rows[0]] is None else ():
                repeated += [other] * (self.labels[one] == self.labels[other] is not None)
                falling += [other] * (0 < (numbers[other] or 0) < (numbers[one] or 0))
        words = "this runs after a higher number, as the rows do; to go by number, head them 'step'"
        self.table.notice(falling, words)
        words = "this runs after the operation of the same name; alternatives need one 'step'"
        self.table.notice(repeated, words)
        self._name()
        renamed = [own.rows[0] for own in self.all if len(own.rows) > 1 and self._unite(own)]
        self.table.notice(renamed, "operations with one step but other names are alternatives")

    def doubt_families(self, orders: list[Order]) -> None:
        """Unlike a due date, a family is its row's alone."""
        longer = [order.rows for order in orders if len(order.rows) > 1 and not order.family]
        if not any(self.families[row] for rows in longer for row in rows[1:]):
            self.table.notice(
                [rows[0] for rows in longer if self.families[rows[0]]],
                "only this operation of its order has a family, so the others need no changeover",
            )

    def _by_step(self, order: Order) -> list[list[int]]:
        steps: list[Any] = self.steps
        lacking = [row for row in order.rows if steps[row] is None]
        if not lacking:
            rows = sorted(order.rows, key=steps.__getitem__)
            return [list(same) for _, same in groupby(rows, steps.__getitem__)]
        for row in lacking if len(lacking) < len(order.rows) else ():
            if not self.table.is_given(row, "step"):
                self.table.fault(
                    row, "step", "the cell is empty, but the order's others have steps"
                )
        return [[row] for row in order.rows]

    def _spread(self, order: Order) -> None:
        """A limit on an order's first row alone is the whole order's."""
        first, *rest = order.rows
        release, deadline = self.releases[first], self.deadlines[first]
        if release is not None and all(self.releases[row] is None for row in rest):
            order.release = max(order.release, release)
        if deadline is not None and all(self.deadlines[row] is None for row in rest):
            order.deadline = deadline if order.deadline is None else min(order.deadline, deadline)
            self.deadlines[first] = None

    def _unite(self, operation: Operation) -> bool:
        """Move what the alternatives agree on to the first. Returns whether their names differ."""
        first, *rest = operation.rows
        shared: dict[str, list[Any]] = {
            "family": self.families,
            "release": self.releases,
            "deadline": self.deadlines,
            "wait": self.waits,
            "wait before": self.waits_before,
        }
        for name, column in shared.items():
            for row in rest:
                if column[first] is None:
                    column[first] = column[row]
                elif column[row] is not None and column[row] != column[first]:
                    cause = f"row {self.table.numbers[first]} has the same step, but another {name}"
                    self.table.fault(row, name, cause)
        ways = [self.ways[row] for row in operation.rows]
        if sum(len(places) * len(helpers) for places, helpers, _, _ in ways) > MAX_ALTERNATIVES:
            cause = f"the step has more than the limit of {MAX_ALTERNATIVES:,} alternatives"
            self.table.fault(first, "step", cause)
        return len({key(label) for row in operation.rows if (label := self.labels[row])}) > 1

    def _name(self) -> None:
        """As "A-17 cut". A name that is taken gets a number."""
        taken: dict[str, int] = {}
        place = 0
        for count, operation in enumerate(self.all, 1):
            order, row = operation.order, operation.rows[0]
            place = 1 if operation is order.operations[0] else place + 1
            label = self.labels[row]
            if label is None and self.steps[row] is not None:
                label = text_of(self.table.columns["step"].cells[row])
            elif label is None and len(order.operations) > 1:
                label = str(place)
            name = stem = (
                f"{order.name} {label}"
                if order.name and label
                else (order.name or label or f"operation {count}")
            )
            while name in taken:
                taken[stem] += 1
                name = f"{stem} ({taken[stem]})"
            taken[name] = 1
            operation.name = name


def step_of(cell: Cell) -> tuple[tuple[float, str], ...]:
    """Its place among the others: 10 comes after 9, and OP10a after OP9."""
    text = plain_text(cell)
    if isinstance(cell, int | float) or re.fullmatch(
        r"-?[0-9]{1,15}([.,][0-9]*)?(e[-+]?[0-9]{1,2})?", text
    ):
        return ((float(text.replace(",", ".")), ""),)
    pieces = re.findall(r"([0-9]{1,15})([^0-9]*)", key(text))
    if not isinstance(cell, str) or not pieces:
        raise CellError(f"expected the number of a step, not {shown(cell)}")
    return tuple((float(digits), letters) for digits, letters in pieces)
