"""The time-table of several resources at once, for short tasks under a short horizon.

It has one word for each period, with a field for what is free of each resource and a guard bit on
top. A subtraction that clears a guard bit shows that the resource is short (Lamport, 1975).
"""

from collections.abc import Iterable, Sequence

from cython import longlong as i64

from cadenza.constraints.activity import Activity
from cadenza.constraints.cumulative.blockers import Blockers
from cadenza.kernel.climbs import shift_of_times
from cadenza.kernel.containers import Vector
from cadenza.kernel.engine import Engine
from cadenza.kernel.literals import INFINITY, TRUE
from cadenza.kernel.priorities import TIMETABLE
from cadenza.kernel.propagator import Propagator
from cadenza.kernel.store import Store

WORD = 62  # bits
LATEST, LONGEST = 1 << 13, 40  # an end, and a duration of a task that can move
Load = tuple[Sequence[Activity], int]  # the users of a resource, and its capacity


def is_dense(store: Store, activities: Sequence[Activity], capacity: int) -> bool:
    """Whether they are all present, rigid, short and early, and could overload the resource."""
    for start, duration, presence, demand, calendar, end, amount in activities:
        first, last = store.min(start), store.max(start)
        if (presence, calendar, end, amount) != (TRUE, None, -1, -1) or demand > capacity:
            return False
        if first < 0 or last + duration > LATEST or (duration > LONGEST and first < last):
            return False
    apart = len({activity.start for activity in activities}) == len(activities)
    return apart and capacity < sum([activity.demand for activity in activities]) <= INFINITY


def post_dense_timetables(engine: Engine, loads: Iterable[Load]) -> None:
    """One for as many as fit into a word."""
    words: list[list[Load]] = []
    used = WORD
    for activities, capacity in loads:
        if used + capacity.bit_length() + 1 > WORD:
            words.append([])
            used = 0
        words[len(words) - 1].append((activities, capacity))
        used += capacity.bit_length() + 1
    for word in words:
        DenseTimetable(engine, word)


