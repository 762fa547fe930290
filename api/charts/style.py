"""What the page and the plots have in common: colours, and which view suits a plan."""

from __future__ import annotations

import re
from typing import Literal

from cadenza.results.plan.data import Plan, is_machine

# Paul Tol's "light" scheme, which is made for dark labels and for colour-blind readers; then the
# same hues, paler.
COLOURS = (
    "#77aadd", "#ee8866", "#eedd88", "#44bb99", "#99ddff", "#ffaabb", "#bbcc33", "#aaaa00",
    "#bbd4ee", "#f6c3b2", "#f8f1cf", "#a1ddcc", "#d6f1ff", "#ffdde4", "#dde599", "#d4d47f",
)  # fmt: skip
INK, SHADE, NEUTRAL, LATE = "#1c2530", "#e4e6ea", "#a3b3c6", "#a50f15"

UNPRINTABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def usual_rows(plan: Plan) -> Literal["resource", "task"]:
    """A shop is read machine by machine, and a project task by task."""
    work = [each for each in plan.operations if each.work and not each.is_span]
    on_machines = sum(
        any(is_machine(used) or each.task.job is not None for used in each.uses) for each in work
    )
    all_machines = plan.loads and all(is_machine(load.resource) for load in plan.loads)
    return "resource" if all_machines or 0 < 0.8 * len(work) <= on_machines else "task"


def families_of(plan: Plan) -> list[str]:
    """Sorted, so that a family keeps its colour from one plan to the next."""
    return sorted({each.task.family for each in plan.operations if each.task.family is not None})


def usual_colouring(plan: Plan) -> Literal["order", "family"]:
    """Families explain the changeovers, and are few enough for a legend."""
    return "family" if len(families_of(plan)) > bool(plan.orders) else "order"
