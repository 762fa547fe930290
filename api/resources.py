"""Resources, which tasks borrow, and reservoirs, which they fill and drain."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Literal, NamedTuple, SupportsIndex

from cadenza.calendars import Calendar
from cadenza.definitions import Before
from cadenza.errors import ModelError, integer, listed, suggestion, text
from cadenza.records import Record
from cadenza.variables import BoolVar

if TYPE_CHECKING:
    from cadenza.data import ModelData
    from cadenza.tasks import Task

RULES = (
    "overload",
    "detectable_precedences",
    "not_first_not_last",
    "edge_finding",
    "precedence_energy",
    "precedence_graph",
    "timetable",
    "ttef_check",
    "ttef",
)


class Resource(Record):
    """A machine, crew or anything else with a capacity, made by `Model.resource`.

    `steps` holds (from this time, capacity) pairs, the first at 0, and `capacity` is their peak.
    """

    __slots__ = (  # noqa: RUF023
        "_owner", "_index", "name", "capacity", "steps", "calendar", "held_in_breaks", "rules",
    )  # fmt: skip
    _owner: ModelData
    _index: int
    name: str
    capacity: int
    steps: tuple[tuple[int, int], ...]
    calendar: Calendar | None
    held_in_breaks: bool
    rules: tuple[str, ...] | None

    def before(self, first: Task, second: Task) -> BoolVar:
        """The literal "both tasks occupy this unary resource, and `first` comes earlier"."""
        literal = self._owner.orders.get((self, first, second))
        if literal is None:
            self._check_pair(first, second, "before()")
            literal = BoolVar(self._owner.room(), Before(self, first, second))
            self._owner.orders[self, first, second] = literal
        return literal

    def setup_time(self, first: Task, second: Task, time: SupportsIndex) -> None:
        """If `second` is next after `first` on this unary resource, leave `time` between them.

        Setups run on through breaks, and no task may use the resource while another is paused.
        """
        self._check_pair(first, second, "setup_time()")
        what = f"the setup time from {first.name!r} to {second.name!r} on {self.name!r}"
        time = integer(time, what, 0)
        self._owner.setups.setdefault(self, {})[first, second] = time

    def _check_pair(self, first: Task, second: Task, what: str) -> None:
        if self.capacity > 1:
            raise ModelError(
                f"{what} needs a unary resource, but {self.name!r} has capacity {self.capacity}"
            )
        for task in (first, second):
            self._owner.own_task(task, f"each task of {what}")
            if not any(self in mode._uses for mode in task.modes):
                raise ModelError(f"{what}: task {task.name!r} does not use {self.name!r}")
        if first is second:
            raise ModelError(f"{what} needs two different tasks, not {first.name!r} twice")

    def __repr__(self) -> str:
        capacity = self.capacity if len(self.steps) == 1 else dict(self.steps)
        return f"<Resource {self.name!r}, capacity {capacity}>"


class StockChange(NamedTuple):
    task: Task
    amount: int  # negative when consumed
    at_end: bool


class Reservoir(Record):
    """A stock that tasks make and consume, made by `Model.reservoir`.

    After all the changes of a time point, 0 included, the level must be within its limits.
    """

    __slots__ = ("_owner", "name", "initial", "minimum", "maximum")  # noqa: RUF023
    _owner: ModelData
    name: str
    initial: int
    minimum: int
    maximum: int | None

    def produce(
        self, task: Task, amount: SupportsIndex, *, at: Literal["start", "end"] = "end"
    ) -> None:
        """The task, if present, adds `amount` to the stock."""
        self._change(task, amount, 1, at)

    def consume(
        self, task: Task, amount: SupportsIndex, *, at: Literal["start", "end"] = "start"
    ) -> None:
        """The task, if present, takes `amount` from the stock."""
        self._change(task, amount, -1, at)

    def _change(self, task: Task, amount: SupportsIndex, sign: int, at: str) -> None:
        self._owner.own_task(task, f"what changes reservoir {self.name!r}")
        amount = integer(amount, f"the amount of {self.name!r} for task {task.name!r}", 0)
        if at not in ("start", "end"):
            raise ModelError(f"reservoir {self.name!r} changes at 'start' or 'end', not {at!r}")
        self._owner.stock_changes[self].append(StockChange(task, sign * amount, at == "end"))

    def __repr__(self) -> str:
        return f"<Reservoir {self.name!r}, initial {self.initial}>"


def capacity_steps(capacity: object) -> tuple[tuple[int, int], ...]:
    if not isinstance(capacity, Mapping):
        return ((0, integer(capacity, "the capacity", 0)),)
    given = sorted(
        (integer(time, "the time of a capacity step", 0), integer(level, "the capacity", 0))
        for time, level in capacity.items()
    )
    if not given or given[0][0] != 0:
        raise ModelError("the capacity must be given from time 0, as in {0: 2, 40: 3}")
    return tuple(step for k, step in enumerate(given) if k == 0 or step[1] != given[k - 1][1])


def rule_names(rules: Iterable[str] | None) -> tuple[str, ...] | None:
    if rules is None:
        return None
    names = [text(rule, "a rule") for rule in listed(rules, "rules")]
    for name in names:
        if name not in RULES:
            hint = suggestion(name, RULES) or f"; the rules are {', '.join(RULES)}"
            raise ModelError(f"unknown rule {name!r}{hint}")
    return tuple(dict.fromkeys(names))
