"""Everything that a model holds, as the record that internal modules read."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING

from cadenza.errors import ModelError, instance
from cadenza.expressions import Linear, linear
from cadenza.limits import MAX_VARIABLES
from cadenza.tasks import Task

if TYPE_CHECKING:
    from cadenza.posted import Constraint
    from cadenza.resources import Reservoir, Resource, StockChange
    from cadenza.timeline import Timeline
    from cadenza.variables import BoolVar, IntVar, Variable


class ModelData:
    """The lists only grow, and an item's `_index` is its place in its list.

    Whatever links a resource to tasks is kept here and not on the resource: chains from task to
    resource to task would make pickle recurse deeply.
    """

    def __init__(self) -> None:
        self.identity = os.urandom(16)  # shared by pickled copies
        self.horizon: int | None = None
        self.timeline: Timeline | None = None
        self.variables: list[Variable] = []
        self.tasks: list[Task] = []
        self.resources: list[Resource] = []
        self.reservoirs: list[Reservoir] = []
        self.constraints: list[Constraint] = []
        self.setups: dict[Resource, dict[tuple[Task, Task], int]] = {}
        self.stock_changes: dict[Reservoir, list[StockChange]] = {}
        self.objective: Linear | None = None  # as the user wrote it, also when maximizing
        self.maximize = False
        self.makespan: Variable | None = None
        self.orders: dict[tuple[Resource, Task, Task], BoolVar] = {}
        self.task_named: dict[str, Task] = {}
        self.resource_named: dict[str, Resource] = {}
        self.reservoir_named: dict[str, Reservoir] = {}
        self.variable_named: dict[str, IntVar | BoolVar] = {}  # those of int_var and bool_var

    def own(self, item: Variable | Task | Resource) -> None:
        if item._owner is not self:
            raise ModelError(f"{item!r} belongs to another model")

    def own_task(self, task: object, what: str) -> Task:
        checked = instance(task, Task, what)
        self.own(checked)
        return checked

    def own_form(self, form: Linear) -> Linear:
        for var, _ in form.terms:
            if var._owner is not self:
                self.own(var)
        return form

    def own_linear(self, operand: object) -> Linear:
        return self.own_form(linear(operand))

    def room(self) -> ModelData:
        """Itself, as the owner of one more variable."""
        if len(self.variables) >= MAX_VARIABLES:
            raise ModelError(f"a model holds at most {MAX_VARIABLES:_} variables")
        return self
