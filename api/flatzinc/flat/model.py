"""A flat model: domains, rules, and the forms that stand for the variables it has lost."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterable, Iterator
from itertools import pairwise

from cadenza.flatzinc.flat.rules import AT_MOST, EQUAL, Rule
from cadenza.flatzinc.forms import (
    FAR,
    Form,
    Ranges,
    constant,
    merged_ranges,
    summed,
    variable,
    weighted,
)

Literal = tuple[int, int]  # a variable of two values, and 1 for the higher or 0 for the lower


class Unsatisfiable(Exception):
    """The model has turned out to have no solution."""


class FlatModel:
    def __init__(self, domains: Iterable[Ranges]) -> None:
        self.low: list[int] = []
        self.high: list[int] = []
        self.gaps: dict[int, Ranges] = {}  # strictly within the bounds
        self.replaced: dict[int, Form] = {}  # also each fixed variable, by its value
        self.changed: list[int] = []  # since simplification last looked
        self.rules: list[Rule] = []
        self.cost: Form | None = None  # to be minimised
        self.kept: list[Form] = []  # no value of these may be lost in favour of a better one
        self.watchers: dict[int, list[Rule]] = {}  # by variable; some no longer mention it
        self.tests: dict[tuple[str, Form], tuple[Rule, Form]] = {}  # and the Boolean of each
        self.divisions: dict[tuple[Form, Form], tuple[Form, Form]] = {}
        for domain in domains:
            if not domain:
                raise Unsatisfiable
            self.new(domain[0][0], domain[-1][1])
            if len(domain) > 1:
                self.gaps[len(self.low) - 1] = gaps_in(domain)

    def new(self, low: int = -FAR, high: int = FAR) -> Form:
        var = len(self.low)
        self.low.append(low)
        self.high.append(high)
        if low == high:
            self.replaced[var] = constant(low)
        return variable(var)

    def function(self, kind: str, items: list[Form]) -> Form:
        target = self.new()
        self.rules.append(Rule(kind, items, target))
        return target

    def holds(self, kind: str, form: Form) -> Form:
        target = self.new(0, 1)
        self.rules.append(Rule(kind, [form], target))
        return target

    def require(self, kind: str, form: Form, unless: Iterable[Form] = ()) -> None:
        if excuses := list(unless):
            self.clause([self.holds(kind, form), *excuses])
        else:
            self.rules.append(Rule(kind, [form]))

    def clause(self, booleans: Iterable[Form]) -> None:
        self.require(AT_MOST, summed(booleans).negated())

    def equate(self, one: Form, other: Form) -> None:
        self.require(EQUAL, one.minus(other))

    def resolve(self, form: Form) -> Form:
        """The same form without replaced variables."""
        replaced = self.replaced
        for var, factor in form.terms:
            if var in replaced:
                if len(form.terms) == factor == 1:
                    return self._replacement(var).plus(form.constant)
                parts = [(self._replacement(var), factor) for var, factor in form.terms]
                return weighted(parts, form.constant)
        return form

    def _replacement(self, var: int) -> Form:
        """Chains of replacements may be too long for recursion, and are shortened on the way."""
        replaced = self.replaced
        if var not in replaced:
            return variable(var)
        terms = replaced[var].terms
        if len(terms) < 2 and not (terms and terms[0][0] in replaced):
            return replaced[var]
        stack, done = [var], set()
        while stack:
            form = replaced[stack[-1]]
            stale = [other for other, _ in form.terms if other in replaced]
            if waiting := [other for other in stale if other not in done]:
                stack += waiting
                continue
            if stale:
                parts = [(replaced.get(other) or variable(other), k) for other, k in form.terms]
                replaced[stack[-1]] = weighted(parts, form.constant)
            done.add(stack.pop())
        return replaced[var]

    def extent(self, form: Form) -> tuple[int, int]:
        least = most = form.constant
        low, high = self.low, self.high
        for var, factor in form.terms:
            if factor > 0:
                least, most = least + factor * low[var], most + factor * high[var]
            else:
                least, most = least + factor * high[var], most + factor * low[var]
        return least, most

    def has(self, var: int, value: int) -> bool:
        if not self.low[var] <= value <= self.high[var]:
            return False
        gaps = self.gaps.get(var, ())
        place = bisect_right(gaps, (value, FAR))
        return place == 0 or gaps[place - 1][1] < value

    def allows(self, form: Form, value: int) -> bool:
        """False only if the form cannot take the value."""
        if len(form.terms) != 1:
            least, most = self.extent(form)
            return least <= value <= most
        [(var, factor)] = form.terms
        own, rest = divmod(value - form.constant, factor)
        return rest == 0 and self.has(var, own)

    def size(self, var: int) -> int:
        lost = sum([last - first + 1 for first, last in self.gaps.get(var, ())])
        return self.high[var] - self.low[var] + 1 - lost

    def values(self, var: int) -> Iterator[int]:
        value = self.low[var]
        for first, last in self.gaps.get(var, ()):
            yield from range(value, first)
            value = last + 1
        yield from range(value, self.high[var] + 1)

    def as_clause(self, form: Form) -> list[Literal] | None:
        """The literals, if `form <= 0` says that one of them is true."""
        low, high, most = self.low, self.high, self.extent(form)[1]
        for var, factor in form.terms:
            if high[var] - low[var] != 1 or not 0 < most <= abs(factor):
                return None
        return [(var, int(factor < 0)) for var, factor in form.terms] if most > 0 else None

    def boolean(self, literal: Literal) -> Form:
        var, truth = literal
        return Form(((var, 1),), -self.low[var]) if truth else Form(((var, -1),), self.high[var])

    def narrow(self, var: int, low: int, high: int, gaps: Ranges = ()) -> None:
        """The variable must not have been replaced."""
        low, high = max(low, self.low[var]), min(high, self.high[var])
        before = self.gaps.pop(var, ())
        if gaps or before:
            outside = merged_ranges([(-2 * FAR, low - 1), *gaps, *before, (high + 1, 2 * FAR)])
            low, high, gaps = outside[0][1] + 1, outside[-1][0] - 1, outside[1:-1]
        if low > high:
            raise Unsatisfiable
        if gaps:
            self.gaps[var] = gaps
        if (low, high, gaps) != (self.low[var], self.high[var], before):
            self.low[var], self.high[var] = low, high
            self.changed.append(var)
            if low == high:
                self.replaced[var] = constant(low)

    def confine(self, form: Form, low: int, high: int, gaps: Ranges = ()) -> None:
        """Keep a form within a domain, by rules if it has several terms."""
        form = self.resolve(form)
        if len(form.terms) == 1:
            inner = tuple([preimage(form, *gap) for gap in gaps])
            self.narrow(form.var, *preimage(form, low, high), inner)
            return
        if low > -FAR:
            self.require(AT_MOST, form.times(-1).plus(low))
        if high < FAR:
            self.require(AT_MOST, form.plus(-high))
        for first, last in gaps:
            above = self.holds(AT_MOST, form.negated().plus(last))
            self.require(AT_MOST, form.plus(1 - first), [above])

    def replace(self, var: int, equation: Form) -> None:
        """Solve `equation == 0`, which is resolved, for a variable whose factor is 1 or -1."""
        factor = dict(equation.terms)[var]
        form = self.replaced[var] = weighted([(variable(var), 1), (equation, -factor)])
        self.changed.append(var)
        self.confine(form, self.low[var], self.high[var], self.gaps.pop(var, ()))

    def occurrences(self) -> Occurrences:
        return Occurrences(self)


class Occurrences(dict[int, list[Rule]]):
    """By variable, the rules of a simplified model that mention it or once did."""

    def __init__(self, flat: FlatModel) -> None:
        self.watchers, self.alive = flat.watchers, set(flat.rules)

    def __missing__(self, var: int) -> list[Rule]:
        rules = [rule for rule in dict.fromkeys(self.watchers.get(var, ())) if rule in self.alive]
        self[var] = rules
        return rules


def gaps_in(ranges: Ranges) -> Ranges:
    return tuple([(below + 1, above - 1) for (_, below), (above, _) in pairwise(ranges)])


def preimage(form: Form, low: int, high: int) -> tuple[int, int]:
    """Where the one variable of a form must lie for the form to lie in a range."""
    factor = form.factor
    low, high = low - form.constant, high - form.constant
    if factor < 0:
        low, high, factor = -high, -low, -factor
    return -(-low // factor), high // factor
