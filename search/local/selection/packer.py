"""Fits a job into the bookings, task by task, each where it leaves the most slack."""

from cython import longlong as i64

from cadenza.kernel.containers import Table, Vector
from cadenza.kernel.literals import INFINITY
from cadenza.search.local.selection.accounts import Accounts
from cadenza.search.local.selection.bookings import Bookings
from cadenza.search.randomness import Random

MOST_TURNS = 24  # that are tried in one mode
NOISE = 1.4  # at most, in typical durations
NOWHERE, FORBIDDING = -1e300, 1e15  # the score of no place, and the handicap for a broken budget


class Packer:
    def __init__(self, bookings: Bookings, accounts: Accounts, random: Random) -> None:
        self.bookings, self.accounts, self.random = bookings, accounts, random
        self.builder, self.instance = bookings.builder, bookings.instance
        self.links, self.supplies = bookings.links, bookings.supplies
        self.last = Vector()  # by point: its latest time if its job had the shop to itself
        self.last.copy_from(bookings.due)
        for place in range(self.instance.count - 1, -1, -1):
            self.hand_back(self.links.order.data[place])
        self.room_since = self.room_until = 0  # as last measured
        self.slack_per_cost = 0.0  # at the least
        self.thrift = self.noise = 0.0  # for this job: how a price and chance count as slack
        self.mode = self.start = self.turn = -1  # the best place so far
        self.score = NOWHERE

    def hand_back(self, task: i64) -> None:
        instance, links, last = self.instance, self.links, self.last.data
        start: i64 = -1
        for mode in range(instance.first_mode.data[task], instance.first_mode.data[task + 1]):
            if instance.present.data[mode]:
                start = max(start, self.bookings.start_to_end_by(mode, last[2 * task + 1]))
        last[2 * task] = min(last[2 * task], start)
        for k in range(links.inward.sizes[task]):
            link = links.inward.rows[task][k]
            if links.source_mode.data[link] < 0 and links.target_mode.data[link] < 0:
                point = links.source.data[link]
                last[point] = min(last[point], last[2 * task] - links.lag.data[link])

    def is_hopeless(self, task: i64) -> bool:
        return self.instance.release.data[task] > self.last.data[2 * task]

    def has_stock(self, task: i64) -> bool:
        """In some mode, and in time."""
        instance = self.instance
        for mode in range(instance.first_mode.data[task], instance.first_mode.data[task + 1]):
            if instance.present.data[mode] and self.stocked_from(mode) <= self.last.data[2 * task]:
                return True
        return False

    def stocked_from(self, mode: i64) -> i64:
        """The time from which the stocks can spare for good what it takes."""
        changes, profile = self.supplies.changes.rows[mode], self.supplies.profile
        since: i64 = 0
        for k in range(0, self.supplies.changes.sizes[mode], 3):
            levels, at = profile.levels.rows[changes[k]], profile.levels.sizes[changes[k]] - 4
            taken = -changes[k + 1] - changes[k + 2]
            if taken > 0:
                if levels[at + 1] < taken:
                    return INFINITY
                while at and levels[at - 1] >= taken:
                    at -= 2
                profile.visits += profile.levels.sizes[changes[k]] - at
                since = max(since, levels[at] - (0 if changes[k + 1] else self.instance.horizon))
        return since

    def last_delivery(self, mode: i64, time: i64) -> i64:
        """Up to that time, to any stock that it takes from."""
        changes, profile = self.supplies.changes.rows[mode], self.supplies.profile
        since: i64 = 0
        for k in range(0, self.supplies.changes.sizes[mode], 3):
            at = profile.find(changes[k], max(0, time))
            levels = profile.levels.rows[changes[k]]
            while at and levels[at - 1] > levels[at + 1]:
                at -= 2
            since = max(since, levels[at])
        return since

    def pack(self, members: Table, job: i64, takes_stock: bool) -> bool:
        """If it fails, the bookings are to be undone."""
        tasks, size = members.rows[job], members.sizes[job]
        for k in range(size if takes_stock else 0):
            if not self.has_stock(tasks[k]):
                return False
        self.noise = NOISE * self.instance.typical * self.random.uniform()
        self.thrift = self.slack_per_cost * (1 << 2 * self.random.below(3))
        spares_stock = takes_stock and self.random.below(2) == 0
        packed: i64 = 0
        while packed < size and self.pack_task(tasks[packed], spares_stock):
            packed += 1
        return packed == size

    def pack_task(self, task: i64, spares_stock: bool) -> bool:
        """To spare the stock, it waits for the last delivery that it can.

        It is held behind the delivery that it follows, or it would later take what is for others.
        """
        instance, builder = self.instance, self.builder
        self.score = NOWHERE
        builder.hold_until(task, 0)
        for mode in range(instance.first_mode.data[task], instance.first_mode.data[task + 1]):
            if instance.present.data[mode]:
                since = self.stocked_from(mode)
                if spares_stock:
                    since = max(since, self.last_delivery(mode, self.last.data[2 * task]))
                self.look_over(task, mode, since)
        if self.score == NOWHERE:
            return False
        builder.hold_until(task, self.last_delivery(self.mode, self.start))
        self.bookings.book(task, self.mode, self.start, self.turn)
        if not self.bookings.settle():
            return False
        latest = min(self.last.data[2 * task], self.bookings.last_start(task))
        self.bookings.latest.data[task] = latest
        return True

    def look_over(self, task: i64, mode: i64, since: i64) -> None:
        """Its turns on the machines of that mode, from the first on."""
        builder = self.builder
        last_start, last_end = self.last.data[2 * task], self.last.data[2 * task + 1]
        builder.sequence.mode.data[task] = mode
        ready = max(builder.ready(task, mode), since)
        if ready > last_start:
            return
        turn = self.first_turn(task, mode, ready)
        handicap = self.thrift * self.accounts.price.data[mode]
        handicap += FORBIDDING * self.accounts.strain(mode)
        for _ in range(MOST_TURNS):
            next_turn = self.measure_room(mode, turn)
            start, until = max(ready, self.room_since), min(last_end, self.room_until)
            if start + self.instance.duration.data[mode] <= until:
                start = builder.fit(mode, start)
                if start > last_start or builder.end > last_end:
                    return
                score = until - builder.end - handicap + self.noise * self.random.uniform()
                if builder.end <= until and score > self.score:
                    self.score, self.mode, self.start, self.turn = score, mode, start, turn
            if start > last_start or until == last_end:  # later turns leave less
                return
            turn = next_turn

    def measure_room(self, mode: i64, turn: i64) -> i64:
        """Ahead of the tasks that start from then on, if those give way. Returns the next turn."""
        instance, builder, bookings = self.instance, self.builder, self.bookings
        self.room_since, self.room_until, next_turn = 0, INFINITY, INFINITY
        for use in range(instance.first_use.data[mode], instance.first_use.data[mode + 1]):
            before = bookings.use_before(instance.machine.data[use], turn)
            after = builder.sequence.following.data[before]
            self.room_since = max(self.room_since, builder.behind(before, use))
            if after < instance.heads:
                later = instance.owner.data[after]
                until = bookings.latest.data[later] - instance.setup_between(use, after)
                self.room_until = min(self.room_until, until)
                next_turn = min(next_turn, builder.time.data[2 * later] + 1)
        bookings.visits += 3
        return next_turn

    def first_turn(self, task: i64, mode: i64, ready: i64) -> i64:
        """Behind its predecessors, and behind whatever has ended when it is ready."""
        instance, links, time = self.instance, self.links, self.builder.time.data
        turn = ready
        for use in range(instance.first_use.data[mode], instance.first_use.data[mode + 1]):
            other = instance.owner.data[self.bookings.use_before(instance.machine.data[use], ready)]
            if time[2 * other + 1] > ready:
                turn = min(turn, time[2 * other])
        for k in range(links.inward.sizes[task]):
            turn = max(turn, time[links.source.data[links.inward.rows[task][k]] & ~1] + 1)
        return turn
