"""The tables of tasks that keep one order of their jobs, however it was said. It needs no engine.

Besides `same_order`, that is `r.before(a1, b1) == s.before(a2, b2)` for every pair of jobs.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from functools import cache
from typing import NamedTuple, TypeVar

from cadenza.model.constraints import ConstraintData, LinearConstraint, SameOrder
from cadenza.model.data import ModelData
from cadenza.model.definitions import Before
from cadenza.model.resources import ResourceData
from cadenza.model.tasks import TaskData, shortest
from cadenza.translate.waivers import CAPACITY, Relaxation

T = TypeVar("T", bound=Hashable)
Visit = tuple[ResourceData, TaskData]


class OrderGroup(NamedTuple):
    rows: Sequence[Sequence[TaskData]]  # at least two jobs, each with a task for every column
    constraints: Sequence[ConstraintData]  # which it stands for, given the capacities


class Tie(NamedTuple):
    """Two jobs visit one machine in the order in which they visit another. Visits are numbered."""

    first: int
    second: int
    first_there: int
    second_there: int
    constraint: ConstraintData


def order_groups(data: ModelData) -> list[OrderGroup]:
    stated = [
        OrderGroup(rule.rows, [rule])
        for rule in data.constraints
        if isinstance(rule, SameOrder) and len(rule.rows) > 1 and rule.rows[0]
    ]
    return [*stated, *Ties(data).groups()] if data.orders else stated


class Ties:
    def __init__(self, data: ModelData) -> None:
        self.data, self.waived = data, data.waived if isinstance(data, Relaxation) else ()
        self.visits: list[Visit] = []
        self.number = cache(self.new_number)
        self.ties = [tie for rule in data.constraints if (tie := self.tie_in(rule))]
        steps = {(tie.first, tie.first_there) for tie in self.ties}
        self.job_of = components(steps | {(tie.second, tie.second_there) for tie in self.ties})

    def new_number(self, resource: ResourceData, task: TaskData) -> int:
        """-1 unless the task is surely on the machine, with no pause that another could use."""
        held = resource.held_in_breaks or resource in self.data.setups
        if task.optional or (CAPACITY, resource) in self.waived:
            return -1
        for mode in task.modes:
            lets_in = mode.startup and mode.calendar not in (None, resource.calendar) and not held
            if lets_in or not (mode.uses.get(resource) and shortest(mode)):
                return -1
        self.visits.append((resource, task))
        return len(self.visits) - 1

    def tie_in(self, rule: ConstraintData) -> Tie | None:
        if not isinstance(rule, LinearConstraint) or rule.op != "==" or rule.only_if:
            return None
        if len(rule.form.terms) != 2:
            return None
        (x, factor), (y, other) = rule.form.terms
        here, there, number = x.definition, y.definition, self.number
        if not (isinstance(here, Before) and isinstance(there, Before)):
            return None
        a, b = number(here.resource, here.first), number(here.resource, here.second)
        c, d = number(there.resource, there.first), number(there.resource, there.second)
        if min(a, b, c, d) < 0:
            return None
        if other == -factor and rule.form.constant == 0:
            return Tie(a, b, c, d, rule)
        negated = other == factor == -rule.form.constant  # x == ~y
        return Tie(a, b, d, c, rule) if negated else None

    def groups(self) -> Iterator[OrderGroup]:
        job_of = self.job_of
        group_of = components({(job_of[tie.first], job_of[tie.second]) for tie in self.ties})
        by_group: dict[int, list[Tie]] = defaultdict(list)
        for tie in self.ties:
            by_group[group_of[job_of[tie.first]]].append(tie)
        jobs: dict[int, dict[int, list[Visit]]] = defaultdict(lambda: defaultdict(list))
        for number, job in sorted(job_of.items()):
            jobs[group_of[job]][job].append(self.visits[number])
        for group, ties in by_group.items():
            rows = table_of(list(jobs[group].values()))
            if rows and self.join_all_machines(ties, len(rows), len(rows[0])):
                yield OrderGroup(rows, [tie.constraint for tie in ties])

    def join_all_machines(self, ties: list[Tie], jobs: int, machines: int) -> bool:
        """Whether they do so for every pair of jobs."""
        links: dict[tuple[int, int], list[tuple[ResourceData, ResourceData]]] = defaultdict(list)
        for first, second, there, _, _ in ties:
            a, b = self.job_of[first], self.job_of[second]
            pair = (a, b) if a < b else (b, a)
            links[pair].append((self.visits[first][0], self.visits[there][0]))
        patterns = map(components, set(map(tuple, links.values())))
        return 2 * len(links) == jobs * (jobs - 1) and all(
            len(joined) == machines and len(set(joined.values())) == 1 for joined in patterns
        )


def table_of(jobs: list[list[Visit]]) -> list[list[TaskData]]:
    """No rows unless each job visits each machine once, with a task of its own."""
    machines = list(dict.fromkeys(resource for job in jobs for resource, _ in job))
    rows = [dict(job) for job in jobs]
    tasks = {task for row in rows for task in row.values()}
    if not sum(map(len, jobs)) == len(tasks) == len(jobs) * len(machines):
        return []
    return [[row[resource] for resource in machines] for row in rows]


def components(edges: Iterable[tuple[T, T]]) -> dict[T, T]:
    """For each node, one that stands for all that it is joined to."""
    around: dict[T, list[T]] = defaultdict(list)
    for a, b in edges:
        around[a].append(b)
        around[b].append(a)
    root: dict[T, T] = {}
    for first in around:
        waiting = [first]
        while waiting:
            node = waiting.pop()
            if node not in root:
                root[node] = first
                waiting += around[node]
    return root
