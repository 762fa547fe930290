"""Random intervals on a bare engine, in each form that a task can take."""

from cadenza.constraints.arithmetic.linear import Linear
from cadenza.constraints.intervals import Interval
from cadenza.kernel.engine import Engine
from cadenza.kernel.literals import TRUE
from support.engine.audit import Audit

FORMS = ("plain", "optional", "mode", "stretching")


class Bench:
    def __init__(self):
        self.engine, self.variables, self.intervals = Engine(), [], []
        self.store = self.engine.store

    def var(self, low, high, presence=TRUE):
        self.variables.append(self.store.new_var(low, high, presence))
        return self.variables[-1]

    def fixed_length(self, earliest, latest, duration):
        start = self.var(earliest, latest)
        return Interval((start, 0), (start, duration), duration)

    def draw(self, rng, forms, spread, width, shortest):
        """A "mode" is an optional interval on a start that is always present."""
        form, duration = rng.choice(forms), rng.randint(shortest, 2)
        presence = self.var(0, 1) if form in ("optional", "mode") else TRUE
        low = rng.randint(0, spread)
        high = low + rng.randint(0, width)
        start = self.var(low, high, presence if form == "optional" else TRUE)
        end = (start, duration)
        if form == "stretching":
            end = (self.var(high + duration - rng.randint(0, 1), high + duration + 1), 0)
        self.intervals.append(Interval((start, 0), end, duration, presence))
        return self.intervals[-1]

    def audit(self, accepts):
        """`accepts` is given the (start, end) of each interval, or None if it is absent."""

        def holds(values):
            spans = [
                (values[i.start[0]], values[i.end[0]] + i.end[1]) if values[i.presence] else None
                for i in self.intervals
            ]
            pairs = zip(spans, self.intervals, strict=True)
            return all(s[1] - s[0] >= i.duration for s, i in pairs if s) and accepts(spans)

        return holds

    def post_durations(self):
        for interval in self.intervals:
            if interval.start[0] != interval.end[0]:
                terms = [(1, interval.start[0]), (-1, interval.end[0])]
                Linear(self.engine, terms, -interval.duration)

    def audited(self, accepts):
        audit = Audit(self.engine, self.variables, self.audit(accepts))
        self.post_durations()
        return audit

    def dive(self, intervals):
        """Start the earliest task at once, again and again. No step may fail."""
        store, left = self.store, [interval.start[0] for interval in intervals]
        assert self.engine.propagate()
        while left := [var for var in left if store.min(var) < store.max(var)]:
            var = min(left, key=store.min)
            self.engine.decide(var ^ 1, -store.min(var))
            assert self.engine.propagate()
        return [store.min(interval.start[0]) for interval in intervals]
