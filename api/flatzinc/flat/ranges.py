"""The values that a function can take, and which functions define their targets."""

from __future__ import annotations

from collections.abc import Container
from math import isqrt

from cadenza.flatzinc.flat.arithmetic import raised
from cadenza.flatzinc.flat.model import FlatModel, preimage
from cadenza.flatzinc.flat.rules import COMPARISONS, ELEMENT, MAX, POWER, PRODUCT, Rule
from cadenza.flatzinc.forms import FAR, Form
from cadenza.limits import MAX_VALUE

LARGEST_PRODUCT = 100 * MAX_VALUE  # that the engine can bound


def function_range(flat: FlatModel, rule: Rule) -> tuple[int, int]:
    if rule.kind in COMPARISONS:
        return 0, 1
    lows, highs = zip(*map(flat.extent, rule.items), strict=True)
    if rule.kind == MAX:
        return max(lows), max(highs)
    if rule.kind == ELEMENT:
        return min(lows[1:]), max(highs[1:])
    if rule.kind == PRODUCT:
        corners = [a * b for a in (lows[0], highs[0]) for b in (lows[1], highs[1])]
        is_square = rule.items[0] == rule.items[1]
        return max(0, min(corners)) if is_square else min(corners), max(corners)
    size = raised(max(1, -lows[0], highs[0]), max(0, highs[1])) or 1
    return 0 if lows[0] >= 0 else -size, size


def bound_function(flat: FlatModel, rule: Rule, target: Form) -> None:
    """Give bounds to a target or an argument that has none."""

    def bound(form: Form, low: int, high: int) -> None:
        least, most = flat.extent(form)
        gains = -least > MAX_VALUE >= -low, most > MAX_VALUE >= high
        if len(form.terms) == 1 and any(gains):
            flat.confine(form, low if gains[0] else least, high if gains[1] else most)

    least, most = flat.extent(target)
    size = max(-least, most)
    if size > MAX_VALUE:
        bound(target, *function_range(flat, rule))
    if rule.kind == MAX:
        for item in rule.items:
            bound(item, -FAR, most)
    elif rule.kind == PRODUCT and size <= MAX_VALUE and overflows(flat, rule):
        for factor, other in rule.items, rule.items[::-1]:
            low, high = flat.extent(other)
            most = isqrt(size) if factor == other else size // max(1, low, -high)
            is_zero_safe = factor == other or not (flat.allows(other, 0) and flat.allows(target, 0))
            if is_zero_safe and len(factor.terms) == 1:
                flat.confine(factor, -most, most)
    elif rule.kind == POWER and not any(flat.allows(rule.items[0], small) for small in (-1, 0, 1)):
        lowest = -FAR if flat.allows(target, 0) else 0
        bound(rule.items[1], lowest, size.bit_length() if size <= MAX_VALUE else FAR)


def overflows(flat: FlatModel, rule: Rule) -> bool:
    return rule.kind == PRODUCT and max(map(abs, function_range(flat, rule))) > LARGEST_PRODUCT


def definitions(flat: FlatModel, taken: Container[int] = ()) -> dict[int, Rule]:
    """By variable, a rule that gives its value. Each mentions no variable defined after it."""
    offers: dict[int, Rule] = {}
    for rule in flat.rules:
        if rule.target is not None and len(rule.target.terms) == 1 and rule.kind != POWER:
            [(var, factor)] = rule.target.terms
            if abs(factor) == 1 and var not in taken:
                offers.setdefault(var, rule)
    ordered: dict[int, Rule] = {}
    path: set[int] = set()
    stack = [(var, False) for var in reversed(offers)]
    while stack:
        var, is_leaving = stack.pop()
        if is_leaving:
            path.remove(var)
            if var in offers:
                ordered[var] = offers.pop(var)
        elif var in path:
            offers.pop(var, None)  # it would depend on itself
        elif var in offers:
            path.add(var)
            stack.append((var, True))
            items = offers[var].items
            stack += [(v, False) for item in items for v, _ in item.terms if v in offers]
    return ordered


def limits_on(flat: FlatModel, rule: Rule) -> tuple[bool, bool]:
    """Whether the domain of a defined variable cuts off low, and high, values of its function."""
    assert rule.target is not None
    if rule.kind in COMPARISONS:
        return False, False
    if rule.kind == ELEMENT and all(
        fits(flat, item, rule.target) for item in rule.items[1:] if item.terms
    ):
        return False, False  # the index has lost the places whose constants do not fit
    if rule.target.var in flat.gaps:
        return True, True
    (least, most), (low, high) = flat.extent(rule.target), function_range(flat, rule)
    return low < least, high > most


def fits(flat: FlatModel, form: Form, target: Form) -> bool:
    """Whether the one variable of the target has a value for each one of the form."""
    var, (low, high) = target.var, preimage(target, *flat.extent(form))
    is_within = flat.low[var] <= low and high <= flat.high[var]
    return is_within and not any(a <= high and low <= b for a, b in flat.gaps.get(var, ()))
