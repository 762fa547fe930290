"""`directly_before`, `is_first`, `is_last`, and the totals of a machine's changeovers.

A short machine gets successor literals. A long one is judged by its times, in linear memory.
"""

from __future__ import annotations

from collections.abc import Iterable
from itertools import permutations, product

from cadenza.constraints.intervals import Interval
from cadenza.constraints.sequence.bounds.family_paths import EXACT_KINDS
from cadenza.constraints.sequence.bounds.tour import post_tour_cost
from cadenza.constraints.sequence.succession import EDGE
from cadenza.constraints.sequence.succession.between import NothingBetween
from cadenza.constraints.sequence.succession.links import Link, post_links
from cadenza.constraints.sequence.succession.total import post_changeover_sum
from cadenza.model import definitions as defs
from cadenza.model.data import ModelData
from cadenza.model.mentions import gains_from_rising
from cadenza.model.resources import ResourceData
from cadenza.model.resources.setups import ChangeoverTable, Setups
from cadenza.model.tasks import TaskData
from cadenza.model.variables import BoolVarData, VariableData
from cadenza.translate.ranges import dearest_changeover
from cadenza.translate.resources.sharing import is_unary
from cadenza.translate.sequences.before import occupies
from cadenza.translate.sequences.machines import Machine, machine
from cadenza.translate.sequences.successors import (
    bound_sums_of_arcs,
    order_of_starts,
    successor_flags,
)
from cadenza.translate.translation import Translation
from cadenza.translate.waivers import BATCH, CAPACITY

# The most tasks on a machine with successor literals. With few families, paths bound it as well.
TOURED_TASKS, TOURED_IN_FEW_FAMILIES = 100, 50
ARCS = 40_000  # on all machines
ORDER_CLAUSES = 30_000  # on a long machine, one for each literal and other task


def total_var(t: Translation, total: defs.ChangeoverTotal) -> int:
    """Its value follows from the order, so no search branches on it."""
    var = t.new_var(0, len(t.data.tasks) * dearest_changeover(stated(t), total))
    t.problem.unbranched.add(var)
    return var


def stated(t: Translation) -> ModelData:
    """A total counts the changeovers as stated, also where the time for them is waived."""
    return t.data.tasks[0].owner if t.waived and t.data.tasks else t.data


