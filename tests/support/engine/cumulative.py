"""A cumulative resource at the level of the engine, and its rules stated period by period."""

import re
from collections import Counter
from functools import cache
from itertools import count, islice
from typing import NamedTuple

from cadenza.constraints.activity import Activity
from cadenza.constraints.cumulative import post_cumulative
from cadenza.constraints.temporal.network import TemporalNetwork
from cadenza.constraints.temporal.working_time import WorkingTime
from cadenza.kernel.engine import Engine
from cadenza.kernel.literals import TRUE, literal_of
from support.engine.unary import MANDATORY, OPTIONAL


def works(calendar, time):
    """A calendar is a string of periods from time 0, with 1 for working. After it all work."""
    return time >= len(calendar) or calendar[time] == "1"


@cache
def clock(calendar):
    breaks = [match.span() for match in re.finditer("0+", calendar)]
    return WorkingTime(0, [], breaks) if breaks else None


class Job(NamedTuple):
    est: int
    lst: int
    duration: int
    demand: int = 1
    calendar: str = ""
    startup: int = 1
    kind: str = MANDATORY
    stretch: int = 0  # if positive, its end is a variable, up to this much past lst + duration

    def can_start(self, time):
        return all(works(self.calendar, time + k) for k in range(self.startup))

    def periods(self, start, held):
        """When it loads the resource."""
        work = list(islice((t for t in count(start) if works(self.calendar, t)), self.duration))
        return range(start, work[-1] + 1) if held else work

    def end(self, start):
        return self.periods(start, False)[-1] + 1


class Shared:
    def __init__(self, jobs, capacity=1, held=False, calendar=""):
        self.jobs, self.capacity, self.held, self.calendar = jobs, capacity, held, calendar
        self.engine = Engine()
        self.store, self.variables = self.engine.store, []
        self.activities = [self.activity(job) for job in jobs]

    def new_var(self, *arguments):
        self.variables.append(self.store.new_var(*arguments))
        return self.variables[-1]

    def activity(self, job):
        presence = TRUE if job.kind == MANDATORY else self.new_var(0, 1)
        own = presence if job.kind == OPTIONAL else TRUE
        start, end = self.new_var(job.est, job.lst, own), -1
        if job.stretch:
            end = self.new_var(job.est + job.duration, job.lst + job.duration + job.stretch, own)
        pauses = clock(job.calendar) if job.startup < job.duration else None
        return Activity(start, job.duration, presence, job.demand, pauses, end)

    def post(self, *rules):
        network = TemporalNetwork(self.engine)
        for job, a in zip(self.jobs, self.activities, strict=True):
            if clock(job.calendar):
                guard = TRUE if job.kind == OPTIONAL else a.presence
                network.add_startup(a.start, clock(job.calendar), job.startup, guard)
            if job.stretch:
                network.add_edge(a.start, a.end, job.duration)
        calendar = clock(self.calendar)
        post_cumulative(self.engine, self.activities, self.capacity, rules, self.held, calendar)
        return self

    def starts(self):
        """At the fixpoint: each (est, lst), or None if absent. None in all if it fails."""
        if not self.engine.propagate():
            return None
        return [
            None
            if self.store.max(a.presence) < literal_of(a.presence)[1]
            else (self.store.min(a.start), self.store.max(a.start))
            for a in self.activities
        ]

    def named(self, reason):
        """A reason as {task: (least start, greatest start)}, with None for no limit."""
        bounds = {}
        for i, a in enumerate(self.activities):
            lows = [value for var, value in reason if var == a.start]
            highs = [-value for var, value in reason if var == a.start ^ 1]
            if lows or highs:
                bounds[i] = max(lows, default=None), min(highs, default=None)
        return bounds

    def accepts(self, values):
        """For an Audit."""
        load = Counter()
        for job, a in zip(self.jobs, self.activities, strict=True):
            start, present = values[a.start], values[a.presence]
            exists = present or job.kind != OPTIONAL
            if job.stretch and exists and values[a.end] < start + job.duration:
                return False
            if present:
                if not job.can_start(start):
                    return False
                used = range(start, values[a.end]) if job.stretch else job.periods(start, self.held)
                load.update(dict.fromkeys(used, job.demand))
        return max(load.values(), default=0) <= self.capacity


def random_calendar(rng, within="", length=14):
    """One that has the breaks of `within` too."""
    return "".join("01"[works(within, t) and rng.random() > 0.2] for t in range(length))


def random_resource(rng, size, kinds=(MANDATORY,), elastic=False, slack=4):
    capacity = rng.randint(1, 4)
    own = rng.choice(["", "", random_calendar(rng)])
    calendars = [own] if rng.random() < 0.3 else [own, *(random_calendar(rng, own) for _ in "ab")]
    jobs = []
    for _ in range(size):
        est, duration = rng.randint(0, 5), rng.randint(1, 4)
        calendar = rng.choice(calendars)
        startup = rng.choice([1, 1, rng.randint(1, duration)])
        stretch = rng.randint(0, 1) if elastic and not calendar else 0
        window = est, est + rng.randint(0, 1 + (slack - 1) * (not stretch))
        demand = rng.randint(1, capacity)
        jobs.append(Job(*window, duration, demand, calendar, startup, rng.choice(kinds), stretch))
    return Shared(jobs, capacity, rng.random() < 0.5, own)


def crowded_resource(rng, size, kinds=(MANDATORY,), elastic=False, spare=1):
    """Its tasks about fill one stretch of time, so that energy tells more than the time-table."""
    drawn = random_resource(rng, size, kinds, elastic)
    jobs = [job._replace(duration=min(job.duration, 3), startup=1) for job in drawn.jobs]
    energy = sum(job.duration * job.demand for job in jobs)
    close = Job(0, 0, max(1, energy // drawn.capacity + spare), calendar=drawn.calendar).end(0)
    for k, job in enumerate(jobs):
        est, lct = rng.choice([0, 0, 1, 2]), close + rng.choice([-1, 0, 0, 1, 3])
        lst = max((t for t in range(est, lct) if job.end(t) <= lct), default=est)
        jobs[k] = job._replace(est=est, lst=min(lst, est + 2) if job.stretch else lst)
    return Shared(jobs, drawn.capacity, drawn.held, drawn.calendar)


def compulsory(job, window, held):
    est, lst = window
    return {t for t in job.periods(est, held) if t >= lst}


def naive_timetable(shared, filters):
    """What `Shared.starts` must give for mandatory and optional tasks."""
    jobs, held = shared.jobs, shared.held
    starts = [[t for t in range(job.est, job.lst + 1) if job.can_start(t)] for job in jobs]
    while True:
        if any(job.kind == MANDATORY and not own for job, own in zip(jobs, starts, strict=True)):
            return None
        windows = [(own[0], own[-1]) if own else None for own in starts]
        parts = [
            compulsory(job, window, held) if job.kind == MANDATORY else set()
            for job, window in zip(jobs, windows, strict=True)
        ]
        load = Counter()
        for job, part in zip(jobs, parts, strict=True):
            load.update(dict.fromkeys(part, job.demand))
        if max(load.values(), default=0) > shared.capacity:
            return None
        fitting = [
            [
                start
                for start in own
                if all(
                    t in part or load[t] + job.demand <= shared.capacity
                    for t in job.periods(start, held)
                )
            ]
            for job, own, part in zip(jobs, starts, parts, strict=True)
        ]
        if not filters or fitting == starts:
            return windows
        starts = fitting
