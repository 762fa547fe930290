"""The search's progress as the lines of a small SVG chart."""

from __future__ import annotations

from typing import NamedTuple

from cadenza.results.plan.data import Plan

LEFT, RIGHT, TOP, BOTTOM = 8, 392, 22, 142  # the plotting area, within a view box of 400 by 164


class Line(NamedTuple):
    name: str
    first: int
    last: int
    path: str


class Progress(NamedTuple):
    lines: list[Line]
    low: int
    high: int
    seconds: float


def progress_chart(plan: Plan) -> Progress | None:
    """None if there is no history, as for a result that was read from a file."""
    series = {
        "objective": [(at, value) for at, value, _ in plan.history if value is not None],
        "bound": [(at, value) for at, _, value in plan.history if value is not None],
    }
    if not series["objective"]:
        return None
    values = [value for points in series.values() for _, value in points]
    low, high = min(values), max(values)
    seconds = max(plan.seconds, plan.history[-1][0], 0.001)

    def path(points: list[tuple[float, int]]) -> str:
        # Rounded, so that there is one step for each pixel at most.
        steps = {
            round(LEFT + (RIGHT - LEFT) * at / seconds): round(
                BOTTOM - (BOTTOM - TOP) * (value - low) / max(1, high - low)
            )
            for at, value in points
        }
        x = next(iter(steps))
        y = round(BOTTOM - (BOTTOM - TOP) * (points[0][1] - low) / max(1, high - low))
        return f"M{x} {y}" + "".join(f"H{x}V{y}" for x, y in steps.items()) + f"H{RIGHT}"

    lines = [
        Line(name, points[0][1], points[-1][1], path(points))
        for name, points in series.items()
        if points
    ]
    return Progress(lines, low, high, seconds)
