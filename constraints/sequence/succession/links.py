"""Flags "b is the next task after a", from the times alone and in memory linear in the flags.

Such a link makes one block of a and b: what is surely before b is before a, and what is surely
after a is after b. It holds once no other task can lie between them.
"""

from collections.abc import Sequence

import cython
from cython import longlong as i64

from cadenza.constraints.intervals import Interval, Intervals
from cadenza.constraints.sequence.succession import EDGE
from cadenza.constraints.sequence.succession.precedence import around_scope
from cadenza.kernel.climbs import shift_of_times
from cadenza.kernel.containers import Vector
from cadenza.kernel.engine import Engine
from cadenza.kernel.literals import INFINITY
from cadenza.kernel.priorities import TIMETABLE
from cadenza.kernel.propagator import Propagator
from cadenza.kernel.sorting import Order
from cadenza.kernel.store import Store

if not cython.compiled:
    from cadenza.constraints.sequence.succession.precedence import cite_order

PARTED, DRAWN, PUSHED, JOINED = 0, 1, 2, 3  # what an event did
Link = tuple[int, int, int]  # two tasks and a flag


def post_links(engine: Engine, intervals: Sequence[Interval], links: Sequence[Link]) -> None:
    """Other rules keep the intervals apart, and make a flag imply that both of its tasks are
    present and in that order."""
    if not all([EDGE <= task < len(intervals) for a, b, _ in links for task in (a, b)]):  # noqa: C419
        raise IndexError("a link names a task that there is not")
    Links(engine, intervals, links, False)
    Links(engine, intervals, [(b, a, flag) for a, b, flag in links], True)


