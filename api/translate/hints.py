"""A hint as preferred values of the engine's variables."""

from __future__ import annotations

from cadenza.results.hint import Hint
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
            times.append((t.view(task.start)[0], hinted.start))
    declared = [
        (t.view(t.data.variable_named[name])[0], value)
        for name, value in hint.variables.items()
        if name in t.data.variable_named
    ]
    return choices + sorted(times, key=lambda pair: pair[1]) + declared
