"""The times by which tasks must end, however that was spelt."""

from __future__ import annotations

from cadenza.model.constraints import LinearConstraint
from cadenza.model.data import ModelData
from cadenza.model.tasks import shortest


def deadlines_of(data: ModelData) -> dict[int, int]:
    """By task. They guide a heuristic, and may be stricter than the model."""
    deadlines = {task.index: task.deadline for task in data.tasks if task.deadline is not None}
    for rule in data.constraints:
        if not isinstance(rule, LinearConstraint) or rule.op == "!=" or rule.only_if:
            continue
        for var, factor in rule.form.terms if len(rule.form.terms) == 1 else ():
            if (task := var.task) is not None and (factor > 0 or rule.op == "=="):
                length = 0 if var is task.end else min(map(shortest, task.modes))
                deadline = -rule.form.constant // factor + length
                deadlines[task.index] = min(deadline, deadlines.get(task.index, deadline))
    return deadlines
