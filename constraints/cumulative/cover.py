"""A least load on a resource, in the working periods of a range.

The envelope must reach it there. Where it would not without some activity, that one is present and
at work. This is time-tabling upside down, as in Beldiceanu and Carlsson's cumulatives.
"""

from cython import longlong as i64

from cadenza.constraints.cumulative.envelope import Envelope
from cadenza.constraints.cumulative.users import Users
from cadenza.kernel.containers import Vector
from cadenza.kernel.engine import Engine
from cadenza.kernel.priorities import TIMETABLE
from cadenza.kernel.propagator import Propagator
from cadenza.kernel.store import Store


class Cover(Propagator):
    """The load is at least `need` in [begin, end), but for the breaks of the users' calendar.

    An event's data is the place of a note: the activity that is needed, or -1, and when.
    """

    def __init__(self, engine: Engine, users: Users, need: i64, begin: i64, end: i64) -> None:
        self.users, self.envelope = users, Envelope(users)
        self.need, self.begin, self.end = need, begin, end
        # The segments with little to spare: the first and last working period, and the spare.
        self.firsts, self.lasts, self.spares = Vector(), Vector(), Vector()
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
        self.firsts.size = self.lasts.size = self.spares.size = 0
        largest = users.largest(0) if users.count else 0
        for k in range(envelope.height.size):
            spare = envelope.height.data[k] - self.need
            begin, end = envelope.time.data[k], envelope.time.data[k + 1]
            if spare >= largest or begin >= self.end or end <= self.begin:
                continue
            first, last = self.worked(max(begin, self.begin)), self.worked(min(end, self.end)) - 1
            if first > last:
                continue
            if spare < 0:
                return store.fail(
                    self.index, self.note(store, -1, self.period((first + last) >> 1))
                )
            self.firsts.push(self.period(first))
            self.lasts.push(self.period(last))
            self.spares.push(spare)
        for i in range(users.count if self.spares.size else 0):
            if not (self.is_settled(store, i) or self.call_on(store, i)):
                return False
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
            note, amount = self.note(store, i, first), users.amount(i)
            if not (
                store.set_true(users.presence(i), self.index, note)
                and store.lower_max(users.start(i), first, self.index, note)
                and (amount < 0 or store.raise_min(amount, lack, self.index, note))
            ):
                return False
            bound = users.bound_to_end_after(i, last)
            if not store.raise_min(users.end_var(i), bound, self.index, self.note(store, i, last)):
                return False
        return True

    def note(self, store: Store, i: i64, time: i64) -> i64:
        store.notes.push_pair(i, time)
        return store.notes.size - 2

    def explain(self, store: Store, var: i64, value: i64, data: i64) -> None:
        i, time = store.notes.data[data], store.notes.data[data + 1]
        own = value - 1 if i >= 0 and var == self.users.amount(i) else 0
        self.envelope.cite_below(store, i, time, self.need - own)
