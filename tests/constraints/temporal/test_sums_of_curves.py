"""Sums of tariffs and piecewise lines, whose slopes the flow sets against each other."""

import random

from cadenza.constraints.arithmetic.functions.piecewise import post_piecewise
from cadenza.constraints.arithmetic.functions.tariff import Prices, post_tariff
from cadenza.constraints.temporal.network import TemporalNetwork
from cadenza.constraints.temporal.sums.inequalities import Inequalities
from cadenza.constraints.temporal.sums.rule import LaggedSums
from cadenza.kernel.engine import Engine
from cadenza.kernel.literals import TRUE
from support.engine.audit import Audit
from support.engine.working_table import WorkingTable


def random_curve(rng, engine, time):
    """A result, how to work it out, and what posts its rules."""
    store = engine.store
    result = store.new_var(-60, 60)
    if rng.random() < 0.5:
        side, corner = rng.randrange(2), rng.randint(1, 9)
        starts = (-10, -corner) if side else (0, corner)
        pieces = [(start, rng.randint(-3, 3), rng.randint(-2, 2)) for start in starts]

        def line(x):
            x = -x if side else x
            start, value, slope = pieces[x >= starts[1]]
            return value + slope * (x - start)

        return result, line, lambda: post_piecewise(engine, result, time ^ side, pieces)
    table, work, change = WorkingTable(9, [(6, 8)], [], 40), rng.randint(3, 7), rng.randint(3, 12)
    clock, prices = rng.choice([None, table.calendar]), rng.sample(range(-2, 3), 2)

    def cost(start):
        periods = [t for t in range(start, 39) if clock is None or table.can_start(t, 1)]
        return sum(prices[t >= change] for t in periods[:work])

    tariff, duration = (
        Prices([(0, prices[0]), (change, prices[1])], clock, 40),
        store.new_var(work, work),
    )
    return result, cost, lambda: post_tariff(engine, result, time, duration, tariff)


def random_sum(rng):
    engine = Engine()
    store, network = engine.store, TemporalNetwork(engine)
    times, total, lag = (
        [store.new_var(0, 10) for _ in "ab"],
        store.new_var(-15, 15),
        rng.randint(0, 1),
    )
    curves = [random_curve(rng, engine, time) for time in times]
    weights = [rng.choice([-2, -1, 1, 2]) for _ in times]

    def derive(values):
        return {result: f(values[time]) for time, (result, f, _) in zip(times, curves, strict=True)}

    def accepts(values):
        cost = sum(k * values[result] for k, (result, _, _) in zip(weights, curves, strict=True))
        return values[times[0]] + lag <= values[times[1]] and cost <= values[total]

    audit = Audit(engine, [*times, total], accepts, derive, relaxed=True)
    terms = [(abs(k), result ^ (k < 0)) for k, (result, _, _) in zip(weights, curves, strict=True)]
    rows = Inequalities()
    row = rows.add([*terms, (1, total ^ 1)], 0, TRUE)
    network.add_edge(*times, lag, TRUE)
    rule = LaggedSums(engine, network, rows)
    rule.add(row, [], [], True)
    for (weight, var), (_, _, post) in zip(terms, curves, strict=True):
        rule.add_curve(weight, var, post()[var & 1])
    store.thorough = True
    return audit, rule


def test_inferences_and_explanations_agree_with_enumeration():
    """Of the flow alone: the functions have their own tests."""
    rng, explained = random.Random(1), 0
    for _ in range(50):
        audit, rule = random_sum(rng)
        engine, store = audit.engine, audit.store
        for low in range(9 * engine.propagate()):
            engine.open_level()
            box = [
                (time ^ k, bound)
                for time in audit.variables[:2]
                for k, bound in enumerate((low, -low - 2))
            ]
            if all(engine.assume(*literal) for literal in box):
                engine.propagate()
            for event in range(store.size):
                var, _, new, cause = engine.event(event)
                if cause == rule.index:
                    audit.check_reason(engine.reason(event, new), (var, new), store.lows())
            engine.backtrack(0)
        explained += audit.explained
    assert explained > 15
