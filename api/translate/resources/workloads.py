"""Energy reasoning on crews and on pools of machines."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from typing import TYPE_CHECKING

from cadenza.constraints.relaxations.load import Load
from cadenza.kernel.literals import TRUE
from cadenza.model.definitions import Product
from cadenza.model.linear import Linear
from cadenza.model.tasks import TaskData, longest, shortest
from cadenza.model.variables import IntVarData, VariableData
from cadenza.translate.resources.amounts import limit_of, peak_of
from cadenza.translate.resources.pools import Pool, Way, pools_of
from cadenza.translate.translation import Translation

if TYPE_CHECKING:
    from cadenza.constraints.temporal.working_time import WorkingTime

Products = dict[tuple[VariableData, VariableData], VariableData]


def loads_of(t: Translation, pool: Pool) -> Iterator[Load]:
    """A task has a load for the least that it needs, and one for each mode that needs more."""
    products = products_in(t) if any(r.has_variable_uses for r in pool.resources) else {}
    for task, ways in pool.ways.items():
        start, least = t.var(task.start), min(way.energy for way in ways)
        end, length = end_of(t, task, pool.clock)
        if len(ways) == 1 and (scaled := scaled_energy(t, pool, ways[0], products)):
            yield Load(start, end, length, scaled[0], t.flag(task.present), scaled[1])
        elif least:
            yield Load(start, end, length, least, t.flag(task.present))
        for way in ways:
            if way.energy > least:
                yield Load(start, end, length, way.energy - least, way.flag)


def scaled_energy(
    t: Translation, pool: Pool, way: Way, products: Products
) -> tuple[int, int] | None:
    """A number and a variable whose product the mode's energy reaches, if that varies."""
    duration = way.mode.duration
    amounts = [own for r, own in way.mode.variable_uses.items() if r in pool.resources]
    if len(amounts) == 1 and way.demand == amounts[0].low:
        if isinstance(duration, IntVarData) and (amounts[0], duration) in products:
            return 1, t.var(products[amounts[0], duration])
        if shortest(way.mode):
            return shortest(way.mode), t.var(amounts[0])
    if isinstance(duration, IntVarData) and way.demand:
        return way.demand, t.var(duration)
    return None


def products_in(t: Translation) -> Products:
    """The model's products of two variables. That of an amount and a duration is an energy."""
    products = {}
    for var in t.data.variables:
        if isinstance(product := var.definition, Product):
            match product.left, product.right:
                case Linear(terms=[(x, 1)], constant=0), Linear(terms=[(y, 1)], constant=0):
                    products[x, y] = products[y, x] = var
    return products


def post_capacity_bounds(t: Translation) -> None:
    """A peak or a variable capacity must supply the energy of each window."""
    from cadenza.constraints.relaxations.workload import Workload

    for pool in pools_of(t):
        [resource, *others] = pool.resources
        peak = peak_of(t, resource)
        level = peak if peak >= 0 else limit_of(t, resource)
        if not others and level >= 0 and (loads := list(loads_of(t, pool))):
            with suppress(OverflowError):
                limits = [t.problem.objective ^ 1, level ^ 1]
                Workload(t.engine, loads, 1, pool.clock, limits, level).join_search()


def end_of(t: Translation, task: TaskData, clock: WorkingTime | None) -> tuple[int, int]:
    """A variable, and a working time after it by which the task is over."""
    if (end := t.views[task.end.index]) is not None:
        return end
    if all(t.pausing_clock(mode) in (None, clock) for mode in task.modes):
        return t.var(task.start), max(map(longest, task.modes))
    latest = t.window(task)[1]
    if t.problem.latest_end >= 0 and latest == t.horizon.latest:
        return t.problem.latest_end, 0
    return TRUE, clock.worked(latest) - clock.worked(1) if clock else latest - 1


def utilisation(t: Translation, pool: Pool, loads: list[Load]) -> float:
    """At the root: how much of the supply over all their windows the present loads need."""
    store, worked = t.store, pool.clock.worked if pool.clock else int
    present = [load for load in loads if store.min(load.presence) > 0]
    begin = min((worked(store.min(load.start)) for load in present), default=0)
    end = max((worked(store.max(load.end)) + load.length for load in present), default=0)
    limit = limit_of(t, pool.resources[0]) if pool.resources else -1
    supply = (pool.capacity if limit < 0 else store.max(limit)) * (end - begin)
    return sum(load.energy * store.min(load.factor) for load in present) / max(1, supply)
