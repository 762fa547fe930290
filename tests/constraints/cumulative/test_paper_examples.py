"""Examples 2 to 6 of Kreter, Schutt and Stuckey.

Numbers that the paper gives only in its figures are inferred from what its text states.
"""

import pytest

from cadenza import Calendar, Model
from support.engine.cumulative import Job, Shared
from support.models.calendar_projects import paper_project

FIVE_DAYS, SIX_DAYS = "1111100111", "1111110111"


def narrowed(jobs, windows, rules, **resource):
    """The resource once the tasks are put in these windows, below the root."""
    shared = Shared(jobs, **resource).post(*rules)
    assert shared.engine.propagate()
    shared.engine.open_level()
    for activity, (est, lst) in zip(shared.activities, windows, strict=True):
        assert shared.engine.assume(activity.start, est)
        assert shared.engine.assume(activity.start ^ 1, -lst)
    return shared


def reasons(shared, task):
    """By the start that the last rule pushed a task to: the explanation."""
    engine, found = shared.engine, {}
    for event in range(shared.store.size):
        var, _, new, cause = engine.event(event)
        if var == shared.activities[task].start and cause == engine.propagators[-1].index:
            found[new] = shared.named(engine.reason(event, new))
    return found


def test_time_planning_gives_the_sets_of_feasible_starts():
    m = paper_project()
    plan = m.time_plan()
    sets = [[t for span in plan.starts(task) for t in range(*span)] for task in m.tasks]
    assert sets == [
        [0],
        [0, 1, 2, 3, 4],
        [3, 4, 5, 7, 8, 9],
        [0, 2, 3],
        [3, 7, 8],
        [5, 6, 7, 8, 9, 10],
    ]


def test_lags_and_calendars_allow_101_schedules():
    assert len(list(paper_project(capacity=9).solutions())) == 101


@pytest.mark.parametrize(("held", "status"), [(False, "optimal"), (True, "infeasible")])
def test_a_task_may_work_in_the_pause_of_another_only_on_a_released_resource(held, status):
    m = paper_project(third_is_held=held)
    for task, start in zip(m.tasks, (0, 1, 5, 3, 8, 10), strict=True):
        m.add(task.start == start)
    assert m.solve(workers=1).status == status


@pytest.mark.parametrize(("point", "earliest"), [(6, 2), (8, 4)])
def test_a_task_is_in_progress_at_a_point_from_its_earliest_such_start(point, earliest):
    """Example 4. The paper has 3 for the first, which is the same, as 2 is a break."""
    jobs = [Job(0, 12, 3, 1, "110110011"), Job(0, 12, 1)]
    shared = narrowed(jobs, [(4, 4), (point, point)], [], held=True)
    assert shared.starts() is None
    assert shared.named(shared.engine.conflict())[0] == (earliest, point)


def test_an_overload_in_a_held_break_is_explained_at_its_middle():
    """Example 5. The paper rounds the middle of [4, 8) up to 6; either gives the start 3."""
    jobs = [Job(0, 7, 3, demand, FIVE_DAYS) for demand in (2, 1)]
    shared = narrowed(jobs, [(3, 4), (3, 3)], [], capacity=2, held=True)
    assert shared.starts() is None
    assert shared.named(shared.engine.conflict()) == {0: (3, 5), 1: (3, 5)}


def test_the_timetable_pushes_a_task_point_by_point_into_the_pause_of_another():
    jobs = [Job(0, 8, 1, 3, SIX_DAYS), Job(0, 7, 3, 1, FIVE_DAYS), Job(0, 8, 2, 1, FIVE_DAYS, 2)]
    shared = narrowed(jobs, [(3, 8), (3, 3), (8, 8)], ["timetable"], capacity=3, calendar=SIX_DAYS)
    assert shared.starts()[0] == (5, 5)
    assert reasons(shared, 0) == {
        4: {0: (3, None), 1: (1, 3)},
        5: {0: (4, None), 1: (2, 4)},
    }


def crowded_project(last_lag, rules):
    """Example 6."""
    m, calendar = Model(horizon=10), Calendar([(5, 7)])
    crew = m.resource("crew", 4, calendar=calendar, rules=rules)
    source, sink = m.task("source", 0, deadline=0), m.task("sink", 0)
    for k, (duration, lag) in enumerate([(4, last_lag), (2, 4), (2, 4), (2, 4)], 1):
        task = m.task(str(k), duration, {crew: 2}, startup=1)
        m.lag(source, task, 2, calendar=calendar)
        m.lag(task, sink, lag, calendar=calendar)
    return m, m.tasks[2:]


def test_the_energy_check_finds_an_overload_that_the_timetable_misses():
    m, tasks = crowded_project(5, ["timetable"])
    domains = m.propagate()
    windows = [(domains.min(task.start), domains.max(task.start)) for task in tasks]
    assert windows == [(2, 3), (2, 4), (2, 4), (2, 4)]
    assert m.solve(workers=1).status == "infeasible"
    assert crowded_project(5, ["timetable", "ttef_check"])[0].propagate() is None


@pytest.mark.parametrize(("rule", "earliest"), [("ttef_check", 2), ("ttef", 4)])
def test_edge_finding_pushes_a_task_out_of_a_full_window(rule, earliest):
    m, tasks = crowded_project(4, ["timetable", rule])
    assert m.propagate().min(tasks[0].start) == earliest
    schedules = {tuple(result[task].start for task in tasks) for result in m.solutions()}
    assert schedules == {(4, 2, 2, 4), (4, 2, 4, 2), (4, 4, 2, 2)}


def test_a_push_by_edge_finding_is_explained_by_the_widest_bounds():
    jobs = [Job(0, 12, duration, 2, FIVE_DAYS) for duration in (4, 2, 2, 2)]
    shared = narrowed(jobs, [(2, 4)] * 4, ["ttef"], capacity=4, calendar=FIVE_DAYS)
    assert shared.starts()[0] == (4, 4)
    assert reasons(shared, 0) == {4: {0: (1, None), 1: (2, 4), 2: (2, 4), 3: (2, 4)}}
