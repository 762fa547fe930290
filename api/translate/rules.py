"""The constraints that the user posted, and the objective."""

from __future__ import annotations

from collections.abc import Sequence

from cadenza.kernel.literals import TRUE
from cadenza.posted import AllDifferent, Constraint, Lag, LinearConstraint, LiteralConstraint
from cadenza.translate.translation import Translation


def post_constraint(t: Translation, constraint: Constraint) -> None:
    """Plug-ins are left to the caller."""
    when = [t.flag(literal) for literal in constraint.only_if]
    if isinstance(constraint, LinearConstraint):
        form = constraint.form
        t.compare(*t.lowered(form), constraint.op, when + t.presences(form))
    elif isinstance(constraint, Lag):
        first, second = t.view(constraint.first.start)[0], t.view(constraint.second.start)[0]
        clock = t.clock(constraint.calendar)
        if constraint.at_least is not None:
            t.edge(first, second, constraint.at_least, when, clock)
        if constraint.at_most is not None:
            t.edge(second, first, -constraint.at_most, when, clock)
    elif isinstance(constraint, LiteralConstraint):
        t.clause([t.flag(constraint.literal), *(flag ^ 1 for flag in when)])
    elif isinstance(constraint, AllDifferent):
        post_all_different(t, constraint, when)


def post_all_different(t: Translation, constraint: AllDifferent, when: Sequence[int]) -> None:
    """Different values are tasks of length 1 that do not overlap."""
    from cadenza.constraints.activity import Activity
    from cadenza.constraints.cumulative import post_cumulative
    from cadenza.constraints.unary import post_unary_rules

    activities, taken = [], {TRUE}
    for form in constraint.items:
        present = t.presences(form)
        terms, constant = t.lowered(form)
        var, offset = t.view_of(terms, constant, present)
        if offset or var & 1 or var in taken:
            var = t.new_var(*t.extent(terms, constant))
            t.compare({**terms, var: -1}, constant, "==", present)
        taken.add(var)
        activities.append(Activity(var, 1, t.all_of([*when, *present])))
    post_cumulative(t.engine, activities, 1, ["timetable"])
    post_unary_rules(t.engine, activities, ["overload", "edge_finding"], None, True)


def post_objective(t: Translation) -> None:
    data = t.data
    if data.objective is None:
        return
    terms, constant = t.zeroed(data.objective)
    if data.maximize:
        terms, constant = {var: -factor for var, factor in terms.items()}, -constant
    t.problem.objective, t.objective_offset = t.view_of(terms, constant)
    t.problem.better_low = [var ^ (factor < 0) for var, factor in terms.items()]
    t.problem.unbranched.add(t.problem.objective & ~1)
