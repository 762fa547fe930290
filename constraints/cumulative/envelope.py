"""The most load that a resource can have over time: every activity across its whole window."""

import cython
from cython import longlong as i64

from cadenza.constraints.cumulative.users import Users
from cadenza.kernel.containers import Vector
from cadenza.kernel.literals import INFINITY
from cadenza.kernel.sorting import Order
from cadenza.kernel.store import Store

if not cython.compiled:
    from cadenza.kernel.literals import negated


class Envelope:
    """After `sum_up`, segment k is [time[k], time[k + 1]).

    The gaps of an activity are left out only once its times are fixed, as there are few by then.
    """

    def __init__(self, users: Users) -> None:
        self.users = users
        self.when, self.change, self.by_time = Vector(), Vector(), Order()
        self.time, self.height = Vector(), Vector()

    def variables(self) -> list[int]:
        """The signed variables whose changes can lower it."""
        users = self.users
        found = {users.start(i) for i in range(users.count)}
        found |= {negated(users.end_var(i)) for i in range(users.count)}
        found |= {negated(users.presence(i)) for i in range(users.count)}
        found |= {negated(amount) for amount in users.amounts.to_list() if amount >= 0}
        gapped = [i for i in range(users.count) if users.leaves_gaps(i)]
        found |= {negated(users.start(i)) for i in gapped} | {users.end_var(i) for i in gapped}
        return sorted(found)

    def most(self, store: Store, i: i64) -> i64:
        """The largest demand that activity i may still have."""
        users = self.users
        if store.is_false(users.presence(i)):
            return 0
        return users.demand(i) if users.amount(i) < 0 else store.ub(users.amount(i))

    def lct(self, store: Store, i: i64) -> i64:
        return self.users.end_at(i, store.ub(self.users.end_var(i)))

    def may_load(self, store: Store, i: i64, time: i64) -> bool:
        users = self.users
        return store.lb(users.start(i)) <= time < self.lct(store, i) and users.loads_at(i, time)

    def sum_up(self, store: Store) -> None:
        self.when.size = self.change.size = self.time.size = self.height.size = 0
        for i in range(self.users.count):
            self.lay_out(store, i)
        if self.by_time.items.size != self.when.size:
            self.by_time.reset(self.when.size)
        self.by_time.sort(self.when)
        began: i64 = -INFINITY
        height: i64 = 0
        for place in range(self.when.size):
            step = self.by_time.at(place)
            if self.when.data[step] > began:
                self.time.push(began)
                self.height.push(height)
                began = self.when.data[step]
            height += self.change.data[step]
        self.time.push_pair(began, 2 * INFINITY)
        self.height.push(0)
        store.work += 2 * self.when.size

    def lay_out(self, store: Store, i: i64) -> None:
        users, demand = self.users, self.most(store, i)
        start, end, last = store.lb(users.start(i)), self.lct(store, i), users.end_var(i)
        fixed = start == store.ub(users.start(i)) and store.lb(last) == store.ub(last)
        while start < end:
            stop = end
            if fixed and demand and users.leaves_gaps(i):
                start, stop = users.next_work(i, start), users.work_until(i, start, end)
            if start < stop:
                self.when.push_pair(start, stop)
                self.change.push_pair(demand, -demand)
            start = stop

    def cite_below(self, store: Store, but: i64, time: i64, load: i64) -> None:
        """Why the activities, `but` for one, cannot load the resource with that much at a time."""
        users = self.users
        spare = load - 1
        for i in range(users.count):
            if i != but:
                spare -= self.most_then(store, i, time)
        for i in range(users.count - 1, -1, -1):
            if i == but or not users.loads_at(i, time):
                continue
            known = users.largest(i) - self.most_then(store, i, time)
            if known <= spare:
                spare -= known
            elif store.was_true(negated(users.presence(i))):
                store.cite_flag(negated(users.presence(i)))
            elif store.min_then(users.start(i)) > time:
                store.cite(users.start(i), time + 1)
            elif users.end_at(i, store.max_then(users.end_var(i))) <= time:
                store.cite_max(users.end_var(i), users.bound_to_end_after(i, time) - 1)
            else:
                store.cite_max(users.amount(i), users.largest(i) - known + spare)
                spare = 0
        store.work += users.count

    def most_then(self, store: Store, i: i64, time: i64) -> i64:
        users = self.users
        if store.was_true(negated(users.presence(i))) or not users.loads_at(i, time):
            return 0
        end = users.end_at(i, store.max_then(users.end_var(i)))
        if not store.min_then(users.start(i)) <= time < end:
            return 0
        return users.demand(i) if users.amount(i) < 0 else store.max_then(users.amount(i))
