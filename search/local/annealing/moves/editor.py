"""Puts a move together: the tasks that it names, and what they must take with them."""

from cython import longlong as i64

from cadenza.kernel.containers import Vector
from cadenza.search.local.annealing.budgets import Budgets
from cadenza.search.local.annealing.moves.seats import Seats
from cadenza.search.local.annealing.urgency import Urgency
from cadenza.search.local.schedule.arrays import filled
from cadenza.search.local.schedule.schedule import Schedule
from cadenza.search.randomness import Random

MOST_DRAGGED, MOST_MENDED = 100, 24  # tasks in one move


class Editor:
    def __init__(
        self, schedule: Schedule, urgency: Urgency, budgets: Budgets, random: Random
    ) -> None:
        self.random, self.seats = random, Seats(schedule)
        self.schedule, self.urgency, self.budgets = schedule, urgency, budgets
        self.instance, self.links, self.sequence = (
            schedule.instance,
            schedule.links,
            schedule.sequence,
        )
        self.aim = filled(self.instance.count, 0)  # by moved task: about when it is meant to start
        self.unchecked = Vector()  # moved tasks whose links may point backwards
        self.in_time = False  # whether linked tasks make way in time, or only in the list

    def begin(self, in_time: bool) -> None:
        self.unchecked.size, self.in_time = 0, in_time

    def put(self, task: i64, target: i64, aim: i64, mode: i64) -> None:
        """Just before the task at `target`."""
        self.schedule.shift(task, target, mode)
        self.aim.data[task] = aim
        latest = self.urgency.latest_hold(task, mode) if self.urgency.waits else 0
        self.schedule.builder.hold_until(task, min(aim, latest))
        self.unchecked.push(task)

    def put_at(self, task: i64, time: i64, mode: i64) -> None:
        time = max(time, self.links.earliest.data[task])
        self.schedule.visits += 3
        if self.instance.batch_use.data[mode] < 0:
            self.put(task, self.sequence.place_of(time), time, mode)
            return
        place = self.sequence.place_of(time)
        first = self.seats.vacancy(task, mode, place, self.random.below(4) > 0)
        if first >= 0 and self.random.below(4):
            self.join(task, first, mode)
        else:
            self.put(task, place, time, mode)
            self.sequence.batch.data[task] = self.seats.new_batch()

    def join(self, task: i64, first: i64, mode: i64) -> None:
        """It goes ahead of the first use in a batch, so that all of its links are heeded."""
        other = self.instance.owner.data[first]
        self.put_before(task, other, mode)
        self.sequence.batch.data[task] = self.seats.batch_before_move(other)

    def put_before(self, task: i64, other: i64, mode: i64) -> None:
        self.put(task, self.sequence.position.data[other], self.sequence.key.data[other], mode)

    def put_after(self, task: i64, other: i64, mode: i64) -> None:
        aim = self.schedule.builder.time.data[2 * other + 1]
        if self.sequence.position.data[task] < self.sequence.position.data[other]:
            aim -= self.instance.duration.data[mode]
        self.put(task, self.sequence.position.data[other] + 1, max(0, aim), mode)

    def switch(self, task: i64, mode: i64, beside: i64) -> None:
        """Change its mode where it is. If it was absent, it comes in step with `beside`."""
        sequence, earliest = self.sequence, self.links.earliest.data
        if self.instance.present.data[sequence.mode.data[task]]:
            self.put(task, sequence.position.data[task], sequence.key.data[task], mode)
        else:
            self.put_at(task, self.aim.data[beside] + earliest[task] - earliest[beside], mode)

    def mend_budgets(self) -> None:
        """For each change of mode that overspends, make another that saves."""
        move, budgets, modes = self.schedule.move, self.budgets, self.sequence.mode.data
        done: i64 = 0
        while done < move.tasks.size < MOST_MENDED:
            task = move.tasks.data[done]
            account = max(
                budgets.overspent(modes[task]), budgets.overspent(move.old_mode.data[task])
            )
            other = budgets.relief(account) if account >= 0 else -1
            if other < 0 or (
                move.tasks.size > 2 and self.schedule.ledger.payers.sizes[account] > 8
            ):
                done += 1
            else:
                self.switch(other, budgets.mode, task)

    def complete(self) -> bool:
        """Drag tasks along until every link points forward. False if that takes too many."""
        links, modes = self.links, self.sequence.mode
        room = self.unchecked.size + MOST_DRAGGED
        while self.unchecked.size and room:
            task = self.unchecked.pop()
            room -= 1
            for k in range(links.inward.sizes[task]):
                if links.binds(links.inward.rows[task][k], modes):
                    self.keep_ahead(links.inward.rows[task][k], task)
            for k in range(links.outward.sizes[task]):
                if links.binds(links.outward.rows[task][k], modes):
                    self.keep_behind(links.outward.rows[task][k], task)
            self.schedule.visits += 2 + links.inward.sizes[task] + links.outward.sizes[task]
        return self.unchecked.size == 0

    def keep_ahead(self, link: i64, task: i64) -> None:
        move, sequence = self.schedule.move, self.sequence
        other, target = self.links.source.data[link] >> 1, move.target.data[task]
        aim = max(self.aim.data[task] - self.links.distance(link), self.links.earliest.data[other])
        if self.in_time and move.target.data[other] < 0 and sequence.key.data[other] > aim:
            target = min(target, sequence.place_of(aim))
        elif move.precedes(other, task, sequence.position):
            return
        self.drag(other, target, min(aim, sequence.key.data[other]), move.tie.data[task] - 1, False)

    def keep_behind(self, link: i64, task: i64) -> None:
        move, sequence = self.schedule.move, self.sequence
        other, target = self.links.target.data[link] >> 1, move.target.data[task]
        aim = self.aim.data[task] + self.links.distance(link)
        if self.in_time and move.target.data[other] < 0 and sequence.key.data[other] < aim:
            target = max(target, sequence.place_of(aim))
        elif move.precedes(task, other, sequence.position):
            return
        self.drag(other, target, max(aim, sequence.key.data[other]), move.tie.data[task] + 1, True)

    def drag(self, task: i64, target: i64, aim: i64, tie: i64, later: bool) -> None:
        """One that is in a batch goes to another with room that way, or takes its own along."""
        move, sequence, seats = self.schedule.move, self.sequence, self.seats
        mode = sequence.mode.data[task]
        use = self.instance.batch_use.data[mode] if move.target.data[task] < 0 else -1
        if use < 0:
            self.put(task, target, aim, mode)
            move.tie.data[task] = (
                max(move.tie.data[task], tie) if later else min(move.tie.data[task], tie)
            )
            return
        first = seats.vacancy(task, mode, target, later) if self.random.below(2) else -1
        if first >= 0:
            self.join(task, first, mode)
            move.tie.data[task] = tie
            return
        last, use = seats.edge(use, True), seats.edge(use, False)
        while use != sequence.following.data[last]:
            other = self.instance.owner.data[use]
            if move.target.data[other] < 0:
                self.put(other, target, aim, sequence.mode.data[other])
                move.tie.data[other] = tie
            use = sequence.following.data[use]
