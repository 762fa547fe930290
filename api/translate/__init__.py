"""Internal: posts a model to an engine."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator

from cadenza.errors import ModelError
from cadenza.model import definitions as defs
from cadenza.model.constraints import LinearConstraint, PlugIn
from cadenza.model.data import ModelData
from cadenza.model.mentions import gains_from_rising
from cadenza.translate.ends import post_durations
from cadenza.translate.horizon import horizon_of
from cadenza.translate.implied import post_implied
from cadenza.translate.resources.energy import energy_bound
from cadenza.translate.resources.posting import declare_resources, post_resources
from cadenza.translate.resources.sharing import is_unary
from cadenza.translate.rules import post_constraint, post_objective
from cadenza.translate.sequences.before import tie_to_order_literals
from cadenza.translate.sequences.order_groups import OrderGroup, order_groups
from cadenza.translate.tasks import post_latest_end
from cadenza.translate.translation import Translation
from cadenza.translate.variables import post_variables

# The work after which a search gets the relaxations. A plain makespan mostly does without.
FIRST_WORK, PLAIN_WORK = 1_000_000, 25_000_000


def translate(
    data: ModelData,
    on_pulse: Callable[[], None],
    *,
    every_solution: bool = False,
    lean: bool = False,
    only_rules: Collection[str] | None = None,
    attach: Callable[[Translation], None] | None = None,
) -> Translation:
    """`on_pulse` is called often, now and during search, and stops the work by raising.

    With `every_solution`, nothing is left out on the grounds that an optimum has no need of it.
    A `lean` engine has only the filtering that correctness needs. `only_rules` replaces the rules
    of every resource: nothing else then acts on them, so the engine serves for bounds only.
    A model with plug-ins needs `attach`: see `plugins.attaching.translate_with_plugins`.
    """
    t = Translation(data, horizon_of(data, every_solution))
    t.store.on_pulse = on_pulse
    try:
        post_variables(t)
        if any(isinstance(constraint, PlugIn) for constraint in data.constraints):
            if attach is None:
                raise AssertionError("the model's plug-ins would be left out")
            attach(t)
            if len(data.variables) > len(t.views):  # they have made order literals
                return translate(
                    data,
                    on_pulse,
                    every_solution=every_solution,
                    lean=lean,
                    only_rules=only_rules,
                    attach=attach,
                )
        for var in data.variables if every_solution else ():
            t.view(var)  # a brancher may ask for it when it is too late to make
        groups = order_groups(data)
        post_constraints(t, groups)
        post_objective(t)
        post_makespan(t, every_solution)
        t.problem.primary = len(t.store.lows())
        post_sequences(t, groups, lean, ordered=only_rules is None)
        post_durations(t, lean)
        post_resources(t, lean, only_rules)
        post_implied(t, lean)
        if only_rules is None and not lean and t.problem.latest_end >= 0:
            t.bound(t.problem.latest_end, energy_bound(t))
    except OverflowError:
        raise ModelError(
            "a sum in the model can pass 10**18, which the solver cannot hold; "
            "use smaller coefficients, bounds, demands or durations, or a shorter horizon"
        ) from None
    link_jobs(t)
    if only_rules is None and not lean:
        t.problem.reinforcements = reinforcements(t)
        t.problem.reinforced_at = PLAIN_WORK if is_plain(t) else FIRST_WORK
    return t


def is_plain(t: Translation) -> bool:
    """Whether it asks for the least makespan, with no sum that could be a budget."""
    return t.problem.objective == t.problem.latest_end and not any(
        isinstance(rule, LinearConstraint) and len(rule.form.terms) > 2
        for rule in t.data.constraints
    )


def reinforcements(t: Translation) -> Iterator[None]:
    from cadenza.translate.resources.relaxations import Relaxations  # short searches do without

    relaxations = Relaxations(t)
    while True:
        relaxations.review()
        yield


def post_constraints(t: Translation, groups: list[OrderGroup]) -> None:
    """All but those that `groups` stand for. Ends belong to a solution, so they are made now."""
    grouped = {constraint for group in groups for constraint in group.constraints}
    for constraint in t.data.constraints:
        if constraint not in grouped:
            t.store.spend(500)
            post_constraint(t, constraint)
    for reservoir in t.data.reservoirs:
        from cadenza.translate.reservoirs import post_reservoir  # compiled, and seldom needed

        post_reservoir(t, reservoir)
    for resource in [*t.data.setups, *t.sequenced]:
        for activity, _ in t.users.get(resource, ()):
            t.view(t.data.tasks[t.problem.owners[activity]].end)
    for group in groups:
        for row in group.rows:
            for task in row:
                t.view(task.end)
    declare_resources(t)


def post_makespan(t: Translation, every_solution: bool) -> None:
    problem, (latest, likely, _) = t.problem, t.horizon
    if likely < latest and t.data.tasks:
        while likely < latest:
            problem.first_horizons.append(likely)
            likely = 8 * likely + 8
        if problem.latest_end < 0:
            problem.latest_end = t.new_var(0, latest)
    if problem.latest_end >= 0:
        makespan = t.data.makespan
        exact = makespan is not None and (every_solution or gains_from_rising(t.data, makespan))
        post_latest_end(t, problem.latest_end, exact)
        problem.unbranched.add(problem.latest_end)


def post_sequences(t: Translation, groups: list[OrderGroup], lean: bool, ordered: bool) -> None:
    """Their compiled rules are imported only if the model needs them."""
    for group in groups:
        from cadenza.translate.sequences.same_order import post_order_group

        post_order_group(t, group.rows)
    if t.data.setups:
        from cadenza.translate.sequences.changeovers import post_changeovers

        post_changeovers(t, lean)
    for resource in t.sequenced:
        from cadenza.translate.sequences.succession import Succession

        Succession(t, resource).post(lean)
    unary = {r for r in t.users if is_unary(t, r)} if ordered and t.data.orders else ()
    for (resource, first, second), literal in t.data.orders.items():
        if resource in unary and t.views[literal.index] is not None:
            tie_to_order_literals(t, defs.Before(resource, first, second), t.flag(literal))


def link_jobs(t: Translation) -> None:
    job_of = {
        view[0]: task.index
        for task in t.data.tasks
        for view in (t.views[task.start.index], t.views[task.end.index])
        if view is not None
    }
    for source, target, weight, _ in t.edges:
        if source in job_of and target in job_of and job_of[source] != job_of[target]:
            t.problem.links.append((job_of[source], job_of[target]))
            t.problem.has_maximum_lags |= weight < 0
