"""Constraints on the values that expressions take together: `allowed` and `all_different`."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations, pairwise

from cadenza.constraints.activity import Activity
from cadenza.kernel.literals import FALSE, TRUE
from cadenza.model.constraints import AllDifferent, Allowed
from cadenza.translate.builder import Sharing, View
from cadenza.translate.translation import Translation

# Different items of such a range are also ordered in pairs, or else values are refuted one by one.
WIDE_RANGE, PAIRED_ITEMS = 1000, 100
# Items that have to compete for values get a flag for each, within these limits.
VALUES_PER_ITEM, VALUE_FLAGS = 4, 40_000


def post_allowed(t: Translation, constraint: Allowed, when: Sequence[int]) -> None:
    from cadenza.constraints.arithmetic.table import AllowedRows

    presences = [flag for form in constraint.items for flag in t.presences(form)]
    guard = t.all_of([*when, *presences])
    views = [t.view_of(*t.lowered(form), presences) for form in constraint.items]
    flags: list[dict[int, int]] = []  # by column and value
    rows = constraint.rows
    for place, (var, offset) in enumerate(views):
        t.store.spend(10 * len(rows))
        flags.append(
            {value: t.equals(var, value - offset) for value in sorted({row[place] for row in rows})}
        )
        rows = tuple([row for row in rows if flags[place][row[place]] != FALSE])
    if not rows:
        t.clause([guard ^ 1])
        return
    columns = list(zip(*rows, strict=True))
    for (var, offset), values in zip(views, columns, strict=True):
        keep_to(t, var, [value - offset for value in sorted(set(values))], guard)
    if len(columns) > 1:
        flagged = [map(own.__getitem__, values) for own, values in zip(flags, columns, strict=True)]
        AllowedRows(t.engine, list(zip(*flagged, strict=True)), guard)


def keep_to(t: Translation, var: int, values: Sequence[int], guard: int) -> None:
    """If the guard holds, the variable has one of these rising values."""
    t.bound(var, values[0], [guard])
    t.bound(var ^ 1, -values[-1], [guard])
    for below, above in pairwise(values):
        if above > below + 1:
            t.clause([guard ^ 1, t.store.presence_of(var) ^ 1], (var ^ 1, -below), (var, above))


def post_all_different(t: Translation, constraint: AllDifferent, when: Sequence[int]) -> None:
    """Different values are tasks of length 1 that do not overlap."""
    from cadenza.constraints.cumulative import post_cumulative
    from cadenza.constraints.unary import post_unary_rules

    activities, views, taken = [], [], {TRUE}
    for form in constraint.items:
        present = t.presences(form)
        terms, constant = t.lowered(form)
        var, offset = t.view_of(terms, constant, present)
        views.append((var, offset))
        if offset or var & 1 or var in taken:
            var = t.new_var(*t.extent(terms, constant))
            t.compare({**terms, var: -1}, constant, "==", present)
        taken.add(var)
        activities.append(Activity(var, 1, t.all_of([*when, *present])))
    wide = [a for a in activities if t.store.max(a.start) - t.store.min(a.start) > WIDE_RANGE]
    for a, b in combinations(wide if len(wide) <= PAIRED_ITEMS else (), 2):
        t.compare({a.start: 1, b.start: -1}, 0, "!=", [a.presence, b.presence])
    t.sharings.append(Sharing(activities, 1))
    post_cumulative(t.engine, activities, 1, ["timetable"])
    post_unary_rules(t.engine, activities, ["overload", "edge_finding"], None, True)
    if all(activity.presence == TRUE for activity in activities):
        post_value_flags(t, views)


def post_value_flags(t: Translation, views: Sequence[View]) -> None:
    """Bounds cannot say that a value inside a range is taken, or that only one item can take it."""
    ranges = [range(t.store.min(var) + k, t.store.max(var) + k + 1) for var, k in views]
    if sum(map(len, ranges)) > min(VALUE_FLAGS, VALUES_PER_ITEM * len(views) ** 2):
        return
    takers: dict[int, list[int]] = {}
    for (var, offset), values in zip(views, ranges, strict=True):
        for value in values:
            if (flag := t.equals(var, value - offset)) != FALSE:
                takers.setdefault(value, []).append(flag)
    for flags in takers.values():
        t.at_most_one(flags)
        if len(takers) == len(views):
            t.clause(flags)
