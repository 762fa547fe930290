"""Tasks overlap only within one kind, and in batches only if they start and end together.

If b cannot go before a, then it waits for a and the changeover, or else it joins a. Each b is held
against the last to end of its detectable predecessors, as on a machine, in O(n log n) a pass.
"""

from collections.abc import Sequence

from cython import longlong as i64

from cadenza.constraints.grouping.member import Member
from cadenza.constraints.intervals import PAST
from cadenza.constraints.sequence.changeovers import Changeovers
from cadenza.constraints.sequence.neighbours import Neighbours
from cadenza.kernel.climbs import shift_of_times
from cadenza.kernel.containers import Vector
from cadenza.kernel.engine import Engine
from cadenza.kernel.literals import INFINITY
from cadenza.kernel.store import Store

# How a pushed b: behind itself, or to its own start or end.
BEHIND, SAME_START, SAME_END = 0, 1, 2


def post_compatibility(
    engine: Engine,
    members: Sequence[Member],
    direct: Changeovers,
    least: Changeovers,
    batched: bool,
) -> None:
    """They last at least 1, from time 0 on. Unless `batched`, a kind needs no time after itself."""
    if direct.initial:
        members = [*members, Member(PAST, direct.initial)]
    if least.count != direct.count or max([0] + [own.kind for own in members]) >= direct.count:
        raise IndexError("a member has a kind that a table lacks")
    for mirrored in (False, True):
        Compatibility(engine, members, direct, least, batched, mirrored)


