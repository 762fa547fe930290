"""Steps, maxima and other functions of totals, where the result is a total again.

That needs an argument with one *subject*: a time, the distance between two, a peak, a measure, or
one task's choice. A form is *void* while an optional task that it mentions is absent.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce
from typing import NamedTuple

from cadenza.kernel.literals import INFINITY
from cadenza.search.local.curves import (
    bends,
    composed,
    extent,
    larger,
    last_fall,
    line,
    scaled,
    traced,
    value_at,
)
from cadenza.search.local.problem import Curve, Gap, Peak, Point, Task, Total
from cadenza.translate.local.totals.sizes import extents
from cadenza.translate.local.totals.sums import (
    Unsupported,
    constant,
    is_constant,
    is_of_choices,
    is_one_measure,
    is_one_peak,
)

NO_FLOOR = -INFINITY // 4


class Argument(NamedTuple):
    total: Total  # in which absent times count as 0
    needs: frozenset[int]  # the optional tasks, or spans if negative, without which it is void


class OfTime(NamedTuple):
    subject: tuple[Point, ...]  # one time, or two for their distance
    curve: Curve
    absent: int | None  # its value if a task of the subject is absent; None if it is void then


class Functions:
    def __init__(self, tasks: Sequence[Task], horizon: int) -> None:
        self.tasks, self.horizon = tasks, horizon

    def range(self, total: Total) -> tuple[int, int]:
        """Limits on its value in any plan."""
        lows, highs = zip(*extents(total, self.tasks, self.horizon), strict=True)
        return sum(lows), sum(highs)

    def applied(self, function: Curve, argument: Argument, void: int = 0) -> Total:
        total = argument.total
        if is_one_measure(total) and not argument.needs:
            [(measure, curve)] = total.measures.items()
            curve = composed(function, scaled(curve, 1, total.constant))
            return Total(0, {}, {}, measures={measure: curve})
        if is_of_choices(total):
            task, amounts = self.of_choice(argument)
            values = [void if amount is None else value_at(function, amount) for amount in amounts]
            return constant(values[0]) if task is None else Total(0, {task: values}, {})
        if total.peaks:
            peak = self.of_peak(argument)
            peak = peak._replace(curve=composed(function, peak.curve))
            if argument.needs and value_at(peak.curve, peak.empty) != void:
                peak = with_value_if_empty(peak, void)
            return Total(0, {}, {}, peaks=[peak])
        subject, curve, absent = self.of_time(argument)
        absent = void if absent is None else value_at(function, absent)
        return as_total(subject, composed(function, curve), absent)

    def largest(self, arguments: Sequence[Argument]) -> Total:
        """Of those that are not void, and 0 if all are."""
        fixed = [total.constant for total, needs in arguments if not needs and is_constant(total)]
        rest = [own for own in arguments if own.needs or not is_constant(own.total)]
        floor = max(fixed, default=None)
        if not rest:
            return constant(floor or 0)
        if len(rest) == 1:
            function = line(1) if floor is None else ((floor - 1, floor, 0), (floor, floor, 1))
            try:
                return self.applied(function, rest[0], floor or 0)
            except Unsupported:
                total, needs = rest[0]
                if needs or (floor is not None and self.range(total)[0] < floor):
                    raise
                return total
        choosers = {task for total, _ in rest for task in total.by_choice}
        if len(choosers) == 1 and all(is_of_choices(total) for total, _ in rest):
            tasks, rows = zip(*map(self.of_choice, rest), strict=True)
            if len(set(tasks)) > 1:
                raise Unsupported
            values = [most([floor, *column]) for column in zip(*rows, strict=True)]
            return Total(0, {tasks[0]: values}, {})
        if not any(total.peaks for total, _ in rest):
            subjects, curves, absents = zip(*map(self.of_time, rest), strict=True)
            if len(set(subjects)) == 1:
                curve = reduce(larger, curves if floor is None else (*curves, line(0, floor)))
                return as_total(subjects[0], curve, most([floor, *absents]))
        elif all(total.peaks and not needs for total, needs in rest):
            peaks = [self.of_peak(argument) for argument in rest]
            if len({(id(members), *limits) for members, *limits, _ in peaks}) == 1:
                curves = tuple([peak.curve for peak in peaks])
                curve = reduce(larger, curves if floor is None else (*curves, line(0, floor)))
                return Total(0, {}, {}, peaks=[peaks[0]._replace(curve=curve)])
        return self.joined(rest, floor)

    def joined(self, arguments: Sequence[Argument], floor: int | None) -> Total:
        """One peak for the largest of several subjects."""
        members: dict[Point, Curve] = {}
        for argument in arguments:
            own, least = self.members_of(argument)
            for point, curve in own:
                members[point] = larger(members[point], curve) if point in members else curve
            floor = floor if least is None else most([floor, least])
        if floor is not None and floor <= NO_FLOOR:
            raise Unsupported
        peak = Peak([*members.items()], NO_FLOOR if floor is None else floor, floor or 0, line(1))
        return Total(0, {}, {}, peaks=[peak])

    def members_of(self, argument: Argument) -> tuple[list[tuple[Point, Curve]], int | None]:
        """Members whose largest it is, along with a value that always counts, if there is one."""
        if argument.total.peaks:
            members, floor, empty, curve = self.of_peak(argument)
            always = any(not self.tasks[point >> 1].optional for point, _ in members)
            if last_fall(curve) > -INFINITY or not (always or argument.needs or floor == empty):
                raise Unsupported
            own = [(point, composed(curve, inner)) for point, inner in members]
            return own, None if floor == NO_FLOOR else value_at(curve, floor)
        subject, curve, absent = self.of_time(argument)
        if not self.tasks[subject[0] >> 1].optional:
            absent = None
        if len(subject) > 1 or (absent is not None and extent(curve, 0, self.horizon)[0] < absent):
            raise Unsupported
        return [(subject[0], curve)], absent

    def of_choice(self, argument: Argument) -> tuple[int | None, list[int | None]]:
        """Its task, and its value by choice."""
        total, needs = argument
        if len({*total.by_choice, *needs}) > 1 or min(needs, default=0) < 0:
            raise Unsupported
        for task, amounts in total.by_choice.items():
            values: list[int | None] = [total.constant + amount for amount in amounts]
            return task, [*values[:-1], None] if needs else values
        if needs:
            raise Unsupported
        return None, [total.constant]

    def of_peak(self, argument: Argument) -> Peak:
        """With the constant in its curve. It may be void only where it is empty."""
        total, needs = argument
        if not is_one_peak(total):
            raise Unsupported
        if (
            len(needs) > 1
            or max(needs, default=-1) >= 0
            or (needs and total.peaks[0].floor != NO_FLOOR)
        ):
            raise Unsupported
        return total.peaks[0]._replace(curve=scaled(total.peaks[0].curve, 1, total.constant))

    def of_time(self, argument: Argument) -> OfTime:
        total, needs = argument
        subject, curve = self.subject_of(total, needs)
        present = absent = total.constant
        for task, amounts in total.by_choice.items():
            if (task, task) != (subject[0] >> 1, subject[-1] >> 1) or len(set(amounts[:-1])) > 1:
                raise Unsupported
            present, absent = present + amounts[0], absent + amounts[-1]
        optional = {point >> 1 for point in subject if self.tasks[point >> 1].optional}
        if needs and needs != optional:
            raise Unsupported
        return OfTime(subject, scaled(curve, 1, present), None if needs else absent)

    def subject_of(self, total: Total, needs: frozenset[int]) -> tuple[tuple[Point, ...], Curve]:
        if total.by_mode or total.measures:
            raise Unsupported
        if len(total.gaps) == 1 and not total.curves:
            first, second, curve = total.gaps[0]
            return (first, second), curve
        if not total.gaps and len(total.curves) == 1:
            [(point, curve)] = total.curves.items()
            return (point,), curve
        if not total.gaps and len(total.curves) == 2:
            (first, one), (second, other) = sorted(total.curves.items())
            there = all(p >> 1 in needs or not self.tasks[p >> 1].optional for p in (first, second))
            (_, _, first_slope), (_, _, slope) = one[0], other[0]
            if there and len(one) == len(other) == 1 and first_slope == -slope:
                return (first, second), line(slope, value_at(one, 0) + value_at(other, 0))
        if not (total.gaps or total.curves) and len(total.by_choice) == 1:
            return (2 * min(total.by_choice),), line(0)
        raise Unsupported


def most(values: Sequence[int | None]) -> int:
    return max((value for value in values if value is not None), default=0)


def with_value_if_empty(span: Peak, value: int) -> Peak:
    """While it is empty, its level is one that no start or end of a span can give it."""
    empty = -1 if span.members[0][0] & 1 else 1
    places = [*bends(span.curve), empty, empty + 1]
    curve = traced(lambda x: value if x == empty else value_at(span.curve, x), places)
    return span._replace(empty=empty, curve=curve)


def as_total(subject: tuple[Point, ...], curve: Curve, absent: int) -> Total:
    curve = scaled(curve, 1, -absent) if absent else curve
    if len(subject) == 1:
        return Total(absent, {}, {subject[0]: curve})
    return Total(absent, {}, {}, gaps=[Gap(subject[0], subject[1], curve)])
