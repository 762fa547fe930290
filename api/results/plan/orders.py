"""Which operations form an order, and when it was promised, also where the model does not say."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from cadenza.model import definitions as defs
from cadenza.model.constraints import Lag, LinearConstraint
from cadenza.model.linear import Linear
from cadenza.model.tasks import TaskData
from cadenza.results.data import ResultData
from cadenza.results.plan.data import Operation, Order

SEPARATORS = " .,:;_-/#([])"

Tie = tuple[TaskData, TaskData]


def promises(result: ResultData) -> dict[TaskData, tuple[int, int]]:
    """The due dates and weights that the tasks state; if none does, those of `m.tardiness`."""
    if stated := {task: (task.due, task.weight) for task in result.tasks if task.due is not None}:
        return stated
    objective = result.model.objective
    factors = {} if objective is None else dict(objective.terms)
    found: dict[TaskData, tuple[int, int]] = {}
    for var in result.model.variables[: len(result.values or ())]:
        if isinstance(var.definition, defs.Max) and (late := _tardiness(var.definition.items)):
            task, due = late
            if task not in found or due < found[task][0]:
                found[task] = due, abs(factors.get(var, 1))
    return found


def _tardiness(items: Sequence[Linear]) -> tuple[TaskData, int] | None:
    """The task and its due date, if the items are `task.end - due` and 0."""
    if len(items) != 2:
        return None
    zero, excess = sorted(items, key=lambda item: len(item.terms))
    if zero.terms or zero.constant or len(excess.terms) != 1:
        return None
    ((var, factor),) = excess.terms
    is_end = factor == 1 and isinstance(var.definition, defs.End)
    return (var.task, -excess.constant) if is_end and var.task is not None else None


def precedences(result: ResultData) -> Iterator[Tie]:
    """The pairs of tasks whose times a rule always ties together, in either direction."""
    for rule in result.model.constraints:
        if rule.only_if:
            continue
        if isinstance(rule, Lag):
            yield rule.first, rule.second
        elif isinstance(rule, LinearConstraint) and rule.op != "!=":
            terms = rule.form.terms
            times = [(var.task, factor) for var, factor in terms if var.task is not None]
            if len(times) == 2 and all(isinstance(v.definition, defs.OfTask) for v, _ in terms):
                (first, a), (second, b) = times
                if first is not second and a == -b:
                    yield first, second


def links_of(
    present: dict[TaskData, Operation], ties: list[Tie]
) -> list[tuple[Operation, Operation]]:
    pairs = ((present[a], present[b]) for a, b in ties if a in present and b in present)
    timed = (sorted(pair, key=lambda each: (each.start, each.end)) for pair in pairs)
    return list(dict.fromkeys((first, second) for first, second in timed))


def orders_of(result: ResultData, operations: list[Operation], ties: list[Tie]) -> list[Order]:
    """Group the operations, which come by start, and tell each its order."""
    jobs = {task: task.job for task in result.tasks if task.job is not None}
    jobs = jobs or _chains(result, ties)
    for task in result.tasks:
        covered = {jobs.get(member) for member in task.members}
        if task not in jobs and len(covered) == 1 and (job := covered.pop()) is not None:
            jobs[task] = job
    groups: dict[str, list[Operation]] = {}
    for operation in operations:
        alone = None if operation.due is None else operation.name
        operation.order = jobs.get(operation.task, alone)
        if operation.order is not None:
            groups.setdefault(operation.order, []).append(operation)
    orders = [_order(name, group) for name, group in groups.items()]
    return sorted(orders, key=lambda order: min(each.task.index for each in order.operations))


def _order(name: str, operations: list[Operation]) -> Order:
    promised = [each for each in operations if each.due is not None]
    decisive = max(promised or operations, key=lambda each: (each.lateness or 0, each.due or 0))
    families = {each.task.family for each in operations} - {None}
    return Order(
        name,
        operations,
        operations[0].start,
        max(each.end for each in operations),
        decisive.due,
        decisive.lateness,
        decisive.weight,
        families.pop() if len(families) == 1 else None,
    )


def _chains(result: ResultData, ties: list[Tie]) -> dict[TaskData, str]:
    """The jobs of a model that names none. A project, which is all one network, has none."""
    from networkx.utils import UnionFind

    known = set(result.tasks)
    joined: UnionFind[TaskData] = UnionFind()
    for pair in ties:
        if known.issuperset(pair):
            joined.union(*pair)
    for task in result.tasks:  # a span joins a job's tasks, but not several jobs
        covered = {joined[member] for member in task.members}
        if len(covered) == 1 or all(joined.weights[root] == 1 for root in covered):
            joined.union(task, *covered)
    groups: dict[TaskData, list[TaskData]] = {}
    for task in result.tasks:
        groups.setdefault(joined[task], []).append(task)
    if sum(len(group) > 1 for group in groups.values()) < 2:
        return {}
    names = [_shared_words([task.name for task in group]) for group in groups.values()]
    if not all(names) or len(set(names)) < len(names):
        names = [group[0].name + " …" * (len(group) > 1) for group in groups.values()]
    return {
        task: name for name, group in zip(names, groups.values(), strict=True) for task in group
    }


def _shared_words(names: list[str]) -> str:
    """What the names begin or end with: J3 for J3.0 and J3.1, or desks for cut and sand desks."""
    backwards = _shared_start([name[::-1] for name in names])
    return names[0] if len(names) == 1 else _shared_start(names) or backwards[::-1]


def _shared_start(names: list[str]) -> str:
    start = min(names, key=len)
    while start and not all(_begins_with_words(name, start) for name in names):
        start = start[:-1]
    return start.strip(SEPARATORS)


def _begins_with_words(name: str, start: str) -> bool:
    return name.startswith(start) and name[len(start) : len(start) + 1] in SEPARATORS
