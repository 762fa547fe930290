"""Batches, states, variable amounts, peaks and least loads in whole models."""

from random import Random

import pytest

from cadenza import Calendar, Mode, Model, ModelError
from cadenza.search.board import Board
from cadenza.search.tree.prover import Prover
from cadenza.translate import translate
from cadenza.translate.implied import working_orders
from cadenza.translate.resources import levels
from cadenza.translate.resources.groups import rules
from fuzz.explanations import Replay, dive
from support.models.usage import Case

FEATURES = ("breaks", "stretch", "amounts", "state", "stock", "batch", "cover", "peak")
UNITS = pytest.mark.parametrize("unit", [1, 1000])


def proved(model, conflicts=5000):
    """The optimum by the engine alone, or None. It may take only so many conflicts."""
    prover = Prover(translate(model._data, lambda: None).problem, Board(), 0)
    prover.problem.reinforced_at = 0
    while not prover.board.closed:
        prover.descend()
        prover.raise_bound()
        assert prover.tree.conflicts <= conflicts
    return prover.board.solution and model._data.as_stated(prover.board.objective)


@pytest.mark.parametrize("flags", [True, False])
@pytest.mark.parametrize("feature", FEATURES)
def test_optima_and_explanations_agree_with_enumeration(feature, flags, monkeypatch):
    if not flags:
        monkeypatch.setattr(rules, "PAIRED_MEMBERS", 0)
        monkeypatch.setattr(levels, "PEAK_USERS", 0)
        monkeypatch.setattr(levels, "COVER_USERS", 0)
    rng, feasible = Random(f"{feature} {flags}"), 0
    for _ in range(12):
        case = Case(rng, {feature, *rng.sample(FEATURES, 2)})
        best, model = case.optimum(), case.model(1)
        assert model.solve(workers=1).objective == best
        dive(model, Replay(model), rng, 2)
        feasible += best is not None
    assert feasible > 1


@pytest.mark.parametrize("feature", FEATURES)
def test_finer_time_loses_nothing(feature):
    """It may gain, by a task that is shorter than one of the old periods."""
    rng, equal = Random(feature), 0
    for _ in range(10):
        case = Case(rng, {feature, rng.choice(FEATURES)})
        best, found = case.optimum(), proved(case.model(1000))
        assert best is None or found <= 1000 * best
        equal += found == (best and 1000 * best)
    assert equal >= 9


def oven(unit, count):
    rng, m = Random(0), Model()
    oven = m.resource("oven", 10, batch=True)
    for k in range(count):
        duration = m.int_var(unit * rng.randint(5, 30), unit * 30)
        m.task(f"t{k}", duration, {oven: rng.randint(2, 6)}, family=rng.choice("abc"))
    oven.changeovers({}, default=3 * unit, initial="a")
    m.minimize(m.makespan())
    return m


def line(unit, count):
    rng, m = Random(0), Model()
    state, machines = m.state("recipe", default=5 * unit), [m.resource(name) for name in "xyz"]
    for k in range(count):
        state.require(m.task(f"t{k}", unit * rng.randint(2, 20), {rng.choice(machines): 1}), k % 4)
    m.minimize(m.makespan())
    return m


