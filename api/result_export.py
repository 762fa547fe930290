"""A result as records, CSV, JSON or a graph."""

from __future__ import annotations

import json
from datetime import datetime
from itertools import pairwise
from typing import TYPE_CHECKING, Any

from cadenza.errors import ModelError, instance
from cadenza.resources import Resource
from cadenza.result import Result

if TYPE_CHECKING:
    from networkx import DiGraph

    from cadenza.tasks import Task

FORMULA_STARTS = ("=", "+", "-", "@")


def columns(result: Result) -> list[str]:
    dates = [] if result._timeline is None else ["starts_at", "ends_at"]
    return ["name", "start", "end", "mode", "present", *dates]


def records(result: Result) -> list[dict[str, Any]]:
    keys = columns(result)
    return [{key: getattr(task, key) for key in keys} for task in result.tasks]


def csv_text(result: Result) -> str:
    return "".join(
        ",".join(map(_cell, row)) + "\n"
        for row in [columns(result), *(record.values() for record in records(result))]
    )


def _cell(value: object) -> str:
    # Not the csv module: before Python 3.13 it leaves a lone \r unquoted when lines end in \n.
    if isinstance(value, datetime):
        return value.isoformat()
    if not isinstance(value, str):
        return "" if value is None else str(value)
    if value.lstrip().startswith(FORMULA_STARTS) or value[0] in "\t\r":
        value = "'" + value
    return '"' + value.replace('"', '""') + '"' if set(value) & set(',;"\t\r\n') else value


def document(result: Result) -> dict[str, Any]:
    """What the JSON text holds. An absent task has null for its start, end and mode."""
    keys = [key for key in columns(result) if key != "present"]
    values = result._values or ()
    named = result._model._data.variable_named.items()
    return {
        "version": 1,
        "status": result.status.value,
        "objective": result.objective,
        "bound": result.bound,
        "seconds": round(result.seconds, 6),
        "stats": result.stats,
        "tasks": [{key: getattr(task, key) for key in keys} for task in result.tasks],
        "variables": {name: values[var._index] for name, var in named if var._index < len(values)},
    }


def json_text(result: Result) -> str:
    return json.dumps(document(result), default=datetime.isoformat)


def precedence_graph(result: Result, only: Resource | None) -> DiGraph[Task]:
    import networkx

    if only is not None:
        if instance(only, Resource, "the resource")._owner.identity != result._model._data.identity:
            raise ModelError(f"{only!r} belongs to another model")
        if only.capacity > 1:
            raise ModelError(f"{only!r} is not unary, so its tasks have no order")
    schedule = result._schedule()
    graph: DiGraph[Task] = networkx.DiGraph()
    if only is None:
        graph.add_nodes_from(placed.task for placed in schedule.placed())
    for resource, users in schedule.occupants().items():
        if resource.capacity == 1 and (only is None or only.name == resource.name):
            graph.add_nodes_from(placed.task for placed in users)
            for first, second in pairwise(users):
                graph.add_edge(first.task, second.task)
                graph[first.task][second.task].setdefault("resources", []).append(resource)
    return graph
