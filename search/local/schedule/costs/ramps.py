"""Slopes for costs that jump, such as a penalty for being late however late.

A near miss is made to look cheaper than a wide one, so that small steps lead towards being on time.
"""

from functools import reduce

from cadenza.search.local.curves import added, jumps
from cadenza.search.local.problem import Curve, Problem, Total

FINENESS = 1 << 16  # of a ramp's values against the cost's, since slopes are whole numbers
NEAR, FAR = 2, 15  # typical durations past a jump at which half, and then all, of it is paid
LARGEST = 1 << 40  # sum of jumps


def ramps(problem: Problem, typical: int) -> Total:
    """What to add to the cost, times FINENESS, for each rise by a jump to be a gradual one."""
    cost = problem.cost
    curves = [*cost.curves.values(), *[peak.curve for peak in cost.peaks]]
    steps = {curve: sharp_rises(curve) for curve in curves}
    if sum(rise for curve in curves for _, rise in steps[curve]) > LARGEST:
        return Total(0, {}, {})
    made = {
        curve: reduce(added, [ramp(since, rise, typical) for since, rise in own])
        for curve, own in steps.items()
        if 0 < len(own) <= 8
    }
    peaks = [peak._replace(curve=made[peak.curve]) for peak in cost.peaks if peak.curve in made]
    return Total(
        0, {}, {at: made[own] for at, own in cost.curves.items() if own in made}, (), peaks
    )


def sharp_rises(curve: Curve) -> list[tuple[int, int]]:
    steepest = max([abs(slope) for _, _, slope in curve])
    return [(since, rise) for since, rise in jumps(curve) if rise > steepest]


def ramp(since: int, rise: int, typical: int) -> Curve:
    near, far, half = NEAR * typical, FAR * typical, FINENESS * rise // 2
    return (
        (since - 1, 0, 0),
        (since, -2 * half, half // near),
        (since + near, -half, half // (far - near)),
        (since + far, 0, 0),
    )
