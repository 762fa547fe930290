"""Finds the sums in which arcs tie terms of opposite signs, and has a flow bound them."""

from __future__ import annotations

from collections import Counter
from typing import TYPE_CHECKING

from cadenza.kernel.literals import FALSE
from cadenza.translate.builder import Inequality
from cadenza.translate.implied.optional_lags import post_optional_lags

if TYPE_CHECKING:
    from cadenza.translate.translation import Translation

WIDE = 1000  # a variable with more values is taken for a time
ELASTIC_TERMS = 16  # the most in an inequality that acts as an arc
PRICED_ARCS = 4  # the most for one term of a sum


def post_lagged_sums(t: Translation, lean: bool) -> bool:
    """Call when all edges have been posted. Returns whether the objective or a curve is bounded."""
    curves = {} if lean else t.curves
    post_optional_lags(t)
    minimised, rows = objective_and_others(t)
    if not rows and not curves and not any(wishes_late(t, row) for row in minimised):
        return False
    rows = [*minimised, *rows, *t.implied_inequalities]
    graph = Graph(t, rows, len(minimised))
    sums = [(place, *graph.weights_and_prices(place)) for place in range(len(rows))]
    sums = [
        (place, weights, priced)
        for place, weights, priced in sums
        if priced
        or len({weight > 0 for _, weight in weights}) > 1
        or (curves and any(var in curves for _, var in rows[place].terms))
    ]
    if not sums:
        return False
    from cadenza.constraints.temporal.sums.inequalities import Inequalities
    from cadenza.constraints.temporal.sums.rule import LaggedSums

    table, needed = Inequalities(), graph.elastic.keys() | {place for place, _, _ in sums}
    number = {place: table.add(*rows[place]) for place in sorted(needed)}
    for place, ends in graph.elastic.items():
        table.make_elastic(number[place], *ends)
    rule = t.problem.lagged_sums = LaggedSums(t.engine, t.network, table)
    for place, weights, priced in sums:
        t.store.spend(100)
        priced = [(number[row], var, price) for row, var, price in priced]
        rule.add(number[place], weights, priced, place < len(minimised))
        for weight, var in rows[place].terms if curves else ():
            for curve in curves.get(var, ()):
                rule.add_curve(weight, var, curve)
    curved = any(var in curves for place, _, _ in sums for _, var in rows[place].terms)
    return curved or sums[0][0] < len(minimised)


def objective_and_others(t: Translation) -> tuple[list[Inequality], list[Inequality]]:
    """The inequality that limits the objective, if there is one, and those that are not its half
    of an equation."""
    limiting = [row for row in t.inequalities if (1, t.problem.objective ^ 1) in row.terms]
    if not limiting:
        return [], t.inequalities
    own = max(limiting, key=lambda row: len(row.terms))
    converse = [(weight, var ^ 1) for weight, var in own.terms]
    return [own], [row for row in t.inequalities if row is not own and row.terms != converse]


def wishes_late(t: Translation, row: Inequality) -> bool:
    """False for the usual sum of ends or of tardiness, which bounds alone serve as well."""
    terms = {var for _, var in row.terms if var != t.problem.objective ^ 1}
    return any(var & 1 for var in terms) or any(
        source & 1 and target in terms for source, target, _, _ in t.edges
    )


class Graph:
    """Which signed variables are nodes, and which inequalities are arcs between them."""

    def __init__(self, t: Translation, rows: list[Inequality], first_arc: int) -> None:
        self.store, self.rows = t.store, rows
        views = [t.views[var.index] for task in t.data.tasks for var in (task.start, task.end)]
        self.times = {view[0] for view in [*views, *t.zeroed_copies.values()] if view}
        # An earliness lies above a negated time, so it is its own negation that is the node.
        votes: Counter[int] = Counter()
        for source, target, _, _ in t.edges:
            for var, other in (source, target), (target, source):
                if var & ~1 not in self.times and min(var, other) > FALSE:
                    votes[var ^ (other & 1)] += 1
        self.nodes = self.times | {v for v in votes if (votes[v], v ^ 1) > (votes[v ^ 1], v)}
        self.elastic: dict[int, tuple[int, int]] = {}  # by row: its source and target
        self.eased_by: dict[int, list[int]] = {}  # by variable: arcs that shorten as it rises
        for place, row in enumerate(rows):
            t.store.spend(100 * len(row.terms))
            if place >= first_arc and 2 < len(row.terms) <= ELASTIC_TERMS:
                self.try_as_arc(place)
        self.nodes.update(node for ends in self.elastic.values() for node in ends)

    def try_as_arc(self, place: int) -> None:
        units = [var for weight, var in self.rows[place].terms if weight == 1]
        source, target = self.likeliest_node(units), self.likeliest_node([v ^ 1 for v in units])
        if source is not None and target is not None:
            self.elastic[place] = source, target
            for var in units:
                if var not in (source, target ^ 1) and var & ~1 not in self.times:
                    self.eased_by.setdefault(var ^ 1, []).append(place)

    def likeliest_node(self, variables: list[int]) -> int | None:
        store, nodes = self.store, self.nodes
        ranked = [
            (var in self.times, var in nodes, width, var)
            for var in variables
            for width in [store.max(var) - store.min(var)]
            if var in nodes or (width > WIDE and not var & 1 and var ^ 1 not in nodes)
        ]
        return max(ranked)[-1] if ranked else None

    def weights_and_prices(
        self, place: int
    ) -> tuple[list[tuple[int, int]], list[tuple[int, int, int]]]:
        weights, priced = [], []
        for weight, var in self.rows[place].terms:
            arcs = [row for row in self.eased_by.get(var, ())[:PRICED_ARCS] if row != place]
            priced += [(row, var, weight) for row in arcs]
            if var in self.nodes:
                weights.append((var, weight))
            elif var ^ 1 in self.nodes:
                weights.append((var ^ 1, -weight))
        return weights, priced
