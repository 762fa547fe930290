"""The expressions that a derived variable or a constraint is made of. An unknown kind raises."""

from __future__ import annotations

from collections.abc import Sequence

from cadenza.model import constraints as rules
from cadenza.model import definitions as defs
from cadenza.model.data import ModelData
from cadenza.model.linear import Linear, linear
from cadenza.model.variables import VariableData


def forms_defining(definition: defs.Definition | None) -> Sequence[Linear]:
    """The makespan and the variables of a resource also depend on tasks that they do not name."""
    match definition:
        case defs.Start(task=task) if task.members:
            return [linear(each.start) for each in (task, *task.members)]
        case None | defs.OfTask() | defs.Makespan() | defs.OfResource():
            return ()
        case defs.Extremum():
            return definition.items
        case defs.Element():
            return [*definition.items, definition.index]
        case defs.Holds():
            return [definition.form]
        case defs.Connective():
            return [linear(literal) for literal in definition.literals]
        case defs.Before():
            return [linear(definition.first.start), linear(definition.second.start)]
        case defs.Piecewise():
            return [definition.argument]
        case defs.Product():
            return [definition.left, definition.right]
        case defs.Tariff():
            return [linear(definition.task.start), linear(definition.task.end)]
    raise AssertionError(f"it is not known what {definition} is made of")


def forms_in(constraint: rules.ConstraintData) -> Sequence[Linear]:
    """Without its conditions. `AtLeast` names no task, and a plug-in may read anything."""
    match constraint:
        case rules.LinearConstraint():
            return [constraint.form]
        case rules.Lag():
            return [linear(constraint.first.start), linear(constraint.second.start)]
        case rules.LiteralConstraint():
            return [linear(constraint.literal)]
        case rules.AllDifferent() | rules.Allowed():
            return constraint.items
        case rules.SameOrder():
            return [linear(task.start) for row in constraint.rows for task in row]
        case rules.AtLeast() | rules.PlugIn():
            return ()
    raise AssertionError(f"it is not known what {constraint} is made of")


def gains_from_rising(data: ModelData, var: VariableData) -> bool:
    """False only if a higher value of a derived integer helps no objective and no constraint."""

    def factor(form: Linear) -> int:
        return sum([own for other, own in form.terms if other is var])

    for rule in data.constraints:
        if isinstance(rule, rules.LinearConstraint) and rule.op == "<=":
            if factor(rule.form) < 0:
                return True
        elif isinstance(rule, rules.PlugIn) or any(map(factor, forms_in(rule))):
            return True
    sign = -1 if data.maximize else 1
    return any(sign * factor(form) < 0 for form in data.objectives) or any(
        factor(form)
        for later in data.variables[var.index :]
        for form in forms_defining(later.definition)
    )
