"""Moves to another time, for shops in which waiting may pay."""

from cython import longlong as i64

from cadenza.search.local.annealing.moves.mover import Mover


class TimeMoves(Mover):
    def hold(self, task: i64) -> bool:
        """Wait less, or longer, in the same turn."""
        sequence, urgency = self.sequence, self.editor.urgency
        mode, start = sequence.mode.data[task], sequence.key.data[task]
        latest = min(urgency.latest_hold(task, mode), self.instance.deadline.data[task])
        aim = max(0, min(start + self.nudge(4), latest))
        if aim == start or max(aim, self.schedule.builder.hold.data[task]) < start or latest <= 0:
            return False
        self.editor.put(task, sequence.position.data[task], aim, mode)
        return True

    def nudge(self, octaves: i64) -> i64:
        """An offset, or one that is smaller by some octaves."""
        offset = self.offset()  # on its own line, as C may draw two operands in either order
        return offset >> self.random.below(octaves)

    def settle(self, task: i64) -> bool:
        """Near by, or anywhere that its links leave it. In a move in time, those make way."""
        mode, start = self.sequence.mode.data[task], self.sequence.key.data[task]
        low, high = self.links.earliest.data[task], self.last_start(task, mode)
        if not self.editor.in_time:
            low, high = (
                max(low, self.first_free(task, self.sequence.mode.data[task])),
                min(high, self.last_free(task)),
            )
        if low >= high:
            return False
        aim = start + self.nudge(3)
        if self.random.below(3) == 0:
            aim = low + self.random.below(min(high - low + 1, 1 << 30))
        if self.random.below(2):
            aim = self.snapped(task, mode, max(low, aim))
        aim = max(low, min(aim, high))
        if aim != start:
            self.editor.put_at(task, aim, mode)
        return aim != start

    def trade_times(self, task: i64) -> bool:
        """With a task that starts near a time that its links leave it."""
        sequence, modes = self.sequence, self.sequence.mode.data
        start = sequence.key.data[task]
        aim = max(
            self.first_free(task, self.sequence.mode.data[task]),
            min(start + self.offset(), self.last_free(task)),
        )
        place = sequence.place_of(aim) + self.random.below(9) - 4
        other = sequence.order.data[max(0, min(place, self.instance.count - 1))]
        aim = sequence.key.data[other]
        if aim == start or not self.instance.present.data[modes[other]]:
            return False
        if self.instance.row.data[other] >= 0:
            return False
        if self.random.below(2):
            longer = (
                self.instance.duration.data[modes[task]] - self.instance.duration.data[modes[other]]
            )
            aim, start = aim - longer, start + longer
        self.put_freely(task, aim)
        self.put_freely(other, start)
        return True

    def put_freely(self, task: i64, aim: i64) -> None:
        mode = self.sequence.mode.data[task]
        aim = min(aim, self.last_free(task), self.last_start(task, mode))
        self.editor.put_at(
            task, max(aim, self.first_free(task, self.sequence.mode.data[task])), mode
        )

    def last_start(self, task: i64, mode: i64) -> i64:
        urgency = self.editor.urgency
        return min(
            urgency.deadline.data[task],
            max(urgency.latest_hold(task, mode), self.sequence.key.data[task]),
        )

    def last_free(self, task: i64) -> i64:
        links, time, start = self.links, self.schedule.builder.time.data, self.instance.horizon
        for k in range(links.outward.sizes[task]):
            link = links.outward.rows[task][k]
            if links.binds(link, self.sequence.mode):
                slack = (
                    time[links.target.data[link]]
                    - time[links.source.data[link]]
                    - links.lag.data[link]
                )
                start = min(start, time[2 * task] + slack)
        self.schedule.visits += links.outward.sizes[task]
        return start

    def snapped(self, task: i64, mode: i64, start: i64) -> i64:
        """A start near by at which one of its costs bends, or a load changes at one of its ends."""
        ledger, loads, length = (
            self.schedule.ledger,
            self.schedule.loads,
            self.instance.duration.data[mode],
        )
        if loads.count and loads.demands.sizes[mode]:
            offset = self.random.below(2) * length
            return loads.edge_before(mode, start + offset) - offset
        if not ledger.terms.sizes[task]:
            return start
        terms, k = ledger.terms.rows[task], 5 * self.random.below(ledger.terms.sizes[task] // 5)
        origin = self.schedule.builder.time.data[terms[k + 2]]
        if terms[k + 1] >> 1 != task or origin < 0:
            return start
        offset = (terms[k + 1] & 1) * length - origin
        if self.random.below(2):
            return ledger.piece_end(terms[k + 3], start + offset) - offset
        return ledger.pieces.data[ledger.piece(terms[k + 3], start + offset)] - offset
