"""Times and lengths for messages: dates and units with a timeline, and else plain numbers."""

from __future__ import annotations

from datetime import timedelta

from cadenza.errors import ModelError
from cadenza.time.timeline import Timeline

UNITS = (("d", timedelta(days=1)), ("h", timedelta(hours=1)), ("min", timedelta(minutes=1)))


def time_words(timeline: Timeline | None, time: int, prefix: str = "") -> str:
    """Such as "2027-03-02 10:00". `prefix` goes before a plain number."""
    try:
        if timeline is not None:
            return str(timeline.to_datetime(time).replace(tzinfo=None)).removesuffix(":00")
    except ModelError:  # beyond the years that have dates
        pass
    return f"{prefix}{time}"


def length_words(timeline: Timeline | None, periods: int) -> str:
    """Such as "45 min", in the largest unit that divides the timeline's."""
    if timeline is None:
        return str(periods)
    for name, unit in UNITS:
        if not timeline.unit % unit:
            return f"{periods * (timeline.unit // unit)} {name}"
    return f"{periods * timeline.unit.total_seconds():.15g} s"
