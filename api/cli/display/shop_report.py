"""A shop's plan on the terminal, with dates and without solver lore."""

from __future__ import annotations

from typing import Any

from cadenza.cli.display.report import aligned
from cadenza.errors import printable
from cadenza.formats.plans import columns
from cadenza.formats.plans.matching import Placement
from cadenza.model.tasks import TaskData
from cadenza.results.data import ResultData
from cadenza.results.plan import summarise
from cadenza.results.plan.data import Plan
from cadenza.time.wording import time_words

OPERATIONS = ("Order", "Operation", "Machine", "Start", "End", "Changeover", "Lateness")
ORDERS = ("Order", "Promised", "Planned finish", "Lateness")
MOST_LATE_ORDERS = 20
LONGER = "With --time-limit it searches for as many seconds as you give."
STOPS = {
    "no progress": "The search stopped by itself, as the plan had stopped improving.",
    "time limit": "The search stopped at its time limit.",
    "gap": "The search stopped, as the plan is within --gap of the best possible.",
    "interrupt": "The search was stopped by Ctrl-C.",
}


def report(
    result: ResultData, before: dict[TaskData, Placement], written: list[str], has_time_limit: bool
) -> str:
    """The operations are listed only if no file has them. The rest stays on the screen."""
    ending = _changes(result, before) + why_it_stopped(result, has_time_limit)
    ending += [printable(f"Wrote {path}") for path in written]
    return "\n".join([*_plan(result, not written), "", *ending]).rstrip()


def _plan(result: ResultData, in_full: bool) -> list[str]:
    plan = summarise(result)
    lines = _table(plan, columns.operations(plan), OPERATIONS) if in_full else []
    late = sorted(
        (own for own in plan.orders if own.lateness), key=lambda own: -(own.lateness or 0)
    )
    plan.orders = late[:MOST_LATE_ORDERS]
    if late:
        title = "Late orders" if late == plan.orders else f"The {MOST_LATE_ORDERS} latest orders"
        lines += [f"{title}:", *_table(plan, columns.orders(plan), ORDERS)]
    width = max(len(figure.label) for figure in plan.figures)
    return lines + [f"{figure.label:{width}}  {figure.text}" for figure in plan.figures]


def why_it_stopped(result: ResultData, has_time_limit: bool) -> list[str]:
    reason = result.stats.get("stopped")
    if reason not in STOPS or not result.has_schedule:
        return []
    more = reason in ("no progress", "time limit") and not has_time_limit
    if more and reason == "time limit":
        return ["The search stopped by itself, after the usual time.", LONGER]
    return [STOPS[reason]] + [LONGER] * more


def _changes(result: ResultData, before: dict[TaskData, Placement]) -> list[str]:
    if not before or not result.has_schedule:
        return []
    now = {task: result.placement(task) for task in before}
    moved = sum(
        (now[task].start, now[task].mode) != (old.start, old.mode) for task, old in before.items()
    )
    others = sum(now[task].mode != old.mode for task, old in before.items())
    return [
        f"Of {len(before):,} operations in the earlier plan, {moved:,} moved, "
        f"{others:,} of them to another machine."
    ]


def _table(plan: Plan, table: list[columns.Column], titles: tuple[str, ...]) -> list[str]:
    def text(column: columns.Column, value: Any) -> str:
        if value is None or (column.kind == "length" and not value):
            return ""
        if column.kind in ("moment", "due") and titles is ORDERS:
            return plan.clock.moment_text(value, closing=True)
        if column.kind == "moment":
            return time_words(plan.clock.timeline, value)
        return plan.clock.length_text(value) if column.kind == "length" else printable(value)

    shown = [column for column in table if column.title in titles and column.kind != "carried"]
    cells = {own.title.lower(): [text(own, value) for value in own.values] for own in shown}
    return aligned(cells, [own.title.lower() for own in shown if own.kind != "text"])
