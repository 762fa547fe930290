"""The rows that limit the choice of modes and optional tasks: budgets, the objective and energy."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import suppress

from cadenza.constraints.relaxations.load import Row
from cadenza.kernel.literals import TRUE
from cadenza.model.constraints import LinearConstraint
from cadenza.model.definitions import InMode, Present
from cadenza.translate.resources.completion import objective_terms
from cadenza.translate.resources.energy import energy_for, least_loads
from cadenza.translate.resources.pools import Pool, supply
from cadenza.translate.translation import Translation

DEADLINES = 4  # the most windows of one pool that get a row
JOINED_ROWS = 200  # the most that are weighed against each other


class Choices:
    """A task's group has a flag for each mode, and one for its absence."""

    def __init__(self, t: Translation) -> None:
        self.t = t
        self.group_of: dict[int, tuple[int, ...]] = {}  # by flag
        self.options_of: dict[int, tuple[int, ...]] = {}  # by variable: those that make it 1
        for task, job in zip(t.data.tasks, t.problem.jobs, strict=True):
            optional = job.presence > 1
            if not task.members and (optional or job.modes):
                modes = job.modes or (job.presence,)
                group = modes + (job.presence ^ 1,) * optional
                self.group_of.update(dict.fromkeys(group, group))
                self.options_of.update({flag: (flag,) for flag in modes})
                if optional:
                    self.options_of[job.presence] = modes

    def row(self, terms: Iterable[tuple[int, int]], constant: int) -> Row:
        """For `sum(weight * var) + constant <= 0`, with positive weights and signed variables."""
        amounts: Counter[int] = Counter()
        others = []
        for weight, var in terms:
            for flag in self.options_of.get(var & ~1, ()):
                amounts[flag] += -weight if var & 1 else weight
            if var & ~1 not in self.options_of:
                others.append((weight, var))
        return Row(amounts, others, -constant)

    def budgets(self) -> Iterator[Row]:
        t = self.t
        for need, gives in (energy_for(t, ranges) for ranges in least_loads(t)):
            yield self.row([(n, flag ^ 1) for own in gives for flag, n in own.items() if n], need)
        for rule in t.data.constraints:
            if not isinstance(rule, LinearConstraint) or rule.only_if or len(rule.form.terms) < 3:
                continue
            chosen = sum(isinstance(var.definition, InMode | Present) for var, _ in rule.form.terms)
            if chosen > 2 and not rule.form.optional_tasks():
                t.store.spend(50 * chosen)
                terms, constant = t.lowered(rule.form)
                for sign in {"<=": (1,), "==": (1, -1)}.get(rule.op, ()):
                    signed = [(abs(f), var ^ (sign * f < 0)) for var, f in terms.items() if f]
                    yield self.row(signed, sign * constant)
        weighted, constant = objective_terms(t)
        if len(weighted) > 1:
            yield self.row([*weighted, (1, t.problem.objective ^ 1)], constant)

    def energies(self, pool: Pool) -> Iterator[Row]:
        """For what must be done by the makespan, and by some of the deadlines."""
        t, store = self.t, self.t.store
        begin = min(store.min(t.var(task.start)) for task in pool.ways)
        due = {}
        for task in pool.ways:
            end = t.views[task.end.index]
            due[task] = store.max(end[0]) + end[1] if end else t.window(task)[1]
        deadlines = sorted(set(due.values()), reverse=True)
        for deadline in deadlines[:: -(-len(deadlines) // DEADLINES)]:
            ways = [way for task, own in pool.ways.items() if due[task] <= deadline for way in own]
            amounts = {way.flag: way.energy for way in ways if way.energy and way.flag != TRUE}
            fixed = sum(way.energy for way in ways if way.flag == TRUE)
            if deadline == deadlines[0] and t.data.makespan is not None and amounts:
                # A pool that is left idle does not hold up the makespan until `begin`.
                idle = min(begin, store.min(t.problem.latest_end))
                makespan = [(pool.capacity, t.problem.latest_end ^ 1)]
                yield Row(amounts, makespan, -fixed - pool.capacity * idle)
                if pool.clock is None:
                    continue
            limit = supply(t, pool, begin, deadline) - fixed
            if sum(amounts.values()) > limit:
                yield Row(amounts, (), limit)

    def post(self, rows: list[Row], searched: bool, adaptive: bool = True) -> None:
        from cadenza.constraints.relaxations.knapsacks import Knapsacks

        groups = list(dict.fromkeys(self.group_of[flag] for row in rows for flag in row.amounts))
        with suppress(OverflowError):
            rule = Knapsacks(self.t.engine, groups, rows)
            rule.adaptive = adaptive
            if searched:
                rule.join_search()


def post_knapsacks(t: Translation, pools: list[Pool]) -> None:
    """Each budget alone, and all rows together. Energy for a makespan counts at the root only."""
    choices = Choices(t)
    if not choices.group_of and all(len(r.steps) == 1 for r in t.users):
        return
    budgets = [row for row in choices.budgets() if row.amounts]
    for row in budgets:
        # Without modes, the row's own linear constraint infers as much.
        if any(flag ^ 1 not in choices.group_of for flag in row.amounts):
            choices.post([row], searched=True, adaptive=False)
    energies = [row for pool in pools for row in choices.energies(pool)]
    rows = sorted(budgets + energies, key=lambda row: -len(row.amounts))[:JOINED_ROWS]
    if energies or len(rows) > 1:
        choices.post(rows, searched=bool(budgets) or t.data.makespan is None)
