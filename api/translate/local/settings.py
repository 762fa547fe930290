"""Values for the variables that belong to one task: its durations, demands and stock changes.

Each *setting* of them becomes a mode. Rules about those variables alone, such as one that ties a
duration to a crew size, pick the settings. They stay rules of the problem too.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Container, Iterable, Iterator, Sequence
from itertools import product

from cadenza.model import definitions as defs
from cadenza.model.constraints import Allowed, LinearConstraint
from cadenza.model.data import ModelData
from cadenza.model.linear import compares
from cadenza.model.tasks import ModeData, TaskData
from cadenza.model.variables import IntVarData, VariableData
from cadenza.results.schedule import Schedule
from cadenza.translate.local.declared import operands_of

SAMPLES = 6  # values that stand for the range of a variable
MOST_SETTINGS = 24  # of the amounts in one mode
MOST_TRIED = 40  # durations; of more, it is assumed that the longer ones are allowed
MOST_INPUTS = 20  # variables behind a rule about one task

Setting = dict[IntVarData, int]
OwnRule = tuple[LinearConstraint | Allowed, list[VariableData]]  # with all the variables behind it


class Settings:
    def __init__(self, data: ModelData, mentioned: Container[VariableData]) -> None:
        self.mentioned = mentioned
        self.owner: dict[IntVarData, TaskData] = {}
        self.shared: set[VariableData] = set()  # of several tasks, which must agree
        self.stocked: dict[TaskData, list[IntVarData]] = {}
        self.resting: Setting = {}  # the value while its mode is not chosen
        for changes in data.stock_changes.values():
            for change in changes:
                if change.variable is not None:
                    self.stocked.setdefault(change.task, []).append(change.variable)
        for task in data.tasks if data.variable_named else ():
            for mode in task.modes:
                for var in (mode.duration, *self.amounts(task, mode)):
                    if isinstance(var, IntVarData) and self.owner.setdefault(var, task) is not task:
                        self.shared.add(var)
        self.shared.update(var for task, own in self.stocked.items() if task.members for var in own)
        self.rules: dict[TaskData, list[OwnRule]] = {}
        self.valued: set[VariableData] = set()  # those that matter beyond their task's own rules
        if any(var in mentioned for var in self.owner):
            self.read_rules(data)

    def owner_of(self, var: VariableData) -> TaskData | None:
        return self.owner.get(var) if isinstance(var, IntVarData) else None

    def amounts(self, task: TaskData, mode: ModeData) -> list[IntVarData]:
        return [*dict.fromkeys([*mode.variable_uses.values(), *self.stocked.get(task, ())])]

    def read_rules(self, data: ModelData) -> None:
        others = [var for var, _ in data.objective.terms] if data.objective else []
        for rule in data.constraints:
            named = [var for form in operands_of(rule) for var, _ in form.terms]
            inputs = (
                behind(named, MOST_INPUTS) if isinstance(rule, LinearConstraint | Allowed) else []
            )
            owners = {self.owner_of(var) for var in inputs if not operands_of(var.definition)}
            task = owners.pop() if len(owners) == 1 and not rule.only_if else None
            if task is None or not isinstance(rule, LinearConstraint | Allowed):
                others += named
            else:
                inputs.sort(key=lambda var: var.index)
                self.rules.setdefault(task, []).append((rule, inputs))
        self.valued.update(behind(others, len(data.variables)))

    def of(self, task: TaskData, mode: ModeData) -> list[tuple[Setting, int, int]]:
        """Each with the duration, and how much longer that may be."""
        amounts, duration = self.amounts(task, mode), mode.duration
        count = max(2, int(MOST_SETTINGS ** (1 / max(1, len(amounts)))))
        ranges = [self.values(task, var, count) for var in amounts]
        combinations = product(*ranges) if len(amounts) < 6 else zip(*ranges, strict=False)
        settings = [dict(zip(amounts, values, strict=True)) for values in combinations]
        found = [own for setting in settings for own in self.timed(task, setting, duration)]
        for setting, _, _ in found:
            for var, value in setting.items():
                self.resting.setdefault(var, value)
        least = {var: var.low for var in (duration, *amounts) if isinstance(var, IntVarData)}
        return found or [(least, duration if isinstance(duration, int) else duration.low, 0)]

    def values(self, task: TaskData, var: IntVarData, count: int) -> list[int]:
        """Of an amount. A demand that nothing else mentions is best at its least."""
        if var in self.shared or not (var in self.mentioned or var in self.stocked.get(task, ())):
            return [var.low]
        return spread(self.candidates(task, var), count)

    def candidates(self, task: TaskData, var: IntVarData) -> Sequence[int]:
        values = var.values or range(var.low, var.high + 1)
        for rule, _ in self.rules.get(task, ()):
            for column, item in enumerate(rule.items if isinstance(rule, Allowed) else ()):
                if isinstance(rule, Allowed) and item.terms == ((var, 1),):
                    listed = {row[column] - item.constant for row in rule.rows}
                    return sorted([value for value in listed if value in values]) or values
        return values

    def timed(
        self, task: TaskData, setting: Setting, var: int | IntVarData
    ) -> Iterator[tuple[Setting, int, int]]:
        if isinstance(var, int) or var in setting:
            if self.allows(task, setting):
                yield setting, var if isinstance(var, int) else setting[var], 0
        elif var in self.shared and var not in self.mentioned:
            yield setting | {var: var.low}, var.low, 0
        elif var in self.mentioned or var.values is not None:
            for value in self.durations(task, setting, var):
                yield setting | {var: value}, value, 0
        elif self.allows(task, setting):
            least = max(1, var.low)
            yield from [(setting, 0, 0)] * (var.low == 0)
            yield from [(setting, least, var.high - least)] * (var.high > 0)

    def durations(self, task: TaskData, setting: Setting, var: IntVarData) -> list[int]:
        def is_allowed(value: int) -> bool:
            return self.allows(task, setting | {var: value})

        values = self.candidates(task, var)
        if task in self.rules and len(values) > MOST_TRIED:
            values = spread(values[bisect_left(values, True, key=is_allowed) :], SAMPLES)
        if task in self.rules:
            values = [*filter(is_allowed, values)]
        return spread(values, SAMPLES) if var in self.valued or not setting else [*values[:1]]

    def allows(self, task: TaskData, setting: Setting) -> bool:
        for rule, inputs in self.rules.get(task, ()):
            if all(var in setting for var in inputs if var.definition is None):
                values = {var.index: value for var, value in setting.items()}
                schedule = Schedule((), values)
                for var in inputs:
                    if var.definition is not None:
                        values[var.index] = schedule.derive(var.definition) or 0
                if isinstance(rule, Allowed):
                    if tuple(map(schedule.total, rule.items)) not in rule.rows:
                        return False
                elif not compares(schedule.total(rule.form), rule.op):
                    return False
        return True


def spread(values: Sequence[int], count: int) -> list[int]:
    if len(values) <= count:
        return list(values)
    return [values[k * (len(values) - 1) // (count - 1)] for k in range(count)]


def behind(variables: Iterable[VariableData], most: int) -> list[VariableData]:
    """They, and all from which they are derived. Nothing if those are too many."""
    found = dict.fromkeys(variables)
    queue = list(found)
    for var in queue:
        if len(queue) > most:
            return []
        if not isinstance(var.definition, defs.OfTask):
            new = {own: None for form in operands_of(var.definition) for own, _ in form.terms}
            queue += [own for own in new if own not in found]
            found |= new
    return queue
