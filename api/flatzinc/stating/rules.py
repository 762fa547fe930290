"""States the rules. A function becomes a derived variable, and only if something needs it."""

from __future__ import annotations

from collections import Counter
from itertools import product

from cadenza.errors import ModelError
from cadenza.flatzinc.flat.arithmetic import raised
from cadenza.flatzinc.flat.model import Literal, Unsatisfiable
from cadenza.flatzinc.flat.ranges import limits_on
from cadenza.flatzinc.flat.rules import (
    ALL_DIFFERENT,
    AT_MOST,
    COMPARISONS,
    ELEMENT,
    EQUAL,
    MAX,
    POWER,
    TABLE,
    UNEQUAL,
    Rule,
)
from cadenza.flatzinc.forms import Form
from cadenza.flatzinc.recovery.makespan import as_difference, moment
from cadenza.flatzinc.stating.mapping import Mapping, opposite, shifted
from cadenza.model import definitions as defs
from cadenza.model import variables
from cadenza.model.constraints import AllDifferent, Allowed, LinearConstraint, lag, post
from cadenza.model.linear import Compared, Linear, linear
from cadenza.model.variables import add_bool_var, add_derived, add_derived_literal

MOST_POWERS = 200_000


class Rules:
    def __init__(self, mapping: Mapping, defined: dict[int, Rule]) -> None:
        self.mapping, self.flat, self.data = mapping, mapping.flat, mapping.data
        self.defined = defined
        self.needs = Counter[int]()  # how often each variable is mentioned by what is stated
        self.halves: set[int] = set()  # Booleans whose comparison is stated in their place

    def state(self, rules: list[Rule], wanted: list[Form]) -> None:
        """`rules` define no variable. The `wanted` forms can be lowered afterwards."""
        mapping, needs = self.mapping, self.needs
        for form in (*wanted, *[form for form, _ in mapping.copies]):
            needs.update([var for var, _ in form.terms])
        needs.update([var for rule in rules for var in rule.variables()])
        limits = {}
        for var, rule in reversed(self.defined.items()):
            limits[var] = limits_on(self.flat, rule)
            needs[var] += any(limits[var])
            if needs[var]:
                needs.update([own for item in rule.items for own, _ in item.terms])
        clauses = {rule: pair for rule in rules if (pair := self.binary_clause(rule))}
        for var in sorted(needs):
            if var not in mapping and var not in self.defined:
                mapping.declare(var)
        for var, rule in self.defined.items():
            if needs[var] and var not in self.halves:
                self.define(var, rule, *limits[var])
        for form, copy in mapping.copies:
            mapping.equate(mapping.lower(form), copy)
        for rule in rules:
            if rule in clauses:
                self.implication(*clauses[rule])
            else:
                self.require(rule)

    def binary_clause(self, rule: Rule) -> list[Literal] | None:
        """Its literals, if one is a comparison that nothing else needs. That one comes last."""
        if rule.kind != AT_MOST or rule.target is not None or len(rule.items[0].terms) != 2:
            return None
        literals = self.flat.as_clause(rule.items[0]) or []
        halves = [var for var, _ in literals if self.needs[var] == 1 and self.is_plain_test(var)]
        self.halves.update(halves)
        return sorted(literals, key=lambda literal: literal[0] in halves) if halves else None

    def is_plain_test(self, var: int) -> bool:
        rule, flat = self.defined.get(var), self.flat
        if rule is None or rule.kind not in COMPARISONS or len(rule.items[0].terms) < 2:
            return False
        return not (flat.as_clause(rule.items[0]) or flat.as_clause(rule.items[0].negated()))

    def implication(self, first: Literal, second: Literal) -> None:
        if first[0] in self.halves:
            switch: variables.Literal = add_bool_var(self.data)
            self.require_if(switch, first)
        else:
            switch = self.mapping.literal(first)
        self.require_if(opposite(switch), second)

    def require_if(self, condition: variables.Literal, literal: Literal) -> None:
        rule = self.defined[literal[0]]
        assert rule.target is not None
        kind, form = rule.kind, rule.items[0]
        if (rule.target.factor > 0) != literal[1]:
            kind, form = (UNEQUAL, form) if kind == EQUAL else (kind, form.negated())
        self.mapping.require(kind, self.mapping.lower(form), condition)

    def define(self, var: int, rule: Rule, limits_low: bool, limits_high: bool) -> None:
        assert rule.target is not None
        mapping, sign = self.mapping, rule.target.factor
        value, (low, high) = self.value(rule), self.flat.extent(rule.target)
        mapping.forms[var] = shifted(value, sign, -sign * rule.target.constant)
        if limits_low:
            mapping.require(AT_MOST, shifted(value, -1, low))
        if limits_high:
            mapping.require(AT_MOST, shifted(value, 1, -high))
        if limits_low and limits_high:
            mapping.keep_out_of_gaps(var)

    def value(self, rule: Rule) -> Linear:
        mapping, kind, form = self.mapping, rule.kind, rule.items[0]
        if kind == AT_MOST:
            if literals := self.flat.as_clause(form):
                any_of = defs.AnyOf(tuple(map(mapping.literal, literals)))
                return linear(add_derived_literal(self.data, any_of))
            if literals := self.flat.as_clause(form.negated()):
                all_of = defs.AllOf(tuple([opposite(mapping.literal(each)) for each in literals]))
                return linear(add_derived_literal(self.data, all_of))
        first, *others = map(mapping.lower, rule.items)
        if kind in COMPARISONS:
            holds = defs.Holds(first, kind, Compared(first, kind, 0))
            return linear(add_derived_literal(self.data, holds))
        if kind == MAX:
            return linear(add_derived(self.data, defs.Max((first, *others))))
        if kind == ELEMENT:
            return linear(add_derived(self.data, defs.Element(tuple(others), first)))
        return linear(add_derived(self.data, defs.Product(first, others[0])))

    def require(self, rule: Rule) -> None:
        mapping = self.mapping
        if rule.kind == TABLE:
            self.table(rule.items, rule.data)
        elif rule.kind == POWER and rule.target is not None:
            self.table([*rule.items, rule.target], self.powers(*rule.items))
        elif rule.kind == ALL_DIFFERENT:
            if len(rule.items) > 1:
                post(self.data, AllDifferent(tuple(map(mapping.lower, rule.items))))
        elif rule.target is not None:
            mapping.equate(self.value(rule), mapping.lower(rule.target))
        else:
            form = mapping.lower(rule.items[0])
            if rule.kind != AT_MOST or not self.data.tasks or not self.precedence(form):
                mapping.require(rule.kind, form)

    def precedence(self, form: Linear) -> bool:
        """State `form <= 0` as a scheduler would, if it is about two times."""
        if not (pair := as_difference(form)) or not (early := moment(pair[0], form.constant)):
            return False
        first, then = early.task, pair[1]
        if then is self.data.makespan:
            return early.most <= 0
        if then.task is None or then.task is first:
            return False
        if early.least == early.most >= 0:
            ordered = Linear(((first.end, 1), (then, -1)), early.least)
            post(self.data, LinearConstraint(ordered, AT_MOST, None))
        elif pair == (first.start, then.task.start):
            post(self.data, lag(self.data, first, then.task, form.constant))
        else:
            return False
        return True

    def table(self, items: list[Form], rows: list[tuple[int, ...]]) -> None:
        allows = self.flat.allows
        rows = [row for row in rows if all(map(allows, items, row))]
        if not rows:
            raise Unsatisfiable
        if places := [place for place, item in enumerate(items) if item.terms]:
            forms = tuple([self.mapping.lower(items[place]) for place in places])
            post(
                self.data, Allowed(forms, tuple([tuple([row[p] for p in places]) for row in rows]))
            )

    def powers(self, *arguments: Form) -> list[tuple[int, ...]]:
        bases, exponents = (range(low, high + 1) for low, high in map(self.flat.extent, arguments))
        if len(bases) * len(exponents) > MOST_POWERS:
            raise ModelError(
                f"int_pow with a variable or negative exponent takes at most {MOST_POWERS:_} pairs "
                "of a base and an exponent; give them smaller domains"
            )
        powers = ((x, y, raised(x, y)) for x, y in product(bases, exponents))
        return [(x, y, z) for x, y, z in powers if z is not None]
