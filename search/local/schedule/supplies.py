"""What is free of the shared resources, and what is in the stocks, over time.

Resources are packed side by side into the rows of a profile, each in a field with a guard bit on
top. One subtraction takes a demand from all the fields, and a cleared guard bit shows that one was
short (Lamport, 1975). A stock has a row to itself, and may run below 0.
"""

from bisect import bisect_right

from cython import longlong as i64

from cadenza.kernel.containers import Vector
from cadenza.search.local.problem import Problem
from cadenza.search.local.schedule.arrays import table
from cadenza.search.local.schedule.instance import Instance
from cadenza.search.local.schedule.profile import Profile

WORD = 62  # bits


class Supplies:
    def __init__(self, problem: Problem, instance: Instance) -> None:
        self.profile, self.guards = Profile(), Vector()
        self.needs = table(instance.duration.size)  # by mode: a row and a packed demand
        self.changes = table(instance.duration.size)  # by mode: a row, amounts at start and end
        fields = self.pack(problem, scarce_resources(problem, instance), instance.horizon)
        for index, task in enumerate(problem.tasks if fields else ()):
            for mode, own in enumerate(task.modes, instance.first_mode.data[index]):
                needs: dict[int, int] = {}
                for resource, demand, _ in own.uses:
                    if resource in fields:
                        row, shift = fields[resource]
                        needs[row] = needs.get(row, 0) + (demand << shift)
                for row, need in needs.items():
                    self.needs.push(mode, row)
                    self.needs.push(mode, need)
        self.read_stocks(problem, instance)
        self.takes = Vector()  # by mode: whether it has either
        for mode in range(instance.duration.size):
            self.takes.push(self.needs.sizes[mode] + self.changes.sizes[mode] > 0)

    def pack(self, problem: Problem, scarce: list[int], horizon: int) -> dict[int, tuple[int, int]]:
        """By resource: its row, and how far its field is shifted."""
        fields: dict[int, tuple[int, int]] = {}
        words: list[list[int]] = []
        used = WORD
        for resource in scarce:
            width = peak(problem, resource).bit_length() + 1
            if used + width > WORD:
                words.append([])
                used = 0
            words[len(words) - 1].append(resource)
            fields[resource] = len(words) - 1, used
            used += width
        for word in words:
            guards, levels = 0, {0: 0, horizon + 1: 0}
            for resource in word:
                levels |= {
                    time: 0 for time, _ in problem.resources[resource].steps if time <= horizon
                }
            for resource in word:
                steps, most = problem.resources[resource].steps, peak(problem, resource)
                guards |= pow(2, most.bit_length() + fields[resource][1])
                for time in levels:
                    # Past the horizon all is free, so that every task has a place, if a late one.
                    _, level = steps[bisect_right(steps, (time, most)) - 1]
                    levels[time] |= (most if time > horizon else level) << fields[resource][1]
            self.guards.push(guards)
            self.profile.add_row([(time, levels[time] | guards) for time in sorted(levels)])
        return fields

    def read_stocks(self, problem: Problem, instance: Instance) -> None:
        for stock in problem.stocks:
            row = self.profile.add_row([(0, stock.initial)])
            amounts: dict[int, list[int]] = {}  # by mode
            for point, by_mode in stock.changes:
                for mode, amount in enumerate(by_mode, instance.first_mode.data[point >> 1]):
                    amounts.setdefault(mode, [0, 0])[point & 1] += amount
            for mode, (at_start, at_end) in amounts.items():
                instant = instance.duration.data[mode] == 0
                self.changes.push(mode, row)
                self.changes.push(mode, 0 if instant else at_start)
                self.changes.push(mode, at_start + at_end if instant else at_end)

    def earliest(self, mode: i64, start: i64, length: i64) -> i64:
        """The first time from `start` on at which the mode has all it needs for that long.

        A stock that will never have enough is left to run short.
        """
        needs, changes = self.needs.rows[mode], self.changes.rows[mode]
        while True:
            before = start
            for k in range(0, self.needs.sizes[mode], 2):
                start = self.first_room(needs[k], needs[k + 1], start, length)
            for k in range(0, self.changes.sizes[mode], 3):
                start = self.first_stock(changes[k], changes[k + 1], changes[k + 2], start, length)
            if start == before or self.needs.sizes[mode] + self.changes.sizes[mode] == 2:
                return start

    def first_room(self, row: i64, need: i64, start: i64, length: i64) -> i64:
        at = first = self.profile.find(row, start)
        levels, guards = self.profile.levels.rows[row], self.guards.data[row]
        while levels[at] < start + length:
            short = (levels[at + 1] - need) & guards != guards
            at += 2
            start = levels[at] if short else start
        self.profile.visits += at - first
        return start

    def first_stock(self, row: i64, at_start: i64, at_end: i64, start: i64, length: i64) -> i64:
        if at_start >= 0 and at_start + at_end >= 0:
            return start
        at = first = self.profile.find(row, start)
        levels, given = self.profile.levels.rows[row], start
        while levels[at] < self.profile.never:
            level, until = levels[at + 1] + at_start, levels[at + 2]
            if at_start + at_end < 0 and level + at_end < 0 and until > start + length:
                start = until - length
            if at_start < 0 and level < 0 and levels[at] < start + length and until > start:
                start = until
            at += 2
            if until == self.profile.never and start + length >= until:
                start = given
        self.profile.visits += 2 * (at - first)
        return start

    def take(self, mode: i64, start: i64, end: i64, sign: i64) -> None:
        """Take what the mode needs, or with sign -1 give it back."""
        needs, changes = self.needs.rows[mode], self.changes.rows[mode]
        for k in range(0, self.needs.sizes[mode], 2):
            self.profile.add(needs[k], start, end, -sign * needs[k + 1])
        for k in range(0, self.changes.sizes[mode], 3):
            if changes[k + 1]:
                self.profile.add(changes[k], start, self.profile.never, sign * changes[k + 1])
            if changes[k + 2]:
                self.profile.add(changes[k], end, self.profile.never, sign * changes[k + 2])

    def net_differs(self, one: i64, other: i64) -> bool:
        """Whether two modes of a task leave different amounts in the stocks."""
        first, second = self.changes.rows[one], self.changes.rows[other]
        for k in range(0, min(self.changes.sizes[one], self.changes.sizes[other]), 3):
            if first[k + 1] + first[k + 2] != second[k + 1] + second[k + 2]:
                return True
        return False

    def has_stock_for(self, mode: i64) -> bool:
        """Whether it can come after all the changes so far."""
        changes = self.changes.rows[mode]
        for k in range(0, self.changes.sizes[mode], 3):
            level = self.profile.levels.rows[changes[k]][self.profile.levels.sizes[changes[k]] - 3]
            taken = min(changes[k + 1], changes[k + 1] + changes[k + 2])
            if taken < 0 and level + taken < 0:
                return False
        return True

    def shortage(self, since: i64, until: i64) -> i64:
        """How much is taken from the stocks, over [since, until), that is not there."""
        total: i64 = 0
        for row in range(self.guards.size, self.profile.levels.count):
            at = first = self.profile.find(row, since)
            levels = self.profile.levels.rows[row]
            lacking: i64 = 0
            while levels[at] < until:
                total += max(0, -levels[at + 1] - lacking)
                lacking = max(0, -levels[at + 1])
                at += 2
            self.profile.visits += at - first
        return total


def peak(problem: Problem, resource: int) -> int:
    return max([capacity for _, capacity in problem.resources[resource].steps])


def scarce_resources(problem: Problem, instance: Instance) -> list[int]:
    """Those that can run short, other than plain machines."""
    demands = [0] * len(problem.resources)
    for task in problem.tasks:
        for mode in task.modes:
            for resource, demand, _ in mode.uses:
                demands[resource] += demand
    return [
        index
        for index, (steps, _, _) in enumerate(problem.resources)
        if demands[index] > min([capacity for _, capacity in steps])
        and (instance.machine_of[index] < 0 or len(steps) > 1)
    ]
