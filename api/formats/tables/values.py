"""Typed columns. How dates and decimals are written is decided once, for all the tables."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from datetime import date, datetime, time
from typing import TypeAlias

from cadenza.formats.errors import quoted
from cadenza.formats.tables.cells import dates, lengths, numbers
from cadenza.formats.tables.cells.names import shown, word
from cadenza.formats.tables.faults import CellError
from cadenza.formats.tables.settings import Settings
from cadenza.formats.tables.sources.sheet import Cell
from cadenza.formats.tables.table import Table

Moment: TypeAlias = date | int  # an int counts seconds from time 0

DATED = {
    "operations": ("release", "due", "deadline"),
    "orders": ("release", "due", "deadline"),
    "closed": ("from", "to"),
    "plan": ("start", "end"),
}
NUMERIC = ("duration", "wait", "wait before", "weight")
CLOSING = ("due", "deadline", "to")  # a bare date there means the end of the day
PER_TIME = r"%|/|\bper\b|hour|\bh(rs?)?\b|min|day"
CLOCK_FORMS = ("hmm", "hhmm", "hmmss", "hhmmss", "hmin")


class Values:
    def __init__(self, tables: Iterable[Table], settings: Settings) -> None:
        self.tables = list(tables)
        self.decimal = settings.decimal or numbers.decimal_mark(self._texts(dated=False))
        self.day_first, self.proof = settings.day_first, ""
        self.asked = False
        if self.day_first is None:
            self._heed_headings()
        for text in self._texts(dated=True) if self.day_first is None else ():
            if (day_first := dates.day_comes_first(text)) is not None:
                self.day_first, self.proof = day_first, text
                break

    def numbers(self, table: Table, name: str) -> list[float | None]:
        return table.read(name, lambda cell: numbers.number(cell, self.decimal))

    def counts(self, table: Table, name: str) -> list[int | None]:
        column = table.columns.get(name)
        if column and (column.unit or re.search(PER_TIME, column.remark.lower())):
            table.fault(None, name, f"the {name} counts things at a time; hours go under 'shifts'")
        return table.read(name, lambda cell: numbers.whole(cell, self.decimal))

    def lengths(self, table: Table, name: str) -> list[int | None]:
        """In seconds."""
        column = table.columns.get(name)
        unit = column.unit if column else None
        if column and not unit and column.remark and word(column.remark) not in CLOCK_FORMS:
            cause = f"{quoted(column.remark)} is no unit that we know; write (s), (min), (h) or (d)"
            table.fault(None, name, cause)
        main = self.tables[0].columns.get("duration")
        if column and not unit and main and main.unit not in (None, lengths.MINUTE):
            rows = [row for row, cell in enumerate(column.cells) if cell and is_bare(cell)]
            table.notice(rows, f"{name!r} is read in minutes; for hours, head it '{name} (h)'")
        return table.read(name, lambda c: lengths.length(c, unit or lengths.MINUTE, self.decimal))

    def moments(self, table: Table, name: str) -> list[Moment | None]:
        unit = table.columns[name].unit if name in table.columns else None
        moments = table.read(name, lambda cell: self._moment(cell, unit or lengths.MINUTE))
        given = set(moments) - {None} if name in CLOSING else set()
        midnights = {m for m in given if isinstance(m, datetime) and m.time() == time()}
        cells = table.columns[name].cells if midnights else ()
        rows = [
            row
            for row, cell in enumerate(cells)
            if moments[row] in midnights and "24:00" not in str(cell)
        ]
        if (
            rows
            and midnights == given
            and table.sheet.kind == "workbook"
            and type(cells[rows[0]]) is datetime
        ):
            # So pandas and databases export plain days.
            table.notice(rows, f"each {name!r} is at 00:00, so it is read as the end of its day")
            return [m.date() if isinstance(m, datetime) else None for m in moments]
        table.notice(rows, f"{name!r} is at 00:00, as its day begins; a date alone means its end")
        return moments

    def dates_or_periods(self, table: Table, name: str) -> list[date | float | None]:
        """A plan's own numbers are in the model's unit."""
        return table.read(name, lambda cell: self._moment(cell, 1))

    def _moment(self, cell: Cell, unit: int) -> Moment | None:
        if self.day_first is not None and dates.day_comes_first(str(cell)) is (not self.day_first):
            own, other = ("month", "day") if self.day_first else ("day", "month")
            why = f"{shown(self.proof)} is" if self.proof else "the option says"
            raise CellError(f"{shown(cell)} is {own}-first, but {why} {other}-first")
        try:
            found = dates.moment(cell, self.day_first)
        except dates.OpenOrderError:
            if self.asked:  # one flag settles them all
                return None
            self.asked = True
            raise
        try:
            return lengths.length(cell, unit, self.decimal) if found is None else found
        except CellError as error:
            if str(error).startswith("expected"):
                cause = f"expected a date like 2027-03-15 or 2027-03-15 14:00, not {shown(cell)}"
                raise CellError(cause) from None
            raise

    def _heed_headings(self) -> None:
        for table in self.tables:
            for column in table.columns.values():
                if word(column.remark).startswith(("ddmmy", "mmddy")):
                    self.day_first, self.proof = word(column.remark)[0] == "d", column.title

    def _texts(self, dated: bool) -> Iterator[str]:
        for table in self.tables:
            for name in DATED.get(table.role, ()) if dated else NUMERIC:
                if name in table.columns:
                    cells = dict.fromkeys(table.columns[name].cells)
                    yield from (cell for cell in cells if isinstance(cell, str))


def is_bare(cell: Cell) -> bool:
    """Whether it is a number without a unit."""
    return bool(re.fullmatch(numbers.NUMBER, numbers.plain_text(cell)))
