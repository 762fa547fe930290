"""A problem's jobs and resources as flat arrays, and the solution that the search stands on."""

from typing import Any

from cython import longlong as i64

from cadenza.constraints.sequence.changeovers import Changeovers
from cadenza.constraints.temporal.working_time import WorkingTime
from cadenza.kernel.containers import Table, Vector
from cadenza.kernel.literals import INFINITY, TRUE
from cadenza.kernel.sorting import Order
from cadenza.kernel.store import Store
from cadenza.search.problem import Job, Problem, Solution
from cadenza.search.randomness import Random


class Jobs:
    """In a model without tasks, the user's variables stand in as the starts of jobs.

    A *use* is one activity's demand on one resource.
    """

    def __init__(self, problem: Problem) -> None:
        self.store, self.network = problem.engine.store, problem.network
        jobs = problem.jobs or [Job(var, TRUE, ()) for var in problem.declared]
        self.count, self.are_tasks = len(jobs), bool(problem.jobs)
        self.start = Vector([job.start for job in jobs])
        self.end = Vector([job.end for job in jobs])
        self.presence = Vector([job.presence for job in jobs])
        self.modes = table_of(self.store, [job.modes for job in jobs])
        links: list[set[int]] = [set() for _ in jobs]
        for first, second in problem.links:
            links[first].add(second)
            links[second].add(first)
        self.links = table_of(self.store, [sorted(own) for own in links])
        choices = [{job.presence, *job.modes} for job in jobs]
        for owner, activity in zip(problem.owners, problem.orders.activities, strict=True):
            choices[owner].add(activity.presence)
        self.choices = table_of(
            self.store, [sorted(own - {TRUE}) for own in choices]
        )  # all of a job's flags
        self.read_resources(problem)
        self.read_amounts(problem)
        self.durations = Table()  # by job: a variable, its flag, and its place in `clocks`
        self.durations.add_rows(self.count)
        self.clocks: list[Any] = [duration.clock for duration in problem.durations]
        for place, duration in enumerate(problem.durations):
            for item in (duration.var, duration.flag, place):
                self.durations.push(duration.job, item)
        self.values = Vector([0] * problem.primary)  # lower bounds by signed variable
        self.time, self.by_time = Vector([0] * self.count), Order(self.count)

    def read_resources(self, problem: Problem) -> None:
        usages = problem.usages
        self.capacity = Vector([usage.capacity for usage in usages])
        self.exclusive = Vector([usage.exclusive for usage in usages])
        self.grouping = Vector([usage.grouping for usage in usages])
        self.limits = table_of(self.store, [usage.limits for usage in usages])
        self.changeovers: list[Any] = [usage.changeovers for usage in usages]
        self.uses = Table()  # by job
        self.uses.add_rows(self.count)
        self.resource, self.demand, self.kind = Vector(), Vector(), Vector()
        self.activity, self.flag, self.duration = Vector(), Vector(), Vector()
        self.use_start, self.use_end, self.amount = Vector(), Vector(), Vector()
        self.calendars: list[Any] = []
        for resource, usage in enumerate(usages):
            self.store.spend(50 * len(usage.users))
            for place, (user, demand) in enumerate(usage.users):
                activity = problem.orders.activities[user]
                self.uses.push(problem.owners[user], self.resource.size)
                self.resource.push(resource)
                self.demand.push(demand)
                self.amount.push(usage.amounts[place] if usage.amounts else -1)
                self.kind.push(usage.kinds[place] if usage.kinds else 0)
                self.activity.push(user)
                self.flag.push(activity.presence)
                self.duration.push(activity.duration)
                self.use_start.push(activity.start)
                self.use_end.push(usage.ends[place] if usage.ends else activity.end)
                self.calendars.append(activity.calendar)
        self.usual_duration = max(1, sum(self.duration.to_list()) // max(1, self.duration.size))

    def read_amounts(self, problem: Problem) -> None:
        """A variable amount that only one job has is part of that job's choices."""
        self.sized_by: dict[int, set[int]] = {}  # by variable
        for usage in problem.usages:
            for (user, _), var in zip(usage.users, usage.amounts, strict=False):
                if var >= 0:
                    self.sized_by.setdefault(var, set()).add(problem.owners[user])
        for stock in problem.stocks:
            for change in stock.changes:
                if change.factor != TRUE:
                    self.sized_by.setdefault(change.factor, set()).add(change.job)
        self.amounts = Table()  # by job
        self.amounts.add_rows(self.count)
        for var, jobs in self.sized_by.items():
            if len(jobs) == 1:
                self.amounts.push(min(jobs), var)

    def least_duration(self, job: i64) -> i64:
        """0 if it uses no resource."""
        least: i64 = 0
        for k in range(self.uses.sizes[job]):
            duration = self.duration.data[self.uses.rows[job][k]]
            least = min(least, duration) if k else duration
        return least

    # The solution.

    def adopt(self, solution: Solution) -> None:
        for index in range(self.values.size >> 1):
            value: i64 = solution[index]
            self.values.data[2 * index], self.values.data[2 * index + 1] = value, -value

    def forget(self) -> None:
        """Stand on the empty schedule, in which no job has a time or a mode."""
        for job in range(self.count):
            self.time.data[job] = INFINITY + 1
            for k in range(self.choices.sizes[job]):
                self.set_flag(self.choices.rows[job][k] ^ 1)
            self.set_flag(self.presence.data[job])

    def set_flag(self, flag: i64) -> None:
        self.values.data[flag], self.values.data[flag ^ 1] = 1 - (flag & 1), (flag & 1) - 1

    def snapshot(self) -> Vector:
        copy = Vector()
        copy.copy_from(self.values)
        return copy

    def restore(self, snapshot: Vector) -> None:
        self.values.copy_from(snapshot)

    def value(self, var: i64) -> i64:
        return self.values.data[var]

    def solution(self) -> Solution:
        return [self.values.data[var] for var in range(0, self.values.size, 2)]

    def holds(self, flag: i64) -> bool:
        return self.values.data[flag] + (flag & 1) > 0

    def demand_of(self, use: i64) -> i64:
        amount = self.amount.data[use]
        return self.demand.data[use] if amount < 0 else self.values.data[amount]

    def sort(self, random: Random) -> None:
        """At the root, order all jobs by time. An absent one gets a time at which it might run."""
        last: i64 = 0
        for job in range(self.count):
            if self.holds(self.presence.data[job]):
                self.time.data[job] = self.values.data[self.start.data[job]]
                last = max(last, self.time.data[job])
        for job in range(self.count):
            if not self.holds(self.presence.data[job]):
                var = self.start.data[job]
                first, final = self.store.low.data[var], -self.store.low.data[var ^ 1]
                self.time.data[job] = first + random.below(max(0, min(final, last) - first) + 1)
        self.by_time.sort(self.time)
        self.store.spend(3 * self.count)

    # The times of a use, by the lower bounds `low` of a store or of a solution.

    def earliest_end(self, use: i64, low: Vector) -> i64:
        if self.use_end.data[use] >= 0:
            return low.data[self.use_end.data[use]]
        return self.end_from(use, low.data[self.use_start.data[use]])

    def latest_end(self, use: i64, low: Vector) -> i64:
        if self.use_end.data[use] >= 0:
            return -low.data[self.use_end.data[use] ^ 1]
        return self.end_from(use, -low.data[self.use_start.data[use] ^ 1])

    def end_from(self, use: i64, start: i64) -> i64:
        calendar: WorkingTime = self.calendars[use]
        if calendar is None:
            return start + self.duration.data[use]
        return calendar.reach(calendar.worked(start) + self.duration.data[use])

    def ready_after(self, first: i64, second: i64, low: Vector) -> i64:
        """The earliest start of one use if it directly follows another."""
        end = self.earliest_end(first, low)
        changeovers: Changeovers = self.changeovers[self.resource.data[first]]
        if changeovers is None:
            return end
        return changeovers.earliest_start(self.kind.data[first], end, self.kind.data[second])

    def longest_gap(self, use: i64) -> i64:
        """No changeover on the use's machine takes longer, breaks included."""
        changeovers: Changeovers = self.changeovers[self.resource.data[use]]
        if changeovers is None:
            return 0
        return changeovers.longest if changeovers.clock is None else INFINITY

    def can_precede(self, first: i64, second: i64) -> bool:
        low = self.store.low
        return self.ready_after(first, second, low) <= -low.data[self.use_start.data[second] ^ 1]

    def lend_order(self, first: i64, second: i64, guard: i64) -> None:
        """Under `guard`, one use ends and the machine is changed over before another starts."""
        start, end = self.use_start.data[second], self.use_end.data[first]
        changeovers: Changeovers = self.changeovers[self.resource.data[first]]
        self.store.work += 6
        length: i64 = 0
        if end < 0:
            end, length = self.use_start.data[first], self.duration.data[first]
        if changeovers is None:
            self.network.lend(
                end, start, length, guard, self.calendars[first] if length else None, 0
            )
            return
        before, after = self.kind.data[first], self.kind.data[second]
        self.network.lend(end, start, length + changeovers.time(before, after), guard, None, 0)
        if changeovers.clock is not None and changeovers.work(before, after):
            work = changeovers.work(before, after)
            self.network.lend(end, start, work, guard, changeovers.clock, length)

    def end_var(self, use: i64) -> i64:
        """The use ends at this variable plus `end_offset`, if it does not pause or has an end."""
        return self.use_end.data[use] if self.use_end.data[use] >= 0 else self.use_start.data[use]

    def end_offset(self, use: i64) -> i64:
        return 0 if self.use_end.data[use] >= 0 else self.duration.data[use]

    def lend_no_later(self, first: i64, second: i64) -> None:
        """One use of a batch resource neither starts nor ends after another."""
        network, weight = self.network, self.end_offset(first) - self.end_offset(second)
        network.lend(self.use_start.data[first], self.use_start.data[second], 0, TRUE, None, 0)
        if self.use_end.data[first] >= 0 or self.use_end.data[second] >= 0:
            network.lend(self.end_var(first), self.end_var(second), weight, TRUE, None, 0)
        self.store.work += 6

    def lend_duration(self, job: i64) -> None:
        """An edge for what is known of a variable duration, so that waves need not stop at it."""
        store, row = self.store, self.durations.rows[job]
        for at in range(0, self.durations.sizes[job], 3):
            if store.is_true(row[at + 1]):
                start, end, clock = (
                    self.start.data[job],
                    self.end.data[job],
                    self.clocks[row[at + 2]],
                )
                self.network.lend(start, end, store.lb(row[at]), TRUE, clock, 0)
                store.work += 6

    def lend_first(self, use: i64, guard: i64) -> None:
        """Under `guard`, a use waits for the changeover from the machine's initial state."""
        changeovers: Changeovers = self.changeovers[self.resource.data[use]]
        if changeovers is not None and changeovers.initial:
            ready = changeovers.earliest_start(changeovers.initial, 0, self.kind.data[use])
            self.network.lend(TRUE, self.use_start.data[use], ready - 1, guard, None, 0)


def table_of(store: Store, rows: list[Any]) -> Table:
    table = Table()
    table.add_rows(len(rows))
    for index, row in enumerate(rows):
        store.spend(50)
        for item in row:
            table.push(index, item)
    return table
