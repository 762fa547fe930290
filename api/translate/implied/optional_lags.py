"""Lags between optional tasks, restated for an objective in which absent times count as 0.

Among tasks that are present together, `u + d <= v` gives `u + d * present <= v` for the times that
count as 0. That holds before their presence is decided.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from cadenza.kernel.literals import TRUE
from cadenza.model.constraints import LinearConstraint
from cadenza.model.definitions import Present
from cadenza.translate.builder import summed

if TYPE_CHECKING:
    from cadenza.translate.translation import Translation


def post_optional_lags(t: Translation) -> None:
    terms, store = set(t.problem.better_low), t.store
    copies = dict(t.zeroed_copies)
    if not any(copy ^ 1 in terms for copy, _ in copies.values()):
        return
    group_of = presence_groups(t)

    def group(var: int) -> int:
        return group_of.get(store.presence_of(var), store.presence_of(var))

    early, late = (
        {group(var) for (var, _), (copy, _) in copies.items() if copy ^ side in terms}
        for side in (0, 1)
    )
    mixed = (early & late) - {TRUE}
    lags = [
        ((source, 0), (target, 0), weight)
        for source, target, weight, calendar in t.edges
        if group(source) == group(target) in mixed
        and not (source | target) & 1
        and (calendar is None or weight > 0)
    ]
    for var, offset in copies:
        if offset and group(var) in mixed:
            lags += [((var, 0), (var, offset), offset), ((var, offset), (var, 0), -offset)]
    for first, second, weight in lags:
        present = group(first[0])
        parts = [(t.or_zero(first), 1), (t.or_zero(second), -1), ((present, present & 1), weight)]
        t.at_most(*summed(parts))


def presence_groups(t: Translation) -> dict[int, int]:
    """By presence flag: one flag for all that the model sets equal to it."""
    leader: dict[int, int] = {}

    def find(flag: int) -> int:
        while (above := leader.setdefault(flag, flag)) != flag:
            leader[flag] = flag = leader[above]
        return flag

    for rule in t.data.constraints:
        if isinstance(rule, LinearConstraint) and rule.op == "==" and not rule.only_if:
            terms = rule.form.terms
            is_tie = len(terms) == 2 and terms[0][1] == -terms[1][1] and not rule.form.constant
            if is_tie and all(isinstance(var.definition, Present) for var, _ in terms):
                a, b = (find(t.var(var)) for var, _ in terms)
                leader[max(a, b)] = min(a, b)
    for task in t.data.tasks:
        members = {find(t.flag(member.present)) for member in task.members}
        if len(members) == 1:
            a, b = members.pop(), find(t.flag(task.present))
            leader[max(a, b)] = min(a, b)
    return {flag: find(flag) for flag in list(leader)}
