"""Tables as text, with commas, semicolons or tabs between the cells."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice
from typing import Any

from cadenza.formats.errors import FormatError
from cadenza.formats.limits import MAX_COLUMNS, check_extent
from cadenza.formats.tables.headings import ROWS_SEARCHED, WEAK, heading_of, heading_words
from cadenza.formats.tables.sources.sheet import Sheet

SEPARATORS = ",;\t|"


def sheet_of(text: str, label: str) -> Sheet:
    separator = _separator(text)
    if " " in text:  # the csv module takes no space between a closing quote and a separator
        text = re.sub(f'" +(?=[{separator}\n])', '"', text)
    rows: list[list[Any]] = []
    widest = 0
    try:
        for row in csv.reader(
            io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=True
        ):
            rows.append(row)
            if len(row) > widest or not len(rows) % 1000:
                widest = max(widest, len(row))
                check_extent(len(rows), widest)
    except csv.Error as error:
        cause = "a cell is too long, or " * ("limit" in str(error)) + "a quotation mark is unpaired"
        raise FormatError(cause, len(rows) + 1) from None
    check_extent(len(rows), widest)
    return Sheet(label, rows, "text")


def signs_of_headings(text: str) -> int:
    """2 if it surely is a table of operations, 1 if it may be meant as one, and else 0."""
    rows = list(_cut(text, _separator(text)))
    signs = int(
        len(rows) > 1
        and len(rows[0]) == len(rows[1]) > 1
        and not re.search(r"\d", "".join(rows[0]))
    )
    for row in rows:
        headings = [
            own for cell in row[:MAX_COLUMNS] if (own := heading_of(cell.strip('"'), "operations"))
        ]
        columns = {own.column for own in headings}
        is_timed = any(own.column == "duration" and own.doubt < WEAK for own in headings)
        if is_timed and len(columns) > 1:
            return 2
        signs |= len(columns) > 1 or (is_timed and len(rows) > 1)
    return signs


def _separator(text: str) -> str:
    """The one that gives a row with the most known headings."""
    return max(
        SEPARATORS,
        key=lambda mark: max((len(heading_words(row)) for row in _cut(text, mark)), default=0),
    )


def _cut(text: str, separator: str) -> Iterator[list[str]]:
    lines = filter(str.strip, text[:100_000].split("\n"))
    return (line.split(separator) for line in islice(lines, ROWS_SEARCHED))
