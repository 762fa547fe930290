"""Tasks that must not overlap, stated pair by pair, as machines: one for each clique of pairs.

A pair is a clause of two precedences, or two precedences of which a Boolean switches one on.
Their lags become setup times.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Container, Iterator, Sequence
from operator import sub
from typing import NamedTuple

from cadenza.kernel.literals import INFINITY
from cadenza.model import definitions as defs
from cadenza.model.resources.setups import Setups
from cadenza.model.variables import Literal, Negated, VariableData, variable_of
from cadenza.search.local.problem import Point, Resource
from cadenza.translate.local.declared import Rule, range_of
from cadenza.translate.local.tasks import Tasks, fixed_length
from cadenza.translate.sequences.machines import machine

User = tuple[int, tuple[int, ...]]  # a task, and the modes in which it is on the machine


class Precedence(NamedTuple):
    """`source + lag <=` the start of `later`."""

    source: Point
    lag: int
    later: int


class Switched(NamedTuple):
    rule: Rule
    value: int  # of the Boolean, at which it binds
    precedence: Precedence
    conditions: list[Literal]
    latest: int  # while `source + lag` is no later, it holds at the other value


class Disjunctions:
    def __init__(self, tasks: Tasks, free: Container[VariableData]) -> None:
        self.tasks, self.free = tasks, free
        self.rivals: dict[User, dict[User, int]] = defaultdict(dict)  # with the lag to each
        # By Boolean: it is 1 if both tasks are present, and the first ends by the other's start.
        self.orders: dict[VariableData, tuple[int, int]] = {}

    def take_from(self, rules: Sequence[Rule], on_pulse: Callable[[], None]) -> list[Rule]:
        """Adds the machines, and returns the rules that are left."""
        taken: set[int] = set()
        switches: dict[VariableData, list[Switched]] = defaultdict(list)
        for number, rule in enumerate(rules):
            if number & 255 == 0:
                on_pulse()
            if self.add_clause(rule):
                taken.add(id(rule))
            elif (found := self.switched(rule)) is not None:
                switches[found[0]].append(found[1])
        for var, pair in switches.items():
            on_pulse()
            if len(pair) == 2 and self.add_switch(var, *sorted(pair, key=lambda own: own.value)):
                taken.update([id(own.rule) for own in pair])
        for clique in cliques(self.rivals):
            on_pulse()
            self.add_machine(clique, on_pulse)
        return [rule for rule in rules if id(rule) not in taken]

    def precedence(self, terms: Sequence[tuple[VariableData, int]], lag: int) -> Precedence | None:
        points = {factor: self.tasks.point(var) for var, factor in terms}
        if len(terms) != 2 or min(points.get(1, -1), points.get(-1, -1)) < 0 or points[-1] & 1:
            return None
        return Precedence(points[1], lag, points[-1] >> 1)

    def add_clause(self, rule: Rule) -> bool:
        form, sign = rule.form, -1 if rule.op == "==" and rule.form.constant < 0 else 1
        if rule.op == "!=" or not 2 <= len(form.terms) <= (2 if rule.op == "==" else 6):
            return False
        pair, conditions, needed = [], list(rule.only_if), 1
        for var, factor in form.terms:
            own = var.definition
            if isinstance(own, defs.Holds) and own.op == "<=" and sign * factor == -1:
                pair.append(self.precedence(own.form.terms, own.form.constant))
            elif isinstance(own, defs.Present | defs.InMode) and abs(factor) == 1:
                flag = (
                    own.task.in_mode[own.mode] if isinstance(own, defs.InMode) else own.task.present
                )
                conditions.append(flag if factor > 0 else Negated(flag))
                needed -= factor > 0
            else:
                return False
        if len(pair) != 2 or sign * form.constant != needed or pair[0] is None or pair[1] is None:
            return False
        return self.add_pair(pair[0], pair[1], conditions, void_if_absent=False)

    def switched(self, rule: Rule) -> tuple[VariableData, Switched] | None:
        form, latest = rule.form, INFINITY
        flags = [own for own in rule.only_if if variable_of(own) in self.free]
        terms = [term for term in form.terms if term[0] not in self.free]
        if rule.op != "<=" or len(flags) + len(form.terms) - len(terms) != 1:
            return None
        if flags:
            var: VariableData = variable_of(flags[0])
            value, lag = not isinstance(flags[0], Negated), form.constant
        else:
            [(var, big)] = [term for term in form.terms if term[0] in self.free]
            value, lag, latest = big > 0, form.constant + max(0, big), abs(big)
        precedence = self.precedence(terms, lag)
        if precedence is None or range_of(var) != (0, 1):
            return None
        conditions = [own for own in rule.only_if if own not in flags]
        return var, Switched(rule, value, precedence, conditions, latest)

    def add_switch(self, var: VariableData, off: Switched, on: Switched) -> bool:
        def key(own: Switched) -> set[tuple[VariableData, bool]]:
            return {(variable_of(flag), isinstance(flag, Negated)) for flag in own.conditions}

        if off.value == on.value or key(off) != key(on):
            return False
        if not self.add_pair(on.precedence, off.precedence, on.conditions, void_if_absent=True):
            return False
        for (source, lag, _), latest in ((own.precedence, own.latest) for own in (off, on)):
            if latest < self.tasks.horizon + lag:
                length = 0 if source & 1 else self.tasks.fixed_length(source >> 1) or 0
                self.tasks.narrow(source | 1, 0, latest - max(0, lag - length))
        self.orders[var] = off.precedence.later, on.precedence.later
        return True

    def add_pair(
        self, one: Precedence, other: Precedence, conditions: list[Literal], void_if_absent: bool
    ) -> bool:
        first, second = one.source >> 1, other.source >> 1
        if (one.later, other.later) != (second, first) or first == second:
            return False
        by_task: dict[int, list[Literal]] = {first: [], second: []}
        for flag in conditions:
            own = variable_of(flag).definition
            if not isinstance(own, defs.Present | defs.InMode):
                return False
            by_task.setdefault(self.tasks.numbers[own.task.index], []).append(flag)
        a = self.user(one, by_task[first], void_if_absent)
        b = self.user(other, by_task[second], void_if_absent)
        if a is None or b is None or len(by_task) > 2:
            return False
        for (user, setup), (rival, _) in ((a, b), (b, a)):
            self.rivals[user][rival] = max(setup, self.rivals[user].get(rival, 0))
        return True

    def user(
        self, own: Precedence, flags: list[Literal], void_if_absent: bool
    ) -> tuple[User, int] | None:
        """The earlier task in the modes that meet the flags, and the lag from its end."""
        number = own.source >> 1
        task = self.tasks.tasks[number]
        if task.optional and not void_if_absent and all(isinstance(f, Negated) for f in flags):
            return None
        choices, setup = [], 0
        for choice, (part, index) in enumerate(self.tasks.ways[number]):
            if all(self.is_met(flag, part.present, part.in_mode[index]) for flag in flags):
                mode = task.modes[choice]
                length = 0 if own.source & 1 else fixed_length(mode)
                if not mode.duration or length is None or own.lag < length:
                    return None
                choices.append(choice)
                setup = max(setup, own.lag - length)
        return (number, tuple(choices)), setup

    @staticmethod
    def is_met(flag: Literal, *true: VariableData) -> bool:
        var = variable_of(flag)
        of_span = isinstance(var.definition, defs.Present) and bool(var.definition.task.members)
        return (of_span or var in true) != isinstance(flag, Negated)

    def setups(self, users: list[User], on_pulse: Callable[[], None]) -> Setups:
        """A lag also holds past other tasks, so a setup may have to be longer than its lag."""
        setups, tasks = Setups(), self.tasks
        rows = [[self.rivals[user].get(other, 0) for other in users] for user in users]
        keys = [tasks.first_part(number).index for number, _ in users]
        lengths = [
            min([tasks.tasks[task].modes[k].duration for k in own] or [0]) for task, own in users
        ]
        for key, row in zip(keys, rows, strict=True):
            on_pulse()
            if longest := max(row):
                setups.pairs[key] = {
                    other: lag
                    if longest <= lag + length
                    else max(lag, max(map(sub, row, onward)) - length)
                    for other, lag, length, onward in zip(keys, row, lengths, rows, strict=True)
                    if other != key
                }
        return setups

    def add_machine(self, users: list[User], on_pulse: Callable[[], None]) -> None:
        tasks, resources = self.tasks.tasks, self.tasks.resources
        parts = [self.tasks.first_part(number) for number, _ in users]
        setups = self.setups(users, on_pulse)
        changeovers, kinds = machine(setups, parts, None) if setups.pairs else (None, {})
        resources.append(Resource(((0, 1),), changeovers))
        for part, (number, choices) in zip(parts, users, strict=True):
            use = len(resources) - 1, 1, kinds.get(part, 0)
            modes = [
                mode._replace(uses=(*mode.uses, use)) if choice in choices else mode
                for choice, mode in enumerate(tasks[number].modes)
            ]
            tasks[number] = tasks[number]._replace(modes=modes)


def cliques(rivals: dict[User, dict[User, int]]) -> Iterator[list[User]]:
    """Greedy ones, which together hold every pair."""
    uncovered = {user: set(others) for user, others in rivals.items()}
    for user, left in uncovered.items():
        while left:
            clique, candidates = [user], set(rivals[user])
            while candidates:
                clique.append(min(candidates & left or candidates))
                candidates &= rivals[clique[-1]].keys()
            for member in clique:
                uncovered[member].difference_update(clique)
            yield clique
