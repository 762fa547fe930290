"""A tariff over a task's working time, as curves of its start and end."""

from __future__ import annotations

from bisect import bisect_right
from functools import cache
from itertools import islice

from cadenza.model import definitions as defs
from cadenza.search.local.curves import bends, scaled, traced, value_at
from cadenza.search.local.problem import Curve, Point, Total
from cadenza.time.calendars import Calendar
from cadenza.translate.local.tasks import Tasks, fixed_length
from cadenza.translate.local.totals.sums import Unsupported

MOST_PIECES = 3_000_000  # in all the curves of a model

Steps = tuple[tuple[int, int], ...]


class Tariffs:
    def __init__(self, tasks: Tasks) -> None:
        self.tasks, self.room = tasks, MOST_PIECES
        self.integral, self.by_start = cache(self.make_integral), cache(self.make_by_start)

    def total(self, tariff: defs.Tariff) -> Total:
        """Of a task, or of an alternative that has become one."""
        number = self.tasks.numbers[tariff.task.index]
        modes, steps = self.tasks.tasks[number].modes, tariff.steps
        curves: dict[tuple[Point, int], Curve] = {}
        for choice, (task, mode) in enumerate(self.tasks.ways[number]):
            if task is not tariff.task and not tariff.task.members:
                continue
            if (length := fixed_length(modes[choice])) is not None:
                curves[2 * number, choice] = self.by_start(steps, length)
            else:
                calendar = None if tariff.task.members else task.modes[mode].calendar
                integral = self.integral(steps, calendar)
                curves[2 * number, choice] = scaled(integral, -1)
                curves[2 * number + 1, choice] = integral
        self.room -= sum(map(len, curves.values()))
        if self.room < 0:
            raise Unsupported
        if len(modes) == 1:
            return Total(0, {}, {point: curve for (point, _), curve in curves.items()})
        return Total(0, {}, {}, by_mode=curves)

    def make_integral(self, steps: Steps, calendar: Calendar | None) -> Curve:
        """The price of all working periods before a time."""
        horizon, times = self.tasks.horizon, [time for time, _ in steps]
        slopes = {time: price for time, price in steps if time <= horizon}
        breaks = calendar.breaks_between(0, horizon) if calendar else ()
        for start, end in islice(breaks, MOST_PIECES // len(self.tasks.tasks)):
            inside = times[bisect_right(times, start) : bisect_right(times, end)]
            slopes |= dict.fromkeys([start, *inside], 0)
            slopes[end] = steps[bisect_right(times, end) - 1][1]
        if next(iter(breaks), None) is not None:
            raise Unsupported
        pieces = [(0, 0, slopes.pop(0))]
        for time, slope in sorted(slopes.items()):
            pieces.append((time, value_at((pieces[-1],), time), slope))
        return tuple(pieces)

    def make_by_start(self, steps: Steps, length: int) -> Curve:
        integral = self.integral(steps, None)
        places = [time - offset for time in bends(integral) for offset in (0, length)]
        return traced(lambda x: value_at(integral, x + length) - value_at(integral, x), places)
