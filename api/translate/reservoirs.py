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
from cadenza.model.resources.reservoirs import ReservoirData, StockChange
from cadenza.model.tasks import TaskData
from cadenza.search.problem import Change, Stock
from cadenza.translate.builder import View, summed
from cadenza.translate.sequences.intervals import interval_of
from cadenza.translate.translation import Translation
from cadenza.translate.waivers import MAXIMUM, MINIMUM

PAIRED_CHANGES = 100
LOOSE = 8  # a horizon of this many times all the work


def post_reservoir(t: Translation, reservoir: ReservoirData) -> None:
    """The changes of a task are taken together, as far as they share a variable or have none."""
    at_start: Counter[tuple[TaskData, int]] = Counter()
    in_all: Counter[tuple[TaskData, int]] = Counter()
    changes = [change for change in t.data.stock_changes[reservoir] if change.amount]
    scaled = [factored(t, change) for change in changes]
    for (task, _, at_end, _), (amount, factor) in zip(changes, scaled, strict=True):
        at_start[task, factor] += 0 if at_end else amount
        in_all[task, factor] += amount
    factors, limits = [factor for _, factor in in_all], []
    for sign, level, kind in ((-1, reservoir.minimum, MINIMUM), (1, reservoir.maximum, MAXIMUM)):
        if level is None or (kind, reservoir) in t.waived:
            continue
        t.store.spend(200 * len(in_all))
        room = sign * (level - reservoir.initial)
        loads = [(sign * at_start[key], sign * total) for key, total in in_all.items()]
        sizes = zip(loads, map(t.store.max, factors), strict=True)
        if sum(max(0, *own) * most for own, most in sizes) > room:
            intervals = [
                moment_of(t, task) if at_start[task, factor] == total else interval_of(t, task)
                for (task, factor), total in in_all.items()
            ]
            post_stock(t.engine, intervals, loads, room, factors)
            own = [
                Change(task.index, *t.view(task.end if at_end else task.start), sign * unit, factor)
                for (task, _, at_end, _), (unit, factor) in zip(changes, scaled, strict=True)
            ]
            t.problem.stocks.append(Stock(room, own))
            limits.append((sign, room))
    if limits and len(changes) <= PAIRED_CHANGES and t.horizon.latest > LOOSE * t.least_work:
        post_sums(t, changes, limits)


def factored(t: Translation, change: StockChange) -> tuple[int, int]:
    """Its amount as a number times a variable, of which TRUE is the constant 1."""
    if change.variable is None:
        return change.amount, TRUE
    return 1 if change.amount > 0 else -1, t.var(change.variable)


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
        (t.view(own.task.end if own.at_end else own.task.start), t.flag(own.task.present), own)
        for own in changes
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

    def term(flag: int, change: StockChange, sign: int) -> tuple[View, int]:
        """What the change adds under the flag, or more."""
        unit, factor = factored(t, change)
        if factor == TRUE:
            return (flag, 0), sign * unit
        share = t.new_var(0, t.store.max(factor))
        if sign * unit > 0:
            t.edge(factor, share, 0, [flag])
        else:
            t.edge(share, factor, 0)
            t.bound(share ^ 1, 0, [flag ^ 1])
        return (share, 0), sign * unit

    for sign, room in limits:
        moments = [(time, present) for time, present, own in steps if sign * own.amount > 0]
        if room < 0:
            moments.append(((TRUE, -1), TRUE))  # time 0
        for moment, there in dict.fromkeys(moments):
            level = [
                term(by_then(time, present, moment, there), own, sign)
                for time, present, own in steps
            ]
            t.at_most(*summed(level, -room), [there])
