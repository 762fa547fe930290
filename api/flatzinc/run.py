"""One run of the solver on a FlatZinc text: the search that the flags ask for, and its output."""

from __future__ import annotations

import gc
import sys
from collections.abc import Callable
from contextlib import suppress
from time import perf_counter

from attrs import frozen

from cadenza.flatzinc import answers
from cadenza.flatzinc.annotations import Search, searches
from cadenza.flatzinc.flat.unbounded import Box
from cadenza.flatzinc.preparation import nothing_outside, restate, shown_forms
from cadenza.flatzinc.reading.parser import parse
from cadenza.flatzinc.reading.program import Program
from cadenza.flatzinc.stating.statement import Statement
from cadenza.results.data import ResultData, Status
from cadenza.solving.options import Options, Phase
from cadenza.solving.solve import solve

REPORT_SECONDS_PER_ITEM = 5e-5  # between intermediate solutions, each of which is checked


@frozen
class Flags:
    all: bool = False
    intermediate: bool = False
    count: int = 0  # of solutions; 0 for no limit
    free: bool = False
    workers: int = 1
    seed: int = 0
    statistics: bool = False
    seconds: float | None = None
    verbose: bool = False


class Stopped(BaseException):
    """Ends the preparation of a model, which never asks whether it should stop."""


class Run:
    def __init__(self, flags: Flags, write: Callable[[str], object], began: float) -> None:
        self.flags, self.write, self.began = flags, write, began
        self.is_preparing = self.is_stopped = False
        self.program, self.box = Program(""), Box()
        self.printed = 0
        self.last: ResultData | None = None  # that was printed
        self.figures: dict[str, float | None] = {}

    def stop(self, *_: object) -> None:
        """A handler for signals. What has been found is still printed."""
        self.is_stopped = True
        if self.is_preparing:
            self.is_preparing = False
            raise Stopped

    def solve(self, read: Callable[[], str]) -> None:
        """Raises FormatError for a bad file, and ModelError for numbers that are too large."""
        is_complete, collects = False, gc.isenabled()
        with suppress(Stopped):
            try:
                gc.disable()  # all that is made from here on stays
                self.is_preparing = True
                prepared = None if self.is_stopped else self.prepare(read())
            finally:
                self.is_preparing = False
                if collects:
                    gc.enable()
            self.figures["initTime"] = (ready := perf_counter() - self.began)
            is_complete = not self.is_stopped and (prepared is None or self.search(*prepared))
            self.figures["solveTime"] = perf_counter() - self.began - ready
        if is_complete and self.is_proof():
            self.write(answers.COMPLETE if self.printed else answers.UNSATISFIABLE)
        elif not self.printed:
            self.write(answers.UNKNOWN)
        if self.flags.statistics:
            self.write(answers.statistics({"solutions": self.printed, **self.figures}))

    @property
    def enumerates(self) -> bool:
        return self.program.objective is None and (self.flags.all or self.flags.count > 1)

    def prepare(self, text: str) -> tuple[Statement, tuple[Phase, ...]] | None:
        program = self.program = parse(text)
        stated = list(searches(program.annotations))
        kept = [] if self.flags.free else [item for search in stated for item in search.items]
        statement = restate(program, kept + shown_forms(program) * self.enumerates, self.box)
        if statement is None:
            return None
        if self.flags.verbose:
            counts = f"{len(program.names)} variables and {len(program.constraints)} constraints"
            print(f"% {counts} became {statement.data!r}", file=sys.stderr)
        return statement, self.phases(statement, stated)

    def phases(self, statement: Statement, stated: list[Search]) -> tuple[Phase, ...]:
        """In a free search they are only advice, which a schedule does better without."""
        if self.flags.free and (statement.data.tasks or self.enumerates):
            return ()
        phases = []
        for items, pick, value in stated:
            forms = [statement.branchable(item, not self.flags.free) for item in items]
            phases.append(Phase(tuple(filter(None, forms)), pick, value))
        return tuple(phase for phase in phases if phase.items)

    def search(self, statement: Statement, phases: tuple[Phase, ...]) -> bool:
        """Whether it has seen all that there is."""
        data = statement.data
        self.figures |= {
            "variables": len(data.variables),
            "tasks": len(data.tasks),
            "resources": len(data.resources),
        }
        if self.enumerates:
            return self.enumerate(statement, phases)
        flags, is_optimising = self.flags, data.objective is not None
        is_followed = bool(phases) and not flags.free
        lists = is_optimising and (flags.all or flags.intermediate or flags.count > 0)
        pause = REPORT_SECONDS_PER_ITEM * (len(data.variables) + len(data.constraints))
        options = Options(
            time_limit=self.seconds_left(),
            workers=flags.workers,
            seed=flags.seed,
            on_solution=(lambda result: self.show(statement, result)) if lists else None,
            log=sys.stderr if flags.verbose else None,
            stop=lambda: self.is_stopped,
            report_every=0.0 if is_followed or flags.count else pause,
            phases=phases,
            phases_advise=flags.free,
        )
        result = solve(data, options)
        is_news = self.last is None or self.last.objective != result.objective
        if result.has_schedule and is_news and not self.has_enough():
            self.show(statement, result)
            is_news = False
        self.count(result)
        is_optimal = is_optimising and result.status is Status.OPTIMAL and not is_news
        return is_optimal or result.status is Status.INFEASIBLE

    def enumerate(self, statement: Statement, phases: tuple[Phase, ...]) -> bool:
        from cadenza.solving.enumeration import solutions

        distinct_on, seconds = statement.distinguishing(), self.seconds_left()
        with suppress(TimeoutError):
            for result in solutions(
                statement.data,
                seconds,
                phases=phases,
                distinct_on=distinct_on,
                stop=lambda: self.is_stopped,
                seed=self.flags.seed,
            ):
                self.count(result)
                if self.show(statement, result):
                    return False
            return True
        return False

    def seconds_left(self) -> float | None:
        limit = self.flags.seconds
        return None if limit is None else max(0.0, self.began + limit - perf_counter())

    def has_enough(self) -> bool:
        return 0 < self.flags.count <= self.printed

    def show(self, statement: Statement, result: ResultData) -> bool:
        """True if no more are wanted."""
        self.write(answers.solution(self.program.outputs, statement.values(result)))
        self.printed, self.last = self.printed + 1, result
        return self.has_enough()

    def count(self, result: ResultData) -> None:
        self.figures |= {
            "nodes": result.stats.get("decisions"),
            "failures": result.stats.get("conflicts"),
            "restarts": result.stats.get("restarts"),
            "objective": result.objective,
            "objectiveBound": None if self.box else result.bound,
        }

    def is_proof(self) -> bool:
        best = None if self.last is None else self.last.objective
        if nothing_outside(self.program, self.box, best, self.enumerates and self.printed > 0):
            return True
        names = self.program.names
        var = min(self.box)
        name, (low, high) = names[var] if var < len(names) else "a variable", self.box[var]
        self.write(f"% {name} is too wide, and was searched only from {low} to {high}\n")
        return False
