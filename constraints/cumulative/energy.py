"""What activities need of a resource within a window, and the generalised explanation of that.

From Kreter, Schutt and Stuckey, section 4.3. Breaks count as periods of use, and of supply, exactly
when the resource is held in them.
"""

from cython import longlong as i64

from cadenza.constraints.cumulative.users import Users
from cadenza.constraints.temporal.working_time import WorkingTime
from cadenza.kernel.containers import Vector
from cadenza.kernel.store import Store


class Energy:
    def __init__(self, users: Users) -> None:
        self.users = users
        self.needs = Vector([0] * users.count)

    def clock(self, i: i64, time: i64) -> i64:
        """The periods before `time` in which activity i, if in progress, uses the resource."""
        if self.users.held or not self.users.interruptible(i):
            return time
        calendar: WorkingTime = self.users.calendars[i]
        return calendar.worked(time)

    def after(self, i: i64, time: i64, periods: i64) -> i64:
        """The first time that is `periods` later on that clock."""
        if self.users.held or not self.users.interruptible(i):
            return time + periods
        calendar: WorkingTime = self.users.calendars[i]
        return calendar.reach(calendar.worked(time) + periods)

    def before(self, i: i64, time: i64, periods: i64) -> i64:
        """The last time that is `periods` earlier."""
        return self.after(i, time, 1 - periods) - 1

    def supply(self, time: i64) -> i64:
        """The energy that the resource offers before `time`."""
        if self.users.held or self.users.calendar is None:
            return self.users.capacity * time
        return self.users.capacity * self.users.calendar.worked(time)

    def need_then(self, store: Store, i: i64, begin: i64, end: i64) -> i64:
        """The periods of [begin, end) that activity i was sure to use: the paper's p_i(a, b)."""
        users = self.users
        if not store.was_true(users.presence(i)):
            return 0
        lst = self.clock(i, max(begin, store.max_then(users.start(i))))
        ect = self.clock(i, min(end, users.earliest_end_then(store, i)))
        shifted = min(users.duration(i), ect - self.clock(i, begin), self.clock(i, end) - lst)
        return max(0, shifted, ect - lst)

    def cite_need(self, store: Store, i: i64, begin: i64, end: i64, periods: i64) -> None:
        """The widest bounds that keep that many periods in the window: left() and right()."""
        users = self.users
        if periods > users.duration(i):  # only a compulsory part can promise so much
            begin = max(begin, store.max_then(users.start(i)))
            end = self.after(i, begin, periods)
        users.cite_ends_after(store, i, self.after(i, begin, periods) - 1)
        store.cite_max(users.start(i), self.before(i, end, periods))
        store.cite_flag(users.presence(i))

    def cite_overload(self, store: Store, begin: i64, end: i64, pushed: i64, periods: i64) -> None:
        """Why the window is overloaded, once activity `pushed` (if not -1) uses `periods` of it."""
        users, needs = self.users, self.needs.data
        users.capacity = users.capacity_then(store)
        if users.limit >= 0:
            store.cite_max(users.limit, users.capacity)
        excess = self.supply(begin) - self.supply(end) - 1
        for i in range(users.count):
            needs[i] = periods if i == pushed else self.need_then(store, i, begin, end)
            excess += needs[i] * users.demand_then(store, i)
        for i in range(users.count - 1, -1, -1):
            demand = users.demand_then(store, i)
            if i == pushed:
                users.cite_demand(store, i, demand)
            elif needs[i] and demand:
                spared = min(needs[i], excess // demand)
                excess -= spared * demand
                if needs[i] > spared:
                    self.cite_need(store, i, begin, end, needs[i] - spared)
                    users.cite_demand(store, i, demand)
