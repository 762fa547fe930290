"""The order that times alone prove: x is *surely before* y if y cannot end by x's latest start."""

from cython import longlong as i64

from cadenza.constraints.intervals import Intervals
from cadenza.kernel.containers import Vector


def cite_order(tasks: Intervals, first: i64, second: i64, or_with: bool) -> None:
    """The slack goes to the first, so that what is learnt moves it past the second in one jump.

    `or_with` is for intervals of length 0, which may meet.
    """
    end = tasks.ect_then(second)
    tasks.cite_lst(first, end - 1 + or_with)
    tasks.cite_ect(second, end)


def around_scope(tasks: Intervals, in_scope: Vector) -> list[list[int]]:
    """The fixed tasks far before those that can move, the tasks near them, and those far after.

    The far ones are in order, and end and begin with their neighbour among the near ones. There
    are no lists if a task is neither fixed nor in scope.
    """
    fixed, loose = [], []
    for i in range(tasks.count):
        if tasks.is_present(i) and tasks.est(i) >= tasks.lst(i):
            fixed.append((tasks.est(i), i))
        elif not tasks.is_absent(i):
            if not in_scope.data[tasks.start.data[i]]:
                return []
            loose.append((tasks.est(i), tasks.lst(i), i))
    fixed.sort()
    opens = min([est for est, _, _ in loose], default=0)
    closes = max([lst for _, lst, _ in loose], default=0)
    before = [task for time, task in fixed if time < opens]
    after = [task for time, task in fixed if time > closes]
    near = [task for time, task in fixed if opens <= time <= closes] + before[::-1][:1] + after[:1]
    return [before, near + [task for _, _, task in loose], after]
