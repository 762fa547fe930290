"""A calendar's breaks within a range, listed only while they are few."""

from __future__ import annotations

from itertools import islice

from cadenza.time.calendars import Calendar, Interval

MOST_PAUSES = 1000  # of one operation


def breaks_of(calendar: Calendar | None, start: int, end: int, most: int) -> list[Interval] | None:
    """None if there are more than `most`."""
    if calendar is None:
        return []
    breaks = list(islice(calendar.breaks_between(start, end), most + 1))
    return breaks if len(breaks) <= most else None


def pauses_of(calendar: Calendar | None, start: int, end: int, work: int) -> list[Interval]:
    """Work that fills its whole range has run on through any break."""
    return [] if work >= end - start else breaks_of(calendar, start, end, MOST_PAUSES) or []
