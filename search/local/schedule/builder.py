"""The schedule builder: when a task can start, given the tasks before it in the list.

A task waits for its links, goes behind the earlier tasks of its machines, and takes the first time
at which its calendar and the shared resources have room (serial generation; Kelley, 1963).
"""

from cython import longlong as i64

from cadenza.constraints.sequence.changeovers import Changeovers
from cadenza.constraints.temporal.working_time import WorkingTime
from cadenza.kernel.containers import Vector
from cadenza.search.local.problem import IN_STATES, Problem
from cadenza.search.local.schedule.arrays import filled
from cadenza.search.local.schedule.constants import ABSENT, FITTED, OVERLAPPING, PLACED, PLAIN
from cadenza.search.local.schedule.instance import Instance
from cadenza.search.local.schedule.links import Links
from cadenza.search.local.schedule.sequence import Sequence
from cadenza.search.local.schedule.supplies import Supplies


class Builder:
    def __init__(self, problem: Problem) -> None:
        instance = self.instance = Instance(problem)
        self.links, self.supplies = Links(problem, instance), Supplies(problem, instance)
        self.sequence = Sequence(instance)
        self.time = filled(2 * instance.count, ABSENT)  # by point
        self.time.resize(2 * instance.count + 4, 0)
        self.hold = Vector()  # by task: its release, or a later time until which it waits
        self.hold.copy_from(instance.release)
        self.heeds_later = False  # whether loose links from later in the list push too
        self.end = 0  # of the task that `fit` placed last
        # By mode, the run of working time found last: from which time to which it is the answer,
        # and when it opens.
        self.runs = filled(3 * instance.duration.size, -1)
        self.lookups = 0
        self.intricate = Vector()  # by mode: how much it takes to time it
        for task in range(instance.count):
            for mode in range(instance.first_mode.data[task], instance.first_mode.data[task + 1]):
                self.intricate.push(self.intricacy(task, mode))

    def intricacy(self, task: i64, mode: i64) -> i64:
        instance = self.instance
        for use in range(instance.first_use.data[mode], instance.first_use.data[mode + 1]):
            if instance.sharing_of(use):
                return OVERLAPPING
        if self.links.special.sizes[task] or not instance.present.data[mode]:
            return PLACED
        for use in range(instance.first_use.data[mode], instance.first_use.data[mode + 1]):
            own: Changeovers | None = instance.changeovers[instance.machine.data[use]]
            if own is not None and own.clock is not None:
                return PLACED
        return FITTED if instance.startup.data[mode] or self.supplies.takes.data[mode] else PLAIN

    def hold_until(self, task: i64, time: i64) -> None:
        self.hold.data[task] = max(time, self.instance.release.data[task])

    def ready(self, task: i64, mode: i64) -> i64:
        """By its release, its hold and its links."""
        links, time = self.links, self.time.data
        start = self.hold.data[task]
        plain = links.plain.rows[task]
        for k in range(0, links.plain.sizes[task], 2):
            start = max(start, time[plain[k]] + plain[k + 1])
        for k in range(links.special.sizes[task]):
            start = max(start, self.pushed_by(links.special.rows[task][k], mode))
        return start

    def pushed_by(self, link: i64, mode: i64) -> i64:
        """The earliest start that a link leaves its target in that mode."""
        links, position = self.links, self.sequence.position.data
        source, target = links.source.data[link], links.target.data[link]
        self.lookups += 1
        if self.time.data[source] == ABSENT or not links.binds(link, self.sequence.mode):
            return 0
        bound = links.bound(link, self.time.data[source])
        if links.is_forward(link):
            return max(bound, self.time.data[source & ~1])
        if source >> 1 == target >> 1:
            return 0
        if position[source >> 1] > position[target >> 1] and not self.heeds_later:
            return 0
        if not target & 1:
            return bound
        clock: WorkingTime | None = self.instance.clocks[mode]  # type: ignore[assignment]
        if clock is None or bound > self.instance.horizon:
            return bound - self.instance.duration.data[mode]
        return clock.reach(clock.worked(bound - 1) + 1 - self.instance.duration.data[mode])

    def behind(self, before: i64, use: i64) -> i64:
        """When a use can start if it directly follows another."""
        instance = self.instance
        end = self.time.data[2 * instance.owner.data[before] + 1]
        if instance.is_plain.data[use]:
            return (
                end
                + instance.setups.data[instance.setup_row.data[before] + instance.kind.data[use]]
            )
        self.lookups += 1
        if instance.sharing_of(use) == IN_STATES and before < instance.heads:
            if instance.kind.data[before] == instance.kind.data[use]:
                return self.time.data[2 * instance.owner.data[before]]
            end = self.end_of_state(before)
        own: Changeovers = instance.changeovers[instance.machine.data[use]]  # type: ignore[assignment]
        first, second = instance.kind.data[before], instance.kind.data[use]
        start = own.earliest_start(first, end, second) if end <= instance.horizon else end
        return max(end, min(start, instance.horizon + 1))

    def end_of_state(self, last: i64) -> i64:
        """The latest end in the run of one kind that closes with that use."""
        instance, use = self.instance, last
        end: i64 = 0
        while use < instance.heads and instance.kind.data[use] == instance.kind.data[last]:
            end = max(end, self.time.data[2 * instance.owner.data[use] + 1])
            use = self.sequence.previous.data[use]
            self.lookups += 1
        return end

    def place(self, task: i64, mode: i64) -> i64:
        """The start of a task at its place in the list. Sets `end`."""
        if not self.instance.present.data[mode]:
            self.end = ABSENT
            return ABSENT
        first_use, sequence, runs = self.instance.first_use.data, self.sequence, self.runs.data
        start = self.ready(task, mode)
        for use in range(first_use[mode], first_use[mode + 1]):
            end, setup = self.time.data[sequence.prior_end.data[use]], sequence.setup.data[use]
            # With no break in it, working time is plain time.
            unbroken = runs[3 * mode + 2] <= end <= runs[3 * mode + 1] - setup
            bound = (
                self.behind(sequence.previous.data[use], use)
                if setup and not unbroken
                else end + setup
            )
            start = max(start, bound)
        return self.fit(mode, start)

    def fit(self, mode: i64, start: i64) -> i64:
        """The first start from then on that the calendar and the supplies allow. Sets `end`."""
        while True:
            start = self.working_start(mode, start)
            if not self.supplies.takes.data[mode]:
                return start
            later = self.supplies.earliest(mode, start, self.end - start)
            if later == start or not self.instance.startup.data[mode]:
                self.end += later - start
                return later
            start = later

    def working_start(self, mode: i64, start: i64) -> i64:
        """By the calendar alone. Sets `end`."""
        if self.instance.startup.data[mode]:
            if not self.runs.data[3 * mode] <= start <= self.runs.data[3 * mode + 1]:
                return self.look_up(mode, start)
            start = max(start, self.runs.data[3 * mode + 2])
        self.end = start + self.instance.duration.data[mode]
        return start

    def look_up(self, mode: i64, time: i64) -> i64:
        """Past the horizon there are no breaks, so that every task has a place, if a late one."""
        instance, duration = self.instance, self.instance.duration.data[mode]
        if time <= instance.horizon:
            self.lookups += 4
            clock: WorkingTime = instance.clocks[mode]  # type: ignore[assignment]
            start = clock.next_start(time, instance.startup.data[mode])
            if start <= instance.horizon:
                last = min(clock.next_break(start) - duration, instance.horizon)
                if start <= last:
                    self.runs.data[3 * mode], self.runs.data[3 * mode + 1] = time, last
                    self.runs.data[3 * mode + 2], self.end = start, start + duration
                else:
                    self.end = clock.reach(clock.worked(start) + duration)
                    self.end = min(self.end, instance.horizon + 1 + duration)
                return start
        start = max(time, instance.horizon + 1)
        self.end = start + duration
        return start
