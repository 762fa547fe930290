"""`product`."""

from __future__ import annotations

from itertools import product

from cadenza.constraints.arithmetic.functions.product import post_product
from cadenza.kernel.literals import FALSE
from cadenza.model import definitions as defs
from cadenza.translate.builder import summed
from cadenza.translate.functions.selection import whichever_is_present
from cadenza.translate.translation import Translation

WIDE_RANGE = 1000  # over more values than this, a cycle through a product could creep
FEW_VALUES = 8


def product_of(t: Translation, factors: defs.Product) -> int:
    presences = t.presences(factors.left) + t.presences(factors.right)
    present, left, right = t.all_of(presences), t.lowered(factors.left), t.lowered(factors.right)
    x = t.var_of(*left, presences)
    y = x if left == right else t.var_of(*right, presences)
    store = t.store
    corners = [a * b for a in (store.min(x), store.max(x)) for b in (store.min(y), store.max(y))]
    result = t.new_var(min(corners), max(corners), present)
    post_product(t.engine, result, x, y)
    (_, narrow), (width, wide) = sorted((store.max(v) - store.min(v), v) for v in (x, y))
    if width > WIDE_RANGE and x != y:
        post_multiples(t, result, narrow, wide)
    return whichever_is_present(t, [result], present)


def post_multiples(t: Translation, result: int, narrow: int, wide: int) -> None:
    """A bound on one factor bounds the product by a multiple of the other, and cycles through
    linear rules are seen. Of many multiples, only the smallest let a cycle rise slowly."""
    low, high, present = t.store.min(narrow), t.store.max(narrow), t.store.presence_of(result)
    values = (
        range(low, high + 1) if high - low < FEW_VALUES else range(max(low, -1), min(high, 1) + 1)
    )
    positive = t.reaches(wide, 0)
    for value in values:
        bounds = {1: t.reaches(narrow, value), -1: t.reaches(narrow, value + 1) ^ 1}
        for (side, bound), (sign, signed) in product(
            bounds.items(), [(1, positive), (-1, positive ^ 1)]
        ):
            if signed != FALSE:
                line = summed([((wide, 0), side * sign * value), ((result, 0), -side * sign)])
                t.at_most(*line, [present, bound, signed])
