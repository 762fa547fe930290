"""The sheets of a workbook, of a text file or of a folder of text files."""

from __future__ import annotations

import os
import re
from functools import partial

from cadenza.formats import text
from cadenza.formats.errors import FormatError
from cadenza.formats.limits import MAX_BYTES
from cadenza.formats.tables.faults import Faults
from cadenza.formats.tables.headings import role_of
from cadenza.formats.tables.sources import delimited
from cadenza.formats.tables.sources.sheet import Book, Sheet

TABLE_EXTENSIONS = (".csv", ".tsv", ".tab", ".txt")
SAMPLE_BYTES = 1 << 20


def of_content(data: bytes, encoding: str | None, faults: Faults) -> Book:
    if data.startswith(text.OLD_WORKBOOK):
        raise FormatError(
            "this is an old .xls workbook, or one with a password; save it as a plain .xlsx"
        )
    if data.startswith(text.WORKBOOKS):
        from cadenza.formats.tables.sources import archive

        return archive.book_of(data)
    return {"": partial(_text_sheet, data, "", encoding or _guess([data], faults))}


def of_folder(folder: str, encoding: str | None, faults: Faults) -> Book:
    def head(name: str) -> bytes:
        with open(os.path.join(folder, name), "rb") as file:
            return (
                b"".join(file.readlines(SAMPLE_BYTES))
                if os.fstat(file.fileno()).st_size <= MAX_BYTES
                else b""
            )

    def sheet(name: str) -> Sheet:
        data = text.load(os.path.join(folder, name))
        return _text_sheet(data, name, encoding or (None if text.is_unicode(data) else guess))

    names = _tables_in(folder)
    if not names:
        raise FormatError("the folder holds no .csv file, such as operations.csv")
    # One guess for all, since their names must agree.
    guess = encoding or _guess([head(name) for name in names if role_of_file(name)], faults)
    return {name: partial(sheet, name) for name in names}


def role_of_file(name: str) -> str | None:
    """LibreOffice saves the sheet of orders as shop-orders.csv."""
    stem = stem_of(name)
    return None if stem == name else role_of(stem) or role_of(re.split("[-_ ]", stem)[-1])


def stem_of(name: str) -> str:
    """A sheet's name, or a file's without its extension."""
    return os.path.splitext(name)[0] if name.lower().endswith(TABLE_EXTENSIONS) else name


def _tables_in(folder: str) -> list[str]:
    return sorted(
        entry.name
        for entry in os.scandir(folder)
        if entry.name.lower().endswith(TABLE_EXTENSIONS)
        and not entry.name.startswith((".", "~"))
        and entry.is_file()
    )


def _guess(contents: list[bytes], faults: Faults) -> str | None:
    encoding = text.unusual_encoding(
        b"\n".join(own for own in contents if not text.is_unicode(own))
    )
    if encoding is not None:
        words = f"the text is not UTF-8, and was read as {encoding}"
        faults.notice(f"{words}; if names look wrong, give --encoding")
    return encoding


def _text_sheet(data: bytes, label: str, encoding: str | None) -> Sheet:
    return delimited.sheet_of(text.decode(data, encoding), label)
