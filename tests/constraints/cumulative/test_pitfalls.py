"""Small cases on which the algorithms of Kreter, Schutt and Stuckey, coded literally, crash, lose
schedules or prune too little. A job is (est, lst, duration, demand, calendar)."""

import random
from itertools import permutations

import pytest

from cadenza import Calendar, Model, ModelError
from support.engine.audit import Audit
from support.engine.cumulative import Job, Shared

EVERY_CHOICE = [[], ["timetable"], ["ttef_check"], ["ttef"], ["timetable", "ttef"]]


def starts(jobs, rule, **resource):
    """The fixpoint, with every inference held against enumeration."""
    shared = Shared(jobs, **resource)
    audit = Audit(shared.engine, shared.variables, shared.accepts)
    shared.post(rule)
    audit.run(random.Random(0))
    return shared.starts()


def reason(shared, task, start):
    """Why a task starts at `start` or later."""
    engine, var = shared.engine, shared.activities[task].start
    assert engine.propagate()
    for event in range(shared.store.size):
        moved, old, new, _ = engine.event(event)
        if moved == var and old < start <= new:
            return shared.named(engine.reason(event, start))
    pytest.fail(f"task {task} was not pushed to {start}")


@pytest.mark.parametrize("rule", ["ttef_check", "ttef"])
def test_a_held_resource_supplies_energy_in_its_breaks(rule):
    calendar = "110011"
    jobs = [Job(0, 1, 3, 1, calendar), Job(9, 9, 1, 1, calendar)]
    assert starts(jobs, rule, held=True, calendar=calendar) == [(0, 1), (9, 9)]


def test_a_task_that_may_leave_a_window_counts_from_its_latest_start():
    assert starts([Job(0, 1, 1), Job(1, 2, 1)], "ttef") == [(0, 1), (1, 2)]


def test_a_held_break_that_a_task_may_avoid_is_not_counted():
    jobs = [Job(0, 1, 2, 1, "110001"), Job(1, 2, 2)]
    assert starts(jobs, "ttef_check", held=True) == [(0, 1), (1, 2)]
    assert starts(jobs, "ttef", held=True)[0][0] == 0


def test_a_later_start_may_miss_a_held_break_and_fit():
    jobs = [Job(0, 6, 2, 1, "10111111"), Job(0, 4, 2), Job(0, 4, 2)]
    assert starts(jobs, "ttef", held=True)[0][0] <= 2


@pytest.mark.parametrize("step", [1, -1])
def test_a_push_does_not_depend_on_how_equal_starts_are_sorted(step):
    jobs = [Job(0, 1, 1), Job(0, 1, 2)][::step]
    assert starts(jobs, "ttef")[::step][1] == (1, 1)


def test_filtering_fails_on_an_overloaded_window():
    assert starts([Job(0, 0, 2), Job(0, 1, 1), Job(1, 2, 1)], "ttef") is None


def test_a_window_that_cannot_be_overloaded_may_still_push():
    for jobs in permutations([Job(1, 2, 1, 2), Job(0, 1, 1, 1), Job(0, 2, 2, 3)]):
        assert starts(jobs, "ttef", capacity=3)[jobs.index(Job(0, 2, 2, 3))][0] >= 1


def test_edge_finding_does_not_try_a_task_that_starts_before_the_window():
    jobs = [Job(1, 2, 1), Job(0, 1, 3), Job(0, 2, 3)]
    assert starts(jobs, "ttef", capacity=2)[2] == (0, 2)
    assert starts([*jobs[:2], Job(0, 0, 3)], "ttef", capacity=2) is None


def test_a_variable_end_is_not_read_before_it_has_followed_a_pushed_start():
    jobs = [Job(0, 2, 3, 2, stretch=1), Job(0, 3, 1), Job(2, 4, 1, 2, stretch=1)]
    shared = Shared(jobs, 2)
    audit = Audit(shared.engine, shared.variables, shared.accepts)
    shared.post("ttef")
    assert audit.run(random.Random(0), dives=60) > 100


def test_a_task_is_not_pushed_by_its_own_compulsory_part():
    assert starts([Job(1, 1, 1), Job(3, 4, 2)], "timetable") == [(1, 1), (3, 4)]


def test_an_explanation_near_time_zero_needs_no_work_before_it():
    jobs = [Job(0, 5, 3, 1, "11101"), Job(1, 1, 1)]
    assert starts(jobs, "timetable")[0] == (2, 5)
    assert reason(Shared(jobs).post("timetable"), 0, 2)[0][0] <= 0


def test_a_task_of_one_period_is_explained_beside_a_break():
    jobs = [Job(0, 2, 1, 1, "101"), Job(0, 0, 2)]
    assert starts(jobs, "timetable", held=True) == [(2, 2), (0, 0)]


def test_each_step_of_a_push_is_explained_by_what_was_true_before_it():
    shared = Shared([Job(0, 9, 2), Job(0, 0, 4)]).post("timetable")
    assert reason(shared, 0, 2) == {0: (0, None), 1: (-2, 1)}
    assert reason(shared, 0, 4) == {0: (2, None), 1: (0, 3)}


def test_an_overload_of_one_period_is_explained_at_that_period():
    shared = Shared([Job(1, 1, 1), Job(1, 2, 1)]).post()
    assert shared.engine.propagate()
    shared.engine.decide(shared.activities[1].start ^ 1, -1)
    assert shared.starts() is None
    assert shared.named(shared.engine.conflict()) == {0: (1, 1), 1: (1, 1)}


@pytest.mark.parametrize("rules", EVERY_CHOICE, ids="+".join)
def test_any_number_of_paused_tasks_may_share_a_released_resource(rules):
    jobs = [Job(0, 0, 2, 1, "10001"), Job(1, 1, 2, 1, "11011"), Job(2, 2, 1)]
    assert Shared(jobs).post(*rules).starts() == [(0, 0), (1, 1), (2, 2)]
    assert Shared(jobs, held=True).post(*rules).starts() is None


@pytest.mark.parametrize("calendar", [None, Calendar([(0, 1), (4, 6)])])
def test_a_negative_lag_near_time_zero_allows_every_start(calendar):
    m = Model(horizon=8)
    first, second = m.task("first", 1, deadline=1), m.task("second", 1)
    m.lag(first, second, at_least=-3, calendar=calendar)
    assert m.time_plan().starts(second) == [(0, 8)]


def test_a_start_is_ruled_out_if_too_little_working_time_follows_it():
    m = Model(horizon=8)
    first, second = m.task("first", 1), m.task("second", 0)
    m.lag(first, second, at_least=2, calendar=Calendar([(4, 9)]))
    assert m.time_plan().starts(first) == [(0, 3)]


def test_a_milestone_ends_when_it_starts_even_in_a_break():
    m = Model()
    crew = m.resource("crew", calendar=Calendar([(4, 7)]))
    milestone = m.task("milestone", 0, {crew: 1}, release=5)
    m.minimize(m.makespan())
    result = m.solve(workers=1)
    assert (result[milestone].start, result[milestone].end, result.objective) == (5, 5, 5)


def test_a_real_task_needs_a_startup_of_at_least_one_period():
    m = Model()
    crew = m.resource("crew", calendar=Calendar([(1, 2)]))
    with pytest.raises(ModelError, match=r"'weld'.*startup.*at least 1"):
        m.task("weld", 1, {crew: 1}, startup=0)
