"""Reservoirs: time-tabling for each limit that the changes could pass.

That reasons about times, so under a loose horizon it would refute one order of the changes again at
each shift in time. A short reservoir then also gets a literal for the order of each pair.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

from cadenza.constraints.intervals import Interval
from cadenza.constraints.reservoir.timetable import post_stock
from cadenza.kernel.literals import TRUE
from cadenza.model.resources import ReservoirData, StockChange
from cadenza.model.tasks import TaskData
from cadenza.search.problem import Change, Stock
from cadenza.translate.builder import View, summed
from cadenza.translate.relaxation import MAXIMUM, MINIMUM
from cadenza.translate.sequences.intervals import interval_of
from cadenza.translate.translation import Translation

PAIRED_CHANGES = 100
LOOSE = 8  # a horizon of this many times all the work


def post_reservoir(t: Translation, reservoir: ReservoirData) -> None:
    at_start: Counter[TaskData] = Counter()
    in_all: Counter[TaskData] = Counter()
    changes = [change for change in t.data.stock_changes[reservoir] if change.amount]
    for task, amount, at_end, _ in changes:
        at_start[task] += 0 if at_end else amount
        in_all[task] += amount
    limits = []
    for sign, level, kind in ((-1, reservoir.minimum, MINIMUM), (1, reservoir.maximum, MAXIMUM)):
        if level is None or (kind, reservoir) in t.waived:
            continue
        t.store.spend(200 * len(in_all))
        room = sign * (level - reservoir.initial)
        loads = [(sign * at_start[task], sign * total) for task, total in in_all.items()]
        if sum(max(0, *own) for own in loads) > room:
            intervals = [
                moment_of(t, task) if at_start[task] == total else interval_of(t, task)
                for task, total in in_all.items()
            ]
            post_stock(t.engine, intervals, loads, room)
            own = [
                Change(task.index, *t.view(task.end if at_end else task.start), sign * amount)
                for task, amount, at_end, _ in changes
            ]
            t.problem.stocks.append(Stock(room, own))
            limits.append((sign, room))
    if limits and len(changes) <= PAIRED_CHANGES and t.horizon.latest > LOOSE * t.least_work:
        post_sums(t, changes, limits)


def moment_of(t: Translation, task: TaskData) -> Interval:
    """For a task whose end does not matter, and so needs no variable."""
    return Interval(t.view(task.start), t.view(task.start), 0, t.flag(task.present))


def post_sums(
    t: Translation, changes: Sequence[StockChange], limits: list[tuple[int, int]]
) -> None:
    """The level is summed up at each change that can take it past a limit.

    A limit is 1 for a maximum or -1 for a minimum, and how far the level may move that way.
    """
    steps = [
        (t.view(task.end if at_end else task.start), t.flag(task.present), amount)
        for task, amount, at_end, _ in changes
    ]
    flags: dict[tuple[View, int, View, int], int] = {}

    def by_then(time: View, present: int, moment: View, there: int) -> int:
        """The flag "both are present, and `time <= moment`"."""
        key = time, present, moment, there
        if key not in flags:
            t.store.spend(2000)
            flags[key] = t.holds(*summed([(time, 1), (moment, -1)]), "<=", [present, there])
            if (reverse := (moment, there, time, present)) in flags:
                t.clause([flags[key], flags[reverse], present ^ 1, there ^ 1])
        return flags[key]

    for sign, room in limits:
        moments = [(time, present) for time, present, amount in steps if sign * amount > 0]
        if room < 0:
            moments.append(((TRUE, -1), TRUE))  # time 0
        for moment, there in dict.fromkeys(moments):
            level = [
                ((by_then(time, present, moment, there), 0), sign * amount)
                for time, present, amount in steps
            ]
            t.at_most(*summed(level, -room), [there])
