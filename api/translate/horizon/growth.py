"""How a model's expressions change as times grow, once the last fixed date has passed."""

from __future__ import annotations

from functools import cached_property
from itertools import pairwise

from cadenza.limits import MAX_VALUE
from cadenza.model import definitions as defs
from cadenza.model.data import ModelData
from cadenza.model.linear import Linear
from cadenza.model.tasks import longest
from cadenza.model.variables import IntVarData, VariableData
from cadenza.translate.ranges import Ranges, dearest_changeover

ROOM = 1 << 56  # for the value of any expression


class Growth:
    def __init__(self, data: ModelData) -> None:
        self.data, self.regular = data, True
        self.last_date = max((r.steps[-1][0] for r in data.resources), default=0)
        self.heaviest = 1  # the largest sum of coefficients on times
        # What the model's other numbers may add to the times.
        self.far = max((task.deadline or 0 for task in data.tasks), default=0)
        self.gearing = 1  # by how much constraints may multiply a time, in all
        self.sizes: dict[VariableData, int] = {}  # how large each can be while all times are 0
        self.timed: dict[VariableData, int] = {}  # derived ones that grow with times: their weight
        self.erratic: set[VariableData] = set()  # those that may rise when times fall
        self.degrees: dict[VariableData, int] = {}  # of those in which times multiply each other

    @cached_property
    def ranges(self) -> Ranges:
        return Ranges(self.data, MAX_VALUE)

    def longest_safe(self) -> int:
        """The time up to which no expression overflows."""
        degree, room = max(self.degrees.values(), default=1), ROOM // self.heaviest
        return room if degree == 1 else int(room ** (1 / degree))

    def add_variable(self, var: VariableData) -> None:
        match definition := var.definition:
            case None:
                if isinstance(var, IntVarData):
                    self.sizes[var] = max(-var.low, var.high)
            case defs.OfTask() | defs.Before() | defs.Connective():
                pass
            case defs.Makespan():
                self.timed[var] = 1
            case defs.Extremum() | defs.Element():
                self.add_selection(var, definition)
            case defs.Holds(form=form):
                if self.weigh(form):
                    self.add_irregular(form)
                    self.last_date = max(self.last_date, abs(form.constant))
            case defs.Piecewise():
                self.add_piecewise(var, definition)
            case defs.Product():
                self.add_product(var, definition)
            case defs.Tariff():
                self.add_tariff(var, definition)
            # Cutting out idle time changes neither the order of tasks nor which of them overlap.
            case defs.Peak():
                self.sizes[var] = definition.resource.capacity
            case defs.ChangeoverTotal():
                self.sizes[var] = len(self.data.tasks) * dearest_changeover(self.data, definition)
            case defs.DirectlyBefore() | defs.AtEdge():
                pass
            case _:
                raise AssertionError(f"it is not known how {definition} depends on time")

    def add_timed(self, var: VariableData, weight: int, falls: bool, degree: int = 1) -> None:
        self.timed[var], self.heaviest = weight, max(self.heaviest, weight)
        self.far += self.sizes[var]
        if not falls:
            self.erratic.add(var)
        if degree > 1:
            self.degrees[var] = degree

    def add_selection(self, var: VariableData, definition: defs.Extremum | defs.Element) -> None:
        items = definition.items
        self.sizes[var] = max(map(self.size, items), default=0)
        if weight := max(map(self.weigh, items), default=0):
            self.add_timed(var, weight, all(map(self.falls, items)), max(map(self.degree, items)))
        if isinstance(definition, defs.Element):
            self.add_irregular(definition.index)

    def add_piecewise(self, var: VariableData, function: defs.Piecewise) -> None:
        form, pieces = function.argument, function.pieces
        weight, steepest = self.weigh(form), max(abs(piece.slope) for piece in pieces)
        reach = self.size(form) + max(abs(piece.start) for piece in pieces)
        self.sizes[var] = max(abs(piece.value) for piece in pieces) + steepest * reach
        if not weight:
            return
        self.heaviest = max(self.heaviest, steepest * weight)
        (time, factor), *others = form.terms
        if not others and (time.task or time is self.data.makespan):
            # Past its last corner it is one line.
            corners = [(piece.start - form.constant) // factor + 1 for piece in pieces[1:]]
            self.last_date = max([self.last_date, *corners])
            if slope := factor * pieces[-1 if factor > 0 else 0].slope:
                self.add_timed(var, abs(slope), slope > 0)
            return
        self.far += reach
        rises = all(piece.slope >= 0 for piece in pieces) and all(
            b.value >= a.value + a.slope * (b.start - 1 - a.start) for a, b in pairwise(pieces)
        )
        if pieces[0].slope or pieces[-1].slope or (rises and self.falls(form)):
            falls = rises and self.falls(form)
            self.add_timed(var, max(1, steepest) * weight, falls, self.degree(form))
        else:  # it is bounded, so no delay gains without end
            self.add_irregular(form)

    def add_product(self, var: VariableData, product: defs.Product) -> None:
        factors = product.left, product.right
        (a, b), (c, d) = [(self.weigh(form), self.size(form)) for form in factors]
        self.sizes[var] = b * d
        if a or c:
            falls = all(
                self.falls(form) and self.ranges.of_form(other)[0] >= 0
                for form, other in (factors, factors[::-1])
                if self.weigh(form)
            )
            degree = sum(self.degree(form) for form in factors if self.weigh(form))
            # Two times outweigh what is added to each of them.
            self.add_timed(var, 4 * a * c or max(1, a * d + b * c), falls, degree)

    def add_tariff(self, var: VariableData, tariff: defs.Tariff) -> None:
        """After its last step, only a span's cost still depends on times."""
        task, (changed, price) = tariff.task, tariff.steps[-1]
        dearest = max(abs(price) for _, price in tariff.steps)
        self.last_date = max(self.last_date, changed)
        self.heaviest = max(self.heaviest, 2 * dearest)
        self.sizes[var] = dearest * (changed if task.members else max(map(longest, task.modes)))
        if task.members and price:
            self.add_timed(var, 2 * dearest, price > 0)

    def degree(self, form: Linear) -> int:
        return max([1, *(self.degrees.get(var, 1) for var, _ in form.terms if self.degrees)])

    def size(self, form: Linear) -> int:
        return abs(form.constant) + sum(abs(k) * self.sizes.get(v, 1) for v, k in form.terms)

    def add_irregular(self, form: Linear) -> None:
        """A form whose rule may hold back any time that it mentions."""
        if weight := self.weigh(form):
            self.regular = False
            self.far += self.size(form)
            factors = [abs(k) for var, k in form.terms if var.task or var in self.timed]
            ratio = max(1, weight // min(factors) - 1)
            self.gearing = min(self.gearing * ratio, MAX_VALUE)

    def weigh(self, form: Linear) -> int:
        weight = sum(abs(k) * (1 if v.task else self.timed.get(v, 0)) for v, k in form.terms)
        self.heaviest = max(self.heaviest, weight)
        return weight

    def falls(self, form: Linear, sign: int = 1) -> bool:
        """Whether `sign * form` cannot rise when times fall."""
        self.weigh(form)
        return not any(
            var in self.erratic or (sign * factor < 0 and (var.task or var in self.timed))
            for var, factor in form.terms
        )
