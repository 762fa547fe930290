"""A plan to start from, whole or partial. It names things, so it suits a changed model too."""

from __future__ import annotations

from typing import NamedTuple

from attrs import field

from cadenza.model.plain import plain
from cadenza.results.data import ResultData


class HintedTask(NamedTuple):
    """None leaves a choice to the solver."""

    present: bool
    start: int | None = None
    mode: int | None = None
    end: int | None = None


@plain
class Hint:
    tasks: dict[str, HintedTask] = field(factory=dict)
    variables: dict[str, int] = field(factory=dict)  # declared ones
    is_kept: bool = False  # whether the solve has it as a solution already


def hint_from(result: ResultData, is_kept: bool = False) -> Hint | None:
    if (values := result.values) is None:
        return None
    schedule, tasks = result.schedule(), {}
    for task in result.tasks:
        start, end = values[task.start.index], values[task.end.index]
        tasks[task.name] = HintedTask(start is not None, start, schedule.mode(task), end)
    variables = {
        name: value
        for name, var in result.model.variable_named.items()
        if var.index < len(values) and (value := values[var.index]) is not None
    }
    return Hint(tasks, variables, is_kept)
