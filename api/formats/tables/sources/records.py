"""Tables in memory: a DataFrame, a list of dicts or a dict of columns. pandas is not imported."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from datetime import date, datetime, time, timedelta
from numbers import Integral, Number
from typing import Any

from cadenza.errors import ModelError, describe, is_boolean
from cadenza.formats.limits import check_extent
from cadenza.formats.tables.headings import columns_in
from cadenza.formats.tables.sources.sheet import Broken, Cell, Sheet
from cadenza.time.foreign import plain_time


def sheet_of(table: Any, label: str) -> Sheet:
    is_frame = hasattr(table, "columns")
    headings, columns = _frame_columns(table) if is_frame else _columns(table, label)
    check_extent(max(map(len, columns), default=0), len(columns))
    cells = [
        [value if type(value) is str else _cell(value, is_frame, joint) for value in column]
        for column, joint in zip(columns, map(_joint, headings), strict=True)
    ]
    rows = [[str(heading) for heading in headings], *map(list, zip(*cells, strict=True))]
    return Sheet(label, rows, "records")


def _frame_columns(frame: Any) -> tuple[list[Any], list[list[Any]]]:
    if not hasattr(frame, "iloc"):  # polars, for one
        return list(frame.columns), [list(frame[name]) for name in frame.columns]
    named = [name for name in frame.index.names if name is not None and name not in frame.columns]
    columns = [frame.index.get_level_values(name).tolist() for name in named]
    columns += [frame.iloc[:, k].tolist() for k in range(len(frame.columns))]
    return [*named, *frame.columns], columns


def _columns(table: Any, label: str) -> tuple[list[Any], list[list[Any]]]:
    if isinstance(table, Mapping) and all(map(_is_list, table.values())):
        columns = [list(column) for column in table.values()]
        if len(set(map(len, columns))) > 1:
            raise TypeError(f"the columns of {label} must have one length")
        return list(table), columns
    if not _is_list(table):
        raise TypeError(f"{label} must be a DataFrame or a list of dicts, not {describe(table)}")
    records = list(table)
    for record in records:
        if not isinstance(record, Mapping):
            raise TypeError(f"each row of {label} must be a dict, not {describe(record)}")
    headings = list({key: None for record in records for key in record})
    check_extent(len(records), len(headings))
    return headings, [[record.get(key) for record in records] for key in headings]


def _is_list(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes | Mapping)


def _joint(heading: object) -> str:
    """A list of machines gives alternatives, but all that an operation also needs is needed."""
    return "; " if columns_in([str(heading)], "operations") == {"also needs"} else "|"


def _cell(value: Any, in_frame: bool, joint: str) -> Cell:
    if value is None or type(value).__name__ in ("NAType", "NaTType"):
        return ""
    if is_boolean(value):
        return bool(value)
    try:
        plain = plain_time(value, "the value")
    except ModelError as error:
        return "" if value != value else Broken(str(error))
    if isinstance(plain, datetime) and plain.time() == time() and (in_frame or plain is not value):
        return plain.date()  # pandas and numpy hold a day as its midnight
    if isinstance(plain, date | time | timedelta):
        return plain
    if isinstance(value, Integral):
        return int(value)
    if isinstance(value, Number) and not isinstance(value, complex):
        number: Any = value
        return "" if number != number else float(number)
    if isinstance(value, Mapping):
        return joint.join(f"{name}:{amount}" for name, amount in value.items())
    if isinstance(value, list | tuple | set) or getattr(value, "ndim", 0) == 1:
        return joint.join(map(str, sorted(value, key=str) if isinstance(value, set) else value))
    return str(value)
