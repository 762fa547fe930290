"""Reservoirs and states, to and from a project file. Each lists the tasks that touch it."""

from typing import Any

from cadenza.formats import json_values as js
from cadenza.formats.errors import FormatError
from cadenza.formats.project.entries import (
    Entry,
    given,
    list_at,
    mapping_at,
    name_at,
    number_at,
    one_key,
    read_each,
    signed_at,
)
from cadenza.formats.project.variables import amount_entry, amount_of
from cadenza.limits import MAX_VALUE
from cadenza.model.data import ModelData
from cadenza.model.resources.reservoirs import (
    ReservoirData,
    StockChange,
    add_reservoir,
    add_stock_change,
)
from cadenza.model.resources.states import StateData, StateValue, add_state, require_state
from cadenza.model.tasks import TaskData

RESERVOIR = frozenset({"name", "initial", "minimum", "maximum", "changes"})
CHANGE = frozenset({"task", "produces", "consumes", "at"})
STATE = frozenset({"name", "changeovers", "default", "requires"})


def read_reservoir(model: ModelData, value: Any) -> None:
    entry = js.record(value, RESERVOIR, "name")
    name = js.new_name(entry["name"], model.reservoir_named)
    initial, low, high = (signed_at(entry, key) for key in ("initial", "minimum", "maximum"))
    reservoir = add_reservoir(model, name, initial or 0, low or 0, high)
    read_each(entry, "changes", lambda change: _read_change(reservoir, change))


def _read_change(reservoir: ReservoirData, value: Any) -> None:
    entry, model = js.record(value, CHANGE, "task"), reservoir.owner
    task = js.lookup(entry["task"], "'task'", "task", model.task_named)
    kind = one_key(entry, "produces", "consumes")
    sign, usual = (1, "end") if kind == "produces" else (-1, "start")
    amount = amount_of(model, entry[kind], repr(kind))
    add_stock_change(reservoir, task, amount, sign, name_at(entry, "at") or usual)


def reservoir_entry(reservoir: ReservoirData, changes: list[StockChange]) -> Entry:
    return given(
        name=reservoir.name,
        initial=reservoir.initial or None,
        minimum=reservoir.minimum or None,
        maximum=reservoir.maximum,
        changes=[
            {
                "task": task.name,
                "consumes" if amount < 0 else "produces": amount_entry(variable or abs(amount)),
                "at": "end" if at_end else "start",
            }
            for task, amount, at_end, variable in changes
        ],
    )


def read_state(model: ModelData, value: Any) -> None:
    entry = js.record(value, STATE, "name")
    name, times = js.new_name(entry["name"], model.state_named), {}
    for row in list_at(entry, "changeovers"):
        if not isinstance(row, list) or len(row) != 3:
            raise FormatError("each of 'changeovers' must be [value before, value after, time]")
        pair = _state_value(row[0]), _state_value(row[1])
        if pair in times:
            raise FormatError(f"the changeover from {pair[0]!r} to {pair[1]!r} is listed twice")
        times[pair] = js.integer(row[2], "the time of a changeover")
    state = add_state(model, name, times, number_at(entry, "default") or 0)
    for task, wanted in mapping_at(entry, "requires").items():
        requirer = js.lookup(task, "'requires'", "task", model.task_named)
        require_state(state, requirer, _state_value(wanted))


def _state_value(value: Any) -> StateValue:
    place = "the value of a state"
    return js.integer(value, place, -MAX_VALUE) if type(value) is int else js.name(value, place)


def state_entry(state: StateData, required: dict[TaskData, StateValue]) -> Entry:
    return given(
        name=state.name,
        default=state.default or None,
        changeovers=[[*pair, time] for pair, time in state.times.items()] or None,
        requires={task.name: value for task, value in required.items()},
    )
