"""cumulative_calendar (Kreter, Schutt and Stuckey). Plain cumulative is its case without breaks."""

from collections.abc import Collection, Sequence
from functools import partial

from cadenza.constraints.activity import Activity
from cadenza.constraints.cumulative.timetable import Timetable
from cadenza.constraints.cumulative.users import Users, largest_demand
from cadenza.constraints.temporal.working_time import WorkingTime
from cadenza.kernel.engine import Engine
from cadenza.kernel.literals import INFINITY
from cadenza.kernel.store import Store


def post_cumulative(
    engine: Engine,
    activities: Sequence[Activity],
    capacity: int,
    rules: Collection[str],
    held: bool = True,
    calendar: WorkingTime | None = None,
    limit: int = -1,
) -> None:
    """Keep the load within `capacity`, or within the variable `limit` of which that is the most.

    Paused activities count if the resource is `held`. No activity works in the breaks of
    `calendar`, or starts in a break of its own. The time-table check always runs, since it is what
    makes a schedule correct.
    """
    store = engine.store
    total = sum(largest_demand(store, activity) for activity in activities)
    if total <= (capacity if limit < 0 else store.min(limit)):
        return
    if total > INFINITY:
        raise OverflowError("the load on a resource may not fit in 64 bits")
    users = partial(Users, store, activities, capacity, held, calendar, limit)
    Timetable(engine, users(), "timetable" in rules)
    if ("ttef" in rules or "ttef_check" in rules) and energy_fits(store, activities, capacity):
        from cadenza.constraints.cumulative.ttef import TimetableEdgeFinding

        rule = TimetableEdgeFinding(engine, users(), "ttef" in rules)
        rule.adaptive = False
        rule.join_search()


def energy_fits(store: Store, activities: Sequence[Activity], capacity: int) -> bool:
    """Whether the sums of TTEF fit in 64 bits."""
    latest = max(store.max(max(a.start, a.end)) + a.duration for a in activities)
    longest = max(
        a.calendar.reach(a.calendar.worked(latest) + a.duration) if a.calendar else latest
        for a in activities
    )
    total = sum(largest_demand(store, activity) for activity in activities)
    return 2 * longest * max(total, capacity) < INFINITY
