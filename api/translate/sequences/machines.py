"""Each machine's changeovers as a compiled table, however they were given. It needs no engine."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Mapping
from typing import Any, NamedTuple

from cadenza.constraints.sequence.changeovers import Changeovers, FamilyTable
from cadenza.constraints.temporal.working_time import WorkingTime
from cadenza.model.data import ModelData
from cadenza.model.resources import ResourceData
from cadenza.model.resources.setups import ChangeoverTable, Setups
from cadenza.model.tasks import TaskData
from cadenza.time.calendars import Calendar
from cadenza.translate.sequences.families import families_in

ClockOf = Callable[[Calendar | None], WorkingTime | None]  # None for a calendar without breaks
NO_TABLE = ChangeoverTable({}, 0, None, True)


class Machine(NamedTuple):
    changeovers: Changeovers
    kinds: dict[TaskData, int]  # of each task that uses it in some mode


def machines_of(data: ModelData, clock: ClockOf) -> dict[ResourceData, Machine]:
    """The resources that have changeovers or setup times."""
    users = users_by_resource(data, data.setups)
    return {
        resource: machine(setups, users[resource], clock(resource.calendar))
        for resource, setups in data.setups.items()
    }


def users_by_resource(
    data: ModelData, resources: Iterable[ResourceData]
) -> dict[ResourceData, list[TaskData]]:
    """The tasks that name each of them in some mode."""
    users: dict[ResourceData, dict[TaskData, None]] = {resource: {} for resource in resources}
    for task in data.tasks if users else ():
        for mode in task.modes:
            for resource in mode.uses:
                if resource in users:
                    users[resource][task] = None
    return {resource: list(tasks) for resource, tasks in users.items()}


def numbered(names: Iterable[Hashable]) -> dict[Any, int]:
    """A number for each family or state. None, which stands for having none, gets 0."""
    return {name: number for number, name in enumerate(dict.fromkeys([None, *names]))}


def family_table(
    numbers: Mapping[Any, int], listed: Mapping[tuple[Any, Any], int], default: int
) -> FamilyTable:
    """From times by the families' names, less those that have no number."""
    times = {
        (numbers[before], numbers[after]): time
        for (before, after), time in listed.items()
        if before in numbers and after in numbers
    }
    return FamilyTable(len(numbers), default, times)


def machine(setups: Setups, users: list[TaskData], clock: WorkingTime | None) -> Machine:
    table = setups.table or NO_TABLE
    named = [table.initial, *(task.family for task in users)] if setups.table else []
    families = numbered(named)
    groups, paired = families_in(setups.pairs)
    kinds = {(0, 0): 0}
    initial = kinds.setdefault((families[table.initial], 0), len(kinds))
    own = {
        task: kinds.setdefault(
            (families.get(task.family, 0), groups.get(task.index, 0)), len(kinds)
        )
        for task in users
    }
    by_family = family_table(families, table.times, table.default)
    by_pair = FamilyTable(1 + max(groups.values(), default=0), 0, paired)
    counted = None if table.in_breaks else clock
    return Machine(Changeovers(list(kinds), by_family, by_pair, initial, counted), own)
