"""What ties the end of a task to its start, where no fixed distance does."""

from __future__ import annotations

from collections import Counter
from typing import TYPE_CHECKING

from cadenza.kernel.literals import INFINITY, TRUE
from cadenza.model.mentions import forms_defining, forms_in
from cadenza.model.tasks import ModeData, TaskData, longest, shortest
from cadenza.model.variables import IntVarData, VariableData
from cadenza.search.problem import Duration
from cadenza.translate.builder import View
from cadenza.translate.waivers import EXISTENCE

if TYPE_CHECKING:
    from cadenza.model.data import ModelData
    from cadenza.translate.translation import Translation


def make_end(t: Translation, task: TaskData) -> View:
    """A variable for an end that depends on the mode, a variable duration or breaks."""
    start, present = t.var(task.start), t.flag(task.present)
    least = min(map(shortest, task.modes))
    release, latest = t.window(task)
    end = t.new_var(release + least, latest, present)
    t.edge(start, end, least)
    most = max(map(longest, task.modes))
    if most < latest - release and not any(map(t.pausing_clock, task.modes)):
        t.edge(end, start, -most)
    flags = [t.flag(literal) for literal in task.in_mode]
    for mode, flag in zip(task.modes, flags, strict=True):
        guard, clock = flag if len(flags) > 1 else TRUE, t.pausing_clock(mode)
        if clock is not None:
            t.network.add_edge(start, end, shortest(mode), guard, clock)
            if longest(mode):
                t.network.add_edge(end, start, 1 - longest(mode), guard, clock, -1)
        elif len(flags) > 1:
            t.network.add_edge(start, end, shortest(mode), guard)
            t.network.add_edge(end, start, -longest(mode), guard)
    # Ruling out the short modes already lengthens the task, before one mode is chosen.
    lengths = list(map(shortest, task.modes))
    for length in sorted(set(lengths))[1:]:
        longer = [flag for flag, own in zip(flags, lengths, strict=True) if own >= length]
        if len(longer) > 1:
            at_least = t.any_of(longer)
            t.clause([present ^ 1, at_least, *(flag for flag in flags if flag not in longer)])
            t.edge(start, end, length, [at_least])
    return end, 0


def post_durations(t: Translation, lean: bool) -> None:
    """Tie each variable duration to its task's times. A `lean` engine does so lazily if it can."""
    varying = [
        (task, mode, t.flag(literal), mode.duration)
        for task in t.data.tasks
        for mode, literal in zip(task.modes, task.in_mode, strict=True)
        if isinstance(mode.duration, IntVarData) and (EXISTENCE, task) not in t.waived
    ]
    mentions = mentions_in(t.data) if lean and varying and t.plugin_state is None else Counter()
    for task, mode, flag, duration in varying:
        t.store.spend(300)
        start, work, end = map(t.var, (task.start, duration, task.end))
        if mentions[duration] != 1:
            t.problem.durations.append(Duration(task.index, work, flag, t.pausing_clock(mode)))
        if t.clock(mode.calendar) is not None:
            post_working_duration(t, task, mode, flag, lean)
        elif mentions[duration] == 1 and duration.low and duration.values is None:
            from cadenza.constraints.temporal.lazy_duration import LazyDuration

            LazyDuration(t.engine, start, work, end, flag)
        else:
            t.compare({start: 1, work: 1, end: -1}, 0, "==", [flag])


def mentions_in(data: ModelData) -> Counter[VariableData]:
    """How often each variable is a term, a duration or an amount."""
    forms = [form for rule in data.constraints for form in forms_in(rule)]
    forms += [form for var in data.variables for form in forms_defining(var.definition)]
    found = Counter(var for form in (*forms, *data.objectives) for var, _ in form.terms)
    modes = [mode for task in data.tasks for mode in task.modes]
    sizes = [size for mode in modes for size in (mode.duration, *mode.variable_uses.values())]
    sizes += [change.variable or 0 for own in data.stock_changes.values() for change in own]
    sizes += [resource.variable_capacity or 0 for resource in data.resources]
    found.update(size for size in sizes if not isinstance(size, int))
    return found


def post_working_duration(
    t: Translation, task: TaskData, mode: ModeData, flag: int, lean: bool
) -> None:
    """Unless `lean`, the time spent in breaks is a variable too, for sums of times to work with."""
    from cadenza.constraints.temporal.working_duration import WorkingDuration

    assert isinstance(mode.duration, IntVarData)
    start, work, end = map(t.var, (task.start, mode.duration, task.end))
    clock, startup = t.clock(mode.calendar), mode.startup or INFINITY
    assert clock is not None
    paused = -1 if lean else t.new_var(0, t.horizon.latest if mode.startup else 0)
    if not lean:
        t.compare({start: 1, work: 1, paused: 1, end: -1}, 0, "==", [flag])
    if not mode.duration.low:
        takes_time = t.holds({work: -1}, 1, "<=")
        t.edge(end, start, 0, [flag, takes_time ^ 1])
        flag = t.all_of([flag, takes_time])
    WorkingDuration(t.engine, start, end, work, paused, flag, clock, startup)
    if startup > clock.longest_run:
        t.bound(work ^ 1, -clock.longest_run, [flag])
