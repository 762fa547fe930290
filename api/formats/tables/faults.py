"""Gathers all that is wrong with some tables, so that it can be told at once."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from difflib import get_close_matches
from typing import NamedTuple

from cadenza.formats.errors import FormatError, printable, quoted

MOST_LISTED = 500
SUGGESTING_WORK = 100_000  # names compared, after which messages come without a near miss


class CellError(Exception):
    """What is wrong with a value. Whoever catches it knows the place."""

    is_told_once = False  # and not for each row that holds the value


class Fault(NamedTuple):
    sheet: str  # such as "sheet Orders" or "orders.csv"; empty in a file of one table
    row: int | None
    column: str
    cause: str

    def __str__(self) -> str:
        place = [self.sheet, "" if self.row is None else f"row {self.row}", self.column]
        return printable(": ".join(filter(None, [", ".join(filter(None, place)), self.cause])))


class TableError(FormatError):
    """It has a line for each fault, and for each notice, which may be what lies behind them."""

    def __init__(self, faults: Sequence[Fault], count: int, notices: Sequence[str]) -> None:
        lines = [f"{count:,} errors"] * (count > 1) + list(map(str, faults))
        lines += [f"and {count - len(faults):,} more"] * (count > len(faults))
        lines += [f"note: {notice}" for notice in notices]
        super().__init__("\n  ".join(lines), faults[0].row)
        self.args = faults, count, notices

    def __str__(self) -> str:
        return f"{printable(self.file)}: {self.cause}" if self.file else self.cause


class Faults:
    def __init__(self) -> None:
        self.notices: list[str] = []
        self._by_column: dict[tuple[str, str], list[Fault]] = {}
        self._count = 0
        self._work = 0

    def add(self, fault: Fault) -> None:
        self._count += 1
        listed = self._by_column.setdefault((fault.sheet, fault.column), [])
        if len(listed) < MOST_LISTED:
            listed.append(fault)

    def notice(self, words: str) -> None:
        self.notices.append(printable(words))

    def nearest(self, name: str, known: Collection[str], cutoff: float = 0.6) -> str | None:
        self._work += len(known) + 1
        if self._work > SUGGESTING_WORK:
            return None
        return next(iter(get_close_matches(name[:100], known, 1, cutoff)), None)

    def near_miss(self, name: str, known: Mapping[str, str]) -> str:
        """The end of a message about an unknown name. `known` has each name by its key."""
        nearest = self.nearest(name, known)
        return "" if nearest is None else f"; did you mean {quoted(known[nearest])}?"

    def raise_any(self) -> None:
        """Where they are too many to list, each column gets its share."""
        if self._count:
            columns = self._by_column.values()
            share = max(1, MOST_LISTED // len(columns)) if self._count > MOST_LISTED else None
            sheets = {sheet: k for k, (sheet, _) in reversed(list(enumerate(self._by_column)))}
            faults = [fault for listed in columns for fault in listed[:share]]
            faults.sort(key=lambda fault: (sheets[fault.sheet], fault.row or 0, fault.column))
            raise TableError(faults, self._count, self.notices)


def some(items: Sequence[object], most: int = 6) -> str:
    """The first few of a list, for a message."""
    shown = ", ".join(map(str, items[:most]))
    return shown if len(items) <= most else f"{shown} and {len(items) - most:,} more"
