"""Runs a solve: the clock, Ctrl-C, callbacks, more workers, and the check of every result."""

from __future__ import annotations

import gc
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import partial
from time import perf_counter
from typing import TYPE_CHECKING, Any, NoReturn

from attrs import evolve

from cadenza.kernel.literals import INFINITY
from cadenza.model.collector import no_full_collections
from cadenza.model.snapshot import Snapshot
from cadenza.results.data import ResultData, Status
from cadenza.results.hint import hint_from
from cadenza.search.board import NO_SOLUTION, Board, Stop
from cadenza.solving.guards import (
    check_client,
    checked,
    handling_ctrl_c,
    refuse_if_too_long,
    refuse_if_unbounded,
    unbounded,
)
from cadenza.solving.objectives.best import Found
from cadenza.solving.objectives.limits import first_alone, limited
from cadenza.solving.objectives.stages import NEVER, Agenda, Stage
from cadenza.solving.options import Options, Progress
from cadenza.solving.progress import History, Log, asks_to_stop
from cadenza.solving.worker import Worker

if TYPE_CHECKING:
    from cadenza.model.data import ModelData
    from cadenza.solving.portfolio.team import Team

PROGRESS_SECONDS = 0.1
CHECKING_SECONDS_PER_ITEM = 3e-6  # kept back from the time limit
PACKING_SECONDS_PER_ITEM = 1e-5
ALONE_SECONDS = 0.1  # about what it takes to start a worker on a small model
REPAYMENT = 3  # a solve must last this many times what other workers cost, before and after
# An engine that was so slow to set up is worth a collection, if that many times as long is left.
BULKY_SECONDS, UNHURRIED = 0.1, 20


def solve(model: ModelData, options: Options, on_progress: Progress | None = None) -> ResultData:
    if options.client is not None:
        check_client(options.client)
    return Solve(model, options, on_progress).run()


class StageOver(Stop):
    """Ends the search for one objective. Any other `Stop` ends the solve."""


