"""`abs`, `step` and `piecewise`."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

from cadenza.kernel.literals import TRUE
from cadenza.model import definitions as defs
from cadenza.model.linear import Linear
from cadenza.translate.builder import summed
from cadenza.translate.functions.pieces import Piece, clipped, value_range, with_ends
from cadenza.translate.functions.selection import extreme, whichever_is_present
from cadenza.translate.translation import Translation

FEW_LINES = 8
WIDE_PIECE = 1000  # over more values than this, a cycle through the function could creep


def piecewise_of(t: Translation, function: defs.Piecewise) -> int:
    presences = t.presences(function.argument)
    present, (terms, constant) = t.all_of(presences), t.lowered(function.argument)
    low, high = t.extent(terms, constant)
    pieces = clipped(function.pieces, low, high)
    least, most = value_range(pieces, high)
    if len(pieces) <= FEW_LINES and (extremum := as_extremum(function.argument, pieces)):
        result = extreme(t, extremum)
        t.bound(result, least if present == TRUE else min(0, least))
        t.bound(result ^ 1, -most if present == TRUE else min(0, -most))
        return result
    from cadenza.constraints.arithmetic.functions.piecewise import post_piecewise

    t.store.spend(100 * len(pieces))
    x, offset = t.view_of(terms, constant, presences)
    pieces = [(start - offset, value, slope) for start, value, slope in pieces]
    result = t.new_var(least, most, present)
    post_piecewise(t.engine, result, x, pieces)
    post_wide_lines(t, result, x, pieces)
    return whichever_is_present(t, [result], present)


def as_extremum(argument: Linear, pieces: Sequence[Piece]) -> defs.Extremum | None:
    """A convex function is the largest of its lines, and a concave one the smallest.

    In that form the temporal network sees it, and so do the rules that time a schedule.
    """
    slopes = [slope for _, _, slope in pieces]
    joined = all(v + slope * (b - a) == w for (a, v, slope), (b, w, _) in pairwise(pieces))
    # A level line mentions no task, and so would not drop out with an absent one.
    stays = any(value and not slope for _, value, slope in pieces) and argument.optional_tasks()
    if not joined or stays or slopes not in (sorted(slopes), sorted(slopes, reverse=True)):
        return None
    lines = tuple(
        Linear(
            tuple((var, slope * factor) for var, factor in argument.terms if slope),
            value + slope * (argument.constant - start),
        )
        for start, value, slope in pieces
    )
    return defs.Max(lines) if slopes[0] <= slopes[-1] else defs.Min(lines)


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
