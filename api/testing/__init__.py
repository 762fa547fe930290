"""Help with testing a propagator of your own."""

from __future__ import annotations

from collections.abc import Callable
from random import Random
from typing import TYPE_CHECKING

from cadenza.errors import describe, instance, integer
from cadenza.plugins.interface import Propagator
from cadenza.public.model import Model
from cadenza.testing.bench import Bench
from cadenza.testing.universe import Universe

if TYPE_CHECKING:
    from cadenza.public.result import Result

__all__ = ["check_propagator"]


def check_propagator(
    model: Model, propagator: Propagator, predicate: Callable[[Result], object], *, seed: int = 0
) -> None:
    """Hold a propagator against `predicate`, which says whether a result obeys its rule.

    `model` owns its variables, and must have at most 20,000 solutions without it. It need not have
    been added. Raises AssertionError, with a small counterexample, if the propagator loses a
    solution, accepts a non-solution, or gives a `because` that does not imply its conclusion.

    It is run on every solution of the model, and on every combination of bounds if those are few.
    Random dives, drawn from `seed`, then vary the order of the changes, and add arcs to any graph
    that it uses.
    """
    __tracebackhide__ = True  # pytest then shows the caller's line
    instance(model, Model, "the model")
    instance(propagator, Propagator, "the propagator")
    if not callable(predicate):
        raise TypeError(f"the predicate must be a function of a result, not {describe(predicate)}")
    rng = Random(integer(seed, "the seed"))
    universe = Universe(model, propagator, predicate)
    bench = Bench(universe, propagator)
    fault = bench.explore(rng)
    if fault is not None:
        raise AssertionError(bench.shrunk(fault).report(type(propagator).__name__))
