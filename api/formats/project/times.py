"""Calendars and the timeline, to and from a project file."""

from datetime import datetime, timedelta, tzinfo
from typing import Any

from cadenza.formats import json_values as js
from cadenza.formats.errors import FormatError
from cadenza.formats.project.entries import (
    Entry,
    given,
    list_at,
    mapping_at,
    name_at,
    number_at,
    pairs,
    refusal,
)
from cadenza.time.calendars import Calendar
from cadenza.time.timeline import Timeline

CALENDAR = frozenset({"breaks", "period", "holidays"})
TIMELINE = frozenset({"start", "unit", "zone"})
UNITS = ("days", "hours", "minutes", "seconds", "microseconds")


def read_calendar(value: Any) -> Calendar:
    entry = js.record(value, CALENDAR)
    breaks, holidays = (pairs(list_at(entry, key), repr(key)) for key in ("breaks", "holidays"))
    return Calendar(breaks, number_at(entry, "period"), holidays)


def calendar_entry(calendar: Calendar) -> Entry:
    if calendar.period is None:
        return {"breaks": calendar.one_off}
    return given(breaks=calendar.pattern, period=calendar.period, holidays=calendar.one_off or None)


def read_timeline(value: Any) -> Timeline:
    entry = js.record(value, TIMELINE, "start", "unit")
    parts = js.record(mapping_at(entry, "unit"), frozenset(UNITS))
    try:
        start = datetime.fromisoformat(entry["start"])
    except (TypeError, ValueError):
        raise js.mismatch(entry["start"], "'start'", 'a time like "2027-03-01T06:00"') from None
    try:
        unit = timedelta(**{key: number_at(parts, key) or 0 for key in UNITS})
        return Timeline(start, unit, name_at(entry, "zone"))
    except OverflowError:
        raise FormatError("its start or unit is outside the years 1 to 9999") from None


def timeline_entry(timeline: Timeline) -> Entry:
    name, unit = next(
        (name, unit) for name in UNITS if not timeline.unit % (unit := timedelta(**{name: 1}))
    )
    zone = None if timeline.zone is None else _zone_name(timeline.zone)
    return given(start=timeline.start.isoformat(), unit={name: timeline.unit // unit}, zone=zone)


def _zone_name(zone: tzinfo) -> str | None:
    """None for a fixed offset, which the start shows."""
    name = getattr(zone, "key", None) or getattr(zone, "zone", None)  # of zoneinfo and of pytz
    if isinstance(name, str):
        return name
    if zone.utcoffset(None) is not None:
        return None
    _, found, name = str(getattr(zone, "_filename", "")).rpartition("zoneinfo/")  # of dateutil
    if not found:
        raise refusal(f"the time zone {zone!r}, which has no name such as 'Europe/Berlin'")
    return name
