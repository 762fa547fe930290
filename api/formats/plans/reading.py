"""Reads a saved plan, which the planner may have edited, before the shop that it is of."""

from __future__ import annotations

from contextlib import suppress
from datetime import date, datetime, timedelta
from typing import Any, NamedTuple

from cadenza.formats import json_values, text
from cadenza.formats.errors import FormatError
from cadenza.formats.plans import TIME_ZERO, TIME_ZONE
from cadenza.formats.tables.cells.names import text_of, word
from cadenza.formats.tables.faults import Faults
from cadenza.formats.tables.roles import opened
from cadenza.formats.tables.settings import Settings
from cadenza.formats.tables.sources import files
from cadenza.formats.tables.sources.sheet import Book, Cell
from cadenza.formats.tables.table import Table
from cadenza.formats.tables.values import Values
from cadenza.results.exporting import FORMULA_STARTS


class Entry(NamedTuple):
    """A row of the plan. A time is a date, or a number of periods."""

    place: str  # such as "row 7"
    names: tuple[str, ...]  # what it may be called in the model, the likeliest first
    start: date | float
    end: date | float | None
    machine: str | None = None  # None if the plan does not say
    others: str | None = None
    mode: int | None = None

    @property
    def name(self) -> str:
        return self.names[0] if self.names else ""


class SavedPlan(NamedTuple):
    entries: list[Entry]
    json: str | None = None  # the text, if it is a JSON result
    time_zero: date | None = None
    zone: str | None = None

    def settings(self, given: Settings) -> Settings:
        """Under which the shop counts time as the plan did."""
        starts = [own.start for own in self.entries if isinstance(own.start, date)]
        first = min(starts, key=lambda moment: moment.isoformat(), default=None)
        return given._replace(usual_start=self.time_zero, usual_zone=self.zone, latest_start=first)


def read(path: str, settings: Settings) -> SavedPlan:
    try:
        data = text.load(path)
        if not data.startswith(text.WORKBOOKS):
            content = text.decode(data, settings.encoding, roughly=True)
            if content.lstrip().startswith(("{", "[")):
                return _of_json(text.decode(data))
        faults = Faults()
        return _of_book(files.of_content(data, settings.encoding, faults), settings, faults)
    except FormatError as error:
        error.file = text.label(path)
        raise


def _of_book(book: Book, settings: Settings, faults: Faults) -> SavedPlan:
    named = {word(name): name for name in book}
    sheet = opened(book, named.get("plan", next(iter(book), "")), faults) if book else None
    faults.raise_any()
    if sheet is None:
        raise FormatError("the workbook has no sheet")
    table = Table(sheet, "plan", faults)
    if not {"task", "order", "operation"} & table.columns.keys():
        table.fault(None, None, "there is no column 'order', 'operation' or 'task'")
    faults.raise_any()
    values = Values([table], settings)
    starts, ends = (values.dates_or_periods(table, name) for name in ("start", "end"))
    orders, labels, tasks, machines, others = (
        [own or "" for own in table.read(name, _name)] if name in table.columns else None
        for name in ("order", "operation", "task", "machine", "also needs")
    )
    faults.raise_any()
    entries = []
    for row, start in enumerate(starts):
        order, label, task = (column[row] if column else "" for column in (orders, labels, tasks))
        names = tuple(filter(None, [task, f"{order} {label}".strip()]))
        machine, other = (column[row] if column else None for column in (machines, others))
        assert start is not None
        entries.append(Entry(f"row {table.numbers[row]}", names, start, ends[row], machine, other))
    summary = opened(book, named["summary"], Faults()) if "summary" in named else None
    stated = {row[0]: row[1] for row in summary.rows if len(row) > 1} if summary else {}
    time_zero, zone = stated.get(TIME_ZERO), stated.get(TIME_ZONE)
    return SavedPlan(
        entries,
        time_zero=time_zero if isinstance(time_zero, date) else None,
        zone=zone if isinstance(zone, str) and zone else None,
    )


def _name(cell: Cell) -> str:
    """Without the mark that keeps a spreadsheet from running it as a formula."""
    name = text_of(cell)
    return name[1:] if name.startswith("'") and name[1:].startswith(FORMULA_STARTS) else name


def _of_json(content: str) -> SavedPlan:
    """Its form is tested when it is read as a result. Here, what makes no sense is passed over."""
    document: Any = json_values.load(content)
    tasks = document.get("tasks") if isinstance(document, dict) else None
    entries, spans = [], []
    for number, task in enumerate(tasks if isinstance(tasks, list) else (), 1):
        with suppress(KeyError, TypeError, ValueError, ArithmeticError):
            name, mode = str(task["name"]), task.get("mode")
            first, last = int(task["start"]), int(task["end"])
            start: date | float = first
            end: date | float = last
            if task.get("starts_at"):
                start, end = (datetime.fromisoformat(task[key]) for key in ("starts_at", "ends_at"))
                spans += [(start, first, (end - start) / (last - first))] if last > first else []
            mode = None if mode is None else int(mode)
            entries.append(Entry(f"task number {number}", (name,), start, end, mode=mode))
    time_zero = None
    with suppress(OverflowError, ValueError):
        start, periods, unit = min(spans, key=lambda span: span[1])
        time_zero = start - periods * unit if unit > timedelta(0) else None
    return SavedPlan(entries, content, time_zero)
