"""Fixing the past of a schedule, so that only the future is planned anew."""

from __future__ import annotations

from collections.abc import Mapping

from cadenza.errors import ModelError
from cadenza.model.constraints import LiteralConstraint, add_comparison, post
from cadenza.model.data import ModelData
from cadenza.model.linear import Compared
from cadenza.model.tasks import keep_out_of_the_past
from cadenza.time.wording import time_words


def freeze(model: ModelData, started: Mapping[str, tuple[int, int, int]], until: int) -> None:
    """`started` has the start, end and mode of each task that began before `until`, by name.

    Names that the model lacks are passed over, and a span follows its members.
    """
    tasks = [task for task in model.tasks if not task.members]
    for task in tasks:
        _, _, mode = started.get(task.name, (0, 0, 0))
        if not 0 <= mode < len(task.modes):
            raise ModelError(f"task {task.name!r} was started in mode {mode}, which it now lacks")
    for task in tasks:
        if task.name not in started:
            keep_out_of_the_past(task, until)
            continue
        start, end, mode = started[task.name]
        if task.optional or len(task.modes) > 1:
            how = f" in mode {mode}" * (len(task.modes) > 1)
            post(model, LiteralConstraint(task.in_mode[mode]), name=f"{task.name} was started{how}")
        for var, time, what in (task.start, start, "started"), (task.end, end, "is fixed to end"):
            name = f"{task.name} {what} at {time_words(model.timeline, time)}"
            add_comparison(model, Compared(var, "==", time), name)
    model.frozen_until = max(model.frozen_until, until)
