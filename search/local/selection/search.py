"""Anneals the exchanges of jobs, in ever longer rounds."""

from __future__ import annotations

from collections.abc import Iterator

from cadenza.search.local.pacing import Pacing
from cadenza.search.local.problem import Plan, Problem
from cadenza.search.local.schedule.builder import Builder
from cadenza.search.local.schedule.schedule import Schedule
from cadenza.search.local.schedule.snapshot import Snapshot
from cadenza.search.local.selection.exchanges import Exchanges
from cadenza.search.local.selection.stakes import Stakes
from cadenza.search.randomness import Random

STEP = 100_000  # units of work at one temperature
FIRST_ROUND = 10_000  # work for each task
HOT, COLD = 0.25, 0.035  # temperatures, in what a job is usually worth


class SelectionSearch:
    def __init__(self, problem: Problem, stakes: Stakes, builder: Builder, seed: int) -> None:
        random = Random(seed)
        self.exchanges = Exchanges(problem, stakes, builder, random)
        self.schedule = Schedule(problem, random)  # adds the late jobs, and has the last word
        self.found = Snapshot(builder.instance)
        self.best = self.found.cost
        self.pacing = Pacing(self.exchanges.work, FIRST_ROUND * len(problem.tasks))
        self.steps = self.rounds()

    @property
    def work(self) -> int:
        return self.exchanges.work() + self.schedule.work()

    def plan(self) -> Plan:
        return self.found.plan()

    def adopt(self, plan: Plan, cost: int) -> None:
        """It melts whatever it starts from, so another's plan is of no use to it."""

    def pace(self, fraction: float) -> None:
        self.pacing.note(fraction)

    def run(self, work: int) -> None:
        limit, least = self.work + work, self.exchanges.least
        while self.work < limit:
            next(self.steps)
        is_plan = self.exchanges.least < least and self.exchanges.complete(self.schedule)
        if is_plan and self.schedule.cost() < self.best:
            self.best = self.schedule.cost()
            self.schedule.save(self.found)

    def rounds(self) -> Iterator[None]:
        exchanges = self.exchanges
        for job in exchanges.greedy_order():
            exchanges.admit(job)
            yield
        while True:
            for progress in self.pacing.progress():
                exchanges.temperature = exchanges.jobs.usual_worth * HOT * (COLD / HOT) ** progress
                exchanges.run(STEP)
                yield
            self.pacing.next_round()
