"""What each task draws from a stock: one load before it starts, one while it runs, one after.

Taking a task's changes together keeps it from counting on what it gives back itself.
"""

from collections.abc import Sequence

from cython import longlong as i64

from cadenza.constraints.intervals import Interval, Intervals
from cadenza.kernel.containers import Vector
from cadenza.kernel.literals import TRUE
from cadenza.kernel.store import Store


class Phases:
    """An absent task has load 0. So has one that has yet to start, or in the mirror has ended.

    A task's loads are multiplied by its factor, a variable that is not negative. `before`, `during`
    and `after` hold the least that they could be when the task was last read.
    """

    def __init__(
        self,
        store: Store,
        intervals: Sequence[Interval],
        loads: Sequence[tuple[int, int]],
        factors: Sequence[int],
        mirrored: bool,
    ) -> None:
        if not len(loads) == len(factors) == len(intervals):
            raise ValueError("each interval needs its loads and a factor")
        self.store, self.tasks = store, Intervals(store, intervals, mirrored)
        self.intervals, self.loads, self.mirrored = intervals, loads, mirrored
        self.factor = Vector([store.checked(factor) for factor in factors])
        during, after = [own[0] for own in loads], [own[1] for own in loads]
        before = [0] * len(loads)
        if mirrored:
            before, after = after, before
        self.unit_before, self.before = Vector(before), Vector(before)
        self.unit_during, self.during = Vector(during), Vector(during)
        self.unit_after, self.after = Vector(after), Vector(after)
        self.lowest, self.spread = Vector(), Vector()
        for own, factor in zip(loads, factors, strict=True):
            self.lowest.push(min(0, *own) * store.max(factor))
            self.spread.push((max(0, *own) - min(0, *own)) * store.max(factor))
        # The state of one task, as `read` or `read_then` found it.
        self.task = self.est = self.ect = self.lst = self.lct = 0
        self.present = self.absent = False

    def read(self, i: i64) -> None:
        tasks, self.task = self.tasks, i
        self.est, self.ect = tasks.est(i), tasks.ect(i)
        self.lst, self.lct = tasks.lst(i), tasks.lct(i)
        self.present, self.absent = tasks.is_present(i), tasks.is_absent(i)
        factor = self.factor.data[i]
        if factor != TRUE:
            self.scale(self.store.lb(factor), self.store.ub(factor))

    def read_then(self, i: i64) -> None:
        tasks, self.task = self.tasks, i
        self.est, self.ect = tasks.est_then(i), tasks.ect_then(i)
        self.lst, self.lct = tasks.lst_then(i), tasks.lct_then(i)
        self.present = self.store.was_true(tasks.presence.data[i])
        self.absent = tasks.was_absent(i)
        factor = self.factor.data[i]
        if factor != TRUE:
            self.scale(self.store.min_then(factor), self.store.max_then(factor))

    def scale(self, low: i64, high: i64) -> None:
        i = self.task
        before, during = self.unit_before.data[i], self.unit_during.data[i]
        after = self.unit_after.data[i]
        self.before.data[i] = min(before * low, before * high)
        self.during.data[i] = min(during * low, during * high)
        self.after.data[i] = min(after * low, after * high)

    def cite_factor(self) -> None:
        """The bounds that the loads of the task that was read rest on."""
        store, i, factor = self.store, self.task, self.factor.data[self.task]
        during, last = self.unit_during.data[i], self.unit_before.data[i] + self.unit_after.data[i]
        if factor != TRUE and max(during, last) > 0:
            store.cite(factor, store.min_then(factor))
        if factor != TRUE and min(during, last) < 0:
            store.cite_max(factor, store.max_then(factor))

    def least_load(self, time: i64) -> i64:
        """Of the task that was read, over the phases that it can be in at that time."""
        if self.absent:
            return 0
        i, begun, unfinished = self.task, self.lst <= time, time < self.ect
        if not begun and time < self.est:
            load = self.before.data[i]
        elif not unfinished and self.lct <= time:
            load = self.after.data[i]
        else:
            load = self.during.data[i]
            if not begun:
                load = min(load, self.before.data[i])
            if not unfinished:
                load = min(load, self.after.data[i])
        return load if self.present else min(load, 0)

    def cite_least_load(self, first: i64, last: i64) -> None:
        """Why that task has its least load all through a stretch in which no bound of it lies."""
        tasks, i, load = self.tasks, self.task, self.least_load(first)
        if load > 0:
            tasks.cite_present(i)
        if not self.absent:
            self.cite_factor()
        if self.absent:
            tasks.cite_absent(i)
        elif self.during.data[i] >= load:
            if self.before.data[i] < load:
                tasks.cite_lst(i, first)
            if self.after.data[i] < load:
                tasks.cite_ect(i, last + 1)
        elif first < min(self.est, self.lst):
            tasks.cite_est(i, last + 1)
        else:
            tasks.cite_lct(i, first)
