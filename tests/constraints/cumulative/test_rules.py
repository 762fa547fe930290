import random

import pytest

from support.engine.audit import Audit
from support.engine.cumulative import (
    Job,
    Shared,
    compulsory,
    crowded_resource,
    naive_timetable,
    random_resource,
    works,
)
from support.engine.unary import BORROWED, MANDATORY, OPTIONAL

KINDS = [MANDATORY] * 4 + [OPTIONAL, BORROWED]


def audited(shared, rules, rng, dives=6):
    """How many inferences the last of the rules made, all of which were checked."""
    audit = Audit(shared.engine, shared.variables, shared.accepts)
    last = shared.post(*rules).engine.propagators[-1]
    audit.run(rng, dives)
    return last.prunings + last.failures if last.name in ("timetable", *rules) else 0


@pytest.mark.parametrize(
    ("draw", "rules"),
    [
        (random_resource, []),
        (random_resource, ["timetable"]),
        (crowded_resource, ["ttef_check"]),
        (crowded_resource, ["ttef"]),
        (crowded_resource, ["timetable", "ttef"]),
    ],
)
@pytest.mark.parametrize("mixed", [False, True], ids=["mandatory", "mixed"])
def test_inferences_and_explanations_agree_with_enumeration(draw, rules, mixed):
    rng, kinds = random.Random(1), KINDS if mixed else [MANDATORY]
    assert sum(audited(draw(rng, 3, kinds, mixed), rules, rng) for _ in range(40)) >= 5


@pytest.mark.parametrize("held", [False, True])
@pytest.mark.parametrize("calendar", ["", "1111111110011", "10111111111101"])
def test_a_jump_over_a_long_task_is_explained(held, calendar):
    shared = Shared(
        [Job(2, 3, 11, 2, calendar), Job(0, 16, 1), Job(0, 16, 2, 2, calendar)], 2, held
    )
    assert audited(shared, ["timetable"], random.Random(2), dives=8) > 5


def test_passing_a_long_task_takes_one_step():
    shared = Shared([Job(0, 0, 10**9), Job(0, 2 * 10**9, 1)]).post("timetable")
    assert shared.starts()[1] == (10**9, 2 * 10**9)
    assert shared.store.size == 1


@pytest.mark.parametrize("filters", [False, True])
def test_the_timetable_reaches_the_fixpoint_of_its_rule(filters):
    rng, outcomes = random.Random(3), set()
    for _ in range(400):
        shared = random_resource(rng, rng.randint(2, 5), [MANDATORY] * 3 + [OPTIONAL], slack=7)
        found = shared.post(*["timetable"] * filters).starts()
        assert found == naive_timetable(shared, filters), shared.jobs
        outcomes.add(found is None)
    assert outcomes == {False, True}


def test_the_timetable_is_as_strong_after_changes_and_backtracks_as_from_scratch():
    rng, compared = random.Random(4), 0
    for _ in range(150):
        shared = random_resource(rng, 5, slack=12).post("timetable")
        engine, store, jobs = shared.engine, shared.store, shared.jobs
        if shared.starts() is None:
            continue
        for _ in range(10):
            if free := [var for var in shared.variables if store.min(var) < store.max(var)]:
                var = rng.choice(free) ^ rng.randrange(2)
                engine.decide(var, rng.randint(store.min(var) + 1, store.max(var)))
            now = [
                job._replace(est=store.min(a.start), lst=store.max(a.start))
                for job, a in zip(jobs, shared.activities, strict=True)
            ]
            found = shared.starts()
            assert found == naive_timetable(Shared(now, shared.capacity, shared.held), True)
            compared += 1
            if found is None or rng.random() < 0.3:
                engine.backtrack(rng.randrange(max(1, store.level)))
    assert compared > 500


def spare_energy(shared, windows, begin, end):
    """What the window offers beyond its tasks' needs, and by task the periods counted."""
    inside, counted = set(range(begin, end)), []
    for job, (est, lst) in zip(shared.jobs, windows, strict=True):
        part = compulsory(job, (est, lst), shared.held)
        late = [t for t in job.periods(lst, shared.held) if t not in part and t < end]
        free = max(0, job.duration - len(part)) if est >= begin else 0
        counted.append(len(part & inside) + min(free, len(late)))
    supply = sum(shared.held or works(shared.calendar, t) for t in inside) * shared.capacity
    needs = (n * job.demand for n, job in zip(counted, shared.jobs, strict=True))
    return supply - sum(needs), counted


@pytest.mark.parametrize("rule", ["ttef_check", "ttef"])
def test_edge_finding_leaves_no_window_overloaded_and_no_task_to_push(rule):
    rng, stronger = random.Random(5), 0
    for _ in range(500):
        shared = crowded_resource(rng, rng.randint(4, 9), spare=rng.randint(-1, 1))
        windows = shared.post("timetable", rule).starts()
        stronger += windows != naive_timetable(shared, True)
        tasks = list(zip(shared.jobs, windows, strict=True)) if windows else []
        free = [(j, w) for j, w in tasks if len(compulsory(j, w, shared.held)) < j.duration]
        for begin, end in {(a[0], job.end(b[1])) for _, a in free for job, b in free}:
            if begin >= end:
                continue
            spare, counted = spare_energy(shared, windows, begin, end)
            assert spare >= 0
            for (job, (est, lst)), periods in zip(tasks, counted, strict=True):
                if rule == "ttef" and est >= begin and (job, (est, lst)) in free:
                    early = sum(t < end for t in job.periods(est, shared.held))
                    assert (min(early, job.duration) - periods) * job.demand <= spare
    assert stronger > 15


def test_edge_finding_treats_both_bounds_alike():
    rng, moved = random.Random(6), 0
    for _ in range(400):
        drawn = crowded_resource(rng, rng.randint(3, 5), spare=0)
        jobs = [job._replace(calendar="") for job in drawn.jobs]
        mirror = [
            j._replace(est=30 - j.lst - j.duration, lst=30 - j.est - j.duration) for j in jobs
        ]
        forward = Shared(jobs, drawn.capacity).post("timetable", "ttef").starts()
        backward = Shared(mirror, drawn.capacity).post("timetable", "ttef").starts()
        assert (forward is None) == (backward is None)
        if forward is not None:
            turned = zip(jobs, backward, strict=True)
            assert forward == [(30 - b - j.duration, 30 - a - j.duration) for j, (a, b) in turned]
            moved += forward != naive_timetable(Shared(jobs, drawn.capacity), True)
    assert moved > 10
