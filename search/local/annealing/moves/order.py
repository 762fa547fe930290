"""Moves that change when a task or a job takes its turn."""

from cython import longlong as i64

from cadenza.search.local.annealing.moves.kinds import (
    ADVANCE,
    ADVANCE_JOB,
    DEFER,
    DEFER_JOB,
    FARTHEST,
    LONGEST_BLOCK,
    OVERTAKE,
    SWAP,
    SWAP_JOBS,
)
from cadenza.search.local.annealing.moves.mover import Mover


class OrderMoves(Mover):
    def reorder(self, kind: i64, use: i64) -> bool:
        editor, owner, modes = self.editor, self.instance.owner.data, self.sequence.mode.data
        task = owner[use]
        if kind == OVERTAKE:
            other = self.schedule.prices.cause.data[task]
            if other == self.instance.count or not self.instance.present.data[modes[other]]:
                return False
            if self.instance.use_on(modes[other], self.instance.machine.data[use]) < 0:
                return False
        else:
            other = owner[self.walk(use, -self.stride())]
        if other == task:
            return False
        if kind in (ADVANCE, ADVANCE_JOB, OVERTAKE):
            editor.put_before(task, other, modes[task])
        elif kind in (DEFER, DEFER_JOB):
            editor.put_after(other, task, modes[other])
        else:
            return self.swap(task, other, kind == SWAP_JOBS and self.random.below(2) == 0)
        return True

    def swap(self, task: i64, earlier: i64, whole_jobs: bool) -> bool:
        if whole_jobs:
            distance = self.sequence.key.data[task] - self.sequence.key.data[earlier]
            return self.shift_job(task, -distance) and self.shift_job(earlier, distance)
        self.editor.put_before(task, earlier, self.sequence.mode.data[task])
        self.editor.put_after(earlier, task, self.sequence.mode.data[earlier])
        return True

    def move_row(self, kind: i64, task: i64) -> bool:
        """A job of a `same_order` table moves in all its columns."""
        if kind > SWAP:
            return False
        steps = self.stride() if kind < ADVANCE_JOB else 1 + self.random.below(1 << self.octaves)
        use = self.walk(self.sequence.column_use(task), -steps if self.random.below(2) else steps)
        other, rows, modes = (
            self.instance.owner.data[use],
            self.instance.rows,
            self.sequence.mode.data,
        )
        if other == task:
            return False
        if self.sequence.position.data[other] > self.sequence.position.data[task]:
            task, other = other, task
        late, early = self.instance.row.data[task], self.instance.row.data[other]
        self.editor.begin(False)
        for k in range(rows.sizes[late]):
            task, other = rows.rows[late][k], rows.rows[early][k]
            if kind not in (DEFER, DEFER_JOB):
                self.editor.put_before(task, other, modes[task])
            if kind not in (ADVANCE, ADVANCE_JOB):
                self.editor.put_after(other, task, modes[other])
        return True

    def trade(self, task: i64) -> bool:
        """It changes turns with an earlier task that draws on the same supply."""
        sequence, editor = self.sequence, self.editor
        supply, skipped = self.supply_of(sequence.mode.data[task]), self.stride()
        place = sequence.position.data[task]
        for at in range(place - 1, max(-1, place - FARTHEST) if supply >= 0 else place, -1):
            other = sequence.order.data[at]
            self.schedule.steps += 2
            if self.supply_of(sequence.mode.data[other]) == supply:
                skipped -= 1
                if skipped == 0 and self.instance.row.data[other] < 0:
                    return self.swap(task, other, editor.in_time and self.random.below(2) == 0)
        return False

    def supply_of(self, mode: i64) -> i64:
        """The first stock that it takes from, or else its first shared resource, or -1."""
        changes, needs = self.schedule.supplies.changes, self.schedule.supplies.needs
        for k in range(0, changes.sizes[mode], 3):
            if min(changes.rows[mode][k + 1], changes.rows[mode][k + 2]) < 0:
                return changes.rows[mode][k]
        return needs.rows[mode][0] if needs.sizes[mode] else -1

    def slide(self, task: i64) -> bool:
        """For a task that shares a resource: another turn at it, within what its links allow."""
        sequence, links = self.sequence, self.links
        mode, position = sequence.mode.data[task], sequence.position.data
        if not self.schedule.supplies.takes.data[mode]:
            return False
        reach = 2 * self.stride() * self.editor.urgency.typical
        low = sequence.place_of(sequence.key.data[task] - reach)
        high = sequence.place_of(sequence.key.data[task] + reach)
        for k in range(links.inward.sizes[task] if self.random.below(4) else 0):
            low = max(low, position[links.source.data[links.inward.rows[task][k]] >> 1] + 1)
        for k in range(links.outward.sizes[task] if self.random.below(4) else 0):
            high = min(high, position[links.target.data[links.outward.rows[task][k]] >> 1])
        if high <= low + 1:
            return False
        target = low + self.random.below(high - low + 1)
        aim = sequence.key.data[sequence.order.data[min(target, self.instance.count - 1)]]
        self.editor.put(task, target, aim, mode)
        return not 0 <= target - position[task] <= 1

    def shift_job(self, task: i64, offset: i64) -> bool:
        """Its job moves by that time; or of a large job, a chain of links through the task."""
        links, moved, other = self.links, self.schedule.move.target.data, task
        if not links.inward.sizes[task] | links.outward.sizes[task]:
            return False
        job = links.job.data[task]
        if links.members.sizes[job] <= LONGEST_BLOCK:
            for k in range(links.members.sizes[job]):
                if moved[links.members.rows[job][k]] < 0:
                    self.shift_by(links.members.rows[job][k], offset)
            return True
        while other >= 0 and moved[other] < 0:
            self.shift_by(other, offset)
            size = links.inward.sizes[other]
            other = (
                links.source.data[links.inward.rows[other][self.random.below(size)]] >> 1
                if size
                else -1
            )
            if self.schedule.move.tasks.size > LONGEST_BLOCK:
                return True
        other = task
        while links.outward.sizes[other] and self.schedule.move.tasks.size <= LONGEST_BLOCK:
            link = links.outward.rows[other][self.random.below(links.outward.sizes[other])]
            other = links.target.data[link] >> 1
            self.shift_by(other, offset)
        return True

    def shift_by(self, task: i64, offset: i64) -> None:
        self.editor.put_at(
            task, self.sequence.key.data[task] + offset, self.sequence.mode.data[task]
        )
