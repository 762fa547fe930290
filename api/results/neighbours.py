"""What a machine needs between each task, or batch, and the next."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from cadenza.model.resources.setups import ChangeoverTable, Setups
from cadenza.model.tasks import TaskData
from cadenza.results.loads import Placed


class Need(NamedTuple):
    """What must pass between the end of one task, or time 0, and the start of the next."""

    previous: TaskData | None
    next: Placed
    freed: int
    before: str | None  # the family on the machine
    listed: int  # by the table of changeovers
    paired: int  # by `setup_time`


def needs(setups: Setups, users: Sequence[Placed]) -> Iterator[Need]:
    """`users` are the tasks on the resource, by start. A batch's first task stands for it."""
    table, previous, begun, freed = setups.table, None, None, 0
    family = None if table is None else table.initial
    for placed in users:
        if (placed.start, placed.end, placed.task.family) == (begun, freed, family):
            continue
        listed = 0 if table is None else table.time(family, placed.task.family)
        paired = 0 if previous is None else setups.paired(previous, placed.task)
        if listed or paired:
            yield Need(previous, placed, freed, family, listed, paired)
        previous, begun, freed, family = placed.task, placed.start, placed.end, placed.task.family


def changeover_total(
    setups: Setups | None, users: Sequence[Placed], costs: ChangeoverTable | None
) -> int:
    """The sum of the costs, or without them of the times."""
    if setups is None:
        setups = Setups()
    if costs is not None:
        initial = None if setups.table is None else setups.table.initial
        setups = Setups(ChangeoverTable(costs.times, costs.default, initial, True))
    return sum(max(need.listed, need.paired) for need in needs(setups, users))
