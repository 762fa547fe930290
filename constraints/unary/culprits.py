"""The set of activities behind an inference, found again when its reason is asked for.

The rules are monotone, so the bounds just before an event hold such a set even if they are tighter
than those that the pass saw. Taking the latest starters first gives the fewest that will do.
"""

from cython import longlong as i64

from cadenza.constraints.unary.windows import Windows
from cadenza.kernel.containers import Vector
from cadenza.kernel.literals import FALSE, INFINITY
from cadenza.kernel.sorting import Order
from cadenza.kernel.store import Store


class Culprits:
    def __init__(self, store: Store, count: i64) -> None:
        self.store = store
        self.order = Order()  # the members, latest starter first once sorted
        self.earliness = Vector([0] * count)  # by member: minus its earliest start
        self.total = 0  # the duration of those that `enough` counted

    def add(self, view: Windows, j: i64) -> None:
        self.earliness.data[j] = -view.est_then(j)
        self.order.items.push(j)

    def gather(self, view: Windows, skipped: i64, limit: i64, ended: bool) -> None:
        """The present activities that had to have started, or `ended`, by `limit`."""
        low, items = self.store.low.data, view.est_order.items.data
        self.store.work += view.count
        self.order.items.size = 0
        for place in range(view.count - 1, -1, -1):  # nearly sorted already
            j = items[place]
            lst = limit - ended * view.duration.data[j]
            if (
                -low[view.start.data[j] ^ 1] - view.shift.data[j] <= lst
                and j != skipped
                and self.store.was_true(view.presence.data[j])
                and view.lst_then(j) <= lst
            ):
                self.add(view, j)

    def member(self, place: i64) -> i64:
        return self.order.items.data[place]

    def est(self, place: i64) -> i64:
        return -self.earliness.data[self.member(place)]

    def enough(self, view: Windows, end: i64, latest: i64) -> i64:
        """How many members it takes to last until `end`, if work begins by `latest`."""
        self.order.sort(self.earliness)
        self.total = 0
        for place in range(self.order.items.size):
            self.total += view.duration.data[self.member(place)]
            if min(latest, self.est(place)) + self.total >= end:
                return place + 1
        raise AssertionError("an inference on a unary resource has no reason")

    def narrow(self, view: Windows, end: i64) -> i64:
        """Keep a minimal set that lasts until `end`. Returns the earliest start that it needs."""
        last = self.enough(view, end, 2 * INFINITY) - 1
        items, duration = self.order.items.data, view.duration.data
        slack = self.est(last) + self.total - end
        kept: i64 = 0
        for place in range(last + 1):
            j = items[place]
            if duration[j] <= slack and place < last:
                slack -= duration[j]
                self.total -= duration[j]
            else:
                items[kept] = j
                kept += 1
        self.order.items.size = kept
        return end - self.total

    def cite_overload(self, view: Windows, lct: i64, undecided: i64) -> None:
        """Too much must end by `lct`, with the `undecided` activity unless that is -1."""
        self.gather(view, undecided, lct, True)
        if undecided >= 0:
            self.add(view, undecided)
        est = self.narrow(view, lct + 1)
        for place in range(self.order.items.size):
            j = self.member(place)
            view.cite_est(j, est)
            view.cite_lst(j, lct - view.duration.data[j])
            if j != undecided:
                self.store.cite_flag(view.presence.data[j])

    def cite_predecessors(self, view: Windows, i: i64, est: i64) -> None:
        """Activities that precede `i` last until `est`. An arc is a better reason than bounds."""
        store, items, arcs = self.store, view.est_order.items.data, view.arcs.data
        store.work += view.count
        ect = view.est_then(i) + view.duration.data[i]
        self.order.items.size = 0
        for place in range(view.count - 1, -1, -1):
            j = items[place]
            arc = arcs[i * view.count + j] if view.arcs.size else FALSE
            if (
                j != i
                and store.was_true(view.presence.data[j])
                and (store.was_true(arc) or view.lst_then(j) < ect)
            ):
                self.add(view, j)
        first_start = self.narrow(view, est)
        detected = False
        for place in range(self.order.items.size):
            j = self.member(place)
            view.cite_est(j, first_start)
            store.cite_flag(view.presence.data[j])
            arc = arcs[i * view.count + j] if view.arcs.size else FALSE
            if store.was_true(arc):
                store.cite_flag(arc)
            else:
                view.cite_lst(j, ect - 1)
                detected = True
        if detected:
            view.cite_est(i, ect - view.duration.data[i])
        view.cite_pushed(i)
