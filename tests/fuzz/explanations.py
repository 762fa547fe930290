"""Checks explanations by replay: a second engine looks for a solution that one of them excludes.

Unlike the enumeration of `support.audit`, this works on a whole model of any size.
"""

from types import SimpleNamespace

from cadenza.kernel.literals import DECISION, FALSE, literal_of, negation
from cadenza.plugins.attaching import translate_with_plugins
from cadenza.solving.objectives.limits import first_alone

NODES = 60  # of search for a counterexample, when propagation alone does not confirm


class Replay:
    def __init__(self, model, extend=lambda problem: None, **how):
        self.problem = translate_with_plugins(model._data, lambda: None, **how).problem
        extend(self.problem)
        self.engine, self.store = self.problem.engine, self.problem.engine.store
        self.feasible = self.engine.propagate()
        self.variables = range(0, len(self.store.lows()), 2)
        self.seen, self.nodes = set(), 0

    def check(self, reason, conclusion, given=()):
        """A literal of an optional variable also holds when that is absent."""
        key = (*reason, conclusion, *given)
        if key in self.seen or not self.feasible:
            return
        self.seen.add(key)
        contrary = [literal_of(self.store.presence_of(conclusion[0])), negation(conclusion)]
        self.nodes = 0
        found = self.solvable([*given, *reason, *contrary])
        assert not found, f"the explanation {reason} does not imply {conclusion}"

    def solvable(self, literals):
        engine, level = self.engine, self.store.level
        self.nodes += 1
        engine.open_level()
        try:
            if not all(engine.assume(*literal) for literal in literals) or not engine.propagate():
                return False
            var = next(open_variables(self.store, self.variables), None)
            if var is None:
                return True
            higher = var, self.store.min(var) + 1
            return any(
                self.nodes < NODES and self.solvable([x]) for x in (negation(higher), higher)
            )
        finally:
            engine.backtrack(level)


def first_stage(model, horizon):
    """As a solve first states it: with one objective, and a horizon that admits its hint."""
    if not model._data.later_objectives and horizon == model._data.horizon:
        return model
    stage = first_alone(model._data, None)
    stage.horizon = horizon
    return SimpleNamespace(_data=stage)


def open_variables(store, variables):
    lows = store.lows()
    for var in variables:
        absent, least = negation(literal_of(store.presence_of(var)))
        if lows[var] < -lows[var ^ 1] and lows[absent] < least:
            yield var


def split_all(problem):
    problem.split(set(range(0, len(problem.engine.store.lows()), 2)))


def dive(model, replay, rng, dives, extend=lambda problem: None):
    """Decide at random, and check the reason of every event at some bound that it passed."""
    problem = translate_with_plugins(model._data, lambda: None).problem
    extend(problem)
    engine, store = problem.engine, problem.engine.store
    for _ in range(dives if engine.propagate() else 0):
        first, consistent = store.size, True
        while consistent and (free := list(open_variables(store, replay.variables))):
            var = rng.choice(free) ^ rng.randrange(2)
            engine.decide(var, rng.randint(store.min(var) + 1, store.max(var)))
            consistent = engine.propagate()
        bounds = store.lows()
        if not consistent:
            check_reason(replay, engine.conflict(), literal_of(FALSE), bounds)
        for event in reversed(range(first, store.size)):
            var, old, new, cause = engine.event(event)
            bounds[var] = old
            if cause != DECISION and event < first + 300:  # a slow climb repeats itself
                value = rng.choice((new, rng.randint(old + 1, new)))
                check_reason(replay, engine.reason(event, value), (var, value), bounds)
        engine.backtrack(0)


def check_reason(replay, reason, conclusion, bounds):
    for var, value in reason:
        assert bounds[var] >= value, f"{(var, value)} was not true when cited for {conclusion}"
    replay.check(reason, conclusion)
