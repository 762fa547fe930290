"""A stated search: lists of variables in turn, each with a rule for the variable and the value.

The rules are those of MiniZinc's `int_search`. A domain's size is the distance between its bounds.
"""

from cython import longlong as i64

from cadenza.kernel.containers import Vector
from cadenza.kernel.engine import Engine
from cadenza.search.randomness import Random
from cadenza.search.tree.brancher import Brancher

INPUT_ORDER, FIRST_FAIL, ANTI_FIRST_FAIL, SMALLEST, LARGEST = 0, 1, 2, 3, 4
PICKS = {
    "input_order": INPUT_ORDER,
    "first_fail": FIRST_FAIL,
    "dom_w_deg": FIRST_FAIL,
    "anti_first_fail": ANTI_FIRST_FAIL,
    "smallest": SMALLEST,
    "largest": LARGEST,
}
# Each rule for the high end is one for the low end, on the negated variable.
LOWEST, LOWER_HALF, MIDDLE, RANDOM, NOT_LOWEST = 0, 1, 2, 3, 4
VALUES = {
    "min": (LOWEST, 0),
    "max": (LOWEST, 1),
    "split": (LOWER_HALF, 0),
    "reverse_split": (LOWER_HALF, 1),
    "median": (MIDDLE, 0),
    "random": (RANDOM, 0),
    "outdomain_min": (NOT_LOWEST, 0),
    "outdomain_max": (NOT_LOWEST, 1),
}


class PhaseBrancher(Brancher):
    """`rest` takes over once every phase is fixed."""

    def __init__(self, engine: Engine, rest: Brancher, seed: i64) -> None:
        self.store, self.rest, self.random = engine.store, rest, Random(seed)
        self.vars, self.offsets, self.phase_of = Vector(), Vector(), Vector()  # by item
        # By phase: the item after its last, and its rules.
        self.stops, self.picks, self.values, self.mirrored = Vector(), Vector(), Vector(), Vector()
        self.cursor_cell = engine.store.new_cell(0)  # the items before it are fixed
        self.pinned_cell = engine.store.new_cell(-1)  # a variable that is half set to a value

    def add_phase(self, items: list[tuple[int, int]], pick: str, value: str) -> None:
        """An item is a signed variable and an offset."""
        rule, (value_rule, mirrored) = PICKS[pick], VALUES[value]
        for var, offset in items:
            self.vars.push(self.store.checked(var))
            self.offsets.push(offset)
            self.phase_of.push(self.stops.size)
        self.stops.push(self.vars.size)
        self.picks.push(rule)
        self.values.push(value_rule)
        self.mirrored.push(mirrored)

    def is_open(self, var: i64) -> bool:
        store = self.store
        return store.lb(var) < store.ub(var) and not store.is_false(store.presence.data[var])

    def rank(self, item: i64, pick: i64) -> i64:
        """The least is taken."""
        low, high = self.store.lb(self.vars.data[item]), self.store.ub(self.vars.data[item])
        if pick == SMALLEST:
            return low + self.offsets.data[item]
        if pick == LARGEST:
            return -high - self.offsets.data[item]
        return high - low if pick == FIRST_FAIL else low - high

    def choose(self, first: i64) -> i64:
        """Among the items of a phase, of which `first` is the first that is open."""
        pick = self.picks.data[self.phase_of.data[first]]
        stop = first if pick == INPUT_ORDER else self.stops.data[self.phase_of.data[first]]
        best, least = first, self.rank(first, pick)
        for item in range(first + 1, stop):
            if self.is_open(self.vars.data[item]) and self.rank(item, pick) < least:
                best, least = item, self.rank(item, pick)
        self.store.work += stop - first
        return best

    def branch(self, engine: Engine) -> bool:
        store = self.store
        pinned = store.cell(self.pinned_cell)
        if pinned >= 0 and self.is_open(pinned):
            engine.decide(pinned ^ 1, -store.lb(pinned))
            return True
        first = store.cell(self.cursor_cell)
        while first < self.vars.size and not self.is_open(self.vars.data[first]):
            first += 1
        store.set_cell(self.cursor_cell, first)
        if first == self.vars.size:
            return self.rest.branch(engine)
        phase = self.phase_of.data[first]
        var = self.vars.data[self.choose(first)] ^ self.mirrored.data[phase]
        self.narrow(engine, var, self.values.data[phase])
        return True

    def narrow(self, engine: Engine, var: i64, rule: i64) -> None:
        low, span = self.store.lb(var), self.store.ub(var) - self.store.lb(var)
        step: i64 = 0
        if rule != LOWEST:
            step = self.random.below(span + 1) if rule == RANDOM else span >> 1
        if rule == NOT_LOWEST:
            engine.decide(var, low + 1)
        elif rule == LOWER_HALF or step == 0:
            engine.decide(var ^ 1, -low - step)
        else:  # a decision is one bound, so the other follows
            engine.decide(var, low + step)
            self.store.set_cell(self.pinned_cell, var)
