"""Flags that say how times lie to one another, made when the search creeps: see search/tree/creep.

Once they are decided, a resource or a maximum is only edges, and needs no search over times.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from cadenza.constraints.activity import Activity
from cadenza.constraints.cumulative.overlaps import Overlaps
from cadenza.constraints.cumulative.users import largest_demand
from cadenza.kernel.literals import FALSE, TRUE

if TYPE_CHECKING:
    from cadenza.translate.builder import Sharing
    from cadenza.translate.translation import Translation

WHOLE = 32  # a resource with more users gets flags only for the busy ones, and for the longest
LONGEST = 4
MOST_PAIRS = 20_000
MOST_ITEMS = 100  # of a maximum


class Splits:
    def __init__(self, t: Translation) -> None:
        self.t = t
        self.rules: dict[int, tuple[Overlaps, dict[int, Activity]]] = {}  # by resource
        self.flags: dict[tuple[Activity, Activity], int] = {}
        self.maxima = list(t.maxima)
        self.curves = [rule for var, rules in t.curves.items() if not var & 1 for rule in rules]

    def split(self, busy: set[int]) -> None:
        """At the root: give flags to the rules that these unsigned variables take part in."""
        t = self.t
        for place, sharing in enumerate(t.sharings):
            t.store.spend(10 * len(sharing.activities))
            self.split_resource(place, sharing, busy)
        waiting, self.maxima = self.maxima, []
        for result, items in waiting:
            involved = result & ~1 in busy or any(var & ~1 in busy for var, _, _ in items)
            if involved and len(items) <= MOST_ITEMS:
                self.split_maximum(result, items)
            else:
                self.maxima.append((result, items))
        self.split_curves(busy)
        if t.problem.lagged_sums is not None:
            t.problem.lagged_sums.watch_new_guards()

    def split_curves(self, busy: set[int]) -> None:
        """A flag for each corner. Between two of them, the function is a linear term."""
        t, waiting, self.curves = self.t, self.curves, []
        for rule in waiting:
            involved = rule.argument & ~1 in busy or len(waiting) <= WHOLE
            if involved and len(corners := rule.corners(t.store, MOST_ITEMS + 1)) <= MOST_ITEMS:
                for corner in corners:
                    t.reaches(rule.argument, corner)
            else:
                self.curves.append(rule)

    def split_maximum(self, result: int, items: Sequence[tuple[int, int, int]]) -> None:
        """A flag for each item: it counts, and the result is no larger."""
        t, present = self.t, self.t.store.presence_of(result)
        flags = [t.new_flag() for _ in items]
        t.clause([present ^ 1, *flags])
        for flag, (var, offset, guard) in zip(flags, items, strict=True):
            t.clause([flag ^ 1, guard])
            t.clause([flag ^ 1, present])
            t.network.add_edge(result, var, -offset, flag)

    def split_resource(self, place: int, sharing: Sharing, busy: set[int]) -> None:
        users = sharing.activities
        chosen = [k for k, user in enumerate(users) if user.start in busy or user.end in busy]
        least = sharing.capacity if sharing.limit < 0 else self.t.store.min(sharing.limit)
        if not chosen or sum(largest_demand(self.t.store, user) for user in users) <= least:
            return
        longest = sorted(range(len(users)), key=lambda k: -users[k].duration)
        chosen += longest if len(users) <= WHOLE else longest[:LONGEST]
        if place not in self.rules:
            self.rules[place] = Overlaps(self.t.engine, sharing.capacity, sharing.limit), {}
        rule, members = self.rules[place]
        for k in chosen:
            if k not in members and len(self.flags) < 2 * MOST_PAIRS:
                pairs = [self.pair(sharing, old, users[k]) for old in members.values()]
                rule.join(users[k].demand, pairs, users[k].amount)
                members[k] = users[k]

    def pair(self, sharing: Sharing, a: Activity, b: Activity) -> tuple[int, int]:
        """A task that pauses leaves the resource to any other that does not pause with it."""
        if a.start == b.start:  # two modes of one task
            return FALSE, FALSE
        for one, other in (a, b), (b, a):
            if not sharing.held and one.calendar not in (None, sharing.calendar, other.calendar):
                return FALSE, FALSE
        a, b = a._replace(demand=1), b._replace(demand=1)
        return self.reaches(a, b), self.reaches(b, a)

    def reaches(self, a: Activity, b: Activity) -> int:
        """The flag "both are present, and `a` ends after `b` starts"."""
        if (a, b) in self.flags:
            return self.flags[a, b]
        t, both = self.t, self.t.all_of([a.presence, b.presence])
        flag = self.flags[a, b] = t.new_flag()
        t.clause([flag ^ 1, both])
        before = flag ^ 1 if both == TRUE else t.all_of([flag ^ 1, both])
        if a.end >= 0:
            t.network.add_edge(a.end, b.start, 0, before)
            t.network.add_edge(b.start, a.end, 1, flag)
        else:
            t.network.add_edge(a.start, b.start, a.duration, before, a.calendar)
            t.network.add_edge(b.start, a.start, 1 - a.duration, flag, a.calendar)
        return flag
