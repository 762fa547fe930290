"""The changeovers that a schedule needs, and whether its jobs keep one order."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import groupby, pairwise

from cadenza.model.constraints import SameOrder
from cadenza.model.resources import ResourceData
from cadenza.model.resources.setups import Setups
from cadenza.results.loads import Placed
from cadenza.results.neighbours import Need, needs
from cadenza.results.schedule import Schedule
from cadenza.time.calendars import work_between
from cadenza.time.wording import length_words


def extent(need: Need, resource: ResourceData, setups: Setups) -> tuple[int, int]:
    """From when to when a changeover is done, if it is done as early as can be."""
    start, end = need.freed, need.freed + max(need.listed, need.paired)
    calendar = resource.calendar
    if calendar is None or setups.table is None or setups.table.in_breaks or not need.listed:
        return start, end
    end = max(end, calendar.finish(start, need.listed) or end)
    return (start if need.paired else (calendar.finish(start, 1) or start + 1) - 1), end


def changeover_faults(
    resource: ResourceData, users: Sequence[Placed], setups: Setups
) -> Iterator[str]:
    calendar = None if setups.table is None or setups.table.in_breaks else resource.calendar
    length = partial(length_words, resource.owner.timeline)
    for previous, (task, start, _, _), freed, before, listed, paired in needs(setups, users):
        gap = start - freed
        if previous is not None and gap < paired and paired:
            yield (
                f"resource {resource.name!r} needs a setup of {length(paired)} from "
                f"{previous.name!r} to {task.name!r}, but the gap is {length(gap)}"
            )
        gap = work_between(calendar, freed, start)
        if gap < listed and listed:
            since = "time 0" if previous is None else repr(previous.name)
            yield (
                f"resource {resource.name!r} needs a changeover of {length(listed)} from "
                f"{before!r} to {task.family!r} between {since} and {task.name!r}, but the gap is "
                f"{length(gap)}{'' if calendar is None else ' in working time'}"
            )


def disorder(rule: SameOrder, schedule: Schedule) -> str | None:
    """None if the jobs have one order; else the evidence, as the end of a sentence."""
    from graphlib import CycleError, TopologicalSorter

    # A node is a job, or the border between two tasks of a column. Tasks of no length may tie.
    graph: TopologicalSorter[int | tuple[int, int]] = TopologicalSorter()
    for column, tasks in enumerate(zip(*rule.rows, strict=True)):
        placed = enumerate(map(schedule.place, tasks))
        done = sorted((own.start, own.end, job) for job, own in placed if own is not None)
        for (_, end, first), (start, _, second) in pairwise(done):
            if start < end:
                return f": {tasks[first].name} and {tasks[second].name} overlap"
        for border, (_, tied) in enumerate(groupby(done, key=lambda own: own[:2])):
            for _, _, job in tied:
                graph.add(job, (column, border))
                graph.add((column, border + 1), job)
    try:
        graph.prepare()
    except CycleError as error:
        return f": {_steps(rule, error.args[1])}"
    return None


def _steps(rule: SameOrder, cycle: list[int | tuple[int, int]]) -> str:
    """A cycle of jobs and borders in words, with one step for each run along a column."""
    nodes = cycle[:-1] if isinstance(cycle[0], int) else cycle[1:]
    jobs = [node for node in [*nodes, nodes[0]] if isinstance(node, int)]
    columns = [node[0] for node in nodes if isinstance(node, tuple)]
    steps = []
    for column, run in groupby(range(len(columns)), key=columns.__getitem__):
        places = list(run)
        first, second = (rule.rows[jobs[k]][column].name for k in (places[0], places[-1] + 1))
        steps.append(f"{first} is before {second}")
    return ", and ".join(steps[:4]) + ", ..." * (len(steps) > 4)
