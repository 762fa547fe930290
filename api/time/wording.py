"""Times and lengths for messages: dates and units with a timeline, and else plain numbers."""

from __future__ import annotations

from datetime import datetime, timedelta

from cadenza.errors import ModelError
from cadenza.time.timeline import Timeline

UNITS = (("d", timedelta(days=1)), ("h", timedelta(hours=1)), ("min", timedelta(minutes=1)))


def on_the_wall(timeline: Timeline | None, time: int) -> datetime | int:
    """What the clock shows, with no zone. Beyond the years that have dates, the number stays."""
    try:
        return time if timeline is None else timeline.to_datetime(time).replace(tzinfo=None)
    except ModelError:
        return time


def time_words(timeline: Timeline | None, time: int, prefix: str = "") -> str:
    """Such as "2027-03-02 10:00". `prefix` goes before a plain number."""
    moment = on_the_wall(timeline, time)
    return f"{prefix}{time}" if isinstance(moment, int) else str(moment).removesuffix(":00")


def length_words(timeline: Timeline | None, periods: int) -> str:
    """Such as "45 min", in the largest unit that divides the timeline's."""
    if timeline is None:
        return str(periods)
    for name, unit in UNITS:
        if not timeline.unit % unit:
            return f"{periods * (timeline.unit // unit)} {name}"
    return f"{periods * timeline.unit.total_seconds():.15g} s"
