"""A result for people to read. It is plain text, so no name can be taken for markup."""

import sys
from itertools import islice

from cadenza.formats.errors import printable
from cadenza.handles.modes import Mode
from cadenza.handles.tasks import Task
from cadenza.public.model import Model
from cadenza.public.result import Result
from cadenza.results.data import Status

BAR_CELLS = 40
MOST_PAUSES = 3
WIDEST_ALIGNED = 40  # a longer cell is printed whole, but does not widen its column
NUMERIC = ("start", "end", "mode")


def report(model: Model, result: Result) -> str:
    """The schedule, and below it the verdict, which thus stays on the screen."""
    rows = [_row(task, result) for task in model.tasks] if result.has_schedule else []
    return "\n".join([*_table(rows), verdict(result)])


def verdict(result: Result) -> str:
    objective, bound, took = result.objective, result.bound, f"{result.seconds:.2f} s"
    if result.status == Status.INFEASIBLE:
        return f"infeasible: no schedule exists, {took}"
    lower = "" if bound is None else f", lower bound {bound}"
    if result.status == Status.UNKNOWN:
        return f"unknown: no schedule was found in time{lower}, {took}"
    if result.status == Status.OPTIMAL or bound is None:
        return f"{result.status}: makespan {objective}, {took}"
    return f"feasible: makespan {objective}{lower}, gap {gap(objective, bound)}, {took}"


def conflict(names: list[str]) -> str:
    return "\n  ".join(["These rules cannot all hold:", *map(printable, names)])


def gap(objective: int | None, bound: int | None) -> str:
    if objective is None or bound is None:
        return "-"
    return f"{abs(objective - bound) / max(abs(objective), 1):.1%}"


def _row(task: Task, result: Result) -> dict[str, str]:
    placed, name = result[task], printable(task.name)
    if placed.start is None or placed.end is None or placed.mode is None:
        return {"task": name, "uses": "(left out)"}
    mode = task.modes[placed.mode]
    uses = [r.name if r.capacity == 1 else f"{r.name}:{n}" for r, n in mode.uses.items() if n]
    return {
        "task": name,
        "start": str(placed.start),
        "end": str(placed.end),
        "mode": str(placed.mode) if len(task.modes) > 1 else "",
        "time": _bar(mode, placed.start, placed.end, max(result.objective or 0, placed.end, 1)),
        "uses": printable(" ".join(uses)),
        "pauses": _pauses(mode, placed.start, placed.end),
    }


def _bar(mode: Mode, start: int, end: int, length: int) -> str:
    """The task on a line from 0 to `length`: solid where it works, dotted where it pauses."""
    unicode = (getattr(sys.stdout, "encoding", None) or "").lower().startswith("utf")
    working, paused, instant = "█·|" if unicode else "#.|"
    cells = min(BAR_CELLS, length)
    first, last = min(start * cells // length, cells - 1), -(-end * cells // length)
    if start == end:
        return (" " * first + instant).ljust(cells)
    bar = working * (last - first)
    if mode.calendar is not None:
        inner = [-(-cell * length // cells) for cell in range(first + 1, last)]
        work = [mode.calendar.working_time(time) for time in (start, *inner, end)]
        bar = "".join(working if work[k] < work[k + 1] else paused for k in range(last - first))
    return (" " * first + bar).ljust(cells)


def _pauses(mode: Mode, start: int, end: int) -> str:
    if mode.calendar is None:
        return ""
    found = islice(mode.calendar.breaks_between(start, end), MOST_PAUSES + 1)
    return " ".join(f"{a}-{b}" if k < MOST_PAUSES else "..." for k, (a, b) in enumerate(found))


def _table(rows: list[dict[str, str]]) -> list[str]:
    """Columns that are empty throughout are left out."""
    columns = []
    for title in ("task", *NUMERIC, "time", "uses", "pauses"):
        cells = [title, *(row.get(title, "") for row in rows)]
        if any(cells[1:]):
            widths = [len(cell) if title == "time" else _width(cell) for cell in cells]
            widest = max(width for width in widths if width <= WIDEST_ALIGNED)
            padded = zip(cells, (" " * (widest - width) for width in widths), strict=True)
            columns.append([pad + cell if title in NUMERIC else cell + pad for cell, pad in padded])
    lines = ["  ".join(cells).rstrip() for cells in zip(*columns, strict=True)]
    return [*lines, ""] if lines else []


def _width(text: str) -> int:
    if text.isascii():
        return len(text)
    from rich.cells import cell_len

    return cell_len(text)
