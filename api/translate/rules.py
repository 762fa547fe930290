"""The constraints that the user posted, and the objective."""

from __future__ import annotations

from cadenza.model.constraints import (
    AllDifferent,
    Allowed,
    AtLeast,
    ConstraintData,
    Lag,
    LinearConstraint,
    LiteralConstraint,
    PlugIn,
    SameOrder,
)
from cadenza.translate.functions.values import post_all_different, post_allowed
from cadenza.translate.translation import Translation


def post_constraint(t: Translation, constraint: ConstraintData) -> None:
    """Plug-ins, orders of jobs and least loads are left to the caller."""
    when = [t.flag(literal) for literal in constraint.only_if]
    if isinstance(constraint, LinearConstraint):
        form = constraint.form
        t.compare(*t.lowered(form), constraint.op, when + t.presences(form))
    elif isinstance(constraint, Lag):
        first, second = t.var(constraint.first.start), t.var(constraint.second.start)
        clock = t.clock(constraint.calendar)
        if constraint.at_least is not None:
            t.edge(first, second, constraint.at_least, when, clock)
        if constraint.at_most is not None:
            t.edge(second, first, -constraint.at_most, when, clock)
    elif isinstance(constraint, LiteralConstraint):
        t.clause([t.flag(constraint.literal), *(flag ^ 1 for flag in when)])
    elif isinstance(constraint, AllDifferent):
        post_all_different(t, constraint, when)
    elif isinstance(constraint, Allowed):
        post_allowed(t, constraint, when)
    elif not isinstance(constraint, AtLeast | PlugIn | SameOrder):
        raise AssertionError(f"{constraint} has no translation")


def post_objective(t: Translation) -> None:
    data = t.data
    if data.objective is None:
        t.problem.objective = t.new_var(0, 0)
        return
    terms, constant = t.zeroed(data.objective)
    if data.maximize:
        terms, constant = {var: -factor for var, factor in terms.items()}, -constant
    # The board has the model's own values, so the constant is part of the variable.
    objective = t.problem.objective = t.var_of(terms, constant)
    t.problem.better_low = [var ^ (factor < 0) for var, factor in terms.items()]
    t.problem.weights = [abs(factor) for factor in terms.values()]
    t.problem.unbranched.add(objective & ~1)
