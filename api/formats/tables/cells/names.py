"""Cells as text, and when two spellings are one name."""

from __future__ import annotations

import re
import unicodedata
from datetime import datetime, time, timedelta

from cadenza.formats.errors import quoted
from cadenza.formats.tables.faults import CellError
from cadenza.formats.tables.sources.sheet import Broken, Cell

INVISIBLE = dict.fromkeys(map(ord, "\u200b\u2060\ufeff\xad"))
LOOKALIKES = str.maketrans("\u2010\u2011\u2012\u2013\u2014\u2212\u2018\u2019", "------''")
YES = ("yes", "y", "true", "t", "1", "x", "ja", "j", "wahr", "oui", "vrai", "si", "sí", "✓", "✔")
NO = ("no", "n", "false", "f", "0", "nein", "falsch", "non", "faux", "não", "nee")


def text_of(cell: Cell) -> str:
    """What the cell shows, with single spaces."""
    if isinstance(cell, str):
        if not cell.isascii():
            cell = unicodedata.normalize("NFC", cell.translate(INVISIBLE))
            cell = cell.encode(errors="replace").decode()  # half a character cannot be saved
        return " ".join(cell.split())
    if isinstance(cell, float):
        return f"{cell:.15g}" if cell % 1 or abs(cell) > 1e20 else f"{cell:.0f}"
    if isinstance(cell, datetime | time):
        return re.sub(r"(\d:\d\d):00(?![\d.])", r"\1", str(cell))
    if isinstance(cell, timedelta):
        minutes, seconds = divmod(round(cell.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}".removesuffix(":00")
    return "" if isinstance(cell, Broken) else str(cell)


def shown(cell: Cell) -> str:
    return quoted(text_of(cell))


def key(name: str) -> str:
    """Letter case and spacing make no other name, but for a space between two digits."""
    if name.endswith(".0") and name[:-2].isdecimal():  # pandas writes 2 so in a column with gaps
        return name[:-2]
    if not name.isascii():
        name = unicodedata.normalize("NFKC", name).translate(LOOKALIKES)
    return re.sub(r"(?<!\d) | (?!\d)", "", name.casefold()) if " " in name else name.casefold()


def word(text: str) -> str:
    """For headings and other words of ours, punctuation and accents do not count either."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", text).casefold()))


def parts(text: str, separators: str) -> list[str]:
    return [part.strip() for part in re.split(f"[{separators}]", text) if part.strip()]


def yes_or_no(cell: Cell) -> bool:
    answer = re.sub(r"\.0*$", "", key(text_of(cell)))
    if answer not in YES + NO:
        raise CellError(f"expected yes or no, not {shown(cell)}")
    return answer in YES


class Spellings:
    """Gives each name as it was first spelt."""

    def __init__(self) -> None:
        self.first: dict[str, str] = {}

    def __call__(self, cell: Cell) -> str:
        name = text_of(cell)
        return self.first.setdefault(key(name), name)
