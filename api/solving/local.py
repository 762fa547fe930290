"""A worker's local searches, and how their plans reach the board."""

from __future__ import annotations

from typing import TYPE_CHECKING, Protocol

from cadenza.plugins.attaching import read_by_plugins
from cadenza.search.local.method import Improving, LocalSearch
from cadenza.search.local.selection import selection_search
from cadenza.solving.repair import Pinning, Repairing
from cadenza.translate.local import LocalTranslation
from cadenza.translate.local.pins import tasks_behind

if TYPE_CHECKING:
    from cadenza.search.board import Board
    from cadenza.search.local.problem import Plan, Problem
    from cadenza.search.tree.prover import Prover
    from cadenza.translate.translation import Translation

REPAIRED_TASKS = 100  # from here on, repaired plans are better than what LNS finds alone
PINNED_SHARE = 0.1  # of the tasks, at most


class Owner(Protocol):
    """What is needed of the worker. Its engine is made when first asked for."""

    board: Board
    rank: int
    seed: int

    @property
    def has_engine(self) -> bool: ...
    @property
    def translation(self) -> Translation: ...
    @property
    def prover(self) -> Prover: ...
    def pulse(self) -> None: ...
    def elapsed(self) -> float | None: ...


class LocalSide:
    def __init__(self, owner: Owner, local: LocalTranslation) -> None:
        self.owner, self.translation, self.board = owner, local, owner.board
        self.has_maximum_lags = any(link.lag < 0 or link.target & 1 for link in local.problem.links)
        # Whether it can be expected to beat the engine.
        self.is_suited = local.is_whole or (
            local.has_whole_cost and len(local.problem.tasks) >= REPAIRED_TASKS
        )

    def search_for(self, problem: Problem) -> LocalSearch:
        if self.has_maximum_lags or problem.same_orders:
            from cadenza.search.local.insertion import insertion_search

            if (search := insertion_search(problem, self.owner.seed)) is not None:
                return search
            self.is_suited &= not self.has_maximum_lags
        from cadenza.search.local.annealing.search import AnnealingSearch

        return AnnealingSearch(problem, self.owner.seed, bold=self.owner.rank % 2 == 1)

    def methods(self, least_share: float) -> list[Improving]:
        local, size = self.translation, len(self.translation.problem.tasks)
        tasks = [] if local.is_whole else self.narrow_left_out()
        search = self.search_for(local.problem)
        share = least_share if self.is_suited else least_share / 8
        if local.is_whole:
            return self.with_selection(Improving(self.board, self, search, size, share))
        free = Repairing(self, search, share)
        if local.has_whole_cost and 0 < len(tasks) <= PINNED_SHARE * size:
            return [Pinning(free, tasks), free]
        return [free]

    def with_selection(self, general: Improving) -> list[Improving]:
        """Where each job is on time or lost, a search for that case is its rival, and leads."""
        search = selection_search(self.translation.problem, self.owner.seed)
        if search is None:
            return [general]
        selecting = Improving(self.board, self, search, general.size, general.least_share)
        general.rival, selecting.rival = selecting, general
        return [general, selecting]

    def narrow_left_out(self) -> list[int]:
        """The tasks of the rules that were left out. They get the engine's windows."""
        t, local = self.owner.translation, self.translation
        numbers = tasks_behind([*local.left_out, *read_by_plugins(t)], local.expressions)
        for number in numbers:
            if len({task for task, _ in local.tasks.ways[number]}) == 1:
                start = t.problem.jobs[local.tasks.first_part(number).index].start
                earliest, latest = t.engine.store.min(start), t.engine.store.max(start)
                near = local.horizon if latest > local.horizon // 2 else latest
                local.tasks.narrow(2 * number, earliest, near)
        return numbers

    def pulse(self) -> None:
        self.owner.pulse()

    def elapsed(self) -> float | None:
        return self.owner.elapsed()

    def best_plan(self) -> Plan | None:
        board = self.board
        if board.plan is not None or board.solution is None or not self.owner.has_engine:
            return board.plan
        plan = self.translation.plan_of(self.owner.translation.values(board.solution))
        return plan if max(plan.ends) <= self.translation.horizon else None

    def engine_values(self, plan: Plan) -> list[tuple[int, int]]:
        """(variable, value) pairs: the choices first, then the times in their order."""
        t, local = self.owner.translation, self.translation
        choices, times = [], []
        for ways, start, end, choice in zip(local.tasks.ways, *plan, strict=True):
            if choice == len(ways):
                choices += [(t.problem.jobs[task.index].presence, 0) for task, _ in ways]
                continue
            task, mode = ways[choice]
            job = t.problem.jobs[task.index]
            choices.append((t.flag(task.in_mode[mode]), 1))
            times.append((start, job.start))
            if job.end:
                times.append((end, job.end))
        return choices + [(var, time) for time, var in sorted(times)]
