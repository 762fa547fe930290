"""Read a result back for a model. Only its form is tested here; the checker judges the schedule."""

from __future__ import annotations

import json
from collections.abc import Iterable
from typing import Any

from cadenza.errors import ModelError, describe, integer, suggestion
from cadenza.model.data import ModelData
from cadenza.model.definitions import is_derived
from cadenza.model.tasks import TaskData
from cadenza.results.data import ResultData, Status
from cadenza.results.schedule import Schedule

RESULT_KEYS = ("version", "status", "objective", "bound", "seconds", "stats", "tasks", "variables")
TASK_KEYS = ("name", "start", "end", "mode", "present", "starts_at", "ends_at", "resources")


def from_json(model: ModelData, text: str) -> ResultData:
    if not isinstance(text, str):
        raise TypeError(f"from_json takes JSON text, not {describe(text)}")
    try:
        document = json.loads(text.removeprefix("\ufeff"), object_pairs_hook=_without_repeats)
    except ModelError:
        raise
    except RecursionError:
        raise ModelError("the result is nested too deeply") from None
    except ValueError as error:
        raise ModelError(f"the result is not JSON: {error}") from None
    return from_document(model, document)


def from_document(model: ModelData, document: object) -> ResultData:
    given = _object(document, "the result", RESULT_KEYS)
    if given.get("version", 1) != 1:
        raise ModelError(f"the result has version {given['version']!r}; only 1 is known")
    status = given.get("status", "feasible")
    if status not in list(Status):
        raise ModelError(f"the status is one of {', '.join(Status)}, not {describe(status)}")
    tasks, seconds = given.get("tasks"), given.get("seconds", 0.0)
    if not isinstance(tasks, list):
        raise ModelError('the result needs a list of "tasks"')
    if type(seconds) not in (int, float):
        raise ModelError(f"seconds must be a number, not {describe(seconds)}")
    values = None
    if tasks or status in (Status.OPTIMAL, Status.FEASIBLE):
        values = tuple(_values(model, tasks, _object(given.get("variables", {}), "variables")))
    return ResultData(
        model,
        Status(status),
        values,
        objective=_number_or_none(given.get("objective"), "the objective"),
        bound=_number_or_none(given.get("bound"), "the bound"),
        stats=_object(given.get("stats", {}), "stats"),
        seconds=seconds,
    )


def _values(data: ModelData, tasks: list[object], variables: dict[str, Any]) -> list[int | None]:
    values: list[int | None] = [0] * len(data.variables)
    for task in data.tasks:  # absent until listed
        values[task.start.index] = values[task.end.index] = None
    seen = set()
    for position, item in enumerate(tasks, 1):
        entry = _object(item, f"task number {position} of the result", TASK_KEYS)
        name = entry.get("name")
        if not isinstance(name, str):
            raise ModelError(f"task number {position} of the result needs a name")
        _known(name, data.task_named, "the model has no task named")
        if name in seen:
            raise ModelError(f"the result lists task {name!r} twice")
        seen.add(name)
        _place(data.task_named[name], entry, values)
    for name in variables:
        _known(name, data.variable_named, "the model has no variable named")
    for name, var in data.variable_named.items():
        if name not in variables:
            raise ModelError(f"the result gives no value for variable {name!r}")
        value = variables[name]
        values[var.index] = int(value) if isinstance(value, bool) else _number(value, repr(name))
    schedule = Schedule(data.tasks, values)
    for variable in data.variables:
        if is_derived(variable.definition):
            values[variable.index] = schedule.derive(variable.definition) or 0
    return values


def _place(task: TaskData, entry: dict[str, Any], values: list[int | None]) -> None:
    what = f"task {task.name!r}"
    timed = entry.get("start") is not None or entry.get("end") is not None
    if entry.get("present", timed) is not timed:
        raise ModelError(f'{what}: "present" must be true with a start and end, and false without')
    if not timed:
        return
    mode = entry.get("mode")
    mode = 0 if mode is None and len(task.modes) == 1 else _number(mode, f"the mode of {what}")
    values[task.mode_literal(mode).index] = values[task.present.index] = 1
    values[task.start.index] = _number(entry.get("start"), f"the start of {what}", 2**63)
    values[task.end.index] = _number(entry.get("end"), f"the end of {what}", 2**63)


def _number(value: object, what: str, limit: int = 2**127) -> int:
    if isinstance(value, float) and value.is_integer() and abs(value) < 2**53:
        return int(value)
    try:
        return integer(value, what, -limit, limit)
    except TypeError as error:
        raise ModelError(str(error)) from None


def _number_or_none(value: object, what: str) -> int | None:
    return None if value is None else _number(value, what)


def _object(value: object, what: str, keys: tuple[str, ...] | None = None) -> dict[str, Any]:
    if not isinstance(value, dict):
        raise ModelError(f"{what} must be a JSON object, not {describe(value)}")
    if keys is not None:
        for key in value:
            _known(key, keys, f"{what} has the unknown key")
    return value


def _known(name: str, known: Iterable[str], complaint: str) -> None:
    if name not in known:
        raise ModelError(f"{complaint} {name!r}{suggestion(name, known)}")


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    result: dict[str, Any] = {}
    for key, value in pairs:
        if key in result:
            raise ModelError(f"the result has the key {key!r} twice in one object")
        result[key] = value
    return result
