"""The part of `Model` that posts constraints."""

from __future__ import annotations

from collections.abc import Iterable
from typing import SupportsIndex, TypeAlias

from cadenza.calendars import Calendar
from cadenza.definitions import listing
from cadenza.errors import ModelError, describe, instance, integer, is_boolean, text
from cadenza.expressions import Comparison, Linear, Operand, Sum
from cadenza.model_variables import ModelVariables
from cadenza.posted import (
    AllDifferent,
    Constraint,
    Lag,
    LinearConstraint,
    LiteralConstraint,
    PlugIn,
)
from cadenza.propagator import Propagator
from cadenza.tasks import Task
from cadenza.variables import BoolVar, Condition, Negation

OnlyIf: TypeAlias = Condition | Iterable[Condition] | None


class ModelConstraints(ModelVariables):
    def add(
        self, constraint: Condition | Propagator, *, only_if: OnlyIf = None, name: str | None = None
    ) -> Constraint:
        """Require a comparison or a literal to be true, or post a propagator of your own.

        It binds only if every task whose start or end it mentions is present, and every
        condition of `only_if` (one, or a list) is true. `name` is how reports refer to it.
        """
        posted: Constraint
        if isinstance(constraint, Comparison):
            form, op = constraint._normal()
            posted = LinearConstraint(self._data.own_form(form), op, constraint)
        elif isinstance(constraint, BoolVar | Negation):
            posted = LiteralConstraint(self._literal(constraint, "add"))
        elif is_boolean(constraint):
            posted = LinearConstraint(Linear((), 0 if constraint else 1), "<=", bool(constraint))
        elif isinstance(constraint, Propagator):
            posted = PlugIn(constraint)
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
        at_least: SupportsIndex | None = None,
        at_most: SupportsIndex | None = None,
        calendar: Calendar | None = None,
        *,
        only_if: OnlyIf = None,
        name: str | None = None,
    ) -> Constraint:
        """Limit the time from the start of `first` to the start of `second`, if both are present.

        The limits may be negative. With a calendar, only its working periods count.
        """
        self._data.own_task(first, "the first task of a lag")
        self._data.own_task(second, "the second task of a lag")
        what = f"the lag from {first.name!r} to {second.name!r}"
        if at_least is None and at_most is None:
            raise TypeError(f"{what} needs at_least, at_most or both")
        low = None if at_least is None else integer(at_least, f"at_least of {what}")
        high = None if at_most is None else integer(at_most, f"at_most of {what}")
        if calendar is not None:
            instance(calendar, Calendar, f"the calendar of {what}")
            calendar = calendar if calendar.has_breaks else None
        return self._post(Lag(first, second, low, high, calendar), only_if, name)

    def all_different(
        self, items: Iterable[Operand], *, only_if: OnlyIf = None, name: str | None = None
    ) -> Constraint:
        """No two items are equal. Items that mention an absent task are left out."""
        return self._post(AllDifferent(self._forms(items, "all_different")), only_if, name)

    def exactly_one(
        self, conditions: Iterable[Condition], *, only_if: OnlyIf = None, name: str | None = None
    ) -> Constraint:
        """Exactly one of these literals or comparisons is true."""
        return self._post(self._count(conditions, "==", "exactly_one"), only_if, name)

    def at_most_one(
        self, conditions: Iterable[Condition], *, only_if: OnlyIf = None, name: str | None = None
    ) -> Constraint:
        """At most one of these literals or comparisons is true."""
        return self._post(self._count(conditions, "<=", "at_most_one"), only_if, name)

    def implies(
        self,
        condition: Condition,
        consequence: Condition,
        *,
        only_if: OnlyIf = None,
        name: str | None = None,
    ) -> Constraint:
        """If `condition` is true, so is `consequence`; comparisons are read as in `holds`."""
        cause, effect = self._literals([condition, consequence], "implies")
        form, op = (cause <= effect)._normal()
        return self._post(LinearConstraint(form, op, f"{cause} implies {effect}"), only_if, name)

    def _count(self, conditions: Iterable[Condition], op: str, what: str) -> Constraint:
        literals = self._literals(conditions, what)
        form = sum(literals, Sum([], -1))._linear()
        return LinearConstraint(form, op, f"{what}({listing(literals)})")

    def _post(self, constraint: Constraint, only_if: OnlyIf, name: str | None) -> Constraint:
        if name is not None:
            constraint._name = text(name, "the name of a constraint")
        if only_if is not None:
            conditions = only_if if isinstance(only_if, Iterable) else [only_if]
            constraint.only_if = self._literals(conditions, "only_if")
        self._data.constraints.append(constraint)
        return constraint
