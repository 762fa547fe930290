"""A grid of cells, whichever kind of file it came from."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from datetime import date, time, timedelta
from typing import Literal, NamedTuple, TypeAlias

from cadenza.formats.errors import FormatError
from cadenza.formats.limits import MAX_CELLS


class Broken(NamedTuple):
    """A cell that holds an error such as #REF!, or a formula without its value."""

    cause: str


Cell: TypeAlias = str | float | date | time | timedelta | Broken  # an empty one is ""
DAMAGED = "the workbook is damaged or cut off"
UNSAVED = Broken("the formula has no saved value; open the file in a spreadsheet and save it")


class Sheet(NamedTuple):
    label: str  # what messages call it
    rows: list[list[Cell]]  # from row 1 and column A; records have their keys first
    kind: Literal["workbook", "text", "records"]
    hides_rows: bool = False


Book: TypeAlias = dict[str, Callable[[], Sheet]]  # by name; a sheet is read only if it is wanted


def error_cell(shown: str) -> Broken:
    return Broken(f"the cell holds the error {shown[:20]}".rstrip())


def letters(column: int) -> str:
    """A column's name, from its index."""
    higher, last = divmod(column, 26)
    return (letters(higher - 1) if higher else "") + chr(ord("A") + last)


def is_empty(row: Iterable[Cell]) -> bool:
    for cell in row:  # noqa: SIM110, as all() would take twice as long on a large sheet
        if type(cell) is not str or cell.strip():
            return False
    return True


def fill_merged(rows: list[list[Cell]], merged: Iterable[tuple[int, int, int]]) -> None:
    """Give a merged cell's value to each of its rows. `merged` has first row, last row and column.

    A row that holds nothing else stays empty, since it only makes the one above it taller.
    """
    taken = [not is_empty(row) for row in rows]
    work = 0
    for first, last, column in merged:
        if first < len(rows) and column < len(rows[first]):
            below = range(first + 1, min(last + 1, len(rows)))
            if (work := work + len(below)) > MAX_CELLS:
                raise FormatError(f"it merges more than the limit of {MAX_CELLS:,} cells")
            for index in filter(taken.__getitem__, below):
                rows[index] += [""] * (column + 1 - len(rows[index]))
                rows[index][column] = rows[first][column]
