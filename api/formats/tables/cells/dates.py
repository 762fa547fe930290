"""Dates, with or without a time of day."""

from __future__ import annotations

import re
import warnings
from datetime import UTC, date, datetime, timedelta, timezone

from cadenza.formats.tables.cells.lengths import hour_of_day
from cadenza.formats.tables.cells.names import shown
from cadenza.formats.tables.cells.numbers import plain_text
from cadenza.formats.tables.faults import CellError
from cadenza.formats.tables.sources.sheet import Cell

YEARS = range(1970, 2200)
NUMERIC = re.compile(
    r"(?:[a-z]{2,9}[.,]* )?([0-9]{1,4})([-./]) ?([0-9]{1,2})\2 ?([0-9]{1,4})(?![0-9])\.?"
    r"(?:(?:t|,? (?:at )?)(.+))?"
)
TIME_OF_DAY = re.compile(
    r"([0-9]{1,2})(?:[:.h]([0-5][0-9])(?:[:.]([0-5][0-9](?:[.,][0-9]+)?))?)?"
    r" ?(?:([ap])\.? ?m\.?|h|uhr)? ?(z|utc|gmt|[-+][01][0-9](?::?[0-5][0-9])?)?"
)
MONTH_NAME = re.compile("jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec")
WHICH_FIRST = "say which with --day-first or --month-first"


def day_comes_first(text: str) -> bool | None:
    """What a text such as 15/03/2027 shows about its file, if anything."""
    found = NUMERIC.fullmatch(plain_text(text))
    if found is None or len(found[1]) > 2 or found[2] == ".":
        return None
    first, second = int(found[1]), int(found[3])
    return None if (first > 12) == (second > 12) else first > 12


class OpenOrderError(CellError):
    """The day and the month may be either way round."""

    is_told_once = True


def moment(cell: Cell, day_first: bool | None) -> date | None:
    """A date or a datetime, to the second. None if the cell does not look like one."""
    try:
        found = cell if isinstance(cell, date) else _from_text(plain_text(cell), day_first)
    except (ValueError, OverflowError) as error:
        raise CellError(f"{shown(cell)} is not a date: {error}") from None
    if found is not None and found.year not in YEARS:
        raise CellError(f"{shown(cell)} is not within the years {YEARS[0]} to {YEARS[-1]}")
    if isinstance(found, datetime) and found.microsecond:
        return (found + timedelta(seconds=0.5)).replace(microsecond=0)
    return found


def _from_text(text: str, day_first: bool | None) -> date | None:
    if re.fullmatch("20[0-9]{2}[01][0-9][0-3][0-9]", text):
        return date.fromisoformat(text)
    text = re.sub(
        r"^([0-9]{4})[年년] ?([0-9]+)[月월] ?([0-9]+)[日일] ?", r"\1-\2-\3 ", text
    ).strip()
    if (found := NUMERIC.fullmatch(text)) is None:
        return _with_month_name(text) if MONTH_NAME.search(text) and len(text) < 80 else None
    first, mark, second, third, rest = found.groups()
    if len(first) == 4:
        day = date(int(first), int(second), int(third))
    elif len(third) == 2 and mark == "-":
        raise ValueError("the year may be first or last; write it in full")
    elif len(third) in (2, 4):
        if mark != "." and day_first is None and int(first) != int(second):
            if max(int(first), int(second)) <= 12:
                raise OpenOrderError(
                    f"{shown(text)} may be day-first or month-first; {WHICH_FIRST}"
                )
            day_first = int(first) > 12
        number, month = (first, second) if day_first or mark == "." else (second, first)
        day = date(int(third) + 2000 * (len(third) == 2), int(month), int(number))
    else:
        return None
    return day if rest is None else _at(day, rest)


def _at(day: date, text: str) -> datetime:
    if (found := TIME_OF_DAY.fullmatch(text)) is None:
        raise ValueError("the time of day should read like 14:00 or 2:00 PM")
    hours, minutes, seconds, half, offset = found.groups("")
    elapsed = timedelta(
        hours=hour_of_day(hours, half),
        minutes=int(minutes or 0),
        seconds=float(seconds.replace(",", ".") or 0),
    )
    if elapsed > timedelta(days=1) or (half and int(hours) > 12):
        raise ValueError("there is no such hour")
    zone = UTC if offset else None
    if offset[:1] in ("+", "-"):
        minutes_east = int(offset[1:3]) * 60 + int(offset[3:].lstrip(":") or 0)
        zone = timezone(timedelta(minutes=minutes_east if offset[0] == "+" else -minutes_east))
    return datetime(day.year, day.month, day.day, tzinfo=zone) + elapsed


def _with_month_name(text: str) -> date:
    """dateutil fills in what a text lacks, so it is asked twice, with other fillings."""
    from dateutil import parser

    with warnings.catch_warnings():
        warnings.simplefilter("error")
        try:
            one, other = (
                parser.parse(text.upper(), default=datetime(2000 + 4 * k, 1, 1 + k, k))
                for k in (0, 1)
            )
        except (ValueError, ArithmeticError, Warning):
            raise ValueError("it should read like 15 Mar 2027") from None
    if one.date() != other.date():
        raise ValueError("it needs a day, a month and a year")
    return one if one == other else one.date()
