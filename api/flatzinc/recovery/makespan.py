"""The makespan: a variable that the cost presses onto the ends of all tasks, or their maximum."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from cadenza.flatzinc.flat.model import FlatModel
from cadenza.flatzinc.flat.rules import AT_MOST, MAX, Rule
from cadenza.flatzinc.forms import FAR, constant, summed, variable
from cadenza.model.data import ModelData
from cadenza.model.linear import Linear
from cadenza.model.tasks import TaskData, longest, shortest
from cadenza.model.variables import VariableData

PASSES = 3  # over the precedences, which mostly come in their order


def press_costs(flat: FlatModel) -> None:
    """A cost that only has to cover some forms is their maximum."""
    if flat.cost is None:
        return
    occurrences, spent = flat.occurrences(), set[Rule]()
    kept = {var for form in flat.kept for var, _ in form.terms}
    for var, weight in flat.cost.terms:
        rules = occurrences[var]
        if weight < 0 or var in kept or var in flat.gaps:
            continue
        if any(rule.kind != AT_MOST or rule.target is not None for rule in rules):
            continue
        factors = {rule: dict(rule.items[0].terms).get(var, 0) for rule in rules}
        floors = [rule for rule in rules if factors[rule] < 0]
        if floors and all(factors[rule] == -1 and rule not in spent for rule in floors):
            items = [summed([rule.items[0], variable(var)]) for rule in floors]
            if flat.high[var] - flat.low[var] > 1:
                flat.rules.append(Rule(MAX, [*items, constant(flat.low[var])], variable(var)))
                spent.update(floors)
    flat.rules = [rule for rule in flat.rules if rule not in spent]


class Moment(NamedTuple):
    """A time that lies from `least` to `most` after the end of a task."""

    task: TaskData
    least: int
    most: int


def moment(var: VariableData, offset: int) -> Moment | None:
    if (task := var.task) is None:
        return None
    if var is task.end:
        return Moment(task, offset, offset)
    length = FAR if task.calendar else max(map(longest, task.modes))
    return Moment(task, offset - length, offset - min(map(shortest, task.modes)))


def as_difference(form: Linear) -> tuple[VariableData, VariableData] | None:
    """`a` and `b`, if `form <= 0` says `a + constant <= b`."""
    if len(form.terms) != 2:
        return None
    (a, one), (b, other) = form.terms
    return (a, b) if (one, other) == (1, -1) else (b, a) if (one, other) == (-1, 1) else None


def past_makespan(data: ModelData, items: list[Linear], rules: Iterable[Linear]) -> int | None:
    """By how much the largest item exceeds the makespan, if that is always the same.

    Each of the `rules` is at most 0.
    """
    moments = []
    for item in items:
        if [factor for _, factor in item.terms] != [1]:
            return None
        moments.append(moment(item.terms[0][0], item.constant))
    if not moments or not all(moments):
        return None
    offset = max(each.most for each in moments if each)
    predecessors: dict[TaskData, list[TaskData]] = {}
    for form in rules:
        pair = as_difference(form)
        early = pair and moment(pair[0], form.constant)
        if pair and pair[1].task and early and early.least >= 0:
            predecessors.setdefault(pair[1].task, []).append(early.task)
    pending = [each.task for each in moments if each and each.least >= offset]
    covered = set(pending)
    while pending:
        for task in predecessors.get(pending.pop(), ()):
            if task not in covered:
                covered.add(task)
                pending.append(task)
    return offset if len(covered) == len(data.tasks) else None


def least_makespan(data: ModelData, rules: Iterable[Linear]) -> int:
    """By chains of precedences and by the work on each resource, as models mostly bound it."""
    ends = {task: task.release + min(map(shortest, task.modes)) for task in data.tasks}
    arcs = [
        (early.task, then.task, early.least - then.most)
        for form in rules
        if (pair := as_difference(form))
        and (early := moment(pair[0], form.constant))
        and (then := moment(pair[1], 0))
    ]
    for _ in range(PASSES):
        for first, second, distance in arcs:
            ends[second] = max(ends[second], ends[first] + distance)
    work = dict.fromkeys(data.resources, 0)
    for task in data.tasks:
        for resource in task.modes[0].uses if task.calendar is None else ():
            if not any(mode.variable_uses for mode in task.modes):
                work[resource] += min(shortest(m) * m.uses.get(resource, 0) for m in task.modes)
    origin = min(task.release for task in data.tasks)
    bounds = [origin - (-total // max(1, resource.capacity)) for resource, total in work.items()]
    return max(*bounds, *ends.values(), 0)
