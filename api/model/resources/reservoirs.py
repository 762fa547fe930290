"""Reservoirs: stocks that tasks fill and drain."""

from __future__ import annotations

from typing import NamedTuple, SupportsIndex

from cadenza.errors import ModelError, integer
from cadenza.limits import MAX_RESOURCES
from cadenza.model.data import ModelData, new_name
from cadenza.model.plain import plain
from cadenza.model.tasks import TaskData, largest_amount
from cadenza.model.variables import IntVarData


@plain
class ReservoirData:
    owner: ModelData
    name: str
    initial: int
    minimum: int
    maximum: int | None

    def __repr__(self) -> str:
        return f"<Reservoir {self.name!r}, initial {self.initial}>"


class StockChange(NamedTuple):
    task: TaskData
    amount: int  # negative when consumed
    at_end: bool
    variable: IntVarData | None = None  # `amount` is then its largest value, with the sign


def add_reservoir(
    model: ModelData,
    name: str,
    initial: SupportsIndex = 0,
    minimum: SupportsIndex = 0,
    maximum: SupportsIndex | None = None,
) -> ReservoirData:
    name = new_name(name, "reservoir", model.reservoir_named, MAX_RESOURCES)
    level = integer(initial, f"the initial level of reservoir {name!r}")
    low = integer(minimum, f"the minimum of reservoir {name!r}")
    high = None if maximum is None else integer(maximum, f"the maximum of reservoir {name!r}", low)
    reservoir = model.reservoir_named[name] = ReservoirData(model, name, level, low, high)
    model.reservoirs.append(reservoir)
    model.stock_changes[reservoir] = []
    return reservoir


def add_stock_change(
    reservoir: ReservoirData, task: TaskData, amount: SupportsIndex | IntVarData, sign: int, at: str
) -> None:
    model, name = reservoir.owner, reservoir.name
    model.own(task)
    what, variable = f"the amount of {name!r} for task {task.name!r}", None
    if isinstance(amount, IntVarData):
        model.own(variable := amount)
        amount = largest_amount(variable, what)
    amount = integer(amount, what, 0)
    if at not in ("start", "end"):
        raise ModelError(f"reservoir {name!r} changes at 'start' or 'end', not {at!r}")
    model.stock_changes[reservoir].append(StockChange(task, sign * amount, at == "end", variable))
