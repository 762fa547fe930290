"""The sheets of a workbook, of a text file or of a folder of text files."""

from __future__ import annotations

import os
from functools import partial

from cadenza.formats import text
from cadenza.formats.errors import FormatError
from cadenza.formats.tables.faults import Faults
from cadenza.formats.tables.sources import delimited
from cadenza.formats.tables.sources.sheet import Book, Sheet

TABLE_EXTENSIONS = (".csv", ".tsv", ".tab", ".txt")


def of_content(data: bytes, encoding: str | None, faults: Faults) -> Book:
    if data.startswith(text.OLD_WORKBOOK):
        raise FormatError(
            "this is an old .xls workbook, or one with a password; save it as a plain .xlsx"
        )
    if data.startswith(text.WORKBOOKS):
        from cadenza.formats.tables.sources import archive

        return archive.book_of(data)
    return {"": partial(_text_sheet, data, "", encoding, faults)}


def of_folder(folder: str, encoding: str | None, faults: Faults) -> Book:
    def sheet(name: str) -> Sheet:
        return _text_sheet(text.load(os.path.join(folder, name)), name, encoding, faults)

    names = tables_in(folder)
    if not names:
        raise FormatError("the folder holds no .csv file, such as operations.csv")
    return {name: partial(sheet, name) for name in names}


def tables_in(folder: str) -> list[str]:
    return sorted(
        entry.name
        for entry in os.scandir(folder)
        if entry.name.lower().endswith(TABLE_EXTENSIONS)
        and not entry.name.startswith((".", "~"))
        and entry.is_file()
    )


def _text_sheet(data: bytes, label: str, encoding: str | None, faults: Faults) -> Sheet:
    if encoding is None and (encoding := text.unusual_encoding(data)):
        faults.notice(
            f"{label or 'the file'} is not UTF-8, and was read as {encoding}; "
            "if names look wrong, give --encoding"
        )
    return delimited.sheet_of(text.decode(data, encoding), label)
