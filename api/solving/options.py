"""The arguments of `Model.solve`, checked."""

from __future__ import annotations

import sys
from collections.abc import Callable
from io import BufferedIOBase, RawIOBase
from typing import TYPE_CHECKING, Any, NamedTuple, TextIO

from attrs import frozen

from cadenza.errors import ModelError, describe, is_boolean

if TYPE_CHECKING:
    from cadenza.model.linear import Linear
    from cadenza.plugins.interface import Brancher
    from cadenza.results.data import ResultData
    from cadenza.results.hint import Hint

Progress = Callable[[int | None, int | None], None]  # called with the objective and the bound

SEARCHES = ("ff", "vsids", "hs", "alt")


class Phase(NamedTuple):
    """MiniZinc's `int_search`. Each item is one variable, negated or not, plus a constant."""

    items: tuple[Linear, ...]
    pick: str = "input_order"  # one of `search.tree.phases.PICKS`
    value: str = "min"  # one of its `VALUES`


@frozen(eq=False, repr=False)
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
    stop: Callable[[], bool] | None = None  # asked often; True ends the search as Ctrl-C does
    report_every: float = 0.0  # seconds after a call of `on_solution` before the next
    phases: tuple[Phase, ...] = ()  # they replace the solver's own search, or else advise it
    phases_advise: bool = False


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
    if not callable(getattr(log, "write", None)) or isinstance(log, RawIOBase | BufferedIOBase):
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
