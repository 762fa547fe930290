"""What a search needs to know about a model that has been posted to an engine."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING, NamedTuple

from cadenza.constraints.temporal.network import TemporalNetwork
from cadenza.constraints.unary.orders import Orders
from cadenza.kernel.engine import Engine
from cadenza.kernel.literals import INFINITY, TRUE

if TYPE_CHECKING:
    from cadenza.constraints.sequence.changeovers import Changeovers
    from cadenza.constraints.temporal.sums.rule import LaggedSums
    from cadenza.constraints.temporal.working_time import WorkingTime
    from cadenza.kernel.propagator import Propagator
    from cadenza.search.tree.brancher import Brancher

# The values of the primary variables, by half their index. Any engine made from the same model
# numbers those alike, so a solution can pass from one to another.
Solution = list[int]

BATCHES, STATES = 1, 2


class Job(NamedTuple):
    """A task's variables."""

    start: int
    presence: int
    modes: tuple[int, ...]  # flags, shortest mode first; empty if there is no choice
    end: int = TRUE  # only if its duration is a variable; else a constant


class Duration(NamedTuple):
    """Under `flag`, a job works for the variable `var`, in the time of `clock`."""

    job: int
    var: int
    flag: int
    clock: WorkingTime | None


class Usage(NamedTuple):
    """One resource or state. Its users are (place in `Orders.activities`, least demand) pairs."""

    capacity: int
    users: list[tuple[int, int]]
    exclusive: bool = False  # whether it is a machine: no two users can be in progress at once
    rules: Sequence[Propagator] = ()  # those that an order of all its users makes redundant
    changeovers: Changeovers | None = None
    kinds: Sequence[int] = ()  # by user, in the table of changeovers
    ends: Sequence[int] = ()  # by user: a variable for its end, or -1 if a duration gives that
    amounts: Sequence[int] = ()  # by user: a variable for its demand, or -1
    limits: Sequence[int] = ()  # the variables that the load never passes
    grouping: int = 0  # BATCHES or STATES if only users of one kind may overlap


class Change(NamedTuple):
    """A job uses up `amount` of a stock's room at the time `var + offset`, or gives it back."""

    job: int
    var: int
    offset: int
    amount: int
    factor: int = TRUE  # a variable that the amount is multiplied by


class Stock(NamedTuple):
    """One limit of a reservoir."""

    room: int
    changes: list[Change]


class Problem:
    def __init__(self) -> None:
        self.engine = Engine()
        self.network = TemporalNetwork(self.engine)
        self.orders = Orders(self.engine, self.network)
        self.jobs: list[Job] = []
        self.owners: list[int] = []  # by activity: its job
        self.durations: list[Duration] = []  # the variable ones that other rules may lengthen
        self.usages: list[Usage] = []
        self.stocks: list[Stock] = []
        self.links: list[tuple[int, int]] = []  # jobs that a precedence or lag ties together
        self.has_maximum_lags = False
        self.primary = 0  # the signed variables below this make up a solution
        self.objective = TRUE  # the variable to minimise; a constant if any solution will do
        self.declared: list[int] = []  # the user's own variables
        self.better_low: list[int] = []  # signed variables that the objective wants small
        self.weights: list[int] = []  # theirs in the objective, which is their weighted sum
        self.unbranched: set[int] = set()  # variables that activity-based search leaves alone
        # A variable that no task ends after, and the limits on it under which to look for a first
        # schedule before giving it its whole range.
        self.latest_end = -1
        self.first_horizons: list[int] = []
        # Each step, taken at a root fixpoint, may add rules that pay only in a longer search.
        self.reinforcements: Iterator[None] = iter(())
        self.reinforced_at = 0  # the work at which the next step is due
        self.opener: Brancher | None = None  # its decisions come before those of a priority rule
        self.lagged_sums: LaggedSums | None = None
        # A range of times over which a search may creep, and what then adds flags: see tree/creep.
        self.loose = 2 * INFINITY
        self.split: Callable[[set[int]], None] = lambda busy: None
