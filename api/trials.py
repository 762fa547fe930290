"""Decides whether a subset of a model's rules can hold, within a budget of work."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import pairwise
from math import inf

from cadenza import definitions as defs
from cadenza.conflict import Limit, limits_of
from cadenza.data import ModelData
from cadenza.expressions import Linear
from cadenza.posted import (
    AllDifferent,
    Constraint,
    Lag,
    LinearConstraint,
    LiteralConstraint,
    PlugIn,
)
from cadenza.resources import Reservoir, Resource
from cadenza.search.board import Board
from cadenza.search.prover import Prover
from cadenza.tasks import Mode, Task
from cadenza.translate import translate
from cadenza.translate.relaxation import CAPACITY, EXISTENCE, Key, Relaxation
from cadenza.variables import Negation, Variable


class OverBudget(Exception):
    pass


class Trials:
    def __init__(self, data: ModelData, on_pulse: Callable[[], None]) -> None:
        self.data, self.on_pulse = data, on_pulse
        if any(isinstance(rule, PlugIn) for rule in data.constraints):
            translate(data, on_pulse)  # plug-ins may make order literals as they attach
        limits = list(limits_of(data))
        self.rules: list[Constraint] = [*limits, *data.constraints]
        self.keys = {limit.key for limit in limits}
        self.work = 0  # of the last search
        # A task that could wait until all others are done matters only if a rule mentions it.
        self.patient = {task for task in data.tasks if any(map(fits_late, task.modes))}
        for variable in data.variables:
            self.patient.difference_update(self.tasks_of(parts_of(variable._definition)))
        self.mentioned: dict[Constraint, Sequence[Task]] = {}

    def can_hold(self, rules: Sequence[Constraint], budget: float = inf) -> bool | None:
        """None if the budget runs out."""
        self.on_pulse()
        return self.has_solution(self.relaxation(rules), budget)

    def relaxation(self, rules: Sequence[Constraint]) -> Relaxation:
        waived: set[Key] = self.keys - {rule.key for rule in rules if isinstance(rule, Limit)}
        idle = set(self.patient)
        for rule in rules:
            if not idle:
                break
            if rule not in self.mentioned:
                self.mentioned[rule] = list(self.tasks_in(rule))
            idle.difference_update(self.mentioned[rule])
        waived.update((EXISTENCE, task) for task in idle)
        return Relaxation(self.data, (r for r in rules if not isinstance(r, Limit)), waived)

    def has_solution(self, relaxation: Relaxation, budget: float = inf) -> bool | None:
        t = translate(relaxation, self.on_pulse)
        board, store, began = Board(), t.store, t.store.work

        def pulse() -> None:
            self.on_pulse()
            if store.work - began > budget:
                raise OverBudget

        store.on_pulse = pulse
        try:
            prover = Prover(t.problem, board, seed=0)
            while board.solution is None and not board.closed:
                prover.descend()
        except OverBudget:
            return None
        finally:
            store.on_pulse, self.work = None, store.work - began
        return board.solution is not None

    def tasks_in(self, rule: Constraint) -> Iterator[Task]:
        yield from self.tasks_of(rule.only_if)
        match rule:
            case Lag(first=first, second=second):
                yield from (first, second)
            case LinearConstraint(form=form):
                yield from self.tasks_of([form])
            case LiteralConstraint(literal=literal):
                yield from self.tasks_of([literal])
            case AllDifferent(items=items):
                yield from self.tasks_of(items)
            case Limit(key=(_, Task() as task)):
                yield task
            case Limit(key=(_, Reservoir() as stock)):
                yield from (change.task for change in self.data.stock_changes[stock])
            case Limit(key=(kind, Resource() as resource)):
                if kind != CAPACITY:  # a task between two others may save their setup
                    tasks = self.data.tasks
                    yield from (t for t in tasks if any(resource in m._uses for m in t.modes))
            case _:  # the horizon, or a plug-in
                yield from self.data.tasks

    def tasks_of(self, items: Iterable[Linear | Variable | Negation]) -> Iterator[Task]:
        for item in items:
            for var, _ in (item if isinstance(item, Linear) else item._linear()).terms:
                if isinstance(var._definition, defs.OfTask):
                    yield var._definition.task
                elif isinstance(var._definition, defs.Makespan):
                    yield from self.data.tasks


def parts_of(definition: defs.Definition | None) -> Sequence[Linear | Variable | Negation]:
    match definition:
        case defs.Extremum():
            return definition.items
        case defs.Element():
            return [*definition.items, definition.index]
        case defs.Holds():
            return [definition.form]
        case defs.Connective():
            return definition.literals
        case defs.Before():
            return [definition.first.start, definition.second.start]
        case defs.Start(task=task) if task._members:
            return [task.start, *(member.start for member in task._members)]
    return []


def fits_late(mode: Mode) -> bool:
    """Whether there is room for it however late it comes, when its resources are free."""
    if any(demand > resource.steps[-1][1] for resource, demand in mode._uses.items()):
        return False
    calendar = mode._calendar
    if calendar is None or not isinstance(mode._duration, int):
        return True
    if calendar._closes is not None:
        return False
    if calendar.period is None:
        return True
    pauses = [*calendar.pattern, (calendar.pattern[0][0] + calendar.period, 0)]
    longest_run = max(start - end for (_, end), (start, _) in pairwise(pauses))
    return longest_run >= (mode._startup or mode._duration)
