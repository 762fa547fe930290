"""The ways in: a file, a folder, or tables in memory."""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial

from cadenza.errors import ModelError
from cadenza.formats.errors import FormatError, quoted
from cadenza.formats.reading import Reading
from cadenza.formats.tables.cells.names import word
from cadenza.formats.tables.columns import Column
from cadenza.formats.tables.faults import Faults, some
from cadenza.formats.tables.headings import ADVICE
from cadenza.formats.tables.roles import tables_of
from cadenza.formats.tables.settings import Settings
from cadenza.formats.tables.shop.building import Shop
from cadenza.formats.tables.sources import files
from cadenza.formats.tables.sources.sheet import Book
from cadenza.formats.tables.table import Table

CARRIED = ("operations", "orders")
LACKS = {"machine": "no operation needs one", "order": "each row stands alone"}


def of_content(data: bytes, sheet: str | None, settings: Settings) -> Reading:
    faults = Faults()
    return _read(files.of_content(data, settings.encoding, faults), sheet, settings, faults)


def of_folder(folder: str, sheet: str | None, settings: Settings) -> Reading:
    faults = Faults()
    return _read(files.of_folder(folder, settings.encoding, faults), sheet, settings, faults)


def of_records(tables: Mapping[str, object], settings: Settings) -> Reading:
    from cadenza.formats.tables.sources.records import sheet_of

    book: Book = {name: partial(sheet_of, table, name) for name, table in tables.items()}
    return _read(book, None, settings, Faults())


def _read(book: Book, sheet: str | None, settings: Settings, faults: Faults) -> Reading:
    tables = tables_of(book, sheet, faults)
    _notice_unknown_columns(list(tables.values()), faults)
    try:
        shop = Shop(tables, settings)
        objectives = shop.build()
    except ModelError as error:
        raise FormatError(str(error)) from None
    return Reading(shop.model, faults.notices, objectives, shop.day_first)


def _notice_unknown_columns(tables: list[Table], faults: Faults) -> None:
    def words(table: Table, column: Column) -> str:
        near = table.near_miss(column)
        where = f" in {table.role}" * (table.role not in CARRIED)
        advice = ADVICE.get(table.role, {}).get(word(column.title.partition("(")[0]))
        hint = advice or (near and f"did you mean {near!r}?")
        return quoted(column.name) + where + (f" ({hint})" if hint else "")

    def listed(carried: bool) -> list[str]:
        own = [table for table in tables if (table.role in CARRIED) == carried and len(table)]
        names = [words(table, column) for table in own for column in table.others[:100]]
        return sorted(names, key=lambda name: not name.endswith(")"))

    fates = {"carried through to the plan": listed(True), "left out": listed(False)}
    told = [f"{fate}: {some(names, 20)}" for fate, names in fates.items() if names]
    operations = tables[0]
    if operations.others and len(operations) and "after" not in operations.columns:
        told += [
            f"without {name!r}, {so}"
            for name, so in LACKS.items()
            if name not in operations.columns
        ]
    if told:
        faults.notice(f"columns that we do not know are {'; and '.join(told)}")
