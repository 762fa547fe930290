"""Changeovers without pair literals, in O(n log n) a pass while no detour pays.

If b cannot go before a, then b is the next task after a and waits for the changeover, or it starts
once that next task has ended. Each b is held against the last to end of its detectable
predecessors (Vilím), which in a fixed schedule is its neighbour.
"""

from collections.abc import Sequence

from cython import longlong as i64

from cadenza.constraints.intervals import PAST, Interval, Intervals
from cadenza.constraints.sequence.changeovers import Changeovers
from cadenza.kernel.containers import Vector
from cadenza.kernel.engine import Engine
from cadenza.kernel.literals import INFINITY
from cadenza.kernel.priorities import TIMETABLE
from cadenza.kernel.propagator import Propagator
from cadenza.kernel.sorting import Order
from cadenza.kernel.store import Store


def post_neighbours(
    engine: Engine,
    intervals: Sequence[Interval],
    kinds: Sequence[int],
    direct: Changeovers,
    least: Changeovers,
) -> None:
    """The intervals last at least 1, from time 0 on. `least` is their `least_gaps`."""
    if len(kinds) != len(intervals) or least.count != direct.count:
        raise ValueError("each interval needs a kind, and both tables the same kinds")
    if direct.initial:
        intervals, kinds = [*intervals, PAST], [*kinds, direct.initial]
    if not all([0 <= kind < direct.count for kind in kinds]):  # noqa: C419
        raise IndexError("an interval has a kind that the table lacks")
    for mirrored in (False, True):
        Neighbours(engine, intervals, kinds, direct, least, mirrored)


