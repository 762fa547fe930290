"""Time-tabling for one limit of a stock, in O(n log n) a pass.

The least loads of all tasks must fit under the capacity at every time from 0 on, and no task may
be in a phase for which the others leave too little. A stock is thus a cumulative resource whose
users may keep or give what they use, as in Simonis and Cornelissens' producers and consumers.
"""

from collections.abc import Sequence

from cython import longlong as i64

from cadenza.constraints.intervals import Interval
from cadenza.constraints.reservoir.phases import Phases
from cadenza.constraints.reservoir.profile import LoadProfile
from cadenza.kernel.containers import Vector
from cadenza.kernel.engine import Engine
from cadenza.kernel.literals import INFINITY, TRUE, Literal
from cadenza.kernel.priorities import TIMETABLE
from cadenza.kernel.propagator import Propagator
from cadenza.kernel.store import Store

# What a task cannot be at some time; or that the load is too high as it is.
BEGUN, RUNNING, ENDED, OVERLOAD = 0, 1, 2, 3
LIMITED = 4  # added to one of the first three: the task is so, and its factor must fit


def post_stock(
    engine: Engine,
    intervals: Sequence[Interval],
    loads: Sequence[tuple[int, int]],
    capacity: int,
    factors: Sequence[int] = (),
) -> None:
    """A task's loads are what it has taken, net, while it runs and once it has ended.

    They are multiplied by its variable among the `factors`, if those are given.
    """
    store, factors = engine.store, factors or [TRUE] * len(loads)
    sizes = zip(loads, [store.max(factor) for factor in factors], strict=True)
    if abs(capacity) + sum([(abs(own[0]) + abs(own[1])) * most for own, most in sizes]) > INFINITY:
        raise OverflowError("the level of a stock may not fit in 64 bits")
    latest = max([0] + [store.max(task.end[0]) + task.end[1] for task in intervals])
    for mirrored, first, last in ((False, 0, latest), (True, -1 - latest, -1)):
        phases = Phases(store, intervals, loads, factors, mirrored)
        StockTimetable(engine, phases, capacity, first, last)


