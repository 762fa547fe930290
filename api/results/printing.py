"""A result as a table of plain text."""

from __future__ import annotations

from cadenza.errors import printable
from cadenza.results.data import ResultData, TaskResult
from cadenza.time.timeline import Timeline
from cadenza.time.wording import time_words

MOST_ROWS = 60  # beyond this, the middle of the schedule is left out
WIDEST_ALIGNED = 40  # a longer cell is printed whole, but does not widen its column


def table(result: ResultData) -> str:
    """The verdict, then the tasks by start, with the absent ones last."""
    tasks = sorted(result.placements(), key=lambda task: (not task.present, task.start or 0))
    if not tasks:
        return "\n".join([repr(result), *_variables(result)])
    hidden = max(0, len(tasks) - MOST_ROWS)
    if hidden:
        del tasks[MOST_ROWS // 2 : -MOST_ROWS // 2]
    rows = [("task", "start", "end", "resources" * any(task.resources for task in tasks))]
    rows += [_row(task, result.timeline) for task in tasks]
    name, start, end = (min(WIDEST_ALIGNED, max(len(row[k]) for row in rows)) for k in range(3))
    lines = [f"{a:{name}}  {b:>{start}}  {c:>{end}}  {d}".rstrip() for a, b, c, d in rows]
    if hidden:
        lines.insert(1 + MOST_ROWS // 2, f"... {hidden:,} more; to_records() has them all")
    return "\n".join([repr(result), *lines, *_variables(result)])


def _row(task: TaskResult, timeline: Timeline | None) -> tuple[str, str, str, str]:
    if task.start is None or task.end is None:
        return printable(task.name), "absent", "", ""
    start, end = time_words(timeline, task.start), time_words(timeline, task.end)
    return printable(task.name), start, end, printable(", ".join(task.resources))


def _variables(result: ResultData) -> list[str]:
    values = result.values or ()
    named = [var for var in result.model.variable_named.values() if var.index < len(values)]
    lines = [f"{printable(var.name)} = {values[var.index]}" for var in named[:MOST_ROWS]]
    return lines + [f"... {len(named) - MOST_ROWS:,} more variables"] * (len(named) > MOST_ROWS)
