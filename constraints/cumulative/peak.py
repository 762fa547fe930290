"""The upper half of a resource's peak: the load must be able to reach it at some time.

The lower half is the time-table, with the peak as its capacity.
"""

import cython
from cython import longlong as i64

from cadenza.constraints.cumulative.envelope import Envelope
from cadenza.constraints.cumulative.users import Users
from cadenza.kernel.containers import Vector
from cadenza.kernel.engine import Engine
from cadenza.kernel.priorities import TIMETABLE
from cadenza.kernel.propagator import Propagator
from cadenza.kernel.store import Store

if not cython.compiled:
    from cadenza.kernel.literals import negated


class Peak(Propagator):
    """The peak is the `limit` of the users. Others, which are left out, reach `floor`."""

    def __init__(self, engine: Engine, users: Users, floor: i64 = 0) -> None:
        self.users, self.envelope, self.floor = users, Envelope(users), floor
        self.witness = 0  # a time at which the envelope was last seen at its highest
        engine.add(self, "peak", TIMETABLE)
        for var in self.envelope.variables():
            engine.watch(self, var)

    def propagate(self, store: Store) -> bool:
        users, envelope = self.users, self.envelope
        store.work += users.count >> 1
        lack = store.ub(users.limit)
        if lack <= self.floor:
            return True
        for i in range(users.count):
            if envelope.may_load(store, i, self.witness):
                lack -= envelope.most(store, i)
                if lack <= 0:
                    return True
        return store.lower_max(users.limit, self.highest(store), self.index, 0)

    def highest(self, store: Store) -> i64:
        envelope, highest = self.envelope, self.floor
        envelope.sum_up(store)
        for k in range(envelope.height.size):
            if envelope.height.data[k] > highest:
                highest, self.witness = envelope.height.data[k], envelope.time.data[k + 1] - 1
        return highest

    def explain(self, store: Store, var: i64, value: i64, data: i64) -> None:
        users = self.users
        for i in range(users.count):
            if store.was_true(negated(users.presence(i))):
                store.cite_flag(negated(users.presence(i)))
                continue
            store.cite(users.start(i), store.min_then(users.start(i)))
            store.cite_max(users.end_var(i), store.max_then(users.end_var(i)))
            if users.amount(i) >= 0:
                store.cite_max(users.amount(i), store.max_then(users.amount(i)))
        store.work += users.count

    def narrow(self, engine: Engine, in_scope: Vector) -> None:
        """The fixed activities give the floor. If the search ignores any, no rule is left."""
        users, store = self.users, engine.store
        fixed = []
        for i in range(users.count):
            if users.may_change(store, in_scope, i) or store.is_false(users.presence(i)):
                continue
            if store.lb(users.start(i)) < store.ub(users.start(i)):
                return
            fixed.append(users.activity(i))
        store.spend(100 * len(fixed))
        rest = Envelope(users.with_only(store, fixed))
        rest.sum_up(store)
        floor = max(self.floor, max(rest.height.to_list()))
        Peak(engine, users.with_only(store, users.near(store, in_scope)), floor)
