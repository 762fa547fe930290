"""The activities of one cumulative resource, largest demand first."""

from collections.abc import Sequence
from typing import Any

import cython
from cython import longlong as i64

from cadenza.constraints.activity import Activity
from cadenza.constraints.temporal.working_time import WorkingTime
from cadenza.kernel.containers import Vector
from cadenza.kernel.literals import INFINITY
from cadenza.kernel.store import Store

if not cython.compiled:
    from cadenza.kernel.literals import negated


def largest_demand(store: Store, activity: Activity) -> int:
    return activity.demand if activity.amount < 0 else store.max(activity.amount)


class Users:
    """With a `limit`, the capacity is that variable, and `capacity` its upper bound as last read.

    Likewise the `demand` of an activity with an `amount` is the lower bound that was last read. So
    two rules must not share users that are `variable`.
    """

    def __init__(
        self,
        store: Store,
        activities: Sequence[Activity],
        capacity: i64,
        held: bool,
        calendar: WorkingTime | None,
        limit: i64 = -1,
    ) -> None:
        ranked = sorted(activities, key=lambda activity: -largest_demand(store, activity))
        self.count, self.capacity, self.held, self.calendar = len(ranked), capacity, held, calendar
        self.starts = Vector([store.checked(a.start) for a in ranked])
        self.ends = Vector([a.end for a in ranked])
        self.durations = Vector([a.duration for a in ranked])
        self.demands = Vector([a.demand for a in ranked])
        self.largests = Vector([largest_demand(store, a) for a in ranked])
        self.amounts, self.limit = Vector([a.amount for a in ranked]), limit
        self.variable = limit >= 0 or max(self.amounts.to_list(), default=-1) >= 0
        self.presences = Vector([store.checked(a.presence) for a in ranked])
        self.calendars: list[Any] = [a.calendar for a in ranked]
        self.pausing = Vector([a.calendar is not None for a in ranked])
        self.rigid = all([a.calendar is None and a.end < 0 for a in ranked])  # noqa: C419
        # Nobody can use a gap that is a break of the resource itself, so it may stay filled.
        self.gapped = Vector([not held and a.calendar not in (None, calendar) for a in ranked])

    if not cython.compiled:  # inline in the header

        def start(self, i: i64) -> i64:
            return self.starts.data[i]

        def end(self, i: i64) -> i64:
            return self.ends.data[i]

        def duration(self, i: i64) -> i64:
            return self.durations.data[i]

        def demand(self, i: i64) -> i64:
            return self.demands.data[i]

        def largest(self, i: i64) -> i64:
            return self.largests.data[i]

        def amount(self, i: i64) -> i64:
            return self.amounts.data[i]

        def demand_then(self, store: Store, i: i64) -> i64:
            return self.demand(i) if self.amount(i) < 0 else store.min_then(self.amount(i))

        def presence(self, i: i64) -> i64:
            return self.presences.data[i]

        def has_end(self, i: i64) -> bool:
            """Whether its duration varies, so that its end is a variable of its own."""
            return self.end(i) >= 0

        def end_var(self, i: i64) -> i64:
            """The variable that decides the end."""
            return self.end(i) if self.has_end(i) else self.start(i)

        def interruptible(self, i: i64) -> bool:
            return self.pausing.data[i] != 0

        def leaves_gaps(self, i: i64) -> bool:
            """Whether others may use the resource while it pauses."""
            return self.gapped.data[i] != 0

    def variables(self) -> list[int]:
        """The signed variables whose changes can add to the load."""
        times = [var for var in self.starts.to_list() + self.ends.to_list() if var >= 0]
        sizes = [var for var in [*self.amounts.to_list(), self.limit ^ 1] if var >= 0]
        signed = {var ^ side for var in times for side in (0, 1)}
        return [*signed, *{*self.presences.to_list(), *sizes}]

    def read_sizes(self, store: Store) -> None:
        if self.limit >= 0:
            self.capacity = store.ub(self.limit)
        for i in range(self.count if self.variable else 0):
            if self.amount(i) >= 0:
                self.demands.data[i] = store.lb(self.amount(i))

    def may_change(self, store: Store, in_scope: Vector, i: i64) -> bool:
        start, amount = self.start(i), self.amount(i)
        if in_scope.data[start] or amount < 0:
            return in_scope.data[start] != 0
        resizable = in_scope.data[amount] != 0 and store.lb(amount) < store.ub(amount)
        return resizable and store.lb(start) == store.ub(start)

    def near(self, store: Store, in_scope: Vector) -> list[Activity]:
        """Those that may change in scope, and the others that must run within their windows."""
        first, last = INFINITY, -INFINITY
        for i in range(self.count):
            if self.may_change(store, in_scope, i) and not store.is_false(self.presence(i)):
                first = min(first, store.lb(self.start(i)))
                last = max(last, self.end_at(i, store.ub(self.end_var(i))))
        near = []
        for i in range(self.count):
            start, presence = self.start(i), self.presence(i)
            if store.is_false(presence):
                continue
            if self.may_change(store, in_scope, i) or (
                store.lb(start) == store.ub(start) < last
                and self.end_at(i, store.lb(self.end_var(i))) > first
            ):
                near.append(self.activity(i))
        store.spend(self.count + 300 * len(near))
        return near

    def activity(self, i: i64) -> Activity:
        own = self.duration(i), self.presence(i), self.demand(i), self.calendars[i], self.end(i)
        return Activity(self.start(i), *own, self.amount(i))

    def with_only(self, store: Store, activities: Sequence[Activity]) -> "Users":
        return Users(store, activities, self.capacity, self.held, self.calendar, self.limit)

    def end_at(self, i: i64, value: i64) -> i64:
        """The end, for a value of `end_var(i)`."""
        return value if self.has_end(i) else self.end_from(i, value)

    def end_from(self, i: i64, start: i64) -> i64:
        """E_i(start), for a fixed duration."""
        if not self.interruptible(i):
            return start + self.duration(i)
        calendar: WorkingTime = self.calendars[i]
        return calendar.reach(calendar.worked(start) + self.duration(i))

    def bound_to_end_after(self, i: i64, time: i64) -> i64:
        """The activity ends after `time` iff `end_var(i)` reaches this: back(i, time + 1)."""
        if self.has_end(i):
            return time + 1
        if not self.interruptible(i):
            return time + 1 - self.duration(i)
        calendar: WorkingTime = self.calendars[i]
        return calendar.reach(calendar.worked(time) + 1 - self.duration(i))

    def earliest_end_then(self, store: Store, i: i64) -> i64:
        return self.end_at(i, store.min_then(self.end_var(i)))

    def cite_ends_after(self, store: Store, i: i64, time: i64) -> None:
        store.cite(self.end_var(i), self.bound_to_end_after(i, time))

    def capacity_then(self, store: Store) -> i64:
        return self.capacity if self.limit < 0 else store.max_then(self.limit)

    def cite_demand(self, store: Store, i: i64, demand: i64) -> None:
        if self.amount(i) >= 0:
            store.cite(self.amount(i), demand)

    def loads_at(self, i: i64, time: i64) -> bool:
        """Whether it does so at that time if it is in progress."""
        if not self.leaves_gaps(i):
            return True
        calendar: WorkingTime = self.calendars[i]
        return calendar.worked(time + 1) > calendar.worked(time)

    def next_work(self, i: i64, time: i64) -> i64:
        """The first period from `time` on that is no break of an interruptible activity."""
        calendar: WorkingTime = self.calendars[i]
        return calendar.reach(calendar.worked(time) + 1) - 1

    def work_until(self, i: i64, time: i64, end: i64) -> i64:
        """Where the work from that period is broken off, or `end` if that is earlier."""
        calendar: WorkingTime = self.calendars[i]
        time = self.next_work(i, time)
        return min(end, calendar.next_break(time)) if time < end else end

    def covered(self, store: Store, j: i64, first: i64, last: i64) -> bool:
        """Whether activity j was known to load the resource from `first` through `last`."""
        if store.max_then(self.start(j)) > first:
            return False
        if self.earliest_end_then(store, j) <= last or not store.was_true(self.presence(j)):
            return False
        if self.leaves_gaps(j):
            calendar: WorkingTime = self.calendars[j]
            return calendar.worked(last + 1) - calendar.worked(first) == last + 1 - first
        return True

    def cite_load(self, store: Store, i: i64, first: i64, last: i64, room: i64) -> i64:
        """Why all but activity i take more than `room` from `first` through `last`.

        Returns by how much more than that they have been shown to.
        """
        low, starts = store.low.data, self.starts.data
        for j in range(self.count):
            if room < 0:
                break
            if -low[negated(starts[j])] > first or j == i:
                continue
            if self.rigid and low[starts[j]] + self.duration(j) <= last:
                continue
            demand = self.demand_then(store, j)
            if demand and self.covered(store, j, first, last):
                if self.amount(j) >= 0:
                    demand = min(demand, room + 1)
                    store.cite(self.amount(j), demand)
                room -= demand
                store.cite_max(starts[j], first)
                self.cite_ends_after(store, j, last)
                store.cite_flag(self.presence(j))
        store.work += self.count >> 2
        return -room - 1

    def cite_no_room(self, store: Store, i: i64, first: i64, last: i64, demand: i64) -> None:
        """Why the others leave activity i less than that from `first` through `last`."""
        capacity = self.capacity_then(store)
        excess = self.cite_load(store, i, first, last, capacity - demand)
        if self.limit >= 0:
            store.cite_max(self.limit, capacity + excess)

    def cite_presence(self, store: Store, i: i64, pushed: i64) -> None:
        """For a bound on `pushed` that was raised on condition that activity i is present."""
        presence = self.presence(i)
        if presence != store.presence.data[pushed] and store.was_true(presence):
            store.cite_flag(presence)
