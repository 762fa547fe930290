import random
from itertools import accumulate, islice

import pytest

from cadenza.constraints.activity import Activity
from cadenza.constraints.relaxations.completion import Completion
from cadenza.constraints.relaxations.load import Share, Supply
from cadenza.kernel.engine import Engine
from cadenza.kernel.literals import TRUE
from support.engine.audit import Audit
from support.engine.working_table import WorkingTable


@pytest.mark.parametrize("breaks", [False, True])
def test_bounds_and_reasons_hold_against_enumeration(breaks):
    rng = random.Random(2)
    explained = 0
    for _ in range(25):
        engine, capacity, jobs = Engine(), rng.randint(1, 2), []
        store, table = engine.store, WorkingTable.random(rng, 60, 8) if breaks else None
        for _ in range(3):
            presence = TRUE if rng.random() < 0.8 else store.new_var(0, 1)
            start = store.new_var(rng.randint(0, 2), 6)
            job = Activity(start, rng.randint(1, 3), presence, rng.randint(1, capacity))
            jobs.append((job, rng.randint(1, 3), rng.randint(0, 4), store.new_var(0, 40)))
        most = rng.randint(8, 35)
        total = store.new_var(0, most)

        def periods(job, values, table=table):
            later = range(values[job.start], 50) if values[job.presence] else ()
            working = (time for time in later if not table or table.can_start(time, 1))
            return list(islice(working, job.duration))

        def costs(values, jobs=jobs, total=total):
            lateness = {
                late: max([0, *(time + 1 - due for time in periods(job, values))])
                for job, _, due, late in jobs
            }
            return lateness | {total: 1 + sum(w * lateness[late] for _, w, _, late in jobs)}

        def fits(values, jobs=jobs, capacity=capacity, total=total, most=most):
            used = [time for job, *_ in jobs for time in periods(job, values) * job.demand]
            return values[total] <= most and all(used.count(time) <= capacity for time in used)

        free = {var for job, *_ in jobs for var in (job.start, job.presence)} - {TRUE}
        audit = Audit(engine, sorted(free), fits, costs, relaxed=True)
        shares = [
            Share(term, a.start, a.duration * a.demand, a.duration / 2 - due, a.presence)
            for term, (a, _, due, _) in enumerate(jobs)
        ]
        terms = [(weight, late) for _, weight, _, late in jobs]
        rule = Completion(
            engine, total, terms, 1, [Supply(capacity, table and table.calendar, shares)]
        )
        rule.adaptive = False
        rule.join_search()
        explained += audit.run(rng, dives=4)
    assert explained > 100


@pytest.mark.parametrize("unit", [1, 1000])
def test_without_releases_it_is_the_cost_of_smiths_order_on_each_machine(unit):
    rng, engine = random.Random(3), Engine()
    terms, supplies, best = [], [], 0
    for _ in range(3):
        jobs = [(unit * rng.randint(1, 50), rng.randint(1, 9)) for _ in range(40)]
        shares = []
        for duration, weight in jobs:
            start = engine.store.new_var(0, 10**9)
            shares.append(Share(len(terms), start, duration, -duration / 2))
            terms.append((weight, start))
        supplies.append(Supply(1, None, shares))
        durations, weights = zip(*sorted(jobs, key=lambda job: job[0] / job[1]), strict=True)
        best += sum(
            w * start for w, start in zip(weights, accumulate([0, *durations]), strict=False)
        )
    total = engine.store.new_var(0, 10**15)
    Completion(engine, total, terms, 0, supplies)
    assert engine.propagate() and engine.store.min(total) == best
