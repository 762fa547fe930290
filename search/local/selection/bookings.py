"""The tasks that are kept, each as early as its turn on its machines allows, and all on time.

It also knows how late each could start, as far as links and machines go. Changes can be undone.
"""

from cython import longlong as i64

from cadenza.constraints.temporal.working_time import WorkingTime
from cadenza.kernel.containers import Table, Vector
from cadenza.search.local.schedule.arrays import filled
from cadenza.search.local.schedule.builder import Builder
from cadenza.search.local.schedule.constants import ABSENT

BOOKED, CANCELLED, MOVED, LOOSENED = 0, 1, 2, 3  # what the trail records
PATIENCE = 8  # times that each task may be timed again, on average, after one change


class Bookings:
    def __init__(self, builder: Builder, due: dict[int, int]) -> None:
        self.builder, self.instance, self.links = builder, builder.instance, builder.links
        self.sequence, self.supplies = builder.sequence, builder.supplies
        count, deadline = self.instance.count, self.instance.deadline.data
        self.due = Vector()  # by point
        for point in range(2 * count):
            self.due.push(min(deadline[point >> 1], due.get(point, deadline[point >> 1])))
        self.latest = filled(count, 0)  # by task: its last start that makes no task late
        self.unsettled, self.is_unsettled = Vector(), filled(count + 1, 0)  # may have to move
        self.stale, self.is_stale = Vector(), filled(count + 1, 0)  # `latest` may have changed
        self.is_unsettled.data[count] = self.is_stale.data[count] = 1  # the dummy is never listed
        self.trail = Vector()  # five numbers for each change
        self.visits = 0
        self.sequence.empty_machines()

    def holds(self, task: i64) -> bool:
        return self.builder.time.data[2 * task] != ABSENT

    def use_before(self, machine: i64, time: i64) -> i64:
        """The machine's last use that starts before that time, or its head."""
        times, owner, heads = self.builder.time.data, self.instance.owner.data, self.instance.heads
        previous, following = self.sequence.previous.data, self.sequence.following.data
        use = self.sequence.finger.data[machine]
        while use < heads and times[2 * owner[use]] >= time:
            use = previous[use]
            self.visits += 1
        while following[use] < heads and times[2 * owner[following[use]]] < time:
            use = following[use]
            self.visits += 1
        self.sequence.finger.data[machine] = use
        return use

    # Changes.

    def book(self, task: i64, mode: i64, start: i64, turn: i64) -> None:
        """Ahead of the tasks that start at `turn` or later, which `settle` then pushes on."""
        self.record(BOOKED, task, 0, 0, 0)
        self.builder.working_start(mode, start)
        self.enter(task, mode, start, self.builder.end, turn)
        self.disturb_followers(task)
        self.latest.data[task] = start

    def cancel(self, task: i64) -> None:
        time, mode = self.builder.time.data, self.sequence.mode.data[task]
        self.record_leeway(task)
        self.record(CANCELLED, task, time[2 * task], time[2 * task + 1], mode)
        self.disturb_followers(task)
        self.doubt_leaders(task)
        self.remove(task)

    def enter(self, task: i64, mode: i64, start: i64, end: i64, turn: i64) -> None:
        instance, sequence = self.instance, self.sequence
        for use in range(instance.first_use.data[mode], instance.first_use.data[mode + 1]):
            before = self.use_before(instance.machine.data[use], turn)
            sequence.join(use, sequence.following.data[before])
            sequence.join(before, use)
        sequence.mode.data[task] = mode
        self.builder.time.data[2 * task], self.builder.time.data[2 * task + 1] = start, end
        self.supplies.take(mode, start, end, 1)

    def remove(self, task: i64) -> None:
        time, mode = self.builder.time.data, self.sequence.mode.data[task]
        self.supplies.take(mode, time[2 * task], time[2 * task + 1], -1)
        self.sequence.unlink(mode)
        time[2 * task] = time[2 * task + 1] = ABSENT

    def record(self, change: i64, task: i64, first: i64, second: i64, mode: i64) -> None:
        self.trail.push_pair(change, task)
        self.trail.push_pair(first, second)
        self.trail.push(mode)
        self.visits += 4

    def record_leeway(self, task: i64) -> None:
        self.record(LOOSENED, task, self.latest.data[task], self.builder.hold.data[task], 0)

    def undo(self, mark: i64) -> None:
        """Back to when the trail had that size."""
        trail, time = self.trail.data, self.builder.time.data
        for at in range(self.trail.size - 5, mark - 1, -5):
            change, task, first, second = trail[at], trail[at + 1], trail[at + 2], trail[at + 3]
            if change == BOOKED:
                self.remove(task)
            elif change == CANCELLED:
                self.enter(task, trail[at + 4], first, second, first)
            elif change == LOOSENED:
                self.latest.data[task], self.builder.hold.data[task] = first, second
            else:
                self.supplies.take(trail[at + 4], time[2 * task], time[2 * task + 1], -1)
                self.supplies.take(trail[at + 4], first, second, 1)
                time[2 * task], time[2 * task + 1] = first, second
        self.trail.size = mark
        while self.unsettled.size:
            self.is_unsettled.data[self.unsettled.pop()] = 0

    # Earliest times.

    def disturb(self, task: i64) -> None:
        if not self.is_unsettled.data[task]:
            self.is_unsettled.data[task] = 1
            self.unsettled.push(task)

    def disturb_followers(self, task: i64) -> None:
        first_use, mode = self.instance.first_use.data, self.sequence.mode.data[task]
        for use in range(first_use[mode], first_use[mode + 1]):
            self.disturb(self.sequence.next_task.data[use])
        for k in range(self.links.dependants.sizes[task]):
            self.disturb(self.links.dependants.rows[task][k])

    def next_unsettled(self) -> i64:
        """The one that starts first, so that few are timed twice."""
        tasks, time = self.unsettled.data, self.builder.time.data
        first: i64 = 0
        for k in range(1, self.unsettled.size):
            if time[2 * tasks[k]] < time[2 * tasks[first]]:
                first = k
        self.visits += 2 + (self.unsettled.size >> 2)
        task, tasks[first] = tasks[first], tasks[self.unsettled.size - 1]
        self.unsettled.size -= 1
        self.is_unsettled.data[task] = 0
        return task

    def settle(self) -> bool:
        """Time the disturbed tasks again. False, and to be undone, if one would be late."""
        builder, time = self.builder, self.builder.time.data
        for _ in range(PATIENCE * self.instance.count):
            if not self.unsettled.size:
                return True
            task = self.next_unsettled()
            mode, start, end = self.sequence.mode.data[task], time[2 * task], time[2 * task + 1]
            if start == ABSENT:
                continue
            earliest = builder.working_start(mode, self.free_from(task, mode))
            if earliest != start and self.supplies.takes.data[mode]:
                self.supplies.take(mode, start, end, -1)
                earliest = builder.fit(mode, earliest)
                self.supplies.take(mode, earliest, builder.end, 1)
            if earliest != start:
                self.record(MOVED, task, start, end, mode)
                time[2 * task], time[2 * task + 1] = earliest, builder.end
                if earliest > self.due.data[2 * task] or builder.end > self.due.data[2 * task + 1]:
                    return False
                self.disturb_followers(task)
        return False

    def free_from(self, task: i64, mode: i64) -> i64:
        start, first_use = self.builder.ready(task, mode), self.instance.first_use.data
        for use in range(first_use[mode], first_use[mode + 1]):
            start = max(start, self.builder.behind(self.sequence.previous.data[use], use))
        return start

    # Latest times.

    def doubt(self, task: i64) -> None:
        if not self.is_stale.data[task]:
            self.is_stale.data[task] = 1
            self.stale.push(task)

    def doubt_leaders(self, task: i64) -> None:
        instance, links, mode = self.instance, self.links, self.sequence.mode.data[task]
        for use in range(instance.first_use.data[mode], instance.first_use.data[mode + 1]):
            self.doubt(instance.owner.data[self.sequence.previous.data[use]])
        for k in range(links.inward.sizes[task]):
            self.doubt(links.source.data[links.inward.rows[task][k]] >> 1)

    def review_around(self, members: Table, job: i64) -> None:
        """After its tasks have been booked."""
        for k in range(members.sizes[job] - 1, -1, -1):
            self.doubt(members.rows[job][k])
            self.doubt_leaders(members.rows[job][k])
        self.review_latest()

    def review_latest(self) -> None:
        """Of the doubted tasks, and of all that those affect."""
        done: i64 = 0
        while done < self.stale.size:
            task = self.stale.data[done]
            self.is_stale.data[task], done = 0, done + 1
            if self.holds(task):
                latest = max(self.last_start(task), self.builder.time.data[2 * task])
                if latest != self.latest.data[task]:
                    self.record_leeway(task)
                    self.latest.data[task] = latest
                    self.doubt_leaders(task)
        self.visits += 3 * done
        self.stale.size = 0

    def last_start(self, task: i64) -> i64:
        instance, links, sequence = self.instance, self.links, self.sequence
        mode = sequence.mode.data[task]
        start, end = self.due.data[2 * task], self.due.data[2 * task + 1]
        for use in range(instance.first_use.data[mode], instance.first_use.data[mode + 1]):
            later = sequence.next_task.data[use]
            if later < instance.count:
                setup = sequence.setup.data[sequence.following.data[use]]
                end = min(end, self.latest.data[later] - setup)
        for k in range(links.outward.sizes[task]):
            link = links.outward.rows[task][k]
            later = links.target.data[link] >> 1
            if self.holds(later) and links.binds(link, sequence.mode):
                if links.source.data[link] & 1:
                    end = min(end, self.latest.data[later] - links.lag.data[link])
                else:
                    start = min(start, self.latest.data[later] - links.lag.data[link])
        return min(start, self.start_to_end_by(mode, end))

    def start_to_end_by(self, mode: i64, end: i64) -> i64:
        """The last that the calendar allows, or a negative number."""
        start, runs = end - self.instance.duration.data[mode], self.builder.runs.data
        if start < 0 or not self.instance.startup.data[mode]:
            return start
        if runs[3 * mode + 2] <= start <= runs[3 * mode + 1]:
            return start
        self.visits += 8
        clock: WorkingTime = self.instance.clocks[mode]  # type: ignore[assignment]
        start = clock.reach(clock.worked(end) - self.instance.duration.data[mode] + 1) - 1
        return clock.previous_start(start, self.instance.startup.data[mode])
