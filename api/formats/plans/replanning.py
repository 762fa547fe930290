"""Plans again from an earlier plan: keeps what has started, and moves little else."""

from __future__ import annotations

from cadenza.formats.errors import quoted
from cadenza.formats.plans.matching import Match, Placement, finish
from cadenza.formats.tables.faults import some
from cadenza.model.data import ModelData
from cadenza.model.freezing import freeze
from cadenza.model.functions import add_abs
from cadenza.model.linear import Linear, Term, merged
from cadenza.model.tasks import ModeData, TaskData, shortest
from cadenza.results.hint import Hint, HintedTask


def carry_on(model: ModelData, match: Match, now: int) -> tuple[Hint, list[str]]:
    """Returns the old plan as a hint, and notices."""
    started, waiting, stopped = {}, {}, []
    for task, old in match.placements.items():
        end = finish(task.modes[old.mode], old.start)
        if task.members:
            continue
        if old.start >= now:
            waiting[task] = old
        elif old.end > now and not _can_go_on(task.modes[old.mode], old.start):
            stopped.append(quoted(task.name))
        else:
            started[task.name] = old.start, old.end if end is None else end, old.mode
    freeze(model, started, now)
    if waiting and model.objective is not None:
        first, *later = model.objectives
        steadiness = merged(_movement(model, waiting, -1 if model.maximize else 1))
        model.set_objective(first, model.maximize, (steadiness, *later))
    hinted = {task.name: HintedTask(True, old.start, old.mode) for task, old in waiting.items()}
    hinted |= {name: HintedTask(True, start, mode) for name, (start, _, mode) in started.items()}
    notices = [f"planned anew, as its machine now stops before it is done: {some(stopped)}"]
    return Hint(hinted), notices * bool(stopped)


def _can_go_on(mode: ModeData, start: int) -> bool:
    if mode.calendar is None or not isinstance(mode.duration, int):
        return True
    unbroken = mode.startup or mode.duration
    return mode.calendar.finish(start, unbroken) == start + unbroken


def _movement(model: ModelData, waiting: dict[TaskData, Placement], sign: int) -> list[Term]:
    """How far each start has moved. Another machine counts as a move by a usual duration."""
    usual = 1 + sum(shortest(task.modes[old.mode]) for task, old in waiting.items()) // len(waiting)
    terms: list[Term] = []
    for task, old in waiting.items():
        terms.append((add_abs(model, Linear(((task.start, 1),), -old.start)), sign))
        terms += [(other, sign * usual) for k, other in enumerate(task.in_mode) if k != old.mode]
    return terms
