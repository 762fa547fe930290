"""A machine's week, from text like "mon-fri 06:00-14:00, 14:30-22:00; sat 08:00-12:00"."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import groupby
from typing import Any, TypeAlias

from cadenza.formats.tables.cells.lengths import DAY, HOUR, MINUTE, hour_of_day
from cadenza.formats.tables.cells.names import LOOKALIKES, shown
from cadenza.formats.tables.cells.numbers import plain_text
from cadenza.formats.tables.faults import CellError
from cadenza.formats.tables.sources.sheet import Cell
from cadenza.time.shifts import DAYS

Shift: TypeAlias = tuple[int, int, int]  # the weekday, and start and end in seconds from its 0:00
Hours: TypeAlias = tuple[int, int]
Week: TypeAlias = tuple[Shift, ...]

TO = r" ?(?:-|to\b|through\b) ?"
HOUR_OF_DAY = r"([0-9]{1,2})(?:[:.h]?([0-5][0-9]))?(?::00)? ?(?:([ap])\.?m\b\.?|h\b)?"
HOURS = re.compile(f"{HOUR_OF_DAY}{TO}{HOUR_OF_DAY}")
DAY_RANGE = re.compile(rf"([a-z]+)\.?(?:{TO}([a-z]+)\.?)?")
OFF = re.compile(r"(?:closed|off)\b")
FILLER = re.compile(r"(?:[ ,:|&+/]|and\b)*")
SHORTHANDS = {
    r"24/7|24x7|always": "mon-sun",
    r"24/5": "mon-fri",
    r"daily|every ?day": "mon-sun",
    r"weekdays?": "mon-fri",
    r"weekends?": "sat-sun",
    r"24 ?h(?:ours)?|all day": "0-24",
}
EXAMPLE = "shifts read like 'mon-fri 06:00-14:00; sat 08:00-12:00'"
GERMAN_DAYS = {"di": 1, "mi": 2, "do": 3, "so": 6}  # the others begin as in English


def week(cell: Cell) -> Week:
    """Hours without days hold for every day, and days without hours are worked whole."""
    text = plain_text(cell).translate(LOOKALIKES)
    for pattern, meaning in SHORTHANDS.items():
        text = re.sub(rf"(?<![-:\w])(?<!- )(?:{pattern})\b", meaning, text)
    groups: list[tuple[list[int], list[Hours]]] = []
    for part in text.split(";"):
        runs = [
            (kind, [own for _, own in run])
            for kind, run in groupby(_pieces(part, cell), lambda piece: piece[0])
        ]
        kinds = [kind for kind, _ in runs]
        if kinds == ["hours"]:  # more hours for the days before them
            runs.insert(0, ("days", [groups[-1][0] if groups else list(range(7))]))
        elif kinds == ["days"]:
            runs.append(("hours", [[(0, DAY)]]))
        if len(runs) % 2:
            raise _unreadable(cell)
        for pair in zip(runs[::2], runs[1::2], strict=True):
            own = {kind: [item for piece in pieces for item in piece] for kind, pieces in pair}
            groups.append((own["days"], own["hours"]))
    off = {day for days, hours in groups if not hours for day in days}
    shifts = {(day, *span) for days, hours in groups for day in set(days) - off for span in hours}
    if not shifts:
        raise _unreadable(cell)
    return tuple(sorted(shifts))


def _pieces(text: str, cell: Cell) -> Iterator[tuple[str, list[Any]]]:
    """Each is some "days" or some "hours"; a day that is off has none."""
    position = _skip(text, 0)
    while position < len(text):
        if found := HOURS.match(text, position):
            yield "hours", [_hours(found, cell)]
        elif found := OFF.match(text, position):
            yield "hours", []
        elif found := DAY_RANGE.match(text, position):
            first, last = _day(found[1]), _day(found[2] or found[1])
            yield "days", [(first + k) % 7 for k in range((last - first) % 7 + 1)]
        else:
            raise _unreadable(cell)
        position = _skip(text, found.end())


def _skip(text: str, position: int) -> int:
    filler = FILLER.match(text, position)
    return position if filler is None else filler.end()


def _day(name: str) -> int:
    for number, day in enumerate(DAYS):
        if len(name) >= 2 and (day + "s").startswith(name):
            return number
    if name not in GERMAN_DAYS:
        raise CellError(f"{shown(name)} is not a day of the week; {EXAMPLE}")
    return GERMAN_DAYS[name]


def _hours(found: re.Match[str], cell: Cell) -> tuple[int, int]:
    """A shift that does not end later in the day ends on the next."""
    from_hour, from_minute, from_half, to_hour, to_minute, to_half = found.groups("")
    if to_half == "p" and not from_half and int(from_hour) <= 12:  # as in 8-5pm and 1-5pm
        from_half = "p" if int(from_hour) % 12 < int(to_hour) % 12 else "a"
    begin = hour_of_day(from_hour, from_half) * HOUR + int(from_minute or 0) * MINUTE
    end = hour_of_day(to_hour, to_half) * HOUR + int(to_minute or 0) * MINUTE
    if begin >= DAY or end > DAY or bool(from_half) != bool(to_half):
        raise _unreadable(cell)
    if 0 < end < begin < 12 * HOUR and not (from_half or to_hour.startswith("0")):
        # Such as 8-5, which hardly means 21 hours.
        raise CellError(
            f"in {shown(found[0])}, write the end on the 24-hour clock, or add am and pm"
        )
    return begin, end if end > begin else end + DAY


def _unreadable(cell: Cell) -> CellError:
    return CellError(f"{shown(cell)} cannot be read; {EXAMPLE}")
