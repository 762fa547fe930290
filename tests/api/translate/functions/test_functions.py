import itertools
import random

import pytest

import cadenza
from cadenza.translate.functions import piecewise, products, selection
from support.enumerated import check_expression, listed, random_tasks


def small_model(rng):
    m = random_tasks(rng, 5, rng.randint(1, 2) if rng.random() < 0.3 else 1)
    m.int_var(values=rng.sample(range(-3, 4), 3), name="x")
    return m


def random_form(rng, m):
    items = [*m.variables.values(), *(time for task in m.tasks for time in (task.start, task.end))]
    chosen = rng.sample(items, rng.randint(1, 2))
    return sum(rng.choice([-2, -1, 1, 1]) * item for item in chosen) + rng.randint(-3, 3)


def random_steps(rng, low, high):
    return {x: rng.randint(-3, 4) for x in rng.sample(range(low, high), rng.randint(1, 3))}


def random_abs(rng, m):
    return m.abs(random_form(rng, m))


def random_step(rng, m):
    return m.step(random_form(rng, m), random_steps(rng, -5, 7))


def random_piecewise(rng, m):
    points = [(rng.randint(-5, 1), rng.randint(-3, 3))]
    for _ in range(rng.randint(1, 3)):
        (x, y), width = points[-1], rng.randint(1, 3)
        points.append((x + width, y + width * rng.randint(-2, 2)))
    return m.piecewise(random_form(rng, m), points)


def random_product(rng, m):
    left = random_form(rng, m)
    return m.product(left, rng.choice([left, random_form(rng, m), random_form(rng, m), 3]))


def random_tariff(rng, m):
    return m.tariff(m.tasks[-1], random_steps(rng, 0, 6))


def random_element(rng, m):
    return m.element([rng.randint(-2, 2) for _ in range(19)], m.variables["x"] + rng.randint(3, 15))


@pytest.fixture(params=["narrow", "wide"])
def ranges(request, monkeypatch):
    """Small models get the rules of wide ranges too."""
    if request.param == "wide":
        monkeypatch.setattr(piecewise, "WIDE_PIECE", 0)
        monkeypatch.setattr(products, "WIDE_RANGE", 0)
        monkeypatch.setattr(selection, "FLAGGED_NUMBERS", 0)
    return range(8) if request.param == "wide" else range(8, 16)


@pytest.mark.parametrize(
    "make", [random_abs, random_step, random_piecewise, random_product, random_element]
)
def test_functions_agree_with_enumeration(make, ranges):
    assert sum(check_expression(seed, small_model, make) for seed in ranges) > 100


def test_tariffs_agree_with_enumeration():
    def model(rng):
        m = random_tasks(rng, 6, rng.choice([1, 1, 2]))
        if len(m.tasks) > 1:
            m.span("both", m.tasks)
        return m

    assert sum(check_expression(seed, model, random_tariff) for seed in range(20)) > 100


@pytest.mark.parametrize("seed", range(25))
def test_allowed_rows_agree_with_enumeration(seed):
    rng = random.Random(seed)
    m = small_model(rng)
    switch = m.bool_var() if seed % 2 else None
    items = [random_form(rng, m) for _ in range(rng.randint(1, 3))]
    results = list(m.solutions())
    before = listed(m)
    rows = {tuple(r[item] for item in items) for r in rng.sample(results, min(len(results), 6))}
    rows |= {tuple(rng.randint(-6, 9) for _ in items) for _ in range(12)}  # many are out of range
    m.allowed(items, list(rows), only_if=switch)
    after = set(listed(m))
    assert after <= set(before)
    # The checker has passed each of them, so it remains to count.
    optional = [task for task in m.tasks if any(f"{task.name}." in str(item) for item in items)]
    assert len(after) == sum(
        tuple(r[item] for item in items) in rows
        or (switch is not None and not r[switch])
        or not all(r[task].present for task in optional)
        for r in results
    )


@pytest.mark.parametrize("seed", range(20))
def test_different_values_agree_with_enumeration(seed):
    rng, m = random.Random(seed), cadenza.Model()
    domains = [rng.sample(range(5), rng.randint(1, 4)) for _ in range(4)]
    xs = [m.int_var(values=values) for values in domains]
    m.all_different([xs[0] + 1, 4 - xs[1], xs[2], xs[3]])
    m.add(2 * xs[0] != xs[1] + 1)
    m.add(xs[2] != 2)
    expected = [
        (a, b, c, d)
        for a, b, c, d in itertools.product(*map(sorted, domains))
        if len({a + 1, 4 - b, c, d}) == 4 and 2 * a != b + 1 and c != 2
    ]
    assert listed(m) == expected


def test_a_value_that_only_one_item_can_take_is_its_value():
    m = cadenza.Model()
    x, y, z = m.int_var(1, 3), m.int_var(values=[1, 3]), m.int_var(values=[1, 3])
    m.all_different([x, y, z])
    domains = m.propagate()
    assert (domains.min(x), domains.max(x)) == (2, 2)


def test_tariffs_on_one_resource_agree_with_enumeration():
    def model(rng):
        m = cadenza.Model(horizon=5)
        breaks = cadenza.Calendar([(2, 3)]) if rng.random() < 0.3 else None
        crew = m.resource("crew", capacity := rng.randint(1, 3), calendar=breaks)
        pool = [crew, rng.choice([crew, m.resource("spare", capacity)])]
        for k in range(3):
            uses = [{each: rng.randint(1, capacity)} for each in pool[: rng.randint(1, 2)]]
            modes = [cadenza.Mode(rng.randint(1, 2), own, startup=1) for own in uses]
            m.task(f"t{k}", modes=modes, release=rng.randint(0, 1), deadline=rng.randint(4, 6))
        return m

    def bill(rng, m):
        prices = random_steps(rng, 0, 6)
        return sum(rng.randint(1, 3) * m.tariff(task, prices) for task in [*m.tasks, m.tasks[0]])

    assert sum(check_expression(seed, model, bill) for seed in range(10)) > 100


def test_the_cheap_hours_have_room_for_only_so_many_tasks():
    m = cadenza.Model(horizon=10**6)
    furnace, prices = m.resource("furnace"), {0: 9, 5000: 1, 5300: 9}
    tasks = [m.task(f"melt {k}", 10, {furnace: 1}) for k in range(50)]
    m.minimize(sum((1 + k % 2) * m.tariff(task, prices) for k, task in enumerate(tasks)))
    assert m.lower_bound() == 25 * 2 * 10 + 5 * 10 + 20 * 90


def test_a_value_is_not_allowed_if_all_of_its_rows_are_out_of_range():
    m = cadenza.Model()
    x, y = m.int_var(1, 17), m.int_var(1, 17)
    m.allowed([x, y], [(1, 1), (2, 0), (0, 2)])
    assert listed(m) == [(1, 1)]
