"""Writes tidy sheets: frozen headings, filters, fitting widths, and text that stays text."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import date, datetime
from typing import Any

import xlsxwriter
from xlsxwriter.exceptions import FileCreateError

LONGEST_NAME = 31  # of a sheet
WIDEST = 60
FILTER_BUTTON = 4  # characters that it covers
RIGHT_INDENT = 2  # clear of that button, and of the next column
FIRST_YEAR = 1901  # Excel has no earlier dates that are right
HEADING = {"bold": True, "bg_color": "#DDE5EE", "bottom": 1}
RIGHT = {"align": "right", "indent": RIGHT_INDENT}
STYLES: dict[str, dict[str, Any]] = {
    "heading": HEADING,
    "heading of numbers": HEADING | RIGHT,
    "text": {"num_format": "@"},
    "number": RIGHT,
    "share": {"num_format": "0%"} | RIGHT,
    "day": {"num_format": "yyyy-mm-dd", "align": "left"},
    "minute": {"num_format": "yyyy-mm-dd hh:mm", "align": "left"},
    "second": {"num_format": "yyyy-mm-dd hh:mm:ss", "align": "left"},
    "late": {"font_color": "#9C0006", "bg_color": "#FFE0E0"},
}


class Share(float):
    """It is shown as a percentage."""


class Sheets:
    def __init__(self, book: Any) -> None:
        self.book, self.names = book, {"history"}  # Excel keeps that name for itself
        self.styles = {name: book.add_format(style) for name, style in STYLES.items()}

    def add(self, name: str, titles: Sequence[str], columns: Sequence[Sequence[Any]]) -> Any:
        sheet = self.book.add_worksheet(self._free_name(name))
        for index, (title, cells) in enumerate(zip(titles, columns, strict=True)):
            filled = (cell for cell in cells if cell is not None and cell != "")
            is_numeric = isinstance(next(filled, None), int | float)
            self._write_text(sheet, 0, index, title, "heading" + " of numbers" * is_numeric)
            widest = _width(title) + FILTER_BUTTON
            for row, cell in enumerate(cells, 1):
                if cell is not None and cell != "":
                    widest = max(widest, self._write(sheet, row, index, cell) + 2)
            sheet.set_column(index, index, min(widest, WIDEST))
        sheet.freeze_panes(1, 0)
        sheet.autofilter(0, 0, len(columns[0]), len(titles) - 1)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        sheet.repeat_rows(0)
        sheet.set_header("&L&A&RPage &P of &N")
        return sheet

    def keep_as_text(self, sheet: Any, columns: list[int]) -> None:
        """So that 007 stays that when it is typed there."""
        for column in columns:
            sheet.set_column(column, column, 14, self.styles["text"])

    def mark_positive(self, sheet: Any, column: int, rows: int) -> None:
        rule = {"type": "cell", "criteria": ">", "value": 0, "format": self.styles["late"]}
        sheet.conditional_format(1, column, max(rows, 1), column, rule)

    def _write(self, sheet: Any, row: int, column: int, cell: Any) -> int:
        """Returns its width."""
        if isinstance(cell, date) and cell.year >= FIRST_YEAR:
            clock = cell.time() if isinstance(cell, datetime) else None
            style = "day" if clock is None else "second" if clock.second else "minute"
            sheet.write_datetime(row, column, cell, self.styles[style])
            return len(STYLES[style]["num_format"])
        if isinstance(cell, int | float) and abs(cell) < 10**15:
            style = "share" if isinstance(cell, Share) else "number"
            sheet.write_number(row, column, cell, self.styles[style])
            return RIGHT_INDENT + (4 if style == "share" else len(str(cell)))
        self._write_text(sheet, row, column, str(cell), "text")
        return _width(str(cell))

    def _write_text(self, sheet: Any, row: int, column: int, text: str, style: str) -> None:
        text = _legal(text)
        if text.startswith("<r>") and text.endswith("</r>"):  # XlsxWriter would take it for XML
            sheet.write_rich_string(row, column, text[0], text[1], text[2:], self.styles[style])
        else:
            sheet.write_string(row, column, text, self.styles[style])

    def _free_name(self, wanted: str) -> str:
        stem = re.sub(r"[\[\]:*?/\\\x00-\x1f]", " ", _legal(wanted)).strip("' ") or "Sheet"
        for number in range(1, len(self.names) + 2):
            suffix = f" ({number})" * (number > 1)
            units = stem.encode("utf-16-le")[: 2 * (LONGEST_NAME - len(suffix))]
            name = units.decode("utf-16-le", "ignore").rstrip("' ") + suffix
            if name.lower() not in self.names:
                break
        self.names.add(name.lower())
        return name


@contextmanager
def workbook(path: str) -> Iterator[Sheets]:
    book = xlsxwriter.Workbook(path, {"in_memory": True})
    yield Sheets(book)
    try:
        book.close()
    except FileCreateError as error:
        raise error.args[0] from None


def _legal(text: str) -> str:
    return text if text.isascii() else re.sub("[\ud800-\udfff\ufffe\uffff]", "\ufffd", text)


def _width(text: str) -> int:
    if text.isascii():
        return len(text)
    return sum(1 + (unicodedata.east_asian_width(c) in "WF") for c in text[:WIDEST])
