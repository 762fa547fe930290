"""A sheet as named columns: finds the headings, and reads a column at a time."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from difflib import get_close_matches
from itertools import islice, zip_longest
from typing import Any, TypeVar

from cadenza.formats.errors import quoted
from cadenza.formats.tables.cells.lengths import unit_in
from cadenza.formats.tables.cells.names import text_of, word
from cadenza.formats.tables.faults import CellError, Fault, Faults, some
from cadenza.formats.tables.headings import (
    COLUMNS,
    REQUIRED,
    ROWS_SEARCHED,
    WEAK,
    Heading,
    columns_in,
    heading_of,
    spellings,
)
from cadenza.formats.tables.sources.sheet import Broken, Cell, Sheet, error_cell, is_empty, letters

T = TypeVar("T")

DASHES = ("", "-", "--", "\u2013", "\u2014")
NOTHING = (*DASHES, "n/a", "none", "null", "nan", "nat")
NAMES = ("order", "operation", "family", "group", "task")  # there, "none" may be a name
ERROR_TEXT = re.compile(r"#(N/A|NV|NAME\?|DIV/0!|[A-Z]{3,8}!|#{3,})|Err:[0-9]{3}")
TOTALS = ("total", "totals", "grandtotal", "subtotal", "sum", "summe", "gesamt")


class Column:
    def __init__(self, index: int, title: str, cells: Sequence[Cell]) -> None:
        self.index, self.title, self.cells = index, title, cells
        self.unit: int | None = None  # of bare numbers, in seconds
        self.remark = ""

    @property
    def name(self) -> str:
        return self.title or f"column {letters(self.index)}"


class Table:
    """Rows are counted from the first that holds data; `numbers` has the sheet's own."""

    def __init__(self, sheet: Sheet, role: str, faults: Faults) -> None:
        self.sheet, self.role, self.faults = sheet, role, faults
        self.columns: dict[str, Column] = {}
        self.others: list[Column] = []  # those that we do not know
        top = heading_row(sheet, role)
        self.heading_number = top + (sheet.kind != "records")
        header = sheet.rows[top] if sheet.rows else []
        numbered = enumerate(islice(sheet.rows, top + 1, None), self.heading_number + 1)
        body = [(n, row) for n, row in numbered if not is_empty(row) and row != header]
        if sheet.kind == "text":
            body = self._in_line(body, len(header))
        titles = [text_of(cell) for cell in header]
        headings = [heading_of(title, role) for title in titles]
        if body and not "".join(map(text_of, body[0][1])).strip("-=: "):
            del body[0]  # a ruler under the headings
        units = body.pop(0)[1] if body and _is_units(body[0][1], headings) else []
        body = self._without_totals(body, headings)
        self.numbers = [number for number, _ in body]
        for index, cells in enumerate(zip_longest(titles, *[row for _, row in body], fillvalue="")):
            column = Column(index, text_of(cells[0]), cells[1:])
            if index < len(units):
                column.unit = unit_in(text_of(units[index]))
            if column.title or not is_empty(column.cells):
                self.others.append(column)
        self._name_columns(headings)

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
            k: name for k, (name, _) in spellings(self.role).items() if name not in self.columns
        }
        known |= {"priority": "weight"} if "weight" in known else {}
        title = word(re.sub(r"[(\[].*", "", column.title[:100]))
        nearest = get_close_matches(title, known, n=1, cutoff=0.75)
        return known[nearest[0]] if nearest else None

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
            if rival is None:
                self.columns[name], doubts[name] = column, heading.doubt
                column.unit, column.remark = heading.unit or column.unit, heading.remark
                self.others.remove(column)
                if heading.doubt >= WEAK and self.role == "operations" and name != "operation":
                    self.faults.notice(f"the column {quoted(column.title)} is read as {name!r}")
            elif self.sheet.kind == "records" and _merge(column, rival, heading):
                self.others.remove(column)
            elif doubts[name] == heading.doubt and self.role != "plan":
                self.fault(None, name, f"{self._place(column)} gives the {name} too; rename one")
        for name in REQUIRED[self.role]:
            if name not in self.columns and (self.numbers or self.role in ("operations", "plan")):
                near = [c.title for c in self.others[:100] if self.near_miss(c) == name]
                hint = f"; is it {quoted(near[0])}?" if near else ""
                hint = hint or f"; the columns of {self.role} are {', '.join(COLUMNS[self.role])}"
                self.fault(None, None, f"there is no column {name!r}{hint}")

    def _in_line(
        self, body: list[tuple[int, list[Cell]]], width: int
    ) -> list[tuple[int, list[Cell]]]:
        """The rows of a text file but for comments, and for those whose cells have slipped."""
        # Where most rows end in a spare separator, they may all have one more cell, if it is empty.
        usual = Counter(len(row) for _, row in body).most_common(1)
        longest = width + 1 if usual and usual[0][0] == width + 1 and usual[0][1] > 1 else width
        kept = []
        for number, row in body:
            if len(row) > width and (len(row) > longest or not is_empty(row[width:])):
                cause = (
                    f"it has {len(row)} cells under {width} headings; "
                    "a cell that holds the separator needs quotation marks"
                )
                self.faults.add(Fault(self.sheet.label, number, "", cause))
            elif not (len(row) == 1 < width and text_of(row[0]).startswith("#")):
                kept.append((number, row))
        return kept

    def _without_totals(
        self, body: list[tuple[int, list[Cell]]], headings: list[Heading | None]
    ) -> list[tuple[int, list[Cell]]]:
        """A row of totals says so, and names nothing else."""
        naming = [
            k for k, h in enumerate(headings) if h and h.column in ("order", "operation", "machine")
        ]
        if self.role != "operations" or not naming:
            return body
        kept, totals = [], []
        for number, row in body:
            names = [row[k] for k in naming if k < len(row) and row[k] != ""]
            if len(names) <= 1 and word(text_of(names[0] if names else row[0])) in TOTALS:
                totals.append(number)
            else:
                kept.append((number, row))
        if totals:
            place = ", ".join(filter(None, [self.sheet.label, f"row {some(totals)}"]))
            self.faults.notice(f"{place}: left out, as a row of totals")
        return kept


def heading_row(sheet: Sheet, role: str) -> int:
    """The index of the row that names the most columns, or else of the first that is wide."""
    if sheet.kind == "records":
        return 0
    filled = ((k, row) for k, row in enumerate(sheet.rows) if not is_empty(row))

    def merit(numbered: tuple[int, list[Cell]]) -> tuple[int, int]:
        found = columns_in(numbered[1], role)
        needed = len(found.intersection(REQUIRED[role]))
        return len(found) + needed, 0 if found else min(3, sum(cell != "" for cell in numbered[1]))

    return max(islice(filled, ROWS_SEARCHED), key=merit, default=(0, []))[0]


def _is_units(row: list[Cell], headings: list[Heading | None]) -> bool:
    """Whether it is a second row of headings, with a unit under the duration."""
    return any(
        heading and heading.column == "duration" and isinstance(cell, str) and unit_in(cell)
        for heading, cell in zip(headings, row, strict=False)
    )


def _merge(column: Column, into: Column, heading: Heading) -> bool:
    """Dicts may spell one key in several ways. Whether no row has both, and they were joined."""
    pairs = list(zip(into.cells, column.cells, strict=True))
    if heading.unit != into.unit or any(one != "" and other != "" for one, other in pairs):
        return False
    into.cells = [other if one == "" else one for one, other in pairs]
    return True
