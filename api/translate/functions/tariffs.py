"""`tariff`: one rule for each way in which the task can spend its time."""

from __future__ import annotations

from typing import TYPE_CHECKING

from cadenza.constraints.arithmetic.functions.tariff import Prices, post_tariff
from cadenza.model import definitions as defs
from cadenza.model.tasks import TaskData
from cadenza.model.variables import IntVarData
from cadenza.translate.builder import summed
from cadenza.translate.functions.selection import whichever_is_present
from cadenza.translate.translation import Translation

if TYPE_CHECKING:
    from cadenza.constraints.temporal.working_time import WorkingTime


def tariff_of(t: Translation, tariff: defs.Tariff) -> int:
    task, costs, rules = tariff.task, [], []
    for duration, clock, flag in ways_to_work(t, task):
        key = tariff.steps, clock
        if (prices := t.prices.get(key)) is None:
            t.store.spend(100 * len(tariff.steps))
            prices = t.prices[key] = Prices(tariff.steps, clock, t.horizon.latest)
        lengths = t.store.min(duration), min(t.store.max(duration), t.horizon.latest)
        ends = [price * time for price in (prices.cheapest, prices.dearest) for time in lengths]
        costs.append(t.new_var(min(ends), max(ends), flag))
        rules.append(post_tariff(t.engine, costs[-1], t.var(task.start), duration, prices))
    result = whichever_is_present(t, costs, t.flag(task.present))
    t.curves[result], t.curves[result ^ 1] = map(list, zip(*rules, strict=True))
    return result


def ways_to_work(t: Translation, task: TaskData) -> list[tuple[int, WorkingTime | None, int]]:
    """Each has a variable for its working time, a clock, and the flag under which it holds."""
    present = t.flag(task.present)
    if task.members:
        length = t.new_var(0, t.horizon.latest, present)
        parts = [(t.view(task.start), 1), ((length, 0), 1), (t.view(task.end), -1)]
        t.compare(*summed(parts), "==", [present])
        return [(length, None, present)]
    flags: dict[tuple[int | IntVarData, WorkingTime | None], list[int]] = {}
    for mode, chosen in zip(task.modes, task.in_mode, strict=True):
        flags.setdefault((mode.duration, t.clock(mode.calendar)), []).append(t.flag(chosen))
    return [
        (
            t.new_var(work, work) if isinstance(work, int) else t.var(work),
            clock,
            t.any_of(own) if len(flags) > 1 else present,
        )
        for (work, clock), own in flags.items()
    ]