def rota(unit, count):
    rng, m = Random(0), Model(unit * 3 * count)
    desk = m.resource("desk", 5)
    for k in range(count):
        m.task(f"t{k}", unit * rng.randint(4, 10), {desk: 1}, optional=True)
    desk.at_least(2, unit, unit * 5 * count // 2)
    m.minimize(sum(task.present for task in m.tasks))
    return m


@UNITS
@pytest.mark.parametrize("build", [oven, line, rota])
def test_the_first_dive_finds_a_schedule(build, unit):
    prover = Prover(translate(build(unit, 120)._data, lambda: None).problem, Board(), 0)
    prover.descend()
    assert prover.board.solution and prover.tree.conflicts == 0


@pytest.mark.parametrize(("build", "count"), [(oven, 12), (line, 16)])
def test_proofs_ignore_the_unit(build, count):
    assert proved(build(1000, count)) == 1000 * proved(build(1, count))


def test_a_least_load_bounds_how_many_tasks_are_needed():
    m = rota(1, 40)
    lengths = sorted((task.modes[0].duration for task in m.tasks), reverse=True)
    fewest = next(k for k in range(41) if sum(lengths[:k]) >= 2 * 99)
    problem = translate(m._data, lambda: None).problem
    prover, problem.reinforced_at = Prover(problem, Board(), 0), 0
    prover.raise_bound()
    assert prover.board.bound == fewest


@UNITS
def test_energy_bounds_each_peak_of_a_sum(unit):
    m = Model(10 * unit)
    crews = [m.resource(name, 99) for name in "ab"]
    for k in range(12):
        m.task(f"t{k}", 2 * unit, {crews[0]: 2, crews[1]: 3})
    m.minimize(sum(crew.peak() for crew in crews))
    problem = translate(m._data, lambda: None).problem
    assert problem.engine.propagate() and problem.engine.store.min(problem.objective) == 5 + 8


@UNITS
@pytest.mark.parametrize("what", ["peak", "capacity", "amounts"])
def test_a_forced_overlap_is_seen_without_creeping(what, unit):
    m = Model(10**6 * unit)
    capacity = m.int_var(0, 9) if what == "capacity" else 5
    crew = m.resource("crew", capacity)
    amounts = [m.int_var(0, 4) if what == "amounts" else 1 for _ in range(3)]
    tasks = [m.task(f"t{k}", 5 * unit, {crew: amount}) for k, amount in enumerate(amounts)]
    for a in tasks:
        for b in tasks:
            m.add(a.start + 1 <= b.end)
    m.minimize({"peak": crew.peak, "capacity": lambda: capacity}.get(what, lambda: -sum(amounts))())
    assert proved(m) == (-5 if what == "amounts" else 3)


@UNITS
def test_the_highest_peak_of_two_chains_is_proved(unit):
    m = Model()
    crew = m.resource("crew", 90)
    tasks = [m.task(f"t{k}", 5 * unit, {crew: 1 + k % 3}) for k in range(10)]
    for first, second in zip(tasks, tasks[2:], strict=False):
        m.add(first.end <= second.start)
    m.maximize(crew.peak())
    assert proved(m) == 6


@UNITS
def test_tasks_that_must_overlap_cannot_cover_more(unit):
    m = Model()
    desk = m.resource("desk", 5)
    a, b, _ = (m.task(name, 3 * unit, {desk: 1}) for name in "abc")
    m.lag(a, b, -unit, unit)
    desk.at_least(1, 0, 7 * unit + 1)
    assert proved(m) is None


def test_a_task_may_work_in_a_pause_that_only_the_own_calendar_of_another_has():
    m = Model()
    crew = m.resource("crew", 2)
    m.task("long", 4, {crew: 2}, startup=1, calendar=Calendar([(2, 5)]))
    m.task("short", 3, {crew: 2})
    m.minimize(m.makespan())
    assert proved(m) == 7


def test_a_variable_duration_with_countless_pauses_is_refused():
    m = Model(10**9)
    crew, shifts = m.resource("crew", 2), Calendar([(1, 2)], 2)
    m.task("a", m.int_var(1, 10**8), {crew: 2}, startup=1, calendar=shifts)
    m.task("b", 1, {crew: 1})
    with pytest.raises(ModelError, match="'a' would release 'crew' in about"):
        m.solve(workers=1)


def test_a_resource_without_capacity_leaves_only_amounts_of_nothing():
    m = Model()
    crew, amounts = m.resource("crew", 0), [m.int_var(0, 2) for _ in range(3)]
    for k, amount in enumerate(amounts):
        m.task(f"t{k}", 4, {crew: amount})
    m.minimize(m.makespan() - sum(amounts))
    assert proved(m) == 4


@UNITS
def test_a_curve_of_least_loads_is_bounded_as_a_whole(unit):
    m = Model(48 * unit)
    desk = m.resource("desk", 9)
    tasks = [m.task(f"t{k}", 8 * unit, {desk: 1}, optional=True) for k in range(30)]
    for hour in range(48):
        desk.at_least(3 if 8 <= hour % 24 < 16 else 1, hour * unit, (hour + 1) * unit)
    m.minimize(sum(task.present for task in tasks))
    assert proved(m, conflicts=100) == 10


def ovens(rng, count):
    m = Model()
    both = [m.resource(name, rng.randint(3, 4), batch=True) for name in "xy"]
    for k in range(count):
        length, width = rng.randint(1, 3), rng.randint(1, 3)
        modes = [Mode(length + rng.randint(0, 1), {own: width}) for own in both]
        m.task(f"t{k}", modes=modes, family=rng.choice("abc"), release=rng.randint(0, 1))
    m.minimize(m.makespan())
    return m


@UNITS
def test_ovens_between_which_tasks_choose_are_bounded_together(unit):
    """Each of the seven families fills two batches, and one more in part."""
    m = Model()
    both = [m.resource(name, 3, batch=True) for name in "xy"]
    for k in range(49):
        m.task(f"t{k}", modes=[Mode(2 * unit, {own: 1}) for own in both], family=f"{k % 7}")
    m.minimize(m.makespan())
    prover = Prover(translate(m._data, lambda: None).problem, Board(), 0)
    prover.raise_bound()
    assert prover.board.bound == 21 * unit


def test_the_bound_on_several_ovens_changes_no_optimum(monkeypatch):
    models = [ovens(Random(seed), 7) for seed in range(25)]
    bounded = [proved(model) for model in models]
    monkeypatch.setattr(rules, "post_pooled_batches", lambda *_: None)
    assert bounded == [proved(model) for model in models]


@UNITS
def test_work_that_is_split_among_tasks_is_bounded_in_working_time(unit):
    m = Model()
    saw = m.resource("saw", calendar=Calendar([(8 * unit, 24 * unit)], 24 * unit))
    parts = [m.int_var(unit, 20 * unit) for _ in range(3)]
    for k, duration in enumerate([*parts, 2 * unit]):
        m.task(f"t{k}", duration, {saw: 1}, startup=1)
    m.add(sum(parts) >= 37 * unit)
    m.minimize(m.makespan())
    assert proved(m, conflicts=500) == (4 * 24 + 7) * unit


def split_work(rng):
    m, shifts = Model(30), Calendar([(rng.randint(2, 4), 6)], 6)
    saw = m.resource("saw", rng.randint(1, 2), calendar=shifts)
    parts = [m.int_var(rng.randint(0, 1), 5) for _ in range(3)]
    for k, duration in enumerate([*parts, rng.randint(0, 2)]):
        startup = rng.choice([1, 1, None])
        m.task(f"t{k}", duration, {saw: 1}, startup=startup, optional=rng.random() < 0.2)
    first, second = rng.sample(m.tasks, 2)
    m.add(rng.choice([first.start, first.end]) + rng.randint(-1, 3) <= second.start)
    m.add(sum(parts) >= rng.randint(5, 11))
    m.minimize(m.makespan() - 9 * sum(task.present for task in m.tasks))
    return m


def test_the_order_in_working_time_changes_no_optimum(monkeypatch):
    models = [split_work(Random(seed)) for seed in range(60)]
    mirrored = [proved(model) for model in models]
    monkeypatch.setattr(working_orders, "MOST_TASKS", 0)
    assert mirrored == [proved(model) for model in models] and len(set(mirrored)) > 10
