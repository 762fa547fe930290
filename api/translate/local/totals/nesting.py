"""Functions of any totals at all, as nested measures.

Those tell the search less than a curve of one subject does, so they are the last resort.
"""

from __future__ import annotations

from collections.abc import Sequence, Sized

from cadenza.search.local.curves import line, scaled
from cadenza.search.local.problem import Curve, Nested, Total
from cadenza.translate.local.totals.functions import Argument, Functions
from cadenza.translate.local.totals.sums import Unsupported, summed

MOST_TERMS = 300_000  # in all the nested measures of a model, each time that one is used
LARGEST = 1 << 50  # value of one
IS_ZERO: Curve = ((0, 1, 0), (1, 0, 0))  # of a count
IS_SOME: Curve = ((0, 0, 0), (1, 1, 0))


class Nesting(Functions):
    room = MOST_TERMS

    def applied(self, function: Curve, argument: Argument, void: int = 0) -> Total:
        try:
            return super().applied(function, argument, void)
        except Unsupported:
            value = self.nested([argument.total], scaled(function, 1, -void))
            return summed([(self.unless_void(value, argument.needs), 1)], void)

    def largest(self, arguments: Sequence[Argument]) -> Total:
        try:
            return super().largest(arguments)
        except Unsupported:
            lows, highs = zip(*[self.range(total) for total, _ in arguments], strict=True)
            if (min(lows), max(highs)) == (0, 1) and not any(needs for _, needs in arguments):
                return self.nested([summed([(total, 1) for total, _ in arguments])], IS_SOME)
            drop = min(lows) - max(highs)  # for each absent task, so that a void one is no larger
            parts = [
                summed([(own.total, 1), (self.absences(own.needs), drop)]) for own in arguments
            ]
            largest = self.nested(parts)
            if not all(needs for _, needs in arguments):
                return largest
            valid = summed([(self.is_zero(self.absences(needs)), 1) for _, needs in arguments])
            return self.nested([self.nested([valid], IS_SOME), largest], is_product=True)

    def product(self, left: Argument, right: Argument) -> Total:
        value = self.nested([left.total, right.total], is_product=True)
        return self.unless_void(value, left.needs | right.needs)

    def unless_void(self, total: Total, needs: frozenset[int]) -> Total:
        if not needs:
            return total
        return self.nested([self.is_zero(self.absences(needs)), total], is_product=True)

    def is_zero(self, count: Total) -> Total:
        return self.applied(IS_ZERO, Argument(count, frozenset()))

    def absences(self, needs: frozenset[int]) -> Total:
        if min(needs, default=0) < 0:
            raise Unsupported
        return Total(
            0, {task: [0] * len(self.tasks[task].modes) + [1] for task in sorted(needs)}, {}
        )

    def nested(
        self, parts: Sequence[Total], curve: Curve | None = None, is_product: bool = False
    ) -> Total:
        size = sum(map(size_of, parts))
        self.room -= size
        if self.room < 0:
            raise Unsupported
        ranges = [self.range(part) for part in parts]
        if is_product:
            corners = [one * other for one in ranges[0] for other in ranges[1]]
            least, most = min(corners), max(corners)
        else:
            least, most = map(max, zip(*ranges, strict=True))
        if max(-least, most) > LARGEST:
            raise Unsupported
        return Total(
            0, {}, {}, measures={Nested(parts, is_product, least, most, size): curve or line(1)}
        )


def size_of(total: Total) -> int:
    inner = [own.size for own in total.measures if isinstance(own, Nested)]
    members = [len(peak.members) for peak in total.peaks]
    own: list[Sized] = [total.by_choice, total.curves, total.gaps, total.by_mode, total.measures]
    return 1 + sum(map(len, own)) + sum(inner) + sum(members)
