"""Objectives in order of importance."""

from itertools import count, pairwise
from random import Random

import pytest

from cadenza import Mode, Model, ModelError, Propagator, Result
from cadenza.solving import solve as solving
from cadenza.solving.objectives.limits import limited
from cadenza.solving.options import Options
from support.teams import start_at_once


def small_model(rng):
    """Its objectives mention optional times, maxima, Booleans and declared variables."""
    m = Model(horizon=6)
    machine, x = m.resource("machine"), m.int_var(-1, 1)
    tasks = [
        m.task(
            f"t{k}",
            modes=[Mode(rng.randint(1, 2), {machine: 1}) for _ in range(1 + (k == 0))],
            optional=rng.random() < 0.5,
            release=rng.randint(0, 2),
        )
        for k in range(3)
    ]
    m.add(x + tasks[1].start != 1)
    parts = [m.makespan(), x, tasks[0].by_mode([1, 0])]
    for task in tasks:
        parts += [task.start, task.end, task.present, m.tardiness(task, rng.randint(1, 4))]
    goals = [
        rng.randint(-3, 3)
        + sum(rng.choice([-2, -1, 1, 1, 3]) * own for own in rng.sample(parts, rng.randint(1, 3)))
        for _ in range(rng.randint(2, 3))
    ]
    return m, goals


@pytest.mark.parametrize("seed", range(60))
def test_they_agree_with_brute_force(seed):
    m, goals = small_model(Random(seed))
    every = {tuple(each[goal] for goal in goals) for each in m.solutions()}
    pick, seen = (max if seed % 2 else min), []
    (m.maximize if seed % 2 else m.minimize)(*goals)
    result = m.solve(workers=1, on_solution=seen.append)
    assert (result.status, result.objectives) == ("optimal", pick(every))
    assert result.objective == result.bound == result.objectives[0]
    assert seen[-1].objectives == result.objectives
    for earlier, later in pairwise(seen):
        assert earlier.status == "feasible"
        assert pick(earlier.objectives, later.objectives) != earlier.objectives
    assert Result.from_json(m, result.to_json()).objectives == result.objectives


def late_shop(jobs, machines, slack):
    rng, m = Random(1), Model()
    resources = [m.resource(f"m{k}") for k in range(machines)]
    for job in range(jobs):
        order, tasks = rng.sample(resources, machines), []
        for step, resource in enumerate(order):
            due = rng.randint(slack, 2 * slack) if step == machines - 1 else None
            tasks.append(m.task(f"j{job}.{step}", rng.randint(1, 50), {resource: 1}, due=due))
        for first, second in pairwise(tasks):
            m.add(first.end <= second.start)
    return m


@pytest.fixture
def ticking(monkeypatch):
    """A clock that counts how often it is read, so that no test depends on the machine."""
    ticks = count()
    monkeypatch.setattr(solving, "perf_counter", lambda: next(ticks) / 1000)


def with_extras(m):
    """Tasks that are free to be left out, of which the second objective wants as many as fit."""
    bench = m.resource("bench")
    return sum(
        m.task(f"extra {k}", 2, {bench: 1}, deadline=10, optional=True).present for k in range(8)
    )


@pytest.mark.parametrize("jobs", [12, 20])  # with an engine first, and with the local search
def test_a_later_one_is_improved_though_the_first_is_never_proved(ticking, jobs):
    m, seen = late_shop(jobs, 8, 150), []
    m.minimize(m.total_tardiness(), -with_extras(m))
    result = m.solve(time_limit=3, workers=1, on_solution=seen.append)
    assert result.status == "feasible"
    assert result.bound < result.objective
    assert result.objectives[1] == -5
    assert all(a.objectives > b.objectives for a, b in pairwise(seen))


def test_proving_the_first_alone_is_not_optimal():
    m = late_shop(10, 10, 5000)
    m.minimize(m.total_tardiness(), m.makespan())
    seen = []
    result = m.solve(workers=1, on_solution=lambda own: seen.append(own) or len(seen) == 2)
    assert (result.status, result.objective, result.bound, result.gap) == ("feasible", 0, 0, 0)


def test_the_gap_holds_for_each():
    m = late_shop(8, 8, 5000)
    m.minimize(m.makespan())
    least = m.solve(workers=1).objective
    m.minimize(m.total_tardiness(), m.makespan())
    assert least <= m.solve(workers=1, gap=0.05).objectives[1] <= least / 0.95


