"""The search for shops in which each job is on time or lost."""

import random
from itertools import pairwise, permutations

import pytest

from cadenza import Calendar, Mode, Model, Result
from cadenza.search.local.selection import search as selection
from cadenza.search.local.selection import selection_search
from support.local import NO_PLAN, translated, worked_on


def add_machines(m, rng):
    shifts = rng.choice([None, Calendar([(14, 20)], period=20)])
    machines = [m.resource(f"machine {k}", calendar=shifts) for k in range(3)]
    for machine in machines[: rng.randrange(3)]:
        times = {pair: rng.choice([0, 1, 7]) for pair in permutations("abc", 2)}
        machine.changeovers(times, in_breaks=rng.random() < 0.5)
    return machines


def add_stock(m, rng):
    stock = m.reservoir("parts")
    for k, time in enumerate([0, rng.randint(5, 20), 45]):
        stock.produce(m.task(f"delivery {k}", 0, release=time, deadline=time), [3, 3, 99][k])
    return stock


def any_mode(rng, machines, crew):
    uses = dict.fromkeys(rng.sample(machines, rng.choice([0, 1, 1, 1, 2])), 1)
    uses |= {crew: rng.randint(1, 2)} if rng.random() < 0.4 else {}
    return Mode(rng.randint(1, 6), uses, startup=rng.choice([None, 1]))


def shop(seed, orders):
    """An order is optional, or pays a fine if it is late, or now and then must be on time.

    Returns the model, and its cost if all orders were lost.
    """
    rng, m = random.Random(seed), Model()
    machines, crew, stock = add_machines(m, rng), m.resource("crew", capacity=2), add_stock(m, rng)
    costs, spending, all_lost = [], [], 0
    for order in range(orders):
        kind = rng.choice(["optional", "fined"] * 4 + ["required"] * (order == 2))
        release = rng.randint(0, 2 * orders)
        due = release + (60 if kind == "required" else rng.randint(6, 24))
        terms = {"optional": kind == "optional", "deadline": None if kind == "fined" else due}
        tasks = []
        for step in range(rng.randint(1, 3)):
            modes = [any_mode(rng, machines, crew) for _ in range(rng.randint(1, 2))]
            family = rng.choice("abc")
            task = m.task(f"{order}.{step}", modes=modes, release=release, family=family, **terms)
            tasks.append(task)
            spending.append(task.by_mode([0, 2][: len(modes)]))
            prices = [rng.randint(0, 1) for _ in modes]
            costs.append(task.by_mode(prices))
            all_lost += prices[0] * (kind != "optional")
        for first, second in pairwise(tasks):
            m.add(rng.choice([first.end, first.end + 2, first.start]) <= second.start)
            m.add(first.present == second.present)
        if rng.random() < 0.6:
            stock.consume(rng.choice(tasks), rng.randint(1, 3))
        if kind != "required":
            forfeit = rng.randint(5, 20)
            lost = m.is_late(tasks[-1], due) if kind == "fined" else 1 - tasks[0].present
            costs.append(forfeit * lost)
            all_lost += forfeit
    m.add(sum(spending) <= orders)
    m.minimize(sum(costs))
    return m, all_lost


def least_cost(m, all_lost, work, seed=0):
    """Each selection that it takes for its best must be a plan, and cost no more than it thinks."""
    local = translated(m)
    search = selection_search(local.problem, seed)
    assert local.is_whole
    while search.work < work:
        before = search.exchanges.least
        search.run(1)
        if search.exchanges.least < before:
            assert search.best <= all_lost + search.exchanges.least
            result = Result(m, "feasible", local.values(search.plan()), objective=search.best)
            assert m.check(result) == []
    return search.best


@pytest.fixture
def short_rounds(monkeypatch):
    monkeypatch.setattr(selection, "STEP", 3000)


@pytest.mark.parametrize("seed", range(100))
def test_every_selection_is_a_plan(seed, short_rounds):
    assert least_cost(*shop(seed, 16), 500_000, seed) < NO_PLAN


def test_it_mostly_finds_the_optimum_of_a_small_shop(short_rounds):
    gaps = []
    for seed in range(20):
        m, all_lost = shop(seed, 6)
        proved = m.solve(workers=1)
        assert proved.status == "optimal"
        gaps.append(least_cost(m, all_lost, 400_000) - proved.objective)
    assert min(gaps) == 0
    assert gaps.count(0) >= 14


def late_jobs(cost_of, seed=1):
    rng, m = random.Random(seed), Model()
    machines, costs = [m.resource(f"machine {k}") for k in range(5)], []
    for job in range(30):
        route = rng.sample(machines, 5)
        tasks = [m.task(f"{job} {own.name}", rng.randint(1, 99), uses={own: 1}) for own in route]
        for first, second in pairwise(tasks):
            m.add(first.end <= second.start)
        costs.append(cost_of(m, tasks, rng.randint(400, 1100)))
    m.minimize(sum(costs))
    return m


@pytest.mark.parametrize(
    ("cost_of", "suits"),
    [
        (lambda m, tasks, due: m.is_late(tasks[-1], due), True),
        (lambda m, tasks, due: 3 * m.holds(m.max([task.end for task in tasks]) > due), True),
        (lambda m, tasks, due: m.tardiness(tasks[-1], due), False),
        (lambda m, tasks, due: m.is_late(tasks[0], due) + m.is_late(tasks[-1], due), False),
    ],
    ids=["late", "any task late", "tardiness", "two fines for a job"],
)
def test_it_takes_only_costs_that_are_all_or_nothing(cost_of, suits):
    assert (selection_search(translated(late_jobs(cost_of)).problem, 0) is not None) == suits


def test_a_worker_gives_it_most_of_the_work_while_it_is_ahead():
    m = late_jobs(lambda m, tasks, due: m.is_late(tasks[-1], due))
    leader = worked_on(m, 30_000_000).search.leader
    assert isinstance(leader.search, selection.SelectionSearch)
    assert leader.found < leader.rival.found
    assert leader.spent > 2 * leader.rival.spent


def test_the_first_plan_still_comes_from_a_hint():
    m = late_jobs(lambda m, tasks, due: m.is_late(tasks[-1], due))
    serial = {task: 100 * k for k, task in enumerate(m.tasks)}
    first = m.solve(workers=1, hint=serial, on_solution=lambda _: True)
    assert [first[task].start for task in m.tasks] == list(serial.values())
