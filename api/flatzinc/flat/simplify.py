"""Brings rules into normal form, and drops those that domains or replacements can stand for.

It keeps every solution. Bounds are left to the engine, unless a variable has none.
"""

from __future__ import annotations

from math import gcd

from cadenza.flatzinc.flat.model import FlatModel, Unsatisfiable
from cadenza.flatzinc.flat.ranges import bound_function
from cadenza.flatzinc.flat.rules import (
    AT_MOST,
    COMPARISONS,
    ELEMENT,
    EQUAL,
    MAX,
    PRODUCT,
    RESOURCE,
    UNEQUAL,
    Rule,
    resource,
    usages_of,
)
from cadenza.flatzinc.forms import FAR, ONE, ZERO, Form
from cadenza.limits import MAX_VALUE


def simplify(flat: FlatModel) -> None:
    """Raises Unsatisfiable. A round looks at the new rules, and at those of what has changed."""
    simplifier = Simplifier(flat)
    alive: dict[Rule, None] = {}
    while flat.rules or flat.changed:
        changed, flat.changed = dict.fromkeys(flat.changed), []
        alive.update(dict.fromkeys(flat.rules))
        due = [rule for rule in flat.rules if not rule.is_watched]
        due += [rule for var in changed for rule in flat.watchers.get(var, ()) if rule in alive]
        flat.rules = []
        for rule in dict.fromkeys(due):
            if not simplifier.keeps(rule):
                del alive[rule]
            elif not rule.is_watched:
                rule.is_watched = True
                for var in rule.variables():
                    flat.watchers.setdefault(var, []).append(rule)
    flat.rules = list(alive)
    flat.kept = [flat.resolve(form) for form in flat.kept]
    flat.cost = flat.cost and flat.resolve(flat.cost)