def test_patience_passes_on_to_the_next(ticking):
    m = late_shop(12, 8, 150)
    m.minimize(m.total_tardiness(), -with_extras(m))
    result = solving.solve(m._data, Options(workers=1, patience=0.2))
    assert (result.stats["stopped"], result.objectives[1]) == ("no progress", -5)


def test_several_workers_prove_them_all(monkeypatch):
    start_at_once(monkeypatch)
    m = late_shop(5, 4, 100)
    m.minimize(m.total_tardiness(), m.makespan())
    result = m.solve(workers=2)
    assert (result.status, result.objectives) == ("optimal", m.solve(workers=1).objectives)


def test_no_lateness_becomes_deadlines_and_a_makespan_a_horizon():
    m = late_shop(3, 2, 500)
    m.minimize(m.total_tardiness(), m.makespan(), m.tasks["j0.0"].end)
    stage, before = limited(m._data, (0, 77)), len(m._data.constraints)
    limited_times = [rule.form.terms for rule in stage.constraints[before:]]
    assert limited_times == [((task.end, 1),) for task in m._data.tasks[1::2]]
    assert (stage.horizon, m._data.horizon) == (77, None)


def test_weights_that_no_single_sum_could_hold():
    m = Model()
    x, y, z = (m.int_var(0, 10**9) for _ in range(3))
    m.add(x + y + z >= 15 * 10**8)
    m.minimize(10**6 * x, 10**6 * y, 10**6 * z)
    assert m.solve(workers=1).objectives == (0, 5 * 10**14, 10**15)


def test_a_later_one_without_limit_is_refused():
    m = Model()
    a, b = m.task("a", 1), m.task("b", 1)
    m.minimize(a.end, -b.end)
    with pytest.raises(ModelError, match="keeps improving"):
        m.solve(workers=1)


def test_without_a_schedule_there_are_none():
    m = Model(horizon=1)
    m.minimize(m.task("a", 2).end, m.makespan())
    result = m.solve(workers=1)
    assert (result.status, result.objectives, result.gap) == ("infeasible", (), None)


@pytest.mark.parametrize(
    ("offers", "told"),
    [
        ([(999, 90), (1000, 80)], [(1000, 80)]),
        ([(998, 90), (999, 80)], [(999, 80)]),
        ([(900, 90), (1000, 80)], [(900, 90)]),
    ],
)
def test_a_trifling_gain_in_the_first_does_not_bar_the_second(monkeypatch, ticking, offers, told):
    m, seen = Model(), []
    first, second = m.int_var(0, 1000, "first"), m.int_var(0, 100, "second")
    m.minimize(first, second)
    scripts = [[(1000, 100)], offers]

    def run(worker):
        worker.values = tuple
        level = 2 - len(scripts)
        for values in scripts.pop(0) if scripts else ():
            worker.board.offer(list(values), values[level])
        while True:
            worker.pulse()

    monkeypatch.setattr(solving.Worker, "run", run)
    result = m.solve(time_limit=1, workers=1, on_solution=seen.append)
    assert [own.objectives for own in seen] == [(1000, 100), *told]
    assert result.objectives == told[-1]


@pytest.mark.parametrize("options", [{}, {"search": "ff"}, {"learning": False}, {"profile": True}])
def test_a_plug_in_binds_every_stage(options):
    class Even(Propagator):
        def propagate(self, ctx):
            if any(ctx.is_fixed(own) and ctx.min(own) % 2 for own in (x, y)):
                ctx.fail()

    m = Model()
    x, y = m.int_var(0, 5), m.int_var(0, 9)
    m.add(x + y <= 11)
    m.add(Even())
    m.maximize(x, y)
    result = m.solve(workers=1, **options)
    assert (result.status, result.objectives) == ("optimal", (4, 6))


@pytest.mark.parametrize(("fall", "turn"), [(1, 0.9), (800, 0.97)])
def test_the_first_keeps_its_turn_while_it_falls_fast(monkeypatch, fall, turn):
    m, now, began = Model(), [0.0], []
    m.minimize(m.int_var(0, 10**6, "first"), m.int_var(0, 9, "second"))

    def run(worker):
        began.append(now[0])
        worker.values = tuple
        for step in count():
            now[0] += 0.001
            if len(began) == 1:
                worker.board.offer([cost := 10**6 - fall * step, 9], cost)
            worker.pulse()

    monkeypatch.setattr(solving, "perf_counter", lambda: now[0])
    monkeypatch.setattr(solving.Worker, "run", run)
    m.solve(time_limit=1, workers=1)
    assert began[1] == pytest.approx(turn, abs=0.005)
