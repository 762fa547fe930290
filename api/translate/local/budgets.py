"""Any other constraint as rules, and a rule as a total that must be at most 0."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import combinations

from cadenza.model import definitions as defs
from cadenza.model.constraints import (
    AllDifferent,
    ConstraintData,
    LinearConstraint,
    LiteralConstraint,
)
from cadenza.model.linear import Linear, linear
from cadenza.model.variables import Literal, Negated
from cadenza.search.local.problem import Total
from cadenza.translate.local.declared import Rule
from cadenza.translate.local.totals.expressions import BROKEN, Expressions
from cadenza.translate.local.totals.sums import Unsupported

MOST_DIFFERENT = 20  # items; a rule for each pair of more would slow every move
ZERO, ONE = Linear((), 0), Linear((), 1)


def rules_of(constraint: ConstraintData) -> list[Rule] | None:
    """None if it cannot be put as linear rules."""
    if isinstance(constraint, LinearConstraint):
        forms = [(constraint.form, constraint.op)]
    elif isinstance(constraint, LiteralConstraint):
        forms = [own for literal in conjuncts([constraint.literal]) for own in required(literal)]
    elif isinstance(constraint, AllDifferent) and len(constraint.items) <= MOST_DIFFERENT:
        forms = [(difference(a, [b]), "!=") for a, b in combinations(constraint.items, 2)]
    else:
        return None
    only_if = conjuncts(constraint.only_if)
    rules = []
    for form, op in forms:
        implied = only_if and {var.task.present for var, _ in form.terms if var.task}
        rule = Rule(form, op, [own for own in only_if if own not in implied])
        rules += inequalities(rule) if rule.only_if else [rule]
    return rules


def conjuncts(literals: Sequence[Literal]) -> list[Literal]:
    """With each `all_of` opened up."""
    found, queue, seen = [], list(literals), set()
    for literal in queue:
        if isinstance(literal, Negated) or not isinstance(literal.definition, defs.AllOf):
            found.append(literal)
        elif literal not in seen:
            seen.add(literal)
            queue += literal.definition.literals
    return found


def required(literal: Literal) -> Iterator[tuple[Linear, str]]:
    definition = None if isinstance(literal, Negated) else literal.definition
    if isinstance(definition, defs.Holds):
        yield definition.form, definition.op
        for task in definition.form.optional_tasks():
            yield Linear(((task.present, -1),), 1), "<="
        return
    if isinstance(definition, defs.Before | defs.DirectlyBefore):
        yield Linear(((definition.first.end, 1), (definition.second.start, -1)), 0), "<="
    literals = definition.literals if isinstance(definition, defs.AnyOf) else [literal]
    yield difference(ONE, [linear(own) for own in literals]), "<="


def difference(form: Linear, others: Sequence[Linear]) -> Linear:
    """Its coefficients may pass the limit on a user's."""
    factors = Counter(dict(form.terms))
    for other in others:
        for var, factor in other.terms:
            factors[var] -= factor
    terms = tuple([term for term in factors.items() if term[1]])
    return Linear(terms, form.constant - sum([other.constant for other in others]))


def inequalities(rule: Rule) -> list[Rule]:
    if rule.op != "==":
        return [rule]
    return [Rule(form, "<=", rule.only_if) for form in (rule.form, difference(ZERO, [rule.form]))]


def budget_for(rule: Rule, expressions: Expressions) -> Total | None:
    """None if it always holds."""
    conditions = [*rule.only_if]
    if rule.op == "!=":
        total = expressions.functions.applied(BROKEN["!="], expressions.argument(rule.form))
    else:
        total = expressions.total(rule.form)
        conditions += [task.present for task in rule.form.optional_tasks()]
    return limited(total, conditions, expressions)


def limited(total: Total, conditions: Sequence[Literal], expressions: Expressions) -> Total | None:
    """The budget for `total <= 0` under the conditions. None if that always holds."""
    least, most = expressions.functions.range(total)
    if most <= 0:
        return None
    if conditions:
        total = expressions.provided(total, conditions, most)
        least, most = expressions.functions.range(total)
    if least > 0:
        raise Unsupported  # the values given to the user's variables cannot be right
    return total if most > 0 else None
