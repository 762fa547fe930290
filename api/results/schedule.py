"""The value of expressions and derived variables in a schedule, straight from their definitions."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from cadenza.model import definitions as defs
from cadenza.model.linear import Linear, compares
from cadenza.model.resources import ResourceData
from cadenza.model.resources.setups import Setups
from cadenza.model.tasks import ModeData, TaskData
from cadenza.model.variables import Literal, Negated
from cadenza.results.loads import Placed as Placed
from cadenza.results.loads import peak_load
from cadenza.results.neighbours import changeover_total


class Schedule:
    """Values by variable index, with None for the times of absent tasks.

    `setups` are those of the model when it was solved; left out, those that it has now.
    """

    def __init__(
        self,
        tasks: Sequence[TaskData],
        values: Sequence[Any] | Mapping[int, Any],
        setups: Mapping[ResourceData, Setups] | None = None,
    ) -> None:
        self.tasks = tasks
        self.values = values
        self._setups = setups
        self._occupants: dict[ResourceData, list[Placed]] | None = None
        self._ranks: dict[ResourceData, dict[TaskData, int]] = {}

    def mode(self, task: TaskData) -> int | None:
        for k, chosen in enumerate(task.in_mode):
            if self.values[chosen.index]:
                return k
        return None

    def place(self, task: TaskData) -> Placed | None:
        mode, values = self.mode(task), self.values
        if mode is None:
            return None
        way = task.modes[mode]
        if way.variable_uses:
            way = self._with_chosen_amounts(way)
        return Placed(task, values[task.start.index], values[task.end.index], way)

    def _with_chosen_amounts(self, mode: ModeData) -> ModeData:
        chosen = {resource: self.values[var.index] for resource, var in mode.variable_uses.items()}
        return ModeData(mode.duration, mode.uses | chosen, mode.startup, mode.calendar)

    def placed(self) -> Iterator[Placed]:
        return filter(None, map(self.place, self.tasks))

    def occupants(self) -> dict[ResourceData, list[Placed]]:
        """The tasks on each resource that has any, by start."""
        if self._occupants is not None:
            return self._occupants
        users: dict[ResourceData, list[Placed]] = {}
        for placed in sorted(self.placed(), key=lambda placed: placed.start):
            if placed.end > placed.start:
                for resource, amount in placed.mode.uses.items():
                    if amount:
                        users.setdefault(resource, []).append(placed)
        self._occupants = users
        return users

    def capacity_steps(self, resource: ResourceData) -> tuple[tuple[int, int], ...]:
        variable = resource.variable_capacity
        return resource.steps if variable is None else ((0, self.values[variable.index]),)

    def setups(self, resource: ResourceData) -> Setups | None:
        return (resource.owner.setups if self._setups is None else self._setups).get(resource)

    def is_held(self, resource: ResourceData) -> bool:
        """Whether a task keeps the resource while it pauses."""
        return resource.held_in_breaks or self.setups(resource) is not None

    def total(self, form: Linear) -> int:
        """The form's value, where times of absent tasks count as 0."""
        values = self.values
        return form.constant + sum([k * (values[var.index] or 0) for var, k in form.terms])

    def total_if_present(self, form: Linear) -> int | None:
        """The form's value, or None if it mentions an absent task."""
        total = form.constant
        for var, factor in form.terms:
            value = self.values[var.index]
            if value is None:
                return None
            total += factor * value
        return total

    def truth(self, literal: Literal) -> bool:
        if isinstance(literal, Negated):
            return not self.values[literal.var.index]
        return bool(self.values[literal.index])

    def derive(self, definition: defs.Definition | None) -> int | None:
        """The value of a derived variable; None for an element whose index is out of range."""
        match definition:
            case defs.Before(resource=resource):
                a, b = self.place(definition.first), self.place(definition.second)
                if a is None or b is None or not (a.amount(resource) and b.amount(resource)):
                    return 0
                return int(a.end <= b.start)
            case defs.Holds():
                total = self.total_if_present(definition.form)
                return int(total is not None and compares(total, definition.op))
            case defs.Extremum():
                totals = map(self.total_if_present, definition.items)
                pick = max if isinstance(definition, defs.Max) else min
                return pick((total for total in totals if total is not None), default=0)
            case defs.Element(items=items):
                index = self.total(definition.index)
                return self.total(items[index]) if 0 <= index < len(items) else None
            case defs.AllOf():
                return int(all(map(self.truth, definition.literals)))
            case defs.AnyOf():
                return int(any(map(self.truth, definition.literals)))
            case defs.Makespan():
                return max((self.values[task.end.index] or 0 for task in self.tasks), default=0)
            case defs.Piecewise(pieces=pieces):
                x = self.total_if_present(definition.argument)
                return 0 if x is None else _on_pieces(pieces, x)
            case defs.Product():
                left, right = map(self.total_if_present, (definition.left, definition.right))
                return (left or 0) * (right or 0)
            case defs.Tariff():
                placed = self.place(definition.task)
                return 0 if placed is None else _price(placed, definition.steps)
            case defs.OfResource():
                return self._of_resource(definition)
        raise AssertionError(f"{definition} is not derived from other variables")

    def _of_resource(self, definition: defs.OfResource) -> int:
        resource = definition.resource
        users = self.occupants().get(resource, [])
        match definition:
            case defs.Peak():
                return peak_load(resource, users, self.is_held(resource))
            case defs.ChangeoverTotal():
                return changeover_total(self.setups(resource), users, definition.costs)
            case defs.DirectlyBefore():
                rank = self._rank(resource, definition.first)
                return int(rank is not None and self._rank(resource, definition.second) == rank + 1)
            case defs.IsFirst():
                return int(self._rank(resource, definition.task) == 0)
            case defs.IsLast():
                return int(self._rank(resource, definition.task) == len(users) - 1)
        raise AssertionError(f"{definition} is of no known kind")

    def _rank(self, resource: ResourceData, task: TaskData) -> int | None:
        """How many tasks occupy the resource before this one, or None if it does not."""
        if task.index >= len(self.tasks):
            raise KeyError(task.name)  # as the values do, for what a solve never saw
        if resource not in self._ranks:
            users = self.occupants().get(resource, [])
            self._ranks[resource] = {placed.task: rank for rank, placed in enumerate(users)}
        return self._ranks[resource].get(task)


def _on_pieces(pieces: Sequence[defs.Piece], x: int) -> int:
    start, value, slope = pieces[max(bisect_right(pieces, x, key=lambda p: p.start) - 1, 0)]
    return value + slope * (x - start)


def _price(placed: Placed, steps: Sequence[tuple[int, int]]) -> int:
    calendar = placed.mode.calendar
    clock = int if calendar is None else calendar.working_time
    total, time = 0, max(placed.start, 0)
    k = bisect_right(steps, time, key=lambda step: step[0])
    while time < placed.end:
        until = min(placed.end, steps[k][0]) if k < len(steps) else placed.end
        total += steps[k - 1][1] * (clock(until) - clock(time))
        time, k = until, k + 1
    return total