class Solve:
    """`worker`, `team` and `board` are those of the newest stage."""

    def __init__(self, model: ModelData, options: Options, on_progress: Progress | None) -> None:
        self.model, self.options, self.on_progress = Snapshot(model), options, on_progress
        self.began = self.shown = self.report_due = perf_counter()
        self.items = items_in(model)
        limit = NEVER if options.time_limit is None else options.time_limit
        self.deadline = self.began + limit - CHECKING_SECONDS_PER_ITEM * self.items
        self.stage = Stage((), Board(self.report), self.began)
        self.agenda = Agenda(max(1, len(model.objectives)), options, self.stage, self.deadline)
        self.worker: Worker | None = None
        self.team: Team | None = None
        self.team_due = NEVER
        self.best: Found | None = None
        self.is_unreported = False
        self.history = History(options)
        self.log = None if options.log is None else Log(options.log, model, options)
        self.counts: dict[str, Any] = {"conflicts": 0, "decisions": 0, "restarts": 0}
        self.counts |= {"lns_steps": 0, "propagators": {}, "solutions": 0, "workers": 1}
        self.searching = False
        self.wanted_late = False  # whether an earlier stage's objective may gain from any delay
        self.stopped = "callback"  # why it ends without a proof

    @property
    def board(self) -> Board:
        return self.stage.board

    def run(self) -> ResultData:
        with handling_ctrl_c(self.interrupt), no_full_collections(self.model):
            try:
                with self.keeping_the_best():
                    self.search()
                    self.note_progress(is_last=True)
                return self.last_result()
            finally:
                if self.team is not None:
                    self.team.wait()

    @contextmanager
    def keeping_the_best(self) -> Iterator[None]:
        try:
            yield
        except Exception as error:
            if self.best is not None and self.options.on_error is not None:
                with suppress(Exception):  # the first error is the one to tell
                    self.options.on_error(error, self.result())
            raise

    # Stages.

    def search(self) -> None:
        try:
            self.searching = True
            self.run_stage(first_alone(self.model, self.options.hint), self.options)
            while (best := self.best) is not None:
                if (level := self.agenda.next_level(perf_counter(), best)) is None:
                    self.stopped = "no progress" if self.agenda.given_up else "gap"
                    break
                self.run_stage(*self.next_stage(level, best))
        except Stop:
            pass
        except KeyboardInterrupt:
            self.stopped = "interrupt"
        finally:
            self.searching = False
            if self.team is not None:
                self.team.stop()

    def run_stage(self, model: Snapshot, options: Options) -> None:
        self.watch_clock()
        if self.log is not None:
            self.log.begin(self.stage.level)
        try:
            self.worker = Worker(model, options, self.board, self.pulse)
            if self.best is None:
                model.freeze()
                self.model.freeze()
            self.agenda.allot(perf_counter(), self.best)
            self.plan_team()
            self.worker.run()
        except StageOver:
            pass
        except (Stop, KeyboardInterrupt):
            self.take_waiting()
            raise
        self.take_waiting()

    def next_stage(self, level: int, best: Found) -> tuple[Snapshot, Options]:
        """It starts from the best schedule."""
        result = ResultData(self.model, Status.FEASIBLE, best.values)
        self.judge_bound(result, best)
        hint = hint_from(result, is_kept=True)
        self.note_progress(is_last=True)
        self.dismiss()
        options = evolve(self.options, hint=hint, seed=self.options.seed + len(self.agenda.stages))
        self.stage = self.agenda.begin(level, best, Board(self.report), perf_counter())
        return limited(self.model, self.stage.limits), options

    def dismiss(self) -> None:
        """Keep only the counts and the bound of the stage that has ended."""
        if self.team is not None:
            self.team.stop()
            self.team.wait()
        left = self.deadline - perf_counter()
        self.wanted_late |= self.worker is not None and self.worker.horizon.wants_late
        had_engine = self.worker is not None and self.worker.has_engine
        self.counts, self.worker, self.team, self.team_due = self.stats(), None, None, NEVER
        self.board.solution = self.board.plan = self.board.facts = None
        if had_engine and BULKY_SECONDS < self.stage.setup < left / UNHURRIED:
            gc.collect()

    def plan_team(self) -> None:
        stage, packing = self.stage, PACKING_SECONDS_PER_ITEM * self.items
        due = stage.began + stage.setup + ALONE_SECONDS + REPAYMENT * packing
        joining = ALONE_SECONDS + 2 * packing + stage.setup
        if self.options.workers != 1 and due + REPAYMENT * joining < stage.ends:
            self.team_due = due

    # The clock.

    def interrupt(self, *_: object) -> None:
        """Ctrl-C ends the search, but not the check of its result or the end of its workers."""
        self.deadline = -NEVER
        if self.searching:
            raise KeyboardInterrupt

    def stop(self, reason: str) -> NoReturn:
        self.stopped = reason
        raise Stop

    def pulse(self) -> None:
        now = perf_counter()
        if self.team is not None:
            self.team.exchange(now)
        self.note_progress()
        self.watch_clock()
        if self.is_unreported and now >= self.report_due:
            self.tell_caller()
        if now >= self.team_due and self.worker is not None:
            from cadenza.solving.portfolio.team import Team

            self.team_due, self.team = NEVER, Team(self.worker)
            # Annealing that is spread over all the time would seem to have stopped improving.
            cooled = self.stage.ends if self.options.patience is None else NEVER
            self.team.start(self.items, self.watch_clock, self.stage.began, cooled)

    def watch_clock(self) -> None:
        now, best = perf_counter(), self.best
        if now >= self.deadline:
            self.stop("time limit" if self.deadline > -NEVER else "interrupt")
        if self.options.stop is not None and self.options.stop():
            self.stop("interrupt")
        if self.worker is not None and (
            self.board.closed or (best is not None and self.agenda.is_over(now, best))
        ):
            raise StageOver
        if self.on_progress is not None and now >= self.shown + PROGRESS_SECONDS:
            self.shown = now
            self.on_progress(*self.objective_and_bound())

    # News.

    def report(self) -> None:
        """The board has a better schedule for the stage, which may be none for the model."""
        assert self.worker is not None
        stage, board = self.stage, self.board
        read = partial(self.worker.values, board.plan or board.solution or [])
        found = Found(self.model, read, stage.claims())
        if self.best is None or stage.prefers(found, self.best):
            stage.gained = perf_counter()
            stage.course.append((stage.gained, board.objective))
            if self.best is not None and stage.may_wait(found, self.best):
                stage.waiting = found
            else:
                self.take(found)
            if self.options.gap is not None:
                self.watch_clock()

    def take(self, found: Found) -> None:
        self.stage.waiting, self.best = None, found
        self.counts["solutions"] += 1
        self.is_unreported = self.options.on_solution is not None
        self.note_progress()
        if self.is_unreported and perf_counter() >= self.report_due:
            self.tell_caller()

    def take_waiting(self) -> None:
        if self.stage.waiting is not None:
            self.take(self.stage.waiting)

    def tell_caller(self) -> None:
        assert self.options.on_solution is not None
        self.is_unreported = False
        if asks_to_stop(self.options.on_solution(self.result())):
            self.stop("callback")
        if perf_counter() >= self.deadline:
            self.watch_clock()
        self.report_due = perf_counter() + self.options.report_every

    def note_progress(self, is_last: bool = False) -> None:
        seconds = perf_counter() - self.began
        if self.log is not None:
            self.log.note(seconds, *self.objective_and_bound(self.stage.level), is_last)
        if self.history.note(seconds, *self.objective_and_bound()) and self.searching:
            self.stop("callback")

    # Results.

    def objective_and_bound(self, level: int = 0) -> tuple[int | None, int | None]:
        best, value = self.best, self.model.as_stated
        bound = self.agenda.bound(level, best)
        return (
            None if best is None else value(best.cost(level)),
            value(bound if -INFINITY < bound < NO_SOLUTION else None),
        )

    def result(self) -> ResultData:
        best, worker = self.best, self.worker
        if best is None:
            status = Status.INFEASIBLE if self.board.bound >= NO_SOLUTION else Status.UNKNOWN
        else:
            is_proved = self.agenda.proves(best, self.agenda.levels)
            status = Status.OPTIMAL if is_proved else Status.FEASIBLE
        values = None if best is None else best.values
        objective, bound = self.objective_and_bound()
        result = ResultData(self.model, status, values, objective, bound, self.stats())
        result.history = self.history.milestones[:]
        if worker is not None and status == Status.INFEASIBLE:
            refuse_if_too_long(worker)
        if best is not None:
            self.judge_bound(result, best)
            if not best.is_checked:
                checked(result)
                best.is_checked = True
        result.model, result.seconds = self.model.original, perf_counter() - self.began
        return result

    def judge_bound(self, result: ResultData, best: Found) -> None:
        """Where the objective gains from any delay, a bound holds only within the solver's time."""
        levels, gap = range(self.stage.level + 1), self.options.gap or 0
        surpluses = [self.agenda.bound(level, best) - best.cost(level) for level in levels]
        if max(surpluses) > 0 and self.wanted_late:
            raise unbounded()
        if surpluses[-1] > 0:
            raise RuntimeError("Cadenza proved a bound that a schedule beats, which is a bug in it")
        if self.worker is not None and -surpluses[-1] <= gap * abs(best.cost(levels[-1])):
            refuse_if_unbounded(result, self.worker)

    def last_result(self) -> ResultData:
        result = self.result()
        is_proved = result.status in (Status.OPTIMAL, Status.INFEASIBLE)
        result.stats["stopped"] = "proved" if is_proved else self.stopped
        if self.log is not None:
            self.log.end(result)
        return result

    def stats(self) -> dict[str, Any]:
        total: dict[str, Any] = {}
        others = [] if self.team is None else self.team.stats()
        for stats in self.counts, *([self.worker.search.stats()] if self.worker else []), *others:
            add_up(total, stats)
        return total | {"workers": max(total["workers"], 1 + len(others))}


def items_in(data: ModelData) -> int:
    """The size of a model, as far as the time to check it or to pickle it goes."""
    uses = sum([len(mode.uses) for task in data.tasks for mode in task.modes])
    return len(data.variables) + len(data.constraints) + uses + sum(map(len, data.setups.values()))


def add_up(total: dict[str, Any], more: dict[str, Any]) -> None:
    for key, value in more.items():
        if isinstance(value, dict):
            add_up(total.setdefault(key, {}), value)
        else:
            total[key] = total[key] + value if key in total else value
