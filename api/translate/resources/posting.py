"""Resources: which order literals and which filtering each one gets."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from typing import TYPE_CHECKING

from cadenza.model.constraints import AtLeast
from cadenza.model.resources import ResourceData
from cadenza.search.problem import Usage
from cadenza.translate.resources.amounts import (
    amount_var,
    capacity_var,
    limit_of,
    peak_of,
    post_sizes,
)
from cadenza.translate.resources.clashes import Clashes
from cadenza.translate.resources.pools import shared_clock
from cadenza.translate.resources.sharing import is_unary, post_dense, post_shared
from cadenza.translate.translation import Translation

if TYPE_CHECKING:
    from cadenza.constraints.temporal.working_time import WorkingTime
    from cadenza.kernel.propagator import Propagator

# Order literals are quadratic, so they are made only within these limits.
ORDERED_TASKS = 300  # on one unary resource
ORDERED_PAIRS = 150_000  # on all of them
PAIRS_WITH_PLUGINS = 8000  # where the LNS shares the engine, and they would slow each step
CLASHING_TASKS = 150  # in a model, for the pairs that cannot share a cumulative resource
UNARY_RULES = ("edge_finding",)
SHARED_RULES = frozenset({"timetable", "ttef_check", "ttef"})  # those that `post_shared` posts
UNORDERED_RULES = ("overload", "edge_finding")  # the first never rests there, so it is the cheapest


def post_resources(t: Translation, lean: bool, only: Collection[str] | None) -> None:
    """With `lean`, post the least that is correct. `only` replaces the rules of every resource,
    and does without any check or order literals that those rules do not need."""
    unary = {resource for resource in t.users if is_unary(t, resource)}
    sizes = [len(t.users[resource]) for resource in unary - t.unpaired]
    pairs = sum(size * size // 2 for size in sizes if size <= ORDERED_TASKS)
    shared = t.plugin_state is not None and all(resource.rules is None for resource in unary)
    affordable = pairs <= (min(ORDERED_PAIRS, PAIRS_WITH_PLUGINS) if shared else ORDERED_PAIRS)
    clashes = Clashes(t)
    # An engine that serves the LNS needs time-tables that can be narrowed.
    usual = [resource for resource in t.users if resource not in unary and resource.rules is None]
    may_pack = usual and only is None and not lean and t.plugin_state is None
    dense = post_dense(t, usual) if may_pack else ()
    for resource, users in t.users.items():
        t.store.spend(100 * len(users))
        chosen, posted = resource.rules, len(t.engine.propagators)
        if only is not None:
            post_only(t, resource, only, resource in unary)
        elif resource in unary:
            ordered = affordable and len(users) <= ORDERED_TASKS and resource not in t.unpaired
            post_unary(t, resource, chosen, ordered and not lean, lean)
        else:
            if resource not in dense:
                post_shared(t, resource, None if lean else chosen)
            if not lean and len(t.data.tasks) <= CLASHING_TASKS:
                clashes.order(resource)
        rules = t.engine.propagators[posted:] if resource in unary else []
        add_usage(t, resource, resource in unary, rules)
    if all(resource.rules is None for resource in t.users) and (clique := clashes.clique()):
        post_clique(t, clique)
    post_levels(t, unary, lean, only)
    if any(usage.grouping for usage in t.problem.usages):
        from cadenza.translate.resources.groups.rules import post_groups

        post_groups(t, lean, paired=only is None)
    if not lean and any(duration.clock for duration in t.problem.durations):
        from cadenza.translate.implied.working_orders import post_working_orders

        post_working_orders(t)


def declare_resources(t: Translation) -> None:
    """Make what they add to the variables of a solution."""
    if t.data.states or any(resource.batch for resource in t.data.resources):
        from cadenza.translate.resources.groups.members import declare_groups

        declare_groups(t)


def add_usage(t: Translation, resource: ResourceData, unary: bool, rules: list[Propagator]) -> None:
    """`rules` are those that keep a unary resource's users apart."""
    users, limit = t.users[resource], limit_of(t, resource)
    usage = t.machines.get(resource) or Usage(resource.capacity, users, unary)
    if len(resource.steps) == 1 and limit < 0:
        usage = usage._replace(rules=[*usage.rules, *rules])
    if resource.has_variable_uses:
        usage = usage._replace(amounts=[amount_var(t, t.modes[a], resource) for a, _ in users])
    limits = [var for var in (peak_of(t, resource), capacity_var(t, resource)) if var >= 0]
    t.problem.usages.append(usage._replace(limits=limits))


def post_levels(
    t: Translation, unary: Collection[ResourceData], lean: bool, only: Collection[str] | None
) -> None:
    """Variable amounts and capacities, peaks and least loads, for the models that have them."""
    for resource in t.data.resources:
        if resource in t.users:
            post_sizes(t, resource)
        if (peak := peak_of(t, resource)) >= 0:
            from cadenza.translate.resources.levels import post_peak

            shared = resource in t.users and resource not in unary and only is None
            post_peak(t, resource, shared and limit_of(t, resource) == peak, lean)
    if not lean and only is None and any(usage.limits for usage in t.problem.usages):
        from cadenza.translate.resources.workloads import post_capacity_bounds

        post_capacity_bounds(t)
    if any(isinstance(rule, AtLeast) for rule in t.data.constraints):
        from cadenza.translate.resources.levels import post_least_loads

        post_least_loads(t, lean)


def post_only(t: Translation, resource: ResourceData, rules: Collection[str], unary: bool) -> None:
    from cadenza.constraints.unary import post_unary_rules

    if unary:
        members = [activity for activity, _ in t.users[resource]]
        activities = [t.problem.orders.activities[member] for member in members]
        ordered = "precedence_graph" in rules and len(members) <= ORDERED_TASKS
        order = t.problem.orders.matrix(members) if ordered else None
        post_unary_rules(t.engine, activities, rules, order, False, clock_of(t, members))
    if SHARED_RULES.intersection(rules):
        post_shared(t, resource, rules)


def post_unary(
    t: Translation, resource: ResourceData, rules: Collection[str] | None, ordered: bool, lean: bool
) -> None:
    from cadenza.constraints.unary import post_unary_rules

    members = [activity for activity, _ in t.users[resource]]
    activities = [t.problem.orders.activities[member] for member in members]
    order = t.problem.orders.matrix(members) if ordered else None
    default = UNARY_RULES if ordered else UNORDERED_RULES
    chosen = () if lean else default if rules is None else rules
    clock = clock_of(t, members)
    graph = post_unary_rules(t.engine, activities, chosen, order, rules is None, clock)
    if graph is not None:
        t.graphs[resource] = graph
    cumulative_rules = SHARED_RULES.intersection(chosen)
    if not ordered or len(resource.steps) > 1 or cumulative_rules:
        post_shared(t, resource, None if lean else rules)


def clock_of(t: Translation, members: Iterable[int]) -> WorkingTime | None:
    return shared_clock(t, [t.modes[member] for member in members])


def post_clique(t: Translation, members: list[int]) -> None:
    from cadenza.constraints.unary import post_unary_rules

    own = [t.problem.orders.activities[member] for member in members]
    order = t.problem.orders.matrix(members)
    post_unary_rules(t.engine, own, UNARY_RULES, order, True, clock_of(t, members))
