"""What a shop's plan is chosen by."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from cadenza.errors import suggestion
from cadenza.formats.errors import FormatError, quoted
from cadenza.formats.tables.cells.names import word
from cadenza.model.constraints import add_holds
from cadenza.model.data import ModelData
from cadenza.model.functions import total_tardiness
from cadenza.model.linear import Compared, Linear, linear, merged
from cadenza.model.resources.usage import changeover_time
from cadenza.model.tasks import TaskData
from cadenza.model.variables import makespan_of

Lasts = Sequence[tuple[TaskData, int]]  # each order's last task, and the order's release


def _late_orders(model: ModelData, lasts: Lasts) -> Linear:
    return merged(
        (add_holds(model, Compared(task.end, ">", task.due)), task.weight)
        for task, _ in lasts
        if task.due is not None
    )


def _flow_time(_: ModelData, lasts: Lasts) -> Linear:
    released = sum(task.weight * release for task, release in lasts)
    return merged(((task.end, task.weight) for task, _ in lasts), -released)


OBJECTIVES: dict[str, Callable[[ModelData, Lasts], Linear]] = {
    "lateness": lambda model, _: total_tardiness(model),
    "makespan": lambda model, _: linear(makespan_of(model)),
    "late-orders": _late_orders,
    "flow-time": _flow_time,
    "changeovers": lambda model, _: merged((changeover_time(r), 1) for r in list(model.setups)),
}
SYNONYMS = {
    "tardiness": "lateness",
    "weightedlateness": "lateness",
    "weightedtardiness": "lateness",
    "setups": "changeovers",
    "changeover": "changeovers",
    **{word(name): name for name in OBJECTIVES},
}


def objective_names(given: str) -> list[str]:
    """The most important first."""
    names = [name.strip() for name in given.split(",")]
    for name in names:
        if word(name) not in SYNONYMS:
            hint = suggestion(name, OBJECTIVES) or "."
            raise FormatError(
                f"unknown objective {quoted(name)}{hint} Choose from {', '.join(OBJECTIVES)}"
            )
    return list(dict.fromkeys(SYNONYMS[word(name)] for name in names))


def set_objectives(model: ModelData, lasts: Lasts, given: list[str] | None) -> list[str]:
    """Returns the names of those that were set."""
    has_dues = any(task.due is not None for task, _ in lasts)
    names = given or ["lateness"] * has_dues + ["makespan"]
    if not has_dues and names[0] in ("lateness", "late-orders"):
        raise FormatError(f"the objective {names[0]} needs due dates, and no order has one")
    first, *later = (OBJECTIVES[name](model, lasts) for name in names)
    model.set_objective(first, later=tuple(later))
    return names
