"""What ties the end of a task to its start, where no fixed distance does."""

from __future__ import annotations

from typing import TYPE_CHECKING

from cadenza.kernel.literals import TRUE
from cadenza.model.tasks import TaskData, longest, shortest
from cadenza.model.variables import IntVarData
from cadenza.translate.builder import View, summed

if TYPE_CHECKING:
    from cadenza.translate.translation import Translation


def make_end(t: Translation, task: TaskData) -> View:
    """A variable for an end that depends on the mode, a variable duration or breaks."""
    start, present = t.view(task.start)[0], t.flag(task.present)
    least = min(map(shortest, task.modes))
    release, latest = t.window(task)
    end = t.new_var(release + least, latest, present)
    t.edge(start, end, least)
    if not any(map(t.pausing_clock, task.modes)):
        t.edge(end, start, -max(map(longest, task.modes)))
    flags = [t.flag(literal) for literal in task.in_mode]
    for mode, flag in zip(task.modes, flags, strict=True):
        guard, clock = flag if len(flags) > 1 else TRUE, t.pausing_clock(mode)
        if isinstance(mode.duration, IntVarData) and clock is None:
            parts = [((start, 0), 1), (t.view(mode.duration), 1), ((end, 0), -1)]
            t.compare(*summed(parts), "==", [flag])
        elif clock is not None:
            t.network.add_edge(start, end, shortest(mode), guard, clock)
            if longest(mode):
                t.network.add_edge(end, start, 1 - longest(mode), guard, clock, -1)
        else:
            t.network.add_edge(start, end, shortest(mode), guard)
            t.network.add_edge(end, start, -shortest(mode), guard)
    # Ruling out the short modes already lengthens the task, before one mode is chosen.
    lengths = list(map(shortest, task.modes))
    for length in sorted(set(lengths))[1:]:
        longer = [flag for flag, own in zip(flags, lengths, strict=True) if own >= length]
        if len(longer) > 1:
            at_least = t.any_of(longer)
            t.clause([present ^ 1, at_least, *(flag for flag in flags if flag not in longer)])
            t.edge(start, end, length, [at_least])
    return end, 0
