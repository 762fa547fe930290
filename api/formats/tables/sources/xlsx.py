"""Excel workbooks. calamine reads the values, and a look at the XML adds what it leaves out.

To calamine, an error and a formula that was never worked out are empty cells, and 007 is 7. It also
allocates all of a sheet up to its farthest cell, so that size is checked first.
"""

from __future__ import annotations

import io
import posixpath
import re
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import date, datetime, time
from functools import cache, partial
from typing import Any
from xml.etree import ElementTree

from python_calamine import CalamineWorkbook

from cadenza.formats.errors import FormatError
from cadenza.formats.limits import MAX_UNPACKED_BYTES, check_extent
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

PLACE = re.compile(rb"""\br=["']([A-Za-z]{1,7})([0-9]{1,12})["']""")
FILLED = re.compile(rb"""<c [^>]*?\br=["']([A-Za-z]+)([0-9]+)["'][^>]*+(?<!/)>""")
FAR = re.compile(rb"""r=["'](?:[A-Za-z]{2,}[0-9]|[A-Za-z]?[0-9]{7}|[A-Za-z]?[3-9][0-9]{5})""")
UNPLACED = re.compile(rb"<c(?! r=)(?=[\s>])(?![^>]*\br=)")
ERROR = re.compile(rb"""<c([^>]*\bt=["']e["'][^>]*)>\s*(?:<f[^<]*(?:</f>)?\s*)?(?:<v>([^<]*))?""")
NO_VALUE = re.compile(rb"<c([^>]*+)>\s*<f[^<]*(?:</f>)?\s*(?:<v\s*/>|<v></v>)?\s*</c>")
HIDDEN_ROW = rb"""<row [^>]*hidden=["'](1|true)[^>]*(?<!/)>"""
DATE_AND_TIME = "22"  # Excel's own number for that format

Display = Callable[[Any], Cell]


class Workbook:
    def __init__(self, parts: dict[str, bytes]) -> None:
        self.parts = parts
        with _reading():
            self.displays = _displays(parts.get("xl/styles.xml"))
            self.paths = _sheet_paths(parts)
            strings = parts.get("xl/sharedStrings.xml", b"")
            self.string_sizes = list(map(len, strings.split(b"</si>")))
            # calamine gets only what has been measured here, and no count to allocate by.
            parts["xl/sharedStrings.xml"] = re.sub(
                rb"\suniqueCount=", b" unused=", strings, count=1
            )
            stored = io.BytesIO()
            with zipfile.ZipFile(stored, "w") as archive:
                for name, content in parts.items():
                    if content:
                        archive.writestr(name, content)
            stored.seek(0)
            self.values = CalamineWorkbook.from_filelike(stored)

    def book(self) -> Book:
        return {name: partial(self.sheet, name) for name in self.paths}

    def sheet(self, name: str) -> Sheet:
        with _reading():
            xml = _without_prefix(self.parts[self.paths[name]])
            self.check_size(xml)
            sheet = self.values.get_sheet_by_name(name)
            rows: list[list[Any]] = sheet.to_python(skip_empty_area=False)
            self.show_as_formatted(xml, rows)
            for attributes, broken in _broken_cells(xml):
                if (place := _place(attributes)) is None:
                    raise FormatError(broken.cause)
                row, column = place
                check_extent(row + 1, column + 1)
                rows += [[] for _ in range(row + 1 - len(rows))]
                rows[row] += [""] * (column + 1 - len(rows[row]))
                rows[row][column] = broken
            merged = sheet.merged_cell_ranges or ()
            fill_merged(rows, [(top, bottom, left) for (top, left), (bottom, _) in merged])
        hides_rows = b"hidden=" in xml and bool(re.search(HIDDEN_ROW, xml))
        return Sheet(f"sheet {name}", rows, "workbook", hides_rows)

    def check_size(self, xml: bytes) -> None:
        if UNPLACED.search(xml):  # each cell and row then follows the one before it
            lines = xml.split(b"</row>")
            numbers = re.findall(rb"""<row [^>]*?\br=["']([0-9]+)""", xml)
            last = max(len(lines), *map(int, numbers), 0)
            check_extent(last, max(line.count(b"<c") for line in lines[1:] or lines))
        if FAR.search(xml) and (places := FILLED.findall(xml)):
            columns = {column for column, _ in places}
            check_extent(max(int(row) for _, row in places), max(map(_column, columns)) + 1)
        sizes = self.string_sizes
        if max(sizes) * xml.count(b"</c>") > 4 * MAX_UNPACKED_BYTES:  # each use makes a copy
            uses = re.findall(rb"""t=["']s["'][^>]*>\s*<v>([0-9]+)""", xml)
            if sum(sizes[int(use)] for use in uses) > 4 * MAX_UNPACKED_BYTES:
                raise FormatError(f"its text is past the limit of {MAX_UNPACKED_BYTES >> 18} MB")

    def show_as_formatted(self, xml: bytes, rows: list[list[Any]]) -> None:
        if not self.displays:
            return
        styles = b"|".join(self.displays)
        for found in re.finditer(rb"""\ss=["'](%s)["'][^>]*+(?<!/)>""" % styles, xml):
            tag = xml[xml.rfind(b"<", 0, found.start()) : found.end()]
            if (place := _place(tag)) is not None:
                row, column = place
                if row < len(rows) and column < len(rows[row]):
                    rows[row][column] = self.displays[found[1]](rows[row][column])


