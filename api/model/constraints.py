"""The constraints that a model holds."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any, TypeAlias

from attrs import field

from cadenza.errors import ModelError, instance, is_boolean, listed, text, within
from cadenza.limits import MAX_VALUE
from cadenza.model.data import ModelData
from cadenza.model.definitions import AllOf, AnyOf, Holds, listing
from cadenza.model.linear import Compared, Linear, linear, merged
from cadenza.model.plain import plain
from cadenza.model.variables import BoolVarData, Literal, add_derived_literal, variable_of
from cadenza.time.calendars import Calendar
from cadenza.time.reading import Length, length_of, time_of
from cadenza.time.wording import time_words

if TYPE_CHECKING:
    from cadenza.model.resources import ResourceData
    from cadenza.model.tasks import TaskData

Condition: TypeAlias = Literal | Compared | bool


@plain
class ConstraintData:
    """It binds when all of its `only_if` literals are true."""

    only_if: tuple[Literal, ...] = field(default=(), init=False)
    given_name: str | None = field(default=None, init=False)

    @property
    def name(self) -> str:
        if self.given_name is not None:
            return self.given_name
        condition = f" if {' and '.join(map(str, self.only_if))}" if self.only_if else ""
        return self.words() + condition

    def words(self) -> str:
        raise NotImplementedError

    def __repr__(self) -> str:
        return f"<Constraint {self.name}>"


@plain
class LinearConstraint(ConstraintData):
    """`form op 0` with op <=, == or !=, if every task that it mentions is present.

    Python's True and False are posted as forms without terms.
    """

    form: Linear
    op: str
    source: Compared | str | None  # what the user wrote; None for `a + constant <= b`

    def words(self) -> str:
        if self.source is not None:
            return str(self.source)
        first, (second, _) = self.form.terms
        return f"{Linear((first,), self.form.constant)} <= {second}"


@plain
class LiteralConstraint(ConstraintData):
    literal: Literal

    def words(self) -> str:
        return str(self.literal)


@plain
class AllDifferent(ConstraintData):
    """Items that mention an absent task are left out."""

    items: tuple[Linear, ...]

    def words(self) -> str:
        return f"all_different({listing(self.items)})"


@plain
class Allowed(ConstraintData):
    """The items take the values of one of the rows, unless one of them mentions an absent task."""

    items: tuple[Linear, ...]
    rows: tuple[tuple[int, ...], ...]  # none twice

    def words(self) -> str:
        return (
            f"allowed([{listing(self.items)}], {len(self.rows)} row{'s' * (len(self.rows) != 1)})"
        )


@plain
class AtLeast(ConstraintData):
    """The load is at least `amount` in each period of [start, end) in which the resource works."""

    resource: ResourceData
    amount: int
    start: int
    end: int

    def words(self) -> str:
        start, end = (time_words(self.resource.owner.timeline, t) for t in (self.start, self.end))
        return f"{self.resource.name} has a load of at least {self.amount} from {start} to {end}"


@plain
class Lag(ConstraintData):
    """at_least <= F(second.start) - F(first.start) <= at_most, if both tasks are present.

    F(t) is the calendar's working time before t, or t without one. A limit may be None.
    """

    first: TaskData
    second: TaskData
    at_least: int | None
    at_most: int | None
    calendar: Calendar | None

    def words(self) -> str:
        limits = [("at least", self.at_least), ("at most", self.at_most)]
        amount = " and ".join(f"{words} {limit}" for words, limit in limits if limit is not None)
        unit = "periods" if self.calendar is None else "working periods"
        return f"{self.second.name} starts {amount} {unit} after {self.first.name} starts"


@plain
class SameOrder(ConstraintData):
    """A row of tasks for each job. The jobs have one order, such that in every column a present
    task of an earlier job ends by the start of a present task of a later job."""

    rows: tuple[tuple[TaskData, ...], ...]

    def words(self) -> str:
        return f"same_order({listing([f'[{row[0].name}, ...]' for row in self.rows if row])})"


@plain
class PlugIn(ConstraintData):
    propagator: Any  # the user's own object

    def words(self) -> str:
        return type(self.propagator).__name__


def post(
    model: ModelData,
    constraint: ConstraintData,
    only_if: Sequence[Condition] = (),
    name: str | None = None,
) -> ConstraintData:
    """Add what one of the functions below has made."""
    if name is not None:
        constraint.given_name = text(name, "the name of a constraint")
    if only_if:
        constraint.only_if = literals_of(model, only_if)
    model.constraints.append(constraint)
    return constraint


def requirement(model: ModelData, condition: Condition) -> ConstraintData:
    if isinstance(condition, Compared):
        if (form := condition.as_precedence()) is not None:
            return LinearConstraint(model.own_form(form), "<=", None)
        form, op = condition.normal()
        return LinearConstraint(model.own_form(form), op, condition)
    if isinstance(condition, bool):
        return LinearConstraint(Linear((), 0 if condition else 1), "<=", str(condition))
    return LiteralConstraint(literal_of(model, condition))


def add_comparison(model: ModelData, comparison: Compared, name: str | None = None) -> None:
    post(model, requirement(model, comparison), (), name)


def lag(
    model: ModelData,
    first: TaskData,
    second: TaskData,
    at_least: Length | None,
    at_most: Length | None = None,
    calendar: Calendar | None = None,
) -> Lag:
    model.own(first)
    model.own(second)
    try:
        if at_least is None and at_most is None:
            raise TypeError("it needs at_least, at_most or both")
        timeline, low, high = model.timeline, None, None
        if at_least is not None:
            low = length_of(timeline, at_least, "at_least", "up", -MAX_VALUE)
        if at_most is not None:
            high = length_of(timeline, at_most, "at_most", "down", -MAX_VALUE)
        if calendar is not None and not instance(calendar, Calendar, "the calendar").has_breaks:
            calendar = None
    except (ModelError, TypeError) as error:
        raise within(f"the lag from {first.name!r} to {second.name!r}", error) from None
    return Lag(first, second, low, high, calendar)


def same_order(model: ModelData, rows: Sequence[Sequence[TaskData]]) -> SameOrder:
    seen: set[TaskData] = set()
    for place, row in enumerate(rows):
        if len(row) != len(rows[0]):
            raise ModelError(
                f"same_order needs rows of one length, but row 0 has {len(rows[0])} "
                f"task{'s' * (len(rows[0]) != 1)} and row {place} has {len(row)}"
            )
        for task in row:
            model.own(task)
            if task in seen:
                raise ModelError(f"same_order: task {task.name!r} is listed twice")
            seen.add(task)
    return SameOrder(tuple(map(tuple, rows)))


def allowed(model: ModelData, items: Sequence[Linear], rows: Iterable[Any]) -> Allowed:
    if not items:
        raise ModelError("allowed needs at least one variable")
    table: dict[tuple[int, ...], None] = {}
    for place, row in enumerate(listed(rows, "the rows of allowed")):
        if len(items) == 1 and not isinstance(row, Iterable):  # as a column of pandas gives it
            row = [row]
        values, each = (
            listed(row, f"row {place} of allowed"),
            f"each value in row {place} of allowed",
        )
        if len(values) != len(items):
            raise ModelError(
                f"row {place} of allowed must have a value for each of the {len(items)} "
                f"variables, but has {len(values)}"
            )
        numbers = [int(v) if is_boolean(v) else v for v in values]
        table[tuple([time_of(model.timeline, value, each) for value in numbers])] = None
    return Allowed(tuple(map(model.own_form, items)), tuple(table))


def one_of(model: ModelData, conditions: Sequence[Condition], exactly: bool) -> LinearConstraint:
    """Exactly one of them is true, or else at most one."""
    literals = literals_of(model, conditions)
    forms = [linear(literal) for literal in literals]
    total = merged([form.terms[0] for form in forms], sum(form.constant for form in forms) - 1)
    op, what = ("==", "exactly_one") if exactly else ("<=", "at_most_one")
    return LinearConstraint(total, op, f"{what}({listing(literals)})")


def implication(model: ModelData, condition: Condition, consequence: Condition) -> LinearConstraint:
    cause, effect = literals_of(model, [condition, consequence])
    return LinearConstraint(*Compared(cause, "<=", effect).normal(), f"{cause} implies {effect}")


def add_holds(model: ModelData, comparison: Compared) -> BoolVarData:
    form, op = comparison.normal()
    return add_derived_literal(model, Holds(model.own_form(form), op, comparison))


def literal_of(model: ModelData, condition: Condition) -> Literal:
    """A comparison or a constant gets a new variable."""
    if isinstance(condition, Compared):
        return add_holds(model, condition)
    if isinstance(condition, bool):
        return add_derived_literal(model, AllOf(()) if condition else AnyOf(()))
    model.own(variable_of(condition))
    return condition


def literals_of(model: ModelData, conditions: Sequence[Condition]) -> tuple[Literal, ...]:
    return tuple([literal_of(model, condition) for condition in conditions])
