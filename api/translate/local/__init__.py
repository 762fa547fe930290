"""A model as the local search's problem, and plans as the model's values. It needs no engine.

What the problem cannot hold is left out, and the engine then has to repair or reject each plan.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress

from cadenza.model import definitions as defs
from cadenza.model.constraints import (
    Allowed,
    AtLeast,
    ConstraintData,
    Lag,
    LinearConstraint,
    SameOrder,
)
from cadenza.model.data import ModelData
from cadenza.model.linear import Linear
from cadenza.model.resources.usage import possible_users
from cadenza.model.tasks import shortest
from cadenza.model.variables import Literal, VariableData, variable_of
from cadenza.search.local.problem import Plan, Problem, Total
from cadenza.translate.clocks import Clocks
from cadenza.translate.horizon import WIDE_AT_LEAST, Survey
from cadenza.translate.local.budgets import budget_for, difference, inequalities, limited, rules_of
from cadenza.translate.local.declared import (
    Definitions,
    Rule,
    factor_in,
    operands_of,
    range_of,
    without,
)
from cadenza.translate.local.disjunctions import Disjunctions
from cadenza.translate.local.links import Links
from cadenza.translate.local.plans import all_values, nearest_plan
from cadenza.translate.local.tasks import Tasks
from cadenza.translate.local.totals.choices import budgets_for_table
from cadenza.translate.local.totals.expressions import Expressions
from cadenza.translate.local.totals.measures import height_of, shortfall_of
from cadenza.translate.local.totals.sizes import magnitude
from cadenza.translate.local.totals.sums import Unsupported, constant, summed
from cadenza.translate.sequences.order_groups import order_groups

LARGEST = 1 << 58  # that any sum may reach
ROOM = 4  # how many times the length of a likely schedule it may use
DRIFT = 8  # how many times all durations and lags a trial schedule may run past the horizon


class LocalTranslation:
    def __init__(self, data: ModelData, horizon: int, on_pulse: Callable[[], None]) -> None:
        if horizon >= WIDE_AT_LEAST:  # it proves nothing, and far limits would only distract it
            survey = Survey(data)
            horizon = min(horizon, ROOM * (survey.length() + survey.wants_late * survey.far))
        self.data, self.horizon, self.on_pulse = data, horizon, on_pulse
        self.is_whole = True  # whether every plan of the problem is a solution of the model
        self.has_whole_cost = True
        self.left_out: list[VariableData] = []  # what the rules that it cannot hold are about
        self.tasks = Tasks(data, horizon, Clocks(), mentioned_variables(data), on_pulse)
        self.links = Links(self.tasks)
        same_orders, rules = self.read_constraints()
        # A variable capacity is held above the height of the load, as by any other rule.
        heights = {}
        for resource in data.resources:
            if (capacity := resource.variable_capacity) is not None:
                height = VariableData(data, -1, defs.Peak(resource), None, None)
                heights[height] = height_of(resource)
                rules.append(Rule(Linear(((height, 1), (capacity, -1)), 0), "<="))
        cost = minimised(data)
        free: dict[VariableData, None] = dict.fromkeys(
            v for v in data.variable_named.values() if v not in self.tasks.owner
        )
        disjunctions = Disjunctions(self.tasks, free)
        rules = disjunctions.take_from(rules, on_pulse)
        for var in disjunctions.orders:
            del free[var]
        definitions = Definitions(cost, rules, free)
        self.expressions = Expressions(self.links, definitions.found, disjunctions.orders)
        self.expressions.known |= heights
        rules = [rule for rule in rules if id(rule) not in definitions.used]
        budgets = self.read_rules([*rules, *self.ranges(free)]) + self.read_tables_and_floors()
        stocks = list(self.tasks.stocks(data))
        if None in stocks:
            self.leave_out([c.task.end for own in data.stock_changes.values() for c in own])
        self.leave_out_shared()
        tasks, resources, links = self.tasks.tasks, self.tasks.resources, self.links.links
        self.problem = Problem(
            tasks,
            resources,
            links,
            self.read_cost(cost),
            budgets,
            [*filter(None, stocks)],
            same_orders,
        )

    def leave_out(self, variables: Iterable[VariableData], only_if: Sequence[Literal] = ()) -> None:
        self.is_whole = False
        self.left_out += [*variables, *map(variable_of, only_if)]

    def leave_out_shared(self) -> None:
        """Variables on which several tasks must agree, and what spans require or change."""
        data, tasks = self.data, self.tasks
        if shared := {var for var in tasks.settings.shared if var in tasks.mentioned}:
            self.leave_out(
                task.end
                for task in data.tasks
                for mode in task.modes
                if shared.intersection([mode.duration, *tasks.settings.amounts(task, mode)])
            )
        for task in (*tasks.shop.states, *tasks.settings.stocked):
            if tasks.numbers[task.index] < 0:
                self.leave_out([task.end])

    def read_constraints(self) -> tuple[list[list[list[int]]], list[Rule]]:
        """Adds the links. Returns the tables that keep one order, and the other rules."""
        tables, rules = [], []
        listed: set[int] = set()
        held: set[ConstraintData] = set()
        for rows, constraints in order_groups(self.data):
            cells = [task for row in rows for task in row]
            if not any(
                t.optional or t.index in listed or not min(map(shortest, t.modes)) for t in cells
            ):
                tables.append([[self.tasks.numbers[task.index] for task in row] for row in rows])
                listed.update(task.index for task in cells)
                held.update(constraints)
        for number, constraint in enumerate(self.data.constraints):
            if number & 1023 == 0:
                self.on_pulse()
            if held and constraint in held:
                continue
            if (
                isinstance(constraint, LinearConstraint)
                and constraint.op == "<="
                and not constraint.only_if
                and self.links.add(constraint.form, ())
            ):
                continue
            if isinstance(constraint, Lag):
                if not self.links.add_lag(constraint):
                    self.leave_out(
                        [constraint.first.end, constraint.second.end], constraint.only_if
                    )
            elif (own := rules_of(constraint)) is not None:
                rules += [rule for rule in own if not self.add_as_links(rule)]
            elif isinstance(constraint, Allowed | AtLeast):
                continue
            elif not isinstance(constraint, SameOrder):
                named = [var for form in operands_of(constraint) for var, _ in form.terms]
                self.leave_out(named, constraint.only_if)
            elif len(constraint.rows) > 1:
                self.leave_out([task.end for row in constraint.rows for task in row])
        return tables, rules

    def add_as_links(self, rule: Rule) -> bool:
        added = [
            own.op == "<=" and self.links.add(own.form, own.only_if) for own in inequalities(rule)
        ]
        return all(added)

    def ranges(self, declared: Iterable[VariableData]) -> Iterator[Rule]:
        """The limits of the declared variables, and of the indices of elements."""
        limits = [(Linear(((var, 1),), 0), *range_of(var)) for var in declared]
        for var in self.data.variables:
            if type(var.definition) is defs.Element:
                index = var.definition.index
                if index.optional_tasks():
                    self.leave_out([var])
                limits.append((index, 0, len(var.definition.items) - 1))
        for form, low, high in limits:
            yield Rule(Linear(form.terms, form.constant - high), "<=")
            yield Rule(difference(Linear((), low), [form]), "<=")

    def read_rules(self, rules: Sequence[Rule]) -> list[Total]:
        budgets = [
            Total(0, {task: [1, int(not self.tasks.tasks[task].optional)]}, {})
            for task in self.tasks.impossible
        ]
        for rule in rules:
            self.on_pulse()
            try:
                for own in inequalities(rule):
                    budget = budget_for(own, self.expressions)
                    if budget and not self.links.absorb(budget, self.expressions.functions):
                        budgets.append(budget)
            except Unsupported:
                self.leave_out([var for var, _ in rule.form.terms], rule.only_if)
        return budgets

    def read_tables_and_floors(self) -> list[Total]:
        expressions, budgets = self.expressions, []
        for rule in self.data.constraints:
            if not isinstance(rule, Allowed | AtLeast):
                continue
            self.on_pulse()
            try:
                if isinstance(rule, AtLeast):
                    totals = [shortfall_of(rule, self.tasks)]
                else:
                    items = [expressions.argument(item) for item in rule.items]
                    totals = [*budgets_for_table(items, rule.rows, expressions.functions)]
                budgets += [
                    *filter(None, [limited(own, rule.only_if, expressions) for own in totals])
                ]
            except Unsupported:
                users = possible_users(rule.resource) if isinstance(rule, AtLeast) else ()
                named = [var for form in operands_of(rule) for var, _ in form.terms]
                self.leave_out([*named, *[task.end for task in users]], rule.only_if)
        return budgets

    def read_cost(self, cost: Linear) -> Total:
        """In place of a variable that cannot be held, it takes what it can of its rules."""
        parts, terms, opened = [(constant(cost.constant), 1)], list(cost.terms), set()
        for number, (var, factor) in enumerate(terms):
            if number & 63 == 0:
                self.on_pulse()
            try:
                parts.append((self.expressions.variable(var), factor))
            except Unsupported:
                self.is_whole = self.has_whole_cost = False
                sign, rules = self.expressions.declared.get(var, (0, []))
                if len(rules) == 1 and not rules[0].only_if and var not in opened:
                    opened.add(var)
                    if abs(own := factor_in(rules[0].form, var)) == 1:
                        terms += without(rules[0].form, var, -own * factor).terms
                elif rules:
                    with suppress(Unsupported):
                        always = [Rule(rule.form, rule.op) for rule in rules]
                        parts.append((self.expressions.tightest(var, sign, always), factor))
        return summed(parts)

    def fits_in_64_bits(self) -> bool:
        problem = self.problem
        longest = max(
            (own.longest for _, own, _ in problem.resources if own is not None), default=0
        )
        lengths = sum(
            [max([mode.duration for mode in task.modes]) + longest for task in problem.tasks]
        )
        lengths += sum([abs(link.lag) for link in problem.links])
        latest = max([self.horizon, *[task.release for task in problem.tasks]]) + DRIFT * lengths
        sizes = [latest * (len(problem.tasks) + len(problem.links))]
        sizes += [
            abs(initial) + sum(max(map(abs, k)) for _, k in own) for initial, own in problem.stocks
        ]
        for total in (problem.cost, *problem.budgets):
            self.on_pulse()
            sizes.append(magnitude(total, latest))
        return max(sizes) < LARGEST

    def values(self, plan: Plan) -> tuple[int | None, ...]:
        """Of all the model's variables. The problem must be whole."""
        return all_values(self.data, self.expressions, plan)

    def plan_of(self, values: Sequence[int | None]) -> Plan:
        return nearest_plan(self.tasks, values)


def minimised(data: ModelData) -> Linear:
    cost, sign = data.objective or Linear((), 0), -1 if data.maximize else 1
    return Linear(tuple([(var, sign * factor) for var, factor in cost.terms]), sign * cost.constant)


def mentioned_variables(data: ModelData) -> set[VariableData]:
    """Those that stand in any form. It matters only for declared ones and members of spans."""
    if not data.variable_named and not any(task.members for task in data.tasks):
        return set()
    forms = [data.objective] if data.objective else []
    for constraint in data.constraints:
        forms += operands_of(constraint)
    for var in data.variables:
        if not isinstance(var.definition, defs.OfTask):
            forms += operands_of(var.definition)
    capacities = filter(None, [resource.variable_capacity for resource in data.resources])
    return {var for form in forms for var, _ in form.terms}.union(capacities)
