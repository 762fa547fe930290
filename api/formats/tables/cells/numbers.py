"""Numbers, with a decimal point or comma and with or without thousands marked."""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Iterable

from cadenza.formats.tables.cells.names import shown, text_of
from cadenza.formats.tables.faults import CellError
from cadenza.formats.tables.sources.sheet import Cell

LARGEST = 10**10
NUMBER = r"(?:[0-9]{1,3}(?:[ '][0-9]{3})+(?:[.,][0-9]+)?|[.,]?[0-9][0-9.,]*(?:e[-+]?[0-9]{1,3})?)"
EITHER = re.compile(r"[1-9][0-9]{0,2}([.,])[0-9]{3}")
GROUPED = re.compile(r"[1-9][0-9]{0,2}([.,])[0-9]{3}(?:\1[0-9]{3})*(?:(?!\1)[.,][0-9]*)?")


def plain_text(cell: Cell) -> str:
    """In lower case, with ordinary digits and signs."""
    text = text_of(cell)
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text).replace("\u2212", "-").replace("\u2019", "'")
    return text.lower()


def decimal_mark(texts: Iterable[str]) -> str | None:
    """The mark that the texts use for decimals, if they show it and agree."""
    marks = {
        found[1]
        for text in texts
        if "," in text or "." in text
        for digits in re.findall(NUMBER, text[:100])
        if not EITHER.fullmatch(digits) and (found := re.search(r"([.,])[0-9]+$", digits))
        if digits.count(found[1]) == 1
    }
    return marks.pop() if len(marks) == 1 else None


def number(cell: Cell, decimal: str | None) -> float:
    """One that is not negative."""
    if isinstance(cell, int | float):
        value = cell
    elif re.fullmatch(f"[-+]?{NUMBER}", text := plain_text(cell)):
        value = from_digits(text.lstrip("+-"), decimal) * (-1 if text[0] == "-" else 1)
    else:
        raise CellError(f"expected a number, not {shown(cell)}")
    if value < 0:
        raise CellError(f"{shown(cell)} is negative")
    if value > LARGEST or math.isnan(value):
        raise CellError(f"{shown(cell)} is beyond the limit of {LARGEST:,}")
    return value


def whole(cell: Cell, decimal: str | None) -> int:
    value = number(cell, decimal)
    if value % 1:
        raise CellError(f"expected a whole number, not {shown(cell)}")
    return int(value)


def from_digits(text: str, decimal: str | None) -> float:
    digits = text.replace(" ", "").replace("'", "")
    if either := EITHER.fullmatch(text):
        if decimal is None:
            raise CellError(
                f"{shown(text)} may be a decimal or have a thousands separator; "
                "say which mark is for decimals with --decimal point or --decimal comma"
            )
        digits = digits if either[1] == decimal else digits.replace(either[1], "")
    elif grouped := GROUPED.fullmatch(digits):
        digits = digits.replace(grouped[1], "") if digits == text else digits
    try:
        return float(digits.replace(",", "."))
    except ValueError:
        raise CellError(f"expected a number, not {shown(text)}") from None
