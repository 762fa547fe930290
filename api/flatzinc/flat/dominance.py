"""Drops values that are never needed, since another does as well in every rule and in the cost.

A rule *locks* a direction of a variable if a move that way may break it (Achterberg's dual fixing).
"""

from __future__ import annotations

from math import gcd

from cadenza.flatzinc.flat.model import FlatModel, Literal
from cadenza.flatzinc.flat.ranges import definitions, limits_on
from cadenza.flatzinc.flat.rules import (
    AT_MOST,
    ELEMENT,
    EQUAL,
    MAX,
    RESOURCE,
    Rule,
    resource,
    usages_of,
)
from cadenza.flatzinc.flat.simplify import simplify
from cadenza.flatzinc.forms import Form, constant, weighted

DOWN, UP = 0, 1
ROUNDS = 3


class Locks:
    """By direction and variable: the rules that lock it, with None for any other cause."""

    def __init__(self, flat: FlatModel) -> None:
        self.defined = definitions(flat)
        self.by: tuple[dict[int, list[Rule | None]], ...] = {}, {}
        defining = set(self.defined.values())
        for form in flat.kept:
            self.pin(form)
        if flat.cost is not None:
            self.lock(flat.cost, UP)
        for rule in flat.rules:
            if rule not in defining:
                self.add_rule(rule)
        for var, rule in reversed(self.defined.items()):
            assert rule.target is not None
            is_flipped = rule.target.factor < 0
            for direction, is_limited in enumerate(limits_on(flat, rule)):
                if is_limited or var in self.by[direction ^ is_flipped]:
                    self.add_function(rule, direction)

    def lock(self, form: Form, direction: int, rule: Rule | None = None) -> None:
        for var, factor in form.terms:
            self.by[direction ^ (factor < 0)].setdefault(var, []).append(rule)

    def pin(self, form: Form) -> None:
        self.lock(form, DOWN)
        self.lock(form, UP)

    def add_rule(self, rule: Rule) -> None:
        if rule.kind == AT_MOST and rule.target is None:
            self.lock(rule.items[0], UP, rule)
        elif rule.kind == RESOURCE:
            self.lock(rule.items[0], DOWN)
            for form in rule.items[1:]:
                self.lock(form, UP)
            for start in rule.items[1::3]:
                self.lock(start, DOWN)
        else:
            for form in rule.items if rule.target is None else (*rule.items, rule.target):
                self.pin(form)

    def add_function(self, rule: Rule, direction: int) -> None:
        """Its value must not move in that direction."""
        for place, item in enumerate(rule.items):
            if rule.kind == AT_MOST:
                self.lock(item, 1 - direction)
            elif rule.kind == MAX or (rule.kind == ELEMENT and place):
                self.lock(item, direction)
            else:
                self.pin(item)


def drop_dominated(flat: FlatModel) -> None:
    """Some best solution remains, and so does each combination of values of the kept forms."""
    for _ in range(ROUNDS):
        locks, fixed = Locks(flat), False
        for var in range(len(flat.low)):
            if var not in flat.replaced and var not in locks.defined:
                fixed |= press(flat, var, locks)
        simplify(flat)
        if not fixed:
            break
    if any([rescale(flat, rule) for rule in flat.rules[:]]):  # noqa: C419
        simplify(flat)


def press(flat: FlatModel, var: int, locks: Locks) -> bool:
    """Move a variable as far as it can go in a direction that is free, or nearly so.

    True if that fixes it, which may free others.
    """
    low, high = flat.low[var], flat.high[var]
    below, above = locks.by[DOWN].get(var, []), locks.by[UP].get(var, [])
    if not below or not above:
        value = low if above else high if below else min(max(0, low), high)
        value = value if flat.has(var, value) else low
        flat.narrow(var, value, value)
        return True
    for truth, rules in (1, above), (0, below):
        if high - low == 1 and len(rules) == 1 and (then := consequence(flat, rules[0], var)):
            flat.equate(flat.boolean((var, truth)), flat.boolean(then))  # a half reification
            break
    return False


def consequence(flat: FlatModel, rule: Rule | None, var: int) -> Literal | None:
    """The other literal, if the rule is a clause of two."""
    if rule is None or len(rule.items[0].terms) != 2:
        return None
    return next((each for each in flat.as_clause(rule.items[0]) or () if each[0] != var), None)


def rescale(flat: FlatModel, rule: Rule) -> bool:
    """Count time in a coarser unit, where all starts or all items of a maximum lie on a grid."""
    if rule.kind == MAX and rule.target is not None:
        unit, origin = grid(rule.items)
        if unit > 1:
            coarse = flat.function(MAX, [on_grid(item, unit, origin) for item in rule.items])
            rule.kind, rule.items = EQUAL, [weighted([(coarse, unit), (rule.target, -1)], origin)]
            rule.target, rule.is_watched = None, False
        return unit > 1
    if rule.kind != RESOURCE:
        return False
    usages = usages_of(rule)
    unit, origin = grid([usage.start for usage in usages])
    if unit <= 1 or any(usage.calendar or usage.duration.terms for usage in usages):
        return False
    usages = [
        usage._replace(
            start=on_grid(usage.start, unit, origin),
            duration=constant(-(-usage.duration.constant // unit)),
        )
        for usage in usages
    ]
    rule.items, rule.is_watched = resource(rule.items[0], usages).items, False
    return True


def grid(forms: list[Form]) -> tuple[int, int]:
    """The widest step between the values that the forms can take, and one point of that grid."""
    unit = gcd(*[factor for form in forms for _, factor in form.terms])
    unit = unit and gcd(unit, *[form.constant - forms[0].constant for form in forms])
    return unit, forms[0].constant % unit if unit else 0


def on_grid(form: Form, unit: int, origin: int) -> Form:
    terms = tuple([(var, factor // unit) for var, factor in form.terms])
    return Form(terms, (form.constant - origin) // unit)