class Compatibility(Neighbours):
    """An event's data is 4 * (a * count + b), plus how a pushed b."""

    def __init__(
        self,
        engine: Engine,
        members: Sequence[Member],
        direct: Changeovers,
        least: Changeovers,
        batched: bool,
        mirrored: bool,
    ) -> None:
        intervals, kinds = [own.interval for own in members], [own.kind for own in members]
        Neighbours.__init__(self, engine, intervals, kinds, direct, least, mirrored)
        self.name = "batch" if batched else "state"
        self.members, self.batched = members, batched
        self.shortest = Vector([own.shortest for own in members])
        self.longest = Vector([own.longest for own in members])
        # By length of a prefix of `by_lst`: the last to end that is not of the kind of `last`.
        self.last_other = Vector([-1] * (len(members) + 1))
        self.times = {var & ~1 for var in self.tasks.times()} if direct.clock is None else set()

    def survey(self) -> None:
        Neighbours.survey(self)
        kind, ect = self.kind.data, self.ect.data
        self.tasks.store.work += 4 * self.tasks.count  # for the dearer pushes
        other: i64 = -1
        for place in range(self.present):
            i, before, last = (
                self.by_lst.at(place),
                self.last.data[place],
                self.last.data[place + 1],
            )
            if last == i:
                other = before if before >= 0 and kind[before] != kind[i] else other
            elif kind[i] != kind[last] and (other < 0 or ect[i] > ect[other]):
                other = i
            self.last_other.data[place + 1] = other

    def push(self, store: Store, b: i64) -> bool:
        """Move b past one group after another, until it fits before the next or joins it."""
        tasks = self.tasks
        while True:
            est, ect = tasks.est(b), tasks.ect(b)
            place = self.begun_before(ect)
            last = self.last.data[place]
            if last >= 0 and self.kind.data[last] == self.kind.data[b]:
                if not self.hold(store, self.last_other.data[place], b):
                    return False
                last = self.last_but_one.data[place] if last == b else last
            if not self.hold(store, last, b):
                return False
            changes_over = self.batched and self.direct.longest > 0  # from the batch before its own
            if changes_over and not self.hold(store, self.last.data[self.begun_before(est)], b):
                return False
            if not self.hold(store, self.too_close(place, b, ect), b):
                return False
            if tasks.is_absent(b) or (tasks.est(b) == est and tasks.ect(b) == ect):
                return True
            store.spend(8)

    def too_close(self, place: i64, b: i64, ect: i64) -> i64:
        """The next task from that place on, if the changeover to it would not fit. Else -1."""
        if place < self.present and self.by_lst.at(place) == b:
            place += 1
        if place == self.present:
            return -1
        a = self.by_lst.at(place)
        return a if self.start_after(self.least, b, ect, a) > self.lst.data[a] else -1

    def hold(self, store: Store, a: i64, b: i64) -> bool:
        """Given that b cannot go before a. Nothing is done if a is -1."""
        tasks = self.tasks
        if a < 0 or a == b or tasks.is_absent(b):
            return True
        data = 4 * (a * tasks.count + b)
        if self.never_join(a, b) or (
            self.batched and (tasks.lst(a) < tasks.est(b) or tasks.lct(a) < tasks.ect(b))
        ):
            start = self.start_behind(store, a, b)
            return start <= tasks.est(b) or tasks.raise_est(b, start, self.index, data + BEHIND)
        if not self.batched:
            return True
        if not tasks.raise_est(b, tasks.est(a), self.index, data + SAME_START):
            return False
        end = tasks.ect(a)
        return end <= tasks.ect(b) or tasks.raise_ect(b, end, self.index, data + SAME_END)

    def never_join(self, a: i64, b: i64) -> bool:
        shortest, longest = self.shortest.data, self.longest.data
        if self.kind.data[a] != self.kind.data[b]:
            return True
        return self.batched and (shortest[a] > longest[b] or shortest[b] > longest[a])

    def explain(self, store: Store, var: i64, value: i64, data: i64) -> None:
        tasks, how = self.tasks, data & 3
        a, b = (data >> 2) // tasks.count, (data >> 2) % tasks.count
        tasks.cite_present(a)
        tasks.cite_pushed(b, var)
        if how != BEHIND or self.never_join(a, b):
            self.cite_not_before(store, a, b)
        elif tasks.lst_then(a) < tasks.est_then(b):
            tasks.cite_lst(a, tasks.lst_then(a))
            tasks.cite_est(b, tasks.lst_then(a) + 1)
        else:
            tasks.cite_lct(a, tasks.lct_then(a))
            tasks.cite_ect(b, tasks.lct_then(a) + 1)
        if how == BEHIND:
            self.cite_behind(store, a, b, value + tasks.start_offset.data[b])
        elif how == SAME_START:
            tasks.cite_est(a, value + tasks.start_offset.data[b])
        else:
            tasks.cite_ect(a, value + tasks.end_offset.data[b])

    def carried(self, var: i64, data: i64, shifts: dict[int, int]) -> int:
        return shift_of_times(var, shifts, self.times)

    def narrow(self, engine: Engine, in_scope: Vector) -> None:
        """The tasks in scope, and the fixed ones up to the nearest on either side of them."""
        tasks = self.tasks
        first, last = INFINITY, -INFINITY
        for i in range(tasks.count):
            if self.may_change(in_scope, i):
                first, last = min(first, tasks.est(i)), max(last, tasks.lct(i))
        since, until = -INFINITY, INFINITY
        for i in range(tasks.count):
            if self.is_fixed(i) and not self.may_change(in_scope, i):
                since = max(since, tasks.ect(i)) if tasks.ect(i) <= first else since
                until = min(until, tasks.lst(i)) if tasks.lst(i) >= last else until
        near = []
        for i in range(tasks.count if first < last else 0):
            if self.may_change(in_scope, i) or (
                self.is_fixed(i) and tasks.ect(i) >= since and tasks.lst(i) <= until
            ):
                near.append(self.members[i])
        engine.store.spend(3 * tasks.count + 200 * len(near))
        if len(near) > 1:
            Compatibility(engine, near, self.direct, self.least, self.batched, self.mirrored)

    def may_change(self, in_scope: Vector, i: i64) -> bool:
        tasks = self.tasks
        moves = in_scope.data[tasks.start.data[i]] or in_scope.data[tasks.end.data[i]]
        return moves != 0 and not tasks.is_absent(i)

    def is_fixed(self, i: i64) -> bool:
        return self.tasks.is_present(i) and self.tasks.est(i) >= self.tasks.lst(i)
