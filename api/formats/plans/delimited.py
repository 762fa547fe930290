"""The operations of a plan as CSV."""

from __future__ import annotations

from datetime import date

from cadenza.formats.plans import columns
from cadenza.formats.tables.cells.names import text_of
from cadenza.results.exporting import csv_cell
from cadenza.results.plan.data import Plan


def text(plan: Plan) -> str:
    cells = []
    for column in columns.operations(plan):
        title = columns.heading(plan, column)
        values = [_value(plan, column, value) for value in column.values]
        cells.append([title if column.kind == "carried" else title.lower(), *values])
    content = "".join(",".join(map(csv_cell, row)) + "\n" for row in zip(*cells, strict=True))
    return content if content.isascii() else "\ufeff" + content  # or Excel garbles the accents


def _value(plan: Plan, column: columns.Column, value: int | str | None) -> object:
    if not isinstance(value, int):
        return value
    if column.kind in ("moment", "due"):
        cell = columns.due_cell if column.kind == "due" else columns.moment_cell
        return text_of(moment) if isinstance(moment := cell(plan, value), date) else moment
    return columns.length_cell(plan, value)
