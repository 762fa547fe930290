"""Machines from pairs of reified inequalities: cliques of tasks of which no two may overlap.

The clauses stay. Those that the machines imply are dropped once the tasks are known.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from cadenza.flatzinc.flat.model import FlatModel, Literal
from cadenza.flatzinc.flat.rules import AT_MOST, EQUAL, RESOURCE, Rule, Usage, resource, usages_of
from cadenza.flatzinc.forms import ONE, Form, constant, variable, weighted

FEWEST_TASKS = 3
MOST_MACHINES = 200  # between which a variable may choose
Guard = tuple[int, int] | None  # a task takes part if this variable has this value
Node = tuple[int, Guard]  # a start
Shares = dict[int, dict[Rule, int]]


class Test(NamedTuple):
    kind: str
    form: Form
    holds: bool = True


class Pair(NamedTuple):
    """If the guards hold, one task ends before the other starts."""

    starts: tuple[int, int]
    durations: tuple[Form, Form]
    guards: list[tuple[int, int]]


class Clauses:
    """Reads the literals of clauses as the comparisons that they stand for."""

    def __init__(self, flat: FlatModel) -> None:
        self.flat = flat
        self.tests = {
            rule.target.var: rule
            for rule in flat.rules
            if rule.kind in (AT_MOST, EQUAL) and rule.target and len(rule.target.terms) == 1
        }

    def literals(self, rule: Rule) -> list[Literal] | None:
        """None unless it is a clause short enough to be about two tasks."""
        if rule.kind != AT_MOST or rule.target is not None or len(rule.items[0].terms) > 4:
            return None
        return self.flat.as_clause(rule.items[0])

    def test(self, literal: Literal) -> Test:
        if (rule := self.tests.get(literal[0])) is None:
            return Test(AT_MOST, self.flat.boolean(literal).negated())
        assert rule.target is not None
        holds = (rule.target.factor > 0) == literal[1]
        if rule.kind == AT_MOST and not holds:
            return Test(AT_MOST, rule.items[0].negated())
        return Test(rule.kind, rule.items[0], holds)


def add_machines(flat: FlatModel) -> None:
    clauses, shared = Clauses(flat), resources_by_start(flat)
    pairs = [
        pair
        for rule in flat.rules
        if (literals := clauses.literals(rule))
        for pair in pairs_in(clauses, literals, shared)
    ]
    owners: dict[int, set[int]] = {}  # by the variable of a guard: the starts of all its pairs
    for pair in pairs:
        for var, _ in pair.guards:
            owners[var] = owners.get(var, set(pair.starts)) & set(pair.starts)
    neighbours: dict[Node, dict[Node, Form]] = {}  # with the first's duration towards the second
    for starts, durations, guards in pairs:
        padded: list[Guard] = [*guards, None, None][:2]
        for own in (padded, padded[::-1]):
            a, b = zip(starts, own, strict=True)
            if all(guard is None or start in owners[guard[0]] for start, guard in (a, b)):
                neighbours.setdefault(a, {})[b], neighbours.setdefault(b, {})[a] = durations
                break
    for clique in cliques(neighbours):
        usages = []
        for node in clique:
            start, guard = node
            lengths = {neighbours[node][other] for other in clique if other != node}
            least = constant(min(flat.extent(length)[0] for length in lengths))
            there = ONE if guard is None else flat.holds(EQUAL, variable(guard[0]).plus(-guard[1]))
            duration = lengths.pop() if len(lengths) == 1 else least
            usages.append(Usage(variable(start), duration, there))
        flat.rules.append(resource(ONE, usages))


def resources_by_start(flat: FlatModel) -> Shares:
    """Twice the most that each start may demand of each resource, less the capacity."""
    found: Shares = {}
    for rule in flat.rules:
        for usage in usages_of(rule) if rule.kind == RESOURCE else ():
            excess = 2 * flat.extent(usage.demand)[1] - flat.extent(rule.items[0])[0]
            for var, _ in usage.start.terms:
                found.setdefault(var, {})[rule] = excess
    return found


def clash(one: dict[Rule, int], other: dict[Rule, int]) -> bool:
    """Each task comes as twice its demand less the capacity, by resource."""
    return any(rule in other and excess + other[rule] > 0 for rule, excess in one.items())


def pairs_in(clauses: Clauses, literals: list[Literal], shared: Shares) -> Iterator[Pair]:
    """None for tasks that share a resource already."""
    flat, orders, others = clauses.flat, [], []
    for literal in literals:
        test = clauses.test(literal)
        if test.kind == AT_MOST and len(test.form.terms) > 1:
            orders.append(test.form)
        else:
            others.append((literal, test))
    if len(orders) != 2:
        return
    first, second = dict(orders[0].terms), dict(orders[1].terms)
    early = [var for var, factor in first.items() if factor == 1 == -second.get(var, 0)]
    late = [var for var, factor in first.items() if factor == -1 == -second.get(var, 0)]
    if len(early) != 1 or len(late) != 1:
        return
    if clash(shared.get(early[0], {}), shared.get(late[0], {})):
        return
    gap = variable(late[0]).minus(variable(early[0]))
    durations = weighted([(orders[0], 1), (gap, 1)]), orders[1].minus(gap)
    if all(flat.extent(duration)[0] > 0 for duration in durations):
        for guards in guards_of(flat, others):
            yield Pair((early[0], late[0]), durations, guards)


def guards_of(flat: FlatModel, others: list[tuple[Literal, Test]]) -> list[list[tuple[int, int]]]:
    """Values of variables, each list of which makes all of these literals false."""
    guards = []
    for (var, truth), (kind, form, holds) in others:
        if kind == EQUAL and not holds and len(form.terms) == 1:
            guards.append((form.var, -form.constant))
        elif kind == EQUAL and not holds and len(form.terms) == 2 and len(others) == 1:
            (one, a), (other, b) = form.terms
            if (a, b) == (1, -1) and flat.size(one) <= MOST_MACHINES:
                same = [(value, value + form.constant) for value in flat.values(one)]
                return [[(one, x), (other, y)] for x, y in same if flat.has(other, y)]
            return []
        else:
            guards.append((var, flat.low[var] if truth else flat.high[var]))
    return [guards]


def cliques(neighbours: dict[Node, dict[Node, Form]]) -> Iterator[list[Node]]:
    """Grown greedily. One counts only if half of its pairs are in no earlier one."""
    left = {node: dict.fromkeys(others) for node, others in neighbours.items()}
    for node in sorted(left, key=lambda node: -len(left[node])):
        while left[node]:
            members = [node, next(iter(left[node]))]
            known = [other for other in neighbours[node] if other in neighbours[members[1]]]
            for other in sorted(known, key=lambda other: other not in left[node]):
                if all(member in neighbours[other] for member in members):
                    members.append(other)
            fresh = sum(other in left[member] for member in members for other in members)
            for member in members:
                for other in members:
                    left[member].pop(other, None)
            if len(members) >= FEWEST_TASKS and 2 * fresh >= len(members) * (len(members) - 1):
                yield members
