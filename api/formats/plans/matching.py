"""Finds the task, the mode and the times that each row of a saved plan stands for."""

from __future__ import annotations

from datetime import date
from typing import NamedTuple

from cadenza.errors import ModelError, suggestion
from cadenza.formats.errors import quoted
from cadenza.formats.plans.columns import use_in_words
from cadenza.formats.plans.reading import Entry, SavedPlan
from cadenza.formats.tables.cells.names import key, parts, text_of
from cadenza.formats.tables.faults import some
from cadenza.model.data import ModelData
from cadenza.model.tasks import ModeData, TaskData
from cadenza.time.wording import time_words

MOST_SUGGESTIONS = 10


class Placement(NamedTuple):
    start: int
    end: int  # as the plan has it, or else as the work takes
    mode: int


class Match:
    """Each row has a placement, is one of the `strangers`, or has one of the `faults`."""

    def __init__(self, plan: SavedPlan, model: ModelData) -> None:
        self.model = model
        self.placements: dict[TaskData, Placement] = {}
        self.places: dict[TaskData, str] = {}
        self.strangers: list[Entry] = []
        self.faults: list[tuple[TaskData, str]] = []
        self.elsewhere: dict[TaskData, Placement] = {}  # on a machine that none of its modes has
        self.undecided: list[TaskData] = []  # the row leaves open what else it uses
        self.by_key = {key(text_of(task.name)): task for task in model.tasks}
        for entry in plan.entries:
            task = self._task(entry)
            try:
                if task is None:
                    self.strangers.append(entry)
                elif self.places.setdefault(task, entry.place) != entry.place:
                    raise ModelError(f"{task.name!r} is in {self.places[task]} too")
                else:
                    self.placements[task] = self._placement(task, entry)
            except ModelError as error:
                assert task is not None
                self.faults.append((task, f"{entry.place}: {error}"))

    def strangers_in_words(self) -> list[str]:
        missing = [task.name for task in self.model.tasks if task not in self.places][:1000]
        return [
            f"{entry.place}: there is no operation {quoted(entry.name)}"
            + (suggestion(entry.name, missing) if k < MOST_SUGGESTIONS else "")
            for k, entry in enumerate(self.strangers)
        ]

    def _task(self, entry: Entry) -> TaskData | None:
        for name in entry.names:
            if task := self.model.task_named.get(name) or self.by_key.get(key(name)):
                return task
        return None

    def _placement(self, task: TaskData, entry: Entry) -> Placement:
        start = self._time(entry.start)
        end = None if entry.end is None else self._time(entry.end)
        if min(start, start if end is None else end) < 0:
            first = time_words(self.model.timeline, 0, "time ")
            raise ModelError(f"{task.name!r} lies before the plan's start, at {first}")
        if end is not None and end < start:
            raise ModelError(f"{task.name!r} ends before it starts")
        modes = [k for k, mode in enumerate(task.modes) if _fits(mode, entry)]
        if entry.mode is not None:
            modes = [k for k in modes if k == entry.mode]
        if not modes:
            if end is not None:
                self.elsewhere[task] = Placement(start, end, 0)
            raise ModelError(_no_such_way(task, entry))
        modes = [k for k in modes if finish(task.modes[k], start) == end] or modes
        mode = min(modes, key=lambda k: len(task.modes[k].uses))
        if any(not task.modes[k].uses.keys() >= task.modes[mode].uses.keys() for k in modes):
            self.undecided.append(task)
        if end is None and (end := finish(task.modes[mode], start)) is None:
            raise ModelError(f"{task.name!r} needs an end")
        return Placement(start, end, mode)

    def _time(self, moment: date | float) -> int:
        timeline = self.model.timeline
        if not isinstance(moment, date):
            return int(moment)
        if timeline is None:
            raise ModelError("the plan has dates, but the shop has none")
        if timeline.zone is None and getattr(moment, "tzinfo", None):
            raise ModelError("the plan's times have a time zone; name it with --zone")
        time = timeline.to_time(moment, "down")
        if time != timeline.to_time(moment, "up"):
            raise ModelError(f"{moment} is not on the plan's steps of {timeline.unit}")
        return time


def finish(mode: ModeData, start: int) -> int | None:
    """When its work is done. None if that is not known, or never."""
    if not isinstance(mode.duration, int):
        return None
    if mode.calendar is None:
        return start + mode.duration
    return mode.calendar.finish(start, mode.duration)


def _no_such_way(task: TaskData, entry: Entry) -> str:
    able = {" with ".join(map(use_in_words, own.uses.items())): None for own in task.modes}
    options = some([quoted(own) if own else "no machine" for own in able])
    if entry.mode is not None:
        return f"{task.name!r} has no mode {entry.mode}"
    if not (given := " with ".join(filter(None, [entry.machine, entry.others]))):
        return f"{task.name!r} needs a machine: {options}"
    return f"{task.name!r} cannot run on {quoted(given)}, but only on {options}"


def _fits(mode: ModeData, entry: Entry) -> bool:
    """Whether it uses what the row names. An amount that is left out may be any."""
    if entry.machine is None or mode.duration == 0:
        return True
    spellings = {
        key(text_of(name)): resource
        for resource, amount in mode.uses.items()
        for name in (resource.name, use_in_words((resource, amount)))
    }
    others = entry.others or ""
    names = [entry.machine, *([others] if key(others) in spellings else parts(others, ";"))]
    named = {spellings.get(key(name)) for name in names if name}
    return None not in named and (bool(named) or not any(mode.uses.values()))
