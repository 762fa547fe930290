"""States the rules that `explain_infeasibility` names as a reference model of their own."""

from cadenza.analysis.rules import Limit
from cadenza.translate import waivers as kinds
from fuzz import harness
from fuzz.oracle import reference

PLENTY = 1000


def named_rules(source):
    """None if it names no rule. Where a rule cannot be told from its neighbours, all are kept."""
    ours, theirs = dict(harness.NAMES), dict(reference.NAMES)
    posted = []  # after each line: how many constraints, rules and tables of jobs there are
    for line in source.splitlines():
        exec(harness.compiled(line), ours)
        exec(harness.compiled(line), theirs)
        if "m" in ours:
            data, model = ours["m"]._data, theirs["m"]
            posted.append((len(data.constraints), len(model.rules), len(model.same_orders)))
    with harness.patched(harness.NEARER):
        named = [rule._data for rule in ours["m"].explain_infeasibility()]
    if not named:
        return None
    rules, tables = [], []
    for before, after in zip([(0, 0, 0), *posted], posted, strict=False):
        own, *parts = map(slice, before, after)
        if any(rule is other for rule in data.constraints[own] for other in named):
            rules += model.rules[parts[0]]
            tables += model.same_orders[parts[1]]
    model.rules, model.same_orders, model.objectives = rules, tables, []
    keys = [rule.key for rule in named if isinstance(rule, Limit)]
    waive(model, {(kind, getattr(subject, "name", None)) for kind, subject in keys})
    return model


def waive(model, kept):
    def is_kept(kind, item):
        return (kind, item.name) in kept

    if (kinds.HORIZON, None) not in kept:
        model.horizon = model.horizon and 2 * model.horizon + 10
    for task in model.tasks:
        task.release *= is_kept(kinds.RELEASE, task)
        task.deadline = task.deadline if is_kept(kinds.DEADLINE, task) else None
    for resource in model.resources:
        resource.has_setups &= is_kept(kinds.SETUPS, resource)
        if not (resource.is_sequenced or resource.has_setups):  # which need tasks in a row
            resource.batch &= is_kept(kinds.BATCH, resource)
            resource.steps = resource.steps if is_kept(kinds.CAPACITY, resource) else {0: PLENTY}
    model.states = [state for state in model.states if is_kept(kinds.STATE, state)]
    for stock in model.reservoirs:
        stock.minimum = stock.minimum if is_kept(kinds.MINIMUM, stock) else -PLENTY
        stock.maximum = stock.maximum if is_kept(kinds.MAXIMUM, stock) else None
