"""The tables of a plan, which the workbook, the CSV file and the terminal all show."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from datetime import date, datetime, timedelta
from typing import Any, Literal, NamedTuple

from cadenza.formats.tables.cells.names import word
from cadenza.formats.tables.headings import heading_of
from cadenza.model.resources import ResourceData
from cadenza.results.plan.data import Operation, Plan

Kind = Literal["text", "carried", "number", "moment", "due", "length", "share"]


class Column(NamedTuple):
    """Moments and lengths are in periods, and None is an empty cell."""

    title: str
    kind: Kind
    values: list[Any]


def operations(plan: Plan) -> list[Column]:
    """By start."""
    rows = plan.operations
    columns = _table(
        rows,
        ("Order", "text", lambda own: own.order),
        ("Operation", "text", lambda own: own.step),
        ("Machine", "text", lambda own: uses_in_words(own, True)),
        ("Start", "moment", lambda own: own.start),
        ("End", "moment", lambda own: own.end),
        ("Duration", "length", lambda own: own.work),
        ("Changeover", "length", lambda own: own.changeover),
        ("Due", "due", lambda own: own.due),
        ("Lateness", "length", lambda own: own.lateness),
        ("Also needs", "text", lambda own: uses_in_words(own, False)),
        ("Family", "text", lambda own: own.task.family),
    )
    optional = ("Also needs", "Family")
    columns = [own for own in columns if own.title not in optional or any(own.values)]
    columns += _carried([own.task.columns or {} for own in rows], columns)
    return [*columns, Column("Task", "text", [own.name for own in rows])]


def orders(plan: Plan) -> list[Column]:
    columns = _table(
        plan.orders,
        ("Order", "text", lambda own: own.name),
        ("Start", "moment", lambda own: own.start),
        ("Promised", "due", lambda own: own.due),
        ("Planned finish", "moment", lambda own: own.finish),
        ("Lateness", "length", lambda own: own.lateness),
        ("Status", "text", lambda own: None if own.due is None else _status(own.lateness)),
        ("Weight", "number", lambda own: own.weight / own.operations[0].task.owner.weight_scale),
        ("Family", "text", lambda own: own.family),
    )
    columns = [own for own in columns if own.title != "Family" or any(own.values)]
    notes = [[each.task.columns or {} for each in own.operations] for own in plan.orders]
    varying = {k for own in notes for row in own for k in row if row[k] != own[0].get(k)}
    shared = [{k: text for k, text in own[0].items() if k not in varying} for own in notes]
    return columns + _carried(shared, columns)


def loads(plan: Plan) -> list[Column]:
    return _table(
        plan.loads,
        ("Machine", "text", lambda own: own.name),
        ("Capacity", "number", lambda own: own.capacity),
        ("Operations", "number", lambda own: len(own.operations)),
        ("Busy", "length", lambda own: own.busy),
        ("Changing over", "length", lambda own: own.changing),
        ("Available", "length", lambda own: own.available),
        ("Load", "share", lambda own: own.utilisation),
    )


def machine_of(operation: Operation) -> ResourceData | None:
    """An operation from tables keeps its own machine through breaks, unlike what it also needs."""
    return min(operation.machines, key=lambda own: not own.held_in_breaks, default=None)


def use_in_words(use: tuple[ResourceData, int]) -> str:
    resource, amount = use
    return resource.name if amount == 1 else f"{resource.name}:{amount}"


def uses_in_words(operation: Operation, of_machine: bool) -> str:
    """The cell "machine", or else "also needs"."""
    uses, machine = operation.uses, machine_of(operation)
    if operation.start == operation.end:  # it occupies nothing, so any of its machines will do
        idle = next((mode.uses for mode in operation.task.modes if mode.duration == 0), {})
        uses = {resource: amount for resource, amount in idle.items() if amount}
        machine = next(iter(uses), None)
    return "; ".join(use_in_words(use) for use in uses.items() if (use[0] is machine) == of_machine)


def moment_cell(plan: Plan, time: int) -> datetime | str | int:
    """An hour that the clocks show twice is text, with its offset, the second time."""
    moment, timeline = plan.clock.moment(time), plan.clock.timeline
    if isinstance(moment, datetime) and moment.fold and timeline is not None:
        return timeline.to_datetime(time).isoformat(" ")
    return moment


def due_cell(plan: Plan, time: int) -> date | str | int:
    """The end of a day is shown as that day, as the planner writes it."""
    moment = moment_cell(plan, time)
    if isinstance(moment, datetime) and moment.time() == datetime.min.time():
        return moment.date() - timedelta(1)
    return moment


def length_cell(plan: Plan, periods: int) -> float:
    """In minutes, if the plan has dates."""
    if plan.clock.timeline is None:
        return periods
    minutes = periods * plan.clock.timeline.unit.total_seconds() / 60
    return int(minutes) if minutes.is_integer() else round(minutes, 4)


def heading(plan: Plan, column: Column) -> str:
    return column.title + " (min)" * (column.kind == "length" and plan.clock.timeline is not None)


def _status(lateness: int | None) -> str:
    return "late" if lateness else "on time"


def _table(rows: Sequence[Any], *columns: tuple[str, Kind, Callable[[Any], Any]]) -> list[Column]:
    return [Column(title, kind, list(map(value, rows))) for title, kind, value in columns]


def _carried(rows: list[dict[str, str]], ours: list[Column]) -> list[Column]:
    """The planner's own columns. One that could be taken for ours is marked as theirs."""
    taken = {word(column.title) for column in ours}

    def title(name: str) -> str:
        meaning = heading_of(name, "plan")
        return f"Your {name}" if word(name) in taken or (meaning and not meaning.doubt) else name

    names = {name: None for row in rows for name in row}
    return [Column(title(name), "carried", [row.get(name) for row in rows]) for name in names]
