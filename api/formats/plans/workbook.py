"""A plan as a workbook: its operations, its orders, the load, a summary and a list by machine."""

from __future__ import annotations

import re
from itertools import accumulate
from typing import Any

from cadenza.formats.plans import TIME_ZERO, TIME_ZONE, columns
from cadenza.formats.plans.columns import Column
from cadenza.formats.plans.sheets import Share, Sheets, workbook
from cadenza.results.plan.data import KeyFigure, Plan

MOST_MACHINE_SHEETS = 60  # beyond that, they share one sheet, with a page for each
MOST_PAGE_BREAKS = 1023
PLAIN_NUMBER = re.compile(r"0|-?[1-9][0-9]{0,8}|-?(0|[1-9][0-9]{0,8})\.[0-9]{0,5}[1-9]")


def write(plan: Plan, path: str) -> None:
    table = columns.operations(plan)
    with workbook(path) as sheets:
        _add(sheets, plan, "Plan", table)
        _add(sheets, plan, "Orders", columns.orders(plan))
        _add(sheets, plan, "Load", columns.loads(plan))
        figures = [_figure(plan, figure) for figure in plan.figures] + _frame(plan)
        sheets.add("Summary", ("Figure", "Value"), list(zip(*figures, strict=True)))
        _add_machine_lists(sheets, plan, table)


def _add(sheets: Sheets, plan: Plan, name: str, table: list[Column]) -> Any:
    titles = [columns.heading(plan, column) for column in table]
    sheet = sheets.add(name, titles, [_cells(plan, column) for column in table])
    for index, column in enumerate(table):
        if column.title == "Lateness":
            sheets.mark_positive(sheet, index, len(column.values))
    return sheet


def _cells(plan: Plan, column: Column) -> list[Any]:
    values = column.values
    if column.kind == "moment":
        return [None if time is None else columns.moment_cell(plan, time) for time in values]
    if column.kind == "due":
        return [None if time is None else columns.due_cell(plan, time) for time in values]
    if column.kind == "length":
        return [None if time is None else columns.length_cell(plan, time) for time in values]
    if column.kind == "share":
        return [None if share is None else Share(share) for share in values]
    if column.kind == "carried" and all(PLAIN_NUMBER.fullmatch(text) for text in values if text):
        return [float(text) if text else None for text in values]
    return values


def _figure(plan: Plan, figure: KeyFigure) -> tuple[str, Any]:
    label, kind, value, text = figure
    if kind == "moment":
        return label, columns.moment_cell(plan, int(value))
    if kind == "length":
        title = columns.heading(plan, Column(label, "length", []))
        return title, columns.length_cell(plan, int(value))
    return label, Share(value) if kind == "share" else text if kind == "seconds" else value


def _frame(plan: Plan) -> list[tuple[str, Any]]:
    """What the plan is read back by."""
    timeline = plan.clock.timeline
    if timeline is None:
        return []
    zone = getattr(timeline.zone, "key", None)
    return [(TIME_ZERO, columns.moment_cell(plan, 0))] + [(TIME_ZONE, zone)] * bool(zone)


def _add_machine_lists(sheets: Sheets, plan: Plan, table: list[Column]) -> None:
    places = {operation: row for row, operation in enumerate(plan.operations)}
    lists = {load.name: [places[own] for own in load.operations] for load in plan.loads}
    lists = {name: rows for name, rows in lists.items() if rows}
    shown = [column for column in table if column.title != "Task"]

    def only(rows: list[int]) -> list[Column]:
        return [own._replace(values=[own.values[row] for row in rows]) for own in shown]

    if len(lists) <= MOST_MACHINE_SHEETS:
        for name, rows in lists.items():
            _add(sheets, plan, name, only(rows))
        return
    names = Column("List of", "text", [name for name, rows in lists.items() for _ in rows])
    sheet = _add(
        sheets, plan, "By machine", [names, *only([k for own in lists.values() for k in own])]
    )
    ends = list(accumulate(map(len, lists.values()), initial=1))
    sheet.set_h_pagebreaks(ends[1:-1][:MOST_PAGE_BREAKS])