class Neighbours(Propagator):
    """An event's data is a * count + b, where a pushed b."""

    def __init__(
        self,
        engine: Engine,
        intervals: Sequence[Interval],
        kinds: Sequence[int],
        direct: Changeovers,
        least: Changeovers,
        mirrored: bool,
    ) -> None:
        self.tasks, self.kind = Intervals(engine.store, intervals, mirrored), Vector(kinds)
        self.direct, self.least, self.mirrored = direct, least, mirrored
        blank = [0] * len(intervals)
        self.lst, self.ect = Vector(blank), Vector(blank)  # as the pass began
        self.by_lst, self.present = Order(len(intervals)), 0  # the present tasks come first
        # By length of a prefix of `by_lst`: its two tasks that end last, or -1.
        self.last, self.last_but_one = Vector([-1, *blank]), Vector([-1, *blank])
        self.loose = Vector()  # the tasks whose presence or start is open
        self.next_end = Vector(blank)  # `end_of_next`, or -INFINITY until it is asked for
        engine.add(self, "changeovers", TIMETABLE)
        for var in self.tasks.variables():
            engine.watch(self, var)

    def start_after(self, table: Changeovers, a: i64, end: i64, b: i64) -> i64:
        """The earliest start of b, if a ends at `end`."""
        if self.mirrored:
            return -table.latest_end(self.kind.data[b], -end, self.kind.data[a])
        return table.earliest_start(self.kind.data[a], end, self.kind.data[b])

    def end_for(self, table: Changeovers, a: i64, start: i64, b: i64) -> i64:
        """The least end of a that keeps b from starting before `start`."""
        if self.mirrored:
            return 1 - table.earliest_start(self.kind.data[b], 1 - start, self.kind.data[a])
        return 1 + table.latest_end(self.kind.data[a], start - 1, self.kind.data[b])

    def propagate(self, store: Store) -> bool:
        self.survey()
        store.work += 2 * self.tasks.count
        for b in range(self.tasks.count if self.present else 0):
            if not self.tasks.is_absent(b) and not self.push(store, b):
                return False
        return True

    def survey(self) -> None:
        tasks, lst, ect = self.tasks, self.lst.data, self.ect.data
        self.present = self.loose.size = 0
        for i in range(tasks.count):
            lst[i], self.next_end.data[i] = 2 * INFINITY, -INFINITY
            if tasks.is_present(i):
                lst[i], ect[i] = tasks.lst(i), tasks.ect(i)
                self.present += 1
            if not tasks.is_absent(i) and tasks.est(i) < lst[i]:
                self.loose.push(i)
        self.by_lst.sort(self.lst)
        last: i64 = -1
        other: i64 = -1
        for place in range(self.present):
            i = self.by_lst.items.data[place]
            if last < 0 or ect[i] > ect[last]:
                last, other = i, last
            elif other < 0 or ect[i] > ect[other]:
                other = i
            self.last.data[place + 1], self.last_but_one.data[place + 1] = last, other

    def begun_before(self, time: i64) -> i64:
        """How many tasks surely start before `time`."""
        low: i64 = 0
        high = self.present
        while low < high:
            middle = (low + high) >> 1
            if self.lst.data[self.by_lst.items.data[middle]] < time:
                low = middle + 1
            else:
                high = middle
        return low

    def push(self, store: Store, b: i64) -> bool:
        """Move b past one task after another, until it fits before the next."""
        tasks, by_lst = self.tasks, self.by_lst.items.data
        while True:
            est, ect = tasks.est(b), tasks.ect(b)
            place = self.begun_before(ect)
            a = self.last.data[place]
            if a == b:
                a = self.last_but_one.data[place]
            bound = self.start_behind(store, a, b) if a >= 0 else est
            if bound <= est:
                if place < self.present and by_lst[place] == b:
                    place += 1
                if place == self.present:
                    return True
                a = by_lst[place]
                if self.start_after(self.least, b, ect, a) <= self.lst.data[a]:
                    return True
                bound = self.start_behind(store, a, b)
            if bound <= est:
                return True
            store.work += 4
            if not tasks.raise_est(b, bound, self.index, a * tasks.count + b):
                return False
            if tasks.est(b) < bound:
                return True

    def start_behind(self, store: Store, a: i64, b: i64) -> i64:
        """The earliest start of b anywhere after a."""
        direct = self.start_after(self.direct, a, self.ect.data[a], b)
        if self.least is self.direct or direct <= self.tasks.est(b):
            return direct
        least = self.start_after(self.least, a, self.ect.data[a], b)
        if least == direct:
            return direct
        if self.next_end.data[a] == -INFINITY:
            self.next_end.data[a] = self.end_of_next(a)
            store.work += self.loose.size
        return max(least, min(direct, self.next_end.data[a]))

    def end_of_next(self, a: i64) -> i64:
        """The earliest end of whichever task directly follows a."""
        end: i64 = 2 * INFINITY
        for k in range(self.loose.size):
            end = min(end, self.end_as_next(a, self.loose.data[k]))
        for place in range(self.begun_before(self.ect.data[a]), self.present):
            c = self.by_lst.items.data[place]
            if self.lst.data[c] >= end:  # so the other fixed tasks end later still
                break
            end = min(end, self.end_as_next(a, c))
        return end

    def end_as_next(self, a: i64, c: i64) -> i64:
        tasks, freed = self.tasks, self.ect.data[a]
        if c == a or tasks.lst(c) < freed:
            return 2 * INFINITY
        start = self.start_after(self.direct, a, freed, c)
        return max(tasks.ect(c), start + tasks.duration.data[c])

    def explain(self, store: Store, var: i64, value: i64, data: i64) -> None:
        tasks = self.tasks
        a, b = data // tasks.count, data % tasks.count
        start = value + tasks.start_offset.data[b]
        tasks.cite_present(a)
        tasks.cite_pushed(b, var)
        self.cite_not_before(store, a, b)
        self.cite_behind(store, a, b, start)

    def cite_not_before(self, store: Store, a: i64, b: i64) -> None:
        """Why b is not before a. The slack goes to the bound that moved last."""
        tasks = self.tasks
        lst, ect = tasks.lst_then(a), tasks.ect_then(b)
        if tasks.moved_later(a, b):
            lst = self.start_after(self.least, b, ect, a) - 1
        tasks.cite_lst(a, lst)
        tasks.cite_ect(b, min(ect, self.end_for(self.least, b, lst + 1, a)))

    def cite_behind(self, store: Store, a: i64, b: i64, start: i64) -> None:
        """Why b, once it is after a, cannot begin before `start`."""
        tasks = self.tasks
        end = self.end_for(self.least, a, start, b)
        if end > tasks.ect_then(a):
            end = self.cite_no_detour(store, a, b, start)
        tasks.cite_ect(a, end)

    def cite_no_detour(self, store: Store, a: i64, b: i64, start: i64) -> i64:
        """Why nothing that follows a ends before `start`. Returns the end of a that this needs."""
        tasks = self.tasks
        end, ect = self.end_for(self.direct, a, start, b), tasks.ect_then(a)
        store.work += tasks.count
        for c in range(tasks.count):
            too_late = self.end_for(self.direct, a, start - tasks.duration.data[c], c)
            if c == a or too_late <= end:
                continue
            if tasks.was_absent(c):
                tasks.cite_absent(c)
            elif tasks.ect_then(c) >= start:
                tasks.cite_ect(c, start)
            elif tasks.lst_then(c) < min(too_late, ect):
                end = max(end, tasks.lst_then(c) + 1)
                tasks.cite_lst(c, end - 1)
            else:
                end = too_late
        return end
