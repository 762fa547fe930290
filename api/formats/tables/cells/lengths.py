"""Lengths of time, in whole seconds."""

from __future__ import annotations

import re
from datetime import date, datetime, time, timedelta

from cadenza.formats.tables.cells.names import shown, word
from cadenza.formats.tables.cells.numbers import LARGEST, NUMBER, from_digits, number, plain_text
from cadenza.formats.tables.faults import CellError
from cadenza.formats.tables.sources.sheet import Cell

MINUTE, HOUR, DAY, WEEK = 60, 3600, 86_400, 604_800
UNITS = {
    name: seconds
    for seconds, names in {
        1: "s sec secs second seconds sek sekunden",
        MINUTE: "m min mins minute minutes mn minuten minutos",
        HOUR: "h hr hrs hour hours std stunden heures horas",
        DAY: "d day days tag tage jours dias",
        WEEK: "w wk wks week weeks",
    }.items()
    for name in names.split()
}
CLOCK = re.compile(
    r"(?:([0-9]{1,5}) ?d(?:ays?)?,? ?)?([0-9]{1,6}):([0-5][0-9])(?::([0-5][0-9](?:[.,][0-9]+)?))?"
    r" ?(am|pm|h|hrs?|hours?)?"
)
AMOUNT = re.compile(rf"({NUMBER}) ?([a-z]*)\.?(?:,? and |,? ?)")
DAY_ZERO = datetime(1899, 12, 31)  # Excel shows a day or more in a time cell as a date after this


def unit_in(text: str) -> int | None:
    return UNITS.get(word(text))


def hour_of_day(digits: str, half: str) -> int:
    """`half` is "a" or "p" on a 12-hour clock, and else empty."""
    return int(digits) % 12 + 12 * (half == "p") if half else int(digits)


def length(cell: Cell, unit: int, decimal: str | None) -> int:
    """`unit` is that of a bare number."""
    seconds = _seconds(cell, unit, decimal)
    if seconds < 0:
        raise CellError(f"{shown(cell)} is negative")
    if seconds > LARGEST:
        raise CellError(f"{shown(cell)} is beyond the limit of 300 years")
    return round(seconds) or int(seconds > 0)


def _seconds(cell: Cell, unit: int, decimal: str | None) -> float:
    if isinstance(cell, int | float):
        return number(cell, decimal) * unit
    if isinstance(cell, timedelta):
        return cell.total_seconds()
    if isinstance(cell, time):
        return cell.hour * HOUR + cell.minute * MINUTE + cell.second + cell.microsecond / 1e6
    if isinstance(cell, date):
        moment = cell if isinstance(cell, datetime) else datetime.combine(cell, time())
        if moment.year > 1900 or moment.tzinfo:
            raise CellError(f"{shown(cell)} is a date, and not a length of time")
        return (moment - DAY_ZERO).total_seconds()
    text = plain_text(cell)
    sign = -1 if text.startswith("-") else 1
    text = text[1:].lstrip() if text.startswith(("-", "+")) else text
    if re.fullmatch(NUMBER, text):
        return sign * from_digits(text, decimal) * unit
    seconds = _on_a_clock(text) if ":" in text else _in_units(text, decimal)
    if seconds is None:
        raise CellError(f"expected a length of time like 90, 1:30 or 1.5 h, not {shown(cell)}")
    return sign * seconds


def _on_a_clock(text: str) -> float | None:
    if (found := CLOCK.fullmatch(text)) is None:
        return None
    days, hours, minutes, seconds, half = found.groups("0")
    whole_hours = hour_of_day(hours, half[0] if half in ("am", "pm") else "")
    rest = int(minutes) * MINUTE + float(seconds.replace(",", "."))
    return int(days) * DAY + whole_hours * HOUR + rest


def _in_units(text: str, decimal: str | None) -> float | None:
    """Such as "1h 30min", "1h30" and ISO's "PT1H30M"."""
    if re.fullmatch(r"p([0-9.]+[wd])*(t([0-9.]+[hms])+)?", text):
        text, decimal = text[1:].replace("t", ""), "."
    total, last, position = 0.0, 2 * WEEK, 0
    while found := AMOUNT.match(text, position):
        unit = UNITS.get(found[2])
        if not found[2] and last == HOUR and re.fullmatch("[0-5][0-9]", found[1]):
            unit = MINUTE
        if unit is None or unit >= last:
            return None
        total += from_digits(found[1], decimal) * unit
        last, position = unit, found.end()
    return total if 0 < position == len(text) else None
