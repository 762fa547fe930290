"""Writing expressions. Each derived variable is defined once, by name, so nothing nests deeply."""

from itertools import count
from typing import Any

from cadenza.formats.errors import quoted
from cadenza.formats.project.entries import Entry, given, nested, refusal
from cadenza.limits import MAX_VALUE
from cadenza.model import definitions as defs
from cadenza.model.data import ModelData
from cadenza.model.linear import Compared, Linear, Quantity
from cadenza.model.variables import Negated, VariableData


class ExpressionWriter:
    def __init__(self, model: ModelData) -> None:
        free = (name for k in count(1) if (name := f"#{k}") not in model.variable_named)
        self._names: dict[VariableData, str] = {}
        self.tariffs: dict[tuple[tuple[int, int], ...], str] = {}
        self.definitions: list[Entry] = []
        for var in model.variables:
            if not isinstance(var.definition, defs.OfTask | defs.Makespan | None):
                name = self._names[var] = next(free)
                self.definitions.append({"name": name, "value": self._meaning(var)})

    def expression(self, quantity: Quantity) -> Any:
        if isinstance(quantity, int):
            return quantity
        if isinstance(quantity, Negated):
            return {"not": self.expression(quantity.var)}
        if isinstance(quantity, Linear):
            return self._sum(quantity)
        match definition := quantity.definition:
            case None:
                return quantity.name
            case defs.InMode():
                return {"in_mode": [definition.task.name, definition.mode]}
            case defs.OfTask():
                return {definition.attribute: definition.task.name}
            case defs.Makespan():
                return {"makespan": []}
        return self._names[quantity]

    def expressions(self, quantities: tuple[Quantity, ...]) -> list[Any]:
        return list(map(self.expression, quantities))

    def comparison(self, comparison: Compared) -> list[Any]:
        op, right = comparison.op, comparison.right
        if isinstance(right, int) and abs(right) > MAX_VALUE:  # `x > MAX` is kept as `x >= MAX + 1`
            op, right = op[0], MAX_VALUE if right > 0 else -MAX_VALUE
        return [self.expression(comparison.left), op, self.expression(right)]

    def _sum(self, form: Linear) -> Any:
        items = [
            self.expression(var) if factor == 1 else [factor, self.expression(var)]
            for var, factor in form.terms
        ]
        if form.constant or not items:
            items.append(form.constant)
        return items[0] if len(items) == 1 and not isinstance(items[0], list) else {"sum": items}

    def _meaning(self, var: VariableData) -> Entry:
        one, several = self.expression, self.expressions
        match meaning := var.definition:
            case defs.Extremum():
                return {"max" if isinstance(meaning, defs.Max) else "min": several(meaning.items)}
            case defs.Connective():
                kind = "all_of" if isinstance(meaning, defs.AllOf) else "any_of"
                return {kind: several(meaning.literals)}
            case defs.Element():
                return {"element": [several(meaning.items), one(meaning.index)]}
            case defs.Holds():
                return {"holds": self.comparison(meaning.comparison)}
            case defs.Piecewise(kind="abs"):
                return {"abs": one(meaning.argument)}
            case defs.Piecewise():
                return {meaning.kind: [one(meaning.argument), _points(meaning)]}
            case defs.Product():
                return {"product": several((meaning.left, meaning.right))}
            case defs.Tariff():
                name = self.tariffs.setdefault(meaning.steps, f"tariff {len(self.tariffs) + 1}")
                return {"tariff": [meaning.task.name, name]}
            case defs.Before() | defs.DirectlyBefore():
                kind = "before" if isinstance(meaning, defs.Before) else "directly_before"
                return {kind: [meaning.resource.name, meaning.first.name, meaning.second.name]}
            case defs.AtEdge():
                kind = "is_first" if isinstance(meaning, defs.IsFirst) else "is_last"
                return {kind: [meaning.resource.name, meaning.task.name]}
            case defs.ChangeoverTotal(costs=table):
                if table is None:
                    return {"changeover_time": meaning.resource.name}
                costs = given(default=table.default or None, costs=nested(table.times))
                return {"changeover_cost": [meaning.resource.name, costs]}
            case defs.Peak():
                return {"peak": meaning.resource.name}
        raise refusal(f"the variable {quoted(var.name)}")


def _points(function: defs.Piecewise) -> list[tuple[int, int]]:
    points = [(piece.start, piece.value) for piece in function.pieces]
    if function.kind == "step":
        return points[1:]  # the first piece is the 0 below the first step
    last = function.pieces[-1]
    return [*points, (last.start + 1, last.value + last.slope)]
