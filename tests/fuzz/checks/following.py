"""Walks towards a known solution. No rule may cut it off on the way.

The replay of explanations holds the engine only against itself. This holds it against the oracle.
"""

from cadenza.plugins.attaching import translate_with_plugins


def follow(model, targets, rng):
    """A target is a solution's cost, and its (variable, value) pairs."""
    t = translate_with_plugins(
        model._data, lambda: None, every_solution=True, lean=rng.random() < 0.2
    )
    engine, store = t.engine, t.store
    assert engine.propagate(), "the engine refutes a feasible model"
    next(t.problem.reinforcements, None)
    assert engine.propagate(), "the relaxations refute a feasible model"
    for cost, values in targets:
        limits = [] if t.data.objective is None else [(t.problem.objective ^ 1, -cost)]
        for variable, value in values:
            var, offset = t.view(variable)
            limits += (var, value - offset), (var ^ 1, offset - value)
        while limits := [(var, value) for var, value in limits if store.min(var) < value]:
            assert all(store.max(var) >= value for var, value in limits), "a rule cuts a solution"
            var, value = rng.choice(limits)
            engine.decide(var, rng.choice((value, rng.randint(store.min(var) + 1, value))))
            assert engine.propagate(), "a rule fails on the way to a solution"
        engine.backtrack(0)
