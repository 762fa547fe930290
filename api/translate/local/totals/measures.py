"""What the model says of a whole resource, as totals: its order, its changeovers and its load."""

from __future__ import annotations

from itertools import islice

from cadenza.model import definitions as defs
from cadenza.model.constraints import AtLeast
from cadenza.model.resources import ResourceData
from cadenza.search.local.curves import line
from cadenza.search.local.problem import EDGE, Height, Measure, Neighbours, Shortfall, Total, Tour
from cadenza.translate.local.tasks import Tasks
from cadenza.translate.local.totals.sums import Unsupported, constant

MOST_BREAKS = 10_000  # in the range of an `at_least`


def total_of(measure: Measure) -> Total:
    return Total(0, {}, {}, measures={measure: line(1)}) if measure.most else constant(0)


def of_resource(definition: defs.OfResource, tasks: Tasks) -> Total:
    resource, numbers = definition.resource, tasks.numbers
    if not resource.capacity:
        return constant(0)
    match definition:
        case defs.DirectlyBefore(first=first, second=second):
            return total_of(Neighbours(resource.index, numbers[first.index], numbers[second.index]))
        case defs.IsFirst(task=task):
            return total_of(Neighbours(resource.index, EDGE, numbers[task.index]))
        case defs.IsLast(task=task):
            return total_of(Neighbours(resource.index, numbers[task.index], EDGE))
        case defs.ChangeoverTotal(costs=costs):
            shop = tasks.shop
            times = shop.machines[resource].changeovers
            table = times if costs is None else shop.cost_table(resource, costs)
            if resource.batch and any(table.time(kind, kind) for kind in range(table.count)):
                raise Unsupported  # it would be counted within a batch too
            return total_of(Tour(resource.index, table, table.longest * len(shop.users[resource])))
    require_exact_load(resource, tasks)
    return height_of(resource)


def height_of(resource: ResourceData) -> Total:
    """With paused tasks counted in."""
    return total_of(Height(resource.index, resource.capacity))


def shortfall_of(rule: AtLeast, tasks: Tasks) -> Total:
    resource, wanted = rule.resource, {0: 0, rule.start: rule.amount, rule.end: 0}
    require_exact_load(resource, tasks)
    breaks = resource.calendar.breaks_between(rule.start, rule.end) if resource.calendar else ()
    for start, end in islice(breaks, MOST_BREAKS):
        wanted[max(start, rule.start)] = 0
        if end < rule.end:
            wanted[end] = rule.amount
    if len(wanted) > MOST_BREAKS:
        raise Unsupported
    most = rule.amount * (rule.end - rule.start)
    return total_of(Shortfall(resource.index, tuple(sorted(wanted.items())), most))


def require_exact_load(resource: ResourceData, tasks: Tasks) -> None:
    """A paused task keeps its resources here. That must show in none of their working periods."""
    clock = tasks.clocks.clock(resource.calendar)
    for task in () if resource.held_in_breaks else tasks.tasks:
        for mode in task.modes:
            pauses = mode.clock not in (None, clock) and mode.startup < mode.duration
            if pauses and any(use[0] == resource.index for use in mode.uses):
                raise Unsupported
