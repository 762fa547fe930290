"""What had already started in a schedule, for a model that plans on from there."""

from __future__ import annotations

from cadenza.errors import ModelError
from cadenza.results.data import ResultData
from cadenza.time.timeline import Timeline


def started_before(
    result: ResultData, until: int, timeline: Timeline | None
) -> dict[str, tuple[int, int, int]]:
    """The start, end and mode of each such task, by name. All times are on `timeline`."""
    own = result.timeline
    if own and timeline and (own.unit != timeline.unit or own.start != timeline.start):
        raise ModelError(f"the result counts time on {own}, but the model on {timeline}")
    schedule, started = result.schedule(), {}
    for task, start, end, _ in schedule.placed():
        if start < until:
            started[task.name] = start, end, schedule.mode(task) or 0
    return started
