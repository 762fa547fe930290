"""The Gantt chart and the load plot of a result."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from cadenza.charts.canvas import WIDTH, Canvas
from cadenza.charts.drawing import Drawing
from cadenza.charts.lettering import label
from cadenza.charts.rows import order_rows, resource_rows, task_rows
from cadenza.charts.style import COLOURS, INK, usual_colouring, usual_rows
from cadenza.errors import ModelError, suggestion
from cadenza.model.resources import ResourceData
from cadenza.results.data import ResultData
from cadenza.results.plan import summarise
from cadenza.results.plan.data import Load, Operation, Plan
from cadenza.results.plan.loads import profile
from cadenza.time.calendars import Interval
from cadenza.time.reading import Time, due_of, start_of

if TYPE_CHECKING:
    from matplotlib.figure import Figure

MOST_PANELS = 40


def gantt(
    result: ResultData,
    by: str | None = None,
    color: str | None = None,
    start: Time | None = None,
    end: Time | None = None,
    resources: Sequence[ResourceData | str] | None = None,
) -> Figure:
    if by not in (None, "order", "resource", "task"):
        raise ModelError(f"by is 'order', 'resource' or 'task', not {by!r}")
    if color not in (None, "order", "family"):
        raise ModelError(f"color is 'order' or 'family', not {color!r}")
    plan = _plan(result)
    first, last = window = _window(plan, start, end)
    chosen = None if resources is None else _chosen(result, plan, resources)
    users = {each for load in chosen or () for each in load.operations}

    def shown(each: Operation) -> bool:
        in_view = (
            each.start < last and each.end > first
        ) or first <= each.start == each.end <= last
        return in_view and (chosen is None or each in users)

    # Unless all resources are asked for, a crew does not repeat the bars of its machines.
    loads = chosen or [load for load in plan.loads if by or not _only_assists(load)]
    by = by or ("resource" if chosen else usual_rows(plan))
    if by == "resource":
        rows = resource_rows(plan, loads, shown)
    else:
        rows = order_rows(plan, shown) if by == "order" else task_rows(plan, shown)
    drawing = Drawing(plan, rows, by, color or usual_colouring(plan), window)
    drawing.draw()
    return drawing.canvas.figure


def load_plot(result: ResultData) -> Figure:
    plan = _plan(result)
    count = len(plan.loads)
    if not 1 <= count <= MOST_PANELS:
        raise ModelError(f"a load plot shows 1 to {MOST_PANELS} resources, not {count}")
    size = WIDTH, min(1.1 * count, 0.5 * count + 4) + 1.1
    canvas = Canvas(plan, size, (0, max(1, plan.end)), [load.name for load in plan.loads])
    for axes, load in zip(canvas.panels(count), plan.loads, strict=True):
        top = 1.15 * max(1, load.capacity)
        canvas.shade(axes, load.resource.calendar, 0, top)
        canvas.paint(axes)
        times, amounts = zip(*profile(load), strict=True)
        axes.fill_between(times, amounts, step="post", color=COLOURS[0], linewidth=0, zorder=2)
        steps = [*load.steps, (max(canvas.end, load.steps[-1][0]), load.steps[-1][1])]
        axes.step(*zip(*steps, strict=True), where="post", color=INK, linewidth=1, linestyle="--")
        axes.set_ylim(0, top)
        axes.set_yticks(sorted({0, load.capacity}))
        style = canvas.lettering.style(10)
        axes.set_ylabel(label(load.name), rotation=0, ha="right", va="center", **style)
    return canvas.figure


def _plan(result: ResultData) -> Plan:
    result.schedule()  # which refuses a result that has none
    return summarise(result)


def _only_assists(load: Load) -> bool:
    return bool(load.operations) and not any(
        load.resource in each.machines for each in load.operations
    )


def _window(plan: Plan, start: Time | None, end: Time | None) -> Interval:
    """Left open, it reaches from time 0 to the end, and to the due dates that come soon after."""
    timeline = plan.clock.timeline
    first = 0 if start is None else start_of(timeline, start, "the start of the chart", "down")
    if end is None:
        dues = [each.due for each in plan.operations if each.due is not None]
        last = max([1, plan.end, *(due for due in dues if due <= 1.25 * plan.end)])
    else:
        last = due_of(timeline, end, "the end of the chart")
    if first >= last:
        since, until = plan.clock.moment_text(first), plan.clock.moment_text(last, True)
        raise ModelError(f"the chart would start at {since}, but end at {until}")
    return first, last


def _chosen(result: ResultData, plan: Plan, resources: Sequence[ResourceData | str]) -> list[Load]:
    loads, chosen = {load.name: load for load in plan.loads}, []
    for resource in resources:
        if not isinstance(resource, str) and resource.owner.identity != result.model.identity:
            raise ModelError(f"{resource!r} belongs to another model")
        name = resource if isinstance(resource, str) else resource.name
        if name not in loads:
            raise ModelError(f"the result has no resource {name!r}{suggestion(name, loads)}")
        chosen.append(loads[name])
    if not chosen:
        raise ModelError("resources must not be empty")
    return list(dict.fromkeys(chosen))
