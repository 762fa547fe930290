"""What the local searches are asked to solve: all that a shop commonly states, as plain data.

A task's *choice* is the index of its mode, or the number of its modes if it is left out.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from types import MappingProxyType
from typing import TYPE_CHECKING, NamedTuple

from attrs import frozen

if TYPE_CHECKING:
    from cadenza.constraints.sequence.changeovers import Changeovers
    from cadenza.constraints.temporal.working_time import WorkingTime

Point = int  # 2 * task is its start, and 2 * task + 1 its end
ANY = -1  # in place of a mode
EDGE = -1  # in place of a task: what lies before a machine's first one, and after its last

# How tasks share a resource: as its capacity allows; only with those of their kind that start and
# end with them; or only with those of their kind, however many.
FREELY, IN_BATCHES, IN_STATES = 0, 1, 2

# A piecewise-linear function that may jump: (since, value there, slope) for each piece, in rising
# order. The first piece also holds before its `since`.
Curve = tuple[tuple[int, int, int], ...]


class Mode(NamedTuple):
    duration: int
    uses: Sequence[tuple[int, int, int]] = ()  # resource, demand > 0, kind for its changeovers
    clock: WorkingTime | None = None
    startup: int = 0  # with a clock: the work that no break may interrupt
    stretch: int = 0  # how much longer it may last, to block its machine or to match its batch


class Task(NamedTuple):
    """Each of its modes fits the capacities, and one of duration 0 uses nothing."""

    modes: Sequence[Mode]
    release: int
    deadline: int  # the horizon at the latest
    optional: bool = False


class Resource(NamedTuple):
    steps: Sequence[tuple[int, int]]  # (from this time, capacity), the first at 0
    changeovers: Changeovers | None = None
    sharing: int = FREELY


class Link(NamedTuple):
    """`source + lag <= target`, in the working time of `clock`, if both tasks are in these modes.

    The lag may be negative, and links may form cycles.
    """

    source: Point
    target: Point
    lag: int
    clock: WorkingTime | None = None
    source_mode: int = ANY
    target_mode: int = ANY


class Stock(NamedTuple):
    """A level that must not fall below 0. An upper limit is a second stock, of the room left."""

    initial: int
    changes: Sequence[tuple[Point, Sequence[int]]]  # with the amount in each mode


class Gap(NamedTuple):
    """`curve(second - first)` if both tasks are present, and else 0."""

    first: Point
    second: Point
    curve: Curve


class Peak(NamedTuple):
    """`curve` of the greatest of `floor` and the present members' values; of `empty` if none is."""

    members: Sequence[tuple[Point, Curve]]
    floor: int
    empty: int
    curve: Curve


class Tour(NamedTuple):
    """The sum of the table's times between the kinds of all neighbours on a machine."""

    resource: int
    table: Changeovers
    most: int


class Neighbours(NamedTuple):
    """1 if one task directly follows the other on a machine, and else 0."""

    resource: int
    first: int
    second: int
    most: int = 1


class Height(NamedTuple):
    """The greatest load on a resource."""

    resource: int
    most: int


class Shortfall(NamedTuple):
    """By how much the load on a resource is below what is wanted, summed over all times."""

    resource: int
    wanted: tuple[tuple[int, int], ...]  # (from this time, load), the first at 0 and the last of 0
    most: int


@frozen(eq=False)
class Nested:
    """The largest of some totals, or the product of two."""

    parts: Sequence[Total]
    is_product: bool
    least: int
    most: int
    size: int  # terms, with those of the nested ones within it


Measure = Tour | Neighbours | Height | Shortfall | Nested  # the first four are from 0 to `most`


class Total(NamedTuple):
    """A number that a schedule decides: the sum of all these."""

    constant: int
    by_choice: dict[int, list[int]]  # by task
    curves: dict[Point, Curve]  # each 0 if its task is left out
    gaps: Sequence[Gap] = ()
    peaks: Sequence[Peak] = ()
    by_mode: Mapping[tuple[Point, int], Curve] = MappingProxyType({})  # each 0 in any other mode
    measures: Mapping[Measure, Curve] = MappingProxyType({})


class Problem(NamedTuple):
    tasks: Sequence[Task]
    resources: Sequence[Resource]
    links: Sequence[Link]
    cost: Total  # to minimise
    budgets: Sequence[Total] = ()  # each must be at most 0
    stocks: Sequence[Stock] = ()
    # Tables of tasks, with a row for each job. All the columns of one keep one order of the rows.
    same_orders: Sequence[Sequence[Sequence[int]]] = ()


class Plan(NamedTuple):
    """A schedule, by task. The times of a task that is left out mean nothing."""

    starts: list[int]
    ends: list[int]
    choices: list[int]
