"""A plan's times and lengths as a planner reads them."""

from __future__ import annotations

from datetime import datetime, time, timedelta

from cadenza.time.timeline import Timeline
from cadenza.time.wording import on_the_wall

DAY = timedelta(days=1)


class Clock:
    """Without a timeline, or past the year 9999, times stay plain numbers."""

    def __init__(self, timeline: Timeline | None) -> None:
        self.timeline = timeline

    def moment(self, when: int) -> datetime | int:
        """What the clock on the wall shows. It has no zone, as a spreadsheet cannot hold one."""
        return on_the_wall(self.timeline, when)

    @property
    def counts_days(self) -> bool:
        """Whether times of day would say nothing."""
        line = self.timeline
        return line is not None and not line.unit % DAY and line.start.time() == time()

    def moment_text(self, when: int, closing: bool = False) -> str:
        """An end or a due date is `closing`: at midnight, it belongs to the day that is over."""
        moment = self.moment(when)
        if isinstance(moment, int):
            return f"{moment:,}"
        hour = f"{moment:%H:%M:%S}".removesuffix(":00")
        if self.counts_days:  # a change of the clocks moves whole days by an hour
            moment, hour = moment + DAY / 2 - closing * DAY, ""
        elif closing and moment.time() == time() and when > 0:
            moment, hour = moment - DAY, "24:00"
        return f"{moment:%a} {moment.day} {moment:%b %Y} {hour}".rstrip()

    def length_text(self, periods: int) -> str:
        """In hours, since a day of work is seldom 24 of them; in days only if periods are days."""
        if self.timeline is None:
            return f"{periods:,}"
        unit = self.timeline.unit
        if not unit % DAY:
            return f"{periods * unit.days:,} d"
        minutes, micros = divmod(periods * (unit // timedelta.resolution), 60_000_000)
        hours, minutes = divmod(minutes, 60)
        parts = [(hours, f"{hours:,} h"), (minutes, f"{minutes} min")]
        parts.append((micros, f"{micros / 1e6:.8g} s"))
        return " ".join(words for amount, words in parts if amount) or "0 min"
