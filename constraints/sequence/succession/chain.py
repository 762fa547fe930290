"""A chain of present tasks, each surely before the next, and the gaps that the others can enter.

Gap g lies before member g, and the last gap after them all. In a fixed schedule the chain holds
every task, or one of each batch. Finding it takes O(n log n).
"""

import cython
from cython import longlong as i64

from cadenza.constraints.intervals import Intervals
from cadenza.kernel.containers import Vector
from cadenza.kernel.literals import INFINITY
from cadenza.kernel.sorting import Order

if not cython.compiled:
    from cadenza.constraints.sequence.succession.precedence import cite_order

ABSENT, OPEN, PRESENT, MEMBER = 0, 1, 2, 3


class Chain:
    def __init__(self, tasks: Intervals) -> None:
        self.tasks, blank = tasks, [0] * tasks.count
        self.state, self.ect, self.lst = Vector(blank), Vector(blank), Vector(blank)
        self.by_lst = Order(tasks.count)
        self.members = Vector()
        self.reach = Vector()  # by member: a task that starts before this is in no later gap
        self.entrants = Vector([0, 0, *blank])  # by gap: how many other tasks can enter it
        self.intruders = 0  # how many can enter some gap
        self.inside = Vector()  # those of them that are present

    def read_now(self) -> None:
        tasks = self.tasks
        for i in range(tasks.count):
            self.state.data[i] = (not tasks.is_absent(i)) + tasks.is_present(i)
            self.ect.data[i], self.lst.data[i] = tasks.ect(i), tasks.lst(i)
        self.link_up()

    def link_up(self) -> None:
        ect, lst, entrants = self.ect.data, self.lst.data, self.entrants.data
        self.by_lst.sort(self.lst)
        self.members.size = self.reach.size = self.inside.size = self.intruders = 0
        latest = reach = -2 * INFINITY
        chosen = self.tasks.count  # of tasks that tie, the lowest, so that reasons see this chain
        for place in range(self.tasks.count):
            i = self.by_lst.at(place)
            if self.state.data[i] == PRESENT and ect[i] > latest:
                chosen = min(chosen, i)
            ties = place + 1 < self.tasks.count and lst[self.by_lst.at(place + 1)] == lst[i]
            if chosen < self.tasks.count and not ties:
                reach = max(reach, ect[chosen] + (self.tasks.duration.data[chosen] == 0))
                self.members.push(chosen)
                self.reach.push(reach)
                self.state.data[chosen], latest = MEMBER, lst[chosen]
                chosen = self.tasks.count
        for gap in range(self.members.size + 2):
            entrants[gap] = 0
        for i in range(self.tasks.count):
            if self.state.data[i] in (OPEN, PRESENT):
                first, last = self.first_gap(i), self.last_gap(i)
                if first <= last:
                    entrants[first] += 1
                    entrants[last + 1] -= 1
                    self.intruders += 1
                    if self.state.data[i] == PRESENT:
                        self.inside.push(i)
        for gap in range(self.members.size):
            entrants[gap + 1] += entrants[gap]

    def first_gap(self, task: i64) -> i64:
        """A task that meets a member joins its batch, and enters no gap."""
        end = self.ect.data[task] + (self.tasks.duration.data[task] == 0)
        low: i64 = 0
        high = self.members.size
        while low < high:
            middle = (low + high) >> 1
            if self.lst.data[self.members.data[middle]] < end:
                low = middle + 1
            else:
                high = middle
        return low

    def last_gap(self, task: i64) -> i64:
        low: i64 = 0
        high = self.members.size
        while low < high:
            middle = (low + high) >> 1
            if self.reach.data[middle] <= self.lst.data[task]:
                low = middle + 1
            else:
                high = middle
        return low

    def cite_all(self) -> None:
        """Why the chain and its gaps were as they were at the moment being explained."""
        tasks = self.tasks
        for i in range(tasks.count):
            was_present = tasks.store.was_true(tasks.presence.data[i])
            self.state.data[i] = (not tasks.was_absent(i)) + was_present
            self.ect.data[i], self.lst.data[i] = tasks.ect_then(i), tasks.lst_then(i)
        self.link_up()
        members = self.members.data
        for place in range(1, self.members.size):
            cite_order(tasks, members[place - 1], members[place], False)
        for i in range(tasks.count):
            if self.state.data[i] == ABSENT:
                tasks.cite_absent(i)
            elif self.state.data[i] != OPEN:
                tasks.cite_present(i)
            if self.state.data[i] in (OPEN, PRESENT):
                first, last, tie = self.first_gap(i), self.last_gap(i), tasks.duration.data[i] == 0
                if first > 0:
                    cite_order(tasks, members[first - 1], i, tie)
                if last < self.members.size:
                    cite_order(tasks, i, members[last], tie)
