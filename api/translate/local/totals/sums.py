"""Arithmetic on totals: the numbers that a schedule decides."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from math import prod
from typing import TypeVar

from cadenza.search.local.curves import added, extent, scaled, value_at
from cadenza.search.local.problem import Curve, Gap, Measure, Nested, Peak, Plan, Point, Task, Total
from cadenza.translate.local.totals.readings import reading

Key = TypeVar("Key")


class Unsupported(Exception):
    """The local search cannot hold this part of the model, so it is left to the engine."""


def constant(value: int) -> Total:
    return Total(value, {}, {})


def summed(parts: Iterable[tuple[Total, int]], offset: int = 0) -> Total:
    """The totals times their factors, plus the offset."""
    by_choice: dict[int, list[int]] = {}
    curves: dict[Point, Curve] = {}
    gaps: dict[tuple[Point, Point], Gap] = {}
    peaks: dict[tuple[int, int, int], Peak] = {}  # those of one variable share their members
    by_mode: dict[tuple[Point, int], Curve] = {}
    measures: dict[Measure, Curve] = {}
    for total, factor in parts:
        offset += factor * total.constant
        for task, amounts in total.by_choice.items():
            before = by_choice.get(task) or [0] * len(amounts)
            by_choice[task] = [a + factor * b for a, b in zip(before, amounts, strict=True)]
        add_curves(curves, total.curves, factor)
        if total.by_mode or total.measures:
            add_curves(by_mode, total.by_mode, factor)
            add_curves(measures, total.measures, factor)
        for first, second, curve in total.gaps:
            own, same = scaled(curve, factor), gaps.get((first, second))
            gaps[first, second] = Gap(first, second, added(same.curve, own) if same else own)
        for peak in total.peaks:
            own, key = scaled(peak.curve, factor), (id(peak.members), peak.floor, peak.empty)
            peaks[key] = peak._replace(curve=added(peaks[key].curve, own) if key in peaks else own)
    return Total(offset, by_choice, curves, [*gaps.values()], [*peaks.values()], by_mode, measures)


def add_curves(curves: dict[Key, Curve], more: Mapping[Key, Curve], factor: int) -> None:
    for key, curve in more.items():
        own = curve if factor == 1 else scaled(curve, factor)
        curves[key] = added(curves[key], own) if key in curves else own


def value_in(total: Total, plan: Plan, tasks: Sequence[Task]) -> int:
    def time(point: Point) -> int | None:
        present = plan.choices[point >> 1] < len(tasks[point >> 1].modes)
        return plan[point & 1][point >> 1] if present else None

    def values(members: Iterable[tuple[Point, Curve]]) -> list[int]:
        return [value_at(curve, at) for point, curve in members if (at := time(point)) is not None]

    value = total.constant + sum(values(total.curves.items()))
    value += sum(amounts[plan.choices[task]] for task, amounts in total.by_choice.items())
    for first, second, curve in total.gaps:
        begin, end = time(first), time(second)
        value += 0 if begin is None or end is None else value_at(curve, end - begin)
    for members, floor, empty, curve in total.peaks:
        heights = values(members)
        value += value_at(curve, max(floor, *heights) if heights else empty)
    value += sum(
        values(
            [
                (at, own)
                for (at, mode), own in total.by_mode.items()
                if plan.choices[at >> 1] == mode
            ]
        )
    )
    for measure, curve in total.measures.items():
        if isinstance(measure, Nested):
            parts = [value_in(part, plan, tasks) for part in measure.parts]
            value += value_at(curve, prod(parts) if measure.is_product else max(parts))
        else:
            value += value_at(curve, reading(measure, plan, tasks))
    return value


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
        parts.append(
            extent(curve, measure.least if isinstance(measure, Nested) else 0, measure.most)
        )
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
