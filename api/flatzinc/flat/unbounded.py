"""Variables without bounds, or with wider ones than the engine holds.

The search keeps them within a *box*. That may hide solutions, so a claim that there is no other
stands only if it is known that one would lie within the box.
"""

from __future__ import annotations

from heapq import nlargest
from math import isqrt, prod

from cadenza.errors import ModelError
from cadenza.flatzinc.flat.model import FlatModel
from cadenza.flatzinc.flat.ranges import definitions, overflows
from cadenza.flatzinc.flat.rules import (
    ALL_DIFFERENT,
    COMPARISONS,
    ELEMENT,
    MAX,
    POWER,
    PRODUCT,
    RESOURCE,
    Rule,
    usages_of,
)
from cadenza.flatzinc.flat.simplify import simplify
from cadenza.flatzinc.forms import Form, summed, variable
from cadenza.limits import MAX_VALUE

WIDE, FACTOR = 1 << 31, 30_000_000  # two factors of that size still have a product that fits
Box = dict[int, tuple[int, int]]


def unbounded(flat: FlatModel) -> list[int]:
    return [
        var
        for var, (low, high) in enumerate(zip(flat.low, flat.high, strict=True))
        if (low < -MAX_VALUE or high > MAX_VALUE) and var not in flat.replaced
    ]


def enclose(flat: FlatModel, box: Box) -> None:
    """Give every variable bounds, and note in `box` those that do not follow from the rules."""
    if unbounded(flat):
        enclose_variables(flat, box)
    for rule in flat.rules[:]:
        if overflows(flat, rule):
            for var, factor in [term for item in rule.items for term in flat.resolve(item).terms]:
                if var not in flat.replaced:
                    limit(flat, box, var, FACTOR // abs(factor))
    simplify(flat)


def limit(flat: FlatModel, box: Box, var: int, size: int) -> None:
    """To the values that lie within that distance of the one nearest to 0."""
    low, high = flat.low[var], flat.high[var]
    nearest = min(max(0, low), high)
    if abs(nearest) > MAX_VALUE:
        raise ModelError(f"a variable must lie beyond ±{MAX_VALUE:_}, the limit on values")
    ends = max(low, nearest - size, -MAX_VALUE), min(high, nearest + size, MAX_VALUE)
    if ends != (low, high):
        box[var] = ends
        flat.narrow(var, *ends)


def enclose_variables(flat: FlatModel, box: Box) -> None:
    forms = [form for rule in flat.rules for form in rule.items]
    numbers = [*flat.low, *flat.high, *[form.constant for form in forms]]
    largest = max([abs(number) for number in numbers if abs(number) <= MAX_VALUE], default=0)
    factors = {v for r in flat.rules if r.kind == PRODUCT for f in r.items for v, _ in f.terms}
    defined = definitions(flat)
    for is_last in (False, True):  # most defined variables get bounds from the free ones
        for var in unbounded(flat):
            if var in defined and not is_last:
                continue
            size = FACTOR if var in factors else max(WIDE, 4 * largest)
            limit(flat, box, var, MAX_VALUE if var in defined else size)
        simplify(flat)


def lies_within(flat: FlatModel, box: Box, whole: bool) -> bool:
    """Whether the box holds all solutions of a simplified model; unless `whole`, one if any."""
    loose = unbounded(flat)
    if not whole and (size := solution_size(flat, set(loose))) is not None:
        for var in loose:
            flat.low[var], flat.high[var] = max(flat.low[var], -size), min(flat.high[var], size)
    extents = {var: flat.extent(flat.resolve(variable(var))) for var in box}
    return all(box[var][0] <= low and high <= box[var][1] for var, (low, high) in extents.items())


def solution_size(flat: FlatModel, loose: set[int]) -> int | None:
    """If there is a solution, there is one in which no loose variable is larger than this.

    Any solution meets a system of linear inequalities that implies the rules. With the other
    variables fixed, that has a solution of at most n + 1 times its largest subdeterminant (von zur
    Gathen and Sieveking), which Hadamard's inequality bounds.
    """
    rows: list[Form] = []
    for rule in flat.rules:
        if not loose.isdisjoint(rule.variables()):
            if rule.kind in (PRODUCT, POWER) or (own := inequalities(rule, loose)) is None:
                return None
            rows += own
    ends = [end for var in loose for end in (flat.low[var], flat.high[var])]
    ends += [end for var in loose for gap in flat.gaps.get(var, ()) for end in gap]
    sides = [abs(end) + 1 for end in ends if abs(end) < 1 << 100]
    norms, are_differences = [], True
    for row in rows:
        factors = sorted(factor for var, factor in row.terms if var in loose)
        rest = Form(tuple(term for term in row.terms if term[0] not in loose), row.constant)
        sides.append(max(map(abs, flat.extent(rest))) + 1)
        norms.append(isqrt(max(0, sum(factor**2 for factor in factors) - 1)) + 1)
        are_differences &= factors in ([], [1], [-1], [-1, 1])
    count = len(loose) + 1
    determinant = 1 if are_differences else prod(nlargest(min(count, 200), norms))
    return count * determinant * sum(nlargest(count, sides))


def inequalities(rule: Rule, loose: set[int]) -> list[Form] | None:
    """Forms whose signs decide the rule, once all but the loose variables are fixed."""
    items, target = rule.items, rule.target
    if rule.kind in COMPARISONS:
        return items
    if rule.kind in (MAX, ELEMENT) and target is not None:
        return [item.minus(target) for item in items[rule.kind == ELEMENT :]]
    if rule.kind == RESOURCE:
        amounts = {var for form in (items[0], *items[3::3]) for var, _ in form.terms}
        if not loose.isdisjoint(amounts) or any(rule.data.calendars):
            return None
        usages = usages_of(rule)
        items = [u.start for u in usages] + [summed([u.start, u.duration]) for u in usages]
    elif rule.kind != ALL_DIFFERENT:
        return None
    return [a.minus(b) for a in items for b in items] if len(items) <= 400 else None
