"""The activities of one cumulative resource, largest demand first."""

from collections.abc import Sequence
from typing import Any

from cython import longlong as i64

from cadenza.constraints.activity import Activity
from cadenza.constraints.working_time import WorkingTime
from cadenza.kernel.containers import Vector
from cadenza.kernel.store import Store


class Users:
    def __init__(
        self,
        store: Store,
        activities: Sequence[Activity],
        capacity: i64,
        held: bool,
        calendar: WorkingTime | None,
    ) -> None:
        ranked = sorted(activities, key=lambda activity: -activity.demand)
        self.count, self.capacity, self.held, self.calendar = len(ranked), capacity, held, calendar
        self.start = Vector([store.checked(a.start) for a in ranked])
        self.end = Vector([a.end for a in ranked])
        self.duration = Vector([a.duration for a in ranked])
        self.demand = Vector([a.demand for a in ranked])
        self.presence = Vector([store.checked(a.presence) for a in ranked])
        self.calendars: list[Any] = [a.calendar for a in ranked]
        self.interruptible = Vector([a.calendar is not None for a in ranked])
        # Nobody can use a gap that is a break of the resource itself, so it may stay filled.
        self.leaves_gaps = Vector([not held and a.calendar not in (None, calendar) for a in ranked])

    def variables(self) -> list[int]:
        """The signed variables whose changes can add to the load."""
        times = [var for var in self.start.to_list() + self.end.to_list() if var >= 0]
        return [*{var ^ side for var in times for side in (0, 1)}, *{*self.presence.to_list()}]

    def end_from(self, i: i64, start: i64) -> i64:
        """E_i(start), for a fixed duration."""
        if not self.interruptible.data[i]:
            return start + self.duration.data[i]
        calendar: WorkingTime = self.calendars[i]
        return calendar.reach(calendar.worked(start) + self.duration.data[i])

    def end_var(self, i: i64) -> i64:
        """The variable that decides the end."""
        return self.start.data[i] if self.end.data[i] < 0 else self.end.data[i]

    def bound_to_end_after(self, i: i64, time: i64) -> i64:
        """The activity ends after `time` iff `end_var(i)` reaches this: back(i, time + 1)."""
        if self.end.data[i] >= 0:
            return time + 1
        if not self.interruptible.data[i]:
            return time + 1 - self.duration.data[i]
        calendar: WorkingTime = self.calendars[i]
        return calendar.reach(calendar.worked(time) + 1 - self.duration.data[i])

    def earliest_end_then(self, store: Store, i: i64) -> i64:
        bound = store.min_then(self.end_var(i))
        return bound if self.end.data[i] >= 0 else self.end_from(i, bound)

    def cite_presence(self, store: Store, i: i64, pushed: i64) -> None:
        """For a bound on `pushed` that was raised on condition that activity i is present."""
        presence = self.presence.data[i]
        if presence != store.presence.data[pushed] and store.was_true(presence):
            store.cite_flag(presence)
