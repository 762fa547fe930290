"""Results that equal one of several items: maxima, minima and elements of a list."""

from __future__ import annotations

from collections.abc import Sequence

from cadenza.kernel.literals import FALSE, TRUE
from cadenza.model import definitions as defs
from cadenza.translate.builder import Builder, Inequality, View
from cadenza.translate.functions.extrema import Item, covering_var, post_extremum
from cadenza.translate.translation import Translation

ZERO: View = TRUE, -1
FLAGGED_NUMBERS = 256  # a longer list of numbers is a step function, with no flag for each place


def extreme(t: Translation, extremum: defs.Extremum) -> int:
    items = []
    for form in extremum.items:
        present = t.presences(form)
        items.append((t.view_of(*t.lowered(form), present), t.all_of(present)))
    nothing_left = t.all_of(guard ^ 1 for _, guard in items)
    if nothing_left != FALSE:
        items.append((ZERO, nothing_left))
    result = covering_var(t, items)
    sign = 1 if isinstance(extremum, defs.Max) else -1
    post_extremum(t, result, items, sign)
    for form, (_, guard) in zip(extremum.items, items, strict=False):
        terms, constant = t.lowered(form)
        if len(terms) > 1 and all(abs(factor) == 1 for factor in terms.values()):
            # The result against the times themselves, and not against their sum's own variable.
            signed = [(1, var ^ (sign * k < 0)) for var, k in {**terms, result: -1}.items()]
            t.implied_inequalities.append(Inequality(signed, -sign * constant, guard))
    return result


def selected(builder: Builder, items: Sequence[Item]) -> int:
    """The item whose flag holds, which is true of exactly one. It is their largest and smallest."""
    result = covering_var(builder, items)
    for sign in (1, -1):
        post_extremum(builder, result, items, sign)
    return result


def whichever_is_present(builder: Builder, options: Sequence[int], some: int) -> int:
    """Of optional variables that exclude each other. It is 0 unless the flag `some` holds."""
    items = [((var, 0), builder.store.presence_of(var)) for var in options]
    if some != TRUE:
        items.append((ZERO, some ^ 1))
    elif len(options) == 1:
        return options[0]
    return selected(builder, items)


def element_of(t: Translation, element: defs.Element) -> int:
    index, offset = t.view_of(*t.zeroed(element.index))
    t.bound(index, -offset)
    t.bound(index ^ 1, offset + 1 - len(element.items))
    values = range(t.store.min(index), t.store.max(index) + 1)
    if values[0] + offset < 0 or values[-1] + offset >= len(element.items):
        return t.new_var(0, 0)  # the bounds above have made the model infeasible
    forms = element.items[values[0] + offset : values[-1] + offset + 1]
    t.store.spend(20 * len(forms))
    if len(forms) > FLAGGED_NUMBERS and not any(form.terms for form in forms):
        from cadenza.constraints.arithmetic.functions.piecewise import post_piecewise

        numbers = [form.constant for form in forms]
        result = t.new_var(min(numbers), max(numbers))
        steps = [(value, number, 0) for value, number in zip(values, numbers, strict=True)]
        post_piecewise(t.engine, result, index, steps)
        return result
    places: dict[View, list[int]] = {}  # equal items are one
    for value, form in zip(values, forms, strict=True):
        places.setdefault(t.view_of(*t.zeroed(form)), []).append(t.equals(index, value))
    return selected(t, [(view, t.any_of(flags)) for view, flags in places.items()])
