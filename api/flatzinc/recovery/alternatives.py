"""An optional task that equals another while it is present is only a mode of that one."""

from __future__ import annotations

from collections import Counter

from cadenza.flatzinc.flat.model import FlatModel, Literal
from cadenza.flatzinc.flat.rules import ELEMENT, EQUAL, RESOURCE, UNEQUAL, Rule, resource, usages_of
from cadenza.flatzinc.forms import Form, variable, weighted
from cadenza.flatzinc.recovery.machines import Clauses


def merge_alternatives(flat: FlatModel) -> None:
    """Usages get the start and duration that all the alternatives share."""
    resources = [r for r in flat.rules if r.kind == RESOURCE and not any(r.data.calendars)]
    if not any(demand.terms for rule in resources for demand in rule.items[3::3]):
        return
    copies = Copies(flat)
    for rule in resources:
        usages = usages_of(rule)
        for place, (start, duration, demand, _) in enumerate(usages):
            if len(demand.terms) == 1 and flat.extent(demand) == (0, abs(demand.factor)):
                absence = demand.var, int(demand.factor < 0)
                start, duration = (copies.original(form, absence) for form in (start, duration))
                usages[place] = usages[place]._replace(start=start, duration=duration)
        rule.items, rule.is_watched = resource(rule.items[0], usages).items, False
    flat.rules = [rule for rule in flat.rules if rule not in copies.spent]


class Copies:
    """Variables that equal another, or a constant, unless a literal holds."""

    def __init__(self, flat: FlatModel) -> None:
        self.flat, self.clauses = flat, Clauses(flat)
        self.equations: dict[tuple[Literal, int], list[tuple[Form, Rule]]] = {}
        self.copies_of = Counter[int]()
        self.spent: set[Rule] = set()
        for rule in flat.rules:
            if len(literals := self.clauses.literals(rule) or []) == 2:
                for unless, other in (literals, literals[::-1]):
                    kind, form, holds = self.clauses.test(other)
                    if kind == EQUAL and holds and [k for _, k in form.terms] in ([1], [1, -1]):
                        self.add(unless, form, rule)
            elif rule.kind == EQUAL and rule.target and len(rule.items[0].terms) == 1:
                [(var, factor)] = rule.target.terms
                self.add((var, int(factor < 0)), rule.items[0], rule)

    def add(self, unless: Literal, equation: Form, rule: Rule) -> None:
        for var, factor in equation.terms:
            value = weighted([(variable(var), 1), (equation, -factor)])
            self.equations.setdefault((unless, var), []).append((value, rule))
            self.copies_of[var] += len(value.terms)

    def original(self, form: Form, absence: Literal) -> Form:
        """What the form equals while its task is present."""
        if len(form.terms) == 1:
            [(var, factor)] = form.terms
            for value, rule in self.equations.get((absence, var), ()):
                if value.terms and self.copies_of[value.var] > self.copies_of[var]:
                    self.define(var, value, rule, absence)
                    return value.times(factor).plus(form.constant)
        return form

    def define(self, var: int, value: Form, rule: Rule, absence: Literal) -> None:
        """MiniZinc fixes the time of an absent task. So the copy is a function, seldom needed."""
        flat, presence = self.flat, (absence[0], 1 - absence[1])
        for default, fixing in self.equations.get((presence, var), ()):
            if not default.terms and self.spent.isdisjoint([rule, fixing]):
                self.spent |= {fixing, *[r for f, r in self.equations[absence, var] if f == value]}
                items = [flat.boolean(presence), default, value]
                flat.rules.append(Rule(ELEMENT, items, variable(var)))
                if fixing.target is not None:  # it has that value only if it is absent
                    flat.require(UNEQUAL, value.minus(default), [flat.boolean(absence)])
