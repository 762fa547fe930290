import random

from cadenza.kernel.literals import INFINITY
from support.engine.uncompiled import uncompiled
from support.engine.working_table import WorkingTable, random_spans

WorkingTime = uncompiled("constraints/temporal/working_time.py").WorkingTime


def test_working_time_agrees_with_a_table():
    rng = random.Random(1)
    for _ in range(60):
        period = rng.randint(4, 9)
        pattern = random_spans(rng, period, rng.randint(0, 2))
        holidays = random_spans(rng, 40, rng.randint(0, 4))
        table = WorkingTable(period, pattern, holidays, 120)
        calendar = WorkingTime(period, pattern, holidays)
        for time in range(-3, 60):
            assert calendar.worked(time) == table.worked(time)
        for work in range(-2, table.worked(100) + 1):
            assert calendar.reach(work) == next(
                t for t in range(-2, 101) if table.worked(t) >= work
            )
        for startup in (1, 2, 4):
            starts = [time for time in range(100) if table.can_start(time, startup)]
            for time in range(60):
                following = min((start for start in starts if start >= time), default=INFINITY)
                assert calendar.next_start(time, startup) == following
                previous = max((start for start in starts if start <= time), default=-1)
                assert max(-1, calendar.previous_start(time, startup)) == previous


def test_a_calendar_that_never_works_reaches_nothing():
    calendar = WorkingTime(5, [(0, 5)], [])
    assert calendar.worked(10**9) == 0
    assert calendar.reach(1) == calendar.next_start(0, 1) == INFINITY
