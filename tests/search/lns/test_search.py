import pytest

from cadenza import Event, Model, Propagator
from cadenza.search.lns import search, stepper
from cadenza.search.lns.regions.sides import HIDDEN, OUTSIDE
from support.models.lns import KINDS, Alone, shop


def only(monkeypatch, size, later):
    monkeypatch.setattr(search, "sorts_of_region", lambda *_: [(size, later)])


@pytest.mark.parametrize("later", [OUTSIDE, HIDDEN])
@pytest.mark.parametrize("kind", [kind for kind in KINDS if kind != "levelling"])
def test_small_regions_alone_improve_every_kind_of_shop(monkeypatch, kind, later):
    only(monkeypatch, 32, later)
    objectives = Alone(shop(kind, 30)).run(3_000_000).objectives
    assert objectives[-1] < objectives[0]


def test_a_peak_that_is_reached_many_times_is_lowered():
    m = Model(2000)
    crew = m.resource("crew", 4)
    for k in range(80):
        m.task(f"t{k}", 5, {crew: 1}, release=50 * (k // 4), deadline=50 * (k // 4) + 10)
    m.minimize(crew.peak())
    objectives = Alone(m).run(1_000_000).objectives
    assert (objectives[0], objectives[-1]) == (4, 2)


def test_a_gain_in_the_middle_reaches_the_makespan(monkeypatch):
    """The region is never the last, so only the hidden jobs can show a gain."""
    only(monkeypatch, 40, HIDDEN)
    alone = Alone(shop("blocking", 50))
    for _ in range(8):
        alone.search.sweeps[0].first = 60
        alone.run(1)
    assert alone.objectives[-1] < alone.objectives[0] - 10


@pytest.mark.parametrize("kind", ["lags", "crew", "stock", "changeovers", "own_variables"])
def test_a_step_costs_no_more_on_a_model_ten_times_the_size(monkeypatch, kind):
    monkeypatch.setattr(stepper, "CONFLICTS", (10,))

    def work_per_step(orders):
        lns, spent = Alone(shop(kind, orders)).search, 0
        sweep = next(sweep for sweep in lns.sweeps if sweep.later == HIDDEN)
        for visit in range(6):
            sweep.first = 2 * orders - 10 * visit
            spent += lns.visit(sweep, 0)
        return spent / lns.steps

    assert work_per_step(500) < 2 * work_per_step(50)


@pytest.mark.parametrize("kind", ["no_wait", "blocking"])
def test_the_first_schedule_is_not_quadratic(kind):
    small, large = (Alone(shop(kind, orders)).construction_work for orders in (100, 800))
    assert large < 8**1.6 * small


def test_a_seed_fixes_the_search():
    one, same, other = (Alone(shop("lags", 35), seed).run(1_000_000) for seed in (1, 1, 2))
    assert (one.objectives, one.search.steps) == (same.objectives, same.search.steps)
    assert (one.objectives, one.search.steps) != (other.objectives, other.search.steps)


@pytest.mark.parametrize("kind", KINDS)
def test_the_engine_is_left_as_it_was(kind):
    alone = Alone(shop(kind, 35))
    engine = alone.problem.engine
    before = alone.store.lows(), list(engine.propagators), engine.clauses.learnt
    alone.run(1_000_000)
    assert (alone.store.lows(), engine.propagators, engine.clauses.learnt) == before


def test_a_model_without_tasks_is_searched_in_regions_too():
    m = Model()
    values = [m.int_var(0, 9) for _ in range(150)]
    for k in range(149):
        m.add(values[k] + values[k + 1] + values[7 * k % 150] <= 13 + k % 5)
    m.maximize(sum((1 + k % 7) * value for k, value in enumerate(values)))
    found = []

    def enough(result):
        found.append(result)
        return result.stats["lns_steps"] > 50

    assert m.solve(workers=1, time_limit=20, on_solution=enough).stats["lns_steps"] > 50
    assert not m.check(found[-1])


class NotAtTheHour(Propagator):
    def __init__(self, tasks):
        self.tasks = tasks

    def attach(self, ctx):
        for task in self.tasks:
            ctx.watch(task.start, Event.MIN)
            self.on_change(ctx, task.start)

    def on_change(self, ctx, var):
        if (low := ctx.min(var)) % 7 == 0:
            ctx.set_min(var, low + 1, because=[var >= low])

    def propagate(self, ctx):
        pass


def test_steps_run_on_the_engine_of_a_plug_in():
    m = shop("lags", 40)
    m.add(NotAtTheHour(m.tasks))
    found = []

    def enough(result):
        found.append(result.objective)
        return result.stats["lns_steps"] > 300

    result = m.solve(workers=1, time_limit=30, on_solution=enough)
    assert result.stats["lns_steps"] > 300 and result.objective < 0.9 * found[0]
    assert all(result[task].start % 7 for task in m.tasks)


class Apart(Propagator):
    """It removes values, and reads more than it watches. Both add triggers during the search."""

    def __init__(self, watched, other):
        self.watched, self.other = watched, other

    def attach(self, ctx):
        ctx.watch(self.watched, Event.FIXED)

    def propagate(self, ctx):
        if ctx.min(self.watched) == ctx.max(self.watched):
            ctx.remove(self.other, ctx.min(self.watched) + 9)


@pytest.mark.parametrize("later", [OUTSIDE, HIDDEN])
def test_what_a_plug_in_adds_to_the_engine_in_a_region_outlasts_it(monkeypatch, later):
    only(monkeypatch, 32, later)
    m = shop("crew", 30)
    pairs = list(zip(m.tasks[:-4:3], m.tasks[4::3], strict=True))
    for first, second in pairs:
        m.add(Apart(first.start, second.start))
    alone = Alone(m).run(2_000_000)
    assert alone.objectives[-1] < alone.objectives[0]
    assert "removed_values" in [rule.name for rule in alone.problem.engine.propagators]
