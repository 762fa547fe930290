"""The solutions of a model without the propagator under test. A set of them is a bit mask."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import reduce
from itertools import islice
from operator import or_
from typing import Any

from cadenza.errors import ModelError, describe, is_boolean
from cadenza.handles.expressions import Comparison, comparison_of
from cadenza.model.constraints import PlugIn
from cadenza.model.definitions import Before
from cadenza.model.linear import Linear, Quantity, compares, linear
from cadenza.model.resources import ResourceData
from cadenza.model.tasks import TaskData
from cadenza.model.variables import VariableData
from cadenza.plugins.attaching import translate_with_plugins
from cadenza.plugins.interface import Propagator
from cadenza.public.model import Model, model_of
from cadenza.public.result import Result
from cadenza.solving.enumeration import solutions
from cadenza.translate.translation import Translation
from cadenza.translate.waivers import Relaxation

MOST_SOLUTIONS = 20_000


class Universe:
    def __init__(
        self, model: Model, propagator: Propagator, predicate: Callable[[Result], object]
    ) -> None:
        self.data = model_of(model, "the model")
        self.others = [
            constraint
            for constraint in self.data.constraints
            if not (isinstance(constraint, PlugIn) and constraint.propagator is propagator)
        ]
        self.translation(propagator)  # it may make order literals as it attaches
        without = Relaxation(self.data, self.others, set())
        listed = list(islice(solutions(without, None), MOST_SOLUTIONS + 1))
        if len(listed) > MOST_SOLUTIONS:
            raise ModelError(
                f"the model has over {MOST_SOLUTIONS:,} solutions without the propagator, too many "
                "to check; use fewer variables, smaller ranges or a short horizon"
            )
        if not listed:
            raise ModelError("the model has no solution even without the propagator")
        # Small values come first, since the first counterexample is the one that is shown.
        self.points = [result.values or () for result in listed]
        self.points.sort(key=lambda point: [abs(value or 0) for value in point])
        self.place = {point: place for place, point in enumerate(self.points)}
        self.variables = self.data.variables[:]  # the predicate may add some, as m.makespan() does
        results = [Result(model, "feasible", point) for point in self.points]
        self.wanted = mask_of(verdict(predicate(result)) for result in results)
        self.masks: dict[object, int] = {}

    def translation(self, propagator: Propagator) -> Translation:
        data = Relaxation(self.data, [*self.others, PlugIn(propagator)], set())
        t = translate_with_plugins(data, lambda: None, every_solution=True)
        data.freeze()  # its reasons may make more order literals
        return t

    def where(self, condition: Any) -> int:
        """Where a `because` condition is true. The times of an absent task count as 0."""
        comparison: Comparison = condition if isinstance(condition, Comparison) else condition >= 1
        form, op = comparison_of(comparison).normal()
        key = tuple((var.index, factor) for var, factor in form.terms), form.constant, op
        if key not in self.masks:
            self.masks[key] = mask_of(compares(total(form, point), op) for point in self.points)
        return self.masks[key]

    def without_any(self, tasks: Iterable[TaskData]) -> int:
        """Where at least one of the tasks is absent."""
        return reduce(or_, (self.breaking(task.present, ">=", 1) for task in tasks), 0)

    def breaking(self, var: Quantity | Before, op: str, value: int) -> int:
        """What a narrowing to `var op value` rules out, which is nothing if the task is absent."""
        if isinstance(var, Before):  # an arc the other way
            order = var.resource, var.first, var.second
            if order not in self.masks:
                self.masks[order] = mask_of(is_before(var, point) for point in self.points)
            return self.masks[order]
        form = linear(var)
        [(own, sign)] = form.terms
        key = own.index, sign, op, value
        if key not in self.masks:
            keeps = {">=": value.__le__, "<=": value.__ge__, "!=": value.__ne__}[op]
            self.masks[key] = mask_of(
                value_of(own, point) is not None and not keeps(total(form, point))
                for point in self.points
            )
        return self.masks[key]

    def example(self, mask: int) -> str:
        """The first solution in a set."""
        point = self.points[(mask & -mask).bit_length() - 1]
        return ", ".join(
            f"{var} = {point[var.index]}"
            for var in self.variables
            if point[var.index] is not None and self.is_telling(var)
        )

    def is_telling(self, var: VariableData) -> bool:
        """All but the presence of a task that is not optional."""
        return not any(var is task.present and not task.optional for task in self.data.tasks)


def total(form: Linear, point: Any) -> int:
    return form.constant + sum(factor * (value_of(var, point) or 0) for var, factor in form.terms)


def value_of(var: VariableData, point: Any) -> int | None:
    """A `before` literal may be newer than the solutions."""
    if isinstance(var.definition, Before):
        return int(is_before(var.definition, point))
    value: int | None = point[var.index]
    return value


def is_before(order: Before, point: Any) -> bool:
    both = all(occupies(task, order.resource, point) for task in (order.first, order.second))
    return both and point[order.first.end.index] <= point[order.second.start.index]


def occupies(task: TaskData, resource: ResourceData, point: Any) -> bool:
    modes = zip(task.modes, task.in_mode, strict=True)
    uses = any(point[chosen.index] and mode.uses.get(resource) for mode, chosen in modes)
    return uses and point[task.start.index] < point[task.end.index]


def mask_of(members: Iterable[bool]) -> int:
    return int("".join("01"[member] for member in members)[::-1], 2)


def verdict(answer: object) -> bool:
    if not is_boolean(answer):
        raise TypeError(
            f"the predicate must return True or False, not {describe(answer)}; "
            "read values from its argument, as in result[x]"
        )
    return bool(answer)
