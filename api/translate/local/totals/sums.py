"""Arithmetic on totals: the numbers that a schedule decides."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import TypeVar

from cadenza.search.local.curves import added, scaled
from cadenza.search.local.problem import Curve, Gap, Measure, Peak, Point, Total

Key = TypeVar("Key")


class Unsupported(Exception):
    """The local search cannot hold this part of the model, so it is left to the engine."""


def constant(value: int) -> Total:
    return Total(value, {}, {})


def is_constant(total: Total) -> bool:
    return not total.by_choice and is_of_choices(total)


def is_of_choices(total: Total) -> bool:
    """Whether the tasks' choices decide it, whatever their times."""
    return not (total.curves or total.gaps or total.peaks or total.by_mode or total.measures)


def is_one_peak(total: Total) -> bool:
    """Apart from its constant."""
    others = total.by_choice or total.curves or total.gaps or total.by_mode or total.measures
    return len(total.peaks) == 1 and not others


def is_one_measure(total: Total) -> bool:
    """Apart from its constant."""
    others = total.by_choice or total.curves or total.gaps or total.by_mode or total.peaks
    return len(total.measures) == 1 and not others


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
