"""A hint as preferred values of the engine's variables, and the horizon that it needs."""

from __future__ import annotations

from cadenza.model.data import ModelData
from cadenza.results.hint import Hint
from cadenza.translate.horizon import horizon_of
from cadenza.translate.translation import Translation


def hinted_values(t: Translation, hint: Hint) -> list[tuple[int, int]]:
    """(engine variable, value) pairs. Tasks and declared variables are matched by name."""
    choices: list[tuple[int, int]] = []
    times: list[tuple[int, int]] = []
    for name, hinted in hint.tasks.items():
        task = t.data.task_named.get(name)
        if task is None or task.members:
            continue
        choices.append((t.flag(task.present), int(hinted.present)))
        if hinted.mode is not None and hinted.mode < len(task.modes):
            choices.append((t.flag(task.in_mode[hinted.mode]), 1))
        if hinted.start is not None:
            times.append((t.var(task.start), hinted.start))
    declared = [
        (t.var(t.data.variable_named[name]), value)
        for name, value in hint.variables.items()
        if name in t.data.variable_named
    ]
    return choices + sorted(times, key=lambda pair: pair[1]) + declared


def horizon_for(data: ModelData, hint: Hint) -> int | None:
    """The solver's own horizon has room for an optimum, but perhaps not for a leisurely plan."""
    if data.horizon is not None:
        return data.horizon
    latest, likely, _ = horizon_of(data)
    timed = [own for own in hint.tasks.values() if own.start is not None]
    needed = max([own.end or (own.start or 0) + likely for own in timed], default=0)
    if needed <= latest or likely < latest:
        return None
    widest = horizon_of(data, every_solution=True).latest
    return min(needed, widest) if widest > latest else None
