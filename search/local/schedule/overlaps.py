"""Times for tasks that may overlap their neighbours on a machine: in a batch, or in one state.

The first task of a batch waits for those that are to follow it, and lasts as long as they need.
Each of them then joins if it can, and else opens the next batch.
"""

from __future__ import annotations

from cython import longlong as i64

from cadenza.constraints.temporal.working_time import WorkingTime
from cadenza.kernel.containers import Vector
from cadenza.search.local.problem import FREELY, IN_BATCHES, IN_STATES
from cadenza.search.local.schedule.arrays import filled
from cadenza.search.local.schedule.builder import Builder
from cadenza.search.local.schedule.move import Move


class Overlaps:
    def __init__(self, builder: Builder) -> None:
        self.builder, self.sequence = builder, builder.sequence
        instance = self.instance = builder.instance
        sharings = instance.sharing.to_list()
        self.exist, self.has_batches = any(sharings), IN_BATCHES in sharings
        # By mode: equal for those that pause alike, and 0 without a calendar.
        self.rhythm = Vector()
        known: dict[tuple[int, int], int] = {(id(None), 0): 0}
        for mode in range(instance.duration.size if self.has_batches else 0):
            startup = instance.startup.data[mode]
            key = (
                id(instance.clocks[mode]),
                startup if startup < instance.duration.data[mode] else 0,
            )
            self.rhythm.push(known.setdefault(key, len(known)))
        self.affected = Vector()  # tasks that are to be timed again
        # By machine: the task that opens the next state, and the lap of the sweep that found it.
        self.opener, self.found_in = filled(len(sharings), 0), filled(len(sharings), -1)
        self.lap = self.steps = 0

    def place(self, task: i64, mode: i64) -> i64:
        """As `Builder.place`."""
        builder, sequence, use = self.builder, self.sequence, self.instance.batch_use.data[mode]
        start = self.ready(task, mode, sequence.position.data[task])
        if use < 0:
            return builder.fit(mode, start)
        before = sequence.previous.data[use]
        if self.belong_together(before, use) and self.may_join(before, mode, start):
            other = self.instance.owner.data[before]
            builder.end = builder.time.data[2 * other + 1]
            return builder.time.data[2 * other]
        return self.open_batch(use, mode, max(start, builder.behind(before, use)))

    def ready(self, task: i64, mode: i64, place: i64) -> i64:
        """By all but its batch, as far as that lies before that place in the list."""
        instance, sequence = self.instance, self.sequence
        start = self.builder.ready(task, mode)
        for use in range(instance.first_use.data[mode], instance.first_use.data[mode + 1]):
            before = sequence.previous.data[use]
            timed = sequence.position.data[instance.owner.data[before]] < place
            if timed and use != instance.batch_use.data[mode]:
                start = max(start, self.builder.behind(before, use))
        return start

    def belong_together(self, before: i64, after: i64) -> bool:
        instance, batch = self.instance, self.sequence.batch.data
        return (
            max(before, after) < instance.heads
            and batch[instance.owner.data[before]] == batch[instance.owner.data[after]]
            and instance.kind.data[before] == instance.kind.data[after]
        )

    def may_join(self, last: i64, mode: i64, ready: i64) -> bool:
        """Whether a mode that is ready by then fits into the batch that closes with that use."""
        instance, time, use = (
            self.instance,
            self.builder.time.data,
            self.instance.batch_use.data[mode],
        )
        other = instance.owner.data[last]
        start, end = time[2 * other], time[2 * other + 1]
        if ready > start or instance.kind.data[last] != instance.kind.data[use]:
            return False
        if self.rhythm.data[mode] != self.rhythm.data[self.sequence.mode.data[other]]:
            return False
        work = end - start
        if self.rhythm.data[mode] and end <= instance.horizon:
            clock: WorkingTime = instance.clocks[mode]  # type: ignore[assignment]
            work = clock.worked(end) - clock.worked(start)
            self.steps += 16
        if not 0 <= work - instance.duration.data[mode] <= instance.stretch.data[mode]:
            return False
        if instance.demand.data[use] > self.room_in(last):
            return False
        supplies = self.builder.supplies
        return not supplies.takes.data[mode] or supplies.earliest(mode, start, end - start) == start

    def room_in(self, last: i64) -> i64:
        """In the batch that closes with that use."""
        instance, time, use = self.instance, self.builder.time.data, last
        room, start = (
            instance.capacity.data[instance.machine.data[use]],
            time[2 * instance.owner.data[use]],
        )
        while use < instance.heads and time[2 * instance.owner.data[use]] == start:
            room -= instance.demand.data[use]
            use = self.sequence.previous.data[use]
            self.steps += 2
        return room

    def open_batch(self, use: i64, mode: i64, start: i64) -> i64:
        instance, sequence, duration = self.instance, self.sequence, self.instance.duration.data
        place = sequence.position.data[instance.owner.data[use]]
        room = instance.capacity.data[instance.machine.data[use]] - instance.demand.data[use]
        longest, limit = mode, duration[mode] + instance.stretch.data[mode]
        while self.belong_together(use, sequence.following.data[use]):
            use = sequence.following.data[use]
            task = instance.owner.data[use]
            own = sequence.mode.data[task]
            room -= instance.demand.data[use]
            limit = min(limit, duration[own] + instance.stretch.data[own])
            if room < 0 or max(duration[own], duration[longest]) > limit:
                break
            if self.rhythm.data[own] != self.rhythm.data[mode] or self.waits_for_later(task, place):
                break
            longest = own if duration[own] > duration[longest] else longest
            start = max(start, self.ready(task, own, place))
            self.steps += 8
        while True:
            start = self.builder.working_start(longest, start)
            if not self.builder.supplies.takes.data[mode]:
                return start
            later = self.builder.supplies.earliest(mode, start, self.builder.end - start)
            if later == start:
                return start
            start = later

    def waits_for_later(self, task: i64, place: i64) -> bool:
        """Whether it is linked to a task from that place in the list on."""
        links = self.builder.links
        for k in range(links.inward.sizes[task]):
            link = links.inward.rows[task][k]
            later = self.sequence.position.data[links.source.data[link] >> 1] >= place
            if later and links.binds(link, self.sequence.mode):
                return True
        return False

    # Whom a change concerns, beyond the next task on a machine.

    def list_affected(self, task: i64, mode: i64, start: i64, changed: bool) -> None:
        """By a task that has just been given that start."""
        instance, sequence, links = self.instance, self.sequence, self.builder.links
        for use in range(instance.first_use.data[mode], instance.first_use.data[mode + 1]):
            sharing, later = instance.sharing_of(use), sequence.next_task.data[use]
            if sharing == IN_BATCHES:
                joined = self.builder.time.data[2 * later] == start
                if joined or self.belong_together(use, sequence.following.data[use]):
                    self.affected.push(later)
            if sharing == IN_STATES and changed:
                self.affected.push(self.next_opener(use))
            if sharing == FREELY and changed and self.has_batches:
                self.affected.push(self.first_in_batch(later))
        for k in range(links.dependants.sizes[task] if changed and self.has_batches else 0):
            self.affected.push(self.first_in_batch(links.dependants.rows[task][k]))

    def first_in_batch(self, task: i64) -> i64:
        use = (
            self.instance.batch_use.data[self.sequence.mode.data[task]]
            if task < self.instance.count
            else -1
        )
        if use < 0:
            return task
        while self.belong_together(self.sequence.previous.data[use], use):
            use = self.sequence.previous.data[use]
            self.steps += 2
        return self.instance.owner.data[use]

    def next_opener(self, use: i64) -> i64:
        """The first later task in another state. A lap of the sweep looks for each one once."""
        instance, sequence = self.instance, self.sequence
        machine, kind = instance.machine.data[use], instance.kind.data[use]
        place = sequence.position.data[instance.owner.data[use]]
        if (
            self.found_in.data[machine] != self.lap
            or sequence.position.data[self.opener.data[machine]] <= place
        ):
            while use < instance.heads and instance.kind.data[use] == kind:
                use = sequence.following.data[use]
                self.steps += 2
            self.opener.data[machine], self.found_in.data[machine] = (
                instance.owner.data[use],
                self.lap,
            )
        return self.opener.data[machine]

    def list_neighbours(self, move: Move) -> None:
        """Before a move is carried out: those on either side of its tasks."""
        instance, sequence = self.instance, self.sequence
        for k in range(move.tasks.size):
            mode = move.old_mode.data[move.tasks.data[k]]
            for use in range(instance.first_use.data[mode], instance.first_use.data[mode + 1]):
                before, after = sequence.previous.data[use], sequence.following.data[use]
                if instance.sharing_of(use) == IN_STATES:
                    self.lap += 1
                    self.affected.push(self.next_opener(use))
                elif instance.sharing_of(use) == IN_BATCHES:
                    self.affected.push(instance.owner.data[before])
                    self.affected.push(instance.owner.data[after])

    def list_openers(self, move: Move) -> None:
        """After it: the first tasks of their batches, and of those that the move has entered."""
        instance, sequence, affected = self.instance, self.sequence, self.affected
        for k in range(move.tasks.size if self.has_batches else 0):
            task = move.tasks.data[k]
            use = instance.batch_use.data[sequence.mode.data[task]]
            if use >= 0:
                affected.push(instance.owner.data[sequence.previous.data[use]])
        for k in range(affected.size):
            affected.data[k] = min(self.first_in_batch(affected.data[k]), instance.count)
