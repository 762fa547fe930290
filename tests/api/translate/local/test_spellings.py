"""However a shop is stated, the local search holds it whole and does about as well."""

import random
from functools import cache
from itertools import combinations, pairwise, product

import pytest

from cadenza import Mode, Model
from support.local import best_of, translated
from support.models.spellings import BIG, IS_LATE, MACHINES, TARDINESS, Shop, built_in, held_above

ORDERS, WORK = 20, 3_000_000


def cost(m):
    """It must have left no budget, which would slow every move."""
    assert not translated(m).problem.budgets
    return abs(best_of(m, WORK).objective)


@cache
def usual(lateness=built_in, choice=None):
    return pytest.approx(cost(Shop(ORDERS, choice=choice).minimize(lateness)), rel=0.2)


@pytest.mark.parametrize("lateness", TARDINESS)
def test_tardiness(lateness):
    assert cost(Shop(ORDERS).minimize(lateness)) == usual()


@pytest.mark.parametrize("lateness", IS_LATE)
def test_the_number_of_late_orders(lateness):
    assert cost(Shop(ORDERS).minimize(lateness)) == usual(IS_LATE[0])


@pytest.mark.parametrize(("machines", "choice"), [*product(MACHINES, (None, "modes"))])
def test_pairs_that_must_not_overlap_become_machines(machines, choice):
    m = Shop(ORDERS, machines, choice).minimize(built_in)
    assert len(translated(m).problem.resources) == 2 * len(m.resources)
    assert cost(m) == usual(choice=choice)


def test_an_alternative_is_a_task_with_modes():
    m = Shop(ORDERS, choice="alternatives").minimize(built_in)
    pair = [translated(each).problem.tasks for each in (m, Shop(ORDERS, choice="modes").m)]
    assert all(one.modes == other.modes for one, other in zip(*pair, strict=True))
    assert cost(m) == usual(choice="modes")


@pytest.mark.parametrize("choice", [None, "alternatives"])
@pytest.mark.parametrize("as_span", [False, True])
def test_the_end_of_an_order_is_that_of_its_last_operation(choice, as_span):
    shop = Shop(ORDERS, choice=choice)
    m, costs = shop.m, []
    for k, (route, (_, due, weight)) in enumerate(zip(shop.routes, shop.orders, strict=True)):
        end = m.span(f"order{k}", route).end if as_span else m.max([task.end for task in route])
        costs.append(weight * m.max([end - due, 0]))
    m.minimize(sum(costs))
    assert not translated(m).problem.cost.peaks
    assert cost(m) == usual(choice=choice)


def test_a_profit_that_is_held_below_a_sum():
    shop = Shop(ORDERS)
    m, profit = shop.m, shop.m.int_var(-(10**15), 0)
    m.add(profit <= -sum(weight * held_above(m, task, due) for task, due, weight in shop.orders))
    m.maximize(profit)
    assert cost(m) == usual()


def test_the_greatest_lateness():
    def held(m, forms):
        most = m.int_var(-BIG, BIG)
        for form in forms:
            m.add(most >= form)
        return most

    def chained(m, forms):
        most = -BIG
        for form in forms * 100:  # deeper than Python may recurse
            most = m.max([most, form])
        return most

    costs = []
    for greatest in (Model.max, held, chained):
        shop = Shop(ORDERS)
        most = greatest(shop.m, [task.end - due for task, due, _ in shop.orders])
        shop.m.add(most <= shop.m.task("after all", 1).start)
        shop.m.minimize(most)
        costs.append(best_of(shop.m, WORK).objective)
    assert costs == pytest.approx(costs[:1] * 3, rel=0.2)


def test_lateness_in_whole_days_is_rounded_up():
    def days_late(m, task, due):
        days = m.int_var(0, 1000, f"days of {task.name}")
        m.add(24 * days >= task.end - due)
        return days

    shop = Shop(ORDERS)
    result = best_of(shop.minimize(days_late), WORK)
    days = [max(0, -((due - result[task].end) // 24)) * weight for task, due, weight in shop.orders]
    assert result.objective == sum(days) > 0


@pytest.mark.parametrize("spelling", ["only_if", "all_of", "element"])
def test_transport_times_by_pair_of_machines_are_links(spelling):
    shop, times = Shop(ORDERS, choice="modes"), [0, 9, 14, 3]
    m = shop.m
    for a, b in [pair for route in shop.routes for pair in pairwise(route)]:
        if spelling == "element":
            m.add(a.end + m.element(times, a.by_mode([0, 2]) + b.by_mode([0, 1])) <= b.start)
        for i, j in product(range(2), repeat=2) if spelling != "element" else ():
            both = [a.in_mode(i), b.in_mode(j)]
            only_if = both if spelling == "only_if" else m.all_of(both)
            m.add(a.end + times[2 * i + j] <= b.start, only_if=only_if)
    assert cost(shop.minimize(built_in)) > 0


def test_a_duration_is_shortened_where_that_pays():
    m = Model()
    machines, duration = [m.resource("one"), m.resource("other")], m.int_var(5, 10)
    task = m.task("task", modes=[Mode(duration, {machine: 1}) for machine in machines])
    m.minimize(9 * m.tardiness(task, 7) + 2 * (10 - duration))
    assert best_of(m)[duration] == 7


def test_a_limit_on_a_span_or_a_tardiness_is_a_deadline():
    m = Model(horizon=99)
    a, b, c = (m.task(name, 3) for name in "abc")
    m.add(m.span("both", [a, b]).end <= 20)
    m.add(m.tardiness(c, 30) <= 5)
    problem = translated(m).problem
    assert ([task.deadline for task in problem.tasks], problem.budgets) == ([20, 20, 35], [])


def test_a_huge_number_beyond_the_horizon_is_noticed():
    m = Model(horizon=10)
    m.minimize(10**6 * m.max([m.task("task", 1).end, -(10**15)]))
    assert not translated(m).fits_in_64_bits()


@pytest.mark.parametrize("seed", range(10))
def test_lags_between_pairs_also_hold_past_other_tasks(seed):
    rng, m = random.Random(seed), Model()
    tasks = [m.task(f"t{k}", rng.randint(1, 4)) for k in range(7)]
    for a, b in combinations(tasks, 2):
        there, back = rng.choices((0, 1, 20), k=2)
        m.add(m.any_of([a.end + there <= b.start, b.end + back <= a.start]))
    m.minimize(m.makespan())
    assert len(translated(m).problem.resources) == 1 and not translated(m).problem.budgets
    assert best_of(m).has_schedule


@pytest.mark.parametrize("horizon", [None, 10 * BIG])
def test_the_generous_range_of_a_waiting_time_is_no_maximum_lag(horizon):
    m = Model(horizon)
    a, b, wait = m.task("a", 3), m.task("b", 4), m.int_var(0, BIG)
    m.add(a.end <= b.start)
    m.add(wait >= b.start - a.end)
    m.minimize(wait)
    assert [link.lag for link in translated(m).problem.links] == [0]
