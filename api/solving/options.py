"""The arguments of `Model.solve`, checked."""

from __future__ import annotations

import sys
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TextIO

from attrs import frozen

from cadenza.errors import ModelError, describe, is_boolean

if TYPE_CHECKING:
    from cadenza.plugins.interface import Brancher
    from cadenza.results.data import ResultData
    from cadenza.results.hint import Hint

Progress = Callable[[int | None, int | None], None]  # called with the objective and the bound

SEARCHES = ("ff", "vsids", "hs", "alt")


@frozen
class Options:
    time_limit: float | None = None
    workers: int | None = None
    seed: int = 0
    search: str | None = None
    hint: Hint | None = None
    on_solution: Callable[[ResultData], object] | None = None
    on_error: Callable[[Exception, ResultData], None] | None = None  # gets the best so far
    learning: bool = True
    brancher: Brancher | None = None
    client: Any = None
    profile: bool = False
    trace: Callable[[str], object] | None = None
    gap: float | None = None
    log: TextIO | None = None
    on_bound: Callable[[int], object] | None = None
    # Stop after this many seconds without a better schedule, but never before there is one, nor
    # before as long again as the last one took to find.
    patience: float | None = None


def gap_limit(gap: Any) -> float | None:
    if gap is None:
        return None
    if is_boolean(gap) or not hasattr(gap, "__float__"):
        raise TypeError(f"gap must be a fraction such as 0.02, not {describe(gap)}")
    if not gap >= 0:
        raise ModelError(f"gap must be at least 0, not {gap}")
    return float(gap)


def log_stream(log: Any) -> TextIO | None:
    if log is None or is_boolean(log):
        return sys.stdout if log else None
    if not callable(getattr(log, "write", None)):
        raise TypeError(f"log must be True, False or a stream of text, not {describe(log)}")
    return log  # type: ignore[no-any-return]


def callback(function: Any, what: str) -> Callable[[Any], object] | None:
    if function is not None and not callable(function):
        raise TypeError(f"{what} must be a function, not {describe(function)}")
    return function  # type: ignore[no-any-return]


def writer(trace: Any) -> Callable[[str], object] | None:
    if trace is not None and not callable(trace):
        raise TypeError(f"trace must be a function such as print, not {describe(trace)}")
    return trace  # type: ignore[no-any-return]


def seconds(time_limit: Any) -> float | None:
    """A time limit as a float, or None for no limit."""
    if time_limit is None:
        return None
    if is_boolean(time_limit) or not hasattr(time_limit, "__float__"):
        raise TypeError(f"time_limit must be a number of seconds, not {describe(time_limit)}")
    if not time_limit >= 0:
        raise ModelError(f"time_limit must be at least 0 seconds, not {time_limit}")
    return None if time_limit == float("inf") else float(time_limit)
