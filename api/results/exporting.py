"""A result as records, CSV, JSON or a graph."""

from __future__ import annotations

import json
from datetime import datetime
from itertools import pairwise
from typing import TYPE_CHECKING, Any

from cadenza.errors import ModelError
from cadenza.model.resources import ResourceData
from cadenza.results.data import ResultData
from cadenza.results.wall_time import WallTime

if TYPE_CHECKING:
    from networkx import DiGraph

    from cadenza.model.tasks import TaskData

FORMULA_STARTS = ("=", "+", "-", "@")
DATES = ["starts_at", "ends_at"]


def columns(result: ResultData) -> list[str]:
    dates = [] if result.timeline is None else DATES
    return ["name", "start", "end", "mode", "present", *dates, "resources"]


def records(result: ResultData) -> list[dict[str, Any]]:
    keys = columns(result)
    rows = [{key: getattr(task, key) for key in keys} for task in result.placements()]
    for row in rows:
        row["resources"] = ", ".join(row["resources"])
        for key in DATES:
            if row.get(key) is not None and row[key].tzinfo is not None:
                row[key] = WallTime(row[key])
    return rows


def csv_text(result: ResultData) -> str:
    return "".join(
        ",".join(map(csv_cell, row)) + "\n"
        for row in [columns(result), *(record.values() for record in records(result))]
    )


def csv_cell(value: object) -> str:
    # Not the csv module: before Python 3.13 it leaves a lone \r unquoted when lines end in \n.
    if isinstance(value, datetime):
        return value.isoformat()
    if not isinstance(value, str):
        return "" if value is None else str(value)
    if value.lstrip().startswith(FORMULA_STARTS) or value.startswith(("\t", "\r")):
        value = "'" + value
    return '"' + value.replace('"', '""') + '"' if set(value) & set(',;"\t\r\n') else value


def document(result: ResultData) -> dict[str, Any]:
    """What the JSON text holds. An absent task has null for its start, end and mode."""
    keys = [key for key in columns(result) if key not in ("present", "resources")]
    values = result.values or ()
    named = result.model.variable_named.items()
    return {
        "version": 1,
        "status": result.status.value,
        "objective": result.objective,
        "bound": result.bound,
        "seconds": round(result.seconds, 6),
        "stats": result.stats,
        "tasks": [{key: getattr(task, key) for key in keys} for task in result.placements()],
        "variables": {name: values[var.index] for name, var in named if var.index < len(values)},
    }


def json_text(result: ResultData) -> str:
    return json.dumps(document(result), default=datetime.isoformat)


def precedence_graph(result: ResultData, only: ResourceData | None) -> DiGraph[TaskData]:
    import networkx

    if only is not None:
        if only.owner.identity != result.model.identity:
            raise ModelError(f"{only!r} belongs to another model")
        if only.capacity > 1:
            raise ModelError(f"{only!r} is not unary, so its tasks have no order")
    schedule = result.schedule()
    graph: DiGraph[TaskData] = networkx.DiGraph()
    if only is None:
        graph.add_nodes_from(placed.task for placed in schedule.placed())
    for resource, users in schedule.occupants().items():
        if resource.capacity == 1 and (only is None or only.name == resource.name):
            graph.add_nodes_from(placed.task for placed in users)
            for first, second in pairwise(users):
                graph.add_edge(first.task, second.task)
                graph[first.task][second.task].setdefault("resources", []).append(resource)
    return graph
