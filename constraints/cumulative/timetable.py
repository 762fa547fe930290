"""Time-table check and filtering (Kreter, Schutt and Stuckey, sections 4.1 and 4.2).

The compulsory parts [lst, ect) must fit under the capacity, and no activity may be at work where
the compulsory parts of the others leave it too little. Both are explained at one point in time.
"""

from cython import longlong as i64

from cadenza.constraints.cumulative.profile import Profile
from cadenza.constraints.cumulative.users import Users
from cadenza.constraints.working_time import WorkingTime
from cadenza.kernel.containers import Vector
from cadenza.kernel.engine import Engine
from cadenza.kernel.literals import INFINITY, TRUE
from cadenza.kernel.priorities import TIMETABLE
from cadenza.kernel.propagator import Propagator
from cadenza.kernel.store import Store

# A segment this many durations long is passed in one jump, so that no cost grows with its length.
LONG_JUMP = 4


class Timetable(Propagator):
    def __init__(self, engine: Engine, users: Users, filters: bool) -> None:
        self.users, self.filters, self.profile = users, filters, Profile()
        self.simple = {*users.presence.to_list()} == {TRUE} and max(users.end.to_list()) < 0
        # The bounds and compulsory parts that the profile was made from.
        self.est, self.ect = Vector([-INFINITY] * users.count), Vector([0] * users.count)
        self.lst, self.lct = Vector([INFINITY] * users.count), Vector([0] * users.count)
        self.part_start, self.part_end = Vector([0] * users.count), Vector([0] * users.count)
        self.present = Vector([0] * users.count)
        # What changed since the last run, the only things that can lead to a new inference.
        self.moved_in = Vector([0] * users.count)
        self.reshaped = False
        self.raised_from = self.raised_to = 0
        self.runs, self.run_cell = 0, engine.store.new_cell(-1)
        engine.add(self, "timetable", TIMETABLE)
        for var in users.variables():
            engine.watch(self, var)

    def propagate(self, store: Store) -> bool:
        users = self.users
        self.raised_from, self.raised_to = INFINITY, -INFINITY
        if store.cells.data[self.run_cell] != self.runs:  # the search has backtracked
            self.raised_from, self.raised_to = -INFINITY, INFINITY
        self.runs += 1
        store.set_cell(self.run_cell, self.runs)
        store.work += users.count >> 1
        low, start, est, lst = store.low.data, users.start.data, self.est.data, self.lst.data
        for i in range(users.count):
            moved = low[start[i]] != est[i] or -low[start[i] ^ 1] != lst[i]
            if moved or (not self.simple and self.changed_otherwise(store, i)):
                self.refresh(store, i)
        if not self.check(store):
            return False
        if not self.filters:
            return True
        ect, lct, moved_in = self.ect.data, self.lct.data, self.moved_in.data
        first, last, spare = self.raised_from, self.raised_to, users.capacity - self.profile.peak
        for i in range(users.count):
            if users.demand.data[i] <= spare:
                break
            if self.simple:
                if est[i] == lst[i]:
                    continue
            elif store.is_false(users.presence.data[i]):
                continue
            moved = moved_in[i] == self.runs
            if (moved or (est[i] < last and ect[i] > first)) and not self.push_start(store, i):
                return False
            if (moved or (lst[i] < last and lct[i] > first)) and not self.push_end(store, i):
                return False
        return True

    def changed_otherwise(self, store: Store, i: i64) -> bool:
        """Whether its presence or an end of its own has changed since the last run."""
        end, low = self.users.end.data[i], store.low.data
        if end >= 0 and (low[end] != self.ect.data[i] or -low[end ^ 1] != self.lct.data[i]):
            return True
        return store.is_true(self.users.presence.data[i]) != self.present.data[i]

    def refresh(self, store: Store, i: i64) -> None:
        users, low = self.users, store.low.data
        self.present.data[i] = store.is_true(users.presence.data[i])
        est, lst = low[users.start.data[i]], -low[users.start.data[i] ^ 1]
        end = users.end.data[i]
        if end >= 0:
            self.ect.data[i], self.lct.data[i] = low[end], -low[end ^ 1]
        else:
            if est != self.est.data[i]:
                self.ect.data[i] = users.end_from(i, est)
            if lst != self.lst.data[i]:
                self.lct.data[i] = users.end_from(i, lst)
        self.est.data[i], self.lst.data[i], self.moved_in.data[i] = est, lst, self.runs
        ect = self.ect.data[i]
        if lst >= ect or not self.present.data[i]:
            lst = ect = 0
        if lst != self.part_start.data[i] or ect != self.part_end.data[i]:
            self.stack(i, -1)
            self.part_start.data[i], self.part_end.data[i] = lst, ect
            self.stack(i, 1)
            self.reshaped = True
            if lst < ect:
                self.raised_from = min(self.raised_from, lst)
                self.raised_to = max(self.raised_to, ect)

    def stack(self, i: i64, count: i64) -> None:
        """Put a compulsory part on the profile (count 1) or take it off (-1), less its gaps."""
        start, end, demand = (
            self.part_start.data[i],
            self.part_end.data[i],
            self.users.demand.data[i],
        )
        while start < end:
            stop = end
            if self.users.leaves_gaps.data[i]:
                calendar: WorkingTime = self.users.calendars[i]
                start = calendar.reach(calendar.worked(start) + 1) - 1
                if start >= end:
                    break
                stop = min(end, calendar.next_break(start))
            self.profile.add_corner(start, demand, count)
            self.profile.add_corner(stop, -demand, count)
            start = stop

    def check(self, store: Store) -> bool:
        profile = self.profile
        if self.reshaped:
            self.reshaped = False
            profile.sum_up()
        if profile.peak <= self.users.capacity:
            return True
        k: i64 = 0
        while profile.height.data[k] < profile.peak:
            k += 1
        middle = (profile.time.data[k] + profile.time.data[k + 1] - 1) >> 1
        return store.fail(self.index, self.note(store, -1, middle, middle))

    def blocks(self, i: i64, segment: i64) -> bool:
        """Whether the others leave activity i too little room in a segment."""
        return self.profile.height.data[segment] + self.users.demand.data[
            i
        ] > self.users.capacity and not (
            self.part_start.data[i] <= self.profile.time.data[segment] < self.part_end.data[i]
        )

    def push_start(self, store: Store, i: i64) -> bool:
        """If it would be at work at a blocked point, the activity starts after that point."""
        users, times = self.users, self.profile.time.data
        var, est, ect = users.start.data[i], self.est.data[i], self.ect.data[i]
        k = self.profile.segment_at(est)
        while times[k] < ect:
            if not self.blocks(i, k):
                k += 1
                continue
            point = min(times[k + 1], ect) - 1
            if users.leaves_gaps.data[i]:
                calendar: WorkingTime = users.calendars[i]
                point = calendar.reach(calendar.worked(point + 1)) - 1
            if point < max(times[k], est):
                k += 1
                continue
            last = point
            if times[k + 1] - point > LONG_JUMP * users.duration.data[i]:
                last = times[k + 1] - 1
            est, note = last + 1, self.note(store, 2 * i, point, last)
            if not store.raise_if(users.presence.data[i], var, est, self.index, note):
                return False
            if store.low.data[var] < est or users.end.data[i] >= 0:
                break
            ect = users.end_from(i, est)
        return True

    def push_end(self, store: Store, i: i64) -> bool:
        """The mirror image: the activity ends by a blocked point."""
        users, times = self.users, self.profile.time.data
        var, lst, lct = users.end_var(i) ^ 1, self.lst.data[i], self.lct.data[i]
        k = self.profile.segment_at(lct - 1)
        while times[k + 1] > lst:
            if not self.blocks(i, k):
                k -= 1
                continue
            point = max(times[k], lst)
            if users.leaves_gaps.data[i]:
                calendar: WorkingTime = users.calendars[i]
                point = calendar.reach(calendar.worked(point) + 1) - 1
            if point >= min(times[k + 1], lct):
                k -= 1
                continue
            first = point
            if point - times[k] > LONG_JUMP * users.duration.data[i]:
                first = times[k]
            lst = users.bound_to_end_after(i, first) - 1
            note = self.note(store, 2 * i + 1, first, point)
            if not store.raise_if(users.presence.data[i], var, -lst, self.index, note):
                return False
            if store.low.data[var] < -lst or users.end.data[i] >= 0:
                break
            lct = first
        return True

    def note(self, store: Store, pushed: i64, first: i64, last: i64) -> i64:
        """`pushed` is 2i for the start of activity i, 2i + 1 for its end, -1 for an overload."""
        store.notes.push(pushed)
        store.notes.push_pair(first, last)
        return store.notes.size - 3

    def covered(self, store: Store, j: i64, first: i64, last: i64) -> bool:
        """Whether activity j was known to load the resource from `first` through `last`."""
        users = self.users
        if -store.min_then(users.start.data[j] ^ 1) > first:
            return False
        if users.earliest_end_then(store, j) <= last or not store.was_true(users.presence.data[j]):
            return False
        if users.leaves_gaps.data[j]:
            calendar: WorkingTime = users.calendars[j]
            return calendar.worked(last + 1) - calendar.worked(first) == last + 1 - first
        return True

    def explain(self, store: Store, var: i64, value: i64, data: i64) -> None:
        users, notes, low = self.users, store.notes.data, store.low.data
        i, first, last = notes[data] >> 1, notes[data + 1], notes[data + 2]
        room = users.capacity
        if i >= 0:
            room -= users.demand.data[i]
            users.cite_presence(store, i, var)
            if notes[data] & 1:
                store.cite(users.start.data[i] ^ 1, -last)
            else:
                store.cite(users.end_var(i), users.bound_to_end_after(i, first))
        start, duration = users.start.data, users.duration.data
        for j in range(users.count):
            if room < 0:
                break
            if -low[start[j] ^ 1] > first or j == i:
                continue
            if (
                self.simple
                and low[start[j]] + duration[j] <= last
                and not users.interruptible.data[j]
            ):
                continue
            if self.covered(store, j, first, last):
                room -= users.demand.data[j]
                store.cite(start[j] ^ 1, -first)
                store.cite(users.end_var(j), users.bound_to_end_after(j, last))
                store.cite_flag(users.presence.data[j])
        store.work += users.count >> 2
