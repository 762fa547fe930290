"""Ranges of expressions that need no engine: each variable on its own at its best and worst."""

from __future__ import annotations

from cadenza.model import definitions as defs
from cadenza.model.data import ModelData
from cadenza.model.linear import Linear
from cadenza.model.tasks import longest, shortest
from cadenza.model.variables import BoolVarData, IntVarData, VariableData
from cadenza.translate.functions.pieces import clipped, value_range

Range = tuple[int, int]


def least_value(data: ModelData, form: Linear, latest: int) -> int:
    return Ranges(data, latest).of_form(form)[0]


class Ranges:
    """While no task ends after `latest`. Times of absent tasks count as 0."""

    def __init__(self, data: ModelData, latest: int) -> None:
        self.data, self.latest = data, latest
        self.derived: dict[VariableData, Range] = {}
        for var in data.variables:
            if defs.is_derived(var.definition) and not isinstance(var, BoolVarData):
                self.derived[var] = self.of_definition(var.definition)

    def of_variable(self, var: VariableData) -> Range:
        if (task := var.task) is not None:
            length = min(map(shortest, task.modes)) if var is task.end else 0
            return 0 if task.optional else min(task.release + length, self.latest), self.latest
        if isinstance(var, IntVarData):
            return var.low, var.high
        return (0, 1) if isinstance(var, BoolVarData) else self.derived[var]

    def of_form(self, form: Linear) -> Range:
        low = high = form.constant
        for var, factor in form.terms:
            least, most = self.of_variable(var)
            low += factor * (least if factor > 0 else most)
            high += factor * (most if factor > 0 else least)
        return low, high

    def of_definition(self, definition: defs.Definition | None) -> Range:
        match definition:
            case defs.Makespan():
                return 0, self.latest
            case defs.Extremum() | defs.Element():
                return self.of_selection(definition)
            case defs.Piecewise(argument=argument):
                low, high = self.of_form(argument)
                return or_zero(value_range(clipped(definition.pieces, low, high), high), argument)
            case defs.Product(left=left, right=right):
                return or_zero(times(self.of_form(left), self.of_form(right)), left, right)
            case defs.Tariff():
                return self.of_tariff(definition)
            case defs.Peak():
                return 0, definition.resource.capacity
            case defs.ChangeoverTotal():
                return 0, len(self.data.tasks) * dearest_changeover(self.data, definition)
        raise AssertionError(f"{definition} has no range")

    def of_selection(self, definition: defs.Extremum | defs.Element) -> Range:
        lows, highs = zip((0, 0), *map(self.of_form, definition.items), strict=True)
        sure = [k for k, item in enumerate(definition.items, 1) if not item.optional_tasks()]
        low, high = min(lows), max(highs)
        if sure and isinstance(definition, defs.Max):
            low = max(lows[k] for k in sure)
        elif sure and isinstance(definition, defs.Min):
            high = min(highs[k] for k in sure)
        return low, high

    def of_tariff(self, tariff: defs.Tariff) -> Range:
        task, prices = tariff.task, [price for _, price in tariff.steps]
        least = 0 if task.optional else min(map(shortest, task.modes))
        most = self.latest if task.members else max(map(longest, task.modes))
        return times((min(prices), max(prices)), (least, most))


def times(left: Range, right: Range) -> Range:
    corners = [a * b for a in left for b in right]
    return min(corners), max(corners)


def or_zero(own: Range, *forms: Linear) -> Range:
    """A function is 0 if it mentions an absent task."""
    if any(form.optional_tasks() for form in forms):
        return min(own[0], 0), max(own[1], 0)
    return own


def dearest_changeover(data: ModelData, total: defs.ChangeoverTotal) -> int:
    """The most that one pair of neighbours can add."""
    table, amounts = total.costs, [0]
    if table is None and (setups := data.setups.get(total.resource)) is not None:
        table = setups.table
        amounts += [max(row.values()) for row in setups.pairs.values()]
    return max(amounts if table is None else [*amounts, table.default, *table.times.values()])
