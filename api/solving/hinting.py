"""Starts the local search from a hint."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from cadenza.results.checker import check
from cadenza.results.data import ResultData, Status
from cadenza.search.board import NO_SOLUTION
from cadenza.translate.local import minimised
from cadenza.translate.local.hints import hinted_plan, keeps_variables

if TYPE_CHECKING:
    from cadenza.results.hint import Hint
    from cadenza.search.local.method import Improving
    from cadenza.search.local.problem import Plan
    from cadenza.solving.local import LocalSide
    from cadenza.translate.local import LocalTranslation


def start_from(hint: Hint, side: LocalSide, methods: Sequence[Improving]) -> bool:
    """Whether it could. A hint that is a solution as it stands goes to the board first."""
    local, board = side.translation, side.board
    plan, is_taken = hinted_plan(local, hint), False
    for method in methods:
        if method.rival is not None and not hasattr(method.search, "suggest"):
            method.due += 1  # so that the first plan comes from the hint
    for method in methods:
        if hasattr(method.search, "suggest"):
            method.search.suggest(plan)
            is_taken = True
            if hint.is_kept and method.search.best < NO_SOLUTION:
                return True
    if not keeps_variables(local, plan, hint):
        return False
    is_whole = local.is_whole and all(
        task.name in hint.tasks or task.optional or task.members for task in local.data.tasks
    )
    if is_whole and board.solution is None and (cost := cost_if_valid(local, plan)) is not None:
        board.offer_plan(plan, cost)
        return True
    return is_taken


def cost_if_valid(local: LocalTranslation, plan: Plan) -> int | None:
    if max(plan.ends, default=0) > local.horizon:
        return None
    data = local.data
    result = ResultData(data, Status.FEASIBLE, local.values(plan))
    cost = result.schedule().total(minimised(data))
    result.objective = data.as_stated(cost)
    local.on_pulse()
    return None if check(data, result) else cost
