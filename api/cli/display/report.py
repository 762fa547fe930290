"""A result for people to read. It is plain text, so no name can be taken for markup."""

import sys
from collections.abc import Container
from itertools import islice

from cadenza.errors import printable
from cadenza.model.data import ModelData
from cadenza.model.tasks import ModeData, TaskData
from cadenza.results.data import ResultData, Status, relative_gap
from cadenza.results.schedule import Schedule

BAR_CELLS = 40
MOST_PAUSES = 3
WIDEST_ALIGNED = 40  # a longer cell is printed whole, but does not widen its column
NUMERIC = ("start", "end", "mode")


def report(result: ResultData) -> str:
    """The schedule, and below it the verdict, which thus stays on the screen."""
    rows = []
    if result.has_schedule:
        schedule = result.schedule()
        length = max([1, *(placed.end for placed in schedule.placed())])
        rows = [_row(task, schedule, length) for task in result.tasks]
    titles = ("task", *NUMERIC, "time", "uses", "pauses")
    table = {title: [row.get(title, "") for row in rows] for title in titles}
    return "\n".join([*aligned(table, NUMERIC), verdict(result)])


def verdict(result: ResultData) -> str:
    objective, bound, took = result.objective, result.bound, f"{result.seconds:.2f} s"
    if result.status == Status.INFEASIBLE:
        return f"infeasible: no schedule exists, {took}"
    limit = (
        "" if bound is None else f", {'upper' if result.model.maximize else 'lower'} bound {bound}"
    )
    if result.status == Status.UNKNOWN:
        return f"unknown: no schedule was found in time{limit}, {took}"
    if result.model.objective is None:
        return f"{result.status}: a schedule that meets all the rules, {took}"
    values = " then ".join(map(str, result.objectives or [objective]))
    found = f"{result.status}: {objective_name(result.model)} {values}"
    if result.status == Status.OPTIMAL or bound is None:
        return f"{found}, {took}"
    return f"{found}{limit}, gap {gap(objective, bound)}, {took}"


def objective_name(model: ModelData) -> str:
    form = model.objective
    is_makespan = form is None or (form.terms == ((model.makespan, 1),) and not form.constant)
    return "makespan" if is_makespan else "objective"


def conflict(names: list[str]) -> str:
    return "\n  ".join(["These rules cannot all hold:", *map(printable, names)])


def gap(objective: int | None, bound: int | None) -> str:
    if objective is None or bound is None:
        return "-"
    return f"{relative_gap(objective, bound):.1%}"


def _row(task: TaskData, schedule: Schedule, length: int) -> dict[str, str]:
    placed, name = schedule.place(task), printable(task.name)
    if placed is None:
        return {"task": name, "uses": "(left out)"}
    _, start, end, mode = placed
    uses = [r.name if r.capacity == 1 else f"{r.name}:{n}" for r, n in mode.uses.items() if n]
    return {
        "task": name,
        "start": str(start),
        "end": str(end),
        "mode": str(schedule.mode(task)) if len(task.modes) > 1 else "",
        "time": _bar(mode, start, end, length),
        "uses": printable(" ".join(uses)),
        "pauses": _pauses(mode, start, end),
    }


def _bar(mode: ModeData, start: int, end: int, length: int) -> str:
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


def _pauses(mode: ModeData, start: int, end: int) -> str:
    if mode.calendar is None:
        return ""
    found = islice(mode.calendar.breaks_between(start, end), MOST_PAUSES + 1)
    return " ".join(f"{a}-{b}" if k < MOST_PAUSES else "..." for k, (a, b) in enumerate(found))


def aligned(table: dict[str, list[str]], numeric: Container[str]) -> list[str]:
    """Cells by title, as lines. Columns that are empty throughout are left out."""
    columns = []
    for title, body in table.items():
        if any(body):
            cells = [title, *body]
            widths = [len(cell) if title == "time" else _width(cell) for cell in cells]
            widest = max(width for width in widths if width <= WIDEST_ALIGNED)
            padded = zip(cells, (" " * (widest - width) for width in widths), strict=True)
            columns.append([pad + cell if title in numeric else cell + pad for cell, pad in padded])
    lines = ["  ".join(cells).rstrip() for cells in zip(*columns, strict=True)]
    return [*lines, ""] if lines else []


def _width(text: str) -> int:
    if text.isascii():
        return len(text)
    from rich.cells import cell_len

    return cell_len(text)