class DenseTimetable(Propagator):
    def __init__(self, engine: Engine, loads: Sequence[Load]) -> None:
        store = engine.store
        tasks = sorted({(a.start, a.duration) for activities, _ in loads for a in activities})
        count = self.count = len(tasks)
        self.starts = Vector([start for start, _ in tasks])
        self.durations = Vector([duration for _, duration in tasks])
        horizon = max([store.max(start) + duration for start, duration in tasks])
        self.pack(tasks, loads, horizon)
        # A set of periods is hashed to a word, by time modulo WORD. These are all before a time.
        self.before = Vector([0])
        one: i64 = 1
        for time in range(horizon + 1):
            self.before.push(self.before.data[time] ^ one << time % WORD)
        # By task: the bounds that `free` was made from, and the periods that could move either.
        self.ests, self.lsts = Vector([0] * count), Vector([horizon + 1] * count)
        self.exposed = Vector([0] * count)
        self.raised = 0  # the periods whose load has risen in this run
        self.changes = Vector()  # a task and its bounds before, for each change below the root
        self.changes_cell, self.head_cell = store.new_cell(0), store.new_cell(0)
        self.first_task = Vector([-1] * ((max(tasks)[0] >> 1) + 1))  # by unsigned variable
        for i in range(count - 1, -1, -1):
            self.first_task.data[self.starts.data[i] >> 1] = i
        engine.add(self, "timetable", TIMETABLE)
        self.times = {*self.starts.to_list()}
        for var in self.times:
            engine.watch(self, var)
            engine.watch(self, var ^ 1)

    def pack(self, tasks: list[tuple[int, int]], loads: Sequence[Load], horizon: int) -> None:
        self.blockers, self.needs = Blockers(self.starts, self.durations), Vector([0] * self.count)
        unit: i64 = 1  # of the next field
        self.guards = full = 0
        for activities, capacity in loads:
            own = {(a.start, a.duration): a.demand for a in activities}
            demands = [own.get(task, 0) for task in tasks]
            self.blockers.add_resource(capacity, demands)
            for i in range(self.count):
                self.needs.data[i] += demands[i] * unit
            full += capacity * unit
            unit <<= capacity.bit_length() + 1
            self.guards += unit >> 1
        self.free = Vector([self.guards + full] * (horizon + 1))

    def propagate(self, store: Store) -> bool:
        changes, first = self.changes.data, store.cell(self.changes_cell)
        for at in range(self.changes.size - 3, first - 1, -3):  # those of undone levels
            self.take_back(changes[at], changes[at + 1], changes[at + 2])
        self.changes.size, self.raised = first, 0
        consistent = self.read_trail(store) if store.level else self.read_all(store)
        consistent = consistent and self.filter(store, first)
        if store.level == 0:
            self.changes.size = 0
        store.set_cell(self.changes_cell, self.changes.size)
        return consistent

    def read_all(self, store: Store) -> bool:
        """At the root, whose events may have been forgotten."""
        store.work += self.count
        i: i64 = 0
        while i < self.count and self.update(store, i):
            i += 1
        return i == self.count

    def read_trail(self, store: Store) -> bool:
        head = max(store.cell(self.head_cell), store.level_start(1))
        store.set_cell(self.head_cell, store.size)
        store.work += store.size - head
        for event in range(head, store.size):
            index = store.event_var.data[event] >> 1
            i = self.first_task.data[index] if index < self.first_task.size else -1
            while 0 <= i < self.count and self.starts.data[i] >> 1 == index:
                if not self.update(store, i):
                    return False
                i += 1
        return True

    def update(self, store: Store, i: i64) -> bool:
        """Take in its bounds. False if its compulsory part overloads a resource."""
        est, lst = store.lb(self.starts.data[i]), store.ub(self.starts.data[i])
        old_est, old_lst, duration = self.ests.data[i], self.lsts.data[i], self.durations.data[i]
        if est == old_est and lst == old_lst:
            return True
        self.changes.push(i)
        self.changes.push_pair(old_est, old_lst)
        self.set_bounds(i, est, lst)
        if lst >= est + duration:
            return True
        left = self.take(i, lst, min(old_lst, est + duration), 1)
        left &= self.take(i, max(old_lst, old_est + duration), est + duration, 1)
        if left == self.guards:
            return True
        first = lst
        while self.free.data[first] & self.guards == self.guards:
            first += 1
        last = first
        while self.free.data[last + 1] & self.guards != self.guards:
            last += 1
        return store.fail(self.index, self.note(-1, (first + last) >> 1))

    def take_back(self, i: i64, old_est: i64, old_lst: i64) -> None:
        lst, ect = self.lsts.data[i], self.ests.data[i] + self.durations.data[i]
        if lst < ect:
            self.take(i, lst, min(old_lst, ect), -1)
            self.take(i, max(old_lst, old_est + self.durations.data[i]), ect, -1)
        self.set_bounds(i, old_est, old_lst)

    def set_bounds(self, i: i64, est: i64, lst: i64) -> None:
        before, duration = self.before.data, self.durations.data[i]
        self.ests.data[i], self.lsts.data[i] = est, lst
        early = before[est] ^ before[min(est + duration, lst)]
        self.exposed.data[i] = early | before[max(est + duration, lst)] ^ before[lst + duration]

    def take(self, i: i64, start: i64, end: i64, sign: i64) -> i64:
        """Its needs over [start, end), or with sign -1 give them back. Returns the guards left."""
        free, need, left = self.free.data, sign * self.needs.data[i], self.guards
        for time in range(start, end):
            free[time] -= need
            left &= free[time]
            self.raised |= self.before.data[time] ^ self.before.data[time + 1]
        return left

    def filter(self, store: Store, first_change: i64) -> bool:
        changes, exposed, raised = self.changes.data, self.exposed.data, self.raised
        for at in range(first_change, self.changes.size, 3):
            i = changes[at]
            if exposed[i] and not exposed[i] & raised:
                if self.ests.data[i] != changes[at + 1] and not self.push_start(store, i):
                    return False
                if self.lsts.data[i] != changes[at + 2] and not self.push_end(store, i):
                    return False
        store.work += self.changes.size - first_change + (self.count >> 2 if raised else 0)
        for i in range(self.count if raised else 0):
            if exposed[i] & raised and not (self.push_start(store, i) and self.push_end(store, i)):
                return False
        return True

    def is_short(self, i: i64, time: i64) -> bool:
        return (self.free.data[time] - self.needs.data[i]) & self.guards != self.guards

    def blocks(self, i: i64, time: i64) -> bool:
        """Whether the others leave it too little room in that period."""
        return self.is_short(i, time) and not (
            self.lsts.data[i] <= time < self.ests.data[i] + self.durations.data[i]
        )

    def push_start(self, store: Store, i: i64) -> bool:
        """Past the last blocked period in which it would be at work, until there is none."""
        est, duration = self.ests.data[i], self.durations.data[i]
        time, checked = est + duration - 1, est
        store.work += 2
        while time >= checked:
            if not self.blocks(i, time):
                time -= 1
                continue
            if not store.raise_min(self.starts.data[i], time + 1, self.index, self.note(i, time)):
                return False
            checked, est = est + duration, time + 1
            time = est + duration - 1
        return True

    def push_end(self, store: Store, i: i64) -> bool:
        """The mirror image."""
        lct, duration = self.lsts.data[i] + self.durations.data[i], self.durations.data[i]
        time, checked = lct - duration, lct
        store.work += 2
        while time < checked:
            if not self.blocks(i, time):
                time += 1
                continue
            note = self.note(i, time)
            if not store.lower_max(self.starts.data[i], time - duration, self.index, note):
                return False
            checked, lct = lct - duration, time
            time = lct - duration
        return True

    def note(self, pushed: i64, time: i64) -> i64:
        """That task cannot work in that period. -1 is an overload."""
        return (pushed + 1) * LATEST + time

    def explain(self, store: Store, var: i64, value: i64, data: i64) -> None:
        """By the first blocked period that gives the bound, which asks the least of the task."""
        i, last = data // LATEST - 1, data % LATEST
        time = last
        step: i64 = 1
        if i >= 0 and var == self.starts.data[i]:
            time = value - 1
        elif i >= 0:
            time, step = self.durations.data[i] - value, -1
        while not ((time == last or self.is_short(i, time)) and self.blockers.cite(store, i, time)):
            time += step
        if i >= 0 and step > 0:
            store.cite(var, time + 1 - self.durations.data[i])
        elif i >= 0:
            store.cite_max(self.starts.data[i], time)

    def carried(self, var: i64, data: i64, shifts: dict[int, int]) -> int:
        return shift_of_times(var, shifts, self.times)
