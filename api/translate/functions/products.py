"""`product`."""

from __future__ import annotations

from cadenza.constraints.arithmetic.functions.product import post_product
from cadenza.model import definitions as defs
from cadenza.translate.builder import summed
from cadenza.translate.functions.selection import whichever_is_present
from cadenza.translate.translation import Translation

# A factor with few values, times a wide one, is also a linear equation for each of those values.
FEW_VALUES, WIDE_RANGE = 8, 100


def product_of(t: Translation, product: defs.Product) -> int:
    presences = t.presences(product.left) + t.presences(product.right)
    present, left, right = t.all_of(presences), t.lowered(product.left), t.lowered(product.right)
    x = t.var_of(*left, presences)
    y = x if left == right else t.var_of(*right, presences)
    store = t.store
    corners = [a * b for a in (store.min(x), store.max(x)) for b in (store.min(y), store.max(y))]
    result = t.new_var(min(corners), max(corners), present)
    post_product(t.engine, result, x, y)
    (few, narrow), (many, wide) = sorted((store.max(v) - store.min(v), v) for v in (x, y))
    if few < FEW_VALUES and many > WIDE_RANGE:
        for value in range(store.min(narrow), store.max(narrow) + 1):
            line = summed([((wide, 0), value), ((result, 0), -1)])
            t.compare(*line, "==", [present, t.equals(narrow, value)])
    return whichever_is_present(t, [result], present)
