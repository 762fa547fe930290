"""Costs that are not linear: functions of an expression, products, tariffs and tardiness."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import lru_cache
from itertools import pairwise
from typing import Any, SupportsIndex

from cadenza.errors import ModelError, describe, integer, keyed, listed, within
from cadenza.model.data import ModelData
from cadenza.model.definitions import Max, Piece, Piecewise, Product, Tariff
from cadenza.model.linear import Compared, Linear, merged
from cadenza.model.tasks import TaskData
from cadenza.model.variables import VariableData, add_derived
from cadenza.time.reading import from_time_zero, steps_of, time_of
from cadenza.time.timeline import Timeline

ABS = (Piece(-1, 1, -1), Piece(0, 0, 1))


def add_abs(model: ModelData, argument: Linear) -> VariableData:
    return add_derived(model, Piecewise(model.own_form(argument), ABS, "abs"))


def add_step(
    model: ModelData, argument: Linear, steps: Mapping[Any, SupportsIndex]
) -> VariableData:
    levels = _levels(model.timeline, steps, "the step function")
    pieces = [Piece(start, value, 0) for start, value in [(levels[0][0] - 1, 0), *levels]]
    return add_derived(model, Piecewise(model.own_form(argument), tuple(pieces), "step"))


def add_piecewise(model: ModelData, argument: Linear, points: Iterable[Any]) -> VariableData:
    given = keyed(points)
    given = listed(
        given.items() if isinstance(given, Mapping) else given, "the points of piecewise"
    )
    if len(given) < 2:
        raise ModelError(f"piecewise needs at least two points, not {len(given)}")
    pieces = []
    for (x, y), (next_x, next_y) in pairwise([_point(model, point) for point in given]):
        if next_x <= x:
            raise ModelError(f"the points of piecewise need rising x, but {next_x} follows {x}")
        slope, rest = divmod(next_y - y, next_x - x)
        if rest:
            raise ModelError(
                f"piecewise needs whole slopes, but from {(x, y)} to {(next_x, next_y)} it is "
                f"{next_y - y}/{next_x - x}; use a smaller unit of cost"
            )
        pieces.append(Piece(x, y, integer(slope, "a slope of piecewise")))
    return add_derived(model, Piecewise(model.own_form(argument), tuple(pieces), "piecewise"))


def add_product(model: ModelData, left: Linear, right: Linear) -> VariableData:
    return add_derived(model, Product(model.own_form(left), model.own_form(right)))


def add_tariff(
    model: ModelData, task: TaskData, steps: Mapping[Any, SupportsIndex]
) -> VariableData:
    model.own(task)
    try:
        steps = keyed(steps)
        try:
            prices = _prices(model.timeline, *steps.keys(), *steps.values())
        except (AttributeError, TypeError):
            _levels(model.timeline, steps, "the tariff")  # which says better what is wrong
            raise
    except (ModelError, TypeError) as error:
        raise within(f"task {task.name!r}", error) from None
    return add_derived(model, Tariff(task, prices))


@lru_cache(maxsize=8, typed=True)
def _prices(timeline: Timeline | None, *times_then_prices: Any) -> tuple[tuple[int, int], ...]:
    """Many tasks share one long tariff, so it is read and stored once."""
    count = len(times_then_prices) // 2
    given = dict(zip(times_then_prices[:count], times_then_prices[count:], strict=True))
    prices = _levels(timeline, given, "the tariff")
    return from_time_zero(prices if prices[0][0] <= 0 else [(0, 0), *prices])


def add_tardiness(model: ModelData, task: TaskData, due: Linear) -> VariableData:
    model.own(task)
    late, _ = Compared(task.end, "<=", model.own_form(due)).normal()
    return add_derived(model, Max((late, Linear((), 0))))


def total_tardiness(model: ModelData) -> Linear:
    terms = []
    for task in model.tasks:
        if task.due is not None and task.weight:
            key = "tardiness", task
            if key not in model.made_once:
                model.made_once[key] = add_tardiness(model, task, Linear((), task.due))
            terms.append((model.made_once[key], task.weight))
    return merged(terms)


def _levels(timeline: Timeline | None, steps: object, what: str) -> list[tuple[int, int]]:
    given = steps_of(timeline, steps, what)
    if not given:
        raise ModelError(f"{what} needs at least one step")
    return [(start, integer(value, f"each value of {what}")) for start, value in given]


def _point(model: ModelData, point: Any) -> tuple[int, int]:
    try:
        x, y = point
    except (TypeError, ValueError):
        raise TypeError(f"a point of piecewise is an (x, y) pair, not {describe(point)}") from None
    return time_of(model.timeline, x, "each x of piecewise"), integer(y, "each y of piecewise")
