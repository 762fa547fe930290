"""Everything that a model holds."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from attrs import field

from cadenza.errors import ModelError, text
from cadenza.model.plain import plain
from cadenza.time.reading import Time, time_of

if TYPE_CHECKING:
    from cadenza.model.constraints import ConstraintData
    from cadenza.model.linear import Linear
    from cadenza.model.resources import ResourceData
    from cadenza.model.resources.reservoirs import ReservoirData, StockChange
    from cadenza.model.resources.setups import Setups
    from cadenza.model.resources.states import StateData, StateValue
    from cadenza.model.tasks import TaskData
    from cadenza.model.variables import BoolVarData, IntVarData, VariableData
    from cadenza.time.timeline import Timeline


@plain
class ModelData:
    """The lists only grow, and an item's `index` is its place in its list.

    Pickle must not recurse deeply. So an item's first field is its `owner`, through which pickle
    meets all items in order, and whatever links a resource to tasks is kept here.
    """

    identity: bytes = field(factory=lambda: os.urandom(16))  # shared by pickled copies
    horizon: int | None = None
    timeline: Timeline | None = None
    variables: list[VariableData] = field(factory=list)
    tasks: list[TaskData] = field(factory=list)
    resources: list[ResourceData] = field(factory=list)
    reservoirs: list[ReservoirData] = field(factory=list)
    states: list[StateData] = field(factory=list)
    constraints: list[ConstraintData] = field(factory=list)
    setups: dict[ResourceData, Setups] = field(factory=dict)
    stock_changes: dict[ReservoirData, list[StockChange]] = field(factory=dict)
    required_states: dict[StateData, dict[TaskData, StateValue]] = field(factory=dict)
    objective: Linear | None = None  # as the user wrote it, also when maximizing
    later_objectives: tuple[Linear, ...] = ()  # each breaks the ties of those before it
    maximize: bool = False
    makespan: VariableData | None = None
    orders: dict[tuple[ResourceData, TaskData, TaskData], BoolVarData] = field(factory=dict)
    made_once: dict[tuple[object, ...], Any] = field(factory=dict)  # other derived variables
    frozen_until: int = 0  # a task that is added gets a constraint not to start before it
    weight_scale: int = 1  # what the weights of a table were multiplied by, to make them whole
    sources: tuple[str, ...] = ()  # the absolute paths that it was read from
    task_named: dict[str, TaskData] = field(factory=dict)
    resource_named: dict[str, ResourceData] = field(factory=dict)
    reservoir_named: dict[str, ReservoirData] = field(factory=dict)
    state_named: dict[str, StateData] = field(factory=dict)
    variable_named: dict[str, IntVarData | BoolVarData] = field(factory=dict)  # declared ones

    @property
    def objectives(self) -> tuple[Linear, ...]:
        return () if self.objective is None else (self.objective, *self.later_objectives)

    def set_horizon(self, horizon: Time | None) -> None:
        if horizon is not None:
            horizon = time_of(self.timeline, horizon, "the horizon", "down", 0)
        self.horizon = horizon

    def set_objective(
        self, objective: Linear, maximize: bool = False, later: Sequence[Linear] = ()
    ) -> None:
        forms = [self.own_form(form) for form in (objective, *later)]
        self.objective, self.later_objectives, self.maximize = forms[0], tuple(forms[1:]), maximize

    def as_stated(self, cost: int | None) -> int | None:
        """The value of the objective at a cost, which searches always minimise."""
        if cost is None or self.objective is None:
            return None
        return -cost if self.maximize else cost

    def own(self, item: VariableData | TaskData | ResourceData) -> None:
        if item.owner is not self:
            raise ModelError(f"{item!r} belongs to another model")

    def own_form(self, form: Linear) -> Linear:
        for var, _ in form.terms:
            if var.owner is not self:
                self.own(var)
        return form

    def __repr__(self) -> str:
        counts = {
            "task": len(self.tasks),
            "resource": len(self.resources),
            "reservoir": len(self.reservoirs),
            "state": len(self.states),
            "variable": len(self.variable_named),
            "constraint": len(self.constraints),
        }
        parts = [f"{n} {kind}{'s' * (n != 1)}" for kind, n in counts.items() if n]
        if self.horizon is not None:
            parts.append(f"horizon {self.horizon}")
        if self.objective is not None:
            goals = " then ".join(map(str, self.objectives))
            parts.append(f"{'maximize' if self.maximize else 'minimize'} {goals}")
        return f"<Model: {', '.join(parts) or 'empty'}>"


def new_name(name: str, kind: str, taken: Mapping[str, object], limit: int) -> str:
    if type(name) is not str or not name:
        name = text(name, f"the name of a {kind}")
    if name in taken:
        raise ModelError(f"there already is a {kind} named {name!r}")
    if len(taken) >= limit:
        raise ModelError(f"a model holds at most {limit:_} {kind}s")
    return name
