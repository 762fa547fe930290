"""A calendar as a table with an entry for every time."""

from itertools import accumulate

from cadenza.constraints.temporal.working_time import WorkingTime


def random_spans(rng, end, count):
    cuts = sorted(rng.sample(range(end + 1), 2 * count))
    return list(zip(cuts[::2], cuts[1::2], strict=True))


class WorkingTable:
    def __init__(self, period, pattern, holidays, length):
        self.calendar = WorkingTime(period, pattern, holidays)
        works = [
            not any(start <= time % period < end for start, end in pattern)
            and not any(start <= time < end for start, end in holidays)
            for time in range(length)
        ]
        self.before = [0, *accumulate(works)]

    @classmethod
    def random(cls, rng, length, holidays_until):
        period = rng.randint(4, 7)
        pattern = random_spans(rng, period, rng.randint(0, 2))
        if pattern == [(0, period)]:
            pattern = [(1, period)]
        return cls(period, pattern, random_spans(rng, holidays_until, rng.randint(0, 2)), length)

    def worked(self, time):
        return time if time < 0 else self.before[time]

    def can_start(self, time, startup):
        return self.worked(time + startup) - self.worked(time) == startup
