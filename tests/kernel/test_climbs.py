"""Skipping a climb ends at the fixpoint that climbing step by step reaches."""

import random

from cadenza import Calendar, Model
from cadenza.kernel import climbs

HORIZON = 600


def knotted(rng):
    """A few times that push one another through sums, extrema and calendars."""
    m = Model(HORIZON)
    holidays = [(day, day + rng.randint(1, 12)) for day in rng.sample(range(HORIZON), 2)]
    calendar = Calendar([(1, rng.randint(1, 3))], rng.randint(4, 7), holidays)
    crew = m.resource("crew", 9, calendar=calendar)
    tasks = [
        m.task(name, 3, {crew: rng.randrange(2)}, startup=rng.randint(1, 2), optional=name == "c")
        for name in "abc"[: rng.randint(2, 3)]
    ]
    times = [time for task in tasks for time in (task.start, task.end)]
    for extremum in rng.choices([m.max, m.min], k=2):
        times.append(extremum([*rng.sample(times, 2), rng.randint(0, HORIZON)]))
    for _ in range(rng.randint(1, 3)):
        x, y = rng.sample(times, 2)
        gap = rng.randint(-2, 5)
        a, b = rng.choice([(1, 1), (1, 1), (1, 1), (2, 3), (20, 21)])
        m.add(a * x + m.int_var(gap, gap + 3) <= b * y)
    if rng.random() < 0.5:
        m.lag(*rng.sample(tasks, 2), at_most=rng.randint(0, 3), calendar=calendar)
    return m, times


def fixpoint(m, times):
    domains = m.propagate()
    return domains and [(domains.min(time), domains.max(time)) for time in times]


def test_skipping_changes_no_fixpoint(monkeypatch, trials=400):
    summits, skips = climbs.summits, []

    def counted(engine, first):
        tops, reason = summits(engine, first)
        skips.extend(top <= HORIZON for _, top in tops[:1])
        return tops, reason

    monkeypatch.setattr(climbs, "summits", counted)
    monkeypatch.setattr(climbs, "FAR", 1)
    for seed in range(trials):
        m, times = knotted(random.Random(seed))
        monkeypatch.setattr(climbs, "PATIENCE", 10**9)
        expected = fixpoint(m, times)
        monkeypatch.setattr(climbs, "PATIENCE", 8)
        monkeypatch.setattr(climbs, "LAPS", 2 + seed % 5)
        assert fixpoint(m, times) == expected, seed
    assert skips.count(True) > 20 and skips.count(False) > 20
