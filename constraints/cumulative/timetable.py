"""Time-table check and filtering (Kreter, Schutt and Stuckey, sections 4.1 and 4.2).

The compulsory parts [lst, ect) must fit under the capacity, and no activity may be at work where
the compulsory parts of the others leave it too little. Both are explained at one point in time.
Variable demands count at their least. They, and a variable capacity, must fit the profile too.
"""

import cython
from cython import longlong as i64

from cadenza.constraints.cumulative.profile import Profile
from cadenza.constraints.cumulative.users import Users, largest_demand
from cadenza.constraints.temporal.working_time import WorkingTime
from cadenza.kernel.climbs import shift_of_times
from cadenza.kernel.containers import Vector
from cadenza.kernel.engine import Engine
from cadenza.kernel.literals import INFINITY, TRUE
from cadenza.kernel.priorities import TIMETABLE
from cadenza.kernel.propagator import Propagator
from cadenza.kernel.store import Store

if not cython.compiled:
    from cadenza.kernel.literals import negated

# A segment this many durations long is passed in one jump, so that no cost grows with its length.
LONG_JUMP = 4


class Timetable(Propagator):
    def __init__(self, engine: Engine, users: Users, filters: bool) -> None:
        self.users, self.filters, self.profile = users, filters, Profile()
        self.simple = {*users.presences.to_list()} == {TRUE} and max(users.ends.to_list()) < 0
        self.simple = self.simple and not users.variable
        # The bounds and compulsory parts that the profile was made from.
        self.ests, self.ects = Vector([-INFINITY] * users.count), Vector([0] * users.count)
        self.lsts, self.lcts = Vector([INFINITY] * users.count), Vector([0] * users.count)
        self.part_starts, self.part_ends = Vector([0] * users.count), Vector([0] * users.count)
        self.present = Vector([0] * users.count)
        # What changed since the last run, the only things that can lead to a new inference.
        self.early_in, self.late_in = Vector([0] * users.count), Vector([0] * users.count)
        self.reshaped = False
        self.raised_from = self.raised_to = 0
        self.runs, self.run_cell = 0, engine.store.new_cell(-1)
        self.trail_cell = engine.store.new_cell(0)  # the trail's size at that run, below the root
        self.times: set[int] | None = None  # those that may all move as one
        engine.add(self, "timetable", TIMETABLE)
        for var in users.variables():
            engine.watch(self, var)

    def est(self, i: i64) -> i64:
        return self.ests.data[i]

    def ect(self, i: i64) -> i64:
        return self.ects.data[i]

    def lst(self, i: i64) -> i64:
        return self.lsts.data[i]

    def lct(self, i: i64) -> i64:
        return self.lcts.data[i]

    def propagate(self, store: Store) -> bool:
        users = self.users
        backtracked = store.cell(self.run_cell) != self.runs
        self.raised_from, self.raised_to = INFINITY, -INFINITY
        self.runs += 1
        store.set_cell(self.run_cell, self.runs)
        store.work += users.count >> 1
        # The scans of all activities are hot enough to keep their arrays at hand.
        low, starts, ests, lsts = store.low.data, users.starts.data, self.ests.data, self.lsts.data
        for i in range(users.count):
            moved = (low[starts[i]] != ests[i]) | (-low[negated(starts[i])] != lsts[i])
            if moved or (not self.simple and self.changed_otherwise(store, i)):
                self.refresh(store, i)
        if backtracked and self.simple and store.level > 0:
            self.read_trail(store, max(store.cell(self.trail_cell), store.level_start(1)))
        elif backtracked or (users.limit >= 0 and users.capacity != store.ub(users.limit)):
            self.raised_from, self.raised_to = -INFINITY, INFINITY
        store.set_cell(self.trail_cell, store.size if store.level > 0 else 0)
        if users.limit >= 0:
            users.capacity = store.ub(users.limit)
        return self.check(store) and (not self.filters or self.filter(store))

    def read_trail(self, store: Store, since: i64) -> None:
        """After a backtrack, only what has changed since that event is new to this branch."""
        last, starts = store.last.data, self.users.starts.data
        self.raised_from, self.raised_to = INFINITY, -INFINITY
        for i in range(self.users.count):
            early: i64 = last[starts[i]] >= since
            late: i64 = last[negated(starts[i])] >= since
            self.early_in.data[i], self.late_in.data[i] = self.runs * early, self.runs * late
            if (early | late) & (self.lst(i) < self.ect(i)):
                self.note_rise(self.lst(i), self.ect(i))

    def note_rise(self, start: i64, end: i64) -> None:
        if start < end:
            self.raised_from, self.raised_to = (
                min(self.raised_from, start),
                max(self.raised_to, end),
            )

    def filter(self, store: Store) -> bool:
        users, ests, lsts = self.users, self.ests.data, self.lsts.data
        ects, lcts, runs = self.ects.data, self.lcts.data, self.runs
        early_in, late_in = self.early_in.data, self.late_in.data
        general: i64 = not self.simple
        first, last, spare = self.raised_from, self.raised_to, users.capacity - self.profile.peak
        for i in range(users.count):
            if users.largest(i) <= spare:
                break
            # One rarely taken branch is much faster than several that cannot be predicted.
            early: i64 = (early_in[i] == runs) | (ests[i] < last) & (ects[i] > first)
            late: i64 = (late_in[i] == runs) | (lsts[i] < last) & (lcts[i] > first)
            if not (early | late) & ((ests[i] != lsts[i]) | general):
                continue
            if general and store.is_false(users.presence(i)):
                continue
            if general and early and users.amount(i) >= 0 and not self.limit_amount(store, i):
                return False
            if (early and not self.push_start(store, i)) or (late and not self.push_end(store, i)):
                return False
        return True

    def changed_otherwise(self, store: Store, i: i64) -> bool:
        """Whether its presence, its demand or an end of its own has changed since the last run."""
        end, amount = self.users.end(i), self.users.amount(i)
        if amount >= 0 and store.lb(amount) != self.users.demand(i):
            return True
        if end >= 0 and (store.lb(end) != self.ect(i) or store.ub(end) != self.lct(i)):
            return True
        return store.is_true(self.users.presence(i)) != self.present.data[i]

    def refresh(self, store: Store, i: i64) -> None:
        users = self.users
        self.present.data[i] = store.is_true(users.presence(i))
        est, lst = store.lb(users.start(i)), store.ub(users.start(i))
        if users.has_end(i):
            self.ects.data[i], self.lcts.data[i] = store.lb(users.end(i)), store.ub(users.end(i))
        else:
            if est != self.est(i):
                self.ects.data[i] = users.end_from(i, est)
            if lst != self.lst(i):
                self.lcts.data[i] = users.end_from(i, lst)
        if est != self.est(i) or not self.simple:
            self.ests.data[i], self.early_in.data[i] = est, self.runs
        if lst != self.lst(i) or not self.simple:
            self.lsts.data[i], self.late_in.data[i] = lst, self.runs
        ect = self.ect(i)
        if lst >= ect or not self.present.data[i]:
            lst = ect = 0
        demand = users.demand(i) if users.amount(i) < 0 else store.lb(users.amount(i))
        resized = demand != users.demand(i)
        if resized or lst != self.part_starts.data[i] or ect != self.part_ends.data[i]:
            self.reshape(i, lst, ect, demand)

    def reshape(self, i: i64, start: i64, end: i64, demand: i64) -> None:
        """Give an activity another compulsory part. Mostly only one of its two corners moves."""
        old_start, old_end = self.part_starts.data[i], self.part_ends.data[i]
        self.reshaped = True
        alike = demand == self.users.demand(i) and not self.users.leaves_gaps(i)
        if alike and start < end and old_start < old_end:
            self.profile.move_corner(old_start, start, demand)
            self.profile.move_corner(old_end, end, -demand)
            self.note_rise(start, min(old_start, end))
            self.note_rise(max(old_end, start), end)
            self.part_starts.data[i], self.part_ends.data[i] = start, end
        else:
            self.stack(i, -1)
            self.part_starts.data[i], self.part_ends.data[i] = start, end
            self.users.demands.data[i] = demand
            self.stack(i, 1)
            self.note_rise(start, end)

    def stack(self, i: i64, count: i64) -> None:
        """Put a compulsory part on the profile (count 1) or take it off (-1), less its gaps."""
        start, end, demand = self.part_starts.data[i], self.part_ends.data[i], self.users.demand(i)
        while start < end:
            stop = end
            if self.users.leaves_gaps(i):
                start, stop = self.users.next_work(i, start), self.users.work_until(i, start, end)
                if start >= end:
                    break
            self.profile.add_corner(start, demand, count)
            self.profile.add_corner(stop, -demand, count)
            start = stop

    def check(self, store: Store) -> bool:
        profile = self.profile
        if self.reshaped:
            self.reshaped = False
            profile.sum_up()
        limit = self.users.limit
        if profile.peak <= (self.users.capacity if limit < 0 else store.lb(limit)):
            return True
        k: i64 = 0
        while profile.load(k) < profile.peak:
            k += 1
        middle = (profile.begin(k) + profile.end(k) - 1) >> 1
        note = self.note(store, -1, middle, middle)
        if limit < 0:
            return store.fail(self.index, note)
        return store.raise_min(limit, profile.peak, self.index, note)

    def limit_amount(self, store: Store, i: i64) -> bool:
        """A variable demand must fit where the load on its compulsory part is highest."""
        users, profile = self.users, self.profile
        highest: i64 = -1
        k = profile.segment_at(self.part_starts.data[i])
        while self.part_starts.data[i] <= profile.begin(k) < self.part_ends.data[i]:
            higher = highest < 0 or profile.load(k) > profile.load(highest)
            if higher and users.loads_at(i, profile.begin(k)):
                highest = k
            k += 1
        if highest < 0:
            return True
        room = users.capacity - profile.load(highest) + users.demand(i)
        if room >= store.ub(users.amount(i)):
            return True
        middle = (profile.begin(highest) + profile.end(highest) - 1) >> 1
        note = self.note(store, i, middle, middle)
        return store.lower_max(users.amount(i), room, self.index, ~note)

    def blocks(self, i: i64, segment: i64) -> bool:
        """Whether the others leave activity i too little room in a segment."""
        if self.profile.load(segment) + self.users.demand(i) <= self.users.capacity:
            return False
        return not self.part_starts.data[i] <= self.profile.begin(segment) < self.part_ends.data[i]

    def push_start(self, store: Store, i: i64) -> bool:
        """If it would be at work at a blocked point, the activity starts after that point."""
        users, profile = self.users, self.profile
        var, est, ect = users.start(i), self.est(i), self.ect(i)
        k = profile.segment_at(est)
        while profile.begin(k) < ect:
            if not self.blocks(i, k):
                k += 1
                continue
            point = min(profile.end(k), ect) - 1
            if users.leaves_gaps(i):
                calendar: WorkingTime = users.calendars[i]
                point = calendar.reach(calendar.worked(point + 1)) - 1
            if point < max(profile.begin(k), est):
                k += 1
                continue
            last = point
            if profile.end(k) - point > LONG_JUMP * users.duration(i):
                last = profile.end(k) - 1
            est, note = last + 1, self.note(store, i, point, last)
            if not store.raise_if(users.presence(i), var, est, self.index, note):
                return False
            if store.lb(var) < est or users.has_end(i):
                break
            ect = users.end_from(i, est)
        return True

    def push_end(self, store: Store, i: i64) -> bool:
        """The mirror image: the activity ends by a blocked point."""
        users, profile = self.users, self.profile
        var, lst, lct = users.end_var(i), self.lst(i), self.lct(i)
        k = profile.segment_at(lct - 1)
        while profile.end(k) > lst:
            if not self.blocks(i, k):
                k -= 1
                continue
            point = max(profile.begin(k), lst)
            if users.leaves_gaps(i):
                point = users.next_work(i, point)
            if point >= min(profile.end(k), lct):
                k -= 1
                continue
            first = point
            if point - profile.begin(k) > LONG_JUMP * users.duration(i):
                first = profile.begin(k)
            lst = users.bound_to_end_after(i, first) - 1
            note = self.note(store, i, first, point)
            if not store.lower_if(users.presence(i), var, lst, self.index, note):
                return False
            if store.ub(var) > lst or users.has_end(i):
                break
            lct = first
        return True

    def note(self, store: Store, pushed: i64, first: i64, last: i64) -> i64:
        """Activity `pushed` cannot work from `first` through `last`. -1 is an overload."""
        store.notes.push(pushed)
        store.notes.push_pair(first, last)
        return store.notes.size - 3

    def explain(self, store: Store, var: i64, value: i64, data: i64) -> None:
        """`data` is the place of a note, or its complement if a demand was limited."""
        users, note = self.users, store.notes.data
        at = data if data >= 0 else ~data
        i, first, last = note[at], note[at + 1], note[at + 2]
        if i < 0:
            users.cite_load(store, i, first, last, users.capacity if users.limit < 0 else value - 1)
        elif data < 0:
            store.cite_flag(users.presence(i))
            users.cite_ends_after(store, i, first)
            store.cite_max(users.start(i), last)
            users.cite_no_room(store, i, first, last, 1 - value)
        else:
            if first == last:
                first = last = self.nearest_block(store, i, var, value, first)
            users.cite_presence(store, i, var)
            if var == users.start(i):
                users.cite_ends_after(store, i, first)
            else:
                store.cite_max(users.start(i), last)
            users.cite_demand(store, i, users.demand_then(store, i))
            users.cite_no_room(store, i, first, last, users.demand_then(store, i))

    def nearest_block(self, store: Store, i: i64, var: i64, value: i64, point: i64) -> i64:
        """The point that just gives the bound, if it was blocked too. It asks less of i."""
        users, cited = self.users, store.reason.size
        if not users.rigid or users.variable:
            return point
        nearer = value - 1 if var == users.start(i) else users.duration(i) - value
        room = users.capacity - users.demand(i)
        if nearer != point and users.cite_load(store, i, nearer, nearer, room) >= 0:
            point = nearer
        store.reason.size = cited
        return point

    def carried(self, var: i64, data: i64, shifts: dict[int, int]) -> int:
        if self.times is None:
            users = self.users
            steady = not any(users.pausing.to_list())
            self.times = {*users.starts.to_list(), *users.ends.to_list()} if steady else set()
        return shift_of_times(var, shifts, self.times)

    def narrow(self, engine: Engine, in_scope: Vector) -> None:
        users, store = self.users, engine.store
        if users.limit >= 0:  # the activities that are left out still hold it up
            for i in range(users.count):
                self.refresh(store, i)
            self.runs += 1  # so that the next run looks at everything
            self.check(store)
        near = users.near(store, in_scope)
        least = users.capacity if users.limit < 0 else store.lb(users.limit)
        if sum([largest_demand(store, activity) for activity in near]) > least:
            Timetable(engine, users.with_only(store, near), self.filters)