class Succession:
    """The activities of one resource, known by their place among its users."""

    def __init__(self, t: Translation, resource: ResourceData) -> None:
        self.t, self.resource = t, resource
        self.members = [activity for activity, _ in t.users.get(resource, ())]
        self.tasks = [t.data.tasks[t.problem.owners[member]] for member in self.members]
        self.exclusive = not self.members or is_unary(t, resource)
        self.intervals = list(map(self.interval, self.members, self.tasks))
        self.places: dict[TaskData | None, list[int]] = {None: [EDGE]}
        for place, task in enumerate(self.tasks):
            self.places.setdefault(task, []).append(place)

    def interval(self, member: int, task: TaskData) -> Interval:
        """Where one task may work in another's pause or batch, only their starts are in order."""
        own = self.t.problem.orders.activities[member]
        if self.exclusive:
            return Interval((own.start, 0), self.t.view(task.end), own.duration, own.presence)
        length = int(self.resource.capacity == 1)
        return Interval((own.start, 0), (own.start, length), length, own.presence)

    def post(self, lean: bool) -> None:
        t, resource = self.t, self.resource
        literals = [v for v in t.sequenced[resource] if isinstance(v, BoolVarData)]
        totals = {
            var: self.machine(var.definition)
            for var in t.sequenced[resource]
            if isinstance(var.definition, defs.ChangeoverTotal)
        }
        for literal in literals:
            self.post_order(literal)
        if (CAPACITY, resource) in t.waived or (BATCH, resource) in t.waived:
            return  # its tasks have no order, so nothing more is known
        arcs = self.post_tour(totals.values())
        for var, own in totals.items():
            self.post_total(var, own, arcs)
        links = [link for literal in literals for link in self.links_of(literal, arcs)]
        if links and arcs:
            pairs = {t.var(literal): self.pairs_of(literal) for literal in literals}
            bound_sums_of_arcs(t, pairs, arcs)
        elif links:
            post_links(t.engine, self.intervals, links)
            if self.exclusive and not lean and len(links) * len(self.members) <= ORDER_CLAUSES:
                self.post_order_clauses(links)

    def machine(self, total: defs.ChangeoverTotal) -> Machine:
        setups = stated(self.t).setups.get(self.resource, Setups())
        if total.costs is not None:
            initial = setups.table.initial if setups.table else None
            setups = Setups(ChangeoverTable(total.costs.times, total.costs.default, initial, True))
        return machine(setups, self.tasks, None)

    def post_tour(self, machines: Iterable[Machine]) -> list[list[int]]:
        """The successor literals, or none if the machine is too long."""
        t, count = self.t, len(self.members)
        varied = any(own.changeovers.count > EXACT_KINDS for own in machines)
        spent = sum(len(arcs) ** 2 for arcs in t.successors.values())
        is_short = count <= (TOURED_TASKS if varied else TOURED_IN_FEW_FAMILIES)
        affordable = self.resource in t.successors or (is_short and spent + count**2 <= ARCS)
        if not (count and affordable):
            return []
        if self.exclusive:
            order = t.problem.orders.matrix(self.members)
        else:
            order = order_of_starts(t, self.intervals)
        arcs = successor_flags(t, self.resource, order)
        NothingBetween(t.engine, arcs, order)
        return arcs

    def post_total(self, var: VariableData, own: Machine, arcs: list[list[int]]) -> None:
        t, table, total = self.t, own.changeovers, self.t.var(var)
        kinds = [own.kinds[task] for task in self.tasks]
        post_changeover_sum(t.engine, total, self.intervals, kinds, table)
        if not arcs:
            return
        costs = [[*(table.time(a, b) for b in kinds), 0] for a in [*kinds, table.initial]]
        for node, row in enumerate(costs):
            row[node] = 0
        if gains_from_rising(t.data, var):
            post_tour_cost(t.engine, total ^ 1, [[-cost for cost in row] for row in costs], arcs)
        for a, b in permutations(range(len(kinds)) if self.resource.capacity > 1 else (), 2):
            if kinds[a] == kinds[b]:  # they may share a batch
                costs[a][b] = 0
        rules = post_tour_cost(t.engine, total, costs, arcs)
        if table.count > EXACT_KINDS and total in t.problem.better_low:
            t.tours += rules

    def post_order(self, literal: VariableData) -> None:
        """What holds whatever the other tasks do."""
        t, flag, (first, second) = self.t, self.t.var(literal), ends_of(literal)
        for task in filter(None, (first, second)):
            t.clause([flag ^ 1, occupies(t, task, self.resource)])
        if first is not None and second is not None:
            held = self.resource in t.users and self.exclusive
            start, pauses = t.var(first.start), any(map(t.pausing_clock, first.modes))
            end = (start, 1) if pauses and not held else t.view(first.end)
            t.precede(end, t.view(second.start), [flag])

    def pairs_of(self, literal: VariableData) -> list[tuple[int, int]]:
        firsts, seconds = (self.places.get(task, ()) for task in ends_of(literal))
        return list(product(firsts, seconds))

    def links_of(self, literal: VariableData, arcs: list[list[int]]) -> list[Link]:
        """A literal is one of these, each between one mode of either task."""
        t, flag = self.t, self.t.var(literal)
        pairs = self.pairs_of(literal)
        if arcs:
            flags = [arcs[a][b] for a, b in pairs]
        else:
            flags = [flag] if len(pairs) == 1 else [t.new_flag() for _ in pairs]
        t.clause([flag ^ 1, *flags])
        for own, pair in zip(flags, pairs, strict=True):
            t.clause([own ^ 1, flag])
            for place in pair if not arcs else ():
                if place != EDGE:
                    t.clause([own ^ 1, self.intervals[place].presence])
        return [(a, b, own) for (a, b), own in zip(pairs, flags, strict=True)]

    def post_order_clauses(self, links: list[Link]) -> None:
        """Times alone refute a task between two others in one place after another."""
        t, members = self.t, self.members

        def before(a: int, b: int) -> int:
            if EDGE in (a, b):
                return self.intervals[max(a, b)].presence
            return t.problem.orders.matrix([members[a], members[b]])[0][1]

        for a, b, flag in links:
            for c in range(len(members)):
                if c not in (a, b):
                    t.clause([flag ^ 1, before(a, c) ^ 1, before(c, b) ^ 1])


def ends_of(literal: VariableData) -> tuple[TaskData | None, TaskData | None]:
    """The two that it makes neighbours. None is an edge of the sequence."""
    match literal.definition:
        case defs.DirectlyBefore(first=first, second=second):
            return first, second
        case defs.IsFirst(task=task):
            return None, task
        case defs.IsLast(task=task):
            return task, None
    raise AssertionError(f"{literal} is no literal of a sequence")
