"""The kernel's Θ-tree and Θ-Λ-tree (Vilím 2008, §3.2 and §3.6), with every argument checked."""

from typing import Any, SupportsIndex

import cython
from cython import longlong as i64

from cadenza.constraints.unary.constants import NEVER
from cadenza.errors import ModelError, flag, integer
from cadenza.kernel.containers import Vector
from cadenza.kernel.literals import INFINITY

if not cython.compiled:
    from cadenza.constraints.unary.filters.theta_lambda_tree import (
        ThetaLambdaTree as KernelThetaLambdaTree,
    )
    from cadenza.constraints.unary.filters.theta_tree import ThetaTree as KernelThetaTree

MAX_LEAVES = 10_000_000


def number(value: Any, what: str, low: i64, high: i64) -> i64:
    """As `integer`, and quicker for a plain one."""
    if type(value) is int:
        try:
            plain: i64 = value
            if low <= plain <= high:
                return plain
        except OverflowError:
            pass
    return integer(value, what, low, high)


class Leaves:
    """What a tree holds. The kernel trusts its caller, so nothing reaches it but through here."""

    def __init__(self, size: SupportsIndex) -> None:
        count = number(size, "the size of a tree", 0, MAX_LEAVES)
        self._size = self._total = 0  # it has no leaves until all else is in place
        self._starts, self._durations, self._grays = Vector(), Vector(), Vector()
        self._starts.resize(count, NEVER)
        self._durations.resize(count, 0)
        self._grays.resize(count, 0)

    def remove(self, leaf: SupportsIndex) -> None:
        """Empty a leaf, if it is not empty already."""
        self._write(self._place(leaf), NEVER, 0, False)

    def _place(self, leaf: Any) -> i64:
        place = leaf if type(leaf) is int else integer(leaf, "a leaf", -INFINITY, INFINITY)
        if not 0 <= place < self._size:
            raise IndexError(f"there is no leaf {place} in a tree of size {self._size}")
        return place

    def _fill(self, leaf: Any, est: Any, duration: Any, gray: bool) -> None:
        start = number(est, "the earliest start", -INFINITY, INFINITY)
        length = number(duration, "the duration", 0, INFINITY)
        place = self._place(leaf)  # last, since an argument's __index__ may change the tree
        if self._total - self._durations.data[place] + length > INFINITY:
            raise ModelError(f"the durations in a tree must add up to at most {INFINITY:_}")
        self._write(place, start, length, gray)

    def _write(self, leaf: i64, est: i64, duration: i64, gray: bool) -> None:
        self._total += duration - self._durations.data[leaf]
        self._starts.data[leaf], self._durations.data[leaf] = est, duration
        self._grays.data[leaf] = gray
        self._update(leaf)

    def _update(self, leaf: i64) -> None:
        raise NotImplementedError

    def __reduce__(self) -> Any:
        filled = []
        for leaf in range(self._size):
            if self._starts.data[leaf] != NEVER:
                est, duration = self._starts.data[leaf], self._durations.data[leaf]
                filled.append((leaf, est, duration, self._grays.data[leaf]))
        return restored, (type(self), self._size), (filled, getattr(self, "__dict__", None))

    def __setstate__(self, state: Any) -> None:
        filled, attributes = state
        for leaf, est, duration, gray in filled:
            self._fill(leaf, est, duration, gray)
        for name, value in (attributes or {}).items():  # those of a subclass
            vars(self).setdefault(name, value)


class ThetaTree(Leaves):
    """The earliest completion time of a changing set of tasks, at O(log size) for each change.

    Number the tasks from 0 in order of earliest start: the tree does them in that order.
    """

    def __init__(self, size: SupportsIndex) -> None:
        Leaves.__init__(self, size)
        self._tree = KernelThetaTree(self._starts.size)
        self._size = self._starts.size

    def insert(self, leaf: SupportsIndex, est: SupportsIndex, duration: SupportsIndex) -> None:
        """Put a task in a leaf, in place of any that is there."""
        self._fill(leaf, est, duration, False)

    @property
    def ect(self) -> int:
        """When all of its tasks can be complete. If it is empty, an integer below every time."""
        return self._tree.ect() if self._size else NEVER

    def _update(self, leaf: i64) -> None:
        self._tree.insert(leaf, self._starts.data[leaf], self._durations.data[leaf])


class ThetaLambdaTree(Leaves):
    """A Θ-tree of white tasks that also knows the most that any one gray task would add."""

    def __init__(self, size: SupportsIndex) -> None:
        Leaves.__init__(self, size)
        self._tree = KernelThetaLambdaTree(self._starts.size)
        self._size = self._starts.size

    def insert(
        self, leaf: SupportsIndex, est: SupportsIndex, duration: SupportsIndex, gray: object = False
    ) -> None:
        """Put a task in a leaf, in place of any that is there. This also changes its colour."""
        self._fill(leaf, est, duration, gray is True or (gray is not False and flag(gray, "gray")))

    @property
    def ect(self) -> int:
        """When the white tasks can be complete. With none, an integer below every time."""
        return self._tree.ect() if self._size else NEVER

    @property
    def gray_ect(self) -> int:
        """The largest `ect` that turning at most one gray task white would give."""
        return self._tree.gray_ect() if self._size else NEVER

    @property
    def responsible(self) -> int | None:
        """The gray leaf behind `gray_ect`, or None if that is no later than `ect`."""
        if self._size == 0 or self._tree.gray_ect() == self._tree.ect():
            return None
        return self._tree.responsible()

    def _update(self, leaf: i64) -> None:
        est, duration = self._starts.data[leaf], self._durations.data[leaf]
        self._tree.insert(leaf, est, duration, self._grays.data[leaf] != 0)


def restored(kind: Any, size: int) -> Any:
    """An empty tree for a copy. A subclass's own `__init__` may take other arguments."""
    tree = kind.__new__(kind)
    (ThetaTree if isinstance(tree, ThetaTree) else ThetaLambdaTree).__init__(tree, size)
    return tree
