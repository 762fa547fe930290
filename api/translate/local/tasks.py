"""A model's tasks and stocks as the local search has them.

An alternative becomes one task, and any other span none. A variable duration that other rules
mention becomes a few modes, as does a variable amount; any other becomes a mode that may stretch.
"""

from __future__ import annotations

from collections.abc import Callable, Container, Iterator

from cadenza.model import definitions as defs
from cadenza.model.constraints import LiteralConstraint
from cadenza.model.data import ModelData
from cadenza.model.linear import Linear
from cadenza.model.resources.reservoirs import StockChange
from cadenza.model.tasks import ModeData, TaskData
from cadenza.model.variables import IntVarData, Negated, VariableData
from cadenza.search.local.problem import Mode, Point, Stock, Task
from cadenza.translate.clocks import Clocks
from cadenza.translate.local.alternatives import alternatives_in
from cadenza.translate.local.resources import Resources
from cadenza.translate.local.settings import Setting, Settings

NO_SETTING: Setting = {}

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
        self.shop, self.settings = Resources(data, clocks), Settings(data, mentioned)
        self.resources, self.owner = self.shop.resources, self.settings.owner
        # By index in the model: its number here, or the complement of its index if it has none.
        self.numbers = [~task.index for task in data.tasks]
        self.tasks: list[Task] = []
        self.ways: list[list[Way]] = []  # by number and mode
        self.impossible: list[int] = []  # tasks of which no mode fits the capacities
        self.chosen: list[list[Setting]] = []  # by number and mode
        self.optional_spans: set[TaskData] = set()
        self.forced = forced_modes(data)
        alternatives = alternatives_in(data, mentioned)
        folded = {member for span in alternatives for member in span.members}
        for task in data.tasks:
            if task.index & 255 == 0:
                on_pulse()
            if task in alternatives:
                self.numbers[task.index] = len(self.tasks)
                self.add(task.members, alternatives[task], task)
            elif not (task.members or task in folded):
                self.add((task,), task.optional, None)
            elif task.members and all(map(self.may_be_absent, task.members)):
                self.optional_spans.add(task)

    def add(self, parts: tuple[TaskData, ...], optional: bool, span: TaskData | None) -> None:
        ways, modes, chosen = [], [], []
        forced = next(filter(None, map(self.forced.get, parts)), None) if self.forced else None
        for task in parts:
            self.numbers[task.index] = len(self.tasks)
            for index, mode in enumerate(task.modes):
                if forced is not None and forced != (task, index):
                    continue
                for setting, duration, stretch in (
                    ((NO_SETTING, mode.duration, 0),)
                    if isinstance(mode.duration, int) and not self.owner
                    else self.settings.of(task, mode)
                ):
                    if (own := self.mode(task, mode, setting, duration, stretch)) is not None:
                        ways.append((task, index))
                        modes.append(own)
                        chosen.append(setting)
        if span in self.shop.states:
            states = tuple(self.shop.states[span])
            modes = [
                own._replace(uses=(*own.uses, *states)) if own.duration else own for own in modes
            ]
        if not modes:
            self.impossible.append(len(self.tasks))
            ways, modes, chosen = [(task, 0)], [Mode(0)], [NO_SETTING]
        self.chosen.append(chosen)
        deadline = self.horizon if task.deadline is None else min(task.deadline, self.horizon)
        self.ways.append(ways)
        self.tasks.append(Task(modes, task.release, deadline, optional and forced is None))

    def mode(
        self, task: TaskData, mode: ModeData, setting: Setting, duration: int, stretch: int
    ) -> Mode | None:
        if not duration:
            return Mode(0)
        uses, kinds = [], self.shop.kinds
        for resource, demand in mode.uses.items():
            if setting and resource in mode.variable_uses:
                demand = setting[mode.variable_uses[resource]]
            if demand > resource.capacity:
                return None
            if demand:
                uses.append(
                    (resource.index, demand, kinds[resource][task] if resource in kinds else 0)
                )
        if task in self.shop.states:
            uses += self.shop.states[task]
        clock = None if mode.calendar is None else self.clocks.clock(mode.calendar)
        return Mode(duration, tuple(uses), clock, min(mode.startup or duration, duration), stretch)

    def first_part(self, number: int) -> TaskData:
        """The model's task, or the first member of an alternative."""
        task, _ = self.ways[number][0]
        return task

    def resting(self, var: IntVarData) -> int:
        """The value of one of a task's own variables while no mode that it is in is chosen."""
        return var.low if var in self.settings.shared else self.settings.resting.get(var, var.low)

    def values_of(self, var: IntVarData, task: TaskData) -> list[int]:
        """Of one of a task's own variables, by mode."""
        return [own.get(var, self.resting(var)) for own in self.chosen[self.numbers[task.index]]]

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
        if length is not None:
            earliest, latest = earliest - length * at_end, latest + length * (1 - at_end)
        elif len(task.modes) == 1 and (mode := task.modes[0]).clock and not mode.stretch:
            clock, work = mode.clock, mode.duration
            if at_end:  # its last period of work is `earliest - 1` or later
                earliest = clock.reach(max(0, clock.worked(earliest - 1) + 1 - work))
            else:
                latest = clock.reach(max(0, clock.worked(max(0, latest + 1)) - 1 + work))
        else:
            return False
        release, deadline = max(release, earliest), min(deadline, max(-1, latest))
        self.tasks[point >> 1] = task._replace(release=release, deadline=deadline)
        return True

    def stocks(self, data: ModelData) -> Iterator[Stock | None]:
        """Those that may run out, with None for one that a span changes."""
        for reservoir, given in data.stock_changes.items():
            changes = [
                (2 * self.numbers[own.task.index] + own.at_end, self.amounts(own)) for own in given
            ]
            stocks = [Stock(reservoir.initial - reservoir.minimum, changes)]
            if reservoir.maximum is not None:
                filled = [(point, [-amount for amount in own]) for point, own in changes]
                stocks.append(Stock(reservoir.maximum - reservoir.initial, filled))
            for stock in stocks:
                if stock.initial + sum(min(0, *own) for _, own in stock.changes) < 0:
                    yield stock if all(point >= 0 for point, _ in changes) else None

    def amounts(self, change: StockChange) -> list[int]:
        """By mode; for a span, the least and the most."""
        number, var = self.numbers[change.task.index], change.variable
        if number < 0:
            return [0, change.amount]
        if var is None:
            return [change.amount] * len(self.ways[number])
        return [
            value if change.amount > 0 else -value for value in self.values_of(var, change.task)
        ]


def forced_modes(data: ModelData) -> dict[TaskData, Way]:
    """The tasks that a rule puts in one mode, as it does those of a frozen past."""
    forced: dict[TaskData, Way] = {}
    for rule in data.constraints:
        if isinstance(rule, LiteralConstraint) and not rule.only_if:
            literal = rule.literal
            definition = None if isinstance(literal, Negated) else literal.definition
            if isinstance(definition, defs.Present | defs.InMode):
                task = definition.task
                if literal in task.in_mode:
                    forced[task] = task, task.in_mode.index(literal)
    return forced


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
