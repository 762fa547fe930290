"""A simplified flat model as model data, and the way back from a result."""

from __future__ import annotations

from cadenza.flatzinc.flat.model import FlatModel
from cadenza.flatzinc.flat.ranges import definitions, limits_on
from cadenza.flatzinc.flat.rules import PRODUCT, RESOURCE
from cadenza.flatzinc.forms import ZERO, Form, variable
from cadenza.flatzinc.recovery.choices import Choices
from cadenza.flatzinc.recovery.implied import Implications
from cadenza.flatzinc.recovery.tasks import find_tasks
from cadenza.flatzinc.stating.mapping import Mapping, shifted
from cadenza.flatzinc.stating.rules import Rules
from cadenza.flatzinc.stating.schedule import Schedule
from cadenza.model.linear import Linear, linear
from cadenza.model.variables import VariableData, add_int_var
from cadenza.results.data import ResultData


class Statement:
    def __init__(self, flat: FlatModel, maximize: bool, shown: list[Form]) -> None:
        """Raises Unsatisfiable. `shown` are the forms whose values will be asked for."""
        self.flat, choices = flat, Choices(flat)
        tasks = find_tasks(flat, choices)
        self.mapping = mapping = Mapping(flat, choices)
        self.data = mapping.data
        schedule = Schedule(mapping, tasks)
        # A derived product keeps the range of its factors, so a chain of them would overflow.
        self.defined = {
            var: rule
            for var, rule in definitions(flat, mapping).items()
            if rule.kind != PRODUCT or not any(limits_on(flat, rule))
        }
        stated = set(self.defined.values())
        rules = [rule for rule in flat.rules if rule not in stated and rule.kind != RESOURCE]
        if tasks:
            implications = Implications(flat, choices, tasks)
            rules = [r for r in rules if not choices.is_spent(r) and not implications.is_implied(r)]
            if (makespan := schedule.find_makespan(self.defined)) is not None:
                self.defined = {var: r for var, r in self.defined.items() if r is not makespan}
        schedule.close()
        Rules(mapping, self.defined).state(rules, [*flat.kept, flat.cost or ZERO])
        if flat.cost is not None:
            objective = shifted(mapping.lower(flat.cost), -1 if maximize else 1, 0)
            self.data.set_objective(objective, maximize)
        self.shown = [flat.resolve(form) for form in shown]
        self.plan_reading()

    def plan_reading(self) -> None:
        """What the model data does not hold is computed, or is free to take any value."""
        mapping, needed = self.mapping, {var for form in self.shown for var, _ in form.terms}
        for var, rule in reversed(self.defined.items()):
            if var in needed and var not in mapping:
                needed.update(rule.variables())
        self.read = {var: mapping.lower(variable(var)) for var in needed if var in mapping}
        self.free = {var: self.flat.low[var] for var in needed if var not in mapping}
        self.computed = [(var, rule) for var, rule in self.defined.items() if var in self.free]

    def values(self, result: ResultData) -> list[int]:
        """Of the forms that are shown."""
        total = result.schedule().total
        values = self.free | {var: total(form) for var, form in self.read.items()}
        for var, rule in self.computed:
            assert rule.target is not None
            values[var] = rule.target.factor * (rule.value(values) - rule.target.constant)
        return [form.at(values) for form in self.shown]

    def branchable(self, form: Form, may_add: bool) -> Linear | None:
        """As one model variable, negated or not, plus a constant. None if it is fixed."""
        form = self.flat.resolve(form)
        if not self.mapping.knows(form) or not (known := self.mapping.lower(form)).terms:
            return None
        if [abs(factor) for _, factor in known.terms] == [1]:
            return known
        if not may_add:
            return None
        copy = linear(add_int_var(self.data, *self.flat.extent(form)))
        self.mapping.equate(known, copy)
        return copy

    def distinguishing(self) -> list[VariableData]:
        """Variables that differ between two solutions just when a shown form does."""
        forms = [self.branchable(form, may_add=True) for form in self.shown]
        return list(dict.fromkeys(form.terms[0][0] for form in forms if form is not None))
