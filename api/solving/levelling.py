"""Lowers the peaks of a project by trying lower capacities with the makespan heuristics.

Those pack a project more tightly than annealing on start times does. A deadline d becomes a tail
of T - d, so that a schedule that ends by T with its tails keeps every deadline.
"""

from __future__ import annotations

from itertools import permutations
from typing import TYPE_CHECKING

from attrs import define

from cadenza.search.board import NO_SOLUTION
from cadenza.search.local import makespan
from cadenza.search.local.curves import value_at
from cadenza.search.local.problem import ANY, Height, Plan, Problem
from cadenza.search.optimiser import PATIENCE, SLICE, Method
from cadenza.translate.local.totals.readings import reading, value_in

if TYPE_CHECKING:
    from cadenza.solving.local import LocalSide

MOST_TRIALS = 24  # that are kept going at a time
Capacities = tuple[int, ...]  # of the resources whose peaks cost


def suits_levelling(problem: Problem) -> bool:
    """Whether it is a plain project that pays for nothing but peaks."""
    cost, modes = problem.cost, [mode for task in problem.tasks for mode in task.modes]
    return (
        bool(cost.measures)
        and all(isinstance(measure, Height) for measure in cost.measures)
        and not (cost.curves or cost.gaps or cost.peaks or cost.by_mode)
        and not (problem.stocks or problem.same_orders)
        and not any(task.optional for task in problem.tasks)
        and not any(mode.clock for mode in modes)
        and not any(len(own.steps) > 1 or own.changeovers for own in problem.resources)
        and all(
            (link.source & 1, link.target & 1, link.source_mode, link.target_mode)
            == (1, 0, ANY, ANY)
            and link.lag >= 0
            and link.clock is None
            for link in problem.links
        )
    )


@define
class Trial:
    heuristic: makespan.Heuristic | None = None
    choices: list[list[int]] | None = None  # by task: the modes that fit
    spent: int = 0
    overrun: int = 0


class Levelling(Method):
    def __init__(self, side: LocalSide) -> None:
        problem = self.problem = side.translation.problem
        super().__init__(side.board, 10 * PATIENCE * len(problem.tasks), 0.1)
        self.side, self.end = side, max(task.deadline for task in problem.tasks)
        self.peaks = [own for own in problem.cost.measures if isinstance(own, Height)]
        self.floors = [self.floor(peak.resource) for peak in self.peaks]
        self.trials: dict[Capacities, Trial] = {}
        self.seen, self.paid = NO_SOLUTION, 0  # the best cost, and what its peaks make of that

    def floor(self, resource: int) -> int:
        """No lower capacity takes each task, and all of their work."""
        largest = work = 0
        for task in self.problem.tasks:
            demands = [
                sum(use[1] for use in mode.uses if use[0] == resource) for mode in task.modes
            ]
            largest = max(largest, min(demands))
            work += min(k * mode.duration for k, mode in zip(demands, task.modes, strict=True))
        return max(largest, -(-work // max(1, self.end)))

    def price(self, capacities: Capacities) -> int:
        curves = [self.problem.cost.measures[peak] for peak in self.peaks]
        return sum(map(value_at, curves, capacities))

    def work(self) -> int:
        if self.board.objective < self.seen and (plan := self.side.best_plan()) is not None:
            self.seen = self.board.objective
            self.surround(tuple([reading(peak, plan, self.problem.tasks) for peak in self.peaks]))
        if self.trials:
            capacities = min(self.trials, key=self.effort_for_gain)
            self.go_on(capacities, self.trials[capacities])
        self.side.pulse()
        return SLICE

    def effort_for_gain(self, capacities: Capacities) -> tuple[float, int]:
        trial, gain = self.trials[capacities], self.paid - self.price(capacities)
        return trial.spent * (1 + trial.overrun) ** 2 / gain, -gain

    def surround(self, peaks: Capacities) -> None:
        """Try all lower at once, then each alone, and one lower for another higher."""
        self.paid, places = self.price(peaks), range(len(peaks))
        spare = [peak - floor for peak, floor in zip(peaks, self.floors, strict=True)]
        steps = [max(1, own // 8) for own in spare]
        changes = [{k: -own * share // 8 for k, own in enumerate(spare)} for share in (6, 4, 2)]
        changes += [{k: -step} for k in places for step in (steps[k], 1)]
        changes += [{k: -steps[k], other: steps[other]} for k, other in permutations(places[:8], 2)]
        near = [tuple([peaks[k] + change.get(k, 0) for k in places]) for change in changes]
        kept = sorted(self.trials, key=lambda own: self.trials[own].overrun)[: MOST_TRIALS // 4]
        wanted = [own for own in dict.fromkeys([*kept, *near]) if self.is_worth_trying(own)]
        self.trials = {own: self.trials.get(own) or Trial() for own in wanted[:MOST_TRIALS]}

    def is_worth_trying(self, capacities: Capacities) -> bool:
        limits = zip(self.floors, capacities, self.peaks, strict=True)
        fits = all(floor <= own <= peak.most for floor, own, peak in limits)
        return fits and self.price(capacities) < self.paid

    def go_on(self, capacities: Capacities, trial: Trial) -> None:
        if trial.heuristic is None:
            self.begin(capacities, trial)
        if trial.heuristic is not None:
            trial.heuristic.run(SLICE, self.end)
            trial.spent, trial.overrun = trial.spent + SLICE, trial.heuristic.best - self.end
        if trial.overrun <= 0:
            self.propose(self.trials.pop(capacities))

    def begin(self, capacities: Capacities, trial: Trial) -> None:
        tasks, limits = self.problem.tasks, [own.steps[0][1] for own in self.problem.resources]
        for peak, capacity in zip(self.peaks, capacities, strict=True):
            limits[peak.resource] = capacity
        trial.choices = [
            [k for k, mode in enumerate(task.modes) if all(n <= limits[r] for r, n, _ in mode.uses)]
            for task in tasks
        ]
        modes = [
            [(task.modes[k].duration, [(r, n) for r, n, _ in task.modes[k].uses]) for k in own]
            for task, own in zip(tasks, trial.choices, strict=True)
        ]
        project = makespan.Problem(
            [task.release for task in tasks],
            [self.end - task.deadline for task in tasks],
            modes,
            limits,
            [(link.source >> 1, link.target >> 1, link.lag) for link in self.problem.links],
        )
        if all(modes):
            trial.heuristic = makespan.heuristic_for(project, self.side.owner.seed + self.gains)

    def propose(self, trial: Trial) -> None:
        if trial.heuristic is None or trial.choices is None:
            return
        tasks, (starts, modes) = self.problem.tasks, trial.heuristic.schedule()
        choices = [own[mode] for own, mode in zip(trial.choices, modes, strict=True)]
        lengths = [task.modes[k].duration for task, k in zip(tasks, choices, strict=True)]
        plan = Plan(starts, [a + b for a, b in zip(starts, lengths, strict=True)], choices)
        cost = value_in(self.problem.cost, plan, tasks)
        in_budget = all(value_in(budget, plan, tasks) <= 0 for budget in self.problem.budgets)
        if in_budget and cost < self.board.objective:
            self.board.offer_plan(plan, cost)
