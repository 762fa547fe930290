"""Moves of whole batches, and of tasks between batches."""

from cython import longlong as i64

from cadenza.search.local.annealing.moves.kinds import FARTHEST
from cadenza.search.local.annealing.moves.mover import Mover


class BatchMoves(Mover):
    def move_batch(self, use: i64, swaps: bool) -> bool:
        """It goes past another, maybe on another machine, or the two change places."""
        seats, position, owner = (
            self.editor.seats,
            self.sequence.position.data,
            self.instance.owner.data,
        )
        first, other = seats.edge(use, False), self.other_batch(use, self.any_mode(use), False)
        if other < 0:
            return False
        if swaps:
            return self.put_batch(first, other, False) and self.put_batch(other, first, False)
        after = position[owner[other]] > position[owner[first]]
        if self.instance.machine.data[other] != self.instance.machine.data[first]:
            after = self.random.below(2) == 0
        return self.put_batch(first, other, after)

    def rebatch(self, use: i64) -> bool:
        """Its task goes to another batch. If that is full, one there makes way."""
        instance, editor, seats = self.instance, self.editor, self.editor.seats
        task, mode = instance.owner.data[use], self.any_mode(use)
        first = self.other_batch(use, mode, True)
        if first < 0:
            return False
        lacking = instance.demand.data[instance.batch_use.data[mode]] - seats.room_in(first)
        room, home = seats.room_in(use) + instance.demand.data[use], seats.edge(use, False)
        editor.join(task, first, mode)
        if lacking <= 0 and self.random.below(4):
            return True
        member = self.any_member(first)
        if instance.demand.data[member] < lacking:
            return False
        other = instance.owner.data[member]
        back = self.mode_on(other, instance.machine.data[use])
        own = instance.batch_use.data[back] if back >= 0 else -1
        if own >= 0 and instance.demand.data[own] <= room and self.random.below(4):
            editor.join(other, home, back)
            return True
        mode = self.sequence.mode.data[other]
        first = (
            seats.vacancy(
                other, mode, self.sequence.position.data[other], self.random.below(2) == 0
            )
            if instance.batch_use.data[mode] >= 0
            else -1
        )
        if first >= 0:
            editor.join(other, first, mode)
        return first >= 0

    def split(self, use: i64) -> bool:
        """Its task opens a new batch, and may take some of its mates along."""
        instance, seats, sequence = self.instance, self.editor.seats, self.sequence
        other = self.other_batch(use, self.any_mode(use), False) if self.random.below(2) else use
        if other < 0:
            return False
        batch, after, share = seats.new_batch(), self.random.below(2) == 0, self.random.below(3)
        member, stop = seats.edge(use, False), sequence.following.data[seats.edge(use, True)]
        while member != stop:
            goes = member == use or self.random.below(4) < share
            if goes and self.put_member(member, other, after):
                sequence.batch.data[instance.owner.data[member]] = batch
            member = sequence.following.data[member]
        return self.schedule.move.tasks.size > 0

    def merge(self, use: i64) -> bool:
        """Its batch is shared out among others that have room."""
        instance, seats, sequence = self.instance, self.editor.seats, self.sequence
        member, stop = seats.edge(use, False), sequence.following.data[seats.edge(use, True)]
        first: i64 = -1
        room: i64 = 0
        while member != stop:
            task = instance.owner.data[member]
            mode = self.mode_on(task, instance.machine.data[first]) if first >= 0 else -1
            if mode < 0 or instance.batch_use.data[mode] < 0 or room < instance.demand.data[member]:
                mode = self.any_mode(member)
                first = (
                    seats.vacancy(
                        task, mode, sequence.position.data[task], self.random.below(2) == 0
                    )
                    if mode >= 0
                    else -1
                )
                if first < 0:
                    return False
                room = seats.room_in(first)
            room -= instance.demand.data[member]
            self.editor.join(task, first, mode)
            member = sequence.following.data[member]
        return True

    def any_mode(self, use: i64) -> i64:
        """Of its task, and in a batch: mostly the present one. -1 if it is in none."""
        task = self.instance.owner.data[use]
        mode = self.other_mode(task) if self.random.below(2) else -1
        if mode < 0 or self.instance.batch_use.data[mode] < 0:
            mode = self.sequence.mode.data[task]
        return mode if self.instance.batch_use.data[mode] >= 0 else -1

    def any_member(self, first: i64) -> i64:
        stop = self.sequence.following.data[self.editor.seats.edge(first, True)]
        chosen = first
        count: i64 = 0
        while first != stop:
            count += 1
            chosen = first if self.random.below(count) == 0 else chosen
            first = self.sequence.following.data[first]
        return chosen

    def other_batch(self, use: i64, mode: i64, suiting: bool) -> i64:
        """The first use of one a stride away on the mode's machine, or -1."""
        instance, seats = self.instance, self.editor.seats
        machine = instance.machine.data[instance.batch_use.data[mode]]
        forward, steps = self.random.below(2) == 0, 1 + self.stride() // 3
        if machine != instance.machine.data[use]:
            use = self.sequence.use_before(
                machine, self.sequence.position.data[instance.owner.data[use]]
            )
            if not forward:
                use = self.sequence.following.data[
                    use if use >= instance.heads else seats.edge(use, True)
                ]
        found: i64 = -1
        for _ in range(FARTHEST):
            use = seats.next_batch(use, forward)
            if use < 0:
                break
            if not suiting or seats.suits(mode, use):
                found, steps = use, steps - 1
                if not steps:
                    break
        return found

    def put_batch(self, first: i64, other: i64, after: bool) -> bool:
        """Those that cannot use the machine of the other batch stay."""
        stop, moved = self.sequence.following.data[self.editor.seats.edge(first, True)], False
        while first != stop:
            moved = self.put_member(first, other, after) or moved
            first = self.sequence.following.data[first]
        return moved

    def put_member(self, use: i64, other: i64, after: bool) -> bool:
        instance, task = self.instance, self.instance.owner.data[use]
        mode = self.mode_on(task, instance.machine.data[other])
        neighbour = instance.owner.data[self.editor.seats.edge(other, after)]
        if mode >= 0 and after:
            self.editor.put_after(task, neighbour, mode)
        elif mode >= 0:
            self.editor.put_before(task, neighbour, mode)
        return mode >= 0
