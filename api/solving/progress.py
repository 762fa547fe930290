"""The course of a solve: its history, its log, and the calls of `on_bound`."""

from __future__ import annotations

from typing import TYPE_CHECKING, TextIO

from cadenza.errors import is_boolean
from cadenza.results.data import Milestone, relative_gap

if TYPE_CHECKING:
    from cadenza.model.data import ModelData
    from cadenza.results.data import ResultData
    from cadenza.solving.options import Options

# Between two rows of the log: at least so many seconds, and this share of those that have passed.
PAUSE_SECONDS, PAUSE_SHARE = 0.05, 0.05
ROW = "{:>9}  {:>14}  {:>14}  {:>8}"


class History:
    """Of the first objective."""

    def __init__(self, options: Options) -> None:
        self.on_bound = options.on_bound
        self.milestones: list[Milestone] = []
        self.last: tuple[int | None, int | None] = None, None

    def note(self, seconds: float, objective: int | None, bound: int | None) -> bool:
        """Whether `on_bound` asks to stop."""
        if (objective, bound) == self.last:
            return False
        before, self.last = self.last[1], (objective, bound)
        self.milestones.append(Milestone(seconds, objective, bound))
        if self.on_bound is None or bound is None or bound == before:
            return False
        return asks_to_stop(self.on_bound(bound))


def asks_to_stop(answer: object) -> bool:
    return is_boolean(answer) and bool(answer)


class Log:
    """A row for each change, but for those that come too fast to read."""

    def __init__(self, stream: TextIO, model: ModelData, options: Options) -> None:
        self.stream, self.count = stream, len(model.objectives)
        self.shown: tuple[int | None, int | None] = None, None
        self.due = 0.0
        sizes = {
            "task": len(model.tasks),
            "resource": len(model.resources),
            "constraint": len(model.constraints),
        }
        limit = "" if options.time_limit is None else f", for at most {options.time_limit:g} s"
        self.write(f"Solving {', '.join(counted(n, kind) for kind, n in sizes.items())}{limit}")
        if self.count:
            self.write(ROW.format("seconds", "objective", "bound", "gap"))

    def write(self, line: str) -> None:
        self.stream.write(line + "\n")
        if hasattr(self.stream, "flush"):
            self.stream.flush()

    def begin(self, level: int) -> None:
        self.shown, self.due = (None, None), 0.0
        if self.count > 1:
            self.write(f"Objective {level + 1} of {self.count}")

    def note(
        self, seconds: float, objective: int | None, bound: int | None, is_last: bool = False
    ) -> None:
        is_first = self.shown[0] is None and objective is not None
        if (objective, bound) == self.shown or not (seconds >= self.due or is_first or is_last):
            return
        self.shown = objective, bound
        self.due = seconds + max(PAUSE_SECONDS, PAUSE_SHARE * seconds)
        gap = None if objective is None or bound is None else relative_gap(objective, bound)
        cells = ["-" if value is None else value for value in (objective, bound)]
        self.write(ROW.format(f"{seconds:.2f}", *cells, "-" if gap is None else f"{gap:.2%}"))

    def end(self, result: ResultData) -> None:
        stats = result.stats
        found = (
            f"{counted(stats['solutions'], 'solution')} by {counted(stats['workers'], 'worker')}"
        )
        why = "" if stats["stopped"] == "proved" else f"; stopped by: {stats['stopped']}"
        self.write(f"{result.verdict()}; {found}{why}")


def counted(number: int, thing: str) -> str:
    return f"{number:,} {thing}{'s' * (number != 1)}"
