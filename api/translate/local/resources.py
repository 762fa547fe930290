"""A model's resources and states as the local search's resources, with the kind of each user."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from cadenza.constraints.sequence.changeovers import Changeovers, FamilyTable
from cadenza.model import definitions as defs
from cadenza.model.data import ModelData
from cadenza.model.resources import ResourceData
from cadenza.model.resources.setups import ChangeoverTable, Setups
from cadenza.model.resources.states import StateData, StateValue
from cadenza.model.tasks import TaskData
from cadenza.search.local.problem import FREELY, IN_BATCHES, IN_STATES, Resource
from cadenza.translate.clocks import Clocks
from cadenza.translate.sequences.machines import (
    NO_TABLE,
    Machine,
    family_table,
    machine,
    numbered,
    users_by_resource,
)

Use = tuple[int, int, int]  # resource, demand, kind


class Resources:
    def __init__(self, data: ModelData, clocks: Clocks) -> None:
        self.data = data
        # Those on which families matter even without changeover times.
        with_families = {resource for resource in data.resources if resource.batch} | {
            var.definition.resource
            for var in data.variables
            if type(var.definition) is defs.ChangeoverTotal
        }
        self.users = users_by_resource(
            data, [*data.setups, *sorted(with_families, key=lambda own: own.index)]
        )
        self.machines: dict[ResourceData, Machine] = {}
        for resource, users in self.users.items():
            setups = data.setups.get(resource, Setups())
            if setups.table is None and resource in with_families:
                setups = Setups(NO_TABLE, setups.pairs)
            self.machines[resource] = machine(setups, users, clocks.clock(resource.calendar))
        self.kinds = {resource: own.kinds for resource, own in self.machines.items()}
        self.resources = [
            Resource(
                each.steps,
                self.machines[each].changeovers if each in self.machines else None,
                IN_BATCHES if each.batch and each.capacity > 1 else FREELY,
            )
            for each in data.resources
        ]
        self.states: dict[TaskData, list[Use]] = {}  # what each task requires
        for state, required in data.required_states.items():
            self.add_state(state, required)

    def add_state(self, state: StateData, required: Mapping[TaskData, StateValue]) -> None:
        kinds = numbered(required.values())
        table = by_family(kinds.values(), family_table(kinds, state.times, state.default))
        for task, value in required.items():
            self.states.setdefault(task, []).append((len(self.resources), 1, kinds[value]))
        self.resources.append(Resource(((0, len(required) + 1),), table, IN_STATES))

    def cost_table(self, resource: ResourceData, costs: ChangeoverTable) -> Changeovers:
        """The costs, between the same kinds as the machine's changeover times."""
        times, kinds = self.machines[resource]
        initial = (self.data.setups.get(resource, Setups()).table or NO_TABLE).initial
        named = {times.initial: initial} | {kind: task.family for task, kind in kinds.items()}
        numbers = numbered(named.values())
        families = [numbers[named.get(kind)] for kind in range(times.count)]
        return by_family(families, family_table(numbers, costs.times, costs.default), times.initial)


def by_family(families: Iterable[int], table: FamilyTable, initial: int = 0) -> Changeovers:
    """From the family of each kind, with no times by pair."""
    return Changeovers([(family, 0) for family in families], table, FamilyTable(1, 0, {}), initial)
