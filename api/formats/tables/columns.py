"""A sheet's columns, and pairs of them that say one thing together."""

from __future__ import annotations

import re
from collections.abc import Sequence
from datetime import datetime, timedelta

from cadenza.formats.tables.cells.lengths import unit_in
from cadenza.formats.tables.cells.names import text_of, word
from cadenza.formats.tables.cells.numbers import LARGEST, NUMBER
from cadenza.formats.tables.sources.sheet import Broken, Cell, letters

UNIT_TITLES = ("unit", "units", "uom", "timeunit", "durationunit", "einheit", "zeiteinheit")


class Column:
    def __init__(self, index: int, title: str, cells: Sequence[Cell]) -> None:
        self.index, self.title, self.cells = index, title, cells
        self.unit: int | None = None  # of bare numbers, in seconds
        self.remark = ""

    @property
    def name(self) -> str:
        return self.title or f"column {letters(self.index)}"

    @property
    def is_row_index(self) -> bool:
        """As pandas writes one, unless it is told not to."""
        is_unnamed = self.index == 0 and self.title in ("", "Unnamed: 0")
        return is_unnamed and all(text_of(cell) == str(k) for k, cell in enumerate(self.cells))


def join_spellings(column: Column, into: Column) -> bool:
    """Dicts may spell one key in several ways. Whether no row has both, and they were joined."""
    pairs = list(zip(into.cells, column.cells, strict=True))
    if column.unit != into.unit or any(one != "" and other != "" for one, other in pairs):
        return False
    into.cells = [other if one == "" else one for one, other in pairs]
    return True


def join_day_and_time(column: Column, into: Column) -> bool:
    """Whether they are such as "Due date" and "Due time", and were joined."""
    day, clock = sorted([column, into], key=lambda own: word(own.title).endswith("time"))
    if word(day.title).endswith("time") or not word(clock.title).endswith("time"):
        return False

    def joined(one: Cell, other: Cell) -> Cell:
        if isinstance(one, Broken) or isinstance(other, Broken):
            return one if isinstance(one, Broken) else other
        if text_of(other) == "":
            return one
        first = text_of(one).removesuffix(" 00:00") if isinstance(one, datetime) else text_of(one)
        return f"{first} {text_of(other)}"

    into.cells = list(map(joined, day.cells, clock.cells))
    return True


def join_unit(column: Column, into: Column) -> bool:
    """Whether it gives each duration's unit, and was joined. "m" alone is more likely metres."""
    if word(column.title) not in UNIT_TITLES:
        return False
    units = {cell: text_of(cell) for cell in set(column.cells)}
    if not any(unit_in(own) and word(own) != "m" for own in units.values()):
        return False

    def joined(length: Cell, unit: Cell) -> Cell:
        seconds = unit_in(units[unit])
        if seconds and type(length) is float and 0 <= length * seconds <= LARGEST:
            return timedelta(seconds=length * seconds)  # as text, 1.125 might be a thousand
        is_bare = units[unit] and re.fullmatch(NUMBER, text_of(length))
        return f"{text_of(length)} {units[unit]}" if is_bare else length

    into.cells = list(map(joined, into.cells, column.cells))
    return True
