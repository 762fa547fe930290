"""`abs`, `step` and `piecewise`."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

from cadenza.model import definitions as defs
from cadenza.model.linear import Linear
from cadenza.model.variables import VariableData
from cadenza.translate.builder import View, summed
from cadenza.translate.functions.pieces import Piece, clipped, value_range, with_ends
from cadenza.translate.functions.selection import extreme, whichever_is_present
from cadenza.translate.translation import Translation

FEW_LINES = 8
WIDE_PIECE = 1000  # over more values than this, a cycle through the function could creep


def piecewise_of(t: Translation, var: VariableData, function: defs.Piecewise) -> int:
    presences = t.presences(function.argument)
    present, (terms, constant) = t.all_of(presences), t.lowered(function.argument)
    low, high = t.extent(terms, constant)
    pieces = clipped(function.pieces, low, high)
    if function.kind == "abs":
        result = extreme(t, defs.Max((function.argument, shifted(function.argument, -1, 0))))
        t.bound(result, 0)
        return result
    if 1 < len(pieces) <= FEW_LINES and bends_one_way(pieces):
        parts = t.expansions[var] = as_hinges(t, function.argument, pieces, high, present)
        return t.var_of(*summed(parts))
    from cadenza.constraints.arithmetic.functions.piecewise import post_piecewise

    t.store.spend(100 * len(pieces))
    x, offset = t.view_of(terms, constant, presences)
    result = t.new_var(*value_range(pieces, high), present)
    pieces = [(start - offset, value, slope) for start, value, slope in pieces]
    below, above = post_piecewise(t.engine, result, x, pieces)
    post_wide_lines(t, result, x, pieces)
    result = whichever_is_present(t, [result], present)
    if any(slope for _, _, slope in pieces):
        t.curves[result], t.curves[result ^ 1] = [below], [above]
    return result


def shifted(form: Linear, sign: int, origin: int) -> Linear:
    """`sign * (form - origin)`."""
    return Linear(tuple((var, sign * k) for var, k in form.terms), sign * (form.constant - origin))


def bends_one_way(pieces: Sequence[Piece]) -> bool:
    """Whether the function is convex or concave."""
    slopes = [slope for _, _, slope in pieces]
    joined = all(v + slope * (b - a) == w for (a, v, slope), (b, w, _) in pairwise(pieces))
    return joined and slopes in (sorted(slopes), sorted(slopes, reverse=True))


def as_hinges(
    t: Translation, argument: Linear, pieces: Sequence[Piece], high: int, present: int
) -> list[tuple[View, int]]:
    """Its extreme value, plus multiples of how far the argument lies beyond each corner.

    That is how earliness and tardiness are spelt, so every rule that times a schedule sees it.
    """
    (last, value, slope), slopes = pieces[-1], [slope for _, _, slope in pieces]
    corners = [*((x, y) for x, y, _ in pieces), (high, value + slope * (high - last))]
    bend = 1 if slopes[0] < slopes[-1] else -1
    pivot = sum(bend * slope < 0 for slope in slopes)
    parts: list[tuple[View, int]] = [((present, present & 1), corners[pivot][1])]
    for sign, outward in (1, slopes[pivot:]), (-1, slopes[:pivot][::-1]):
        for k, (inner, outer) in enumerate(pairwise([0, *outward])):
            if outer != inner:
                beyond = shifted(argument, sign, corners[pivot + sign * k][0])
                hinge = extreme(t, defs.Max((beyond, Linear((), 0))))
                parts.append(((hinge, 0), sign * (outer - inner)))
    return parts


def post_wide_lines(t: Translation, result: int, x: int, pieces: Sequence[Piece]) -> None:
    """Once x is known to lie on a wide slope, a linear equation holds, whose cycles are seen."""
    present = t.store.presence_of(result)
    slopes = [
        (end - start, start, value, slope)
        for (start, value, slope), end in with_ends(pieces, t.store.max(x))
        if slope and end - start > WIDE_PIECE
    ]
    for width, start, value, slope in sorted(slopes)[-2 * FEW_LINES :]:
        within = t.reaches(x, start), t.reaches(x, start + width + 1) ^ 1
        line = summed([((x, -start), slope), ((result, 0), -1)], value)
        t.compare(*line, "==", [present, *within])
