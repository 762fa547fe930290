import random

import pytest

from cadenza.constraints.arithmetic.linear import Linear
from cadenza.kernel.engine import Engine
from cadenza.kernel.literals import literal_of
from cadenza.kernel.priorities import ARITHMETIC, LAST
from support.engine.audit import Audit
from support.engine.uncompiled import uncompiled


def plain_engine():
    """Uncompiled, so that a propagator written here can be called."""
    store = uncompiled("kernel/store.py").Store
    return uncompiled("kernel/engine.py", Store=store, Clauses=NoClauses).Engine()


class NoClauses:
    head = 0

    def propagate(self, store):
        self.head = store.size
        return True


class Recorder:
    """Logs its calls, and raises a variable by one on each, up to `limit`."""

    def __init__(self, log, var=0, limit=0):
        self.log, self.var, self.limit = log, var, limit

    def propagate(self, store):
        self.log.append(self.name)
        return store.raise_min(self.var, min(store.min(self.var) + 1, self.limit), self.index, 0)

    def on_change(self, store, tag):
        self.log.append(tag)
        return True


def test_the_cheapest_queue_runs_to_its_fixpoint_first():
    engine, log = plain_engine(), []
    x = engine.store.new_var(0, 9)
    for name, priority, limit in [("slow", LAST, 3), ("fast", ARITHMETIC, 2)]:
        recorder = Recorder(log, x, limit)
        engine.add(recorder, name, priority)
        engine.watch(recorder, x)
    assert engine.propagate()
    assert log == ["fast", "fast", "fast", "slow", "fast", "slow"]


def test_a_monolithic_rule_runs_once_and_an_incremental_one_for_each_change():
    engine, log = plain_engine(), []
    x, y, z = (engine.store.new_var(0, 9) for _ in range(3))
    recorder = Recorder(log)
    engine.add(recorder, "whole", LAST)
    for var in (x, y, z):
        engine.watch(recorder, var)
        engine.watch(recorder, var, var)
    engine.watch(recorder, x, 99, fixed=True)
    for changes, calls in [
        ([], {"whole"}),
        ([(x, 1), (x, 2), (y, 1)], {"whole", x, y}),
        ([(x, 9)], {"whole", x, 99}),
    ]:
        log.clear()
        assert all(engine.assume(*change) for change in changes) and engine.propagate()
        assert len(log) == len(calls) and set(log) == calls


def test_a_retired_propagator_rests_until_backtracking():
    engine = Engine()
    x, guard = engine.store.new_var(0, 9), engine.store.new_var(0, 1)
    linear = Linear(engine, [(1, x)], 5, guard)
    assert engine.propagate()
    engine.decide(x, 6)
    assert engine.propagate()
    engine.decide(x, 7)
    assert engine.propagate()
    calls = linear.calls
    engine.decide(x, 8)
    assert engine.propagate() and linear.calls == calls
    engine.backtrack(0)
    engine.decide(guard, 1)
    assert engine.propagate() and engine.store.max(x) == 5


def fixpoint(rows):
    engine = Engine()
    variables = [engine.store.new_var(-20, 20) for _ in range(4)]
    for weights, limit in rows:
        Linear(engine, list(zip(weights, variables, strict=True)), limit)
    return engine.store.lows() if engine.propagate() else None


def test_the_fixpoint_does_not_depend_on_the_order_of_posting():
    rng = random.Random(1)
    outcomes = set()
    for _ in range(100):
        rows = [([rng.randint(-3, 3) for _ in range(4)], rng.randint(-70, 20)) for _ in range(4)]
        assert fixpoint(rows) == fixpoint(rng.sample(rows, len(rows)))
        outcomes.add(str(fixpoint(rows)))
    assert len(outcomes) > 20


def test_clauses_hold_against_enumeration():
    rng = random.Random(2)
    explained = 0
    for _ in range(60):
        engine = Engine()
        variables = [engine.store.new_var(-1, 2) for _ in range(4)]
        clauses = [
            [(rng.choice(variables) ^ rng.randrange(2), rng.randint(0, 2)) for _ in range(size)]
            for size in rng.choices([2, 3, 5], k=6)
        ]

        def accepts(values, clauses=clauses):
            signed = values | {var ^ 1: -value for var, value in values.items()}
            return all(any(signed[var] >= value for var, value in clause) for clause in clauses)

        audit = Audit(engine, variables, accepts)
        for clause in clauses:
            engine.add_clause(clause)
        explained += audit.run(rng)
    assert explained > 100


def test_a_clause_propagates_its_last_literal_and_an_empty_one_fails():
    engine = Engine()
    x, y, flag = engine.store.new_var(0, 9), engine.store.new_var(0, 9), engine.store.new_var(0, 1)
    engine.add_clause([(x, 5), (y ^ 1, -3), literal_of(flag ^ 1)])
    for literal in [(x ^ 1, -4), (flag, 1)]:
        assert engine.propagate() and engine.store.max(y) == 9
        engine.decide(*literal)
    assert engine.propagate() and engine.store.max(y) == 3
    with pytest.raises(RuntimeError, match="at the root"):
        engine.add_clause([(x, 1)])
    engine.backtrack(0)
    engine.add_clause([(x, 10)])
    assert not engine.propagate()
