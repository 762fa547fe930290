"""Plans again from an earlier plan: keeps what has started, and moves little else.

Were the objective to come strictly before steadiness, the least gain would overturn a whole plan.
So where it is a length of time, the search minimises a sum of both.
"""

from __future__ import annotations

from cadenza.formats.plans import past
from cadenza.formats.plans.matching import Match, Placement, finish
from cadenza.model.data import ModelData
from cadenza.model.definitions import Piece, Piecewise
from cadenza.model.freezing import freeze
from cadenza.model.linear import Linear, Term, merged
from cadenza.model.tasks import TaskData, shortest
from cadenza.model.variables import add_derived
from cadenza.results.data import ResultData, Status
from cadenza.results.hint import Hint, HintedTask

# How many minutes of movement a minute of each objective is worth, in a large plan.
WORTH = {"lateness": 5, "flow-time": 5, "changeovers": 5, "makespan": 25}
LARGE_PLAN = 200  # operations yet to start. In a smaller one a move upsets less, and costs less.


class Replanning:
    """It changes the model, until `result` gives that its own objectives back."""

    def __init__(self, model: ModelData, match: Match, now: int, goal: str | None) -> None:
        """A shop has a `goal`: the name of its first objective."""
        self.model, self.objectives = model, model.objectives
        self.before = before = dict(match.placements)
        self.stopped: list[TaskData] = []  # they had started, but their machine now stops too soon
        for task, old in match.elsewhere.items() if goal else ():
            if old.end <= now and old.start < now:
                before[task] = old
                past.release_machines(task, old)
        started, waiting = {}, {}
        for task, old in before.items():
            mode = task.modes[old.mode]
            if task.members:
                continue
            if old.start >= now:
                waiting[task] = old
            elif old.end <= now:
                started[task] = old
            elif past.can_go_on(mode, old.start):
                started[task] = old._replace(end=finish(mode, old.start) or old.end)
            else:
                self.stopped.append(task)
        self.excused = past.accept(model, started, now) if goal else []
        freeze(model, {task.name: old for task, old in started.items()}, now)
        hinted = {task.name: HintedTask(True, old.start, old.mode) for task, old in before.items()}
        self.hint = Hint(hinted) if hinted else None
        self.is_steadied = bool(waiting and self.objectives)
        self.is_blended = self.is_steadied and goal in WORTH
        if self.is_steadied:
            self._ask_for_steadiness(waiting, WORTH.get(goal or ""))

    def result(self, found: ResultData) -> ResultData:
        """With the model's own objectives. What was proved of a sum says nothing about those."""
        if not self.is_steadied:
            return found
        self.model.set_objective(self.objectives[0], self.model.maximize, self.objectives[1:])
        result = ResultData(self.model, found.status, found.values, stats=found.stats)
        if found.has_schedule:
            result.objective = result.total(self.objectives[0])
            if self.is_blended or len(self.objectives) > 1:
                result.status = Status.FEASIBLE
        if not self.is_blended:
            result.bound, result.history = found.bound, found.history
        return result

    def _ask_for_steadiness(self, waiting: dict[TaskData, Placement], worth: int | None) -> None:
        first, *later = self.objectives
        movement = _movement(self.model, waiting)
        if worth is None:
            sign = -1 if self.model.maximize else 1
            later.insert(0, merged((var, sign * factor) for var, factor in movement))
        else:
            worth = max(worth, worth * LARGE_PLAN // len(waiting))
            least = min((factor for _, factor in first.terms), default=1)
            terms = [(var, worth * factor) for var, factor in first.terms]
            first = merged([*terms, *((var, least * factor) for var, factor in movement)])
        self.model.set_objective(first, self.model.maximize, tuple(later))


def _movement(model: ModelData, waiting: dict[TaskData, Placement]) -> list[Term]:
    """How far each start has moved. Any move, and another machine, each add a usual duration."""
    usual = 1 + sum(shortest(task.modes[old.mode]) for task, old in waiting.items()) // len(waiting)
    cost = Piece(-1, usual + 1, -1), Piece(0, 0, 0), Piece(1, usual + 1, 1)
    terms: list[Term] = []
    for task, old in waiting.items():
        shift = Linear(((task.start, 1),), -old.start)
        terms.append((add_derived(model, Piecewise(shift, cost, "piecewise")), 1))
        terms += [(other, usual) for k, other in enumerate(task.in_mode) if k != old.mode]
    return terms
