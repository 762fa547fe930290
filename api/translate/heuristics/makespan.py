"""The part of a model that the makespan heuristics understand: precedences and capacities.

Whatever else the model has is ignored here. The engine checks each schedule that they propose.
"""

from __future__ import annotations

from cadenza.model.constraints import AtLeast, SameOrder
from cadenza.model.data import ModelData
from cadenza.model.definitions import Peak
from cadenza.model.resources import ResourceData
from cadenza.model.tasks import TaskData, shortest
from cadenza.search.local.makespan import Mode, Problem
from cadenza.translate.resources.amounts import varies
from cadenza.translate.translation import Translation


def looks_plain(data: ModelData) -> bool:
    """Whether it minimises one thing, and its resources have nothing but a capacity."""
    terms = data.objective.terms if data.objective else ()
    return (
        len(terms) == 1
        and (terms[0][1] < 0) == data.maximize
        and not (data.setups or data.reservoirs or data.orders or data.states)
        and all(has_only_a_capacity(data, resource) for resource in data.resources)
        and not any(task.calendar for task in data.tasks)
        and not any(isinstance(constraint, SameOrder | AtLeast) for constraint in data.constraints)
    )


def has_only_a_capacity(data: ModelData, resource: ResourceData) -> bool:
    if len(resource.steps) > 1 or resource.calendar or varies(resource):
        return False
    return not (resource.batch or resource.sequenced or (Peak, resource) in data.made_once)


def makespan_problem(t: Translation) -> Problem | None:
    """None unless it looks plain, with no optional tasks, variable durations or maximum lags."""
    tasks = t.data.tasks
    if not looks_plain(t.data):
        return None
    modes = [local_modes(task) for task in tasks]
    if not all(modes):
        return None
    # By engine variable: its task, and its least distance from the task's end.
    before_end: dict[int, tuple[int, int]] = {}
    starts: dict[int, int] = {}
    for task, options in zip(tasks, modes, strict=True):
        start = t.var(task.start)
        starts[start] = task.index
        if (end := t.views[task.end.index]) is not None:
            before_end[end[0]] = task.index, end[1]
        before_end.setdefault(start, (task.index, max(duration for duration, _ in options)))
    tails, precedences = [0] * len(tasks), []
    for source, target, weight, calendar in t.edges:
        if calendar:
            return None
        if source not in before_end:
            continue
        first, length = before_end[source]
        if target in starts and starts[target] != first:
            if weight < length:
                return None
            precedences.append((first, starts[target], weight - length))
        elif target == t.problem.objective:
            tails[first] = max(tails[first], weight - length)
    releases = [t.store.min(start) for start in starts]
    return Problem(releases, tails, modes, [r.capacity for r in t.data.resources], precedences)


def usable_modes(task: TaskData) -> list[int]:
    return [
        index
        for index, mode in enumerate(task.modes)
        if not shortest(mode) or all(amount <= r.capacity for r, amount in mode.uses.items())
    ]


def local_modes(task: TaskData) -> list[Mode]:
    """Empty if the heuristics cannot handle the task."""
    if task.optional or task.members:
        return []
    if any(
        mode.calendar or mode.variable_uses or not isinstance(mode.duration, int)
        for mode in task.modes
    ):
        return []
    return [
        (shortest(mode), [(r.index, amount) for r, amount in mode.uses.items() if amount])
        for mode in (task.modes[index] for index in usable_modes(task))
    ]


def mode_flags(t: Translation) -> list[list[int]]:
    """By task and by the heuristics' mode index: the mode's flag."""
    return [[t.flag(task.in_mode[k]) for k in usable_modes(task)] for task in t.data.tasks]
