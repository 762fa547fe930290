"""A sheet as named columns: finds the headings, and reads a column at a time."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from difflib import get_close_matches
from itertools import zip_longest
from typing import Any, TypeVar

from cadenza.formats.errors import quoted
from cadenza.formats.tables.body import Body
from cadenza.formats.tables.cells.lengths import unit_in
from cadenza.formats.tables.cells.names import text_of, word
from cadenza.formats.tables.columns import Column, join_day_and_time, join_spellings, join_unit
from cadenza.formats.tables.faults import CellError, Fault, Faults, some
from cadenza.formats.tables.headings import (
    COLUMNS,
    PERHAPS,
    REQUIRED,
    WEAK,
    Heading,
    spellings,
)
from cadenza.formats.tables.sources.sheet import Broken, Cell, Sheet, error_cell, is_empty, letters

T = TypeVar("T")

DASHES = ("", "-", "--", "\u2013", "\u2014")
NOTHING = (*DASHES, "n/a", "none", "null", "nan", "nat")
NAMES = ("order", "operation", "family", "group", "task")  # there, "none" may be a name
ERROR_TEXT = re.compile(r"#(N/A|NV|NAME\?|DIV/0!|[A-Z]{3,8}!|#{3,})|Err:[0-9]{3}")
DATED = ("release", "due", "deadline")


class Table:
    """Rows are counted from the first that holds data; `numbers` has the sheet's own."""

    def __init__(self, sheet: Sheet, role: str, faults: Faults) -> None:
        self.sheet, self.role, self.faults = sheet, role, faults
        self.columns: dict[str, Column] = {}
        self.others: list[Column] = []  # those that we do not know
        body = Body(sheet, role, faults)
        self.heading_number, self.numbers = body.heading_number, [n for n, _ in body.rows]
        rows = [row for _, row in body.rows]
        for index, cells in enumerate(zip_longest(body.titles, *rows, fillvalue="")):
            column = Column(index, text_of(cells[0]), cells[1:])
            if index < len(body.units):
                column.unit = unit_in(text_of(body.units[index]))
            if (column.title or not is_empty(column.cells)) and not column.is_row_index:
                self.others.append(column)
        self._name_columns(body.headings)
        if role == "operations":
            self._find_the_real_order()
        if "duration" in self.columns:
            self.others = [c for c in self.others if not join_unit(c, self.columns["duration"])]
            said = re.search(r"(?i)\b(hours|hrs|seconds|stunden|in days)\b", body.above)
            if said and self.columns["duration"].unit is None:
                words = f"the title speaks of {said[1]!r}, but a bare duration is read in minutes"
                faults.notice(f"{words}; give its unit in the heading, as in 'duration (h)'")

    def __len__(self) -> int:
        return len(self.numbers)

    @property
    def is_usable(self) -> bool:
        return all(name in self.columns for name in REQUIRED[self.role])

    def read(self, name: str, parse: Callable[[Cell], T]) -> list[T | None]:
        """None stands for an empty cell, and for one whose fault has been noted."""
        if name not in self.columns:
            return [None] * len(self)
        blanks = ("",) if self.role == "plan" else DASHES if name in NAMES else NOTHING

        def parse_cell(cell: Cell) -> T | None:
            if isinstance(cell, Broken):
                raise CellError(cell.cause)
            if isinstance(cell, str) and ERROR_TEXT.fullmatch(cell.strip()):
                raise CellError(error_cell(cell).cause)
            if not isinstance(cell, str) or text_of(cell).lower() not in blanks:
                return parse(cell)
            if name in REQUIRED[self.role]:
                raise CellError(
                    "the cell is empty" if not cell.strip() else f"{cell!r} is no {name}"
                )
            return None

        cells = self.columns[name].cells
        if bool in set(map(type, cells)):  # which a dict would take for 0 and 1
            cells = [str(cell).upper() if type(cell) is bool else cell for cell in cells]
        return self.convert(name, cells, parse_cell)

    def convert(
        self, name: str, values: Sequence[Any], function: Callable[[Any], T | None]
    ) -> list[T | None]:
        """Each different value is converted once. A CellError is noted for each of its rows."""
        results: dict[Any, T | None] = {}
        errors: dict[Any, CellError] = {}
        for value in dict.fromkeys(values):
            try:
                results[value] = None if value is None else function(value)
            except CellError as error:
                results[value], errors[value] = None, error
        for row, value in enumerate(values if errors else ()):
            if value in errors:
                self.fault(row, name, str(errors[value]))
                if errors[value].is_told_once:
                    del errors[value]
        return [results[value] for value in values]

    def is_given(self, row: int, name: str) -> bool:
        """Whether the cell holds anything, right or wrong."""
        cell = self.columns[name].cells[row] if name in self.columns else ""
        return not isinstance(cell, str) or text_of(cell).lower() not in NOTHING

    def fault(self, row: int | None, name: str | None, cause: str) -> None:
        """Without a row, it is in the headings."""
        number = self.heading_number if row is None else self.numbers[row]
        column = self._place(self.columns[name]) if name in self.columns else ""
        self.faults.add(Fault(self.sheet.label, number or None, column, cause))

    def notice(self, rows: Sequence[int], words: str) -> None:
        if rows:
            numbers = f"row{'s' * (len(rows) > 1)} {some([self.numbers[row] for row in rows])}"
            self.faults.notice(f"{', '.join(filter(None, [self.sheet.label, numbers]))}: {words}")

    def carried(self) -> Iterator[tuple[str, list[str]]]:
        """The title and the texts of each column that we do not know."""
        seen: Counter[str] = Counter()
        for column in self.others:
            title = column.name
            seen[title] += 1
            texts = {cell: text_of(cell) for cell in set(column.cells)}
            yield title + f" ({seen[title]})" * (seen[title] > 1), [texts[c] for c in column.cells]

    def near_miss(self, column: Column) -> str | None:
        """The missing column that an unknown one may be meant for."""
        known = {
            k: name
            for k, (name, doubt) in spellings(self.role).items()
            if name not in self.columns and doubt in (0, WEAK // 2)
        }
        title = word(re.sub(r"[(\[].*", "", column.title[:100]))
        if title in PERHAPS:
            return PERHAPS[title] if PERHAPS[title] in known else None
        nearest = [own for own in known if sorted(own) == sorted(title)]
        nearest = nearest or get_close_matches(title, known, n=1, cutoff=0.75)
        return known[nearest[0]] if nearest else None

    def _find_the_real_order(self) -> None:
        """Beside "Job", "Order" may be the step. Beside "Operation", "Task" may be the order."""
        order = self.columns.get("order")
        wanted = "task" if order is None else "job"
        job = next((own for own in self.others if word(own.title) in (wanted, wanted + "id")), None)
        if job is None or len(set(job.cells)) == len(self):
            return
        if order is not None:
            is_number = all(text_of(cell).isdecimal() for cell in set(order.cells))
            is_step = is_number and len(set(zip(job.cells, order.cells, strict=True))) > len(
                set(job.cells)
            )
            if not is_step or "step" in self.columns:
                return
            self.columns["step"] = order
        self.columns["order"] = job
        self.others.remove(job)
        words = f"the column {quoted(job.title)} is read as 'order'"
        self.faults.notice(words + (f", and {quoted(order.title)} as 'step'" if order else ""))

    def _place(self, column: Column) -> str:
        if self.sheet.kind == "records":
            return f"column {column.title[:40]}"
        return f"column {letters(column.index)} ({column.title[:40]})"

    def _name_columns(self, headings: list[Heading | None]) -> None:
        named = [
            (h, c) for c in self.others if c.index < len(headings) and (h := headings[c.index])
        ]
        doubts: dict[str, int] = {}
        for heading, column in sorted(named, key=lambda pair: pair[0].doubt):
            name, rival = heading.column, self.columns.get(heading.column)
            column.unit, column.remark = heading.unit or column.unit, heading.remark
            if rival is None:
                self.columns[name], doubts[name] = column, heading.doubt
                self.others.remove(column)
                if heading.doubt >= WEAK and self.role == "operations" and name != "operation":
                    self.faults.notice(f"the column {quoted(column.title)} is read as {name!r}")
            elif (self.sheet.kind == "records" and join_spellings(column, rival)) or (
                name in DATED and join_day_and_time(column, rival)
            ):
                self.others.remove(column)
            elif doubts[name] == heading.doubt and self.role != "plan":
                self.fault(None, name, f"{self._place(column)} gives the {name} too; rename one")
        for name in REQUIRED[self.role]:
            if name not in self.columns and (self.numbers or self.role == "plan"):
                near = [c.title for c in self.others[:100] if self.near_miss(c) == name]
                hint = f"; is it {quoted(near[0])}?" if near else ""
                hint = hint or f"; the columns of {self.role} are {', '.join(COLUMNS[self.role])}"
                self.fault(None, None, f"there is no column {name!r}{hint}")
