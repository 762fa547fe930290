"""The order of the tasks on one unary resource (Barták and Čepek), read from the engine's flags.

The arc a « b says "b does not come before a", and leaves open whether either is there. A task is
one activity for each mode that uses the resource, so an arc is a flag for each pair of modes. Where
the engine has no flags, as on a long machine, the arcs are those that the windows show.
"""

from typing import Any

from cython import longlong as i64

from cadenza.errors import ModelError
from cadenza.handles.tasks import task_of
from cadenza.kernel.containers import Table, Vector
from cadenza.kernel.store import Store
from cadenza.translate.sequences.before import activities_on

UNPAIRED = -1


def cite_true(store: Store, flag: i64, reason: Vector) -> bool:
    if not store.is_true(flag):
        return False
    reason.push_pair(flag, 1 - (flag & 1))
    return True


class Graph:
    """Tasks are known by their place in `tasks`. If `exclusive`, no two of them can overlap."""

    def __init__(self, t: Any, resource: Any, exclusive: bool) -> None:
        self.store: Store = t.store
        self.resource, self.exclusive = resource, exclusive
        self.tasks = [task for task in t.data.tasks if any(resource in m.uses for m in task.modes)]
        self.places = {task: place for place, task in enumerate(self.tasks)}
        self.known: dict[int, int] = t.problem.orders.known  # the flags, by pair of activities
        self.closed = False  # whether it has had its chance of a transitive closure
        self.handles: list[Any] | None = None
        self.members: list[int] = []  # all activities
        self.variables = Vector()  # once these are fixed, so is the order
        self.presences, self.starts = Vector(), Vector()
        self.ends, self.offsets = Vector(), Vector()
        # By task: its activities, their presences, and the flags of its other modes.
        self.activities, self.occupancies, self.other_modes = Table(), Table(), Table()
        self.activities.add_rows(len(self.tasks))
        self.occupancies.add_rows(len(self.tasks))
        self.other_modes.add_rows(len(self.tasks))
        for place, task in enumerate(self.tasks):
            start, (end, offset) = t.view(task.start)[0], t.view(task.end)
            self.presences.push(t.flag(task.present))
            self.starts.push(start)
            self.ends.push(end)
            self.offsets.push(offset)
            self.variables.push_pair(start, end)
            modes = [t.flag(literal) for literal in task.in_mode]
            for activity in activities_on(t, task, resource):
                presence = t.problem.orders.activities[activity].presence
                self.members.append(activity)
                self.activities.push(place, activity)
                self.occupancies.push(place, presence)
                self.variables.push(presence)
                if presence in modes:
                    modes.remove(presence)
            for mode in modes:
                self.other_modes.push(place, mode)

    def place(self, task: Any) -> i64:
        place = self.places.get(task)
        if place is None:
            self.resource.owner.own(task)
            raise ModelError(f"task {task.name!r} does not use {self.resource.name!r}")
        return place

    def task_handles(self, resource: Any) -> list[Any]:
        """By place. A task that never occupies the resource needs none."""
        if self.handles is None:
            made = {task_of(task, "the task"): task for task in resource.tasks}
            self.handles = [made.get(task) for task in self.tasks]
        return self.handles

    def flag(self, first: i64, second: i64) -> i64:
        return self.known.get(first << 32 | second, UNPAIRED)

    def flags(self, a: i64, b: i64) -> list[int] | None:
        """One of these is true just if `a` comes before `b`. None if the engine lacks some."""
        if not (0 <= a < self.starts.size and 0 <= b < self.starts.size):
            raise IndexError(f"there is no pair {a}, {b}")
        found = []
        for i in range(self.activities.sizes[a]):
            for j in range(self.activities.sizes[b]):
                flag = self.flag(self.activities.rows[a][i], self.activities.rows[b][j])
                if flag == UNPAIRED:
                    return None
                found.append(flag)
        return found

    def closure(self, given: Any) -> Any:
        """By task, a bit for each that it has an arc to: now, as `given`, or through busy tasks."""
        later, reason, count = given[:], Vector(), self.starts.size
        bits = [1 << place for place in self.places.values()]
        self.store.spend(count * count)
        for a in range(count):
            for b in range(count):
                reason.size = 0
                if a != b and self.cite_arc(a, b, reason):
                    later[a] |= bits[b]
        for via in range(count):
            for a in range(count if self.cite_busy(via, reason) else 0):
                if later[a] & bits[via]:
                    later[a] |= later[via]
        return later

    # Each of these adds literals that imply a fact to `reason`, or adds none and returns False.

    def cite_idle(self, a: i64, reason: Vector) -> bool:
        """`a` does not occupy the resource."""
        store, size = self.store, reason.size
        if cite_true(store, self.presences.data[a] ^ 1, reason):
            return True
        for i in range(self.occupancies.sizes[a]):
            if not cite_true(store, self.occupancies.rows[a][i] ^ 1, reason):
                reason.size = size
                return False
        return True

    def cite_busy(self, a: i64, reason: Vector) -> bool:
        """`a` occupies the resource, though its mode may be open."""
        store, size = self.store, reason.size
        for i in range(self.occupancies.sizes[a]):
            if cite_true(store, self.occupancies.rows[a][i], reason):
                return True
        for i in range(self.other_modes.sizes[a]):
            if not cite_true(store, self.other_modes.rows[a][i] ^ 1, reason):
                reason.size = size
                return False
        if not cite_true(store, self.presences.data[a], reason):
            reason.size = size
            return False
        return True

    def cite_arc(self, a: i64, b: i64, reason: Vector) -> bool:
        """a « b."""
        store, size = self.store, reason.size
        for i in range(self.activities.sizes[a]):
            for j in range(self.activities.sizes[b]):
                flag = self.flag(self.activities.rows[b][j], self.activities.rows[a][i])
                if flag != UNPAIRED and cite_true(store, flag ^ 1, reason):
                    continue
                reason.size = size
                start, end = self.starts.data[a], self.ends.data[b]
                if flag != UNPAIRED or store.lb(end) + self.offsets.data[b] <= store.ub(start):
                    return False
                reason.push_pair(end, store.ub(start) + 1 - self.offsets.data[b])
                reason.push_pair(start ^ 1, -store.ub(start))
                return True
        return True

    def cite_not_before(self, a: i64, b: i64, reason: Vector) -> bool:
        """`~resource.before(a, b)`."""
        return self.cite_idle(a, reason) or self.cite_idle(b, reason) or self.cite_arc(b, a, reason)

    def cite_before(self, a: i64, b: i64, reason: Vector) -> bool:
        """`resource.before(a, b)`."""
        size = reason.size
        for flag in self.flags(a, b) or ():
            if cite_true(self.store, flag, reason):
                return True
        both = self.cite_busy(a, reason) and self.cite_busy(b, reason)
        if self.exclusive and both and self.cite_arc(a, b, reason):
            return True
        reason.size = size
        return False
