"""The check that every propagator passes: sound, complete on fixed values, and well explained."""

import itertools

from cadenza.kernel.literals import DECISION, FALSE, TRUE, literal_of


class Audit:
    """Drives an engine through random decisions and holds all that it infers against enumeration.

    Make it when the variables exist and before any constraint is posted. `accepts` takes a dict of
    each variable's value and says whether the constraints hold. `variables` are the free ones;
    `derive` may add those that follow from them, such as order literals, to the dict. A `relaxed`
    rule may let through what is no solution.
    """

    def __init__(self, engine, variables, accepts, derive=lambda values: {}, relaxed=False):
        self.engine, self.store, self.variables = engine, engine.store, list(variables)
        ranges = [range(self.store.min(var), self.store.max(var) + 1) for var in self.variables]
        self.solutions = []
        for point in itertools.product(*ranges):
            values = {TRUE: 1, **dict(zip(self.variables, point, strict=True))}
            values |= derive(values)
            if accepts(values):
                self.solutions.append(values | {var ^ 1: -value for var, value in values.items()})
        self.explained, self.relaxed = 0, relaxed

    def holds(self, solution, literal):
        """A literal of an optional variable also holds when that is absent."""
        var, value = literal
        flag, least = literal_of(self.store.presence_of(var))
        return solution[flag] < least or solution[var] >= value

    def check_reason(self, reason, conclusion, bounds):
        for var, value in reason:
            assert bounds[var] >= value, f"{(var, value)} was not true when cited for {conclusion}"
        for solution in self.solutions:
            if all(self.holds(solution, literal) for literal in reason):
                assert self.holds(solution, conclusion), f"{reason} does not imply {conclusion}"
        self.explained += 1

    def propagate(self):
        """Run to the fixpoint and check every event since the start, at each bound it passed."""
        consistent = self.engine.propagate()
        bounds = self.store.lows()
        if not consistent and self.store.level > 0:
            self.check_reason(self.engine.conflict(), literal_of(FALSE), bounds)
        elif not consistent:
            assert not self.solutions, "a satisfiable problem failed at the root"
        for event in reversed(range(self.store.size)):
            var, old, new, cause = self.engine.event(event)
            bounds[var] = old
            if cause != DECISION:
                for value in range(old + 1, new + 1):
                    self.check_reason(self.engine.reason(event, value), (var, value), bounds)
        return consistent

    def dive(self, rng):
        """Decide until a conflict or a full assignment, which must be a solution."""
        store = self.store
        while free := [var for var in self.variables if store.min(var) < store.max(var)]:
            var = rng.choice(free) ^ rng.randrange(2)
            self.engine.decide(var, rng.randint(store.min(var) + 1, store.max(var)))
            if not self.propagate():
                return
        if self.relaxed:
            return
        fixed = [(v, store.min(v)) for var in self.variables for v in (var, var ^ 1)]
        assert any(all(self.holds(s, literal) for literal in fixed) for s in self.solutions), (
            f"accepted a non-solution: {fixed}"
        )

    def run(self, rng, dives=6):
        """Call when all constraints are posted. Returns the number of explanations checked."""
        if self.propagate():
            root = self.store.lows()
            for _ in range(dives):
                self.dive(rng)
                self.engine.backtrack(0)
                assert self.store.lows() == root
        return self.explained
