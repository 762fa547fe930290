"""Why a task has no room in a period: the fewest compulsory parts that fill a resource."""

from collections.abc import Sequence

import cython
from cython import longlong as i64

from cadenza.kernel.containers import Vector
from cadenza.kernel.store import Store

if not cython.compiled:
    from cadenza.kernel.literals import negated


class Blockers:
    def __init__(self, starts: Vector, durations: Vector) -> None:
        self.starts, self.durations, self.count = starts, durations, starts.size
        self.capacities, self.demands = Vector(), Vector()  # by resource, and then by task
        self.at_work, self.picked, self.fewest = Vector(), Vector(), Vector()

    def add_resource(self, capacity: i64, demands: Sequence[int]) -> None:
        self.capacities.push(capacity)
        for demand in demands:
            self.demands.push(demand)

    def cite(self, store: Store, i: i64, time: i64) -> bool:
        """Those of task i, or with -1 of an overload. False if there were none at that moment."""
        self.list_at_work(store, i, time)
        self.fewest.size = 0
        for resource in range(self.capacities.size):
            if self.pick(resource, i) and not 0 < self.fewest.size <= self.picked.size:
                self.fewest.copy_from(self.picked)
        for k in range(self.fewest.size):
            other = self.fewest.data[k]
            store.cite_max(self.starts.data[other], time)
            store.cite(self.starts.data[other], time + 1 - self.durations.data[other])
        return self.fewest.size > 0

    def list_at_work(self, store: Store, i: i64, time: i64) -> None:
        low, starts, durations = store.low.data, self.starts.data, self.durations.data
        self.at_work.size = 0
        for j in range(self.count):
            start, since = starts[j], time - durations[j]
            covers_now: i64 = (-low[negated(start)] <= time) & (low[start] > since) & (j != i)
            if covers_now and store.max_then(start) <= time and store.min_then(start) > since:
                self.at_work.push(j)
        store.work += self.count >> 2

    def pick(self, resource: i64, i: i64) -> bool:
        """The largest of those at work, until they leave too little of the resource."""
        demands, first, tasks = self.demands.data, resource * self.count, self.at_work.data
        room = self.capacities.data[resource] - (demands[first + i] if i >= 0 else 0)
        total: i64 = 0
        for k in range(self.at_work.size):
            total += demands[first + tasks[k]]
        self.picked.size = 0
        while 0 <= room < total:
            done = largest = self.picked.size
            for k in range(done + 1, self.at_work.size):
                if demands[first + tasks[k]] > demands[first + tasks[largest]]:
                    largest = k
            tasks[done], tasks[largest] = tasks[largest], tasks[done]
            self.picked.push(tasks[done])
            room -= demands[first + tasks[done]]
            total -= demands[first + tasks[done]]
        return room < 0
