"""How large a total can get."""

from __future__ import annotations

from collections.abc import Sequence
from math import prod

from cadenza.search.local.curves import extent
from cadenza.search.local.problem import Curve, Nested, Point, Task, Total


def extents(total: Total, tasks: Sequence[Task], latest: int) -> list[tuple[int, int]]:
    """The least and greatest value of each part, while no time passes `latest`."""

    def or_absent(low: int, high: int, *points: Point) -> tuple[int, int]:
        optional = any(tasks[point >> 1].optional for point in points)
        return (min(low, 0), max(high, 0)) if optional else (low, high)

    parts = [(total.constant, total.constant)]
    parts += [(min(amounts), max(amounts)) for amounts in total.by_choice.values()]
    parts += [or_absent(*extent(curve, 0, latest), point) for point, curve in total.curves.items()]
    parts += [or_absent(*extent(curve, -latest, latest), a, b) for a, b, curve in total.gaps]
    for members, floor, empty, curve in total.peaks:
        heights = [extent(own, 0, latest) for own in {own for _, own in members}]
        low, high = min(heights)[0], max(high for _, high in heights)
        parts.append(extent(curve, min(empty, max(floor, low)), max(empty, floor, high)))
    by_point: dict[Point, list[tuple[int, int]]] = {}
    for (point, _), curve in total.by_mode.items():
        by_point.setdefault(point, [(0, 0)]).append(extent(curve, 0, latest))
    parts += [(min(own)[0], max(high for _, high in own)) for own in by_point.values()]
    for measure, curve in total.measures.items():
        least = measure.least if isinstance(measure, Nested) else 0
        parts.append(extent(curve, least, measure.most))
    return parts


def magnitude(total: Total, latest: int) -> int:
    """No number that is met in working it out is larger, while no time passes `latest`."""

    def size(curve: Curve, reach: int) -> int:
        if len(curve) > 16:  # such as a tariff, for which this is several times as fast
            at, value, slope = [max(map(abs, column)) for column in zip(*curve, strict=True)]
            curve = ((at, value, slope),)
        return max(
            [abs(at) + abs(value) + abs(slope) * (reach + abs(at)) for at, value, slope in curve]
        )

    most = abs(total.constant) + sum([max(map(abs, own)) for own in total.by_choice.values()])
    most += sum([size(curve, latest) for curve in total.curves.values()])
    most += sum([size(gap.curve, latest) for gap in total.gaps])
    most += sum([size(curve, latest) for curve in total.by_mode.values()])
    for measure, curve in total.measures.items():
        height = measure.most
        if isinstance(measure, Nested):
            sizes = [magnitude(part, latest) for part in measure.parts]
            height = max(*sizes, prod(sizes) if measure.is_product else 0)
        most += height + size(curve, height)
    for members, floor, empty, curve in total.peaks:
        height = max(floor, abs(empty), *[size(own, latest) for own in {own for _, own in members}])
        most += height + size(curve, height)
    return most
