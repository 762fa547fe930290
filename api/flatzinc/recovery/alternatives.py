"""An optional task that equals another while it is present is only a mode of that one."""

from __future__ import annotations

from collections import Counter

from cadenza.flatzinc.flat.model import FlatModel, Literal
from cadenza.flatzinc.flat.rules import EQUAL, RESOURCE, resource, usages_of
from cadenza.flatzinc.forms import Form, weighted
from cadenza.flatzinc.recovery.machines import Clauses


def merge_alternatives(flat: FlatModel) -> None:
    """Usages get the start and duration that all the alternatives share."""
    resources = [rule for rule in flat.rules if rule.kind == RESOURCE]
    if not any(demand.terms for rule in resources for demand in rule.items[3::3]):
        return
    clauses = Clauses(flat)
    equations: dict[Literal, list[Form]] = {}  # that hold unless the literal does
    shared = Counter[int]()
    for rule in flat.rules:
        if len(rule.items) == 1 and len(literals := clauses.literals(rule) or []) == 2:
            for unless, other in (literals, literals[::-1]):
                kind, form, holds = clauses.test(other)
                if kind == EQUAL and holds and [k for _, k in form.terms] == [1, -1]:
                    equations.setdefault(unless, []).append(form)
                    shared.update([var for var, _ in form.terms])

    def common(form: Form, absence: Literal) -> Form:
        for equation in equations.get(absence, ()) if len(form.terms) == 1 else ():
            [(var, factor)] = form.terms
            for (own, sign), (other, _) in (equation.terms, equation.terms[::-1]):
                if own == var and shared[other] > shared[own]:
                    return weighted([(form, 1), (equation, -sign * factor)])
        return form

    for rule in resources if equations else ():
        if not any(rule.data.calendars):
            usages = usages_of(rule)
            for place, (start, duration, demand, _) in enumerate(usages):
                if len(demand.terms) == 1 and flat.extent(demand) == (0, abs(demand.terms[0][1])):
                    absence = demand.terms[0][0], int(demand.terms[0][1] < 0)
                    start, duration = common(start, absence), common(duration, absence)
                    usages[place] = usages[place]._replace(start=start, duration=duration)
            rule.items, rule.is_watched = resource(rule.items[0], usages).items, False
