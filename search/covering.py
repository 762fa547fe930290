"""Branching for least loads: put a task to work at the first time that lacks one.

A priority rule would start every task as early as it can, and have none left for later. Here a task
starts no sooner than it is needed, and goes on for as long as it may.
"""

from cython import longlong as i64

from cadenza.constraints.cumulative.cover import Cover
from cadenza.kernel.containers import Vector
from cadenza.kernel.engine import Engine
from cadenza.kernel.literals import INFINITY
from cadenza.kernel.store import Store
from cadenza.search.tree.brancher import Brancher


class Covering(Brancher):
    def __init__(self, store: Store, covers: list[Cover]) -> None:
        self.store, self.covers = store, covers
        self.cells = Vector([store.new_cell(-INFINITY) for _ in covers])  # each is met until then
        self.lack = 0  # at the time that `first_gap` found

    def branch(self, engine: Engine) -> bool:
        best: i64 = -1
        first = INFINITY
        for k in range(self.cells.size):
            time = self.first_gap(k)
            if time < first:
                best, first = k, time
        if best < 0:
            return False
        cover: Cover = self.covers[best]
        i = self.candidate(cover, self.first_gap(best))
        return i >= 0 and self.put_to_work(engine, cover, i, first)

    def first_gap(self, k: i64) -> i64:
        """The first working period in which a least load is not yet certain, or INFINITY."""
        cover: Cover = self.covers[k]
        store, time = self.store, self.store.cell(self.cells.data[k])
        for place in range(cover.needs.size):
            while time < cover.ends.data[place]:
                time = cover.period(cover.worked(max(time, cover.begins.data[place])))
                if time >= cover.ends.data[place]:
                    break
                until = self.measure(cover, time, cover.needs.data[place])
                if self.lack > 0:
                    return time
                time = min(until, cover.ends.data[place])
                store.set_cell(self.cells.data[k], time)
        return INFINITY

    def measure(self, cover: Cover, time: i64, need: i64) -> i64:
        """Set `lack` for a time. Returns until when all who are at work then surely stay so."""
        store, users = self.store, cover.users
        self.lack, until = need, INFINITY
        for i in range(users.count):
            if self.is_at_work(cover, i, time):
                self.lack -= users.demand(i) if users.amount(i) < 0 else store.lb(users.amount(i))
                end = users.end_at(i, store.lb(users.end_var(i)))
                until = min(until, users.work_until(i, time, end) if users.leaves_gaps(i) else end)
        store.spend(users.count >> 1)
        return until

    def is_at_work(self, cover: Cover, i: i64, time: i64) -> bool:
        store, users = self.store, cover.users
        if store.ub(users.start(i)) > time or not store.is_true(users.presence(i)):
            return False
        return users.end_at(i, store.lb(users.end_var(i))) > time and users.loads_at(i, time)

    def candidate(self, cover: Cover, time: i64) -> i64:
        """Of those that can add to the load: a present one if possible, and the most urgent."""
        store, users = self.store, cover.users
        best: i64 = -1
        least: i64 = 4 * INFINITY
        store.work += users.count
        for i in range(users.count):
            most, amount = cover.envelope.most(store, i), users.amount(i)
            if most == 0 or not cover.envelope.may_load(store, i, time):
                continue
            if self.is_at_work(cover, i, time) and (amount < 0 or store.lb(amount) == most):
                continue
            urgency = store.ub(users.start(i)) + INFINITY * (not store.is_true(users.presence(i)))
            if urgency < least:
                best, least = i, urgency
        return best

    def put_to_work(self, engine: Engine, cover: Cover, i: i64, time: i64) -> bool:
        """Make the first decision that is open."""
        store, users = self.store, cover.users
        flag, start, end, amount = (
            users.presence(i),
            users.start(i),
            users.end_var(i),
            users.amount(i),
        )
        working = self.is_at_work(cover, i, time)
        if not store.is_true(flag):
            engine.decide(flag, 1 - (flag & 1))
        elif amount >= 0 and (working or store.lb(amount) < min(self.lack, store.ub(amount))):
            engine.decide(amount, min(self.lack + working * store.lb(amount), store.ub(amount)))
        elif store.ub(start) > time:
            engine.decide(start ^ 1, -time)
        elif store.lb(start) < store.ub(start):
            engine.decide(start, store.ub(start))
        else:
            engine.decide(end, min(store.ub(end), cover.ends.data[cover.ends.size - 1]))
        return True
