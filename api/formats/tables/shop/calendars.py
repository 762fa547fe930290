"""When each machine works: its shifts, less the times at which it is closed."""

from __future__ import annotations

from datetime import timedelta, timezone
from itertools import pairwise

from cadenza.formats.tables.cells.lengths import DAY, HOUR, MINUTE, WEEK
from cadenza.formats.tables.cells.shifts import Week
from cadenza.formats.tables.shop.clock import Clock
from cadenza.formats.tables.shop.machines import Machine, Machines
from cadenza.formats.tables.table import Table
from cadenza.limits import MAX_CALENDAR_DAYS
from cadenza.time.calendars import Calendar, Interval, merged
from cadenza.time.shifts import DAYS
from cadenza.time.timeline import Timeline

SPARE_DAYS = 730  # where clocks change, shifts are listed for this long after the work must be done


def read_closures(table: Table, machines: Machines, clock: Clock) -> list[Interval]:
    """Tell each machine when it is closed, and return when the whole shop is."""
    starts, ends = clock.times("closed", "from"), clock.times("closed", "to")
    evenings, whole_shop = clock.ends_of_days("closed", "from"), []
    for row, which in enumerate(table.read("machine", machines.existing)):
        start, end = starts[row], ends[row] if table.is_given(row, "to") else evenings[row]
        if start is not None and end is None and not table.is_given(row, "to"):
            table.fault(row, "to", "without a date, a closure needs its end")
        elif start is not None and end is not None and end <= start:
            table.fault(row, "to", "the closure does not end after it starts")
        elif start is not None and end is not None and end > 0:
            for machine in which or ():
                machine.closed.append((max(start, 0), end))
            whole_shop += [(max(start, 0), end)] * (which is None)
    return whole_shop


class Calendars:
    def __init__(self, clock: Clock, closed: list[Interval], latest: int, most_work: int) -> None:
        """`latest` is the last release, and `most_work` the most that a machine may be given."""
        self.timeline, self.unit, self.closed = clock.timeline, clock.unit, closed
        self.latest, self.most_work = latest, most_work
        self.made: dict[tuple[Week | None, tuple[Interval, ...]], Calendar] = {}
        self.weeks: dict[Week, Calendar] = {}

    def of(self, machine: Machine | None) -> Calendar | None:
        week = machine.week if machine else None
        closed = merged(self.closed + (machine.closed if machine else []))
        if (week, closed) not in self.made:
            shifts = self._of_week(week) if week else Calendar()
            self.made[week, closed] = Calendar(
                shifts.pattern, shifts.period, shifts.one_off + closed
            )
        calendar = self.made[week, closed]
        return calendar if calendar.has_breaks else None

    def _of_week(self, week: Week) -> Calendar:
        assert self.timeline is not None
        if week not in self.weeks:
            zone, calendar = self.timeline.zone, self._repeating(week, self.timeline)
            steady = zone is None or isinstance(zone, timezone) or not calendar.has_breaks
            self.weeks[week] = calendar if steady else self._listed(week, self.timeline)
        return self.weeks[week]

    def _repeating(self, week: Week, timeline: Timeline) -> Calendar:
        start = timeline.start
        into_week = start.weekday() * DAY + start.hour * HOUR + start.minute * MINUTE + start.second
        worked: list[Interval] = []
        for day, begin, end in week:
            first = (day * DAY + begin - into_week) % WEEK
            last = first + end - begin
            worked += [(first, min(last, WEEK)), (0, max(last - WEEK, 0))]
        edges = [(0, 0), *merged(worked), (WEEK, WEEK)]
        breaks = [(a[1] // self.unit, b[0] // self.unit) for a, b in pairwise(edges) if a[1] < b[0]]
        return Calendar(breaks, WEEK // self.unit)

    def _listed(self, week: Week, timeline: Timeline) -> Calendar:
        shifts: dict[str, list[str]] = {}
        for day, begin, end in week:
            hours = [f"{at % DAY // HOUR}:{at % HOUR // MINUTE:02}" for at in (begin, end)]
            shifts.setdefault(DAYS[day], []).append("-".join(hours))
        weeks = 3 * self.most_work * self.unit // sum(end - begin for _, begin, end in week)
        days = min(self.latest * self.unit // DAY + 7 * weeks + SPARE_DAYS, MAX_CALENDAR_DAYS)
        return timeline.calendar(shifts, until=timeline.start.date() + timedelta(days))
