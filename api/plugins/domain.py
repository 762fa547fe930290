"""The model's variables as a plug-in sees them, and its conditions as the engine's literals.

The engine's bounds on an optional task's time hold only if the task is present, so nothing else
may be deduced from them. A plug-in sees a plain integer instead, which is 0 if the task is absent.
Only if it asks for a task's *own* bounds does it get the engine's.
"""

from bisect import bisect_left, bisect_right
from operator import index
from typing import Any

from cython import longlong as i64

from cadenza.errors import ModelError, describe
from cadenza.handles.expressions import Bound, Comparison, Expression, comparison_of
from cadenza.handles.tasks import Task, resource_of
from cadenza.handles.variables import BoolVar, Negation, Variable, variable_of
from cadenza.kernel.containers import Vector
from cadenza.kernel.engine import Engine
from cadenza.model.definitions import Before
from cadenza.model.snapshot import original_of
from cadenza.model.variables import IntVarData
from cadenza.plugins.graph.order import Graph
from cadenza.plugins.graph.posting import Graphs
from cadenza.plugins.holes import Holes

FAR = 1 << 61  # beyond every domain


def plain(literal: Any) -> Any:
    return literal.var if isinstance(literal, Negation) else literal


def order_in(condition: Any) -> Before | None:
    """What a `before` literal or its negation speaks of."""
    var = plain(condition)
    definition = variable_of(var).definition if isinstance(var, BoolVar) else None
    return definition if isinstance(definition, Before) else None


