import random

import pytest

from cadenza import Calendar, Model, ModelError
from support.models.calendar_projects import RandomProject


def feasible_starts(project):
    """By task, with the capacities left aside."""
    schedules = list(project.schedules([name for name in project.rules if "capacity" not in name]))
    tasks = project.model.tasks
    return {task: {s[task].start for s in schedules if s[task]} for task in tasks}, bool(schedules)


def times(spans):
    return {time for span in spans for time in range(*span)}


@pytest.fixture(params=[0, 4], ids=["jumping", "stepping"])
def either_way(request, monkeypatch):
    monkeypatch.setattr("cadenza.analysis.time_planning.JUMP_COST", request.param)


def test_the_starts_are_exactly_those_of_some_schedule(either_way):
    rng, with_holes, infeasible = random.Random(1), 0, 0
    for _ in range(150):
        project = RandomProject(rng, horizon=12)
        plan, (expected, feasible) = project.model.time_plan(), feasible_starts(project)
        assert (plan is not None) == feasible
        infeasible += not feasible
        for task, starts in expected.items() if feasible else ():
            spans = plan.starts(task)
            assert times(spans) == starts
            assert (plan.earliest_start(task), plan.latest_start(task)) == (
                min(starts),
                max(starts),
            )
            with_holes += len(spans) > 1
    assert with_holes > 40 and infeasible > 10


def test_no_start_is_lost_where_there_are_modes_and_optional_tasks(either_way):
    rng, compared = random.Random(2), 0
    for _ in range(60):
        project = RandomProject(rng, horizon=8, choices=True)
        plan = project.model.time_plan()
        for task, starts in feasible_starts(project)[0].items():
            if starts:
                assert starts <= times(plan.starts(task))
                assert plan.earliest_start(task) <= min(starts)
                assert plan.latest_start(task) >= max(starts)
                compared += 1
    assert compared > 100


def test_a_fine_unit_of_time_gives_no_more_spans():
    day = 86_400
    m = Model(horizon=14 * day)
    crew = m.resource("crew", calendar=Calendar([(5 * day, 7 * day)], period=7 * day))
    pour, strip = m.task("pour", day, {crew: 1}), m.task("strip", 1, {crew: 1})
    m.lag(pour, strip, 3 * day, 3 * day)
    weeks = [(0, 2 * day), (4 * day, 4 * day + 1), (7 * day, 9 * day)]
    assert m.time_plan().starts(pour) == weeks


def test_capacities_setups_and_stocks_are_left_aside():
    m = Model(horizon=3)
    saw, stock = m.resource("saw"), m.reservoir("stock")
    a, b = m.task("a", 2, {saw: 1}), m.task("b", 2, {saw: 2})
    saw.setup_time(a, b, 9)
    stock.consume(a, 1)
    plan = m.time_plan()
    assert plan.starts(a) == plan.starts(b) == [(0, 2)]


def test_a_task_that_cannot_be_present_has_no_starts():
    m = Model(horizon=3)
    task = m.task("long", 4, optional=True)
    plan = m.time_plan()
    assert (plan.earliest_start(task), plan.latest_start(task), plan.starts(task)) == (
        None,
        None,
        [],
    )


def test_questions_without_an_answer_are_refused():
    m = Model()
    task = m.task("weekly", 1, {m.resource("crew", calendar=Calendar([(5, 7)], period=7)): 1})
    plan = m.time_plan()
    assert plan.earliest_start(task) == 0
    with pytest.raises(ModelError, match="'weekly' span too many breaks"):
        plan.starts(task)
    with pytest.raises(ModelError, match="'late' was added after"):
        plan.starts(m.task("late", 1))
    with pytest.raises(ModelError, match="another model"):
        plan.starts(Model().task("foreign", 1))
