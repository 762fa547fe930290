"""The pieces of a piecewise-linear function, over a range of its argument."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Sequence

Piece = tuple[int, int, int]  # where it starts, its value there, and its slope


def clipped(pieces: Sequence[Piece], low: int, high: int) -> list[Piece]:
    """Those that hold from `low` to `high`. The first starts at `low`."""
    first, end = (max(1, bisect_right(pieces, x, key=lambda p: p[0])) for x in (low, high))
    start, value, slope = pieces[first - 1]
    return [(low, value + slope * (low - start), slope), *pieces[first:end]]


def with_ends(pieces: Sequence[Piece], high: int) -> list[tuple[Piece, int]]:
    return list(zip(pieces, [*(start - 1 for start, _, _ in pieces[1:]), high], strict=True))


def value_range(pieces: Sequence[Piece], high: int) -> tuple[int, int]:
    """The least and the greatest value of clipped pieces."""
    ends = with_ends(pieces, high)
    values = [value + slope * (x - start) for (start, value, slope), e in ends for x in (start, e)]
    return min(values), max(values)
