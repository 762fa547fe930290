"""Rewrites sums so that a schedule shows: ends and costs as their terms, switches as clauses."""

from __future__ import annotations

from cadenza.flatzinc.flat.model import FlatModel
from cadenza.flatzinc.flat.rules import AT_MOST, COMPARISONS, EQUAL, MAX, RESOURCE, Rule
from cadenza.flatzinc.flat.simplify import simplify
from cadenza.flatzinc.forms import Form

SHORT = 4  # terms of an equation that is put into a maximum


def inline_sums(flat: FlatModel) -> None:
    occurrences, count = flat.occurrences(), len(flat.replaced)
    equations = [rule for rule in flat.rules if rule.kind == EQUAL and rule.target is None]
    if not equations:
        return
    starts = {
        var
        for rule in flat.rules
        for form in (rule.items[1::3] if rule.kind == RESOURCE else ())
        for var, _ in form.terms
    }
    for_ends = starts | compared_in_pairs(flat)
    is_schedule = any(rule.kind == RESOURCE for rule in flat.rules)
    for rule in equations:
        terms = rule.items[0].terms
        for var, factor in terms if len(terms) <= SHORT else ():
            users = [user for user in occurrences[var] if user is not rule]
            if var in starts or not all(is_argument(var, user) for user in users):
                continue
            parts = [other for other, own in terms if own == -factor]
            is_end = len(terms) == 3 and len(parts) == 2 and len(for_ends.intersection(parts)) == 1
            is_item = is_schedule and [user.kind for user in users] == [MAX]
            if (is_end or is_item) and solve_for(flat, var, rule):
                break
    if is_schedule or for_ends:
        inline_cost(flat, occurrences)
    if len(flat.replaced) > count:
        simplify(flat)


def unmask_switches(flat: FlatModel) -> None:
    """`x - y <= c + M * b` with a large M is a clause: b, or the difference is at most c."""
    rules, flat.rules = flat.rules, []
    for rule in rules:
        terms = rule.items[0].terms if rule.kind == AT_MOST and rule.target is None else ()
        if len(terms) == 3:
            (x, one), (y, other), (var, factor) = sorted(terms, key=lambda term: abs(term[1]))
            if one == -other and flat.size(x) > 2:
                slack, tight = sorted([factor * flat.low[var], factor * flat.high[var]])
                difference = Form(tuple(sorted([(x, one), (y, other)])), rule.items[0].constant)
                if tight - slack == abs(factor) > 1 and flat.extent(difference)[1] + slack <= 0:
                    switch = flat.boolean((var, factor < 0))
                    flat.require(AT_MOST, difference.plus(tight), [switch])
                    continue
        flat.rules.append(rule)
    if len(flat.rules) > len(rules):
        simplify(flat)


def compared_in_pairs(flat: FlatModel) -> set[int]:
    """The variables of reified differences, which may turn out to be times on machines."""
    return {
        var
        for rule in flat.rules
        if rule.kind == AT_MOST and rule.target is not None and len(rule.items[0].terms) == 2
        for var, _ in rule.items[0].terms
    }


def is_argument(var: int, rule: Rule) -> bool:
    is_target = rule.target is not None and any(own == var for own, _ in rule.target.terms)
    return not is_target and (rule.kind in COMPARISONS or rule.kind == MAX)


def inline_cost(flat: FlatModel, occurrences: dict[int, list[Rule]]) -> None:
    """The local search and the bounds on sums must see its terms."""
    solved: set[Rule] = set()
    pending = [var for var, _ in flat.cost.terms] if flat.cost else []
    while pending:
        var = pending.pop()
        rules = [rule for rule in occurrences[var] if rule not in solved]
        is_named = len(rules) == 1 and rules[0].kind == EQUAL and rules[0].target is None
        if is_named and solve_for(flat, var, rules[0]):
            solved.add(rules[0])
            pending += [other for other, _ in flat.replaced[var].terms]


def solve_for(flat: FlatModel, var: int, rule: Rule) -> bool:
    equation = flat.resolve(rule.items[0])
    if var in flat.gaps or abs(dict(equation.terms).get(var, 0)) != 1:
        return False
    flat.replace(var, equation)
    return True
