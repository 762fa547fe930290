"""The forms that the `hint` of `Model.solve` may take."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from cadenza.errors import ModelError, describe, integer, is_boolean, keyed, suggestion
from cadenza.handles.tasks import Task, task_of
from cadenza.handles.variables import Variable, variable_of
from cadenza.model.data import ModelData
from cadenza.model.tasks import TaskData
from cadenza.public.result import Result, result_of
from cadenza.results.hint import Hint, HintedTask, hint_from
from cadenza.time.reading import time_of


def hint_of(model: ModelData, given: object) -> Hint | None:
    """From a result, or from a dict of tasks (or their names) and declared variables."""
    if given is None:
        return None
    if isinstance(given, Result):
        return hint_from(result_of(given, "the hint"))
    given = keyed(given)
    if not isinstance(given, Mapping):
        raise TypeError(
            f"the hint must be of type Result, or a dict of tasks and starts, not {describe(given)}"
        )
    hint = Hint()
    for key, value in given.items():
        if isinstance(key, Variable):
            var = variable_of(key)
            model.own(var)
            if model.variable_named.get(var.name) is not var:
                raise ModelError(f"a hint takes tasks and declared variables, not {var}")
            number = int(value) if is_boolean(value) else value
            hint.variables[var.name] = integer(number, f"the hint for {var}")
        else:
            task = _task(model, key)
            hint.tasks[task.name] = _hinted(model, task, value)
    return hint if given else None


def _task(model: ModelData, key: object) -> TaskData:
    if isinstance(key, str):
        if key not in model.task_named:
            near = suggestion(key, model.task_named)
            raise ModelError(f"the hint names {key!r}, which is no task of the model{near}")
        return model.task_named[key]
    if not isinstance(key, Task):
        raise TypeError(f"a key of the hint must be a task or its name, not {describe(key)}")
    task = task_of(key, "a key of the hint")
    model.own(task)
    return task


def _hinted(model: ModelData, task: TaskData, value: Any) -> HintedTask:
    if value is None:
        return HintedTask(present=False)
    mode = None
    if isinstance(value, tuple | list):
        if len(value) != 2:
            raise TypeError(
                f"the hint for {task.name!r} must be a start or (start, mode), "
                f"not {describe(value)}"
            )
        value, mode = value
    if mode is not None:
        mode = integer(mode, f"the hinted mode of {task.name!r}", 0, len(task.modes) - 1)
    start = (
        None
        if value is None
        else time_of(model.timeline, value, f"the hinted start of {task.name!r}", "up")
    )
    return HintedTask(True, start, mode)
