import random

import pytest

from cadenza.constraints.arithmetic.functions.piecewise import post_piecewise
from cadenza.constraints.arithmetic.functions.product import post_product
from cadenza.constraints.arithmetic.functions.tariff import Prices, post_tariff
from cadenza.constraints.temporal.working_time import WorkingTime
from cadenza.kernel.engine import Engine
from cadenza.kernel.literals import TRUE
from support.engine.audit import Audit
from support.engine.working_table import WorkingTable


class Case:
    """A result, which may be optional, and arguments that are sure or share its presence."""

    def __init__(self, rng):
        self.rng, self.engine, self.variables = rng, Engine(), []
        self.present = self.new_var(0, 1) if rng.random() < 0.4 else TRUE

    def new_var(self, low, high, presence=TRUE):
        self.variables.append(self.engine.store.new_var(low, high, presence))
        return self.variables[-1]

    def argument(self, low, high):
        return self.new_var(low, high, self.rng.choice([TRUE, self.present]))

    def audit(self, result, function, *arguments):
        def accepts(values):
            signed = [-values[var ^ 1] if var & 1 else values[var] for var in arguments]
            return not values[self.present] or values[result] == function(*signed)

        return Audit(self.engine, self.variables, accepts)


def random_product(rng):
    case = Case(rng)
    x, y = (case.argument(low, low + rng.randint(0, 5)) for low in rng.choices(range(-4, 3), k=2))
    x, y = x ^ rng.randrange(2), rng.choice([x, y, y]) ^ rng.randrange(2)
    result = case.new_var(rng.randint(-12, 0), rng.randint(0, 12), case.present)
    audit = case.audit(result, lambda a, b: a * b, x, y)
    post_product(case.engine, result, x, y)
    return audit


def random_piecewise(rng):
    case = Case(rng)
    starts = [-8, *sorted(rng.sample(range(-7, 8), rng.randint(0, 4)))]
    pieces = [(start, rng.randint(-6, 6), rng.randint(-3, 3)) for start in starts]
    x, result = case.argument(-8, 8) ^ rng.randrange(2), case.new_var(-9, 9, case.present)

    def function(x):
        start, value, slope = max(piece for piece in pieces if piece[0] <= x)
        return value + slope * (x - start)

    audit = case.audit(result, function, x)
    post_piecewise(case.engine, result, x, pieces)
    return audit


def random_tariff(rng):
    case, table = Case(rng), WorkingTable.random(rng, 90, 12)
    clock = rng.choice([None, table.calendar])
    steps = [(time, rng.randint(-2, 3)) for time in sorted(rng.sample(range(18), 4))]
    shortest = rng.randint(0, 4)
    start = case.argument(rng.randint(0, 3), 13)
    duration = case.new_var(shortest, shortest + rng.choice([0, 3]))
    result = case.new_var(-8, 12, case.present)

    def cost(start, duration):
        periods = [t for t in range(start, 89) if clock is None or table.can_start(t, 1)]
        prices = [max([(-1, 0), *(step for step in steps if step[0] <= t)])[1] for t in periods]
        return sum(prices[:duration])

    audit = case.audit(result, cost, start, duration)
    post_tariff(case.engine, result, start, duration, Prices(steps, clock, 90))
    return audit


@pytest.mark.parametrize(
    ("make", "cases"), [(random_product, 120), (random_piecewise, 40), (random_tariff, 20)]
)
def test_inferences_and_explanations_agree_with_enumeration(make, cases):
    rng = random.Random(1)
    assert sum(make(rng).run(rng) for _ in range(cases)) > 1000


def test_a_product_divides_and_a_square_takes_its_root():
    engine = Engine()
    store = engine.store
    x, y, z = store.new_var(-(10**9), 10**9), store.new_var(7, 9), store.new_var(-(10**9), 10**9)
    post_product(engine, store.new_var(100, 200), x, y)
    post_product(engine, store.new_var(-5, 10**6 - 1), z, z)
    assert engine.propagate()
    assert [(store.min(var), store.max(var)) for var in (x, z)] == [(12, 28), (-999, 999)]


def test_a_product_that_cannot_be_held_is_refused():
    engine = Engine()
    x = engine.store.new_var(0, 10**10)
    with pytest.raises(OverflowError):
        post_product(engine, engine.store.new_var(0, 1), x, x)


def cheap_starts(unit):
    """Ten periods of work for 25 at most, where each day has a break and one cheap stretch."""
    engine, clock = Engine(), WorkingTime(24 * unit, [(2 * unit, 6 * unit)], [])
    store, latest = engine.store, 10**12
    steps = [(0, 9 * unit), (44 * unit, unit), (60 * unit, 9 * unit)]
    start, work = store.new_var(0, latest), store.new_var(10 * unit, 10 * unit)
    cost = store.new_var(0, 26 * unit * unit)
    post_tariff(engine, cost, start, work, Prices(steps, clock, 2 * 10**12))
    assert engine.propagate()
    return store.min(start), store.max(start), store.min(cost) // unit, store.work


def test_a_tariff_jumps_to_the_starts_that_are_cheap_enough_in_any_unit():
    *bounds, work = cheap_starts(1)
    assert bounds == [42, 48, 10]
    assert cheap_starts(100) == (4200, 4800, 1000, work)
