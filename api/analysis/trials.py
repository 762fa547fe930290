"""Decides whether a subset of a model's rules can hold, within a budget of work."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence, Set
from itertools import pairwise
from math import inf

from cadenza.analysis.rules import Limit, limits_of
from cadenza.model import definitions as defs
from cadenza.model.constraints import AtLeast, ConstraintData, PlugIn
from cadenza.model.data import ModelData
from cadenza.model.linear import Linear, linear
from cadenza.model.mentions import forms_defining, forms_in
from cadenza.model.resources import ResourceData
from cadenza.model.resources.reservoirs import ReservoirData
from cadenza.model.resources.setups import Setups
from cadenza.model.resources.states import StateData
from cadenza.model.resources.usage import possible_users
from cadenza.model.tasks import ModeData, TaskData
from cadenza.plugins.attaching import translate_with_plugins
from cadenza.search.board import Board
from cadenza.search.tree.prover import Prover
from cadenza.time.calendars import closing_time
from cadenza.translate.waivers import CAPACITY, EXISTENCE, Key, Relaxation


class OverBudget(Exception):
    pass


class Trials:
    def __init__(self, data: ModelData, on_pulse: Callable[[], None]) -> None:
        self.data, self.on_pulse = data, on_pulse
        if any(isinstance(rule, PlugIn) for rule in data.constraints):
            translate_with_plugins(
                data, on_pulse
            )  # plug-ins may make order literals as they attach
        limits = list(limits_of(data))
        self.rules: list[ConstraintData] = [*limits, *data.constraints]
        self.keys = {limit.key for limit in limits}
        self.work = 0  # of the last search
        # A task that could wait until all others are done matters only if a rule mentions it.
        self.patient = {task for task in data.tasks if any(map(fits_late, task.modes))}
        watched = set()  # resources that a variable speaks of
        for variable in data.variables:
            self.patient.difference_update(self.tasks_of(forms_defining(variable.definition)))
            if isinstance(variable.definition, defs.OfResource):
                watched.add(variable.definition.resource)
        self.measured = {r for r in watched if (defs.Peak, r) in data.made_once}
        self.measured |= {rule.resource for rule in data.constraints if isinstance(rule, AtLeast)}
        for resource in watched:
            self.patient.difference_update(possible_users(resource))
        self.mentioned: dict[ConstraintData, Sequence[TaskData]] = {}

    def can_hold(self, rules: Sequence[ConstraintData], budget: float = inf) -> bool | None:
        """None if the budget runs out."""
        self.on_pulse()
        return self.has_solution(self.relaxation(rules), budget)

    def relaxation(self, rules: Sequence[ConstraintData]) -> Relaxation:
        waived: set[Key] = self.keys - {rule.key for rule in rules if isinstance(rule, Limit)}
        idle = set(self.patient)
        for rule in rules:
            if not idle:
                break
            if rule not in self.mentioned:
                self.mentioned[rule] = list(self.tasks_in(rule))
            idle.difference_update(self.mentioned[rule])
        waived.update((EXISTENCE, task) for task in idle)
        return self.waiving(waived, [rule for rule in rules if not isinstance(rule, Limit)])

    def waiving(self, waived: Set[Key], constraints: Sequence[ConstraintData]) -> Relaxation:
        """Changeovers also keep a resource held in pauses. Where its load is read, it stays so."""
        relaxation = Relaxation(self.data, constraints, waived)
        for resource in self.data.setups:
            if resource in self.measured:
                relaxation.setups.setdefault(resource, Setups())
        return relaxation

    def has_solution(self, relaxation: Relaxation, budget: float = inf) -> bool | None:
        t = translate_with_plugins(relaxation, self.on_pulse)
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

    def tasks_in(self, rule: ConstraintData) -> Iterator[TaskData]:
        yield from self.tasks_of(map(linear, rule.only_if))
        match rule:
            case Limit(key=(_, TaskData() as task)):
                yield task
            case Limit(key=(_, ReservoirData() as stock)):
                yield from (change.task for change in self.data.stock_changes[stock])
            case Limit(key=(_, StateData() as state)):
                yield from self.data.required_states[state]
            case Limit(key=(kind, ResourceData() as resource)):
                if kind != CAPACITY:  # a task between two others may save their setup
                    yield from possible_users(resource)
            case Limit() | PlugIn():  # the horizon bears on every task, and a plug-in may
                yield from self.data.tasks
            case AtLeast(resource=resource):
                yield from possible_users(resource)
            case _:
                yield from self.tasks_of(forms_in(rule))

    def tasks_of(self, forms: Iterable[Linear]) -> Iterator[TaskData]:
        for form in forms:
            for var, _ in form.terms:
                if isinstance(var.definition, defs.OfTask):
                    yield var.definition.task
                elif isinstance(var.definition, defs.Makespan):
                    yield from self.data.tasks


def fits_late(mode: ModeData) -> bool:
    """Whether there is room for it however late it comes, when its resources are free, and
    whatever values the variables have."""
    if mode.variable_uses or any(resource.variable_capacity for resource in mode.uses):
        return False
    if any(demand > resource.steps[-1][1] for resource, demand in mode.uses.items()):
        return False
    calendar = mode.calendar
    if calendar is None:
        return True
    if closing_time(calendar) is not None or not isinstance(mode.duration, int):
        return False
    if calendar.period is None:
        return True
    pauses = [*calendar.pattern, (calendar.pattern[0][0] + calendar.period, 0)]
    longest_run = max(start - end for (_, end), (start, _) in pairwise(pauses))
    return longest_run >= (mode.startup or mode.duration)
