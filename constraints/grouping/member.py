"""A task as a batch resource or a state sees it."""

from typing import NamedTuple

from cadenza.constraints.intervals import Interval
from cadenza.kernel.literals import INFINITY


class Member(NamedTuple):
    """Two members can start and end together only if their ranges of lengths meet."""

    interval: Interval
    kind: int  # in the table of changeovers
    shortest: int = 0
    longest: int = INFINITY
    width: int = 0  # the least that it takes of the capacity of its kind
