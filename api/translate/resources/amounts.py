"""Who uses a resource and how much, where the solver may pick the amounts and the capacity."""

from __future__ import annotations

from cadenza.constraints.activity import Activity
from cadenza.model.definitions import Peak
from cadenza.model.resources import ResourceData
from cadenza.model.tasks import ModeData
from cadenza.translate.translation import Translation
from cadenza.translate.waivers import CAPACITY


def least_use(mode: ModeData, resource: ResourceData) -> int:
    amount = mode.variable_uses.get(resource)
    return mode.uses[resource] if amount is None else amount.low


def amount_var(t: Translation, mode: ModeData, resource: ResourceData) -> int:
    """-1 if the amount is fixed."""
    amount = mode.variable_uses.get(resource)
    return -1 if amount is None or amount.low == amount.high else t.var(amount)


def varies(resource: ResourceData) -> bool:
    return resource.has_variable_uses or resource.variable_capacity is not None


def is_waived(t: Translation, resource: ResourceData) -> bool:
    return bool(t.waived) and (CAPACITY, resource) in t.waived


def users_of(t: Translation, resource: ResourceData) -> list[tuple[int, int]]:
    """As in `t.users`, also if the capacity is waived."""
    if not is_waived(t, resource):
        return t.users.get(resource, [])
    own = [a for a in t.activity_of.values() if t.modes[a].uses.get(resource)]
    return [(activity, least_use(t.modes[activity], resource)) for activity in own]


def activities_on(t: Translation, resource: ResourceData) -> list[Activity]:
    known, users = t.problem.orders.activities, users_of(t, resource)
    if not resource.has_variable_uses:
        return [known[a]._replace(demand=demand) for a, demand in users]
    return [
        known[a]._replace(demand=demand, amount=amount_var(t, t.modes[a], resource))
        for a, demand in users
    ]


def peak_var(t: Translation, resource: ResourceData) -> int:
    """It is tied to the load once all tasks have been posted."""
    total = sum(max(mode.uses.get(resource, 0) for mode in task.modes) for task in t.data.tasks)
    return t.new_var(0, total if is_waived(t, resource) else min(total, resource.capacity))


def peak_of(t: Translation, resource: ResourceData) -> int:
    """-1 if the model has not asked for it."""
    peak = t.data.made_once.get((Peak, resource))
    return -1 if peak is None else t.var(peak)


def capacity_var(t: Translation, resource: ResourceData) -> int:
    """-1 if the capacity is fixed."""
    return -1 if resource.variable_capacity is None else t.var(resource.variable_capacity)


def limit_of(t: Translation, resource: ResourceData) -> int:
    """The variable that serves as the resource's capacity in its time-table, or -1."""
    peak = peak_of(t, resource)
    return peak if peak >= 0 and len(resource.steps) == 1 else capacity_var(t, resource)


def post_sizes(t: Translation, resource: ResourceData) -> None:
    """Each user alone must fit, and so must the peak."""
    limit = limit_of(t, resource)
    if resource.variable_capacity is not None:
        capacity = t.view(resource.variable_capacity)
        if capacity[0] != limit:
            t.precede((limit, 0), capacity)
    for activity in activities_on(t, resource) if limit >= 0 or varies(resource) else ():
        if activity.amount >= 0:
            t.bound(activity.amount ^ 1, -resource.capacity, [activity.presence])
        if limit >= 0 and activity.amount >= 0:
            t.edge(activity.amount, limit, 0, [activity.presence])
        elif limit >= 0:
            t.bound(limit, activity.demand, [activity.presence])
