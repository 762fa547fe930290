"""The model's variables, declared and derived, in the order of their making."""

from __future__ import annotations

from cadenza.kernel.literals import TRUE
from cadenza.model import definitions as defs
from cadenza.model.variables import IntVarData, VariableData
from cadenza.translate.builder import View
from cadenza.translate.functions.selection import element_of, extreme
from cadenza.translate.functions.values import keep_to
from cadenza.translate.resources.amounts import peak_var
from cadenza.translate.tasks import post_task
from cadenza.translate.translation import Translation


def post_variables(t: Translation) -> None:
    for var in t.data.variables:
        definition = var.definition
        if isinstance(definition, defs.Start):
            t.store.spend(1000)
            post_task(t, definition.task)
        elif not isinstance(definition, defs.OfTask | defs.Before):
            t.store.spend(1000)
            t.views[var.index] = view_for(t, var)


def view_for(t: Translation, var: VariableData) -> View:
    """Rules that few models need are imported when they do."""
    match var.definition:
        case None:
            return declare(t, var), 0
        case defs.Makespan():
            t.problem.latest_end = t.new_var(0, t.horizon.latest)
            return t.problem.latest_end, 0
        case defs.Extremum() as extremum:
            return extreme(t, extremum), 0
        case defs.Element() as element:
            return element_of(t, element), 0
        case defs.Piecewise() as function:
            from cadenza.translate.functions.piecewise import piecewise_of

            return piecewise_of(t, var, function), 0
        case defs.Product() as product:
            from cadenza.translate.functions.products import product_of

            return product_of(t, product), 0
        case defs.Tariff() as tariff:
            from cadenza.translate.functions.tariffs import tariff_of

            return tariff_of(t, tariff), 0
        case defs.ChangeoverTotal(resource=resource) as total:
            from cadenza.translate.sequences.succession import total_var

            t.sequenced.setdefault(resource, []).append(var)
            return total_var(t, total), 0
        case defs.DirectlyBefore() | defs.AtEdge() as link:
            if isinstance(link, defs.DirectlyBefore):
                t.view(link.first.end)  # it belongs to a solution, so it cannot be made later
            t.sequenced.setdefault(link.resource, []).append(var)
            flag = t.new_flag()
        case defs.Peak(resource=resource):
            return peak_var(t, resource), 0
        case defs.Holds(form=form, op=op):
            flag = t.holds(*t.lowered(form), op, t.presences(form))
        case defs.AllOf(literals=literals):
            flag = t.all_of(map(t.flag, literals))
        case defs.AnyOf(literals=literals):
            flag = t.any_of(map(t.flag, literals))
        case unknown:
            raise AssertionError(f"{unknown} has no translation")
    return flag, flag & 1


def declare(t: Translation, var: VariableData) -> int:
    if isinstance(var, IntVarData):
        made = t.new_var(var.low, var.high)
        if var.values is not None:
            t.domains[made] = frozenset(var.values)
            keep_to(t, made, var.values, TRUE)
    else:
        made = t.new_flag()
    t.problem.declared.append(made)
    return made