class Domain:
    """That of one variable at a time: `focus` picks which the other methods speak of."""

    def __init__(self, t: Any) -> None:
        data, views = original_of(t.data), [t.view(var) for var in t.data.variables]
        engine: Engine = t.engine
        self.engine, self.store, self.data = engine, engine.store, data
        self.holes, self.graphs = Holes(engine), Graphs(t)
        self.resources: dict[Any, Graph] = {}  # the graphs that plug-ins have asked for
        self.variables = Vector([view[0] for view in views])
        self.offsets = Vector([view[1] for view in views])
        self.allowed = [
            var.values if isinstance(var, IntVarData) else None for var in data.variables
        ]
        self.places: dict[Variable, int] = {}  # the index of each variable that has been in focus
        self.growing = False  # whether new order literals are tolerated
        self.var = self.offset = 0
        self.values: tuple[int, ...] | None = None

    def focus(self, item: Any) -> None:
        known = self.places.get(item) if isinstance(item, Variable) else None
        if known is None:
            self.focus_on_other(item)
        else:
            self.focus_at(known)

    def focus_at(self, place: i64) -> None:
        self.var, self.offset = self.variables.data[place], self.offsets.data[place]
        self.values = self.allowed[place]

    def focus_on_data(self, var: Any) -> i64:
        """Its index, or -1 for an order literal that the model has gained since."""
        self.data.own(var)
        place: i64 = var.index
        if 0 <= place < self.variables.size:
            self.focus_at(place)
            return place
        is_order = isinstance(var.definition, Before)
        if is_order and self.growing:  # a stand-in, until the model is translated again
            self.var, self.offset, self.values = self.store.new_var(0, 1), 0, None
        elif not (is_order and self.focus_on_order(var.definition)):
            raise ModelError(
                f"{var} was made after the solve began; make it beforehand, as in __init__"
            )
        return -1

    def focus_on_order(self, order: Any) -> bool:
        """False unless one of the engine's flags stands for it."""
        graph: Graph = self.graphs.of(order.resource)
        flags = graph.flags(graph.place(order.first), graph.place(order.second))
        if flags is None or len(flags) != 1:
            return False
        self.var, self.offset, self.values = flags[0], flags[0] & 1, None
        return True

    def graph_of(self, resource: Any) -> Graph:
        data = resource_of(resource)
        graph = self.resources.get(data)
        if graph is None:
            graph = self.resources[data] = self.graphs.of(data)
        return graph

    def focus_on_other(self, item: Any) -> None:
        if isinstance(item, Negation):
            self.focus(item.var)
            self.var, self.offset = self.var ^ 1, 1 - self.offset
        elif isinstance(item, Variable):
            place = self.focus_on_data(variable_of(item))
            if place >= 0:
                self.places[item] = place
        else:
            advice = ""
            if isinstance(item, Task):
                advice = "; use its .start, .end or .present"
            elif isinstance(item, Expression | Comparison):
                advice = "; give the model a variable that stands for it"
            raise TypeError(f"ctx takes a variable or a literal, not {describe(item)}{advice}")

    def is_present(self) -> bool:
        return self.store.is_true(self.store.presence.data[self.var])

    def low(self) -> i64:
        return self.store.low.data[self.var] + self.offset if self.is_present() else 0

    def own_low(self) -> i64:
        return self.store.low.data[self.var] + self.offset

    def high(self) -> i64:
        if self.store.is_false(self.store.presence.data[self.var]):
            return 0
        return self.offset - self.store.low.data[self.var ^ 1]

    def is_fixed(self, var: i64) -> bool:
        store, presence = self.store, self.store.presence.data[var]
        if store.is_true(presence):
            return store.low.data[var] == -store.low.data[var ^ 1]
        return store.is_false(presence)

    def is_listed(self, value: i64) -> bool:
        return self.rounded(value, False) == value

    def rounded(self, value: i64, upper: bool) -> i64:
        """A new bound, tightened to the nearest of the values that the variable was made with."""
        if self.values is None:
            return value
        place: i64 = (
            bisect_right(self.values, value) - 1 if upper else bisect_left(self.values, value)
        )
        return self.values[place] if 0 <= place < len(self.values) else value

    # Each of these adds literals that imply a condition to `reason`, or returns False. With `own`,
    # it is enough that the condition holds if the tasks that it mentions are present.

    def cite_min(self, value: i64, reason: Vector, own: bool) -> bool:
        presence = self.store.presence.data[self.var]
        if self.low() < value:
            if not own or self.own_low() < value:
                return False
            reason.push_pair(self.var, value - self.offset)
            return True
        if presence and value > 0:
            reason.push_pair(presence, 1 - (presence & 1))
        if not presence or value > 0:
            reason.push_pair(self.var, value - self.offset)
        return True

    def cite_max(self, value: i64, reason: Vector) -> bool:
        if self.high() > value:
            return False
        if self.store.low.data[self.var ^ 1] >= self.offset - value:
            reason.push_pair(self.var ^ 1, self.offset - value)
        else:
            presence = self.store.presence.data[self.var]
            reason.push_pair(presence ^ 1, presence & 1)
        return True

    def cite_gap(self, value: i64, reason: Vector, own: bool) -> bool:
        if not self.is_listed(value):
            return True
        if self.cite_min(value + 1, reason, own) or self.cite_max(value - 1, reason):
            return True
        hole = self.holes.reason_at(self.var, value - self.offset)
        if hole is None or (value == 0 and not self.is_present()):
            return False
        for i in range(hole.size):
            reason.push(hole.data[i])
        return True

    def cite(self, condition: Any, reason: Vector, own: bool) -> bool:
        if type(condition) is Bound:
            self.focus(condition.var)
            value, op = self.number(condition.value), condition.op
            if op == ">=":
                return self.cite_min(value, reason, own)
            if op == "<=":
                return self.cite_max(value, reason)
            if op == "==":
                return self.cite_min(value, reason, own) and self.cite_max(value, reason)
            return self.cite_gap(value, reason, own)
        if isinstance(condition, (BoolVar, Negation)):
            if self.resources or variable_of(plain(condition)).index >= self.variables.size:
                return self.cite_order(condition, reason)
            self.focus(condition)
            return self.cite_min(1, reason, False)
        if not isinstance(condition, Comparison):
            raise TypeError(
                f"because takes conditions such as x >= 3, b and ~b, not {describe(condition)}"
            )
        form, op = comparison_of(condition).normal()
        if op == "!=":
            return self.cite_sum(form, 1, -1, reason, own) or self.cite_sum(
                form, -1, -1, reason, own
            )
        if op == "==" and not self.cite_sum(form, -1, 0, reason, own):
            return False
        return self.cite_sum(form, 1, 0, reason, own)

    def cite_order(self, literal: Any, reason: Vector) -> bool:
        """A literal that may be `before`: the graph knows of an arc sooner than its variable."""
        var = variable_of(plain(literal))
        order, is_new = var.definition, var.index >= self.variables.size
        if isinstance(order, Before) and not self.growing:
            self.data.own(var)
            graph: Graph = self.graphs.of(order.resource)
            a, b = graph.place(order.first), graph.place(order.second)
            if isinstance(literal, Negation):
                is_true = graph.cite_not_before(a, b, reason)
            else:
                is_true = graph.cite_before(a, b, reason)
            if is_true or is_new:
                return is_true
        self.focus(literal)
        return self.cite_min(1, reason, False)

    def cite_sum(self, form: Any, sign: i64, limit: i64, reason: Vector, own: bool) -> bool:
        """`sign * form <= limit`, by the bounds of its terms."""
        size, total = reason.size, sign * form.constant
        for var, factor in form.terms:
            self.focus_on_data(var)
            if sign * factor > 0:
                total += sign * factor * self.high()
                self.cite_max(self.high(), reason)
            else:
                low = self.own_low() if own else self.low()
                total += sign * factor * low
                self.cite_min(low, reason, own)
        if total > limit:
            reason.size = size
            return False
        return True

    def presumed(self, condition: Comparison) -> list[Any]:
        """The tasks whose presence a comparison must presume in order to be true now."""
        if self.cite(condition, Vector(), False):
            return []
        tasks = []
        for var, _ in comparison_of(condition).normal()[0].terms:
            self.focus_on_data(var)
            if not self.is_present():
                tasks.append(var.task)
        return tasks

    def number(self, value: Any) -> i64:
        """Any integer, brought within 64 bits without changing how it compares with a bound."""
        if type(value) is not int:
            try:
                value = index(value)
            except TypeError:
                raise TypeError(f"ctx takes integer values, not {describe(value)}") from None
        try:
            result: i64 = value
        except OverflowError:
            return FAR if value > 0 else -FAR
        return max(-FAR, min(result, FAR))