class StockTimetable(Propagator):
    """The limit holds from time `first` through `last`. An event's data is the place of a note."""

    def __init__(
        self, engine: Engine, phases: Phases, capacity: i64, first: i64, last: i64
    ) -> None:
        self.phases, self.tasks, self.capacity = phases, phases.tasks, capacity
        self.profile = LoadProfile(4 * self.tasks.count, first, last)  # a step for each bound
        self.opening = Vector([0] * self.tasks.count)  # the least load before its first step
        self.began = 0  # the size of the trail when the profile was made
        self.times = self.tasks.times()
        engine.add(self, "reservoir", TIMETABLE)
        for var in self.tasks.variables():
            engine.watch(self, var)
        for var in sorted({*phases.factor.to_list()} - {TRUE}):
            engine.watch(self, var)
            engine.watch(self, var ^ 1)

    def propagate(self, store: Store) -> bool:
        tasks, profile = self.tasks, self.profile
        self.began = store.size
        store.work += 6 * tasks.count
        height: i64 = 0
        for i in range(tasks.count):
            height += self.lay_out(i)
        profile.sum_up(height)
        spare = self.capacity - profile.peak()
        if spare < 0:
            k = profile.last_above(profile.peak() - 1, profile.heights.size - 1)
            middle = (profile.time.data[k] + profile.time.data[k + 1] - 1) >> 1
            return store.fail(self.index, self.note(store, OVERLOAD, -1, middle))
        for i in range(tasks.count):
            if self.phases.spread.data[i] <= spare or tasks.is_absent(i):
                continue
            if self.phases.factor.data[i] != TRUE and not self.limit_factor(store, i):
                return False
            if (
                tasks.is_present(i)
                and tasks.est(i) == tasks.lst(i)
                and tasks.ect(i) == tasks.lct(i)
            ):
                continue
            if not self.push(store, i):
                return False
        return True

    def lay_out(self, i: i64) -> i64:
        """Write the four steps of a task's least load, and return the load before them."""
        phases, when, change = self.phases, self.profile.when.data, self.profile.change.data
        phases.read(i)
        when[4 * i], when[4 * i + 1] = phases.est, phases.ect
        when[4 * i + 2], when[4 * i + 3] = phases.lst, phases.lct
        for step in range(4 * i, 4 * i + 4):
            change[step] = phases.least_load(when[step]) - phases.least_load(when[step] - 1)
            for earlier in range(4 * i, step):
                if when[earlier] == when[step]:
                    change[step] = 0
        self.opening.data[i] = phases.least_load(-2 * INFINITY)
        return self.opening.data[i]

    def last_clash(self, store: Store, i: i64, load: i64, first: i64, last: i64) -> i64:
        """The last segment to meet these times in which task i cannot have that load, or -1."""
        profile, when, change = self.profile, self.profile.when.data, self.profile.change.data
        first, last = max(first, profile.first), min(last, profile.last)
        while first <= last:
            since, counted = first, self.opening.data[i]  # what the profile holds for the task
            for step in range(4 * i, 4 * i + 4):
                if when[step] <= last:
                    since, counted = max(since, when[step]), counted + change[step]
            level = self.capacity - load + counted
            if level < profile.peak():
                store.work += 4
                k = profile.last_above(level, profile.segment_at(last))
                if k >= 0 and profile.time.data[k + 1] > since:
                    return k
            last = since - 1
        return -1

    def push(self, store: Store, i: i64) -> bool:
        tasks, time = self.tasks, self.profile.time.data
        during, after = self.phases.during.data[i], self.phases.after.data[i]
        k = self.last_clash(store, i, min(during, after), tasks.est(i), tasks.lst(i))
        if k >= 0:
            note = self.note(store, BEGUN, i, time[k])
            if not tasks.raise_est(i, time[k + 1], self.index, note):
                return False
        while during > after and not tasks.is_absent(i):
            ect = tasks.ect(i)
            k = self.last_clash(store, i, during, tasks.est(i), min(ect - 1, tasks.lst(i)))
            if k < 0:
                break
            # A task that takes time cannot start later in the segment either.
            point = min(ect, time[k + 1]) - 1
            est = time[k + 1] if tasks.duration.data[i] else point + 1
            if not tasks.raise_est(i, est, self.index, self.note(store, RUNNING, i, point)):
                return False
            if tasks.est(i) < est:
                break
        k = self.last_clash(store, i, after, tasks.ect(i), tasks.lct(i)) if after > during else -1
        if k < 0:
            return True
        return tasks.raise_ect(i, time[k + 1], self.index, self.note(store, ENDED, i, time[k]))

    def limit_factor(self, store: Store, i: i64) -> bool:
        tasks, last = self.tasks, self.profile.last
        if self.phases.mirrored or not tasks.is_present(i):
            return True
        return (
            self.limit_in(store, i, RUNNING, tasks.lst(i), tasks.ect(i) - 1)
            and self.limit_in(store, i, BEGUN, tasks.lst(i), tasks.lct(i) - 1)
            and self.limit_in(store, i, ENDED, tasks.lct(i), last)
        )

    def unit_load(self, i: i64, phase: i64) -> i64:
        during, after = self.phases.unit_during.data[i], self.phases.unit_after.data[i]
        return during if phase == RUNNING else after if phase == ENDED else min(during, after)

    def limit_in(self, store: Store, i: i64, phase: i64, first: i64, last: i64) -> bool:
        """The load of task i must fit at these times, in which it is surely in that phase."""
        profile, unit = self.profile, self.unit_load(i, phase)
        var = self.phases.factor.data[i] ^ (unit > 0)  # the load falls as this rises
        while unit:
            k = self.last_clash(store, i, -abs(unit) * store.lb(var), first, last)
            if k < 0:
                break
            last = min(last, profile.time.data[k + 1] - 1)
            lack = profile.heights.data[k] - self.opening.data[i] - self.capacity
            for step in range(4 * i, 4 * i + 4):
                lack -= profile.change.data[step] if profile.when.data[step] <= last else 0
            bound = (lack - 1) // abs(unit) + 1 if lack > 0 else -(-lack // abs(unit))
            note = self.note(store, LIMITED + phase, i, last)
            if not store.raise_min(var, bound, self.index, note):
                return False
            last = profile.time.data[k] - 1
        return True

    def note(self, store: Store, rule: i64, i: i64, time: i64) -> i64:
        store.notes.push_pair(rule, i)
        store.notes.push_pair(time, self.began)
        return store.notes.size - 4

    def explain(self, store: Store, var: i64, value: i64, data: i64) -> None:
        tasks, phases, notes = self.tasks, self.phases, store.notes.data
        rule, i, first = notes[data], notes[data + 1], notes[data + 2]
        last, excess = first, -self.capacity - 1
        if rule >= LIMITED:
            self.cite_phase(i, rule - LIMITED, first)
            excess += abs(self.unit_load(i, rule - LIMITED)) * (1 - value)
        elif rule != OVERLOAD:
            tasks.cite_pushed(i, var)
            offset = tasks.end_offset.data[i] if rule == ENDED else tasks.start_offset.data[i]
            last = max(first, value + offset - 1)
            if rule == RUNNING:
                tasks.cite_ect(i, first + 1)
            else:
                first = last
        moment, store.moment = store.moment, notes[data + 3]
        if rule < OVERLOAD:
            phases.read_then(i)
            phases.cite_factor()
            during, after = phases.during.data[i], phases.after.data[i]
            excess += during if rule == RUNNING else after if rule == ENDED else min(during, after)
        self.cite_others(i, first, last, excess)
        store.moment = moment
        store.work += 2 * tasks.count

    def cite_phase(self, i: i64, phase: i64, time: i64) -> None:
        self.tasks.cite_present(i)
        if phase == ENDED:
            self.tasks.cite_lct(i, time)
        else:
            self.tasks.cite_lst(i, time)
        if phase == RUNNING:
            self.tasks.cite_ect(i, time + 1)

    def cite_others(self, i: i64, first: i64, last: i64, excess: i64) -> None:
        """The least loads of all but i, leaving out those that the excess can do without."""
        phases = self.phases
        for j in range(self.tasks.count):
            if j != i:
                phases.read_then(j)
                excess += phases.least_load(first)
        for j in range(self.tasks.count):
            if j != i:
                phases.read_then(j)
                known = phases.least_load(first) - phases.lowest.data[j]
                if known <= excess:
                    excess -= known
                else:
                    phases.cite_least_load(first, last)

    def carried(self, var: i64, data: i64, shifts: dict[int, int]) -> int:
        """What has happened by one time has by a later one, so only the earliest times matter."""
        moving = [shift for cited, shift in shifts.items() if cited in self.times]
        return min(moving, default=0) if var in self.times else 0

    def rhythm(self, data: i64, reason: list[Literal], bound: i64) -> tuple[int, int]:
        """In the mirror, the limit ends at time 0."""
        if self.profile.last >= 0:
            return Propagator.rhythm(self, data, reason, bound)
        notes, tasks = self.phases.store.notes.data, self.tasks
        if notes[data] == OVERLOAD:
            return 1, 0
        offsets = tasks.end_offset if notes[data] == ENDED else tasks.start_offset
        return 1, -bound - offsets.data[notes[data + 1]]

    def narrow(self, engine: Engine, in_scope: Vector) -> None:
        """The limit over the times that tasks in scope can affect. Unfixed others do not count."""
        tasks, phases = self.tasks, self.phases
        first, last = self.profile.last, self.profile.first
        for i in range(tasks.count):
            if self.may_change(in_scope, i):
                if self.is_resizable(in_scope, i) or not (
                    tasks.is_present(i) or tasks.is_absent(i)
                ):
                    first, last = self.profile.first, self.profile.last
                first, last = min(first, tasks.est(i) - 1), max(last, tasks.lct(i))
        first, last = max(first, self.profile.first), min(last, self.profile.last)
        capacity, near = self.capacity, []
        for i in range(tasks.count):
            if self.may_change(in_scope, i):
                near.append(i)
            elif tasks.is_present(i) and tasks.est(i) >= tasks.lst(i):
                phases.read(i)
                if tasks.lct(i) <= first:
                    capacity -= phases.after.data[i]
                elif tasks.est(i) > last:
                    capacity -= phases.before.data[i]
                else:
                    near.append(i)
        engine.store.spend(2 * tasks.count + 300 * len(near))
        if first <= last:
            intervals, loads = [phases.intervals[k] for k in near], [phases.loads[k] for k in near]
            factors = phases.factor.to_list()
            fewer = Phases(
                engine.store, intervals, loads, [factors[k] for k in near], phases.mirrored
            )
            StockTimetable(engine, fewer, capacity, first, last)

    def is_resizable(self, in_scope: Vector, i: i64) -> bool:
        store, factor = self.phases.store, self.phases.factor.data[i]
        return in_scope.data[factor] != 0 and store.lb(factor) < store.ub(factor)

    def may_change(self, in_scope: Vector, i: i64) -> bool:
        tasks = self.tasks
        if in_scope.data[tasks.start.data[i]] or in_scope.data[tasks.end.data[i]]:
            return True
        return self.is_resizable(in_scope, i) and tasks.est(i) >= tasks.lst(i)
