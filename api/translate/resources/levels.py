"""The rules on a resource's load other than its capacity: its peak, and least loads."""

from __future__ import annotations

from cadenza.constraints.activity import Activity
from cadenza.constraints.cumulative import post_cumulative
from cadenza.constraints.cumulative.users import Users, largest_demand
from cadenza.kernel.literals import INFINITY, TRUE
from cadenza.model.constraints import AtLeast
from cadenza.model.definitions import Peak
from cadenza.model.mentions import gains_from_rising
from cadenza.model.resources import ResourceData
from cadenza.translate.builder import View, summed
from cadenza.translate.resources.amounts import activities_on, peak_of, users_of
from cadenza.translate.resources.energy import energy_for, least_loads, working_periods
from cadenza.translate.resources.sharing import is_held, refuse_countless_pauses
from cadenza.translate.translation import Translation

# Up to so many users also get flags for being at work at a time. With those, a refutation holds
# wherever in time the tasks are.
PEAK_USERS, COVER_USERS = 60, 16
FEW_RANGES = 6  # of one resource's least loads; with more, they are only bounded together


def users_for(t: Translation, resource: ResourceData, limit: int = -1) -> Users:
    activities, clock = activities_on(t, resource), t.clock(resource.calendar)
    if sum(largest_demand(t.store, activity) for activity in activities) > INFINITY:
        raise OverflowError
    if not is_held(t, resource):
        refuse_countless_pauses(t, resource, clock)
    return Users(t.store, activities, resource.capacity, is_held(t, resource), clock, limit)


def post_peak(t: Translation, resource: ResourceData, is_limit: bool, lean: bool) -> None:
    """If the peak `is_limit` of the resource's own time-table, only its upper half is missing."""
    from cadenza.constraints.cumulative.peak import Peak as UpperHalf

    peak, activities = peak_of(t, resource), activities_on(t, resource)
    held, clock = is_held(t, resource), t.clock(resource.calendar)
    UpperHalf(t.engine, users_for(t, resource, peak))
    if not is_limit:
        post_cumulative(t.engine, activities, t.store.max(peak), ["timetable"], held, clock, peak)
    few = 0 < len(activities) <= PEAK_USERS
    if few and not lean and gains_from_rising(t.data, t.data.made_once[Peak, resource]):
        moment = t.new_var(0, t.horizon.latest)
        load = [load_at(t, user, moment, held) for user in activities]
        t.at_most(*summed([((peak, 0), 1), *((view, -factor) for view, factor in load)]))


def load_at(t: Translation, user: Activity, moment: int, held: bool) -> tuple[View, int]:
    """A term that is at most the user's load at a variable time."""
    working = t.new_flag()
    t.clause([working ^ 1, user.presence])
    t.network.add_edge(user.start, moment, 0, working)
    if user.end >= 0:
        t.network.add_edge(moment, user.end, 1, working)
    else:
        t.network.add_edge(moment, user.start, 1 - user.duration, working, user.calendar)
    if user.calendar is not None and not held:
        t.network.add_startup(moment, user.calendar, 1, working)
    if user.amount < 0:
        return (working, 0), user.demand
    share = t.new_var(0, t.store.max(user.amount))
    t.edge(share, user.amount, 0)
    t.bound(share ^ 1, 0, [working ^ 1])
    return (share, 0), 1


def post_least_loads(t: Translation, lean: bool) -> None:
    from cadenza.constraints.cumulative.cover import Cover
    from cadenza.search.covering import Covering

    covers = []
    for ranges in least_loads(t):
        resource = ranges[0].resource
        count = len(users_of(t, resource))
        t.store.spend(200 * count)
        spans = [(rule.start, rule.end, rule.amount) for rule in ranges]
        covers.append(Cover(t.engine, users_for(t, resource), spans))
        post_enough_energy(t, ranges)
        for rule in ranges if 1 < len(ranges) <= FEW_RANGES else ():
            post_enough_energy(t, [rule])
        for rule in (
            ranges if not lean and len(ranges) <= FEW_RANGES and count <= COVER_USERS else ()
        ):
            post_handovers(t, rule)
    if covers:
        t.problem.opener = Covering(t.store, covers)


def post_enough_energy(t: Translation, ranges: list[AtLeast]) -> None:
    need, gives = energy_for(t, ranges)
    if sum(max(own.values()) for own in gives) < need:
        t.clause([])
    elif need * (sum(map(len, gives)) + 1) < INFINITY:
        terms = [((flag, 0), -energy) for own in gives for flag, energy in own.items()]
        t.at_most(*summed(terms, need))


def post_handovers(t: Translation, rule: AtLeast) -> None:
    """The load must be there in the first period, and in the one after each user's end."""
    resource, clock = rule.resource, t.clock(rule.resource.calendar)
    users = activities_on(t, resource)
    if any(user.calendar not in (None, clock) for user in users) or not working_periods(t, rule):
        return
    opening = t.new_var(rule.start, rule.start)
    before = Activity(opening, 0, TRUE, calendar=clock)
    for leaving in (before, *users):
        time, length = (leaving.end, 0) if leaving.end >= 0 else (leaving.start, leaving.duration)
        inside = t.all_of([leaving.presence, in_range(t, rule, time, length)])
        load = []
        for user in users:
            if user.start != leaving.start:
                working = t.new_flag()
                t.clause([working ^ 1, user.presence])
                t.clause([working ^ 1, inside])
                t.network.add_edge(user.start, time, -length, working, clock)
                end, own = (user.end, 0) if user.end >= 0 else (user.start, user.duration)
                t.network.add_edge(time, end, length + 1 - own, working, clock)
                load.append(((working, 0), -min(rule.amount, largest_demand(t.store, user))))
        t.at_most(*summed(load, rule.amount), [inside])


def in_range(t: Translation, rule: AtLeast, time: int, length: int) -> int:
    """The flag "the working period that follows so much work from `time` lies in the range"."""
    clock, present = t.clock(rule.resource.calendar), t.store.presence_of(time)
    first, end = (
        clock.reach(clock.worked(limit) - length) if clock else limit - length
        for limit in (rule.start, rule.end)
    )
    begun = t.holds(*summed([((time, 0), -1)], first), "<=", [present])
    return t.all_of([begun, t.holds(*summed([((time, 0), 1)], 1 - end), "<=", [present])])
