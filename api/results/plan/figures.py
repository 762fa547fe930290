"""The few numbers by which a plan is judged. One that a model gives no meaning to is left out."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction

from cadenza.results.data import ResultData, Status
from cadenza.results.plan.data import KeyFigure, Plan, is_machine

VERDICTS = {
    Status.OPTIMAL: "Proved to be the best plan",
    Status.FEASIBLE: "The best plan found",
    Status.INFEASIBLE: "No plan can meet all the rules",
    Status.UNKNOWN: "No plan was found in the time given",
}


def key_figures(plan: Plan, result: ResultData) -> list[KeyFigure]:
    aimless = plan.has_schedule and result.model.objective is None
    verdict = "A plan that meets all the rules" if aimless else VERDICTS[plan.status]
    shop = _of_the_shop(plan) if plan.has_schedule else ()
    return [KeyFigure("Status", "text", verdict, verdict), *shop, *_of_the_search(result)]


def _of_the_shop(plan: Plan) -> Iterator[KeyFigure]:
    def length(label: str, periods: int) -> KeyFigure:
        return KeyFigure(label, "length", periods, plan.clock.length_text(periods))

    if plan.clock.timeline is not None and plan.operations:
        start = plan.operations[0].start
        yield KeyFigure("Start", "moment", start, plan.clock.moment_text(start))
        yield KeyFigure("Finish", "moment", plan.end, plan.clock.moment_text(plan.end, True))
    yield length("Makespan", plan.end)
    yield _number("Operations", sum(not each.is_span for each in plan.operations))
    if left_out := sum(not task.members for task in plan.left_out):
        yield _number("Left out", left_out)
    if plan.orders:
        yield _number("Orders", len(plan.orders))
    if delays := [order.lateness for order in plan.orders if order.lateness is not None]:
        yield _number("Late orders", sum(map(bool, delays)))
        yield _share("On time", delays.count(0) / len(delays))
        yield length("Total lateness", sum(delays))
        yield length("Greatest lateness", max(delays))
        weighted = sum(each.weight * (each.lateness or 0) for each in plan.operations)
        if weighted != sum(delays) * plan.weight_scale:
            yield length("Weighted lateness", round(Fraction(weighted, plan.weight_scale)))
    if changes := [change for load in plan.loads for change in load.changes]:
        yield _number("Changeovers", len(changes))
        yield length("Changeover time", sum(change.length for change in changes))
    loads = [load for load in plan.loads if is_machine(load.resource)] or plan.loads
    if shares := [load.utilisation for load in loads if load.utilisation is not None]:
        yield _share("Average load", sum(shares) / len(shares))


def _of_the_search(result: ResultData) -> Iterator[KeyFigure]:
    if result.objective is not None:
        yield _number("Objective", result.objective)
    if result.bound is not None:
        yield _number("Bound", result.bound)
    yield KeyFigure("Search time", "seconds", result.seconds, f"{result.seconds:,.1f} s")


def _number(label: str, value: int) -> KeyFigure:
    return KeyFigure(label, "number", value, f"{value:,}")


def _share(label: str, value: float) -> KeyFigure:
    return KeyFigure(label, "share", value, percent(value))


def percent(share: float) -> str:
    """Only all is 100%, and only nothing is 0%."""
    whole = round(100 * share)
    return f"{max(1, min(whole, 99)) if 0 < share < 1 else whole}%"
