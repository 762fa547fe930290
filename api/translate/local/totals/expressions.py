"""The model's variables and forms as totals."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import pairwise

from cadenza.kernel.literals import INFINITY
from cadenza.model import definitions as defs
from cadenza.model.linear import Linear, linear
from cadenza.model.tasks import TaskData
from cadenza.model.variables import IntVarData, Literal, VariableData, variable_of
from cadenza.search.local.curves import composed, larger, last_fall, line, traced
from cadenza.search.local.problem import Curve, Gap, Peak, Total
from cadenza.translate.local.declared import (
    Definition,
    Rule,
    factor_in,
    has_holes,
    range_of,
    without,
)
from cadenza.translate.local.links import Links
from cadenza.translate.local.tasks import items_of
from cadenza.translate.local.totals.choices import product_of
from cadenza.translate.local.totals.functions import NO_FLOOR, Argument
from cadenza.translate.local.totals.measures import of_resource
from cadenza.translate.local.totals.nesting import Nesting
from cadenza.translate.local.totals.sums import Unsupported, constant, is_one_peak, summed
from cadenza.translate.local.totals.tariffs import Tariffs

# By operator: 1 where `x op 0`, and else 0.
HOLDS: dict[str, Curve] = {
    "<=": ((0, 1, 0), (1, 0, 0)),
    "==": ((-1, 0, 0), (0, 1, 0), (1, 0, 0)),
    "!=": ((-1, 1, 0), (0, 0, 0), (1, 1, 0)),
}
BROKEN = {"<=": ((0, 0, 0), (1, 1, 0)), "==": HOLDS["!="], "!=": HOLDS["=="]}
DEEPEST = 40  # definitions within definitions
MOST_CASES = 16  # items of an element that are not all numbers
# A variable that is rounded up gets a share of these steps, and beyond them ever coarser ones.
STEPS, FEWEST_STEPS, MOST_STEPS = 100_000, 20, 1000
TIME = line(1)


class Expressions:
    def __init__(
        self,
        links: Links,
        declared: Mapping[VariableData, Definition],
        orders: Mapping[VariableData, tuple[int, int]],
    ) -> None:
        self.links, self.tasks, self.declared, self.orders = links, links.tasks, declared, orders
        self.functions = Nesting(self.tasks.tasks, self.tasks.horizon)
        self.known: dict[VariableData, Total | None] = {}  # None if unsupported, or under way
        self.tariffs, self.depth = Tariffs(self.tasks), 0

    def total(self, form: Linear) -> Total:
        """Times of absent tasks count as 0 in it."""
        return summed([(self.variable(var), factor) for var, factor in form.terms], form.constant)

    def argument(self, form: Linear, sign: int = 1) -> Argument:
        total = summed(
            [(self.variable(var), sign * k) for var, k in form.terms], sign * form.constant
        )
        return Argument(total, self.tasks.needs(form))

    def provided(self, total: Total, conditions: Sequence[Literal], amount: int) -> Total:
        """The total, less the amount for each condition that fails."""
        met = [(self.total(linear(own)), amount) for own in conditions]
        return summed([(total, 1), *met], -amount * len(met))

    def variable(self, var: VariableData) -> Total:
        if (point := self.tasks.point(var)) >= 0:
            return Total(0, {}, {point: TIME})
        if var not in self.known and self.depth < DEEPEST:
            self.known[var] = None
            self.depth += 1
            try:
                self.known[var] = self.derive(var)
            finally:
                self.depth -= 1
        if (total := self.known.get(var)) is None:
            raise Unsupported
        return total

    def derive(self, var: VariableData) -> Total:
        functions, numbers = self.functions, self.tasks.numbers
        match var.definition:
            case None:
                return self.declared_variable(var)
            case defs.OfTask(task=task) if numbers[task.index] < 0:
                return self.of_span(task, var)
            case defs.OfTask(task=task):
                return self.of_choice(task, var)
            case defs.Makespan():
                return self.latest(range(len(self.tasks.tasks)), 1)
            case defs.Max(items=(item, Linear(terms=(), constant=floor))) if excess := self.excess(
                item, floor
            ):
                return excess
            case defs.Extremum():
                sign = 1 if isinstance(var.definition, defs.Max) else -1
                return self.extreme([self.argument(item, sign) for item in items_of(var)], sign)
            case defs.Holds(form=form, op=op):
                return functions.applied(HOLDS[op], self.argument(form))
            case defs.AnyOf(literals=literals):
                return self.extreme(
                    [constant_argument(0), *[self.argument(linear(own)) for own in literals]], 1
                )
            case defs.AllOf(literals=literals):
                return self.extreme(
                    [constant_argument(-1), *[self.argument(linear(own), -1) for own in literals]],
                    -1,
                )
            case defs.Element(items=items, index=index):
                return self.element(items, self.total(index))
            case defs.Before() as before if self.always_occupy(before):
                return ends_before(numbers[before.first.index], numbers[before.second.index])
            case defs.Piecewise(argument=form, pieces=pieces):
                return functions.applied(pieces, self.argument(form))
            case defs.Product(left=left, right=right):
                factors = self.argument(left), self.argument(right)
                return product_of(*factors, functions) or functions.product(*factors)
            case defs.Tariff(task=task) as tariff if numbers[task.index] >= 0:
                return self.tariffs.total(tariff)
            case defs.Tariff(task=span, steps=steps):
                integral = self.tariffs.integral(steps, None)
                ends = [self.argument(linear(time)) for time in (span.start, span.end)]
                return summed(
                    zip([functions.applied(integral, own) for own in ends], (-1, 1), strict=True)
                )
            case defs.OfResource() as definition:
                return of_resource(definition, self.tasks)
        raise Unsupported

    def excess(self, form: Linear, floor: int) -> Total | None:
        """A short cut for `max(time - due, 0)`, of which a model may have a great many."""
        var, factor = form.terms[0] if len(form.terms) == 1 else (None, 0)
        if floor or var is None or factor != 1 or (point := self.tasks.point(var)) < 0:
            return None
        return Total(0, {}, {point: ((-form.constant - 1, 0, 0), (-form.constant, 0, 1))})

    def by_choice(self, number: int, amounts: list[int], absent: int = 0) -> Total:
        amounts = [*amounts, absent if self.tasks.tasks[number].optional else amounts[0]]
        return Total(0, {number: amounts}, {}) if len(set(amounts)) > 1 else constant(amounts[0])

    def of_choice(self, owner: TaskData, var: VariableData) -> Total:
        number = self.tasks.numbers[owner.index]
        amounts = [
            int(bool(owner.members) or var in (task.present, task.in_mode[mode]))
            for task, mode in self.tasks.ways[number]
        ]
        return self.by_choice(number, amounts)

    def element(self, items: Sequence[Linear], index: Total) -> Total:
        functions, last = self.functions, len(items) - 1
        if not any(item.terms for item in items):
            table = traced(lambda k: items[max(0, min(k, last))].constant, range(last + 2))
            return functions.applied(table, Argument(index, frozenset()))
        if len(items) > MOST_CASES:
            raise Unsupported
        totals = [self.total(item) for item in items]
        lows, highs = zip(*map(functions.range, totals), strict=True)
        cases = []
        for place, total in enumerate(totals):
            distance = Argument(summed([(index, 1)], -place), frozenset())
            missed = functions.applied(HOLDS["!="], distance)
            cases.append(summed([(total, 1), (missed, min(lows) - max(highs))]))
        return functions.largest([Argument(case, frozenset()) for case in cases])

    def extreme(self, arguments: Sequence[Argument], sign: int) -> Total:
        """The largest of the arguments, times the sign."""
        largest = self.functions.largest(arguments)
        if len(arguments) > 1 and is_one_peak(largest) and not largest.constant:
            largest = self.of_last_task(largest.peaks[0]) or largest
        return largest if sign > 0 else summed([(largest, -1)])

    def of_last_task(self, peak: Peak) -> Total | None:
        """A peak of one rising curve of the ends in a chain is a curve of the last end."""
        members, floor, _, outer = peak
        curve = members[0][1]
        if last_fall(curve) > -INFINITY or any(own != curve or not at & 1 for at, own in members):
            return None
        [last, *others] = self.links.last_of([point >> 1 for point, _ in members])
        if others or self.tasks.tasks[last].optional:
            return None
        curve = curve if floor == NO_FLOOR else larger(curve, line(0, floor))
        return Total(0, {}, {2 * last + 1: composed(outer, curve)})

    def always_occupy(self, before: defs.Before) -> bool:
        return all(
            any(resource == before.resource.index for resource, _, _ in mode.uses)
            for task in (before.first, before.second)
            for mode in self.tasks.tasks[self.tasks.numbers[task.index]].modes
        )

    def of_span(self, span: TaskData, var: VariableData) -> Total:
        members = list({point >> 1: None for point, _ in self.tasks.points(span.end, 1)})
        may_be_void = self.tasks.may_be_absent(span)
        if var is not span.present:
            return self.latest(members, -1 if var is span.start else 1, may_be_void)
        if not may_be_void:
            return constant(1)
        peak = Peak([(2 * task + 1, line(0, 1)) for task in members], NO_FLOOR, 0, TIME)
        return Total(0, {}, {}, peaks=[peak])

    def latest(self, tasks: Sequence[int], sign: int, may_be_void: bool = False) -> Total:
        """The last end of those present, or with sign -1 their first start; 0 if none is."""
        tasks = self.links.last_of(tasks) if sign > 0 else self.links.first_of(tasks)
        points = [2 * task + (sign > 0) for task in tasks]
        if len(points) <= 1 and not may_be_void:
            return Total(0, {}, dict.fromkeys(points, TIME))
        peak = Peak([(point, line(sign)) for point in points], NO_FLOOR, 0, line(sign))
        return Total(0, {}, {}, peaks=[peak])

    def declared_variable(self, var: VariableData) -> Total:
        tasks = self.tasks
        if var in self.orders:
            return ends_before(*self.orders[var])
        if isinstance(var, IntVarData) and var in tasks.owner and var not in tasks.settings.shared:
            task = tasks.owner[var]
            return self.by_choice(
                tasks.numbers[task.index], tasks.values_of(var, task), tasks.resting(var)
            )
        if var not in self.declared:
            raise Unsupported
        sign, rules = self.declared[var]
        if sign == 0 and has_holes(var):
            raise Unsupported
        if sign == 0:
            return self.total(without(rules[0].form, var, -factor_in(rules[0].form, var)))
        return self.tightest(var, sign, rules)

    def tightest(self, var: VariableData, sign: int, rules: Sequence[Rule]) -> Total:
        low, high = range_of(var)
        edge = low if sign > 0 else -high
        limits = [self.limit(rule, var, sign, edge) for rule in rules]
        return self.extreme([constant_argument(edge), *limits], sign)

    def limit(self, rule: Rule, var: VariableData, sign: int, edge: int) -> Argument:
        """The least that the rule leaves of the variable times its sign: `edge` at best."""
        factor, rest = abs(factor_in(rule.form, var)), self.argument(without(rule.form, var))
        functions = self.functions
        conditions = [own for own in rule.only_if if variable_of(own) is not var]
        if not factor:
            total = summed([(functions.applied(BROKEN[rule.op], rest), 1)], edge)
        elif factor > 1 or has_holes(var):
            total = functions.applied(self.rounding(var, sign, factor), rest, edge)
        elif conditions:
            total = functions.largest([constant_argument(edge), rest])
        else:
            return rest
        if conditions:
            total = self.provided(total, conditions, max(0, functions.range(total)[1] - edge))
        return Argument(total, frozenset())

    def rounding(self, var: VariableData, sign: int, factor: int) -> Curve:
        """For each x a value v of `sign * var` with `factor * v >= x`, or one beyond its range."""
        low, high = range_of(var)
        values = (isinstance(var, IntVarData) and var.values) or range(low, high + 1)
        values = values[::sign]
        exact = min(max(FEWEST_STEPS, STEPS // len(self.declared)), MOST_STEPS)
        levels, place = [], 0
        while place < len(values) - 1:
            levels.append(sign * values[place])
            place += 1 if place < exact else place // 4
        levels += [sign * values[-1], sign * values[-1] + 1]
        steps = [(factor * before + 1, level, 0) for before, level in pairwise(levels)]
        return ((factor * levels[0], levels[0], 0), *steps)


def ends_before(first: int, second: int) -> Total:
    return Total(0, {}, {}, gaps=[Gap(2 * second, 2 * first + 1, HOLDS["<="])])


def constant_argument(value: int) -> Argument:
    return Argument(constant(value), frozenset())
