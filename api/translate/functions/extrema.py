"""Maxima and minima over items that may be absent."""

from __future__ import annotations

from collections.abc import Sequence

from cadenza.translate.builder import Builder, View

Item = tuple[View, int]  # with the flag under which it counts


def mirrored(items: Sequence[Item]) -> list[Item]:
    return [((var ^ 1, -offset), guard) for (var, offset), guard in items]


def post_extremum(
    builder: Builder, result: int, items: Sequence[Item], sign: int, lower_half: bool = True
) -> None:
    """If it is present, `result` is the largest item (sign 1) or the smallest (-1)."""
    from cadenza.constraints.arithmetic.maximum import Maximum

    if sign < 0:
        result, items = result ^ 1, mirrored(items)
    for view, guard in items if lower_half else ():
        builder.precede(view, (result, 0), [guard])
    builder.maxima.append((result, [(var, offset, guard) for (var, offset), guard in items]))
    Maximum(builder.engine, *builder.maxima[-1])


def covering_var(builder: Builder, items: Sequence[Item]) -> int:
    """A new variable whose range covers those of the items."""
    low = min(builder.store.min(var) + offset for (var, offset), _ in items)
    high = max(builder.store.max(var) + offset for (var, offset), _ in items)
    return builder.new_var(low, high)
