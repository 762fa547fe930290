"""A model's tasks, resources and stocks as the local search has them.

An alternative becomes one task, and any other span none. A variable duration that other rules
mention becomes a few modes; any other becomes a mode that may stretch.
"""

from __future__ import annotations

from collections.abc import Callable, Container, Iterator

from cadenza.model import definitions as defs
from cadenza.model.data import ModelData
from cadenza.model.linear import Linear
from cadenza.model.tasks import ModeData, TaskData
from cadenza.model.variables import IntVarData, VariableData
from cadenza.search.local.problem import Mode, Point, Resource, Stock, Task
from cadenza.translate.clocks import Clocks
from cadenza.translate.local.alternatives import alternatives_in
from cadenza.translate.sequences.machines import machines_of

SAMPLES = 6  # durations that stand for the range of a variable one

Way = tuple[TaskData, int]  # one of the local search's modes, as a task and mode of the model


class Tasks:
    def __init__(
        self,
        data: ModelData,
        horizon: int,
        clocks: Clocks,
        mentioned: Container[VariableData],
        on_pulse: Callable[[], None],
    ) -> None:
        self.horizon, self.clocks, self.mentioned = horizon, clocks, mentioned
        machines = machines_of(data, clocks.clock)
        self.kinds = {resource: machine.kinds for resource, machine in machines.items()}
        self.resources = [
            Resource(each.steps, machines[each].changeovers if each in machines else None)
            for each in data.resources
        ]
        # By index in the model: its number here, or the complement of its index if it has none.
        self.numbers = [~task.index for task in data.tasks]
        self.tasks: list[Task] = []
        self.ways: list[list[Way]] = []  # by number and mode
        self.impossible: list[int] = []  # tasks of which no mode fits the capacities
        self.lasting: dict[VariableData, TaskData] = {}  # by variable duration: its task
        self.shared: set[VariableData] = set()  # durations of several tasks, which must agree
        for task in data.tasks if data.variable_named else ():
            for var in [mode.duration for mode in task.modes]:
                if isinstance(var, IntVarData) and self.lasting.setdefault(var, task) is not task:
                    self.shared.add(var)
        self.optional_spans: set[TaskData] = set()
        alternatives = alternatives_in(data, mentioned)
        folded = {member for span in alternatives for member in span.members}
        for task in data.tasks:
            if task.index & 255 == 0:
                on_pulse()
            if task in alternatives:
                self.numbers[task.index] = len(self.tasks)
                self.add(task.members, alternatives[task])
            elif not (task.members or task in folded):
                self.add((task,), task.optional)
            elif task.members and all(map(self.may_be_absent, task.members)):
                self.optional_spans.add(task)

    def add(self, parts: tuple[TaskData, ...], optional: bool) -> None:
        ways, modes = [], []
        for task in parts:
            self.numbers[task.index] = len(self.tasks)
            for index, mode in enumerate(task.modes):
                given = mode.duration
                for duration, stretch in (
                    ((given, 0),) if isinstance(given, int) else self.durations(given)
                ):
                    if (own := self.mode(task, mode, duration, stretch)) is not None:
                        ways.append((task, index))
                        modes.append(own)
        if not modes:
            self.impossible.append(len(self.tasks))
            ways, modes = [(task, 0)], [Mode(0)]
        deadline = self.horizon if task.deadline is None else min(task.deadline, self.horizon)
        self.ways.append(ways)
        self.tasks.append(Task(modes, task.release, deadline, optional))

    def durations(self, var: IntVarData) -> list[tuple[int, int]]:
        """Each with how much longer it may be."""
        if var in self.shared and var not in self.mentioned:
            return [(var.low, 0)]
        if var in self.mentioned or var.values is not None:
            values = var.values or range(var.low, var.high + 1)
            picks = {values[k * (len(values) - 1) // (SAMPLES - 1)] for k in range(SAMPLES)}
            return [(value, 0) for value in sorted(picks)]
        least = max(1, var.low)
        return [(0, 0)] * (var.low == 0) + [(least, var.high - least)] * (var.high > 0)

    def mode(self, task: TaskData, mode: ModeData, duration: int, stretch: int) -> Mode | None:
        if not duration:
            return Mode(0)
        uses, kinds = [], self.kinds
        for resource, demand in mode.uses.items():
            if demand > resource.capacity:
                return None
            if demand:
                uses.append(
                    (resource.index, demand, kinds[resource][task] if resource in kinds else 0)
                )
        clock = None if mode.calendar is None else self.clocks.clock(mode.calendar)
        return Mode(duration, tuple(uses), clock, mode.startup or duration, stretch)

    def point(self, var: VariableData) -> Point:
        """Negative unless it is the start or end of one of the local search's tasks."""
        task = var.task
        return -1 if task is None else 2 * self.numbers[task.index] + (var is task.end)

    def points(self, var: VariableData, sign: int) -> list[tuple[Point, int]]:
        """Times with offsets, of which it is the latest (sign 1) or the earliest, or nothing."""
        if (point := self.point(var)) >= 0:
            return [(point, 0)]
        parts = [(var, 0)]
        if isinstance(var.definition, defs.Max if sign > 0 else defs.Min):
            items = list(items_of(var))
            parts = [(i.terms[0][0], i.constant) for i in items if [k for _, k in i.terms] == [1]]
            if len(parts) < len(items) or all(map(self.needs, items)):
                return []
        found, seen = [], set()
        for part, offset in parts:  # which grows by the members of spans
            task = part.task
            if (point := self.point(part)) >= 0:
                found.append((point, offset))
            elif task is None or (part is task.end) != (sign > 0):
                return []
            elif (part, offset) not in seen:
                seen.add((part, offset))
                parts += [(own.end if sign > 0 else own.start, offset) for own in task.members]
        return found

    def needs(self, form: Linear) -> frozenset[int]:
        """The numbers of the tasks and spans that it mentions, and that may be absent."""
        tasks = filter(self.may_be_absent, form.optional_tasks())
        return frozenset([self.numbers[task.index] for task in tasks])

    def may_be_absent(self, task: TaskData) -> bool:
        number = self.numbers[task.index]
        return task in self.optional_spans if number < 0 else self.tasks[number].optional

    def fixed_length(self, number: int) -> int | None:
        """The time from its start to its end, if that is always the same."""
        lengths = set(map(fixed_length, self.tasks[number].modes))
        return lengths.pop() if len(lengths) == 1 else None

    def narrow(self, point: Point, earliest: int, latest: int) -> bool:
        """Whether the window could be given to the point."""
        task, at_end = self.tasks[point >> 1], point & 1
        release, deadline = task.release, task.deadline
        crosses = earliest > release if at_end else latest < deadline
        length = self.fixed_length(point >> 1) if crosses else 0
        if length is None:
            return False
        release = max(release, earliest - length * at_end)
        deadline = min(deadline, max(-1, latest + length * (1 - at_end)))
        self.tasks[point >> 1] = task._replace(release=release, deadline=deadline)
        return True

    def stocks(self, data: ModelData) -> Iterator[Stock | None]:
        """Those that may run out, with None for one that a span changes."""
        for reservoir, given in data.stock_changes.items():
            changes = [(2 * self.numbers[task.index] + at_end, k) for task, k, at_end, _ in given]
            stocks = [Stock(reservoir.initial - reservoir.minimum, changes)]
            if reservoir.maximum is not None:
                room = reservoir.maximum - reservoir.initial
                stocks.append(Stock(room, [(point, -amount) for point, amount in changes]))
            for stock in stocks:
                if stock.initial + sum(amount for _, amount in stock.changes if amount < 0) < 0:
                    yield stock if all(point >= 0 for point, _ in changes) else None


def fixed_length(mode: Mode) -> int | None:
    return None if mode.stretch or (mode.clock and mode.startup < mode.duration) else mode.duration


def items_of(var: VariableData) -> Iterator[Linear]:
    """Of a maximum or minimum, with those of the same kind within it opened up."""
    nested, seen = [var], {var}
    for own in nested:
        assert isinstance(own.definition, defs.Extremum)
        for item in own.definition.items:
            inner, factor = item.terms[0] if len(item.terms) == 1 else (var, 0)
            definition = inner.definition
            if (
                (factor, item.constant, type(definition)) != (1, 0, type(var.definition))
                or not isinstance(definition, defs.Extremum)
                or all(each.optional_tasks() for each in definition.items)
            ):
                yield item
            elif inner not in seen:
                seen.add(inner)
                nested.append(inner)
