"""The orders of a shop: what their own sheet says, and what the rows of their operations say."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from math import lcm
from typing import TYPE_CHECKING, TypeVar

from attrs import field

from cadenza.formats.errors import quoted
from cadenza.formats.tables.cells.names import Spellings, key, text_of
from cadenza.formats.tables.shop.clock import Clock
from cadenza.formats.tables.table import Table
from cadenza.formats.tables.values import Values
from cadenza.model.plain import plain
from cadenza.time.wording import time_words

if TYPE_CHECKING:
    from cadenza.formats.tables.shop.operations import Operation

T = TypeVar("T")


@plain
class Order:
    name: str | None  # None for an operation that stands alone
    rows: list[int] = field(factory=list)
    operations: list[Operation] = field(factory=list)  # in the order in which they run
    release: int = 0
    due: int | None = None
    deadline: int | None = None
    weight: int = 1
    family: str | None = None
    columns: dict[str, str] | None = None


def orders_in(table: Table) -> list[Order]:
    """The rows of the operations, by order."""
    names = table.read("order", Spellings())
    if not any(names):
        return [Order(None, [row]) for row in range(len(table))]
    blank = [row for row, name in enumerate(names) if not (name or table.is_given(row, "order"))]
    written_once = len(set(names) - {None}) == len(names) - len(blank)
    if blank and written_once and blank[0] > 0:  # as merged cells come out in a text file
        table.notice(blank, "the order is empty, and taken to be the one above")
        for row in blank:
            names[row] = names[row - 1]
    else:
        for row in blank:
            table.fault(row, "order", "the cell is empty; name an order, even of one operation")
    orders: dict[str | int, Order] = {}
    for row, name in enumerate(names):
        own = name or row
        (orders.get(own) or orders.setdefault(own, Order(name))).rows.append(row)
    return list(orders.values())


def read_promises(
    orders: list[Order], tables: dict[str, Table], values: Values, clock: Clock, families: Spellings
) -> int:
    """Give each order its due date and weight, and all else that its own sheet has.

    Returns what the weights were multiplied by.
    """
    operations, own = tables["operations"], tables["orders"]
    rows = _rows_on_own_sheet(orders, operations, own)
    dues = clock.times("operations", "due"), clock.times("orders", "due")
    weights = values.numbers(operations, "weight"), values.numbers(own, "weight")

    def agreed(
        order: Order, name: str, by_row: Sequence[T | None], listed: Sequence[T | None]
    ) -> T | None:
        value, source = listed[rows[order]] if order in rows else None, None
        for row in order.rows:
            if value is None:
                value, source = by_row[row], row
            elif by_row[row] is not None and by_row[row] != value:
                where = own.sheet.label if source is None else f"row {operations.numbers[source]}"
                what = "due date" if name == "due" else name
                cause = f"{where} gives order {quoted(order.name or '')} another {what}"
                operations.fault(row, name, cause)
        return value

    for order in orders:
        order.due = agreed(order, "due", *dues)
    given = [agreed(order, "weight", *weights) for order in orders]
    whole, scale = _whole(given, operations)
    for order, weight in zip(orders, whole, strict=True):
        order.weight = weight
    releases, ends = clock.times("orders", "release"), deadlines(own, clock)
    kinds, carried = own.read("family", families), list(own.carried())
    for order, row in rows.items():
        order.release, order.deadline = max(releases[row] or 0, 0), ends[row]
        order.family = kinds[row]
        order.columns = {title: texts[row] for title, texts in carried}
    return scale


def deadlines(table: Table, clock: Clock) -> list[int | None]:
    times = clock.times(table.role, "deadline")
    for row, time in enumerate(times):
        if time is not None and time < 0:
            cause = f"this is before the plan starts, at {time_words(clock.timeline, 0)}"
            table.fault(row, "deadline", f"{cause}; --start moves that")
    return times


def _rows_on_own_sheet(orders: list[Order], operations: Table, own: Table) -> dict[Order, int]:
    """An order on one sheet only is a misspelling if the other sheet has a stray one like it."""
    if not (len(own) and own.is_usable and orders):
        return {}
    named = {key(order.name): order for order in orders if order.name}
    rows: dict[Order, int] = {}
    unused: dict[int, str] = {}
    for row, name in enumerate(own.read("order", text_of)):
        if name and key(name) not in named:
            unused[row] = name
        elif name and (first := rows.setdefault(named[key(name)], row)) != row:
            own.fault(row, "order", f"{quoted(name)} is in row {own.numbers[first]} too")
    unlisted = {k.lstrip("0"): o.name or "" for k, o in named.items() if o not in rows}
    if not named:
        own.fault(None, "order", "the operations have no column 'order' that names these")
        return {}
    for row, name in list(unused.items()):
        if hint := own.faults.near_miss(key(name).lstrip("0"), unlisted):
            own.fault(row, "order", f"no operation is of order {quoted(unused.pop(row))}{hint}")
    own.notice(list(unused), "left out, as the order has no operations")
    first_rows = [order.rows[0] for order in named.values() if order not in rows]
    operations.notice(first_rows, f"the order is not on {own.sheet.label}; is it misspelt?")
    return rows


def _whole(weights: list[float | None], table: Table) -> tuple[list[int], int]:
    exact = {
        own: Fraction(1 if own is None else own).limit_denominator(1000) for own in set(weights)
    }
    scale = min(lcm(*(weight.denominator for weight in exact.values())), 1000)
    if scale > 1:
        table.faults.notice(f"in the objective, all weights are multiplied by {scale}")
    whole = {own: round(exact[own] * scale) or int(bool(own)) for own in exact}
    return [whole[own] for own in weights], scale
