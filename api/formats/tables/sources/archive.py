"""Opens a workbook, which is a zip archive of XML files."""

from __future__ import annotations

import io
import zipfile
import zlib

from cadenza.formats.errors import FormatError
from cadenza.formats.limits import MAX_UNPACKED_BYTES
from cadenza.formats.tables.sources.sheet import DAMAGED, Book

MOST_PARTS = 10_000


def book_of(data: bytes) -> Book:
    parts = _unpacked(data)
    if "xl/workbook.xml" in parts:
        from cadenza.formats.tables.sources.xlsx import Workbook

        return Workbook(parts).book()
    if b":spreadsheet" in parts.get("content.xml", b""):
        from cadenza.formats.tables.sources import ods

        return ods.book(parts["content.xml"])
    raise FormatError("this zip archive is not a .xlsx or .ods workbook; unpack it, or save it so")


def _unpacked(data: bytes) -> dict[str, bytes]:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            parts = archive.infolist()
            if len(parts) > MOST_PARTS or sum(p.file_size for p in parts) > MAX_UNPACKED_BYTES:
                raise FormatError(
                    f"the workbook unpacks to more than the limit of {MAX_UNPACKED_BYTES >> 20} MB "
                    f"in {MOST_PARTS:,} parts"
                )
            return {
                part.filename.replace("\\", "/"): archive.open(part).read(part.file_size + 1)
                for part in parts
                if part.filename.endswith((".xml", ".rels"))
            }
    except FormatError:
        raise
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError):
        raise FormatError(f"this zip archive cannot be opened: {DAMAGED}") from None
