"""The second layer of `Model`: expressions, constraints and objectives."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, SupportsIndex, TypeAlias

from cadenza.errors import ModelError, describe, instance, is_boolean, listed
from cadenza.handles.constraints import Constraint
from cadenza.handles.expressions import (
    Comparison,
    Expression,
    Operand,
    Sum,
    comparison_of,
    own_form,
)
from cadenza.handles.tasks import Task, task_of, tasks_of
from cadenza.handles.variables import (
    BoolVar,
    Condition,
    Negation,
    Variable,
    condition_of,
    conditions_of,
)
from cadenza.model import constraints, functions
from cadenza.model.definitions import AllOf, AnyOf, Connective, Definition, Element, Max, Min
from cadenza.model.linear import Linear
from cadenza.model.variables import add_derived, add_derived_literal, makespan_of
from cadenza.plugins.interface import Propagator
from cadenza.public.model_parts import ModelParts
from cadenza.time.calendars import Calendar
from cadenza.time.reading import Length, Time, due_of, is_temporal

OnlyIf: TypeAlias = Condition | Iterable[Condition] | None


class ModelRules(ModelParts):
    """What a schedule must keep, and what makes one better."""

    def makespan(self) -> Variable:
        """The latest end of any present task, also of those added later; 0 if there is none."""
        return self._handles.derived(makespan_of(self._data))

    def max(self, items: Iterable[Operand]) -> Variable:
        """The largest item. Items that mention an absent task are left out; of none it is 0."""
        return self._derived(Max(self._forms(items, "max")))

    def min(self, items: Iterable[Operand]) -> Variable:
        """The smallest item. Items that mention an absent task are left out; of none it is 0."""
        return self._derived(Min(self._forms(items, "min")))

    def element(self, items: Iterable[Operand], index: Operand) -> Variable:
        """`items[index]`, counted from 0. It also keeps the index within the list."""
        forms = self._forms(items, "element")
        if not forms:
            raise ModelError("element needs at least one item")
        return self._derived(Element(forms, self._form(index)))

    def abs(self, expression: Operand) -> Variable:
        """The absolute value; 0 if the expression mentions an absent task."""
        return self._handles.derived(functions.add_abs(self._data, self._form(expression)))

    def product(self, x: Operand, y: Operand) -> Variable:
        """`x` times `y`; 0 if either mentions an absent task."""
        made = functions.add_product(self._data, self._form(x), self._form(y))
        return self._handles.derived(made)

    def step(self, expression: Operand, steps: Mapping[Any, SupportsIndex]) -> Variable:
        """The value at the greatest key up to the expression: `{0: 5, 40: 9}` is 9 from 40 on.

        It is 0 below the first key, and if the expression mentions an absent task.
        """
        return self._handles.derived(functions.add_step(self._data, self._form(expression), steps))

    def piecewise(
        self, expression: Operand, points: Iterable[tuple[Time, SupportsIndex]]
    ) -> Variable:
        """Straight lines with whole slopes through the (x, y) points, continued past the ends.

        It is 0 if the expression mentions an absent task.
        """
        made = functions.add_piecewise(self._data, self._form(expression), points)
        return self._handles.derived(made)

    def tariff(self, task: Task, steps: Mapping[Any, SupportsIndex]) -> Variable:
        """The sum of a price, given as for `step`, over the periods in which the task works."""
        priced = task_of(task, "the task of tariff")
        return self._handles.derived(functions.add_tariff(self._data, priced, steps))

    def holds(self, comparison: Comparison) -> BoolVar:
        """The literal "the comparison is true, and every task that it mentions is present"."""
        compared = comparison_of(instance(comparison, Comparison, "the argument of holds"))
        return self._handles.bool_var(constraints.add_holds(self._data, compared))

    def all_of(self, conditions: Iterable[Condition]) -> BoolVar:
        """The literal "every one of these literals or comparisons is true"."""
        return self._connected(AllOf, conditions_of(conditions, "all_of"))

    def any_of(self, conditions: Iterable[Condition]) -> BoolVar:
        """The literal "at least one of these literals or comparisons is true"."""
        return self._connected(AnyOf, conditions_of(conditions, "any_of"))

    def tardiness(self, task: Task, due: Operand | None = None) -> Variable:
        """How long after `due`, by default its own, the task ends; 0 if it is on time or absent."""
        return self.max([self._end(task, "the task of tardiness") - self._due(task, due), 0])

    def total_tardiness(self) -> Expression:
        """The sum of `weight` times tardiness, over the tasks so far that have a `due` date."""
        return Sum(list(functions.total_tardiness(self._data).terms), 0)

    def earliness(self, task: Task, due: Operand | None = None) -> Variable:
        """How long before `due` the task ends; 0 if it is not early, or absent."""
        return self.max([-self._end(task, "the task of earliness") + self._due(task, due), 0])

    def is_late(self, task: Task, due: Operand | None = None) -> BoolVar:
        """The literal "the task is present and ends after `due`"."""
        return self.holds(self._end(task, "the task of is_late") > self._due(task, due))

    # Constraints and the objective.

    def add(
        self, constraint: Condition | Propagator, *, only_if: OnlyIf = None, name: str | None = None
    ) -> Constraint:
        """Require a comparison or a literal to be true, or post a propagator of your own.

        It binds only if every task whose start or end it mentions is present, and every
        condition of `only_if` (one, or a list) is true. `name` is how reports refer to it.
        """
        if isinstance(constraint, (Comparison, BoolVar, Negation)) or is_boolean(constraint):
            posted = constraints.requirement(self._data, condition_of(constraint, "add"))
        elif isinstance(constraint, Propagator):
            posted = constraints.PlugIn(constraint)
            if only_if is not None:
                raise ModelError(
                    f"{posted.name} is a propagator and takes no only_if; let it watch the literal"
                )
        elif isinstance(constraint, Constraint):
            raise TypeError(f"{constraint.name} was posted when it was made, and needs no add()")
        else:
            raise TypeError(
                f"add takes a comparison, a literal or a Propagator, not {describe(constraint)}"
            )
        return self._post(posted, only_if, name)

    def lag(
        self,
        first: Task,
        second: Task,
        at_least: Length | None = None,
        at_most: Length | None = None,
        calendar: Calendar | None = None,
        *,
        only_if: OnlyIf = None,
        name: str | None = None,
    ) -> Constraint:
        """Limit the time from the start of `first` to the start of `second`, if both are present.

        The limits may be negative. With a calendar, only its working periods count.
        """
        pair = (
            task_of(first, "the first task of a lag"),
            task_of(second, "the second task of a lag"),
        )
        return self._post(
            constraints.lag(self._data, *pair, at_least, at_most, calendar), only_if, name
        )

    def same_order(self, jobs: Iterable[Iterable[Task]], *, name: str | None = None) -> Constraint:
        """With a row of tasks for each job: all columns keep one order of the jobs.

        In every column, a present task of an earlier job ends by the start of a present task of a
        later job. The solver picks the order.
        """
        rows = listed(jobs, "the jobs of same_order")
        tasks = [tasks_of(row, f"row {place} of same_order") for place, row in enumerate(rows)]
        return self._post(constraints.same_order(self._data, tasks), None, name)

    def all_different(
        self, items: Iterable[Operand], *, only_if: OnlyIf = None, name: str | None = None
    ) -> Constraint:
        """No two items are equal. Items that mention an absent task are left out."""
        return self._post(
            constraints.AllDifferent(self._forms(items, "all_different")), only_if, name
        )

    def allowed(
        self,
        variables: Iterable[Operand],
        rows: Iterable[Iterable[Time]],
        *,
        only_if: OnlyIf = None,
        name: str | None = None,
    ) -> Constraint:
        """The variables, or expressions, take the values of one of the rows."""
        table = constraints.allowed(self._data, self._forms(variables, "allowed"), rows)
        return self._post(table, only_if, name)

    def exactly_one(
        self, conditions: Iterable[Condition], *, only_if: OnlyIf = None, name: str | None = None
    ) -> Constraint:
        """Exactly one of these literals or comparisons is true."""
        count = constraints.one_of(
            self._data, conditions_of(conditions, "exactly_one"), exactly=True
        )
        return self._post(count, only_if, name)

    def at_most_one(
        self, conditions: Iterable[Condition], *, only_if: OnlyIf = None, name: str | None = None
    ) -> Constraint:
        """At most one of these literals or comparisons is true."""
        count = constraints.one_of(
            self._data, conditions_of(conditions, "at_most_one"), exactly=False
        )
        return self._post(count, only_if, name)

    def implies(
        self,
        condition: Condition,
        consequence: Condition,
        *,
        only_if: OnlyIf = None,
        name: str | None = None,
    ) -> Constraint:
        """If `condition` is true, so is `consequence`; comparisons are read as in `holds`."""
        pair = conditions_of([condition, consequence], "implies")
        return self._post(constraints.implication(self._data, *pair), only_if, name)

    def minimize(self, objective: Operand, *later: Operand) -> None:
        """Set the objective, replacing any other. Times of absent tasks count as 0 in it.

        Each of the `later` ones decides between schedules that tie on all before it.
        """
        self._aim(objective, later, maximize=False)

    def maximize(self, objective: Operand, *later: Operand) -> None:
        """As `minimize`, but more is better in each objective."""
        self._aim(objective, later, maximize=True)

    def _form(self, item: Operand) -> Linear:
        return own_form(self._data, item)

    def _aim(self, objective: Operand, later: Sequence[Operand], maximize: bool) -> None:
        if isinstance(objective, list | tuple):
            raise TypeError("give ranked objectives as separate arguments, or else their sum()")
        self._data.set_objective(self._form(objective), maximize, list(map(self._form, later)))

    def _due(self, task: Task, due: Operand | None) -> Operand:
        if due is None:
            if task.due is None:
                raise ModelError(f"task {task.name!r} has no due date; give one here, or to m.task")
            return task.due
        return due_of(self._data.timeline, due, "the due date") if is_temporal(due) else due

    def _forms(self, items: Iterable[Operand], what: str) -> tuple[Linear, ...]:
        given = listed(items, f"the items of {what}")
        return tuple([own_form(self._data, item) for item in given])

    def _end(self, task: Task, what: str) -> Variable:
        self._data.own(task_of(task, what))
        return task.end

    def _derived(self, definition: Definition) -> Variable:
        return self._handles.derived(add_derived(self._data, definition))

    def _connected(self, kind: type[Connective], given: list[constraints.Condition]) -> BoolVar:
        definition = kind(constraints.literals_of(self._data, given))
        return self._handles.bool_var(add_derived_literal(self._data, definition))

    def _post(
        self, constraint: constraints.ConstraintData, only_if: OnlyIf, name: str | None
    ) -> Constraint:
        given: Sequence[constraints.Condition] = ()
        if only_if is not None:
            given = conditions_of(
                only_if if isinstance(only_if, Iterable) else [only_if], "only_if"
            )
        return self._handles.constraint(constraints.post(self._data, constraint, given, name))
