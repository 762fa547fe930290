"""The part of `Model` that makes variables: declared ones, and functions of others."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from types import MappingProxyType
from typing import SupportsIndex

from cadenza.data import ModelData
from cadenza.definitions import AllOf, AnyOf, Element, Holds, Makespan, Max, Min
from cadenza.errors import ModelError, describe, instance, integer, is_boolean, listed, text
from cadenza.expressions import Comparison, Linear, Operand
from cadenza.tasks import Task
from cadenza.variables import BoolVar, Condition, IntVar, Literal, Negation, Variable


class ModelVariables:
    _data: ModelData

    @property
    def variables(self) -> Mapping[str, IntVar | BoolVar]:
        """The variables of `int_var` and `bool_var`, by name."""
        return MappingProxyType(self._data.variable_named)

    def int_var(
        self,
        low: SupportsIndex | None = None,
        high: SupportsIndex | None = None,
        name: str | None = None,
        *,
        values: Iterable[SupportsIndex] | None = None,
    ) -> IntVar:
        """An integer from `low` to `high`, both included, or else one of `values`."""
        name = self._variable_name(name, "int")
        allowed = None
        if values is None and low is not None and high is not None:
            low = integer(low, f"the low bound of {name!r}")
            high = integer(high, f"the high bound of {name!r}", low)
        elif values is not None and low is None and high is None:
            given = listed(values, f"the values of {name!r}")
            ordered = sorted({integer(value, f"each value of {name!r}") for value in given})
            if not ordered:
                raise ModelError(f"variable {name!r} needs at least one value")
            low, high = ordered[0], ordered[-1]
            allowed = tuple(ordered) if len(ordered) <= high - low else None
        else:
            raise TypeError(f"variable {name!r} needs either low and high, or values")
        var = self._data.variable_named[name] = IntVar(self._data.room(), name, low, high, allowed)
        return var

    def bool_var(self, name: str | None = None) -> BoolVar:
        """A variable that is 0 or 1."""
        name = self._variable_name(name, "bool")
        var = self._data.variable_named[name] = BoolVar(self._data.room(), None, name)
        return var

    def makespan(self) -> Variable:
        """The latest end of any present task, also of those added later; 0 if there is none."""
        if self._data.makespan is None:
            self._data.makespan = Variable(self._data.room(), Makespan())
        return self._data.makespan

    def max(self, items: Iterable[Operand]) -> Variable:
        """The largest item. Items that mention an absent task are left out; of none it is 0."""
        return Variable(self._data.room(), Max(self._forms(items, "max")))

    def min(self, items: Iterable[Operand]) -> Variable:
        """The smallest item. Items that mention an absent task are left out; of none it is 0."""
        return Variable(self._data.room(), Min(self._forms(items, "min")))

    def element(self, items: Iterable[Operand], index: Operand) -> Variable:
        """`items[index]`, counted from 0. It also keeps the index within the list."""
        forms = self._forms(items, "element")
        if not forms:
            raise ModelError("element needs at least one item")
        return Variable(self._data.room(), Element(forms, self._data.own_linear(index)))

    def holds(self, comparison: Comparison) -> BoolVar:
        """The literal "the comparison is true, and every task that it mentions is present"."""
        definition = Holds(instance(comparison, Comparison, "the argument of holds"))
        self._data.own_form(definition.form)
        return BoolVar(self._data.room(), definition)

    def all_of(self, conditions: Iterable[Condition]) -> BoolVar:
        """The literal "every one of these literals or comparisons is true"."""
        return BoolVar(self._data.room(), AllOf(self._literals(conditions, "all_of")))

    def any_of(self, conditions: Iterable[Condition]) -> BoolVar:
        """The literal "at least one of these literals or comparisons is true"."""
        return BoolVar(self._data.room(), AnyOf(self._literals(conditions, "any_of")))

    def tardiness(self, task: Task, due: Operand) -> Variable:
        """How long after `due` the task ends; 0 if it is on time or absent."""
        return self.max([self._data.own_task(task, "the task of tardiness").end - due, 0])

    def earliness(self, task: Task, due: Operand) -> Variable:
        """How long before `due` the task ends; 0 if it is not early, or absent."""
        return self.max([-self._data.own_task(task, "the task of earliness").end + due, 0])

    def is_late(self, task: Task, due: Operand) -> BoolVar:
        """The literal "the task is present and ends after `due`"."""
        return self.holds(self._data.own_task(task, "the task of is_late").end > due)

    def _variable_name(self, name: str | None, kind: str) -> str:
        taken = self._data.variable_named
        name = f"{kind}#{len(taken)}" if name is None else text(name, "the name of a variable")
        if name in taken:
            raise ModelError(f"there already is a variable named {name!r}")
        return name

    def _forms(self, items: Iterable[Operand], what: str) -> tuple[Linear, ...]:
        return tuple(map(self._data.own_linear, listed(items, f"the items of {what}")))

    def _literals(self, conditions: Iterable[Condition], what: str) -> tuple[Literal, ...]:
        given = listed(conditions, f"the conditions of {what}")
        return tuple([self._literal(condition, what) for condition in given])

    def _literal(self, condition: object, what: str) -> Literal:
        if isinstance(condition, BoolVar | Negation):
            self._data.own(condition if isinstance(condition, BoolVar) else condition.var)
            return condition
        if isinstance(condition, Comparison):
            return self.holds(condition)
        if is_boolean(condition):
            return self.all_of([]) if condition else self.any_of([])
        advice = "; use its .present" if isinstance(condition, Task) else ""
        raise TypeError(f"{what} takes literals and comparisons, not {describe(condition)}{advice}")
