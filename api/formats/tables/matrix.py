"""Changeovers as a matrix: from the family of a row to that of a column."""

from __future__ import annotations

import re
from itertools import islice

from cadenza.formats.tables.cells.names import key, text_of
from cadenza.formats.tables.faults import Faults
from cadenza.formats.tables.headings import ROWS_SEARCHED
from cadenza.formats.tables.sources.sheet import Cell, Sheet, is_empty
from cadenza.formats.tables.table import DASHES, Table


def matrix_table(sheet: Sheet, faults: Faults) -> Table | None:
    """A row for each pair, if the sheet has the same families across and down."""
    rows = [(number, row) for number, row in enumerate(sheet.rows, 1) if not is_empty(row)]
    for top, (_, header) in enumerate(islice(rows, ROWS_SEARCHED)):
        body = rows[top + 1 :]
        across = {k: text_of(cell) for k, cell in enumerate(header) if text_of(cell)}
        side = min((_first_filled(row) for _, row in body[:1]), default=0)
        corner = across.pop(side, "")
        down = {key(text_of(row[side])) for _, row in body if side < len(row)}
        if len(across) > 1 and set(map(key, across.values())) == down:
            break
    else:
        return None
    unit = "".join(re.findall(r" ?[(\[].*[)\]]", corner)[:1])
    pairs: list[list[Cell]] = [["from", "to", f"duration{unit}"]]
    numbers = []
    for number, row in body:
        for k, family in across.items():
            if k < len(row) and (not isinstance(row[k], str) or text_of(row[k]) not in DASHES):
                pairs.append([row[side], family, row[k]])
                numbers.append(number - (sheet.kind == "records"))
    table = Table(Sheet(sheet.label, pairs, "records"), "changeovers", faults)
    table.numbers = numbers
    faults.notice(f"{sheet.label} is read as a matrix, from each row's family to each column's")
    return table


def _first_filled(row: list[Cell]) -> int:
    return next(k for k, cell in enumerate(row) if not is_empty([cell]))
