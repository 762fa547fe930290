"""From data to handles. Each item has one handle, which is made when it is first asked for."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, TypeVar

from cadenza.handles.constraints import Constraint
from cadenza.handles.modes import Mode
from cadenza.handles.tasks import Reservoir, Resource, State, Task
from cadenza.handles.variables import BoolVar, IntVar, Literal, Variable
from cadenza.model.constraints import ConstraintData
from cadenza.model.data import ModelData
from cadenza.model.definitions import Present
from cadenza.model.resources import ResourceData
from cadenza.model.resources.reservoirs import ReservoirData
from cadenza.model.resources.states import StateData
from cadenza.model.tasks import ModeData, TaskData
from cadenza.model.variables import BoolVarData, IntVarData, Negated, VariableData

if TYPE_CHECKING:
    from networkx import DiGraph

V = TypeVar("V", bound=Variable)


class Handles:
    """Those of one model. The data does not know of them, so it travels to workers alone."""

    def __init__(self, model: ModelData) -> None:
        self._made: dict[object, Any] = {}
        self._users: dict[ResourceData, list[TaskData]] = {}
        self._indexed = 0  # how many tasks `_users` has seen
        self.variable_named: dict[str, IntVar | BoolVar] = {}  # the declared ones
        for var in model.variable_named.values():
            if isinstance(var, IntVarData):
                self.int_var(var)
            else:
                self.bool_var(var)

    def task(self, data: TaskData, modes: tuple[Mode, ...] | None = None) -> Task:
        """`modes` are the user's own objects, if the task was made from such."""
        task: Task | None = self._made.get(data)
        if task is None:
            task = self._made[data] = Task(data, self, modes)
        return task

    def mode(self, data: ModeData) -> Mode:
        mode: Mode | None = self._made.get(data)
        if mode is None:
            given = data.duration
            duration = given if isinstance(given, int) else self.int_var(given)
            mode = self._made[data] = Mode(duration, self.uses(data), data.startup)
        return mode

    def uses(self, mode: ModeData) -> dict[Resource, int | IntVar]:
        return {
            self.resource(resource): amount if isinstance(amount, int) else self.int_var(amount)
            for resource, amount in (mode.uses | mode.variable_uses).items()
        }

    def resource(self, data: ResourceData) -> Resource:
        resource: Resource | None = self._made.get(data)
        if resource is None:
            variable = data.variable_capacity
            capacity = data.capacity if variable is None else self.int_var(variable)
            resource = self._made[data] = Resource(
                data, self, data.name, capacity, data.steps, data.calendar,
                data.held_in_breaks, data.rules, data.batch,
            )  # fmt: skip
        return resource

    def users(self, resource: ResourceData) -> list[Task]:
        """One pass over the tasks serves every resource."""
        for task in resource.owner.tasks[self._indexed :]:
            for used in {used for mode in task.modes for used, n in mode.uses.items() if n}:
                self._users.setdefault(used, []).append(task)
            self._indexed += 1
        return list(map(self.task, self._users.get(resource, ())))

    def reservoir(self, data: ReservoirData) -> Reservoir:
        reservoir: Reservoir | None = self._made.get(data)
        if reservoir is None:
            reservoir = Reservoir(data, data.name, data.initial, data.minimum, data.maximum)
            self._made[data] = reservoir
        return reservoir

    def state(self, data: StateData) -> State:
        state: State | None = self._made.get(data)
        if state is None:
            state = self._made[data] = State(data, data.name)
        return state

    def constraint(self, data: ConstraintData) -> Constraint:
        constraint: Constraint | None = self._made.get(data)
        if constraint is None:
            constraint = self._made[data] = Constraint(data, self)
        return constraint

    def derived(self, data: VariableData) -> Variable:
        return self._variable(data, Variable)

    def int_var(self, data: IntVarData) -> IntVar:
        variable = self.variable_named[data.name] = self._variable(data, IntVar)
        return variable

    def bool_var(self, data: BoolVarData) -> BoolVar:
        if isinstance(data.definition, Present):
            return self.task(data.definition.task).present
        variable = self._variable(data, BoolVar)
        if data.definition is None:
            self.variable_named[data.name] = variable
        return variable

    def literal(self, data: BoolVarData | Negated) -> Literal:
        return ~self.bool_var(data.var) if isinstance(data, Negated) else self.bool_var(data)

    def graph(self, data: DiGraph[TaskData]) -> DiGraph[Task]:
        """An arc may list its "resources"."""
        import networkx

        graph: DiGraph[Task] = networkx.DiGraph()
        graph.add_nodes_from(map(self.task, data))
        for first, second, labels in data.edges(data=True):
            shown = {key: list(map(self.resource, places)) for key, places in labels.items()}
            graph.add_edge(self.task(first), self.task(second), **shown)
        return graph

    def _variable(self, data: VariableData, kind: type[V]) -> V:
        variable: V | None = self._made.get(data)
        if variable is None:
            variable = self._made[data] = kind(data)
        return variable
