"""Batches, states, measures of whole resources, tariffs and amounts, in the local search alone."""

import random
from itertools import permutations

import pytest

from cadenza import Calendar, Mode, Model, Result
from cadenza.search.local.annealing.search import AnnealingSearch
from cadenza.search.local.schedule.snapshot import Snapshot
from cadenza.translate.local.totals import value_in
from support.local import best_of, results, translated

PRICES = {0: 3, 9: -1, 20: 7, 31: 0, 55: 2, 90: 5}


def mixed(seed, size=18):
    """Each feature is in about half of the models."""
    rng, m, costs = random.Random(seed), Model(horizon=600), []

    def maybe():
        return rng.random() < 0.5

    shifts = Calendar([(16, 24)], period=24) if maybe() else None
    ovens = [
        m.resource(f"oven {k}", 3 + k, calendar=shifts if k else None, batch=True) for k in (0, 1)
    ]
    booth, line = m.resource("booth", calendar=shifts), m.state("line", {(0, 1): 6, (1, 2): 0}, 2)
    crew = m.resource("crew", m.int_var(0, 5, "hired") if maybe() else 5, held_in_breaks=True)
    store = m.reservoir("store", initial=4)
    if maybe():
        ovens[0].changeovers({("a", "b"): 7}, default=2, initial="b")
        booth.changeovers({("b", "a"): 5}, default=1, initial="a", in_breaks=maybe())
    has_states, has_amounts, has_tariffs, has_crew = maybe(), maybe(), maybe(), maybe()
    for k in range(size):
        people = rng.randint(0, 2) * has_crew
        if k % 3 == 1:
            least = rng.randint(2, 4)
            duration = m.int_var(least, least + rng.randint(0, 3), f"d{k}") if maybe() else least
            able, startup = rng.sample(ovens, rng.randint(1, 2)), 1 if maybe() else None
            modes = [
                Mode(duration, {oven: rng.randint(1, 2), crew: people}, startup) for oven in able
            ]
        elif k % 6 == 2 and has_amounts:
            duration, people = m.int_var(1, 9, f"d{k}"), m.int_var(1, 3, f"x{k}")
            m.add(m.product(duration, people) >= rng.randint(3, 9))
            modes = [Mode(duration, {crew: people})]
        else:
            modes = [
                Mode(rng.randint(1, 7), {booth: 1}, 1),
                Mode(rng.randint(1, 7), {crew: people}),
            ]
        task = m.task(
            f"t{k}", modes=modes, optional=k % 7 == 6, family=rng.choice(["a", "b", None])
        )
        if k % 3:
            m.add(m.tasks[k - 1].end <= task.start)
        if has_states and maybe():
            line.require(task, rng.randrange(3))
        if has_tariffs:
            power = task.by_mode(range(1, len(modes) + 1))
            costs.append(m.product(power, m.tariff(task, PRICES)))
        if has_amounts and k % 9 == 0:
            store.consume(task, lot := m.int_var(0, 4, f"lot{k}"))
            costs.append(-3 * lot)
        due = rng.randint(0, 3 * size)
        costs += [m.tardiness(task, due), m.step(task.end, {due: 9}), -40 * task.present]
        costs += [m.abs(task.start - due)] if seed % 4 == 0 else []
    painted = [task for task in booth.tasks if not task.optional][:4]
    extras = [
        5 * crew.peak(),
        4 * crew.capacity,
        booth.changeover_time() + ovens[0].changeover_time(),
        booth.changeover_cost({("a", "b"): 20}, 3) + ovens[1].changeover_cost({}, 8),
        sum(rng.randint(-9, 9) * booth.directly_before(*pair) for pair in permutations(painted, 2)),
        7 * booth.is_first(painted[0]) - 7 * booth.is_last(painted[1]),
        m.piecewise(crew.peak(), [(0, 0), (2, 0), (3, 10)]),
    ]
    if maybe():
        booth.at_least(1, 30, 33)
    if maybe():
        m.allowed([task.by_mode([0, 1]) for task in painted[:2]], [(0, 0), (0, 1), (1, 0)])
    m.minimize(sum(costs) + sum(extra for extra in extras if maybe()))
    return m


@pytest.mark.parametrize("seed", range(24))
def test_every_schedule_on_the_way_is_a_solution_at_its_running_cost(seed):
    m = mixed(seed)
    local = translated(m)
    assert local.is_whole
    problem = local.problem
    search, sound = AnnealingSearch(problem, seed), 0
    search.run(300_000)
    snapshot = Snapshot(search.schedule.builder.instance)
    for _ in range(40):
        search.annealer.run(10_000)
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