class Links(Propagator):
    def __init__(
        self, engine: Engine, intervals: Sequence[Interval], links: Sequence[Link], mirrored: bool
    ) -> None:
        self.tasks, self.mirrored = Intervals(engine.store, intervals, mirrored), mirrored
        self.intervals, self.links = list(intervals), list(links)
        self.first = Vector([a for a, _, _ in links])
        self.second = Vector([b for _, b, _ in links])
        self.flag = Vector([flag for _, _, flag in links])
        self.intruder = Vector([0] * len(links))  # a task that could lately lie between the two
        self.lst, self.by_lst = Vector([0] * len(intervals)), Order(len(intervals))
        self.present = self.loose_est = self.last_ect = 0
        engine.add(self, "directly_before", TIMETABLE)
        for var in [*self.tasks.variables(), *self.flag.to_list()]:
            engine.watch(self, var)

    def propagate(self, store: Store) -> bool:
        self.survey()
        store.work += self.tasks.count + self.flag.size
        for link in range(self.flag.size):
            flag = self.flag.data[link]
            if not store.is_false(flag) and not self.keep_ahead(store, link):
                return False
            if store.is_true(flag):
                if not self.keep_behind(store, link):
                    return False
            elif not self.mirrored and not self.detect(store, link):
                return False
        return True

    def survey(self) -> None:
        tasks = self.tasks
        self.present, self.loose_est, self.last_ect = 0, INFINITY, -INFINITY
        for i in range(tasks.count):
            self.lst.data[i] = tasks.lst(i) if tasks.is_present(i) else 2 * INFINITY
            self.present += tasks.is_present(i)
            if not tasks.is_absent(i) and tasks.est(i) < self.lst.data[i]:
                self.loose_est = min(self.loose_est, tasks.est(i))
                self.last_ect = max(self.last_ect, tasks.ect(i))
        self.by_lst.sort(self.lst)

    def last_before(self, b: i64, skipped: i64) -> i64:
        """Of the tasks that are surely before b, the one with the latest start; or EDGE."""
        ect = 2 * INFINITY if b == EDGE else self.tasks.ect(b)
        low: i64 = 0
        high = self.present
        while low < high:
            middle = (low + high) >> 1
            if self.lst.data[self.by_lst.at(middle)] < ect:
                low = middle + 1
            else:
                high = middle
        while low > 0 and self.by_lst.at(low - 1) in (b, skipped):
            low -= 1
        return self.by_lst.at(low - 1) if low else EDGE

    def note(self, link: i64, c: i64, rule: i64) -> i64:
        return 4 * (link * self.tasks.count + c) + rule

    def keep_ahead(self, store: Store, link: i64) -> bool:
        tasks, a, flag = self.tasks, self.first.data[link], self.flag.data[link]
        c = self.last_before(self.second.data[link], a)
        if c == EDGE:
            return True
        if a == EDGE or tasks.lst(a) < tasks.ect(c):
            return store.set_false(flag, self.index, self.note(link, c, PARTED))
        return not store.is_true(flag) or tasks.raise_est(
            a, tasks.ect(c), self.index, self.note(link, c, DRAWN)
        )

    def keep_behind(self, store: Store, link: i64) -> bool:
        tasks, a, b = self.tasks, self.first.data[link], self.second.data[link]
        lst = -2 * INFINITY if a == EDGE else tasks.lst(a)
        if b == EDGE or lst >= self.last_ect or tasks.ect(b) <= self.loose_est:
            return True
        store.work += tasks.count
        for c in range(tasks.count):
            if c in (a, b) or tasks.is_absent(c) or tasks.ect(c) <= lst:
                continue
            if not tasks.raise_est(c, tasks.ect(b), self.index, self.note(link, c, PUSHED)):
                return False
        return True

    def detect(self, store: Store, link: i64) -> bool:
        tasks, a, b = self.tasks, self.first.data[link], self.second.data[link]
        c = self.intruder.data[link]
        if (b != EDGE and not tasks.is_present(b)) or self.may_lie_between(a, c, b):
            return True
        if self.last_before(b, EDGE) != a:
            return True
        store.work += tasks.count
        for c in range(tasks.count):
            if self.may_lie_between(a, c, b):
                self.intruder.data[link] = c
                return True
        return store.set_true(self.flag.data[link], self.index, self.note(link, 0, JOINED))

    def may_lie_between(self, a: i64, c: i64, b: i64) -> bool:
        tasks = self.tasks
        if c in (a, b) or tasks.is_absent(c):
            return False
        return (a == EDGE or tasks.ect(a) <= tasks.lst(c)) and (
            b == EDGE or tasks.ect(c) <= tasks.lst(b)
        )

    def explain(self, store: Store, var: i64, value: i64, data: i64) -> None:
        tasks, rule = self.tasks, data & 3
        link, c = (data >> 2) // tasks.count, (data >> 2) % tasks.count
        a, b = self.first.data[link], self.second.data[link]
        if rule == JOINED:
            self.cite_neighbours(a, b)
        if rule in (DRAWN, PUSHED):
            store.cite_flag(self.flag.data[link])
        if rule in (PARTED, DRAWN):
            tasks.cite_present(c)
            if b != EDGE:
                cite_order(tasks, c, b, False)
        if rule in (PARTED, PUSHED) and a != EDGE:
            cite_order(tasks, a, c, False)
        if rule == DRAWN:
            tasks.cite_ect(c, value + tasks.start_offset.data[a])
        if rule == PUSHED:
            tasks.cite_pushed(c, var)
            tasks.cite_ect(b, value + tasks.start_offset.data[c])

    def cite_neighbours(self, a: i64, b: i64) -> None:
        tasks = self.tasks
        if a != EDGE and b != EDGE:
            cite_order(tasks, a, b, False)
        for c in range(tasks.count):
            if c in (a, b):
                tasks.cite_present(c)
            elif tasks.was_absent(c):
                tasks.cite_absent(c)
            elif b != EDGE and tasks.lst_then(b) < tasks.ect_then(c):
                cite_order(tasks, b, c, False)
            else:
                cite_order(tasks, c, a, False)

    def carried(self, var: i64, data: i64, shifts: dict[int, int]) -> int:
        return shift_of_times(var, shifts, {time & ~1 for time in self.tasks.times()})

    def narrow(self, engine: Engine, in_scope: Vector) -> None:
        """One pass settles the links that name a far task, or an edge behind far tasks."""
        parts = around_scope(self.tasks, in_scope)
        if not parts or not self.propagate(engine.store):
            return
        before, near, after = parts
        engine.store.spend(4 * self.tasks.count + 4 * self.flag.size + 100 * len(near))
        place = {task: k for k, task in enumerate(near)}
        firsts = place | ({EDGE: EDGE} if len(before) < 2 else {})
        seconds = place | ({EDGE: EDGE} if len(after) < 2 else {})
        links = [
            (firsts[a], seconds[b], f) for a, b, f in self.links if a in firsts and b in seconds
        ]
        if links and near:
            Links(engine, [self.intervals[task] for task in near], links, self.mirrored)
