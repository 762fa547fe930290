"""Flags, clauses and linear constraints on an engine, each posted in its cheapest form."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from math import gcd
from typing import TYPE_CHECKING, NamedTuple

from cadenza.kernel.literals import FALSE, INFINITY, TRUE, Literal, literal_of
from cadenza.search.problem import Problem

if TYPE_CHECKING:
    from cadenza.constraints.activity import Activity
    from cadenza.constraints.arithmetic.functions.bound import FunctionBound
    from cadenza.constraints.temporal.working_time import WorkingTime

View = tuple[int, int]  # a signed variable plus an offset
Terms = dict[int, int]  # coefficients by unsigned variable

FLAGGED_RANGE = 1000  # within it, a value that is ruled out has a flag for other rules to read
FEW_VALUES = 32


class Inequality(NamedTuple):
    terms: list[tuple[int, int]]  # a positive weight, and a signed variable
    limit: int
    guard: int


class Equation(NamedTuple):
    terms: Terms
    total: int
    when: Sequence[int]


class Sharing(NamedTuple):
    """Activities that only a time-table keeps within a capacity."""

    activities: Sequence[Activity]
    capacity: int
    held: bool = False
    calendar: WorkingTime | None = None
    limit: int = -1  # the capacity, if it is a variable


class Builder:
    """In the methods, `when` are the flags under which a constraint binds."""

    def __init__(self) -> None:
        self.problem = Problem()
        self.engine, self.network = self.problem.engine, self.problem.network
        self.store = self.engine.store
        # The unconditional edges: source, target, weight, and the calendar that it counts in.
        self.edges: list[tuple[int, int, int, WorkingTime | None]] = []
        # What has been posted, for the rules that it implies.
        self.inequalities: list[Inequality] = []  # those that are no edge, bound or clause
        self.equations: list[Equation] = []  # of two terms
        self.maxima: list[tuple[int, list[tuple[int, int, int]]]] = []  # as `Maximum` takes them
        # By signed variable: the functions of a time that it is above, each if that is present.
        self.curves: dict[int, list[FunctionBound]] = {}
        self.sharings: list[Sharing] = []
        self._conjunctions: dict[frozenset[int], int] = {}
        self._multiples: dict[tuple[int, int], int] = {}
        self._value_flags: dict[tuple[int, int], int] = {}
        self.domains: dict[int, frozenset[int]] = {}  # of the variables with holes

    def new_var(self, low: int, high: int, presence: int = TRUE) -> int:
        if low > high:
            self.clause([presence ^ 1])
            high = low
        if low < -INFINITY or high > INFINITY:
            raise OverflowError
        return self.store.new_var(low, high, presence)

    def new_flag(self) -> int:
        return self.store.new_var(0, 1)

    def clause(self, flags: Iterable[int], *literals: Literal) -> None:
        self.store.spend(100)
        self.engine.add_clause([*map(literal_of, flags), *literals])

    def all_of(self, flags: Iterable[int]) -> int:
        members = frozenset(flags) - {TRUE}
        if FALSE in members:
            return FALSE
        if len(members) <= 1:
            return max(members, default=TRUE)
        if members not in self._conjunctions:
            both = self._conjunctions[members] = self.new_flag()
            for flag in members:
                self.clause([both ^ 1, flag])
            self.clause([both, *(flag ^ 1 for flag in members)])
        return self._conjunctions[members]

    def any_of(self, flags: Iterable[int]) -> int:
        return self.all_of(flag ^ 1 for flag in flags) ^ 1

    def equals(self, var: int, value: int) -> int:
        """The flag "`var` is present and has this value". All rules share it."""
        if var & 1:
            var, value = var ^ 1, -value
        if (flag := self._value_flags.get((var, value))) is not None:
            return flag
        low, high, present = self.store.min(var), self.store.max(var), self.store.presence_of(var)
        if not low <= value <= high or value not in self.domains.get(var, (value,)):
            return FALSE
        if low == high:
            return present
        if (low, high, present) == (0, 1, TRUE):
            return var ^ 1 ^ value
        flag = self._value_flags[var, value] = self.new_flag()
        if present != TRUE:
            self.clause([flag ^ 1, present])
        self.clause([flag ^ 1, present ^ 1], (var, value))
        self.clause([flag ^ 1, present ^ 1], (var ^ 1, -value))
        self.clause([flag, present ^ 1], (var, value + 1), (var ^ 1, 1 - value))
        return flag

    def reaches(self, var: int, value: int) -> int:
        """A flag for `var >= value`, which means nothing while `var` is absent."""
        if not self.store.min(var) < value <= self.store.max(var):
            return TRUE if value <= self.store.min(var) else FALSE
        if self._width(var) == 1:
            return self.equals(var, value)
        return self.holds(*summed([((var, -value), -1)]), "<=", [self.store.presence_of(var)])

    def at_most_one(self, flags: Sequence[int]) -> None:
        if len(flags) > 8:
            from cadenza.constraints.arithmetic.at_most_one import AtMostOne

            AtMostOne(self.engine, flags)
            return
        for place, flag in enumerate(flags):
            for other in flags[:place]:
                self.clause([flag ^ 1, other ^ 1])

    def extent(self, terms: Terms, constant: int) -> tuple[int, int]:
        low = high = constant
        for var, factor in terms.items():
            ends = factor * self.store.min(var), factor * self.store.max(var)
            low, high = low + min(ends), high + max(ends)
        return low, high

    def bound(self, var: int, value: int, when: Sequence[int] = ()) -> None:
        """`var >= value`, if it is present."""
        value, presence = max(-INFINITY, min(value, INFINITY + 1)), self.store.presence_of(var)
        if all(flag in (TRUE, presence) for flag in when):
            self.engine.assume(var, value)
        else:
            self.clause([flag ^ 1 for flag in (*when, presence)], (var, value))

    def edge(
        self,
        source: int,
        target: int,
        weight: int,
        when: Sequence[int] = (),
        calendar: WorkingTime | None = None,
    ) -> None:
        """`source + weight <= target` if both are present, in the working time of `calendar`."""
        if source & target & 1 and calendar is None:
            source, target = target ^ 1, source ^ 1  # the same edge, the usual way round
        weight = max(-3 * INFINITY, min(weight, 3 * INFINITY))  # further than any two bounds
        guard = TRUE
        if when:
            implied = (TRUE, self.store.presence_of(source), self.store.presence_of(target))
            if any(flag not in implied for flag in when):
                guard = self.all_of([*when, *implied])
        if guard == TRUE:
            self.edges.append((source, target, weight, calendar))
        self.network.add_edge(source, target, weight, guard, calendar)

    def precede(self, first: View, second: View, when: Sequence[int] = ()) -> None:
        """`first <= second`, if both are present."""
        self.edge(first[0], second[0], first[1] - second[1], when)

    def at_most(self, terms: Terms, constant: int, when: Sequence[int] = ()) -> None:
        """`terms + constant <= 0`. `when` includes the presence of each optional variable."""
        divisor = gcd(*terms.values()) or 1
        limit = -constant // divisor
        signed = [(abs(factor) // divisor, var ^ (factor < 0)) for var, factor in terms.items()]
        store = self.store
        if len(signed) == 2 and store.max(signed[0][1]) - store.min(signed[0][1]) > 1:
            (a, x), (b, y) = signed
            if a == b or store.max(y) - store.min(y) > 1:
                self.edge(self._multiple(a, x), self._multiple(b, y) ^ 1, -limit, when)
                return
        least = sum(factor * store.min(var) for factor, var in signed)
        most = sum(factor * store.max(var) for factor, var in signed)
        unless = [flag ^ 1 for flag in when]
        if most <= limit:
            return
        if least > limit:
            self.clause(unless)
        elif len(signed) == 1:
            self.bound(signed[0][1] ^ 1, -limit, when)
        elif all(most - factor <= limit for factor, _ in signed):  # any one step down will do
            self.clause(unless, *((var ^ 1, 1 - store.max(var)) for _, var in signed))
        else:
            from cadenza.constraints.arithmetic.linear import Linear

            self.inequalities.append(Inequality(signed, limit, self.all_of(when)))
            Linear(self.engine, *self.inequalities[-1])

    def compare(self, terms: Terms, constant: int, op: str, when: Sequence[int] = ()) -> None:
        """`terms + constant op 0`, with op one of <=, >, == and !=."""
        opposite = {var: -factor for var, factor in terms.items()}
        if op == "<=":
            self.at_most(terms, constant, when)
        elif op == ">":
            self.at_most(opposite, 1 - constant, when)
        elif op == "==":
            self.at_most(terms, constant, when)
            self.at_most(opposite, -constant, when)
            if len(terms) == 2:
                self.equations.append(Equation(terms, -constant, when))
        elif len(terms) == 1:
            [(var, factor)] = terms.items()
            value, rest = divmod(-constant, factor)
            unless = [flag ^ 1 for flag in when]
            if rest == 0 and self._width(var) <= FLAGGED_RANGE:
                self.clause([*unless, self.equals(var, value) ^ 1])
            elif rest == 0:
                self.clause(unless, (var, value + 1), (var ^ 1, 1 - value))
        elif len(terms) == 2 and not when and min(map(self._width, terms)) < FEW_VALUES:
            self._differ_by_values(terms, constant)
        else:
            below = self.new_flag()
            self.at_most(terms, constant + 1, [*when, below])
            self.at_most(opposite, 1 - constant, [*when, below ^ 1])

    def holds(self, terms: Terms, constant: int, op: str, present: Sequence[int] = ()) -> int:
        """The flag "all of `present`, and `terms + constant op 0`"."""
        if op != "<=" and len(terms) == 1 and not present:
            [(var, factor)] = terms.items()
            value, rest = divmod(-constant, factor)
            return (FALSE if rest else self.equals(var, value)) ^ (op == "!=")
        flag = self.new_flag()
        for presence in present:
            self.clause([flag ^ 1, presence])
        self.compare(terms, constant, op, [flag, *present])
        contrary = {"<=": ">", "==": "!=", "!=": "=="}[op]
        self.compare(terms, constant, contrary, [flag ^ 1, *present])
        return flag

    def view_of(self, terms: Terms, constant: int, present: Sequence[int] = ()) -> View:
        """A view that equals the sum if all of `present` hold."""
        if not terms:
            return TRUE, constant - 1
        var, factor = next(iter(terms.items()))
        if len(terms) == 1 and abs(factor) == 1:
            return var ^ (factor < 0), constant
        total = self.new_var(*self.extent(terms, 0))
        self.compare({**terms, total: -1}, 0, "==", present)
        return total, constant

    def var_of(self, terms: Terms, constant: int, present: Sequence[int] = ()) -> int:
        """The same without an offset."""
        if not constant and [abs(factor) for factor in terms.values()] == [1]:
            return self.view_of(terms, 0)[0]
        total = self.new_var(*self.extent(terms, constant))
        self.compare({**terms, total: -1}, constant, "==", present)
        return total

    def _width(self, var: int) -> int:
        return self.store.max(var) - self.store.min(var)

    def _differ_by_values(self, terms: Terms, constant: int) -> None:
        """`a * x + b * y + constant != 0`. Unlike an order of the two, it removes inner values."""
        (x, a), (y, b) = sorted(terms.items(), key=lambda term: self._width(term[0]))
        for value in range(self.store.min(x), self.store.max(x) + 1):
            other, rest = divmod(-constant - a * value, b)
            if rest == 0 and (taken := self.equals(y, other)) != FALSE:
                self.clause([self.equals(x, value) ^ 1, taken ^ 1])

    def _multiple(self, factor: int, var: int) -> int:
        """A variable for `factor * var`, so that the network sees cycles through such terms."""
        if factor == 1:
            return var
        if var & 1:
            return self._multiple(factor, var ^ 1) ^ 1
        if (factor, var) not in self._multiples:
            from cadenza.constraints.arithmetic.linear import Linear

            presence = self.store.presence_of(var)
            product = self.new_var(*self.extent({var: factor}, 0), presence)
            Linear(self.engine, [(factor, var), (-1, product)], 0, presence)
            Linear(self.engine, [(-factor, var), (1, product)], 0, presence)
            self._multiples[factor, var] = product
        return self._multiples[factor, var]


def summed(parts: Iterable[tuple[View, int]], constant: int = 0) -> tuple[Terms, int]:
    """The normal form of a constant plus views times coefficients."""
    terms: Terms = {}
    for (var, offset), factor in parts:
        constant += factor * offset
        if var & 1:
            var, factor = var ^ 1, -factor
        if var == TRUE:
            constant += factor
        elif total := terms.pop(var, 0) + factor:
            terms[var] = total
    return terms, constant
