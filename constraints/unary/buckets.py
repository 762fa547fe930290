"""Sorting for long resources, in linear time when the times are spread about evenly.

Dealing the activities into buckets by time leaves little for the exact sort that follows.
"""

from cython import longlong as i64

from cadenza.kernel.containers import Vector
from cadenza.kernel.sorting import Order

LONG = 200  # below this, the order kept from the last call is a good enough start


class Buckets:
    def __init__(self, count: i64) -> None:
        self.fronts = Vector([0] * (count + 1))  # by bucket: the place of its next item
        self.dealt = Vector([0] * count)

    def sort(self, order: Order, keys: Vector) -> None:
        if order.items.size >= LONG:
            self.deal(order.items, keys)
        order.sort(keys)

    def deal(self, items: Vector, keys: Vector) -> None:
        """A stable counting sort on the leading bits of the keys."""
        count, key, fronts = items.size, keys.data, self.fronts.data
        least = most = key[0]
        for i in range(count):
            least, most = min(least, key[i]), max(most, key[i])
            fronts[i] = 0
        shift: i64 = 0
        while (most - least) >> shift >= count:
            shift += 1
        for i in range(count):
            fronts[((key[i] - least) >> shift) + 1] += 1
        for bucket in range(1, count):
            fronts[bucket] += fronts[bucket - 1]
        fronts[count] = 0
        for place in range(count):
            bucket = (key[items.data[place]] - least) >> shift
            self.dealt.data[fronts[bucket]] = items.data[place]
            fronts[bucket] += 1
        items.copy_from(self.dealt)
