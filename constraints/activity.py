"""A task, in one of its modes, as a resource sees it."""

from typing import NamedTuple

from cadenza.constraints.temporal.working_time import WorkingTime
from cadenza.kernel.literals import TRUE


class Activity(NamedTuple):
    """If `presence` holds, it is in progress over [start, start + duration) at the least.

    It lasts longer if it pauses in the breaks of `calendar`, or if `end` is a variable. `presence`
    implies that its variables are present.
    """

    start: int
    duration: int  # at least 1
    presence: int = TRUE
    demand: int = 1
    calendar: WorkingTime | None = None
    end: int = -1  # given only when the duration is variable
    amount: int = -1  # a variable for the demand, of which `demand` is then the least value
