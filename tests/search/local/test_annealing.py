import json
import random
import subprocess
import sys
from itertools import pairwise, permutations
from pathlib import Path

import pytest

from cadenza import Calendar, Mode, Model
from cadenza.search.local.annealing.search import AnnealingSearch
from cadenza.search.local.schedule.snapshot import Snapshot
from cadenza.translate.local.totals.readings import value_in
from support.local import results, translated, worked_on
from support.models.features import mixed


def plant(seed, size=30):
    """A bit of everything, with every sort of cost."""
    rng, m, costs = random.Random(seed), Model(horizon=3000), []
    shifts = Calendar([(16, 24)], period=24)
    machines = [m.resource(f"m{k}", calendar=shifts if k else None) for k in range(3)]
    machines[0].changeovers({("a", "b"): 7}, default=2)
    crew, stock = m.resource("crew", 3), m.reservoir("stock", initial=3)
    for k in range(size):
        modes = [
            Mode(rng.randint(1, 9), {machine: 1, crew: rng.randint(0, 2 * (seed & 1))}, 1)
            for machine in rng.sample(machines, rng.randint(1, 2))
        ]
        task = m.task(f"t{k}", modes=modes, optional=k % 5 == 4, family=rng.choice("abc"))
        if k % 3:
            m.add(m.tasks[k - 1].end <= task.start)
            costs.append(m.max([task.start - m.tasks[k - 1].end - 5, 0]))
        due = rng.randint(0, 4 * size)
        costs += [2 * m.tardiness(task, due), 9 * m.is_late(task, due), -50 * task.present]
        costs += [task.by_mode(range(len(modes))), (seed & 2) * m.earliness(task, due)]
        if seed & 4 and k < 8:
            (stock.consume if k & 1 else stock.produce)(task, 2)
    m.add(sum(task.by_mode(range(len(task.modes))) for task in m.tasks) <= size // 6)
    m.minimize(sum(costs) + m.makespan() + m.max([task.end for task in m.tasks][:9]))
    return m


@pytest.mark.parametrize("seed", range(8))
def test_the_running_cost_stays_that_of_the_schedule(seed):
    problem = translated(plant(seed)).problem
    search, seen = AnnealingSearch(problem, seed), set()
    search.run(500_000)
    snapshot = Snapshot(search.schedule.builder.instance)
    for _ in range(200):
        search.annealer.run(10_000)  # some tens of moves
        search.schedule.save(snapshot)
        assert search.schedule.cost() == value_in(problem.cost, snapshot.plan(), problem.tasks)
        seen.add(search.schedule.cost())
    assert len(seen) > 5


def searched(seed):
    search = AnnealingSearch(
        translated(mixed(seed, 9) if seed > 7 else plant(seed, 8)).problem, seed
    )
    search.run(150_000)
    return [*search.plan(), search.best, search.work]


UNCOMPILED = """
import json, sys
from importlib.machinery import FileFinder, SourceFileLoader
import pytest  # before the hook, which hides every compiled module
sys.path_hooks.insert(0, FileFinder.path_hook((SourceFileLoader, [".py"])))
from test_annealing import searched
from cadenza.search.local.schedule import schedule
assert schedule.__file__.endswith(".py")
print(json.dumps([searched(seed) for seed in (0, 3, 7, 8, 9)]))
"""


def test_uncompiled_code_finds_the_same_plans():
    here = Path(__file__).parent
    script = f"import sys; sys.path += {[str(here), str(here.parents[1])]}\n{UNCOMPILED}"
    output = subprocess.check_output([sys.executable, "-c", script], text=True)
    assert json.loads(output) == [searched(seed) for seed in (0, 3, 7, 8, 9)]


def reaches(m, value, work):
    return any(result.objective == value for result in results(m, work))


@pytest.mark.parametrize(("orders", "stages"), [(300, 3), (2000, 1)])
def test_orders_that_can_all_be_on_time_are(orders, stages):
    rng, m, costs = random.Random(1), Model(), []
    machines, done = [m.resource(f"m{k}") for k in range(stages)], [0] * (stages + 1)
    book = []
    for _ in range(orders):
        book.append([rng.randint(5, 80) for _ in machines])
        for k, size in enumerate(book[-1]):
            done[k + 1] = max(done[k], done[k + 1]) + size
        book[-1].append(done[-1] + rng.randint(0, 4))
    for order, (*sizes, due) in enumerate(rng.sample(book, orders)):
        route = [m.task(f"{order}.{k}", size, {machines[k]: 1}) for k, size in enumerate(sizes)]
        for a, b in pairwise(route):
            m.add(a.end <= b.start)
        costs.append(rng.randint(1, 6) * m.tardiness(route[-1], due))
    m.minimize(sum(costs))
    assert reaches(m, 0, 20_000_000)


def test_weighted_ends_on_one_machine_follow_smiths_rule():
    rng, m = random.Random(2), Model()
    machine, jobs = m.resource("m"), [(rng.randint(1, 60), rng.randint(1, 8)) for _ in range(100)]
    m.minimize(sum(w * m.task(f"t{k}", p, {machine: 1}).end for k, (p, w) in enumerate(jobs)))
    jobs.sort(key=lambda job: job[0] / job[1])
    best = sum(w * sum(p for p, _ in jobs[: k + 1]) for k, (_, w) in enumerate(jobs))
    assert reaches(m, best, 20_000_000)


def one_line(sizes, setups):
    m = Model()
    line = m.resource("line")
    tasks = [m.task(f"t{k}", size, {line: 1}) for k, size in enumerate(sizes)]
    for (a, b), time in setups.items():
        line.setup_time(tasks[a], tasks[b], time)
    m.minimize(m.makespan())
    return m


def test_colours_are_grouped():
    rng = random.Random(3)
    sizes, colours = [rng.randint(4, 30) for _ in range(150)], rng.choices(range(6), k=150)
    setups = {(a, b): 20 for a, b in permutations(range(150), 2) if colours[a] != colours[b]}
    assert reaches(one_line(sizes, setups), sum(sizes) + 5 * 20, 50_000_000)


def test_a_hidden_cheapest_tour_of_changeovers_is_found():
    rng = random.Random(4)
    setups = {pair: rng.randint(3, 50) for pair in permutations(range(25), 2)}
    setups |= dict.fromkeys(pairwise(rng.sample(range(25), 25)), 2)
    best = 25 * 8 + 24 * 2
    assert worked_on(one_line([8] * 25, setups), 200_000_000, best).board.objective == best


def test_a_few_setups_among_many_tasks_are_avoided():
    rng = random.Random(5)
    setups = {tuple(rng.sample(range(1200), 2)): 6 for _ in range(20)}
    setups |= {(k, k + 1): 6 for k in range(0, 1200, 100)}
    assert reaches(one_line([5] * 1200, setups), 5 * 1200, 50_000_000)


def test_the_most_valuable_orders_fill_a_week():
    rng, m = random.Random(6), Model(horizon=400)
    machine, best, gains = m.resource("m"), {0: 0}, []
    for k in range(100):
        size, value = rng.randint(4, 50), rng.randint(3, 35)
        gains.append(value * m.task(f"t{k}", size, {machine: 1}, optional=True).present)
        for used, gain in list(best.items()):
            if used + size <= 400:
                best[used + size] = max(best.get(used + size, 0), gain + value)
    m.maximize(sum(gains))
    assert reaches(m, max(best.values()), 100_000_000)


@pytest.mark.parametrize("seed", range(4))
def test_two_tight_budgets_are_met(seed):
    rng, m = random.Random(seed), Model()
    crew, spending, limits = m.resource("crew", 6), ([], []), [2, 2]
    for k in range(60):
        task = m.task(f"t{k}", modes=[Mode(rng.randint(1, 8), {crew: n}) for n in (1, 2, 4)])
        prices = [[rng.randint(1, 12) for _ in range(3)] for _ in spending]
        cheapest = min(range(3), key=lambda mode: prices[0][mode] + prices[1][mode])
        for budget, own in enumerate(prices):
            spending[budget].append(task.by_mode(own))
            limits[budget] += own[cheapest]
    for terms, limit in zip(spending, limits, strict=True):
        m.add(sum(terms) <= limit)
    m.minimize(m.makespan())
    assert next(results(m, 20_000_000, seed)).has_schedule


@pytest.mark.parametrize("seed", range(4))
def test_tight_deadlines_are_met_although_the_cost_pulls_the_other_way(seed):
    rng, m, costs, free = random.Random(seed), Model(), [], [0] * 5
    machines, routes = [m.resource(f"m{k}") for k in range(5)], []
    for _ in range(20):  # the deadlines come from a schedule that is built in this order
        route, end = [(k, rng.randint(1, 20)) for k in rng.sample(range(5), 4)], 0
        for k, size in route:
            end = free[k] = max(end, free[k]) + size
        routes.append((route, end))
    for order, (route, end) in enumerate(rng.sample(routes, 20)):
        tasks = [m.task(f"{order}.{k}", size, {machines[k]: 1}, deadline=end) for k, size in route]
        for a, b in pairwise(tasks):
            m.add(a.end <= b.start)
        costs.append(end * tasks[-1].end)
    m.minimize(sum(costs))
    assert next(results(m, 20_000_000, seed)).has_schedule


@pytest.mark.parametrize("seed", range(4))
def test_a_small_tank_neither_runs_dry_nor_over(seed):
    rng, m = random.Random(seed), Model()
    tank, line = m.reservoir("tank", initial=0, maximum=12), m.resource("line")
    for k in range(40):
        amount = rng.randint(3, 10)
        tank.consume(m.task(f"use{k}", rng.randint(1, 5), {line: 1}), amount)
        tank.produce(m.task(f"fill{k}", rng.randint(5, 9), {line: 1}), amount)
    m.minimize(sum(task.end for task in m.tasks))
    assert next(results(m, 20_000_000, seed)).has_schedule
