"""Finds the batches on a machine, and the room in them, as they were before the present move."""

from cython import longlong as i64

from cadenza.search.local.schedule.schedule import Schedule

NEAR = 8  # batches


class Seats:
    def __init__(self, schedule: Schedule) -> None:
        self.schedule, self.instance, self.sequence = schedule, schedule.instance, schedule.sequence
        self.newest = 0

    def new_batch(self) -> i64:
        """A number that no batch has: those of a loaded schedule are their starts."""
        self.newest -= 1
        return self.newest

    def batch_before_move(self, task: i64) -> i64:
        move = self.schedule.move
        return (move.old_batch if move.target.data[task] >= 0 else self.sequence.batch).data[task]

    def edge(self, use: i64, forward: bool) -> i64:
        """The last use, that way, of the batch."""
        links = self.sequence.following.data if forward else self.sequence.previous.data
        key, owner = self.sequence.key.data, self.instance.owner.data
        while links[use] < self.instance.heads and key[owner[links[use]]] == key[owner[use]]:
            use = links[use]
            self.schedule.steps += 2
        return use

    def next_batch(self, use: i64, forward: bool) -> i64:
        """The first use of the batch after that of a use or a head, or before it; or -1."""
        links = self.sequence.following.data if forward else self.sequence.previous.data
        use = links[self.edge(use, forward) if use < self.instance.heads else use]
        return self.edge(use, False) if use < self.instance.heads else -1

    def room_in(self, use: i64) -> i64:
        return self.schedule.overlaps.room_in(self.edge(use, True))

    def suits(self, mode: i64, use: i64) -> bool:
        """Whether a mode could be in one batch with a use, room apart."""
        instance, duration, stretch = (
            self.instance,
            self.instance.duration.data,
            self.instance.stretch.data,
        )
        other = self.schedule.sweep.mode_before(instance.owner.data[use])
        return (
            instance.kind.data[use] == instance.kind.data[instance.batch_use.data[mode]]
            and duration[mode] <= duration[other] + stretch[other]
            and duration[other] <= duration[mode] + stretch[mode]
        )

    def vacancy(self, task: i64, mode: i64, place: i64, forward: bool) -> i64:
        """The first use of the nearest other batch with room for it, from that place; or -1."""
        instance, own = self.instance, self.instance.batch_use.data[mode]
        use = self.sequence.use_before(instance.machine.data[own], place)
        if forward:
            use = self.next_batch(use, True)
        else:
            use = self.edge(use, False) if use < instance.heads else -1
        for _ in range(NEAR):
            if use < 0:
                break
            elsewhere = (
                self.sequence.key.data[instance.owner.data[use]] != self.sequence.key.data[task]
            )
            if (
                elsewhere
                and self.suits(mode, use)
                and self.room_in(use) >= instance.demand.data[own]
            ):
                return use
            use = self.next_batch(use, forward)
        return -1
