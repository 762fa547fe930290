"""Modes from 0/1 choices, or from a variable that picks a row of data.

A *choice* is a few options of which exactly one holds. Each option is tried, and a variable that
every one of them fixes is a function of the choice.
"""

from __future__ import annotations

from collections.abc import Iterator

from cadenza.flatzinc.flat.model import FlatModel, Unsatisfiable
from cadenza.flatzinc.flat.rules import AT_MOST, COMPARISONS, ELEMENT, EQUAL, POWER, TABLE, Rule
from cadenza.flatzinc.forms import Form
from cadenza.model.plain import plain

MOST_OPTIONS = 200
MOST_OWN_VALUES = 8  # of a duration or demand that depends on nothing else
DEPTH, SEEDS = 3, 6  # how far from a task its choice is sought, and how many are tried
MOST_FIXED = 2000  # an option that decides more is not about one task
Values = dict[int, int]


@plain
class Choice:
    options: list[Values]  # each gives the same variables their values


class Choices:
    def __init__(self, flat: FlatModel) -> None:
        self.flat = flat
        self.of: dict[int, Choice] = {}  # by variable
        self.occurrences = flat.occurrences()

    def find(self, variables: list[int]) -> Choice | None:
        """A choice that decides all of these."""
        if any(var in self.of for var in variables):
            choice = self.of.get(variables[0])
            return choice if all(self.of.get(var) is choice for var in variables) else None
        for _, seed in zip(range(SEEDS), self.seeds(variables), strict=False):
            if (options := self.tried(seed, variables)) is not None:
                common = set(options[0]).intersection(*options).difference(self.of)
                choice = Choice([{var: option[var] for var in common} for option in options])
                self.of.update(dict.fromkeys(common, choice))
                return choice
        return None

    def is_spent(self, rule: Rule) -> bool:
        """Whether the rule is about one choice alone, and each option has been seen to meet it."""
        if not self.of or not is_followed(rule):
            return False
        variables = rule.variables()
        choice = self.of.get(variables[0]) if variables else None
        return choice is not None and all(self.of.get(var) is choice for var in variables)

    def seeds(self, variables: list[int]) -> Iterator[list[Values]]:
        """Options among the variables and what they are computed from, the furthest first."""
        flat, layers = self.flat, [variables]
        for _ in range(DEPTH):
            sources = [
                source
                for var in layers[-1]
                for rule in self.occurrences[var]
                if rule.kind == TABLE or (rule.target and var in dict(rule.target.terms))
                for item in rule.items[: 1 if rule.kind == ELEMENT else None]
                for source, _ in item.terms
            ]
            layers.append([var for var in dict.fromkeys(sources) if var not in self.of])
        for layer in reversed(layers):
            for rule in dict.fromkeys(rule for var in layer for rule in self.occurrences[var]):
                if options := self.at_most_one(rule):
                    yield options
            for var in layer:
                if flat.size(var) <= (MOST_OWN_VALUES if layer is variables else MOST_OPTIONS):
                    yield [{var: value} for value in flat.values(var)]

    def at_most_one(self, rule: Rule) -> list[Values] | None:
        flat = self.flat
        if rule.kind not in (AT_MOST, EQUAL) or rule.target is not None:
            return None
        for form in [rule.items[0], rule.items[0].times(-1)][: 1 + (rule.kind == EQUAL)]:
            least, most = flat.extent(form)
            if least == -1 and most - least == len(form.terms) <= MOST_OPTIONS:
                none = {var: (flat.low if k > 0 else flat.high)[var] for var, k in form.terms}
                return [*({**none, var: none[var] + k} for var, k in form.terms), none]
        return None

    def tried(self, seed: list[Values], wanted: list[int]) -> list[Values] | None:
        """The options that can hold, with what follows from each, if that includes `wanted`."""
        options = []
        for values in seed:
            try:
                if not self.follow(values) or not all(var in values for var in wanted):
                    return None
            except Unsatisfiable:
                continue
            options.append(values)
        if not options:
            raise Unsatisfiable
        return options

    def follow(self, values: Values) -> bool:
        """Add the values that these force. False if they are too many."""
        queue = list(values)
        while queue and len(values) < MOST_FIXED:
            due = dict.fromkeys([rule for var in queue for rule in self.occurrences[var]])
            queue = []
            for rule in filter(is_followed, due):
                for var, value in forced(self.flat, rule, values):
                    if values.get(var, value) != value or not self.flat.has(var, value):
                        raise Unsatisfiable
                    if var not in values:
                        values[var] = value
                        queue.append(var)
        return not queue


def is_followed(rule: Rule) -> bool:
    return rule.kind in (*COMPARISONS, TABLE) or (rule.target is not None and rule.kind != POWER)


def rest_of(form: Form, values: Values) -> Form:
    terms, total = [], form.constant
    for term in form.terms:
        if term[0] in values:
            total += term[1] * values[term[0]]
        else:
            terms.append(term)
    return Form(tuple(terms), total)


def forced(flat: FlatModel, rule: Rule, values: Values) -> list[tuple[int, int]]:
    """Raises Unsatisfiable if the values break the rule, at the latest when all are known."""
    kind, target = rule.kind, rule.target and rest_of(rule.target, values)
    if kind == TABLE:
        items = [rest_of(item, values) for item in rule.items]
        known = [(place, item.constant) for place, item in enumerate(items) if not item.terms]
        rows = [row for row in rule.data if all(row[place] == cell for place, cell in known)]
        if not rows:
            raise Unsatisfiable
        cells = zip(items, zip(*rows, strict=True), strict=True)
        return [p for item, own in cells if len(set(own)) == 1 for p in zeroing(item.plus(-own[0]))]
    first = rest_of(rule.items[0], values)
    if kind in COMPARISONS:
        if target is None or not target.terms:
            return comparing(flat, kind, first, target is None or bool(target.constant))
        return [] if first.terms else zeroing(target.plus(-rule.value(values)))
    assert target is not None
    if kind == ELEMENT and not first.terms:
        if not 0 <= first.constant < len(rule.items) - 1:
            raise Unsatisfiable
        return zeroing(rest_of(rule.items[1 + first.constant], values).minus(target))
    if all(var in values for item in rule.items for var, _ in item.terms):
        return zeroing(target.plus(-rule.value(values)))
    return []


def comparing(flat: FlatModel, kind: str, form: Form, holds: bool) -> list[tuple[int, int]]:
    if kind == AT_MOST:
        return pressed(flat, form if holds else form.negated())
    if (kind == EQUAL) == holds:
        return pressed(flat, form) + pressed(flat, form.times(-1)) + zeroing(form)
    if not form.terms and not form.constant:
        raise Unsatisfiable
    return []


def pressed(flat: FlatModel, form: Form) -> list[tuple[int, int]]:
    """What `form <= 0` leaves no room to move."""
    slack = -flat.extent(form)[0]
    if slack < 0:
        raise Unsatisfiable
    return [
        (var, (flat.low if k > 0 else flat.high)[var]) for var, k in form.terms if abs(k) > slack
    ]


def zeroing(form: Form) -> list[tuple[int, int]]:
    """The value of its one variable at which the form is 0."""
    if len(form.terms) > 1:
        return []
    if form.constant % form.factor if form.terms else form.constant:
        raise Unsatisfiable
    return [(var, -form.constant // factor) for var, factor in form.terms]
