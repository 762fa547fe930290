"""A model's variables on an engine: the map from one to the other, in both directions."""

from __future__ import annotations

from collections.abc import Container, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

from cadenza.kernel.literals import TRUE
from cadenza.model.definitions import Before
from cadenza.model.tasks import shortest
from cadenza.model.variables import IntVarData, Literal, Negated, VariableData
from cadenza.translate.builder import Builder, Inequality, Terms, View, summed
from cadenza.translate.clocks import Clocks
from cadenza.translate.ends import make_end
from cadenza.translate.sequences.before import fill_in_orders, make_before
from cadenza.translate.waivers import DEADLINE, RELEASE, Key, Relaxation

if TYPE_CHECKING:
    from cadenza.constraints.activity import Activity
    from cadenza.constraints.arithmetic.functions.tariff import Prices
    from cadenza.constraints.sequence.bounds.tour import TourBound
    from cadenza.constraints.sequence.changeovers import Changeovers
    from cadenza.constraints.temporal.working_time import WorkingTime
    from cadenza.constraints.unary.precedence_graph import PrecedenceGraph
    from cadenza.model.data import ModelData
    from cadenza.model.linear import Linear
    from cadenza.model.resources import ResourceData
    from cadenza.model.tasks import ModeData, TaskData
    from cadenza.search.problem import Solution, Usage
    from cadenza.translate.horizon import Horizon


class Translation(Builder):
    def __init__(self, data: ModelData, horizon: Horizon) -> None:
        super().__init__()
        self.data, self.horizon = data, horizon
        self.waived: Container[Key] = data.waived if isinstance(data, Relaxation) else ()
        # By variable index. A `before` literal, or an end that is no fixed distance from the start,
        # has none until it is asked for.
        self.views: list[View | None] = [None] * len(data.variables)
        # By task and mode index: its place in `problem.orders.activities`.
        self.activity_of: dict[tuple[TaskData, int], int] = {}
        self.modes: list[ModeData] = []  # by activity
        self.users: dict[ResourceData, list[tuple[int, int]]] = {}  # activity, demand
        self.unpaired: set[ResourceData] = set()  # whose order is kept without pair literals
        # By machine with changeovers: what must lie between a task and any later one, and the kind
        # of each of its activities.
        self.least_gaps: dict[ResourceData, tuple[Changeovers, dict[int, int]]] = {}
        self.machines: dict[ResourceData, Usage] = {}  # the resources that have changeovers
        self.tours: list[TourBound] = []  # the objective's, whose assignments can guide a search
        self.successors: dict[ResourceData, list[list[int]]] = {}  # see `successor_flags`
        # By resource: the variables that speak of the order of its tasks.
        self.sequenced: dict[ResourceData, list[VariableData]] = {}
        self.fillers: dict[ResourceData, Sequence[Activity]] = {}  # for its steps of capacity
        self.graphs: dict[ResourceData, PrecedenceGraph] = {}
        self.plugin_state: Any = None  # what the plug-ins share, if there are any
        self.clock = Clocks().clock
        self.prices: dict[tuple[object, WorkingTime | None], Prices] = {}  # by tariff and clock
        # Variables that other rules read as a sum of views, each with its coefficient.
        self.expansions: dict[VariableData, list[tuple[View, int]]] = {}
        self.zeroed_copies: dict[View, View] = {}  # of optional times; 0 if those are absent
        self.implied_inequalities: list[Inequality] = []  # which hold, and have no rule posted

    @cached_property
    def least_work(self) -> int:
        return sum(min(map(shortest, task.modes)) for task in self.data.tasks)

    def view(self, var: VariableData) -> View:
        view = self.views[var.index]
        if view is None:
            if isinstance(var.definition, Before):
                view = make_before(self, var.definition)
            else:
                assert var.task is not None
                view = make_end(self, var.task)
            self.views[var.index] = view
        return view

    def var(self, var: VariableData) -> int:
        """The engine's variable in its view. Only an end or a literal may have an offset too."""
        return self.view(var)[0]

    def flag(self, literal: Literal) -> int:
        if isinstance(literal, Negated):
            return self.view(literal.var)[0] ^ 1
        return self.view(literal)[0]

    def window(self, task: TaskData) -> tuple[int, int]:
        """When the task may start at the earliest, and end at the latest."""
        release = 0 if task.release and (RELEASE, task) in self.waived else task.release
        if task.deadline is None or (DEADLINE, task) in self.waived:
            return release, self.horizon.latest
        return release, min(task.deadline, self.horizon.latest)

    def pausing_clock(self, mode: ModeData) -> WorkingTime | None:
        """The mode's calendar, if the task can pause in its breaks."""
        if mode.calendar is None or mode.startup is None or mode.startup == mode.duration:
            return None
        return self.clock(mode.calendar)

    def lowered(self, form: Linear) -> tuple[Terms, int]:
        return summed(self.parts(form), form.constant)

    def parts(self, form: Linear) -> list[tuple[View, int]]:
        if not self.expansions:
            return [(self.view(var), factor) for var, factor in form.terms]
        return [
            (view, factor * own)
            for var, factor in form.terms
            for view, own in self.expansions.get(var) or [(self.view(var), 1)]
        ]

    def presences(self, form: Linear) -> list[int]:
        return [self.flag(task.present) for task in form.optional_tasks()]

    def zeroed(self, form: Linear) -> tuple[Terms, int]:
        """The form in which the times of absent tasks count as 0."""
        parts = [(self.or_zero(view), factor) for view, factor in self.parts(form)]
        return summed(parts, form.constant)

    def or_zero(self, view: View) -> View:
        present = self.store.presence_of(view[0])
        if present == TRUE:
            return view
        if view not in self.zeroed_copies:
            copy = self.new_var(0, self.store.max(view[0]) + view[1])
            self.precede(view, (copy, 0))
            self.precede((copy, 0), view)
            self.bound(copy ^ 1, 0, [present ^ 1])
            self.zeroed_copies[view] = copy, 0
        return self.zeroed_copies[view]

    def values(self, solution: Solution) -> tuple[int | None, ...]:
        """A solution as the values of the model's variables."""
        values: list[int | None] = [
            view and (-solution[view[0] >> 1] if view[0] & 1 else solution[view[0] >> 1]) + view[1]
            for view in self.views
        ]
        for task in self.data.tasks:
            start, end = task.start.index, task.end.index
            if not values[task.present.index]:
                values[start] = values[end] = None
            elif values[end] is None:
                chosen = [values[flag.index] for flag in task.in_mode].index(1)
                values[end] = self._end(task.modes[chosen], values[start] or 0)
        if self.data.orders:
            fill_in_orders(self, values)
        return tuple(values)

    def _end(self, mode: ModeData, start: int) -> int:
        assert not isinstance(mode.duration, IntVarData)
        clock = self.pausing_clock(mode)
        return clock.reach(clock.worked(start) + mode.duration) if clock else start + mode.duration
