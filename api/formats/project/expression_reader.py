"""Reading the expressions and conditions of a project file.

The recursion is as shallow as the JSON. Deeper expressions go through named definitions.
"""

from collections.abc import Callable
from functools import partial
from typing import Any

from cadenza.errors import integer
from cadenza.formats import json_values as js
from cadenza.formats.errors import FormatError, quoted
from cadenza.formats.project.entries import (
    list_at,
    number_at,
    pairs,
    table_at,
)
from cadenza.limits import MAX_VALUE
from cadenza.model import functions
from cadenza.model.constraints import Condition, add_holds, literal_of, literals_of
from cadenza.model.data import ModelData
from cadenza.model.definitions import AllOf, AnyOf, Connective, Element, Max, Min
from cadenza.model.linear import NORMAL, Compared, Linear, Quantity, Term, linear, merged
from cadenza.model.resources import ResourceData, order_literal, usage
from cadenza.model.tasks import TaskData
from cadenza.model.variables import (
    BoolVarData,
    Negated,
    add_derived,
    add_derived_literal,
    makespan_of,
    negation_of,
)

DEFINITION = frozenset({"name", "value"})
COSTS = frozenset({"costs", "default"})

Reading = Callable[[Any], Any]


class ExpressionReader:
    def __init__(self, model: ModelData) -> None:
        self._model = model
        self._named: dict[str, Quantity] = dict(model.variable_named)
        self._tariffs: dict[str, dict[int, int]] = {}
        form, forms, task, resource = self.form, self.forms, self.task, self.resource
        # By operator: what makes it, and how each of its arguments is read.
        self._operators: dict[str, tuple[Callable[..., Quantity], list[Reading]]] = {
            "start": (lambda own: own.start, [task]),
            "end": (lambda own: own.end, [task]),
            "present": (lambda own: own.present, [task]),
            "in_mode": (TaskData.mode_literal, [task, lambda k: js.integer(k, "the mode")]),
            "makespan": (partial(makespan_of, model), []),
            "sum": (lambda total: total, [self._sum]),
            "max": (lambda items: add_derived(model, Max(items)), [forms]),
            "min": (lambda items: add_derived(model, Min(items)), [forms]),
            "element": (self._element, [forms, form]),
            "abs": (partial(functions.add_abs, model), [form]),
            "product": (partial(functions.add_product, model), [form, form]),
            "step": (partial(functions.add_step, model), [form, _steps]),
            "piecewise": (partial(functions.add_piecewise, model), [form, _points]),
            "tariff": (partial(functions.add_tariff, model), [task, self._tariff]),
            "holds": (partial(add_holds, model), [self._comparison]),
            "not": (self._negation, [self.condition]),
            "all_of": (lambda parts: self._connected(AllOf, parts), [self.conditions]),
            "any_of": (lambda parts: self._connected(AnyOf, parts), [self.conditions]),
            "before": (order_literal, [resource, task, task]),
            "directly_before": (usage.directly_before, [resource, task, task]),
            "is_first": (usage.is_first, [resource, task]),
            "is_last": (usage.is_last, [resource, task]),
            "changeover_time": (usage.changeover_time, [resource]),
            "changeover_cost": (lambda r, c: usage.changeover_cost(r, *c), [resource, _costs]),
            "peak": (usage.peak, [resource]),
        }

    def name_tariffs(self, tariffs: dict[str, Any]) -> None:
        for name, steps in tariffs.items():
            try:
                self._tariffs[name] = _steps(steps)
            except FormatError as error:
                raise FormatError(f"tariff {quoted(name)}: {error}") from None

    def define(self, value: Any) -> None:
        entry = js.record(value, DEFINITION, "name", "value")
        name = js.new_name(entry["name"], self._named)
        self._named[name] = self.quantity(entry["value"])

    def quantity(self, value: Any) -> Quantity:
        if type(value) is int:
            return js.integer(value, "a number", -MAX_VALUE)
        if isinstance(value, str):
            return js.lookup(value, "an expression", "variable", self._named)
        if not isinstance(value, dict) or len(value) != 1:
            wanted = 'a whole number, a name, or an object with one key like {"end": "cut"}'
            raise js.mismatch(value, "an expression", wanted)
        [(operator, given)] = value.items()
        make, readings = js.lookup(operator, "an expression", "operator", self._operators)
        arguments = [given] if len(readings) == 1 else js.sequence(given, quoted(operator))
        if len(arguments) != len(readings):
            raise FormatError(
                f"{quoted(operator)} takes a list of {len(readings)} items, not {len(arguments)}"
            )
        return make(*[read(each) for read, each in zip(readings, arguments, strict=True)])

    def form(self, value: Any) -> Linear:
        return linear(self.quantity(value))

    def forms(self, value: Any) -> tuple[Linear, ...]:
        return tuple(map(self.form, js.sequence(value, "a list of expressions")))

    def condition(self, value: Any) -> Condition:
        if isinstance(value, bool):
            return value
        if isinstance(value, list):
            return self._comparison(value)
        literal = self.quantity(value)
        if not isinstance(literal, BoolVarData | Negated):
            raise FormatError(f"{quoted(str(literal))} is a number, and no literal or comparison")
        return literal

    def conditions(self, value: Any) -> list[Condition]:
        return list(map(self.condition, js.sequence(value, "a list of conditions")))

    def only_if(self, entry: dict[str, Any]) -> list[Condition]:
        return self.conditions(list_at(entry, "only_if")) if "only_if" in entry else []

    def task(self, name: Any) -> TaskData:
        return js.lookup(name, "an expression", "task", self._model.task_named)

    def resource(self, name: Any) -> ResourceData:
        return js.lookup(name, "an expression", "resource", self._model.resource_named)

    def _tariff(self, name: Any) -> dict[int, int]:
        return js.lookup(name, "an expression", "tariff", self._tariffs)

    def _comparison(self, value: Any) -> Compared:
        if not isinstance(value, list) or len(value) != 3 or value[1] not in list(NORMAL):
            raise FormatError(
                f'a comparison is a list like ["x", "<=", 5], with one of {", ".join(NORMAL)}'
            )
        return Compared(self.quantity(value[0]), value[1], self.quantity(value[2]))

    def _sum(self, value: Any) -> Linear:
        terms: list[Term] = []
        constant = 0
        for item in js.sequence(value, "'sum'"):
            if isinstance(item, list) and len(item) != 2:
                raise FormatError("an item of 'sum' is an expression, or [factor, expression]")
            factor, part = item if isinstance(item, list) else (1, item)
            factor, form = js.integer(factor, "a factor", -MAX_VALUE), self.form(part)
            terms += [(var, factor * own) for var, own in form.terms]
            constant += factor * form.constant
        return merged(terms, integer(constant, "the constant of a sum"))

    def _element(self, items: tuple[Linear, ...], index: Linear) -> Quantity:
        if not items:
            raise FormatError("'element' needs at least one item")
        return add_derived(self._model, Element(items, index))

    def _negation(self, condition: Condition) -> Quantity:
        literal = literal_of(self._model, condition)
        return negation_of(literal)

    def _connected(self, kind: type[Connective], parts: list[Condition]) -> Quantity:
        return add_derived_literal(self._model, kind(literals_of(self._model, parts)))


def _points(value: Any) -> list[tuple[int, int]]:
    return pairs(js.sequence(value, "the points"), "the points", -MAX_VALUE)


def _steps(value: Any) -> dict[int, int]:
    steps = dict(_points(value))
    if len(steps) < len(value):
        raise FormatError("two steps begin at the same point")
    return steps


def _costs(value: Any) -> tuple[dict[tuple[str, str], int], int]:
    entry = js.record(value, COSTS)
    return table_at(entry, "costs", "cost"), number_at(entry, "default") or 0
