"""What the user's own variables stand for.

A variable that the objective presses one way sits at the tightest of the constraints that hold it
from the other side, as a tardiness does above `end - due`. Those constraints then *define* it.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from cadenza.model import definitions as defs
from cadenza.model.constraints import AllDifferent, Allowed, LinearConstraint
from cadenza.model.linear import Linear, linear
from cadenza.model.variables import IntVarData, Literal, Negated, VariableData, variable_of


class Rule(NamedTuple):
    """`form op 0` with op <=, == or !=, if the literals hold and the form is not void."""

    form: Linear
    op: str
    only_if: Sequence[Literal] = ()


class Definition(NamedTuple):
    sign: int  # 1 if it is as low as its rules allow, -1 if as high, and 0 if one rule equates it
    rules: list[Rule]


def range_of(var: VariableData) -> tuple[int, int]:
    return (var.low, var.high) if isinstance(var, IntVarData) else (0, 1)


def operands_of(holder: object) -> Sequence[Linear]:
    """Of a constraint or a definition that is arithmetic or logic, and else nothing.

    Unlike `model.mentions` it leaves out the tasks of lags, orders and tariffs: those still work
    once an alternative has become one task, and their values do not follow from forms alone.
    """
    if isinstance(holder, LinearConstraint | defs.Holds):
        return (holder.form,)
    if isinstance(holder, defs.Extremum | AllDifferent | Allowed):
        return holder.items
    if isinstance(holder, defs.Piecewise):
        return (holder.argument,)
    if isinstance(holder, defs.Product):
        return holder.left, holder.right
    if isinstance(holder, defs.Element):
        return (*holder.items, holder.index)
    return [linear(own) for own in holder.literals] if isinstance(holder, defs.Connective) else ()


def without(form: Linear, var: VariableData, factor: int = 1) -> Linear:
    terms = [(other, factor * own) for other, own in form.terms if other is not var]
    return Linear(tuple(terms), factor * form.constant)


def factor_in(form: Linear, var: VariableData) -> int:
    return next((factor for other, factor in form.terms if other is var), 0)


class Definitions:
    def __init__(self, cost: Linear, rules: Sequence[Rule], free: Collection[VariableData]) -> None:
        self.free = free
        self.rules_of: dict[VariableData, list[Rule]] = defaultdict(list)
        for rule in rules if free else ():
            for var in dict.fromkeys(self.mentions(rule)):
                self.rules_of[var].append(rule)
        self.found: dict[VariableData, Definition] = {}
        self.used: set[int] = set()  # the ids of the rules that hold by definition
        self.readers: dict[VariableData, set[VariableData]] = defaultdict(set)  # defined by it
        self.pressed = [(var, 1 if factor > 0 else -1) for var, factor in cost.terms if var in free]
        self.costs = dict(self.pressed)
        for var in free:
            while self.pressed:
                self.define(*self.pressed.pop())
            self.define(var, 1)

    def mentions(self, rule: Rule) -> Iterator[VariableData]:
        flags = map(variable_of, rule.only_if)
        return (var for var in (*[var for var, _ in rule.form.terms], *flags) if var in self.free)

    def define(self, var: VariableData, sign: int) -> None:
        if var in self.found:
            return
        rules = [rule for rule in self.rules_of[var] if id(rule) not in self.used]
        if readers := self.readers.get(var):
            rules = [rule for rule in rules if readers.isdisjoint(self.mentions(rule))]
        for rule in rules:
            if rule.op == "==" and abs(factor := factor_in(rule.form, var)) == 1:
                if self.split(rule):
                    return
                if not rule.form.optional_tasks():
                    self.claim(var, 0, [rule], sign * -factor)
                    return
        self.claim(var, sign, [rule for rule in rules if self.holds_back(rule, var, sign)], 1)

    def holds_back(self, rule: Rule, var: VariableData, sign: int) -> bool:
        flags = [own for own in rule.only_if if variable_of(own) is var]
        if factor := factor_in(rule.form, var):
            return not flags and (rule.op == "==" or (rule.op == "<=" and sign * factor < 0))
        return all(isinstance(own, Negated) == (sign > 0) for own in flags)

    def claim(self, var: VariableData, sign: int, rules: list[Rule], onward: int) -> None:
        halves = []
        for rule in rules:
            factor = factor_in(rule.form, var)
            if sign and factor and rule.op == "==":  # the other half is left to be checked
                turn = -1 if sign * factor > 0 else 1
                terms = tuple([(other, turn * k) for other, k in rule.form.terms])
                rule = Rule(Linear(terms, turn * rule.form.constant), "<=")
            else:
                self.used.add(id(rule))
            halves.append(rule)
            pressed = [(other, 1 if onward * k > 0 else -1) for other, k in rule.form.terms]
            pressed += [(variable_of(f), -1 if isinstance(f, Negated) else 1) for f in rule.only_if]
            for other, way in pressed:
                if other in self.free and other is not var:
                    self.pressed.append((other, way))
                    self.readers[other].add(var)
        self.found[var] = Definition(sign, halves)

    def split(self, rule: Rule) -> bool:
        """`late - early == end - due`, where neither gains by growing: each is one way's excess."""
        pair = [(own, factor) for own, factor in rule.form.terms if own in self.free]
        if sorted(factor for _, factor in pair) != [-1, 1] or not all(
            self.is_excess(own) for own, _ in pair
        ):
            return False
        rest = [term for term in rule.form.terms if term[0] not in self.free]
        for own, factor in pair:
            terms = ((own, -1), *[(other, -factor * k) for other, k in rest])
            excess = Rule(Linear(terms, -factor * rule.form.constant), "<=")
            self.found[own] = Definition(1, [excess])
        self.used.add(id(rule))
        return True

    def is_excess(self, var: VariableData) -> bool:
        pressed = self.costs[var] == 1 if var in self.costs else len(self.rules_of[var]) == 1
        return pressed and range_of(var)[0] == 0 and var not in self.found and not has_holes(var)


def has_holes(var: VariableData) -> bool:
    return isinstance(var, IntVarData) and var.values is not None
