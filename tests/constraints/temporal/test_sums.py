import itertools
import random

import pytest

from cadenza.constraints.arithmetic.linear import Linear
from cadenza.constraints.temporal.network import TemporalNetwork
from cadenza.constraints.temporal.sums.inequalities import Inequalities
from cadenza.constraints.temporal.sums.rule import LaggedSums
from cadenza.constraints.temporal.working_time import WorkingTime
from cadenza.kernel.engine import Engine
from cadenza.kernel.literals import TRUE
from support.engine.audit import Audit


def value(values, var):
    return -values[var ^ 1] if var & 1 else values[var]


def is_true(values, flag):
    return values[flag & ~1] != flag & 1


def signed(weights):
    return [(abs(weight), var ^ (weight < 0)) for var, weight in weights if weight]


def add_sum(engine, network, row, weights, arcs=(), priced=()):
    rows = Inequalities()
    for source, target, own in arcs:
        rows.make_elastic(rows.add(*own), source, target)
        Linear(engine, *own)
    Linear(engine, *row)
    number = rows.add(*row)
    rule = LaggedSums(engine, network, rows)
    rule.add(number, weights, priced, True)
    return rule


@pytest.mark.parametrize("kind", ["plain", "optional", "calendar", "elastic"])
def test_inferences_and_reasons_hold_against_enumeration(kind):
    rng, prunings = random.Random(kind), 0
    for _ in range(70 if kind == "calendar" else 45):
        engine = Engine()
        network, store = TemporalNetwork(engine), engine.store
        flag, extra = store.new_var(0, 1), store.new_var(0, 2)
        middle = flag if kind == "optional" else TRUE
        times = a, b, c = [store.new_var(0, rng.randint(4, 5), p) for p in (TRUE, middle, TRUE)]
        clock = WorkingTime(3, [(1, 2)], []) if kind == "calendar" else None
        edges = [
            (u, v, rng.randint(-1, 2), flag if kind != "optional" and rng.random() < 0.3 else TRUE)
            for u, v in [(a, b), (b, c), (a, c)][kind == "elastic" :]
        ]
        price, sign = rng.randint(1, 3), rng.choice((1, -1))
        weights = [(a, -rng.randint(1, 3)), (c, rng.randint(1, 3))]
        weights += [(b, rng.randint(-1, 1))] * (middle == TRUE)
        guard = rng.choice((TRUE, TRUE, flag, flag ^ 1))
        rows = [(signed([*weights, (extra, price)]), rng.randint(-2, 6), guard)]
        if kind == "elastic":
            terms = signed([(a, 1), (b, -1), (extra, sign)])
            rows.append((terms, rng.randint(-2, 0), rng.choice((TRUE, flag))))

        def accepts(values, edges=edges, rows=rows, clock=clock, store=store):
            time = clock.worked if clock else int
            return all(
                time(values[u]) + weight <= time(values[v])
                for u, v, weight, when in edges
                if all(is_true(values, f) for f in (when, *map(store.presence_of, (u, v))))
            ) and all(
                sum(weight * value(values, var) for weight, var in terms) <= limit
                for terms, limit, when in rows
                if is_true(values, when)
            )

        audit = Audit(engine, [flag, extra, *times], accepts)
        for edge in edges:
            network.add_edge(*edge, clock)
        arcs = [(a, b, row) for row in rows[1:]]
        priced = [(0, extra, price)] if arcs and sign < 0 else []
        rule = add_sum(engine, network, rows[0], weights, arcs, priced)
        audit.run(rng)
        prunings += rule.prunings + rule.failures
    assert prunings > 10


def test_the_bound_is_the_least_value_of_the_sum():
    rng = random.Random(0)
    for _ in range(150):
        engine = Engine()
        network = TemporalNetwork(engine)
        times = [engine.store.new_var(0, 4) for _ in range(4)]
        total = engine.store.new_var(-99, 99)
        edges = [(*rng.sample(times, 2), rng.randint(-3, 1)) for _ in range(5)]
        weights = [(time, rng.randint(-4, 4)) for time in times]
        for edge in edges:
            network.add_edge(*edge)
        add_sum(engine, network, (signed([*weights, (total, -1)]), 0, TRUE), weights)
        points = (dict(zip(times, p, strict=True)) for p in itertools.product(range(5), repeat=4))
        sums = [
            sum(weight * point[time] for time, weight in weights)
            for point in points
            if all(point[u] + weight <= point[v] for u, v, weight in edges)
        ]
        assert (engine.store.min(total) if engine.propagate() else None) == min(sums, default=None)


def test_a_flow_whose_numbers_would_overflow_is_left_unused():
    engine = Engine()
    network, store = TemporalNetwork(engine), engine.store
    a, b, far = store.new_var(0, 9), store.new_var(0, 9), store.new_var(10**15, 10**15 + 9)
    network.add_edge(a, far, 10**15)
    network.add_edge(far, b, -(10**15))
    weights = [(a, -(10**15)), (b, 10**15)]
    rule = add_sum(engine, network, (signed(weights), 0, TRUE), weights)
    assert engine.propagate() and rule.calls and not rule.prunings
