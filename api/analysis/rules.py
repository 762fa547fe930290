"""The rules of a model that are not posted constraints, in the user's words."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress

from cadenza.errors import ModelError
from cadenza.model.constraints import ConstraintData
from cadenza.model.data import ModelData
from cadenza.model.resources import ResourceData
from cadenza.translate import waivers as kinds


class Limit(ConstraintData):
    """A rule that was given as an argument of a model, task, resource, state or reservoir."""

    __slots__ = ("key",)

    def __init__(self, kind: str, subject: object, words: str) -> None:
        super().__init__()
        self.key, self.given_name = (kind, subject), words


def limits_of(data: ModelData) -> Iterator[Limit]:
    def time(value: int) -> str:
        if data.timeline is not None:
            with suppress(ModelError):  # past the year 9999
                return f"{value} ({data.timeline.to_datetime(value):%Y-%m-%d %H:%M})"
        return str(value)

    if data.horizon is not None:
        yield Limit(kinds.HORIZON, None, f"every task ends by the horizon {time(data.horizon)}")
    for resource in data.resources:
        yield Limit(kinds.CAPACITY, resource, f"{resource.name} has capacity {_capacity(resource)}")
        if resource.batch:
            yield Limit(kinds.BATCH, resource, f"{resource.name} runs in batches of one family")
        if resource in data.setups:
            times = "setup times" if data.setups[resource].table is None else "changeovers"
            yield Limit(kinds.SETUPS, resource, f"{resource.name} needs its {times}")
    for state in data.states:
        changes = state.default or any(state.times.values())
        words = f"{state.name} is in one state at a time{', with its changeovers' * bool(changes)}"
        yield Limit(kinds.STATE, state, words)
    for stock in data.reservoirs:
        for kind, level in (kinds.MINIMUM, stock.minimum), (kinds.MAXIMUM, stock.maximum):
            if level is not None:
                yield Limit(kind, stock, f"{stock.name} keeps to its {kind} level {level}")
    for task in data.tasks:
        if task.release:
            words = f"{task.name} waits for its release {time(task.release)}"
            yield Limit(kinds.RELEASE, task, words)
        if task.deadline is not None:
            words = f"{task.name} ends by its deadline {time(task.deadline)}"
            yield Limit(kinds.DEADLINE, task, words)


def _capacity(resource: ResourceData) -> str:
    if resource.variable_capacity is not None:
        return resource.variable_capacity.name
    (_, first), *later = resource.steps
    steps = [f"{level} from {time}" for time, level in later[:4]] + ["..."] * (len(later) > 4)
    return ", then ".join([str(first), *steps])
