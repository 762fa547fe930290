"""Runs a solve: the clock, Ctrl-C, callbacks, and the check of every result."""

from __future__ import annotations

from collections.abc import Callable
from time import perf_counter
from typing import TYPE_CHECKING

from cadenza.errors import ModelError
from cadenza.kernel.literals import INFINITY
from cadenza.options import Options
from cadenza.result import Result, Status
from cadenza.search.board import NO_SOLUTION, Board, Stop
from cadenza.worker import Worker

if TYPE_CHECKING:
    from cadenza.model import Model

Progress = Callable[[int | None, int | None], None]  # called with the objective and the bound

PROGRESS_SECONDS = 0.1
CHECKING_SECONDS_PER_VARIABLE = 3e-6  # kept back from the time limit


def solve(model: Model, options: Options, on_progress: Progress | None = None) -> Result:
    return Solve(model, options, on_progress).run()


class Solve:
    def __init__(self, model: Model, options: Options, on_progress: Progress | None) -> None:
        self.model, self.options, self.on_progress = model, options, on_progress
        self.began = self.shown = perf_counter()
        self.deadline = float("inf")
        if options.time_limit is not None:
            reserve = CHECKING_SECONDS_PER_VARIABLE * len(model._data.variables)
            self.deadline = self.began + options.time_limit - reserve
        self.board = Board(self.report)
        self.worker: Worker | None = None
        self.solutions = 0

    def run(self) -> Result:
        try:
            self.worker = Worker(self.model._data, self.options, self.board, self.pulse)
            self.worker.run()
        except (Stop, KeyboardInterrupt):
            pass
        return self.result()

    def pulse(self) -> None:
        now = perf_counter()
        if now >= self.deadline or self.board.closed:
            raise Stop
        if self.on_progress is not None and self.worker and now >= self.shown + PROGRESS_SECONDS:
            self.shown = now
            self.on_progress(*self.objective_and_bound())

    def report(self) -> None:
        self.solutions += 1
        if self.options.on_solution is not None and self.options.on_solution(self.result()) is True:
            raise Stop

    def objective_and_bound(self) -> tuple[int | None, int | None]:
        if self.worker is None:
            return None, None
        board, value = self.board, self.worker.translation.objective_value
        return (
            value(None if board.objective == NO_SOLUTION else board.objective),
            value(board.bound if -INFINITY < board.bound < NO_SOLUTION else None),
        )

    def result(self) -> Result:
        board, worker = self.board, self.worker
        values = None
        if worker is not None and board.solution is not None:
            values = worker.translation.values(board.solution)
            status = Status.OPTIMAL if board.closed else Status.FEASIBLE
        else:
            status = Status.INFEASIBLE if board.closed else Status.UNKNOWN
        objective, bound = self.objective_and_bound()
        stats = {"conflicts": 0} if worker is None else worker.stats()
        result = Result(
            self.model,
            status,
            values,
            objective=objective,
            bound=bound,
            stats={**stats, "solutions": self.solutions},
            seconds=perf_counter() - self.began,
        )
        if worker is not None and status == Status.OPTIMAL:
            refuse_if_unbounded(result, worker)
        return checked(result)


def refuse_if_unbounded(result: Result, worker: Worker) -> None:
    """An optimum that leans on the solver's own horizon is no optimum of the model."""
    latest, likely, wants_late = worker.translation.horizon
    if wants_late and any((task.end or 0) > max(likely, latest // 2) for task in result.tasks):
        raise ModelError(
            "the objective keeps improving as tasks are delayed; give the model a horizon, "
            "or the tasks deadlines"
        )


def checked(result: Result) -> Result:
    if result.has_schedule and (faults := result._model.check(result)):
        raise RuntimeError(f"Cadenza found a wrong schedule, which is a bug in it: {faults[0]}")
    return result