class Simplifier:
    """Each method says whether its rule is still needed."""

    def __init__(self, flat: FlatModel) -> None:
        self.flat = flat

    def keeps(self, rule: Rule) -> bool:
        resolve = self.flat.resolve
        items = [resolve(item) if item.terms else item for item in rule.items]
        target = rule.target and resolve(rule.target)
        if items != rule.items or target != rule.target:
            rule.items, rule.target, rule.is_watched = items, target, False
        if rule.kind in COMPARISONS:
            return self.comparison(rule)
        if target is not None:
            return self.function(rule, target)
        return rule.kind != RESOURCE or self.resource(rule)

    def comparison(self, rule: Rule) -> bool:
        target, form = rule.target, rule.items[0]
        if target is not None and not target.terms:
            if not target.constant and rule.kind == AT_MOST:
                form = form.negated()
            elif not target.constant:
                rule.kind = UNEQUAL if rule.kind == EQUAL else EQUAL
            target = rule.target = None
        form = rule.items[0] = reduced(form, rule.kind)
        truth = self.truth(rule.kind, form)
        if truth is None:
            return self.required(rule, form) if target is None else self.tested(rule, form, target)
        if target is not None:
            self.flat.confine(target, truth, truth)
        elif not truth:
            raise Unsatisfiable
        return False

    def truth(self, kind: str, form: Form) -> int | None:
        if kind == AT_MOST:
            least, most = self.flat.extent(form)
            return 1 if most <= 0 else 0 if least > 0 else None
        if form.terms and self.flat.allows(form, 0):
            return None
        return int((form == ZERO) == (kind == EQUAL))

    def required(self, rule: Rule, form: Form) -> bool:
        flat, kind = self.flat, rule.kind
        if len(form.terms) == 1:
            low, high = 0 if kind == EQUAL else -2 * FAR, 2 * FAR if kind == UNEQUAL else 0
            flat.confine(form, low, high, ((0, 0),) if kind == UNEQUAL else ())
            return False
        if kind == UNEQUAL:
            least, most = flat.extent(form)
            if len(form.terms) == 2 and most - least == 2 and least == -1:  # two Booleans differ
                (one, k), (other, j) = form.terms
                first, second = flat.boolean((one, int(k > 0))), flat.boolean((other, int(j > 0)))
                flat.equate(first, second)
                return False
            return True
        if kind == EQUAL and len(form.terms) == 2:
            for var, factor in reversed(form.terms):
                if abs(factor) == 1:
                    flat.replace(var, form)
                    return False
        self.bound_terms(form)
        if kind == EQUAL:
            self.bound_terms(form.times(-1))
        return True

    def bound_terms(self, form: Form) -> None:
        """From `form <= 0`: fix what has no room to move, and bound what has no bound."""
        flat = self.flat
        slack = -flat.extent(form)[0]
        if slack < 0:
            raise Unsatisfiable
        for var, factor in form.terms:
            low, high, room = flat.low[var], flat.high[var], slack // abs(factor)
            if factor > 0 and (not room or high > MAX_VALUE >= abs(low + room)):
                flat.narrow(var, low, low + room)
            elif factor < 0 and (not room or -low > MAX_VALUE >= abs(high - room)):
                flat.narrow(var, high - room, high)

    def tested(self, rule: Rule, form: Form, target: Form) -> bool:
        flat = self.flat
        if rule.kind == UNEQUAL:
            rule.kind, target = EQUAL, target.negated()
        if form.factor < 0 and rule.kind == AT_MOST:
            form, target = form.negated(), target.negated()
        elif form.factor < 0:
            form = form.times(-1)
        rule.items[0], rule.target = form, target
        var = form.var
        if len(form.terms) == 1 and flat.high[var] - flat.low[var] == 1:
            flat.equate(target, flat.boolean((var, rule.value({var: flat.high[var]}))))
            return False
        first, known = flat.tests.setdefault((rule.kind, form), (rule, target))
        if first is not rule:
            flat.equate(known, target)
        return first is rule

    def function(self, rule: Rule, target: Form) -> bool:
        flat, kind = self.flat, rule.kind
        same = None  # what the function comes to, if it is linear
        if kind == MAX:
            extents = {item: flat.extent(item) for item in rule.items}
            best = max(extents, key=extents.__getitem__)
            rule.items = [f for f in extents if f is best or extents[f][1] > extents[best][0]]
            same = best if len(rule.items) == 1 else None
        elif kind == PRODUCT:
            few, many = sorted(rule.items, key=lambda item: len(item.terms))
            same = None if few.terms else many.times(few.constant)
        elif kind == ELEMENT:
            same = self.element(rule, target)
        if same is not None:
            flat.equate(same, target)
            return False
        bound_function(flat, rule, target)
        return True

    def element(self, rule: Rule, target: Form) -> Form | None:
        flat, (index, *items) = self.flat, rule.items
        first, last = flat.extent(index)
        if len(index.terms) > 1:
            return None
        items = items[first : last + 1]
        index = index.plus(-first)
        rule.items = [index, *items]
        if items.count(items[0]) == len(items):
            return items[0]
        misfits = {f for f in set(items) if not f.terms and not flat.allows(target, f.constant)}
        if misfits and index.terms:
            places = [(place, place) for place, item in enumerate(items) if item in misfits]
            flat.confine(index, 0, len(items) - 1, tuple(places))
        return None

    def resource(self, rule: Rule) -> bool:
        usages = usages_of(rule)
        real = [usage for usage in usages if usage.duration != ZERO]
        if len(real) < len(usages):
            smaller = resource(rule.items[0], real, rule.data.held)
            rule.items, rule.data = smaller.items, smaller.data
        return bool(real)


def reduced(form: Form, kind: str) -> Form:
    """A form that compares with 0 in the same way, and whose factors have no common divisor."""
    divisor = gcd(*[factor for _, factor in form.terms])
    if divisor <= 1:
        return form
    if kind != AT_MOST and form.constant % divisor:
        return ONE
    terms = tuple([(var, factor // divisor) for var, factor in form.terms])
    return Form(terms, -(-form.constant // divisor))
