"""What has happened in a shop is a fact. A rule that it has broken gives way, in the model."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise

from cadenza.formats.plans.matching import Placement, finish
from cadenza.model.constraints import ConstraintData, LinearConstraint
from cadenza.model.data import ModelData
from cadenza.model.resources import ResourceData
from cadenza.model.tasks import ModeData, TaskData

Started = dict[TaskData, Placement]


def accept(model: ModelData, started: Started, now: int) -> list[TaskData]:
    """Returns the tasks for which a rule was waived."""
    waived = []
    for task, old in started.items():
        if task.release > old.start:
            task.release = old.start
            waived.append(task)
        if task.deadline is not None and task.deadline < old.end:
            task.deadline = None
            waived.append(task)
        mode = task.modes[old.mode]
        if old.end <= now and not (
            can_go_on(mode, old.start) and finish(mode, old.start) == old.end
        ):
            _replace_mode(task, old, _as_it_ran(mode, old))
            waived.append(task)
    overtaken = {rule: own for rule in model.constraints if (own := _too_early(rule, started))}
    model.constraints[:] = [rule for rule in model.constraints if rule not in overtaken]
    return list(dict.fromkeys([*waived, *overtaken.values(), *_crowded(model, started, now)]))


def release_machines(task: TaskData, old: Placement) -> None:
    """It keeps its times, and takes part in no rule of any machine."""
    _replace_mode(task, old, ModeData(old.end - old.start, {}, None, None))


def can_go_on(mode: ModeData, start: int) -> bool:
    if mode.calendar is None or not isinstance(mode.duration, int):
        return True
    unbroken = mode.startup or mode.duration
    return mode.calendar.finish(start, unbroken) == start + unbroken


def _as_it_ran(mode: ModeData, old: Placement) -> ModeData:
    """With the time that it took, and off its machines if that began or ended in their breaks."""
    calendar, length = mode.calendar, old.end - old.start
    if calendar is None:
        return ModeData(length, mode.uses, None, None)
    work = calendar.working_time(old.end) - calendar.working_time(old.start)
    own = ModeData(work, mode.uses, 1, calendar)
    fits = work and can_go_on(own, old.start) and finish(own, old.start) == old.end
    return own if fits else ModeData(length, {}, None, None)


def _replace_mode(task: TaskData, old: Placement, mode: ModeData) -> None:
    task.modes = (*task.modes[: old.mode], mode, *task.modes[old.mode + 1 :])


def _too_early(rule: ConstraintData, started: Started) -> TaskData | None:
    """A shop's only constraints are links. Returns the task that started too early for it."""
    assert isinstance(rule, LinearConstraint)
    first, second = (var.task for var, _ in rule.form.terms)
    if second not in started:
        return None
    is_kept = first in started and started[first].end + rule.form.constant <= started[second].start
    return None if is_kept else second


def _crowded(model: ModelData, started: Started, now: int) -> Iterator[TaskData]:
    """Free each finished task of a machine or changeover that the next did not wait for."""
    users: dict[ResourceData, list[TaskData]] = {}
    for task in sorted(started, key=started.__getitem__):
        old = started[task]
        for resource in task.modes[old.mode].uses if old.end > old.start else ():
            users.setdefault(resource, []).append(task)
    for resource, tasks in users.items():
        running: list[TaskData] = []
        for task in tasks:
            running = [own for own in running if started[own].end > started[task].start] + [task]
            running = [own for own in running if resource in own.modes[started[own].mode].uses]
            load = sum(own.modes[started[own].mode].uses[resource] for own in running)
            done = [own for own in running if started[own].end <= now]
            if load > resource.capacity and done:
                release_machines(done[0], started[done[0]])
                yield done[0]
    for resource, setups in model.setups.items():
        tasks = [t for t in users.get(resource, ()) if resource in t.modes[started[t].mode].uses]
        clock = int if resource.calendar is None else resource.calendar.working_time
        for first, second in pairwise(tasks):
            gap = clock(started[second].start) - clock(started[first].end)
            if setups.table is not None and 0 <= gap < setups.table.time(
                first.family, second.family
            ):
                first.family = None
                yield first
