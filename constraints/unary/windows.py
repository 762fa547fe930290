"""The time windows of a resource's activities, seen forwards or in the mirror.

A rule is written for one view and run on both. All rules of a resource share the two views, so
the bounds are copied and sorted only when they have changed. A rule reads this copy and writes to
the store: no bound moves under it during a pass.
"""

from collections.abc import Sequence

from cython import longlong as i64

from cadenza.constraints.activity import Activity
from cadenza.constraints.unary.buckets import Buckets
from cadenza.constraints.unary.constants import ABSENT, NEVER, PRESENT
from cadenza.kernel.containers import Vector
from cadenza.kernel.literals import FALSE, INFINITY
from cadenza.kernel.sorting import Order
from cadenza.kernel.store import Store


class Windows:
    def __init__(self, store: Store, activities: Sequence[Activity], side: i64) -> None:
        self.store, self.side, self.count = store, side, len(activities)
        self.mirror: Windows = self
        # An activity starts at its variable less its shift. In the mirror that is minus its end.
        self.start = Vector([store.checked(activity.start) ^ side for activity in activities])
        self.shift = Vector([side * activity.duration for activity in activities])
        self.duration = Vector([activity.duration for activity in activities])
        self.presence = Vector([store.checked(activity.presence) for activity in activities])
        self.arcs = Vector()  # if known, at i * count + j: the flag "i does not precede j"
        blank = [NEVER] * self.count
        self.status = Vector(blank)
        self.est, self.ect = Vector(blank), Vector(blank)
        self.lst, self.lct = Vector(blank), Vector(blank)
        self.reach = Vector(blank)
        self.est_order, self.ect_order = Order(self.count), Order(self.count)
        self.buckets = Buckets(self.count)
        # The activities that are not absent, valid after the `sort_by` method of the same name.
        self.by_est, self.by_ect = Vector(blank), Vector(blank)
        self.by_lst, self.by_lct = Vector(blank), Vector(blank)
        self.expire()

    # Reading the present.

    def refresh(self) -> None:
        """Copy the bounds from the store into both views."""
        low, status, presence = self.store.low.data, self.status.data, self.presence.data
        start, shift, duration = self.start.data, self.shift.data, self.duration.data
        for i in range(self.count):
            flag = presence[i]
            now = low[flag] - low[flag ^ 1] + 2 * (flag & 1) - 1  # absent, undecided or present
            if now != status[i]:
                status[i] = now
                self.expire()
                self.mirror.expire()
            elif now == ABSENT:
                continue
            est, lst = low[start[i]] - shift[i], -low[start[i] ^ 1] - shift[i]
            if est != self.est.data[i]:
                self.est.data[i], self.ect.data[i] = est, est + duration[i]
                self.mirror.lct.data[i], self.mirror.lst.data[i] = -est, -est - duration[i]
                self.expire()
            if lst != self.lst.data[i]:
                self.lst.data[i], self.lct.data[i] = lst, lst + duration[i]
                self.mirror.ect.data[i], self.mirror.est.data[i] = -lst, -lst - duration[i]
                self.mirror.expire()

    def expire(self) -> None:
        self.est_sorted = self.ect_sorted = self.blocks_found = False

    def sort_by_est(self) -> None:
        if not self.est_sorted:
            self.buckets.sort(self.est_order, self.est)
            self.list_living(self.est_order, self.by_est, self.mirror.by_lct)
            self.est_sorted = True

    def sort_by_ect(self) -> None:
        if not self.ect_sorted:
            self.buckets.sort(self.ect_order, self.ect)
            self.list_living(self.ect_order, self.by_ect, self.mirror.by_lst)
            self.ect_sorted = True

    def sort_by_lst(self) -> None:
        self.mirror.sort_by_ect()

    def sort_by_lct(self) -> None:
        self.mirror.sort_by_est()

    def list_living(self, order: Order, rising: Vector, falling: Vector) -> None:
        items, status, up, down = order.items.data, self.status.data, rising.data, falling.data
        size: i64 = 0
        for place in range(self.count):
            up[size] = items[place]
            size += status[items[place]] != ABSENT
        for place in range(size):
            down[size - 1 - place] = up[place]
        rising.size = falling.size = size

    def find_blocks(self) -> None:
        """Cut `by_est` wherever all that came before can be over, with any one undecided activity.

        The set that decides an earliest completion time never spans such a cut. An activity's
        `reach` is the completion time of its block, or NEVER if nobody there can push another.
        """
        if self.blocks_found:
            return
        self.sort_by_est()
        by_est, est, duration = self.by_est.data, self.est.data, self.duration.data
        size = self.by_est.size
        place: i64 = 0
        while place < size:
            first = place
            end = reach = est[by_est[first]]
            while place == first or (place < size and est[by_est[place]] < reach):
                i = by_est[place]
                if self.status.data[i] == PRESENT:
                    end = max(end, est[i]) + duration[i]
                    reach += duration[i]
                else:
                    reach = max(reach, max(end, est[i]) + duration[i])
                place += 1
            if place == first + 1 or end == est[by_est[first]]:
                reach = NEVER
            for member in range(first, place):
                self.reach.data[by_est[member]] = reach
        self.blocks_found = True

    def ect_of_predecessors(self, i: i64) -> i64:
        """Of the present activities known or detectable to precede `i`. Needs `by_est`."""
        low, arcs, status = self.store.low.data, self.arcs.data, self.status.data
        est, lst, duration = self.est.data, self.lst.data, self.duration.data
        by_est, ect = self.by_est.data, self.ect.data[i]
        end: i64 = NEVER
        for place in range(self.by_est.size):
            j = by_est[place]
            flag: i64 = arcs[i * self.count + j] if self.arcs.size else FALSE
            if (low[flag] + (flag & 1) > 0 or lst[j] < ect) and status[j] == PRESENT and j != i:
                end = max(end, est[j]) + duration[j]
        return end

    # Pushing.

    def movable(self, i: i64) -> bool:
        """Whether the variable holds the bounds of this activity, which else only turns absent."""
        own = self.store.presence.data[self.start.data[i]]
        return self.status.data[i] == PRESENT or self.presence.data[i] == own

    def raise_est(self, i: i64, est: i64, cause: i64, data: i64) -> bool:
        bound = est + self.shift.data[i]
        return self.store.raise_if(self.presence.data[i], self.start.data[i], bound, cause, data)

    # Explaining.

    def est_then(self, i: i64) -> i64:
        return self.store.min_then(self.start.data[i]) - self.shift.data[i]

    def lst_then(self, i: i64) -> i64:
        return -self.store.min_then(self.start.data[i] ^ 1) - self.shift.data[i]

    def cite_est(self, i: i64, est: i64) -> None:
        self.store.cite(self.start.data[i], est + self.shift.data[i])

    def cite_lst(self, i: i64, lst: i64) -> None:
        self.store.cite(self.start.data[i] ^ 1, -lst - self.shift.data[i])

    def cite_pushed(self, i: i64) -> None:
        """The presence of the pushed activity, unless the conclusion already supposes it."""
        flag = self.presence.data[i]
        if flag != self.store.presence.data[self.start.data[i]] and self.store.was_true(flag):
            self.store.cite_flag(flag)


def mirrored_windows(
    store: Store, activities: Sequence[Activity], order: Sequence[Sequence[int]] | None
) -> Windows:
    """The forward view, joined to its mirror."""
    durations = [activity.duration for activity in activities]
    if min(durations, default=1) < 1:
        raise ValueError("an activity on a unary resource lasts at least 1")
    if sum(durations) > INFINITY:
        raise OverflowError("the durations on a resource may not fit in 64 bits")
    forward: Windows = Windows(store, activities, 0)
    backward: Windows = Windows(store, activities, 1)
    forward.mirror, backward.mirror = backward, forward
    backward.status = forward.status
    if order is not None:
        for i in range(forward.count):
            for j in range(forward.count):
                forward.arcs.push(FALSE if i == j else store.checked(order[i][j]) ^ 1)
                backward.arcs.push(FALSE if i == j else store.checked(order[j][i]) ^ 1)
    return forward
