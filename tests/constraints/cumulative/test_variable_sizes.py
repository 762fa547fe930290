"""The rules of a resource whose demands, capacity, peak or least load are not fixed."""

from collections import Counter
from itertools import pairwise
from random import Random

import pytest

from cadenza.constraints.cumulative import post_cumulative
from cadenza.constraints.cumulative.cover import Cover
from cadenza.constraints.cumulative.peak import Peak
from cadenza.constraints.cumulative.users import Users
from cadenza.constraints.temporal.network import TemporalNetwork
from support.engine.audit import Audit
from support.engine.cumulative import Job, Shared, clock, crowded_resource, random_resource, works
from support.engine.unary import BORROWED, MANDATORY, OPTIONAL

KINDS = [MANDATORY] * 4 + [OPTIONAL, BORROWED]


class Sized:
    """Some demands may be one less than was drawn, or one more. Tasks with an end may pause too."""

    def __init__(self, rng, draw):
        drawn = draw(rng, 3, KINDS)
        jobs = [job._replace(lst=min(job.lst, job.est + 3)) for job in drawn.jobs]
        jobs[0] = jobs[0]._replace(stretch=int(rng.random() < 0.3), startup=1)
        shared = self.shared = Shared(jobs, drawn.capacity, drawn.held, drawn.calendar)
        self.engine, self.clock = shared.engine, clock(shared.calendar)
        self.activities = [
            a._replace(
                demand=a.demand - 1, amount=shared.new_var(a.demand - 1, a.demand + (k == 0))
            )
            if k < 2 and rng.random() < 0.6
            else a
            for k, a in enumerate(shared.activities)
        ]

    def load(self, values):
        """By time, or None if a task breaks a rule of its own."""
        load = Counter()
        for job, a in zip(self.shared.jobs, self.activities, strict=True):
            if values[a.presence]:
                start = values[a.start]
                end = values[a.end] if job.stretch else job.end(start)
                if not job.can_start(start) or end < job.end(start):
                    return None
                if not works(job.calendar, end - 1):
                    return None
                for time in range(start, end):
                    if self.shared.held or works(job.calendar, time):
                        load[time] += a.demand if a.amount < 0 else values[a.amount]
        return load

    def audit(self, holds):
        def accepts(values):
            return (load := self.load(values)) is not None and holds(load, values)

        audit = Audit(self.engine, self.shared.variables, accepts)
        network = TemporalNetwork(self.engine)
        for job, a in zip(self.shared.jobs, self.activities, strict=True):
            if own := clock(job.calendar):
                network.add_startup(a.start, own, job.startup, a.presence)
            if job.stretch:
                network.add_edge(a.start, a.end, job.duration, a.presence, own)
            if job.stretch and own:  # the last period is work
                network.add_edge(a.end, a.end, 1, a.presence, own, -1)
        return audit

    def users(self, limit=-1):
        return Users(self.engine.store, self.activities, 0, self.shared.held, self.clock, limit)


def inferences(rule):
    return rule.prunings + rule.failures


@pytest.mark.parametrize(
    ("draw", "rule"), [(random_resource, "timetable"), (crowded_resource, "ttef")]
)
def test_variable_demands_and_capacities_agree_with_enumeration(draw, rule):
    rng, made = Random(1), 0
    for _ in range(40):
        sized = Sized(rng, draw)
        most = sized.shared.capacity
        limit = sized.shared.new_var(most - 1, most) if rng.random() < 0.7 else -1
        audit = sized.audit(
            lambda load, values, most=most, limit=limit: (
                max([0, *load.values()]) <= values.get(limit, most)
            )
        )
        held = sized.shared.held
        post_cumulative(sized.engine, sized.activities, most, [rule], held, sized.clock, limit)
        audit.run(rng, 4)
        made += sum(inferences(own) for own in sized.engine.propagators if own.name == rule)
    assert made > 40


def test_the_peak_is_exactly_the_largest_load():
    rng, made = Random(2), 0
    for _ in range(15):
        sized = Sized(rng, random_resource)
        peak = sized.shared.new_var(0, 5)
        audit = sized.audit(
            lambda load, values, peak=peak: max([0, *load.values()]) == values[peak]
        )
        held = sized.shared.held
        post_cumulative(sized.engine, sized.activities, 5, ["timetable"], held, sized.clock, peak)
        rule = Peak(sized.engine, sized.users(peak))
        audit.run(rng, 4)
        made += inferences(rule)
    assert made > 40


def test_a_least_load_agrees_with_enumeration():
    rng, made = Random(3), 0
    for _ in range(40):
        sized = Sized(rng, random_resource)
        cuts = sorted(rng.sample(range(2, 9), 4))
        ranges = [(a, b, rng.randint(1, 2)) for a, b in pairwise(cuts) if rng.random() < 0.5]
        working = [
            (time, need)
            for begin, end, need in ranges
            for time in range(begin, end)
            if works(sized.shared.calendar, time)
        ]
        audit = sized.audit(lambda load, _, own=working: all(load[t] >= n for t, n in own))
        rule = Cover(sized.engine, sized.users(), ranges)
        audit.run(rng, 4)
        made += inferences(rule)
    assert made > 60


@pytest.mark.parametrize("unit", [1, 1000])
def test_the_profile_limits_a_demand_and_holds_up_the_capacity(unit):
    shared = Shared([Job(0, 0, 5 * unit, 3), Job(unit, 2 * unit, 4 * unit)])
    store, (fixed, other) = shared.store, shared.activities
    amount, limit = store.new_var(1, 900), store.new_var(0, 700)
    activities = [fixed, other._replace(amount=amount)]
    post_cumulative(shared.engine, activities, 700, ["timetable"], limit=limit)
    assert shared.engine.propagate()
    assert (store.max(amount), store.min(limit), store.size) == (697, 4, 2)