@contextmanager
def _reading() -> Iterator[None]:
    try:
        yield
    except (FormatError, KeyboardInterrupt, MemoryError):
        raise
    except BaseException as error:  # a panic in calamine is no Exception
        raise FormatError(f"{DAMAGED} ({str(error)[:80]})") from None


def _sheet_paths(parts: dict[str, bytes]) -> dict[str, str]:
    links = ElementTree.fromstring(parts["xl/_rels/workbook.xml.rels"])
    targets = {
        link.get("Id"): posixpath.normpath(posixpath.join("/xl", link.get("Target", "")))[1:]
        for link in links
        if link.get("Type", "").endswith("/worksheet")
    }
    return {
        sheet.get("name", ""): targets[link]
        for sheet in ElementTree.fromstring(parts["xl/workbook.xml"]).iterfind(".//{*}sheet")
        for key, link in sheet.items()
        if key.endswith("}id") and link in targets
    }


def _without_prefix(xml: bytes) -> bytes:
    if prefix := re.search(rb"<(\w+:)worksheet\b", xml[:2000]):
        return xml.replace(b"<" + prefix[1], b"<").replace(b"</" + prefix[1], b"</")
    return xml


def _broken_cells(xml: bytes) -> Iterator[tuple[bytes, Any]]:
    if b't="e"' in xml or b"t='e'" in xml:
        for attributes, shown in ERROR.findall(xml):
            yield attributes, error_cell(shown.decode())
    if b"<f" in xml:
        for attributes in NO_VALUE.findall(xml):
            if not re.search(rb"""t=["'](str|e)""", attributes):  # text may well be empty
                yield attributes, UNSAVED


def _place(attributes: bytes) -> tuple[int, int] | None:
    found = PLACE.search(attributes)
    return None if found is None else (int(found[2]) - 1, _column(found[1]))


@cache
def _column(name: bytes) -> int:
    index = 0
    for letter in name.upper():
        index = 26 * index + letter - ord("A") + 1
    return index - 1


def _displays(styles: bytes | None) -> dict[bytes, Display]:
    """By the number of a style: how it changes the meaning of a value, if it does."""
    if not styles:
        return {}
    root = ElementTree.fromstring(styles)
    codes = {
        own.get("numFmtId"): own.get("formatCode", "") for own in root.iterfind("{*}numFmts/*")
    }
    codes.setdefault(DATE_AND_TIME, "d h:mm")
    return {
        b"%d" % number: display
        for number, style in enumerate(root.iterfind("{*}cellXfs/*"))
        if (display := _display(codes.get(style.get("numFmtId"), "").partition(";")[0]))
    }


def _display(code: str) -> Display | None:
    if re.fullmatch("00+", code):
        return lambda v: f"{v:0{len(code)}.0f}" if _is_number(v) and v % 1 == 0 else v
    literal = r'"[^"]*"|\\.'
    rest = re.sub(rf"{literal}|\[[^]]*\]", "", code).lower()
    if "h" in rest and "d" in rest:
        return lambda v: datetime.combine(v, time()) if type(v) is date else v
    unit = unit_in(re.sub(r'["\\]', "", "".join(re.findall(literal, code))))
    if unit and re.fullmatch(r"[0#.,_) ]+|general ?", rest):
        return lambda v: f"{v * unit:.0f} s" if _is_number(v) else v
    return None


def _is_number(value: object) -> bool:
    return type(value) in (int, float)
