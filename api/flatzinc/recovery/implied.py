"""Clauses that only say what the resources do: that two tasks which clash do not overlap."""

from __future__ import annotations

from itertools import product
from typing import NamedTuple

from cadenza.flatzinc.flat.model import FlatModel
from cadenza.flatzinc.flat.rules import AT_MOST, EQUAL, Rule
from cadenza.flatzinc.forms import FAR, Form, weighted
from cadenza.flatzinc.recovery.choices import Choices
from cadenza.flatzinc.recovery.machines import Clauses, Test, clash
from cadenza.flatzinc.recovery.tasks import FlatTask


class Reading(NamedTuple):
    """A literal as `first[i] + second[j] op 0` in the modes i and j of two tasks.

    If it is an order, that is the condition under which it holds once `leader` ends first.
    """

    test: Test
    leader: FlatTask | None
    first: list[int]
    second: list[int]

    def holds(self, i: int, j: int) -> bool:
        total = self.first[i] + self.second[j]
        return (total == 0) == self.test.holds if self.test.kind == EQUAL else total <= 0


class Implications:
    def __init__(self, flat: FlatModel, choices: Choices, tasks: list[FlatTask]) -> None:
        self.flat, self.choices, self.clauses = flat, choices, Clauses(flat)
        self.starting_at: dict[int, list[FlatTask]] = {}
        self.excess: dict[FlatTask, list[dict[Rule, int]]] = {}  # twice a use, less the capacity
        for task in tasks:
            if len(task.start.terms) == 1 and task.calendar is None:
                self.starting_at.setdefault(task.start.var, []).append(task)
                self.excess[task] = [
                    {
                        resource: 2 * flat.extent(use)[0] - flat.extent(resource.items[0])[1]
                        for resource, use in uses.items()
                        if flat.extent(duration)[0] > 0
                    }
                    for duration, uses in zip(task.durations, task.uses, strict=True)
                ]

    def is_implied(self, rule: Rule) -> bool:
        if not (literals := self.clauses.literals(rule)):
            return False
        tests = [
            Test(AT_MOST, self.flat.boolean(literal).negated())
            if literal[0] in self.choices.of
            else self.clauses.test(literal)
            for literal in literals
        ]
        starts = {var for test in tests for var, _ in test.form.terms if var in self.starting_at}
        pairs = product(*[self.starting_at[var] for var in starts]) if len(starts) == 2 else ()
        return any(self.follows(tests, a, b) for a, b in pairs)

    def follows(self, tests: list[Test], a: FlatTask, b: FlatTask) -> bool:
        if a.choice is b.choice is None and len(tests) == 2:  # by far the most, so kept quick
            lags = {test.form.terms: test.form.constant for test in tests if test.kind == AT_MOST}
            gap = a.start.minus(b.start)
            if all(
                lags.get(ahead.terms, FAR) <= ahead.constant + self.flat.extent(duration)[0]
                for ahead, duration in ((gap, a.durations[0]), (gap.times(-1), b.durations[0]))
            ):
                return clash(self.excess[a][0], self.excess[b][0])
        readings = [reading for test in tests if (reading := self.read(test, a, b))]
        excuses = [reading for reading in readings if reading.leader is None]
        orders = [[reading for reading in readings if reading.leader is task] for task in (a, b)]
        if not all(orders):
            return False
        for (i, one), (j, other) in product(enumerate(self.excess[a]), enumerate(self.excess[b])):
            if i != j and a.choice is b.choice:
                continue
            if not any(excuse.holds(i, j) for excuse in excuses) and not (
                clash(one, other) and all(any(order.holds(i, j) for order in own) for own in orders)
            ):
                return False
        return True

    def read(self, test: Test, a: FlatTask, b: FlatTask) -> Reading | None:
        form, leader = test.form, None
        [(var, factor)] = a.start.terms
        if test.kind == AT_MOST and (own := dict(form.terms).get(var)):
            leader, follower = (a, b) if own == factor else (b, a)
            parts = [(form, 1), (leader.start, -1), (follower.start, 1)]
            form = weighted(parts if leader.choice else [*parts, (leader.durations[0], -1)])
        sides = []
        terms = form.terms
        for task in a, b:
            mine = [t for t in terms if task.choice and self.choices.of.get(t[0]) is task.choice]
            terms = tuple([term for term in terms if term not in mine])
            part = Form(tuple(mine), form.constant if task is a else 0)
            side = [part.at(values) for values in (task.choice.options if task.choice else [{}])]
            if task is leader and task.choice:
                side = [n - own.constant for n, own in zip(side, task.durations, strict=True)]
            sides.append(side)
        return None if terms else Reading(test, leader, sides[0], sides[1])
