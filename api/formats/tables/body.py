"""Finds a sheet's headings, and its rows of data among titles, rulers, comments and totals."""

from __future__ import annotations

from collections import Counter
from itertools import islice

from cadenza.formats.tables.cells.lengths import unit_in
from cadenza.formats.tables.cells.names import text_of, word
from cadenza.formats.tables.faults import Fault, Faults, some
from cadenza.formats.tables.headings import REQUIRED, ROWS_SEARCHED, columns_in, heading_of
from cadenza.formats.tables.sources.sheet import Cell, Sheet, is_empty

TOTALS = {"total", "totals", "subtotal", "sum", "summe", "gesamt", "ergebnis"}
NAMING = ("order", "operation", "machine")


class Body:
    """`rows` has each row of data with its number."""

    def __init__(self, sheet: Sheet, role: str, faults: Faults) -> None:
        self.label, self.faults = sheet.label, faults
        top = heading_row(sheet, role)
        self.heading_number = top + (sheet.kind != "records")
        header = sheet.rows[top] if sheet.rows else []
        self.titles = [text_of(cell) for cell in header]
        self.headings = [heading_of(title, role) for title in self.titles]
        numbered = enumerate(islice(sheet.rows, top + 1, None), self.heading_number + 1)
        self.rows = [(n, row) for n, row in numbered if not is_empty(row) and row != header]
        if sheet.kind == "text":
            self._keep_those_in_line(len(header))
        if self.rows and not "".join(map(text_of, self.rows[0][1])).strip("-=: "):
            del self.rows[0]  # a ruler
        self.units = self.rows.pop(0)[1] if self.rows and self._is_units(self.rows[0][1]) else []
        if sheet.hides_rows:
            faults.notice(f"{sheet.label} has hidden rows, which are read like the others")
        self.above = " ".join(text_of(cell) for row in sheet.rows[:top] for cell in row)
        if role == "operations":
            self._leave_out_footer()
            self._leave_out_totals()

    def _keep_those_in_line(self, width: int) -> None:
        """Where most rows end in a spare separator, each may have one more cell, if it is empty."""
        usual = Counter(len(row) for _, row in self.rows).most_common(1)
        longest = width + 1 if usual and usual[0][0] == width + 1 and usual[0][1] > 1 else width
        kept = []
        for number, row in self.rows:
            if len(row) > width and (len(row) > longest or not is_empty(row[width:])):
                cause = (
                    f"it has {len(row)} cells under {width} headings; "
                    "a cell that holds the separator needs quotation marks"
                )
                self.faults.add(Fault(self.label, number, "", cause))
            elif not (len(row) == 1 < width and text_of(row[0]).startswith("#")):
                kept.append((number, row))
        self.rows = kept

    def _is_units(self, row: list[Cell]) -> bool:
        """Whether it is a second row of headings, with a unit under the duration."""
        return any(
            heading and heading.column == "duration" and isinstance(cell, str) and unit_in(cell)
            for heading, cell in zip(self.headings, row, strict=False)
        )

    def _leave_out_footer(self) -> None:
        """Lone texts below the table, set off by an empty row."""
        first = len(self.rows)
        while first > 1 and _is_lone_text(self.rows[first - 1][1]):
            first -= 1
        if (
            first < len(self.rows)
            and len(self.titles) > 1
            and self.rows[first][0] > self.rows[first - 1][0] + 1
        ):
            self._notice([number for number, _ in self.rows[first:]], "a note below the table")
            del self.rows[first:]

    def _notice(self, numbers: list[int], what: str) -> None:
        if numbers:
            place = ", ".join(
                filter(None, [self.label, f"row{'s' * (len(numbers) > 1)} {some(numbers)}"])
            )
            self.faults.notice(f"{place}: left out, as {what}")

    def _leave_out_totals(self) -> None:
        """A row of totals says so, and names nothing else. One that names nothing may be one."""
        naming = [k for k, own in enumerate(self.headings) if own and own.column in NAMING]
        has_steps = any(own and own.column == "step" for own in self.headings)
        kept, totals = [], []
        for number, row in self.rows:
            names = [row[k] for k in naming if k < len(row) and row[k] != ""]
            if len(names) > 1 or not naming:
                kept.append((number, row))
                continue
            words = text_of(names[0] if names else row[0]).split()
            if TOTALS.intersection(map(word, words)) and (len(words) == 1 or len(naming) > 1):
                totals.append(number)
            elif not names and len(naming) > 1 and not has_steps:
                cause = (
                    "it names no order, operation or machine; delete it if it is a total or a note"
                )
                self.faults.add(Fault(self.label, number, "", cause))
            else:
                kept.append((number, row))
        self.rows = kept
        self._notice(totals, "a row of totals")


def _is_lone_text(row: list[Cell]) -> bool:
    filled = [text for cell in row if (text := text_of(cell))]
    return len(filled) == 1 and len(filled[0].split()) > 2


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
