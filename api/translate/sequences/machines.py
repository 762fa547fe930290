"""Each machine's changeovers as a compiled table, however they were given. It needs no engine."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from cadenza.constraints.sequence.changeovers import Changeovers, FamilyTable
from cadenza.constraints.temporal.working_time import WorkingTime
from cadenza.model.data import ModelData
from cadenza.model.resources import ResourceData
from cadenza.model.resources.setups import ChangeoverTable, Setups
from cadenza.model.tasks import TaskData
from cadenza.time.calendars import Calendar
from cadenza.translate.sequences.families import families_in

Clocks = Callable[[Calendar | None], WorkingTime | None]  # None for a calendar without breaks
NO_TABLE = ChangeoverTable({}, 0, None, True)


class Machine(NamedTuple):
    changeovers: Changeovers
    kinds: dict[TaskData, int]  # of each task that uses it in some mode


def machines_of(data: ModelData, clock: Clocks) -> dict[ResourceData, Machine]:
    """The resources that have changeovers or setup times."""
    users: dict[ResourceData, dict[TaskData, None]] = {resource: {} for resource in data.setups}
    for task in data.tasks if users else ():
        for mode in task.modes:
            for resource in mode.uses:
                if resource in users:
                    users[resource][task] = None
    return {
        resource: machine(setups, list(users[resource]), clock(resource.calendar))
        for resource, setups in data.setups.items()
    }


def machine(setups: Setups, users: list[TaskData], clock: WorkingTime | None) -> Machine:
    table = setups.table or NO_TABLE
    named = [table.initial, *(task.family for task in users)] if setups.table else []
    families = {name: number for number, name in enumerate(dict.fromkeys([None, *named]))}
    listed = {
        (families[before], families[after]): time
        for (before, after), time in table.times.items()
        if before in families and after in families
    }
    groups, paired = families_in(setups.pairs)
    kinds = {(0, 0): 0}
    initial = kinds.setdefault((families[table.initial], 0), len(kinds))
    own = {
        task: kinds.setdefault(
            (families.get(task.family, 0), groups.get(task.index, 0)), len(kinds)
        )
        for task in users
    }
    by_family = FamilyTable(len(families), table.default, listed)
    by_pair = FamilyTable(1 + max(groups.values(), default=0), 0, paired)
    counted = None if table.in_breaks else clock
    return Machine(Changeovers(list(kinds), by_family, by_pair, initial, counted), own)
