"""States: something that is set one way at a time, such as a line that runs one recipe."""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial
from typing import Any, TypeAlias

from cadenza.errors import ModelError, label, within
from cadenza.limits import MAX_RESOURCES
from cadenza.model.data import ModelData, new_name
from cadenza.model.plain import plain
from cadenza.model.resources.setups import pair_table
from cadenza.model.tasks import TaskData
from cadenza.time.reading import Length, length_of

StateValue: TypeAlias = str | int


@plain
class StateData:
    """Present tasks of positive length overlap only if they require the same value.

    Before a task starts, `time` must have passed since the latest end of an earlier one.
    """

    owner: ModelData
    index: int
    name: str
    times: dict[tuple[StateValue, StateValue], int]  # between different values only
    default: int

    def time(self, before: StateValue, after: StateValue) -> int:
        return 0 if before == after else self.times.get((before, after), self.default)

    def __repr__(self) -> str:
        return f"<State {self.name!r}>"


def add_state(
    model: ModelData,
    name: str,
    changeovers: Mapping[tuple[Any, Any], Length] | None = None,
    default: Length = 0,
) -> StateData:
    name = new_name(name, "state", model.state_named, MAX_RESOURCES)
    length, value = partial(length_of, model.timeline), partial(label, what="a value")
    try:
        given = {} if changeovers is None else changeovers
        times = pair_table(given, "changeover", value, length, "values")
        default = length(default, "the default")
    except (ModelError, TypeError) as error:
        raise within(f"state {name!r}", error) from None
    times = {pair: time for pair, time in times.items() if pair[0] != pair[1]}
    state = model.state_named[name] = StateData(model, len(model.states), name, times, default)
    model.states.append(state)
    model.required_states[state] = {}
    return state


def require_state(state: StateData, task: TaskData, value: object) -> None:
    state.owner.own(task)
    wanted = label(value, f"the value of state {state.name!r} for task {task.name!r}")
    required = state.owner.required_states[state].setdefault(task, wanted)
    if required != wanted:
        raise ModelError(
            f"task {task.name!r} already requires state {state.name!r} to be {required!r}, "
            f"so it cannot require {wanted!r}"
        )
