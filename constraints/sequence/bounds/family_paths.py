"""The least time that changeovers take in a stretch that holds tasks of given kinds.

With few kinds it is the shortest path through them all, from Held and Karp's recursion over
subsets. With more, each kind but the first is entered once in its cheapest way.
"""

from collections import Counter
from collections.abc import Callable, Sequence

from cython import longlong as i64

from cadenza.constraints.sequence.detours import shorten
from cadenza.kernel.containers import Vector
from cadenza.kernel.literals import INFINITY

EXACT_KINDS = 12


class FamilyPaths:
    """`times[a][b]` lies between neighbours of kinds a and b. `add` tasks, and read `least`."""

    def __init__(self, times: Sequence[Sequence[int]]) -> None:
        count = self.count = len(times)
        # What every task of a kind pays is taken out, so that paths do not count it again.
        self.toll = Vector([min(column) for column in zip(*times, strict=True)])
        paths = Vector()
        for row in times:
            for kind in range(count):
                paths.push(row[kind] - self.toll.data[kind])
        shorten(paths, Vector([0] * count))
        self.entry = Vector([INFINITY if count > 1 else 0] * count)
        for before in range(count):
            for kind in range(count):
                if before != kind:
                    self.entry.data[kind] = min(
                        self.entry.data[kind], paths.data[before * count + kind]
                    )
        self.by_subset = Vector()
        if count <= EXACT_KINDS:
            self.solve_subsets(paths)
        self.seen = Vector([0] * count)
        self.round = 0
        self.clear()

    def solve_subsets(self, paths: Vector) -> None:
        count = self.count
        ending = Vector()  # by subset and the kind that is met last
        ending.resize(count << count, INFINITY)
        self.by_subset.resize(1 << count, INFINITY)
        self.by_subset.data[0] = 0
        for subset in range(1, 1 << count):
            for last in range(count):
                if not subset >> last & 1:
                    continue
                rest = subset ^ (1 << last)
                least = INFINITY if rest else -self.toll.data[last]
                for other in range(count):
                    via = ending.data[rest * count + other] + paths.data[other * count + last]
                    least = min(least, via)
                ending.data[subset * count + last] = least
                self.by_subset.data[subset] = min(self.by_subset.data[subset], least)

    def clear(self) -> None:
        self.round += 1
        self.subset = self.tolls = self.entries = self.dearest = 0

    def add(self, kind: i64) -> None:
        self.tolls += self.toll.data[kind]
        if self.by_subset.size:
            self.subset |= 1 << kind
        elif self.seen.data[kind] != self.round:
            self.seen.data[kind] = self.round
            self.entries += self.entry.data[kind]
            self.dearest = max(self.dearest, self.entry.data[kind] + self.toll.data[kind])

    def least(self) -> i64:
        if self.by_subset.size:
            return self.tolls + self.by_subset.data[self.subset]
        return self.tolls + self.entries - self.dearest


def paths_through(
    kinds: Sequence[int],
    time: Callable[[int, int], int],
    initial: int,
    never: int,
    batches: bool = False,
) -> tuple[FamilyPaths, dict[int, int]]:
    """For tasks of these kinds, with each kind's place. An initial kind has the last place.

    `never` is longer than any path. With `batches`, tasks of one kind may need nothing in between.
    """
    sizes = Counter(kinds)
    times = [[time(a, b) if a != b or sizes[a] > 1 else never for b in sizes] for a in sizes]
    for place in range(len(sizes) if batches else 0):
        times[place][place] = 0
    if initial:  # a kind of its own, which cannot be entered
        times = [[*row, never] for row in times] + [[*[time(initial, b) for b in sizes], 0]]
    return FamilyPaths(times), {kind: place for place, kind in enumerate(sizes)}
