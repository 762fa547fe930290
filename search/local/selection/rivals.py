"""Draws a job that has a machine, a resource or a stock which another could use."""

from cython import longlong as i64

from cadenza.search.local.schedule.arrays import table
from cadenza.search.local.selection.jobs import Jobs
from cadenza.search.randomness import Random

DRAWS = 30  # among the takers of a supply


class Rivals:
    def __init__(self, jobs: Jobs, random: Random) -> None:
        self.jobs, self.random, self.packer = jobs, random, jobs.packer
        instance = self.instance = jobs.instance
        supplies = self.packer.supplies
        self.takers = table(supplies.profile.levels.count)  # by row of the supplies
        for task in range(instance.count):
            for mode in range(instance.first_mode.data[task], instance.first_mode.data[task + 1]):
                for k in range(0, supplies.needs.sizes[mode], 2):
                    self.takers.push(supplies.needs.rows[mode][k], task)
                for k in range(0, supplies.changes.sizes[mode], 3):
                    self.takers.push(supplies.changes.rows[mode][k], task)

    def draw(self, job: i64) -> i64:
        """It may be any job, or -1."""
        instance, supplies, task = self.instance, self.packer.supplies, self.any_task(job)
        first, stop = instance.first_mode.data[task], instance.first_mode.data[task + 1]
        mode = first + self.random.below(stop - first - instance.is_optional(task))
        since, until = self.packer.links.earliest.data[task], self.packer.last.data[2 * task + 1]
        first, stop = instance.first_use.data[mode], instance.first_use.data[mode + 1]
        needs, stocks = supplies.needs.sizes[mode] >> 1, supplies.changes.sizes[mode] // 3
        if stop - first + needs + stocks == 0:
            return self.random.below(self.jobs.members.count)
        pick = self.random.below(stop - first + needs + stocks)
        if pick < stocks:
            return self.taker(supplies.changes.rows[mode][3 * pick], -1, until)
        if pick < stocks + needs:
            return self.taker(supplies.needs.rows[mode][2 * (pick - stocks)], since, until)
        time = since + self.random.below(max(1, until - since))
        return self.user(instance.machine.data[first + pick - stocks - needs], time)

    def any_task(self, job: i64) -> i64:
        """Often one that lacks stock."""
        tasks, size = self.jobs.members.rows[job], self.jobs.members.sizes[job]
        if self.jobs.takes_stock.data[job] and self.random.below(2):
            for k in range(size):
                if not self.packer.has_stock(tasks[k]):
                    return tasks[k]
        return tasks[self.random.below(size)]

    def user(self, machine: i64, time: i64) -> i64:
        use, heads = self.packer.bookings.use_before(machine, time), self.instance.heads
        use = use if use < heads else self.packer.builder.sequence.following.data[use]
        return self.jobs.of_task.data[self.instance.owner.data[use]] if use < heads else -1

    def taker(self, row: i64, since: i64, until: i64) -> i64:
        time = self.packer.builder.time.data
        for _ in range(DRAWS):
            task = self.takers.rows[row][self.random.below(self.takers.sizes[row])]
            self.packer.bookings.visits += 1
            if time[2 * task + 1] > since and time[2 * task] < until:
                return self.jobs.of_task.data[task]
        return -1
