"""A least load on a resource, in the working periods of some ranges.

The envelope must reach it there. Where it would not without some activity, that one is present and
at work. This is time-tabling upside down, as in Beldiceanu and Carlsson's cumulatives.
"""

from collections.abc import Sequence

from cython import longlong as i64

from cadenza.constraints.cumulative.envelope import Envelope
from cadenza.constraints.cumulative.users import Users
from cadenza.kernel.containers import Vector
from cadenza.kernel.engine import Engine
from cadenza.kernel.priorities import TIMETABLE
from cadenza.kernel.propagator import Propagator
from cadenza.kernel.store import Store


class Cover(Propagator):
    """`ranges` are (begin, end, least load), in order and apart. Breaks of the resource are exempt.

    An event's data is the place of a note: the activity that is needed or -1, when, and the load.
    """

    def __init__(
        self, engine: Engine, users: Users, ranges: Sequence[tuple[int, int, int]]
    ) -> None:
        self.users, self.envelope = users, Envelope(users)
        self.begins = Vector([begin for begin, _, _ in ranges])
        self.ends = Vector([end for _, end, _ in ranges])
        self.needs = Vector([need for _, _, need in ranges])
        # The segments with little to spare: the first and last working period, the least load, and
        # by how much the envelope passes that.
        self.firsts, self.lasts, self.loads, self.spares = Vector(), Vector(), Vector(), Vector()
        engine.add(self, "at_least", TIMETABLE)
        for var in self.envelope.variables():
            engine.watch(self, var)

    def worked(self, time: i64) -> i64:
        return time if self.users.calendar is None else self.users.calendar.worked(time)

    def period(self, work: i64) -> i64:
        """The working period that has that much work before it."""
        return work if self.users.calendar is None else self.users.calendar.reach(work + 1) - 1

    def propagate(self, store: Store) -> bool:
        users, envelope = self.users, self.envelope
        envelope.sum_up(store)
        self.firsts.size = self.lasts.size = self.loads.size = self.spares.size = 0
        k: i64 = 0
        place: i64 = 0
        while place < self.needs.size:
            begin = max(envelope.time.data[k], self.begins.data[place])
            end = min(envelope.time.data[k + 1], self.ends.data[place])
            if not self.check(store, begin, end, self.needs.data[place], envelope.height.data[k]):
                return False
            if end == self.ends.data[place]:
                place += 1
            else:
                k += 1
        store.work += place
        for i in range(users.count if self.spares.size else 0):
            if not (self.is_settled(store, i) or self.call_on(store, i)):
                return False
        return True

    def check(self, store: Store, begin: i64, end: i64, need: i64, most: i64) -> bool:
        """The envelope is `most` from `begin` to `end`. Keep that stretch if little is to spare."""
        if begin >= end or (self.users.count and most - need >= self.users.largest(0)):
            return True
        first, last = self.worked(begin), self.worked(end) - 1
        if first > last:
            return True
        if most < need:
            middle = self.period((first + last) >> 1)
            return store.fail(self.index, self.note(store, -1, middle, need))
        self.firsts.push(self.period(first))
        self.lasts.push(self.period(last))
        self.loads.push(need)
        self.spares.push(most - need)
        return True

    def is_settled(self, store: Store, i: i64) -> bool:
        users = self.users
        if not store.is_true(users.presence(i)):
            return store.is_false(users.presence(i))
        start, end, amount = users.start(i), users.end_var(i), users.amount(i)
        fixed = store.lb(start) == store.ub(start) and store.lb(end) == store.ub(end)
        return fixed and (amount < 0 or store.lb(amount) == store.ub(amount))

    def call_on(self, store: Store, i: i64) -> bool:
        """Put activity i to work wherever the others cannot do without it."""
        users, most = self.users, self.envelope.most(store, i)
        est, lct = store.lb(users.start(i)), self.envelope.lct(store, i)
        store.work += self.spares.size >> 2
        for k in range(self.spares.size):
            first, last, lack = self.firsts.data[k], self.lasts.data[k], most - self.spares.data[k]
            if lack <= 0 or first < est or last >= lct or not users.loads_at(i, first):
                continue
            note, amount = self.note(store, i, first, self.loads.data[k]), users.amount(i)
            if not (
                store.set_true(users.presence(i), self.index, note)
                and store.lower_max(users.start(i), first, self.index, note)
                and (amount < 0 or store.raise_min(amount, lack, self.index, note))
            ):
                return False
            bound = users.bound_to_end_after(i, last)
            note = self.note(store, i, last, self.loads.data[k])
            if not store.raise_min(users.end_var(i), bound, self.index, note):
                return False
        return True

    def note(self, store: Store, i: i64, time: i64, need: i64) -> i64:
        store.notes.push(i)
        store.notes.push_pair(time, need)
        return store.notes.size - 3

    def explain(self, store: Store, var: i64, value: i64, data: i64) -> None:
        notes = store.notes.data
        i, time, need = notes[data], notes[data + 1], notes[data + 2]
        own = value - 1 if i >= 0 and var == self.users.amount(i) else 0
        self.envelope.cite_below(store, i, time, need - own)
