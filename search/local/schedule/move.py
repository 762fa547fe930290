"""A change to the list: some tasks get a new place, and perhaps a new mode."""

from cython import longlong as i64

from cadenza.kernel.containers import Vector
from cadenza.search.local.schedule.arrays import filled


class Move:
    """A task goes just before the one that is now at its `target`. `tie` orders equal targets."""

    def __init__(self, count: i64) -> None:
        self.tasks = Vector()
        self.target = filled(count + 2, -1)  # -1 for a task that stays
        self.tie, self.old_mode, self.old_hold = (
            filled(count, 0),
            filled(count, 0),
            filled(count, 0),
        )
        self.old_batch = filled(count, 0)

    def clear(self) -> None:
        while self.tasks.size:
            self.target.data[self.tasks.pop()] = -1

    def precedes(self, first: i64, second: i64, position: Vector) -> bool:
        """Whether one task comes before the other after the move."""
        one, other = self.target.data[first], self.target.data[second]
        if one < 0:
            return position.data[first] < (position.data[second] if other < 0 else other)
        if other < 0:
            return one <= position.data[second]
        if one != other:
            return one < other
        one, other = self.tie.data[first], self.tie.data[second]
        return one < other or (one == other and first < second)

    def sort(self, position: Vector) -> None:
        tasks = self.tasks.data
        for k in range(1, self.tasks.size):
            task, at = tasks[k], k
            while at and self.precedes(task, tasks[at - 1], position):
                tasks[at] = tasks[at - 1]
                at -= 1
            tasks[at] = task
