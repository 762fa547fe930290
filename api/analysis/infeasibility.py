"""Shrinks the rules of an infeasible model to a minimal set that still cannot hold.

Runs of rules are dropped for as long as the rest stays infeasible, in ever shorter runs. A trial
that takes too long keeps its rules for now, and is made again with a larger budget. Durations,
calendars and the ranges of variables are facts of the model, and are never dropped.
"""

from __future__ import annotations

from bisect import bisect_left
from time import perf_counter

from cadenza.analysis.rules import Limit
from cadenza.analysis.trials import Trials
from cadenza.model.collector import no_full_collections
from cadenza.model.constraints import ConstraintData
from cadenza.model.data import ModelData
from cadenza.model.definitions import OfTask
from cadenza.search.board import Stop
from cadenza.translate.waivers import EXISTENCE, HORIZON

LEAST_BUDGET = 1_000_000  # units of work: some tens of milliseconds


def explain(data: ModelData, time_limit: float | None) -> tuple[list[ConstraintData], bool]:
    """The rules, and whether they are proved minimal."""
    began, shrinking = perf_counter(), None

    def pulse() -> None:
        if time_limit is not None and perf_counter() - began >= time_limit:
            raise Stop

    try:
        with no_full_collections(data):
            trials = Trials(data, pulse)
            if trials.can_hold(trials.rules):
                return [], True
            shrinking = Shrinking(trials)
            return shrinking.run(), True
    except (Stop, KeyboardInterrupt) as stop:
        if shrinking is not None:
            return shrinking.rules, False
        if isinstance(stop, KeyboardInterrupt):
            raise
        raise TimeoutError(
            f"whether the model has a schedule was not decided within {time_limit} s"
        ) from None


class Shrinking:
    """`rules` is at all times proved infeasible."""

    def __init__(self, trials: Trials) -> None:
        self.trials, self.rules = trials, trials.rules
        self.needed: set[ConstraintData] = set()
        self.budget = max(LEAST_BUDGET, 2 * trials.work)

    def run(self) -> list[ConstraintData]:
        if self.trials.can_hold([]) is False:
            return [impossible_fact(self.trials)]
        # The horizon bears on every task, so trials get much smaller without it.
        self.drop([r for r in self.rules[:1] if isinstance(r, Limit) and r.key[0] == HORIZON])
        while doubtful := self.doubtful():
            length = len(doubtful)
            while True:
                length = (min(length, len(doubtful)) + 1) // 2
                for first in reversed(range(0, len(doubtful), length)):
                    self.drop(doubtful[first : first + length])
                if length == 1 or not (doubtful := self.doubtful()):
                    break
            self.budget *= 4
        return self.rules

    def doubtful(self) -> list[ConstraintData]:
        return [rule for rule in self.rules if rule not in self.needed]

    def drop(self, run: list[ConstraintData]) -> None:
        if not run:
            return
        dropped = set(run)
        rest = [rule for rule in self.rules if rule not in dropped]
        verdict = self.trials.can_hold(rest, self.budget)
        if verdict is False:
            self.rules = rest
        elif verdict and len(run) == 1:
            self.needed |= dropped


def impossible_fact(trials: Trials) -> ConstraintData:
    """With every rule waived: the first task or element that leaves the model no solution."""
    data = trials.data

    def fails_by(index: int) -> bool:
        part = trials.waiving(trials.keys, [])
        part.reservoirs, part.orders, part.required_states, part.makespan = [], {}, {}, None
        part.tasks = [task for task in data.tasks if task.start.index <= index]
        size = max([index, *(task.in_mode[-1].index for task in part.tasks[-1:])]) + 1
        part.variables = data.variables[:size]
        part.made_once = {key: var for key, var in data.made_once.items() if var.index < size}
        part.resources = [
            r for r in data.resources if not r.variable_capacity or r.variable_capacity.index < size
        ]
        return not trials.has_solution(part)

    cause = data.variables[bisect_left(range(len(data.variables)), True, key=fails_by)]
    if isinstance(cause.definition, OfTask):
        task = cause.definition.task
        return Limit(EXISTENCE, task, f"{task.name} fits between the breaks of its calendar")
    return Limit(EXISTENCE, cause, f"the index of {cause} lies within the list")
