"""Batches, states, measures of whole resources, tariffs and amounts, in the local search alone."""

import pytest

from cadenza import Calendar, Model, Result
from cadenza.search.local.annealing.search import AnnealingSearch
from cadenza.search.local.schedule.snapshot import Snapshot
from cadenza.translate.local.totals.readings import value_in
from support.local import best_of, results, translated
from support.models.features import mixed


@pytest.mark.parametrize("seed", range(24))
def test_every_schedule_on_the_way_is_a_solution_at_its_running_cost(seed):
    m = mixed(seed)
    local = translated(m)
    assert local.is_whole
    problem = local.problem
    search, sound = AnnealingSearch(problem, seed), 0
    search.run(300_000)
    snapshot = Snapshot(search.schedule.builder.instance)
    for turn in range(40):
        if turn % 20:
            search.annealer.run(10_000)
        else:
            search.resume(search.annealer.best)
        search.schedule.save(snapshot)
        plan, (penalty, cost) = snapshot.plan(), search.annealer.standing()
        assert cost == value_in(problem.cost, plan, problem.tasks)
        if not penalty:
            assert m.check(Result(m, "feasible", local.values(plan), objective=cost)) == []
            sound += 1
    assert sound


def test_batches_are_filled_and_stretch_to_their_longest_task():
    m = Model()
    oven = m.resource("oven", 4, batch=True)
    for k in range(24):
        m.task(f"t{k}", m.int_var(10 + k // 4, 99, f"d{k}"), {oven: 1})
    m.minimize(m.makespan())
    assert best_of(m, 3_000_000).objective == sum(range(10, 16))


def test_a_batch_waits_for_its_last_task():
    m = Model()
    saw, oven = m.resource("saw"), m.resource("oven", 5, batch=True)
    for k in range(10):
        m.add(m.task(f"cut {k}", 1, {saw: 1}).end <= m.task(f"bake {k}", 50, {oven: 1}).start)
    m.minimize(m.makespan())
    assert best_of(m, 3_000_000).objective == 105


def test_tasks_of_one_state_run_together():
    m = Model()
    line = m.state("line", default=10)
    for k in range(30):
        line.require(m.task(f"t{k}", 1 + k // 3), k % 3)
    m.minimize(m.makespan())
    assert best_of(m, 2_000_000).objective == 3 * 10 + 2 * 10


def test_families_are_grouped_for_their_cost_alone():
    m = Model()
    booth = m.resource("booth")
    for k in range(40):
        m.task(f"t{k}", 3, {booth: 1}, family=str(k % 5))
    cheap = {(str(k), str(k + 1)): 1 for k in range(4)}
    m.minimize(booth.changeover_cost(cheap, default=9))
    assert best_of(m, 5_000_000).objective == 4


@pytest.mark.parametrize("spelling", ["peak", "capacity"])
def test_a_load_is_levelled(spelling):
    m = Model()
    crew = m.resource("crew", m.int_var(0, 99, "hired") if spelling == "capacity" else 99)
    for k in range(30):
        m.task(f"t{k}", 10, {crew: 1 + k % 3}, deadline=100)
    m.minimize(crew.capacity if spelling == "capacity" else crew.peak())
    assert best_of(m, 10_000_000).objective <= 7  # the work would just fit under 6


def test_work_moves_to_the_cheap_hours():
    m = Model()
    mill = m.resource("mill")
    tasks = [m.task(f"t{k}", 5, {mill: 1}, deadline=1000) for k in range(12)]
    m.minimize(sum(m.tariff(task, {0: 9, 300: 1, 330: 9, 700: 2, 730: 9}) for task in tasks))
    assert best_of(m, 3_000_000).objective == 30 + 60


def test_a_least_load_is_met_far_from_time_0():
    m = Model()
    desk = m.resource("desk", 3)
    tasks = [m.task(f"t{k}", 10, {desk: 1}) for k in range(8)]
    desk.at_least(2, 100, 130)
    m.minimize(sum(task.end for task in tasks))
    assert best_of(m, 10_000_000).objective == 2 * 10 + 2 * (110 + 120 + 130)


@pytest.mark.parametrize("spelling", ["product", "table"])
def test_a_crew_size_comes_with_its_duration(spelling):
    m = Model()
    crew = m.resource("crew", 6)
    for k in range(10):
        people, duration = m.int_var(1, 4, f"x{k}"), m.int_var(1, 500, f"d{k}")
        m.task(f"t{k}", duration, {crew: people})
        if spelling == "product":
            m.add(m.product(people, duration) >= 180)
        else:
            m.allowed([people, duration], [(1, 180), (2, 90), (3, 60), (4, 45)])
    m.minimize(m.makespan())
    assert [len(task.modes) for task in translated(m).problem.tasks] == [4] * 10
    assert best_of(m, 2_000_000).objective == 300


def test_a_peak_that_a_pause_could_lower_is_left_to_the_engine():
    m = Model()
    crew = m.resource("crew", 3)
    m.task("t", 20, {crew: 1}, calendar=Calendar([(5, 9)]), startup=1)
    m.minimize(crew.peak())
    assert not translated(m).is_whole


def test_each_better_plan_is_checked():
    assert len(list(results(mixed(1)))) > 1
