"""The analyses on batches, states, variable amounts, sequences and costs."""

import random

import pytest

from cadenza import Calendar, Model
from support.models.every_feature import random_model


def names(model):
    conflict = model.explain_infeasibility()
    assert conflict.minimal
    return [rule.name for rule in conflict]


def test_batches_are_a_rule():
    m = Model(horizon=5)
    oven = m.resource("oven", 4, batch=True)
    m.task("bread", 3, {oven: 1}, family="hot")
    m.task("meringue", 3, {oven: 1}, family="cool")
    assert names(m) == ["every task ends by the horizon 5", "oven runs in batches of one family"]
    assert m.time_plan() is not None


def test_a_state_is_a_rule():
    m = Model()
    recipe = m.state("recipe", default=2)
    for flavour in "mint", "lemon":
        recipe.require(m.task(flavour, 3, deadline=7), flavour)
    assert names(m) == [
        "recipe is in one state at a time, with its changeovers",
        "mint ends by its deadline 7",
        "lemon ends by its deadline 7",
    ]
    assert m.time_plan().latest_start(m.tasks["mint"]) == 4


def test_a_task_that_no_rule_names_still_counts_against_a_variable_capacity():
    m = Model()
    staff = m.int_var(0, 9, name="staff")
    m.task("lift", 3, {m.resource("crew", staff): 4})
    m.add(staff <= 3)
    assert names(m) == ["crew has capacity staff", "staff <= 3"]


def test_a_task_that_no_rule_names_still_counts_for_a_peak():
    m = Model()
    crew = m.resource("crew", 9)
    m.task("lift", 3, {crew: 4})
    m.add(crew.peak() <= 3)
    assert names(m) == ["crew.peak() <= 3"]


def test_a_task_that_no_rule_names_may_meet_a_least_load():
    m = Model()
    crew = m.resource("crew", 9)
    m.task("watch", 3, {crew: 2})
    crew.at_least(2, 10, 13)
    assert names(m) == []
    crew.at_least(1, 20, 21)
    assert names(m) == [
        "crew has a load of at least 2 from 10 to 13",
        "crew has a load of at least 1 from 20 to 21",
    ]
    assert m.time_plan() is not None


def test_a_variable_duration_must_fit_between_breaks():
    m = Model()
    hours = m.int_var(1, 9, name="hours")
    m.task("cure", hours, calendar=Calendar([(4, 6)], period=6))
    m.add(hours >= 5)
    assert names(m) == ["hours >= 5"]


def test_the_starts_of_a_variable_duration_leave_out_the_breaks():
    m = Model(horizon=12)
    cure = m.task("cure", m.int_var(2, 3), calendar=Calendar([(4, 6)], period=6))
    assert m.time_plan().starts(cure) == [(0, 3), (6, 9)]


def painting():
    m = Model()
    booth = m.resource("booth")
    booth.changeovers({}, default=5, initial="red")
    return m, booth, [m.task(name, 2, {booth: 1}, family=name) for name in ("red", "blue", "green")]


def test_sequence_literals_conflict_through_the_capacity():
    m, booth, (red, blue, green) = painting()
    m.add(booth.directly_before(red, blue))
    m.add(booth.is_first(green))
    m.add(booth.is_last(red))
    assert names(m) == [
        "booth has capacity 1",
        "booth.directly_before(red, blue)",
        "booth.is_last(red)",
    ]


def test_a_total_counts_changeovers_even_while_their_time_is_waived():
    m, booth, _ = painting()
    m.add(booth.changeover_time() <= 9)
    assert names(m) == ["booth has capacity 1", "booth.changeover_time() <= 9"]


def test_costs_and_tables_are_named_as_they_were_written():
    m = Model()
    melt, speed = m.task("melt", 2, deadline=20), m.int_var(1, 3, name="speed")
    m.add(m.tariff(melt, {0: 9, 30: 1}) <= m.product(speed, speed) + 10)
    m.allowed([speed], [[1], [2]])
    assert names(m) == [
        "melt ends by its deadline 20",
        "tariff(melt) <= product(speed, speed) + 10",
        "allowed([speed], 2 rows)",
    ]


def test_the_frozen_past_is_a_rule():
    m = Model()
    cut = m.task("cut", 5)
    m.freeze(m.solve(workers=1), until=3)
    m.add(cut.start >= 1)
    assert names(m) == ["cut started at 0", "cut.start >= 1"]


@pytest.mark.parametrize("seed", range(25))
def test_no_analysis_contradicts_the_search(seed):
    m = random_model(random.Random(seed))
    m.minimize(m.makespan())
    result = m.solve(workers=1, time_limit=60)
    assert bool(names(m)) == (result.status == "infeasible")
    if result.status != "infeasible":
        domains, plan = m.propagate(), m.time_plan()
        for task in m.tasks:
            if (start := result[task].start) is not None:
                assert domains.min(task.start) <= start <= domains.max(task.start)
                assert plan.earliest_start(task) <= start <= plan.latest_start(task)
                assert not m._data.horizon or any(a <= start < b for a, b in plan.starts(task))
        assert m.lower_bound() <= result.objective


def test_a_task_that_fits_nowhere_is_named_whatever_was_made_after_it():
    m = Model(9)
    crew = m.resource("crew", 2, calendar=Calendar([(3, 4)], period=4))
    for name, hours in ("short", 1), ("long", 4), ("last", 1):
        m.task(name, hours, {crew: 1})
    crew.peak()
    m.task("later", 1, {m.resource("hired", m.int_var(1, 3)): 1})
    assert names(m) == ["long fits between the breaks of its calendar"]


def test_a_machine_stays_held_in_pauses_while_its_changeovers_are_waived():
    m = Model(9)
    oven = m.resource("oven")
    oven.changeovers({}, default=1)
    bake = m.task("bake", 2, {oven: 1}, startup=1, calendar=Calendar([(1, 4)]))
    oven.at_least(1, 0, 5, name="busy")
    assert not m.explain_infeasibility()
    m.add(bake.start >= 1, name="late")
    assert [rule.name for rule in m.explain_infeasibility()] == ["busy", "late"]
