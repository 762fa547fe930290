"""OpenDocument workbooks.

calamine gives neither their merged cells, their errors nor what a number is shown as, so the XML is
read here. It is cut into cells, and each different one is parsed once.
"""

from __future__ import annotations

import re
from datetime import datetime, time
from functools import partial
from typing import NamedTuple
from xml.parsers import expat

from cadenza.formats.errors import FormatError
from cadenza.formats.limits import check_extent
from cadenza.formats.tables.cells.lengths import unit_in
from cadenza.formats.tables.sources.sheet import (
    DAMAGED,
    UNSAVED,
    Book,
    Cell,
    Sheet,
    error_cell,
    fill_merged,
)

TABLE = re.compile(rb"<table:table\s[^>]*>")
ROW = re.compile(rb"<table:table-row(?=[\s>/])")
CELL = re.compile(rb"<table:(?=table-cell|covered-table-cell)")
REPEATED_ROW = re.compile(rb"""number-rows-repeated=["']([0-9]{1,12})""")
SPACES = ("text:p", "text:s", "text:tab", "text:line-break")


class Run(NamedTuple):
    """Equal cells side by side."""

    cell: Cell
    length: int
    rows_merged: int


def book(content: bytes) -> Book:
    tables = {}
    for found in TABLE.finditer(content):
        name = _parsed(found[0])[0].get("table:name", "")
        tables[name] = partial(_sheet, name, content, found.end())
    return dict(tables)


def _sheet(name: str, content: bytes, start: int) -> Sheet:
    if (end := content.find(b"</table:table>", start)) < 0:
        raise FormatError(DAMAGED)
    rows: list[list[Cell]] = []
    merged: list[tuple[int, int, int]] = []
    known: dict[bytes, Run] = {}
    height = widest = 0
    hides_rows = False
    for xml in ROW.split(content[start:end])[1:]:
        tag, *pieces = CELL.split(xml)
        row: list[Cell] = []
        width = 0  # empty cells and rows are counted, and made only if something follows them
        for piece in pieces:
            cell, length, spanned = known.get(piece) or known.setdefault(piece, _run(piece))
            if cell != "":
                if width + length > widest:
                    check_extent(height + 1, widest := width + length)
                if spanned > 1:
                    merged.append((height, height + spanned - 1, width))
                if length == 1 and len(row) == width:
                    row.append(cell)
                else:
                    row += [""] * (width - len(row)) + [cell] * length
            width += length
        repeats = int(found[1]) if (found := REPEATED_ROW.search(tag)) else 1
        if row:
            hides_rows |= b"table:visibility" in tag and b"visible" not in tag
            check_extent(height + repeats, widest)
            rows += [[] for _ in range(height - len(rows))]
            rows += [row[:] for _ in range(repeats)]
        height += repeats
    fill_merged(rows, merged)
    return Sheet(f"sheet {name}", rows, "workbook", hides_rows)


def _run(piece: bytes) -> Run:
    attributes, shown = _parsed(b"<table:" + piece)
    try:
        length = int(attributes.get("table:number-columns-repeated", 1))
        spanned = int(attributes.get("table:number-rows-spanned", 1))
        covered = piece.startswith(b"covered")
        return Run("" if covered else _value(attributes, shown), max(length, 1), spanned)
    except (KeyError, ValueError):
        raise FormatError(DAMAGED) from None


def _value(attributes: dict[str, str], shown: str) -> Cell:
    kind = attributes.get("office:value-type")
    if kind is None and "table:formula" in attributes and not shown:  # not even a paragraph
        return UNSAVED
    shown = shown.strip()
    if attributes.get("calcext:value-type") == "error":
        return error_cell(shown)
    if kind in ("float", "percentage", "currency"):
        number = float(attributes["office:value"])
        if re.fullmatch("0[0-9]+", shown) and number % 1 == 0:
            return shown
        unit = unit_in(shown.lstrip("0123456789., "))
        return f"{number * unit:.0f} s" if unit else number
    if kind == "date":
        try:
            moment = datetime.fromisoformat(attributes["office:date-value"])
        except ValueError:
            return attributes["office:date-value"]
        return moment.date() if moment.time() == time() and ":" not in shown else moment
    if kind == "time":
        return attributes["office:time-value"]
    if kind == "boolean":
        return attributes["office:boolean-value"]
    return shown or attributes.get("office:string-value", "")


def _parsed(xml: bytes) -> tuple[dict[str, str], str]:
    """The attributes and the text of the element with which it starts, comments left out."""
    opened: list[str] = []
    attributes: dict[str, str] = {}
    words: list[str] = []

    def start(tag: str, own: dict[str, str]) -> None:
        if not opened:
            attributes.update(own)
        opened.append(tag)
        if tag in SPACES:
            add(" ")

    def add(characters: str) -> None:
        if opened[1:2] == ["text:p"]:
            words.append(characters)

    def end(_: str) -> None:
        opened.pop()
        if not opened:
            raise StopIteration  # the ends of rows and groups follow

    parser = expat.ParserCreate("utf-8")
    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler = add
    try:
        parser.Parse(xml)
    except StopIteration:
        pass
    except expat.ExpatError:
        raise FormatError(DAMAGED) from None
    return attributes, "".join(words)
